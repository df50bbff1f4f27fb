//! Proofs about small polynomials, one in each SIMD lane. Not a stable interface.
//!
//! No lane's result depends on another lane. Everything is inlined, so that it takes the caller's
//! instruction set. Rounding must be to nearest, with gradual underflow; `u` is 2^-53.
//!
//! Coefficients are ascending, and the degree `d` is from 1 to [`MAX_DEGREE`]. Each real number
//! among them is a pair of doubles with `|low| <= 2u |high|`, and a proof holds for every number
//! within `16u² |high|` of their sum.
//!
//! Overflow needs no test of its own: an infinity or a NaN reaches a comparison that then fails.

#[cfg(test)]
mod bound_tests;
mod descartes;
mod discs;
mod simple_root;
#[cfg(test)]
mod tests;

pub use descartes::{Signs, descartes};
pub use discs::{Disc, Discs};
pub use simple_root::{SimpleRoot, is_exact_root, simple_root};

use rootcage_ball::UNIT_ROUNDOFF as U;

/// The slack in the error bounds covers terms of higher order in `u` up to this degree.
pub const MAX_DEGREE: usize = 32;

/// 2^-900. Added to the modulus of each coefficient, it makes an underflow, which costs at most
/// 2^-1075, vanish beside `u²` times any sum of moduli.
const FLOOR: f64 = f64::from_bits((1023 - 900) << 52);

/// Times `M = Σ (|a_k|₁ + FLOOR) |z|^k`, a bound on the error of compensated Horner at `z`, before
/// the value and its correction are added.
///
/// Let `m_k` be Horner's partial sums of `M`, so `m_k |z|^k <= M`. In each part, step `k` loses the
/// errors of two products and two sums and the low coefficient, together below `5.1u m_k`, and so
/// `7.3u m_k` in modulus. Adding up those five errs by `30u² m_k`. Their own Horner sum stays below
/// `7.4u (d - k + 1) m_k`, and its step errs by `3√2 u` of that. Over all `k`, with `16u² M` for the
/// coefficients, that is `(16d² + 78d + 78) u² M`. The rest covers the rounding of the bound itself.
/// Real arithmetic errs by less.
#[inline(always)]
fn compensated_error(degree: usize) -> f64 {
    (20 * (degree + 3) * (degree + 3)) as f64 * (U * U)
}
