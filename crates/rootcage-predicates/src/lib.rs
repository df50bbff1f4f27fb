//! Proofs about the roots of a polynomial in a region.

pub mod annuli;
pub mod gershgorin;
pub mod newton;
pub mod pair;
pub mod pellet;
pub mod real;
pub mod segment;
pub mod series;
#[doc(hidden)]
pub mod small;

mod answer;
mod index;

pub use answer::{Cluster, Outcome, RealRoot, Square};
pub use index::{Index, distinct};
