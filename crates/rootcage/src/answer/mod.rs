//! The questions that a [`Polynomial`](crate::Polynomial) answers, and what can be asked of the answers.

mod algebraic;
mod annuli;
mod complex;
mod disjoint;
mod double;
mod measured;
mod real;
mod refine;
#[cfg(test)]
mod tests;

pub use algebraic::Algebraic;
pub use complex::Roots;
pub(crate) use disjoint::disjoint;
pub use double::ToDouble;
pub use real::RealRoots;
