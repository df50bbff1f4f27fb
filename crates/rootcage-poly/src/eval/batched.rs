//! Horner's rule at any precision, for several short points at once, in SIMD doubles.
//!
//! Numbers are digits in base 2^48, held in doubles. The variable is scaled so that both parts of a
//! point `w` are multiples of 2^-48 and below 1/2. Fused multiply-adds then split a digit times `w`
//! exactly into a whole number, which stays, and a fraction, which goes to the digit below.
//!
//! Nothing ever carries upward. A step turns a digit of modulus `M` into at most
//! `M/√2 + √2 (2^49 + 1)`, so digits stay below `10 * 2^48` and their products below 2^51.

use num_complex::Complex64;
use pulp::{Arch, Simd, WithSimd};
use rootcage_ball::lanes::Lanes;
use rootcage_ball::{ComplexBall, ComplexDyadic, Dyadic, Mag};
use smallvec::SmallVec;

use super::digits::{join, split};

const BITS: i64 = 48;
const BASE: f64 = (1u64 << BITS) as f64;
/// Adding this rounds a number below 2^51 to a whole one.
const ROUNDER: f64 = (3u64 << 51) as f64;

/// Points evaluate fastest if both parts are multiples of one unit, and below `2^SHORT_BITS` of it.
pub const SHORT_BITS: i64 = BITS - 1;

/// The exponent by which the variable is scaled for this point, if it is short and not zero.
pub(super) fn scale_of(point: &ComplexDyadic) -> Option<i64> {
    let top = point.nonzero_parts().map(Dyadic::top).max()?;
    let short = point.nonzero_parts().all(|part| part.exponent() >= top - SHORT_BITS);
    (short && top.abs() < 1 << 24).then_some(top + 1)
}

struct Coefficient {
    /// The place of its lowest digit.
    place: i64,
    digits: std::ops::Range<usize>,
    rad: Mag,
}

/// The polynomial `p(2^scale w)`.
pub(super) struct BatchedPoly {
    pub(super) scale: i64,
    coefficients: Vec<Coefficient>,
    /// Real and imaginary digits, least first, each less [`ROUNDER`].
    digits: Vec<[f64; 2]>,
}

impl BatchedPoly {
    /// `None` if the parts of a coefficient are too far apart in size to share their digits.
    pub(super) fn new(terms: &[(usize, ComplexBall)], scale: i64) -> Option<BatchedPoly> {
        let (mut coefficients, mut digits) = (Vec::new(), Vec::<[f64; 2]>::new());
        for (power, ball) in terms {
            let nothing = || Coefficient { place: 0, digits: 0..0, rad: Mag::ZERO };
            coefficients.resize_with(*power, nothing);
            let (shift, parts) = (scale * *power as i64, [&ball.mid.re, &ball.mid.im]);
            let lowest = ball.mid.nonzero_parts().map(Dyadic::exponent).min().unwrap_or(0);
            if ball.mid.nonzero_parts().any(|part| part.exponent() - lowest > 1 << 16) {
                return None;
            }
            let (place, start) = ((lowest + shift).div_euclid(BITS), digits.len());
            for (side, part) in parts.into_iter().enumerate().filter(|(_, part)| !part.is_zero()) {
                let whole = part.floor_scaled(place * BITS - shift);
                for (digit, slot) in split::<BITS>(&whole).zip(start..) {
                    if slot == digits.len() {
                        digits.push([-ROUNDER; 2]);
                    }
                    digits[slot][side] += (digit * part.sign() as i64) as f64;
                }
            }
            let rad = ball.rad.mul_pow2(shift);
            coefficients.push(Coefficient { place, digits: start..digits.len(), rad });
        }
        Some(BatchedPoly { scale, coefficients, digits })
    }

    /// Whether it takes at most a few megabytes.
    pub(super) fn is_small(&self) -> bool {
        self.digits.len() + 2 * self.coefficients.len() <= 1 << 17
    }

    /// The values at points of this scale, each with the `log2_error` that a step may add to it.
    /// Neighbours in the list should have similar moduli.
    pub(super) fn evaluate(
        &self,
        arch: Arch,
        points: &[(&ComplexDyadic, f64)],
    ) -> Vec<ComplexBall> {
        arch.dispatch(Kernel { poly: self, points })
    }
}

struct Kernel<'a> {
    poly: &'a BatchedPoly,
    points: &'a [(&'a ComplexDyadic, f64)],
}

/// `ax + by` as a whole number plus [`ROUNDER`], and the exact rest, which is at most 1 in size.
#[inline(always)]
fn split_sum<S: Simd>([a, x, b, y]: [Lanes<S>; 4]) -> (Lanes<S>, Lanes<S>) {
    let rounder = Lanes::splat(a.0, ROUNDER);
    let first = fused(a, x, rounder);
    let second = fused(b, y, first);
    (second, fused(a, x, rounder - first) + fused(b, y, first - second))
}

#[inline(always)]
fn fused<S: Simd>(a: Lanes<S>, b: Lanes<S>, addend: Lanes<S>) -> Lanes<S> {
    Lanes(a.0, a.0.mul_add_f64s(a.1, b.1, addend.1))
}

impl WithSimd for Kernel<'_> {
    type Output = Vec<ComplexBall>;

    #[inline(always)]
    fn with_simd<S: Simd>(self, simd: S) -> Vec<ComplexBall> {
        let BatchedPoly { scale, coefficients, digits } = self.poly;
        let (zero, base) = (Lanes::splat(simd, 0.0), Lanes::splat(simd, BASE));
        let mut values: Vec<ComplexBall> = Vec::with_capacity(self.points.len());
        // The digits of the partial sum, from the lowest place that the result has.
        let mut sum: Vec<[Lanes<S>; 2]> = Vec::new();
        for batch in self.points.chunks(S::F64_LANES) {
            let scaled: Vec<Complex64> =
                batch.iter().map(|(point, _)| point.to_complex64_scaled(-scale)).collect();
            let [x, y, _] = Lanes::of_points(simd, &scaled);
            let minus_y = -y;
            let moduli = batch.iter().map(|(point, _)| point.mag().mul_pow2(-scale).to_f64());
            let modulus = moduli.fold(0.0, f64::max);
            let log2_error = batch.iter().map(|(_, aim)| *aim).fold(f64::INFINITY, f64::min);
            let floor = (log2_error / BITS as f64).floor();
            let (origin, spare) = (floor as i64, log2_error / BITS as f64 - floor);
            let rise = -modulus.log2() / BITS as f64;
            let lowest_at = |power: usize| (spare + power as f64 * rise).max(0.0) as usize;
            // The digits from `low` to before `top` are in use, and all others are zero.
            let mut low = lowest_at(coefficients.len());
            // The distance from the sum to the exact one, in units of its lowest digit.
            let (mut top, mut error): (usize, f64) = (low, 0.0);
            sum.clear();
            sum.resize(top, [zero; 2]);
            for (power, coefficient) in coefficients.iter().enumerate().rev() {
                if lowest_at(power) < low {
                    (low, error) = (low - 1, error * BASE);
                }
                let (own, start) =
                    (&digits[coefficient.digits.clone()], coefficient.place - origin);
                if !own.is_empty() && start + own.len() as i64 > top as i64 {
                    top = (start + own.len() as i64) as usize;
                    sum.resize(sum.len().max(top), [zero; 2]);
                }
                let (mut re_rest, mut im_rest) = (zero, zero);
                let first = (low as i64 - start) as usize;
                for (k, [a, b]) in sum[low..top].iter_mut().enumerate().rev() {
                    let [c, d] = own.get(first.wrapping_add(k)).copied().unwrap_or([-ROUNDER; 2]);
                    let (re, im) = (split_sum([*a, x, *b, minus_y]), split_sum([*a, y, *b, x]));
                    *a = fused(re_rest, base, re.0 + Lanes::splat(simd, c));
                    *b = fused(im_rest, base, im.0 + Lanes::splat(simd, d));
                    (re_rest, im_rest) = (re.1, im.1);
                }
                if top > low && (sum[top - 1][0].abs() + sum[top - 1][1].abs()).sum() == 0.0 {
                    top -= 1;
                }
                // The old error shrinks with the modulus. Each part loses at most one unit as the
                // last rest and under one as the coefficient's tail: 2√2 < 3 in all.
                error = error * modulus + 3.0;
                if !coefficient.rad.is_zero() {
                    error += coefficient.rad.mul_pow2(-(origin + low as i64) * BITS).to_f64();
                }
            }
            // `error` itself was rounded three times a step.
            let rounding = Mag::from_f64(1.0 + 2.0 * f64::EPSILON).pow(coefficients.len() as u64);
            let unit = (origin + low as i64) * BITS;
            for lane in 0..batch.len() {
                let [re, im] = [0, 1].map(|side| {
                    let digits = sum[low..top].iter().map(|pair| pair[side].lane(lane) as i64);
                    Dyadic::new(join::<BITS>(&digits.collect::<SmallVec<[i64; 8]>>()), unit)
                });
                let rad = Mag::new(error, unit) * rounding;
                values.push(ComplexBall::new(ComplexDyadic::new(re, im), rad));
            }
        }
        values
    }
}
