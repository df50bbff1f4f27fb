//! Proposals for small polynomials, one in each SIMD lane. Not a stable interface.
//!
//! No lane's result depends on another lane. Coefficients are ascending, and neither the first nor
//! the last is zero. Everything is inlined, so that it takes the caller's instruction set.

mod aberth;
mod bracket;

pub use aberth::{aberth, mean_modulus};
pub use bracket::{Search, split_point};
