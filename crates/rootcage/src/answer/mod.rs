//! The questions that a [`Polynomial`](crate::Polynomial) answers, and what can be asked of the answers.

mod algebraic;
mod annuli;
mod complex;
mod double;
mod measured;
mod real;
mod refine;

pub use algebraic::Algebraic;
pub use complex::Roots;
pub use double::ToDouble;
pub use real::RealRoots;
