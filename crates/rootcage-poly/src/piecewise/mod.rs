//! Short series that stand for a polynomial of high degree, each on one small square.
//!
//! The plane is cut into [`Ring`]s about 0, and a ring into `K` squares in the coordinates `log z`.
//! About the centre `c` of a square, put `z = c exp(5w / K)`. The square is then within
//! `|Re w|, |Im w| <= HALF_SIDE`, inside the unit disc. With `x_j = 5 (j - j0) / K`,
//!
//! ```text
//! F(w) = p(z) exp(-5 j0 w / K) = Σ_j a_j c^j exp(x_j w) = Σ_l (w^l / l!) Σ_j a_j c^j x_j^l
//! ```
//!
//! has the roots of `p`. The Newton polygon chooses `K` and `j0` so that `x_j` is small wherever
//! `a_j c^j` is large, and [`TERMS`] terms are enough. The centres of a ring differ by roots of unity,
//! so the inner sum is one FFT for all its squares. A [`Model`] is the series of one square, with a
//! bound on its distance from a constant multiple of `F`.
//!
//! The cover follows Moroz, *New data structure for univariate polynomial approximation* (2021), and
//! Imbach and Moroz, *Fast evaluation and root finding for polynomials with floating-point
//! coefficients* (2023).

mod block;
#[cfg(test)]
mod bound_tests;
mod fft;
mod model;
mod pair;
mod ring;
mod terms;
#[cfg(test)]
mod tests;
mod window;

pub use block::Workspace;
pub use model::{Model, Place};
pub use ring::{Overlap, Ring};
pub use terms::Terms;

/// The length of each series. The error bounds allow up to 64.
pub const TERMS: usize = 32;

/// Half the side of a square in `w`. It exceeds `π/5` by 1/600, which is over `2^-33` in `log z` for
/// every ring, and so covers the rounding of the rings' radii.
pub const HALF_SIDE: f64 = 0.63;
