//! The questions that a [`Polynomial`](crate::Polynomial) answers, and what can be asked of the answers.

mod algebraic;
mod annuli;
mod certify;
mod complex;
mod count;
mod double;
mod lazy;
mod real;
#[cfg(test)]
mod tests;
mod tree;

pub use algebraic::Algebraic;
pub use complex::Roots;
pub use double::ToDouble;
pub use real::RealRoots;
