//! Complex numbers of two doubles a part, and the exponential function on them.
//!
//! The bounds here ignore underflow. Callers keep their numbers near 1, or add a floor.

use std::f64::consts::{LN_2, TAU};
use std::ops::{Add, Mul, Neg};
use std::sync::LazyLock;

use num_complex::Complex64;
use pulp::Arch;
use rootcage_ball::lanes::vectorised;

use crate::two_doubles::two_sum;

/// `32u^2 = 2^-101`. A product errs by this times `|a||b|`, and a sum by this times `|a| + |b|`.
pub(super) const ROUNDING: f64 = 8.0 * f64::EPSILON * f64::EPSILON;

/// What `ln 2` and `2π` exceed their nearest doubles by, to 53 bits.
const LN_2_REST: f64 = 2.319_046_813_846_299_6e-17;
const TAU_REST: f64 = 2.449_293_598_294_706_4e-16;

/// `1 / l!`, with a relative error under `l ROUNDING`.
pub(super) static INVERSE_FACTORIALS: LazyLock<[Pair; 65]> = LazyLock::new(|| {
    let mut inverse = Pair::ONE;
    std::array::from_fn(|l| {
        // The remainder of a rounded quotient is exact. Two roundings of at most 2u^2 follow.
        let divisor = l.max(1) as f64;
        let high = inverse.high.re / divisor;
        let rest = (-high).mul_add(divisor, inverse.high.re) + inverse.low.re;
        inverse = Pair::sum(high.into(), (rest / divisor).into());
        inverse
    })
});

/// `high + low`, where each part of `low` is at most `u` times that of `high`.
#[derive(Clone, Copy, Debug)]
pub(super) struct Pair {
    pub(super) high: Complex64,
    pub(super) low: Complex64,
}

impl Pair {
    pub(super) const ZERO: Pair = Pair { high: Complex64::ZERO, low: Complex64::ZERO };
    pub(super) const ONE: Pair = Pair { high: Complex64::ONE, low: Complex64::ZERO };

    /// The exact sum.
    #[inline(always)]
    pub(super) fn sum(a: Complex64, b: Complex64) -> Pair {
        let (re, im) = (two_sum(a.re, b.re), two_sum(a.im, b.im));
        Pair { high: Complex64::new(re.0, im.0), low: Complex64::new(re.1, im.1) }
    }

    /// Each double times `factor`, which is exact for a power of two or of `i`.
    #[inline(always)]
    pub(super) fn scaled<T: Copy>(self, factor: T) -> Pair
    where
        Complex64: Mul<T, Output = Complex64>,
    {
        Pair { high: self.high * factor, low: self.low * factor }
    }

    /// The exponential of a number of modulus at most 1, with a relative error under `40 ROUNDING`.
    ///
    /// In Horner's rule, term `l` meets `2l + 1` roundings and its coefficient has `l` more. That makes
    /// `Σ (3l + 1) / l! = 4e` roundings, and the terms left out add under one. The result is at least
    /// `1/e`, and `(4e + 1) e < 33`.
    pub(super) fn exp(self) -> Pair {
        let (inverses, modulus) = (&*INVERSE_FACTORIALS, self.high.norm_sqr().sqrt());
        let (mut length, mut power): (usize, f64) = (1, modulus);
        while length < 32 && power * inverses[length].high.re > ROUNDING / 4.0 {
            (length, power) = (length + 1, power * modulus);
        }
        vectorised(
            Arch::new(),
            #[inline(always)]
            || {
                let mut sum = Pair::ZERO;
                for &inverse in inverses[..length].iter().rev() {
                    sum = sum * self + inverse;
                }
                sum
            },
        )
    }

    /// The `power`th power of `2^log2_radius exp(2πi turn / turns)`, as a factor of modulus from 0.7 to
    /// 1.42 and a binary exponent. `turns` is a power of two, and the exponent is below `2^40`.
    ///
    /// Whole powers of 2 and quarter turns come off exactly. The rest of the argument is under 0.9 in
    /// modulus and errs by under `4 ROUNDING`, so the relative error is under `64 ROUNDING = 2^-95`.
    pub(super) fn polar(log2_radius: f64, turn: u64, turns: u64, power: u64) -> (Pair, i64) {
        let logarithm = log2_radius * power as f64;
        let rest = log2_radius.mul_add(power as f64, -logarithm);
        let angle = (turn.wrapping_mul(power) & (turns - 1)) as f64 / turns as f64;
        let (whole, quarters) = (logarithm.round(), (4.0 * angle).round());
        let radial = Pair::sum((logarithm - whole).into(), rest.into())
            * Pair { high: LN_2.into(), low: LN_2_REST.into() };
        let angular = Pair::from(Complex64::new(0.0, angle - quarters / 4.0))
            * Pair { high: TAU.into(), low: TAU_REST.into() };
        let rotation = [Complex64::ONE, Complex64::I, -Complex64::ONE, -Complex64::I];
        ((radial + angular).exp().scaled(rotation[quarters as usize % 4]), whole as i64)
    }
}

impl From<Complex64> for Pair {
    #[inline(always)]
    fn from(high: Complex64) -> Pair {
        Pair { high, low: Complex64::ZERO }
    }
}

impl Neg for Pair {
    type Output = Pair;
    #[inline(always)]
    fn neg(self) -> Pair {
        Pair { high: -self.high, low: -self.low }
    }
}

impl Add for Pair {
    type Output = Pair;
    /// The two roundings err by `u^2` and `2u^2` times `|a| + |b|`.
    #[inline(always)]
    fn add(self, other: Pair) -> Pair {
        let highs = Pair::sum(self.high, other.high);
        Pair::sum(highs.high, highs.low + (self.low + other.low))
    }
}

/// `a b + c d` for numbers of two doubles, as a large and a small double.
///
/// Let `P >= |ab| + |cd|`. The three exact errors sum to at most `2uP`, and so do the four cross terms.
/// Adding them up errs by `(1 + 2 + 4 * 4) u^2 P`, and the products of low parts by `u^2 P` more.
#[inline(always)]
fn dot([a, b, c, d]: [(f64, f64); 4]) -> (f64, f64) {
    let (first, second) = (a.0 * b.0, c.0 * d.0);
    let (sum, error) = two_sum(first, second);
    let errors = a.0.mul_add(b.0, -first) + c.0.mul_add(d.0, -second) + error;
    (sum, a.0.mul_add(b.1, a.1.mul_add(b.0, c.0.mul_add(d.1, c.1.mul_add(d.0, errors)))))
}

impl Mul for Pair {
    type Output = Pair;
    /// Each part has `P = |a||b|` by Cauchy and Schwarz, and `20 √2 < 32`.
    #[inline(always)]
    fn mul(self, other: Pair) -> Pair {
        let (a, b) = ((self.high.re, self.low.re), (self.high.im, self.low.im));
        let (c, d) = ((other.high.re, other.low.re), (other.high.im, other.low.im));
        let (re, im) = (dot([a, c, (-b.0, -b.1), d]), dot([a, d, b, c]));
        Pair::sum(Complex64::new(re.0, im.0), Complex64::new(re.1, im.1))
    }
}
