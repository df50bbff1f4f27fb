//! Proofs about the roots of a polynomial in a region.

pub mod annuli;
pub mod gershgorin;
pub mod newton;
pub mod pellet;
pub mod real;
#[doc(hidden)]
pub mod small;

mod answer;

pub use answer::{Cluster, Outcome, RealRoot, Square};
