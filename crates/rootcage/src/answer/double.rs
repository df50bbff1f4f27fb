//! Answers as hardware doubles.

use std::cmp::Ordering;

use malachite::Rational;
use malachite::base::num::arithmetic::traits::Abs;
use num_complex::Complex64;
use rootcage_ball::{Dyadic, Mag, RealBall, in_standard_mode};

use crate::{Cluster, Disc, Interval, Number, Roots};

mod sealed {
    pub trait Sealed {}
    impl Sealed for crate::Cluster {}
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

/// Without decimals. The bound covers the ball's [`Disc`] too.
impl ToDouble for Cluster {
    type Value = Complex64;

    fn to_double(&self) -> (Complex64, f64) {
        /// The disc in decimals lies within `1 + 3/32` radii of the ball's centre.
        const DECIMAL_REACH: f64 = 1.125;
        in_standard_mode(|| {
            let round = |part: &Dyadic| {
                let may_be_zero = part.mag() <= self.radius;
                let value = if may_be_zero { 0.0 } else { part.to_f64().clamp(f64::MIN, f64::MAX) };
                (value, (part - &Dyadic::from_f64(value).expect("it is finite")).mag())
            };
            let ((re, across), (im, up)) = (round(&self.centre.re), round(&self.centre.im));
            // The moves are exact differences, and `Mag` rounds their sum with the reach upward.
            let bound = across + up + self.radius * Mag::from_f64(DECIMAL_REACH);
            (Complex64::new(re, im), bound.to_f64())
        })
    }
}

impl Roots {
    /// The [`balls`](Roots::balls) in the order of the discs, so that an index means one root in
    /// both. It makes decimals only if two real parts agree within their radii.
    ///
    /// ```
    /// use rootcage::{Polynomial, ToDouble};
    ///
    /// let roots = "x^2 + 4".parse::<Polynomial>()?.roots()?;
    /// let (center, error) = roots.balls_as_listed()[1].to_double();
    /// assert!(center.im == 2.0 && error < 1e-15);
    /// # Ok::<(), rootcage::Error>(())
    /// ```
    #[must_use]
    pub fn balls_as_listed(&self) -> Vec<&Cluster> {
        // Decimals move a centre by less than its radius, and move equal parts alike if the radii
        // are equal, as those of conjugates are.
        let stays_before = |a: &&Cluster, b: &&Cluster| {
            let gap = &b.centre.re - &a.centre.re;
            match gap.sign() {
                Ordering::Greater => gap.mag_down() >= a.radius + b.radius,
                Ordering::Equal => a.radius == b.radius && a.centre.im < b.centre.im,
                Ordering::Less => false,
            }
        };
        let mut balls: Vec<&Cluster> = self.balls().iter().collect();
        in_standard_mode(|| {
            if !balls.is_sorted_by(stays_before) {
                balls.sort_by_cached_key(|&ball| {
                    let Disc { re, im, .. } = ball.into();
                    (re, im)
                });
            }
        });
        balls
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{Polynomial, RootsOptions};

    #[test]
    fn the_doubles_of_a_ball_cover_the_disc_of_the_same_index() {
        let columns = "(3x^2 - 2x + 1)(3x^2 - 2x + 5)(3x^2 - 2x + 700)(3x - 1)^2";
        let extremes = "(x - 3^-700)(x - 7^-420 i)(x + 1/3)(x - 3^640)";
        let unequal = "((x - 1 - 2^-20)^2 + 1)((x - 1 - 2^-20)^2 + 2^60)";
        for text in [columns, extremes, unequal, "x^40 - x - 1", "(x^2 + 2)(x^2 + 3)(x^2 + 5e9) x"]
        {
            for digits in [0, 3, 16, 40] {
                let options = RootsOptions::default().digits(digits);
                let roots = text.parse::<Polynomial>().unwrap().roots_with(&options).unwrap();
                assert_eq!(roots.balls_as_listed().len(), roots.len());
                for (ball, disc) in roots.balls_as_listed().into_iter().zip(&roots) {
                    assert_eq!(Disc::from(ball), *disc);
                    let (center, bound) = ball.to_double();
                    let reach = distance(disc.re.to_rational(), center.re)
                        + distance(disc.im.to_rational(), center.im)
                        + disc.radius.to_rational();
                    assert!(reach <= bound, "{text} at {digits}");
                    assert!(digits < 16 || bound <= 1e-15 * center.norm() + 1e-320);
                }
            }
        }
    }

    #[test]
    fn a_ball_beyond_the_doubles_has_an_infinite_error() {
        let roots = "x - 1e400".parse::<Polynomial>().unwrap().roots().unwrap();
        assert_eq!(roots.balls()[0].to_double(), (f64::MAX.into(), f64::INFINITY));
    }
}
