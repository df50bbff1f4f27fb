//! Values to about 90 bits with no long number in sight.

use num_complex::Complex64;
use pulp::Arch;
use rootcage_ball::{DoubleBall, UNIT_ROUNDOFF};

use super::compensated::{CompensatedPoly, MAX_MODULUS, Value};
use crate::ExactPoly;

/// A positive multiple of an exact polynomial, laid out for evaluation in hardware doubles. It is
/// far cheaper to build than an [`Evaluator`](super::Evaluator).
pub struct DoublePoly(CompensatedPoly);

impl DoublePoly {
    /// Scales the polynomial so that its largest coefficient is near 1.
    pub fn new(poly: &ExactPoly) -> DoublePoly {
        DoublePoly(CompensatedPoly::of_numerator(poly))
    }

    /// The coefficients, constant first.
    pub fn coefficients(&self) -> impl Iterator<Item = DoubleBall> {
        // Each is within two roundings of its high part, or has underflowed.
        self.0.coefficients.iter().map(|c| {
            DoubleBall::new(c.high, 2.0 * UNIT_ROUNDOFF * c.high.l1_norm() + f64::MIN_POSITIVE)
        })
    }

    /// The values at these points. A value is the whole plane if its terms pass 2^330, or if its point
    /// is not between 2^-40 and 2^40 in size.
    pub fn values(&self, points: &[Complex64]) -> Vec<DoubleBall> {
        let ball = |(value, point): (Value, &Complex64)| -> DoubleBall {
            // The kernel's bound is derived for moduli whose squares are far from underflow and overflow.
            if value.scale != 0 || !(1.0 / MAX_MODULUS..=MAX_MODULUS).contains(&point.l1_norm()) {
                return DoubleBall::UNKNOWN;
            }
            DoubleBall::new(value.high, value.rad.to_f64()) + DoubleBall::new(value.low, 0.0)
        };
        self.0.values(Arch::new(), points).into_iter().zip(points).map(ball).collect()
    }
}
