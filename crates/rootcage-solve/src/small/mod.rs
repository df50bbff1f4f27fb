//! Small polynomials, one in each SIMD lane.
//!
//! [`Rows`] of doubles are sorted by degree and given to the kernels, which propose and prove in
//! hardware doubles. A row that they do not prove goes to the general solver by itself. The general
//! solver in turn tries the same kernels first on an exact polynomial of low degree.

mod balls;
mod complex;
pub(crate) mod exact;
mod pairs;
mod questions;
mod real;
mod rows;
mod table;
#[cfg(test)]
mod tests;

pub use pairs::PairRows;
pub use questions::{AllRoots, Count, Question, RealRoot, RealRootsIn, Region, Root};
pub use rootcage_predicates::small::MAX_DEGREE;
pub use rows::{Answers, Double, RowError, Rows};
