//! Polynomials with ball coefficients.

use rootcage_ball::{ComplexBall, Mag};

/// The set of polynomials whose coefficients lie in these discs.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct BallPoly {
    /// The coefficients, constant first.
    pub coefficients: Vec<ComplexBall>,
}

impl BallPoly {
    /// The polynomial with these coefficients, constant first.
    pub fn new(coefficients: Vec<ComplexBall>) -> BallPoly {
        BallPoly { coefficients }
    }

    /// Any polynomial of at most this degree.
    pub(crate) fn unknown(degree: usize) -> BallPoly {
        BallPoly::new(vec![ComplexBall::UNKNOWN; degree + 1])
    }

    /// One less than the number of coefficients, though the last may hold zero.
    pub fn degree(&self) -> usize {
        self.coefficients.len().saturating_sub(1)
    }

    /// Whether every midpoint is real.
    pub fn has_real_midpoints(&self) -> bool {
        self.coefficients.iter().all(|c| c.mid.im.is_zero())
    }

    /// Upper bounds on the moduli of the coefficients.
    pub fn mags(&self) -> Vec<Mag> {
        self.coefficients.iter().map(ComplexBall::mag).collect()
    }

    /// The same polynomials, with midpoints of `precision` bits.
    pub fn round(&self, precision: u64) -> BallPoly {
        BallPoly::new(self.coefficients.iter().map(|c| c.round(precision)).collect())
    }

    /// The derivatives.
    pub fn derivative(&self, precision: u64) -> BallPoly {
        let terms = self.coefficients.iter().zip(0i64..).skip(1);
        BallPoly::new(terms.map(|(c, k)| c.mul(&k.into(), precision)).collect())
    }

    /// The values on a disc, by Horner's rule in balls. At an exact point,
    /// [`Evaluator`](crate::eval::Evaluator) is much faster.
    pub fn evaluate(&self, point: &ComplexBall, precision: u64) -> ComplexBall {
        let step = |sum: ComplexBall, c: &ComplexBall| -> ComplexBall {
            sum.mul(point, precision).add(c, precision)
        };
        self.coefficients.iter().rev().fold(ComplexBall::ZERO, step)
    }
}
