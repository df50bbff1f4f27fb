//! The polynomial `p(c + x)` for a Gaussian rational `c`, without its roots at zero.

use malachite::Rational;
use rootcage_ball::{ComplexBall, Monitor, Stop};

use crate::transform::taylor_shift;
use crate::{BallPoly, Oracle};

pub(super) struct Centred<'a> {
    oracle: &'a dyn Oracle,
    centre: (&'a Rational, &'a Rational),
    roots_at_centre: usize,
}

impl<'a> Centred<'a> {
    pub(super) fn new(
        oracle: &'a dyn Oracle,
        centre: (&'a Rational, &'a Rational),
        monitor: &Monitor,
    ) -> Result<Centred<'a>, Stop> {
        let mut centred = Centred { oracle, centre, roots_at_centre: 0 };
        let count = match oracle.exact() {
            Some(exact) if centred.is_origin() => exact.support().next().unwrap_or(0),
            Some(exact) => {
                let (mut derivative, mut order) = (exact.clone(), 0);
                while order < exact.degree() {
                    monitor.check()?;
                    let (re, im) = derivative.evaluate(centre.0, centre.1);
                    if re != 0u32 || im != 0u32 {
                        break;
                    }
                    (derivative, order) = (derivative.derivative(), order + 1);
                }
                order
            }
            None => {
                let balls = centred.approximate(256).coefficients;
                balls.iter().take(oracle.degree()).take_while(|c| c.is_zero()).count()
            }
        };
        centred.roots_at_centre = count;
        Ok(centred)
    }

    fn is_origin(&self) -> bool {
        *self.centre.0 == 0u32 && *self.centre.1 == 0u32
    }

    /// The multiplicity of the centre as a root, as far as it can be proved.
    pub(super) fn roots_at_centre(&self) -> usize {
        self.roots_at_centre
    }

    pub(super) fn approximate(&self, precision: u64) -> BallPoly {
        let mut balls = self.oracle.approximate(precision);
        if !self.is_origin() {
            let centre = ComplexBall::from_rationals(self.centre.0, self.centre.1, precision);
            balls = taylor_shift(&balls, &centre, precision);
        }
        balls.coefficients.drain(..self.roots_at_centre);
        balls
    }
}
