//! Discs in hardware doubles.

use std::ops::{Add, Mul, Neg, Sub};

use num_complex::Complex64;

use crate::{ComplexBall, ComplexDyadic, Mag};

/// 2^-53, the bound `u` on the relative error of an operation on doubles in the normal range.
pub const UNIT_ROUNDOFF: f64 = f64::EPSILON / 2.0;

/// `2^exponent`, for an exponent of the normal range.
#[inline]
pub(crate) fn power_of_two(exponent: i64) -> f64 {
    f64::from_bits(((exponent + 1023) as u64) << 52)
}

/// `value * 2^shift`: exact in the normal range, off by less than 2^-1074 below it, infinite above.
#[inline]
pub fn scale_by_power_of_two(value: f64, shift: i64) -> f64 {
    if (-1022..=1023).contains(&shift) {
        return value * power_of_two(shift);
    }
    let shift = shift.clamp(-2400, 2400);
    let third = shift / 3;
    value * power_of_two(third) * power_of_two(third) * power_of_two(shift - 2 * third)
}

/// A disc in hardware doubles. Underflow widens it, and overflow makes it the whole plane.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct DoubleBall {
    mid: Complex64,
    rad: f64,
}

impl DoubleBall {
    /// The whole plane.
    pub const UNKNOWN: DoubleBall = DoubleBall { mid: Complex64::ZERO, rad: f64::INFINITY };

    /// The disc of this centre and radius, or the whole plane unless all are finite.
    #[inline]
    pub fn new(mid: Complex64, rad: f64) -> DoubleBall {
        if mid.is_finite() && rad.is_finite() {
            DoubleBall { mid, rad: rad.abs() }
        } else {
            DoubleBall::UNKNOWN
        }
    }

    /// For a radius computed in at most 14 roundings of non-negative terms: the factor undoes their
    /// relative errors, and the summand exceeds all that they and the midpoint lose to underflow.
    #[inline]
    fn outward(mid: Complex64, rad: f64) -> DoubleBall {
        DoubleBall::new(mid, rad * (1.0 + 32.0 * UNIT_ROUNDOFF) + f64::MIN_POSITIVE)
    }

    /// A disc around `ball * 2^shift`.
    pub fn from_ball(ball: &ComplexBall, shift: i64) -> DoubleBall {
        let mid = ball.mid.to_complex64_scaled(shift);
        DoubleBall::outward(mid, ball.rad.mul_pow2(shift).to_f64() + UNIT_ROUNDOFF * mid.l1_norm())
    }

    /// The same disc.
    pub fn to_ball(self) -> ComplexBall {
        ComplexDyadic::from_complex64(self.mid)
            .map_or(ComplexBall::UNKNOWN, |mid| ComplexBall::new(mid, Mag::from_f64(self.rad)))
    }

    /// The centre.
    pub fn mid(self) -> Complex64 {
        self.mid
    }

    /// The radius.
    pub fn rad(self) -> f64 {
        self.rad
    }

    /// An upper bound on the modulus of every point.
    pub fn mag(self) -> Mag {
        Mag::from_f64(self.mid.re).hypot(Mag::from_f64(self.mid.im)) + Mag::from_f64(self.rad)
    }

    /// A lower bound on the modulus of every point.
    pub fn mag_down(self) -> Mag {
        Mag::from_f64(self.mid.re)
            .hypot_down(Mag::from_f64(self.mid.im))
            .sub_down(Mag::from_f64(self.rad))
    }

    /// A bound on the modulus of the centre, but for three roundings.
    #[inline]
    fn size(self) -> f64 {
        let square = self.mid.norm_sqr();
        // Outside this range the squares may have overflowed or lost their digits.
        if (1e-280..1e280).contains(&square) { square.sqrt() } else { self.mid.l1_norm() }
    }
}

impl Neg for DoubleBall {
    type Output = DoubleBall;
    #[inline]
    fn neg(self) -> DoubleBall {
        DoubleBall { mid: -self.mid, rad: self.rad }
    }
}

impl Add for DoubleBall {
    type Output = DoubleBall;
    #[inline]
    fn add(self, other: DoubleBall) -> DoubleBall {
        // Each part of the sum is off by at most u times itself.
        let mid = self.mid + other.mid;
        DoubleBall::outward(mid, self.rad + other.rad + UNIT_ROUNDOFF * mid.l1_norm())
    }
}

impl Sub for DoubleBall {
    type Output = DoubleBall;
    #[inline]
    fn sub(self, other: DoubleBall) -> DoubleBall {
        self + -other
    }
}

impl Mul for DoubleBall {
    type Output = DoubleBall;
    #[inline]
    fn mul(self, other: DoubleBall) -> DoubleBall {
        // Each part errs by (2u + u^2) times the sum of its two products' sizes, and the vector of
        // those sums is at most √2 |a||b| long: under 3u|a||b| in all.
        let (a, b) = (self.size(), other.size());
        let rounding = a * b * (3.0 * UNIT_ROUNDOFF);
        DoubleBall::outward(
            self.mid * other.mid,
            a * other.rad + (b + other.rad) * self.rad + rounding,
        )
    }
}
