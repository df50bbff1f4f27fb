//! A quick proof that a segment is close to a crowd of roots.
//!
//! There the polynomial varies so much over the segment's disc that a Pellet test needs many bits
//! only to fail.

use rootcage_ball::{Dyadic, Mag};
use rootcage_poly::Oracle;
use rootcage_poly::eval::Evaluator;

const PRECISION: u64 = 128;
/// Longer centres belong to narrow segments, whose Pellet tests need few terms.
const CENTRE_BITS: u64 = 16;

pub(super) struct Crowd {
    degree: Mag,
    values: Evaluator,
    slopes: Evaluator,
}

impl Crowd {
    pub(super) fn new(oracle: &dyn Oracle) -> Crowd {
        let balls = oracle.approximate(PRECISION);
        Crowd {
            degree: Mag::from_f64(oracle.degree() as f64),
            values: Evaluator::new(&balls),
            slopes: Evaluator::new(&balls.derivative(PRECISION)),
        }
    }

    /// True only if a root is within four half widths of `centre`: as `p'/p` is the sum of the
    /// `1 / (x - root)`, the nearest root is within `d |p / p'|`.
    pub(super) fn is_near(&self, centre: &Dyadic, half_width: &Dyadic) -> bool {
        centre.bits() <= CENTRE_BITS
            && self.degree * self.values.at_real(centre, PRECISION).mag()
                < self
                    .slopes
                    .at_real(centre, PRECISION)
                    .mag_down()
                    .mul_down(half_width.mag_down().mul_pow2(2))
    }
}
