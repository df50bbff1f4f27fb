//! Horner's rule in balls, for sparse polynomials and long points.

use rootcage_ball::{ComplexBall, ComplexDyadic, Mag};

/// The sum of the terms at `point`. Terms below `negligible` are bounded, not computed, and each
/// step keeps only the bits that the terms so far can make matter.
pub(super) fn evaluate(
    terms: &[(usize, ComplexBall)],
    point: &ComplexDyadic,
    precision: u64,
    negligible: Mag,
) -> ComplexBall {
    let (modulus, point) = (point.mag(), ComplexBall::from(point.clone()));
    let times_power = |sum: ComplexBall, gap: usize, bits: u64| -> ComplexBall {
        if gap == 0 || sum.is_zero() {
            return sum;
        }
        let bits = bits + u64::from(gap.ilog2());
        sum.mul(&point.round(bits + 2).pow(gap as u64, bits), bits)
    };
    let (mut sum, mut skipped, mut power, mut bits) = (ComplexBall::ZERO, Mag::ZERO, 0usize, 0u64);
    for (k, coefficient) in terms.iter().rev() {
        let size = coefficient.mag() * modulus.pow(*k as u64);
        if size <= negligible {
            skipped += size;
            continue;
        }
        sum = times_power(sum, power.saturating_sub(*k), bits);
        bits = bits
            .max(size.exponent().abs_diff(negligible.exponent()).saturating_add(4).min(precision));
        sum = sum.add(coefficient, bits);
        power = *k;
    }
    sum = times_power(sum, power, bits);
    sum.rad += skipped;
    sum
}
