//! Intervals in midpoint-radius form.

use std::cmp::Ordering;

use malachite::Rational;

use crate::{Dyadic, Mag};

/// The real numbers within `rad` of `mid`. Operations round the midpoint to `precision` bits.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct RealBall {
    /// The midpoint.
    pub mid: Dyadic,
    /// The radius; infinite when nothing is known.
    pub rad: Mag,
}

/// A bound on `|xy - ab|` for `x` within `r` of `a` and `y` within `s` of `b`, from bounds on `|a|`
/// and `|b|`: with `x = a + d` and `y = b + e`, the difference is `ae + (b + e)d`.
pub(crate) fn product_spread(a: Mag, r: Mag, b: Mag, s: Mag) -> Mag {
    a * s + (b + s) * r
}

impl RealBall {
    /// Exactly zero.
    pub const ZERO: RealBall = RealBall::new(Dyadic::ZERO, Mag::ZERO);
    /// The whole line.
    pub const UNKNOWN: RealBall = RealBall::new(Dyadic::ZERO, Mag::INFINITY);

    /// The ball of this midpoint and radius.
    pub const fn new(mid: Dyadic, rad: Mag) -> RealBall {
        RealBall { mid, rad }
    }

    fn rounded((mid, error): (Dyadic, Mag), spread: Mag) -> RealBall {
        RealBall::new(mid, error + spread)
    }

    /// A ball around a rational.
    pub fn from_rational(value: &Rational, precision: u64) -> RealBall {
        RealBall::rounded(Dyadic::from_rational(value, precision), Mag::ZERO)
    }

    /// An upper bound on the absolute value of every point.
    pub fn mag(&self) -> Mag {
        self.mid.mag() + self.rad
    }

    /// A lower bound on the absolute value of every point.
    pub fn mag_down(&self) -> Mag {
        self.mid.mag_down().sub_down(self.rad)
    }

    /// Whether zero is in the ball.
    pub fn contains_zero(&self) -> bool {
        self.mid.mag() <= self.rad
    }

    /// Whether `value` is in the ball, decided exactly.
    pub fn contains(&self, value: &Rational) -> bool {
        Dyadic::from_mag(self.rad).is_none_or(|rad| {
            ((&self.mid - &rad).to_rational()..=(&self.mid + &rad).to_rational()).contains(value)
        })
    }

    /// How every point compares with zero, if all agree.
    pub fn sign(&self) -> Option<Ordering> {
        (self.rad.is_zero() || !self.contains_zero()).then(|| self.mid.sign())
    }

    /// A ball around this one with a midpoint of `precision` bits.
    pub fn round(&self, precision: u64) -> RealBall {
        RealBall::rounded(self.mid.clone().round(precision), self.rad)
    }

    /// The negation.
    pub fn neg(&self) -> RealBall {
        RealBall::new(-&self.mid, self.rad)
    }

    /// This times `2^shift`.
    pub fn mul_pow2(&self, shift: i64) -> RealBall {
        RealBall::rounded(self.mid.mul_pow2_rounded(shift), self.rad.mul_pow2(shift))
    }

    /// The sum.
    pub fn add(&self, other: &RealBall, precision: u64) -> RealBall {
        RealBall::rounded(self.mid.add_rounded(&other.mid, precision), self.rad + other.rad)
    }

    /// The difference.
    pub fn sub(&self, other: &RealBall, precision: u64) -> RealBall {
        self.add(&other.neg(), precision)
    }

    /// The product.
    pub fn mul(&self, other: &RealBall, precision: u64) -> RealBall {
        let spread = product_spread(self.mid.mag(), self.rad, other.mid.mag(), other.rad);
        RealBall::rounded((&self.mid * &other.mid).round(precision), spread)
    }

    /// The quotient: the whole line if the divisor may be zero.
    pub fn div(&self, divisor: &RealBall, precision: u64) -> RealBall {
        let least = divisor.mag_down();
        if least.is_zero() {
            return RealBall::UNKNOWN;
        }
        // (a + d)/(b + e) - a/b = (d - e a/b)/(b + e).
        let spread = (self.rad + divisor.rad * (self.mid.mag() / divisor.mid.mag_down())) / least;
        RealBall::rounded(self.mid.div_rounded(&divisor.mid, precision), spread)
    }
}

impl From<Dyadic> for RealBall {
    fn from(mid: Dyadic) -> RealBall {
        RealBall::new(mid, Mag::ZERO)
    }
}

impl From<i64> for RealBall {
    fn from(value: i64) -> RealBall {
        Dyadic::from(value).into()
    }
}
