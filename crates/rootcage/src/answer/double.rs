//! Answers as hardware doubles.

use malachite::Rational;
use malachite::base::num::arithmetic::traits::Abs;
use num_complex::Complex64;
use rootcage_ball::{RealBall, in_standard_mode};

use crate::{Disc, Interval, Number};

mod sealed {
    pub trait Sealed {}
    impl Sealed for crate::Disc {}
    impl Sealed for crate::Interval {}
}

/// Conversion to doubles with a proved error.
pub trait ToDouble: sealed::Sealed {
    /// `f64` or [`Complex64`].
    type Value;

    /// A finite value, and a bound on its distance from each root. The bound is infinite for a root
    /// far outside the range of doubles.
    fn to_double(&self) -> (Self::Value, f64);
}

fn nearest_finite(number: &Number) -> f64 {
    number.to_f64().clamp(f64::MIN, f64::MAX)
}

fn distance(exact: Rational, double: f64) -> Rational {
    (exact - Rational::try_from(double).expect("the nearest double is finite")).abs()
}

fn upper_bound(error: &Rational) -> f64 {
    RealBall::from_rational(error, 64).mag().to_f64()
}

impl ToDouble for Disc {
    type Value = Complex64;

    fn to_double(&self) -> (Complex64, f64) {
        in_standard_mode(|| {
            let value = Complex64::new(nearest_finite(&self.re), nearest_finite(&self.im));
            let moved = distance(self.re.to_rational(), value.re)
                + distance(self.im.to_rational(), value.im);
            (value, upper_bound(&(moved + self.radius.to_rational())))
        })
    }
}

impl ToDouble for Interval {
    type Value = f64;

    fn to_double(&self) -> (f64, f64) {
        in_standard_mode(|| {
            let value = nearest_finite(&self.lo).midpoint(nearest_finite(&self.hi));
            let [below, above] = [&self.lo, &self.hi].map(|end| distance(end.to_rational(), value));
            (value, upper_bound(&below.max(above)))
        })
    }
}
