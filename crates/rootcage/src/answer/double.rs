//! Answers as hardware doubles.

use malachite::Rational;
use malachite::base::num::arithmetic::traits::Abs;
use num_complex::Complex64;
use rootcage_ball::RealBall;

use crate::{Disc, Interval};

/// Conversion to doubles with a proved error.
pub trait ToDouble {
    /// `f64` or [`Complex64`].
    type Value;

    /// A finite value, and a bound on its distance from each root. The bound is infinite for a root
    /// far outside the range of doubles.
    fn to_double(&self) -> (Self::Value, f64);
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
        let value = Complex64::new(self.re.to_f64(), self.im.to_f64());
        let moved =
            distance(self.re.to_rational(), value.re) + distance(self.im.to_rational(), value.im);
        (value, upper_bound(&(moved + self.radius.to_rational())))
    }
}

impl ToDouble for Interval {
    type Value = f64;

    fn to_double(&self) -> (f64, f64) {
        let value = self.lo.to_f64().midpoint(self.hi.to_f64());
        let [below, above] = [&self.lo, &self.hi].map(|end| distance(end.to_rational(), value));
        (value, upper_bound(&below.max(above)))
    }
}
