//! Fast certified evaluation at exact points.

use rootcage_ball::{ComplexBall, ComplexDyadic, Dyadic, RealBall};

use crate::BallPoly;

/// A polynomial laid out for evaluation at many exact points. Build it once, from coefficients at
/// least as precise as any evaluation needs.
pub struct Evaluator {
    balls: BallPoly,
}

impl Evaluator {
    /// Prepares a polynomial.
    pub fn new(balls: &BallPoly) -> Evaluator {
        Evaluator { balls: balls.clone() }
    }

    /// The value at `point`. Beyond what the coefficients' radii cause, its radius is at most a
    /// small multiple of `2^-precision` times the degree times the largest term `|a_k z^k|`.
    pub fn at(&self, point: &ComplexDyadic, precision: u64) -> ComplexBall {
        self.balls.evaluate(&point.clone().into(), precision)
    }

    /// The real part of the value at a real point, as for [`Evaluator::at`].
    pub fn at_real(&self, point: &Dyadic, precision: u64) -> RealBall {
        self.at(&point.clone().into(), precision).re()
    }
}
