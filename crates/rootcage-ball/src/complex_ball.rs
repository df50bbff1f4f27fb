//! Discs of the complex plane.

use malachite::Rational;

use crate::real_ball::product_spread;
use crate::{ComplexDyadic, Dyadic, Mag, RealBall};

/// The complex numbers within `rad` of `mid`. Operations round each part of the midpoint to
/// `precision` bits. It is a disc because a rectangle grows by up to √2 with each rotation.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct ComplexBall {
    /// The centre.
    pub mid: ComplexDyadic,
    /// The radius; infinite when nothing is known.
    pub rad: Mag,
}

impl ComplexBall {
    /// Exactly zero.
    pub const ZERO: ComplexBall = ComplexBall::new(ComplexDyadic::ZERO, Mag::ZERO);
    /// Exactly one.
    pub const ONE: ComplexBall = ComplexBall::new(ComplexDyadic::ONE, Mag::ZERO);
    /// The whole plane.
    pub const UNKNOWN: ComplexBall = ComplexBall::new(ComplexDyadic::ZERO, Mag::INFINITY);

    /// The disc of this centre and radius.
    pub const fn new(mid: ComplexDyadic, rad: Mag) -> ComplexBall {
        ComplexBall { mid, rad }
    }

    fn rounded(re: (Dyadic, Mag), im: (Dyadic, Mag), spread: Mag) -> ComplexBall {
        ComplexBall::new(ComplexDyadic::new(re.0, im.0), re.1 + im.1 + spread)
    }

    /// A disc around a rectangle.
    pub fn from_parts(re: RealBall, im: RealBall) -> ComplexBall {
        ComplexBall::new(ComplexDyadic::new(re.mid, im.mid), re.rad.hypot(im.rad))
    }

    /// A disc around `re + i im`.
    pub fn from_rationals(re: &Rational, im: &Rational, precision: u64) -> ComplexBall {
        ComplexBall::rounded(
            Dyadic::from_rational(re, precision),
            Dyadic::from_rational(im, precision),
            Mag::ZERO,
        )
    }

    /// The real parts of its points.
    pub fn re(&self) -> RealBall {
        RealBall::new(self.mid.re.clone(), self.rad)
    }

    /// The imaginary parts of its points.
    pub fn im(&self) -> RealBall {
        RealBall::new(self.mid.im.clone(), self.rad)
    }

    /// An upper bound on the modulus of every point.
    pub fn mag(&self) -> Mag {
        self.mid.mag() + self.rad
    }

    /// A lower bound on the modulus of every point.
    pub fn mag_down(&self) -> Mag {
        self.mid.mag_down().sub_down(self.rad)
    }

    /// Whether the disc is the single point zero.
    pub fn is_zero(&self) -> bool {
        self.rad.is_zero() && self.mid.is_zero()
    }

    /// False only if zero is outside the disc; a disc that barely misses zero may give true.
    pub fn may_be_zero(&self) -> bool {
        self.mag_down().is_zero()
    }

    /// Whether `re + i im` is in the disc, decided exactly.
    pub fn contains(&self, re: &Rational, im: &Rational) -> bool {
        let (x, y) = (self.mid.re.to_rational() - re, self.mid.im.to_rational() - im);
        Dyadic::from_mag(self.rad)
            .is_none_or(|rad| &x * &x + &y * &y <= (&rad * &rad).to_rational())
    }

    /// A disc around this one with parts of `precision` bits.
    pub fn round(&self, precision: u64) -> ComplexBall {
        ComplexBall::rounded(
            self.mid.re.clone().round(precision),
            self.mid.im.clone().round(precision),
            self.rad,
        )
    }

    /// The negation.
    pub fn neg(&self) -> ComplexBall {
        ComplexBall::new(-&self.mid, self.rad)
    }

    /// The conjugate.
    pub fn conj(&self) -> ComplexBall {
        ComplexBall::new(self.mid.conj(), self.rad)
    }

    /// This times `2^shift`.
    pub fn mul_pow2(&self, shift: i64) -> ComplexBall {
        ComplexBall::rounded(
            self.mid.re.mul_pow2_rounded(shift),
            self.mid.im.mul_pow2_rounded(shift),
            self.rad.mul_pow2(shift),
        )
    }

    /// The sum.
    pub fn add(&self, other: &ComplexBall, precision: u64) -> ComplexBall {
        ComplexBall::rounded(
            self.mid.re.add_rounded(&other.mid.re, precision),
            self.mid.im.add_rounded(&other.mid.im, precision),
            self.rad + other.rad,
        )
    }

    /// The difference.
    pub fn sub(&self, other: &ComplexBall, precision: u64) -> ComplexBall {
        self.add(&other.neg(), precision)
    }

    /// The product.
    pub fn mul(&self, other: &ComplexBall, precision: u64) -> ComplexBall {
        let (a, b) = (&self.mid, &other.mid);
        ComplexBall::rounded(
            (&a.re * &b.re).add_rounded(&-(&a.im * &b.im), precision),
            (&a.re * &b.im).add_rounded(&(&a.im * &b.re), precision),
            product_spread(a.mag(), self.rad, b.mag(), other.rad),
        )
    }

    /// A power, by repeated squaring.
    pub fn pow(&self, exponent: u64, precision: u64) -> ComplexBall {
        (0..u64::BITS - exponent.leading_zeros()).rev().fold(ComplexBall::ONE, |power, bit| {
            let square = power.mul(&power, precision);
            if exponent >> bit & 1 == 1 { square.mul(self, precision) } else { square }
        })
    }

    /// The quotient: the whole plane if the divisor may be zero.
    pub fn div(&self, divisor: &ComplexBall, precision: u64) -> ComplexBall {
        let least = divisor.mag_down();
        if least.is_zero() {
            return ComplexBall::UNKNOWN;
        }
        // a/b = a conj(b) / |b|^2 for the midpoints.
        let (working, b) = (precision + 8, ComplexBall::from(divisor.mid.clone()));
        let numerator = ComplexBall::from(self.mid.clone()).mul(&b.conj(), working);
        let norm = b.mul(&b.conj(), working).re();
        let mut quotient = ComplexBall::from_parts(
            numerator.re().div(&norm, precision),
            numerator.im().div(&norm, precision),
        );
        // (a + d)/(b + e) - a/b = (d - e a/b)/(b + e).
        quotient.rad += (self.rad + divisor.rad * quotient.mag()) / least;
        quotient
    }
}

impl From<ComplexDyadic> for ComplexBall {
    fn from(mid: ComplexDyadic) -> ComplexBall {
        ComplexBall::new(mid, Mag::ZERO)
    }
}

impl From<RealBall> for ComplexBall {
    fn from(ball: RealBall) -> ComplexBall {
        ComplexBall::new(ball.mid.into(), ball.rad)
    }
}

impl From<i64> for ComplexBall {
    fn from(value: i64) -> ComplexBall {
        RealBall::from(value).into()
    }
}
