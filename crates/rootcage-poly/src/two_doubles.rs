//! A real number as a high and a low double, whose sum has about 106 bits.

use malachite::Integer;
use rootcage_ball::{Dyadic, scale_by_power_of_two};

/// `value * 2^exponent` as its nearest double and the rest, which together err by under
/// `2u^2` of it, or by underflow.
pub(crate) fn of_integer(value: &Integer, exponent: i64) -> (f64, f64) {
    let limbs: &[u64] = value.unsigned_abs_ref().as_limbs_asc();
    let Some(top) = limbs.last() else { return (0.0, 0.0) };
    let limb = |back: usize| u128::from(limbs.len().checked_sub(back).map_or(0, |k| limbs[k]));
    let zeros = top.leading_zeros();
    let leading = ((limb(1) << 64 | limb(2)) << zeros | (limb(3) << zeros) >> 64) >> 12;
    // Of these 116 bits, the rounded top 53 and the signed rest both convert without a library call.
    let high = (leading + (1 << 62)) >> 63;
    let low = leading.wrapping_sub(high << 63) as i64;
    let unit = exponent.saturating_add(64 * limbs.len() as i64 - i64::from(zeros) - 116);
    let sign = if *value < 0u32 { -1.0 } else { 1.0 };
    (
        sign * scale_by_power_of_two(high as i64 as f64, unit.saturating_add(63)),
        sign * scale_by_power_of_two(low as f64, unit),
    )
}

/// The same for `value * 2^shift`.
pub(crate) fn of_dyadic(value: &Dyadic, shift: i64) -> (f64, f64) {
    of_integer(value.mantissa(), value.exponent().saturating_add(shift))
}

/// The rounded sum and its exact error (Knuth).
#[inline(always)]
pub(crate) fn two_sum(a: f64, b: f64) -> (f64, f64) {
    let sum = a + b;
    let share = sum - a;
    (sum, (a - (sum - share)) + (b - share))
}

/// The product, without that of the low parts. Its low part is not carried into the high one, so it
/// grows with each product, and the caller bounds the error.
#[inline(always)]
pub(crate) fn product(a: (f64, f64), b: (f64, f64)) -> (f64, f64) {
    let high = a.0 * b.0;
    (high, a.0.mul_add(b.1, a.1.mul_add(b.0, a.0.mul_add(b.0, -high))))
}
