//! Coefficients to any precision asked.

use rootcage_ball::{ComplexBall, Monitor, Stop};

use crate::eval::Evaluate;
use crate::form::Form;
use crate::{BallPoly, ExactPoly};

/// A polynomial known through enclosures of its coefficients. The leading one must not be zero.
pub trait Oracle: Sync {
    /// The degree.
    fn degree(&self) -> usize;

    /// `degree + 1` balls around the coefficients, with radii near `2^-precision` of their size.
    /// Wider balls are sound, but searches then stop at the precision limit.
    fn approximate(&self, precision: u64) -> BallPoly;

    /// As [`Oracle::approximate`], but an oracle that takes long ends early when `monitor` says so.
    fn try_approximate(&self, precision: u64, _monitor: &Monitor) -> Result<BallPoly, Stop> {
        Ok(self.approximate(precision))
    }

    /// An exponent `e` with every root below `2^e` in modulus, from an oracle that knows one much
    /// sooner than its coefficients. A stopped run needs it to say where the roots are.
    fn quick_root_bound(&self) -> Option<i64> {
        None
    }

    /// True only if every coefficient is real.
    fn is_real(&self) -> bool {
        false
    }

    /// The coefficients, where they are known exactly.
    fn exact(&self) -> Option<&ExactPoly> {
        None
    }

    /// Its own way to values, where that is better than multiplying out and Horner's rule.
    fn evaluator(&self) -> Option<Box<dyn Evaluate + '_>> {
        None
    }

    /// Its factors, if it is kept as it was written.
    #[doc(hidden)]
    fn form(&self) -> Option<&Form> {
        None
    }
}

impl Oracle for ExactPoly {
    fn degree(&self) -> usize {
        ExactPoly::degree(self)
    }

    fn approximate(&self, precision: u64) -> BallPoly {
        self.to_balls(precision)
    }

    fn is_real(&self) -> bool {
        ExactPoly::is_real(self)
    }

    fn exact(&self) -> Option<&ExactPoly> {
        Some(self)
    }
}

/// What is proved from fixed balls holds for every polynomial inside them.
impl Oracle for BallPoly {
    fn degree(&self) -> usize {
        BallPoly::degree(self)
    }

    fn approximate(&self, precision: u64) -> BallPoly {
        self.round(precision)
    }
}

/// An oracle from a closure that maps a precision to the coefficients, constant first.
pub struct FnOracle<F> {
    degree: usize,
    real: bool,
    coefficients: F,
}

impl<F: Fn(u64) -> Vec<ComplexBall> + Sync> FnOracle<F> {
    /// A polynomial of this degree. An answer of any length but `degree + 1` counts as unknown.
    pub fn new(degree: usize, coefficients: F) -> FnOracle<F> {
        FnOracle { degree, real: false, coefficients }
    }

    /// Promises that the coefficients are real.
    pub fn real(self) -> FnOracle<F> {
        FnOracle { real: true, ..self }
    }
}

impl<F: Fn(u64) -> Vec<ComplexBall> + Sync> Oracle for FnOracle<F> {
    fn degree(&self) -> usize {
        self.degree
    }

    fn approximate(&self, precision: u64) -> BallPoly {
        let coefficients = (self.coefficients)(precision);
        match coefficients.len() == self.degree + 1 {
            true => BallPoly::new(coefficients),
            false => BallPoly::unknown(self.degree),
        }
    }

    fn is_real(&self) -> bool {
        self.real
    }
}
