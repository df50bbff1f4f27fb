//! Proofs about the roots of a polynomial in a region.

pub mod annuli;
pub mod pellet;
pub mod real;
