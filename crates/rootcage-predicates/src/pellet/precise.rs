//! Local models at any precision.

use std::sync::OnceLock;

use rootcage_ball::{ComplexBall, ComplexDyadic, Mag, Monitor, Stop};
use rootcage_poly::BallPoly;
use rootcage_poly::eval::Evaluator;
use rootcage_poly::transform::local_expansion;

use super::doubles::Doubles;

/// A polynomial in `w` with exact coefficients, within `error` in the 1-norm of the true expansion.
pub(crate) struct Precise {
    poly: BallPoly,
    norm: Mag,
    /// Never zero.
    error: Mag,
    evaluator: OnceLock<Evaluator>,
}

impl Precise {
    /// The model of `p(centre + 2^exponent w)`, with an error near `aim` if the balls allow.
    pub(super) fn new(
        poly: &BallPoly,
        centre: &ComplexDyadic,
        exponent: i64,
        aim: Mag,
        monitor: &Monitor,
    ) -> Result<Precise, Stop> {
        let (terms, error) = local_expansion(poly, centre, exponent, aim, monitor)?;
        Ok(Precise {
            norm: terms.iter().map(ComplexDyadic::mag).sum(),
            poly: BallPoly::new(terms.into_iter().map(ComplexBall::from).collect()),
            error: error.max(aim.mul_pow2(-4)),
            evaluator: OnceLock::new(),
        })
    }

    /// The model in `offset + 2^exponent w`, where `|offset| + 2^exponent` is at most 1, so that the
    /// old error does not grow.
    pub(super) fn shifted(
        &self,
        offset: &ComplexDyadic,
        exponent: i64,
        aim: Mag,
        monitor: &Monitor,
    ) -> Result<Precise, Stop> {
        let mut model = Precise::new(&self.poly, offset, exponent, aim.max(self.error), monitor)?;
        model.error += self.error;
        Ok(model)
    }

    pub(crate) fn norm(&self) -> Mag {
        self.norm
    }

    pub(crate) fn error(&self) -> Mag {
        self.error
    }

    pub(super) fn length(&self) -> usize {
        self.poly.coefficients.len()
    }

    pub(crate) fn terms(&self) -> impl Iterator<Item = &ComplexDyadic> {
        self.poly.coefficients.iter().map(|c| &c.mid)
    }

    pub(super) fn coefficient(&self, j: usize) -> ComplexBall {
        ComplexBall::new(self.terms().nth(j).cloned().unwrap_or_default(), self.error)
    }

    /// The value at a point of the unit disc.
    pub(super) fn value(&self, point: &ComplexDyadic) -> ComplexBall {
        let bits = self.norm.exponent().saturating_sub(self.error.exponent()).max(0) as u64;
        let mut value = self.evaluator.get_or_init(|| Evaluator::new(&self.poly)).at(point, bits);
        value.rad += self.error;
        value
    }

    pub(super) fn to_doubles(&self) -> Doubles {
        Doubles::rounded(self.terms(), self.norm, self.error)
    }
}
