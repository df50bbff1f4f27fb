//! Polynomials, from whatever form they come in.

use std::fmt;
use std::str::FromStr;
use std::sync::Arc;

use malachite::Rational;
use rootcage_ball::{ComplexBall, Mag, RealBall, in_standard_mode};
use rootcage_io::bounded;
use rootcage_io::limits::Limit;
use rootcage_io::read::{Coefficients, Held, Reader, Reading, Written};
use rootcage_poly::form::{Form, Shared};
use rootcage_poly::{BallPoly, ExactPoly, Oracle};
use rootcage_solve::complex;
use rootcage_solve::count::Solver;

use crate::coefficient::exact_values;
use crate::{Coefficient, Error};

/// A polynomial in one variable, other than zero. Clones are cheap.
///
/// `parse` reads an expression or the text of a `.pol` file. A [`Reader`] also takes lists of
/// coefficients and reports warnings; its [`Written`] and [`Reading`] convert with `try_into`.
#[derive(Clone)]
#[must_use]
pub struct Polynomial {
    oracle: Shared,
    /// Whether the coefficients are balls that no precision narrows.
    measured: bool,
    /// What prints it, where exact coefficients cannot.
    formula: Option<Arc<dyn fmt::Display + Send + Sync>>,
}

/// Fixed balls, of which only the real points count if `real` is set.
struct Measured {
    balls: BallPoly,
    real: bool,
}

impl Oracle for Measured {
    fn degree(&self) -> usize {
        self.balls.degree()
    }

    fn approximate(&self, precision: u64) -> BallPoly {
        self.balls.round(precision)
    }

    fn is_real(&self) -> bool {
        self.real
    }
}

/// The precision at which measured values are stored, far beyond that of their errors.
const MEASURED_BITS: u64 = 256;

impl Polynomial {
    /// From exact coefficients, constant first.
    pub fn from_ascending(coefficients: &[impl Coefficient]) -> Result<Polynomial, Error> {
        in_standard_mode(|| bounded::from_coefficients(exact_values(coefficients)?)?.try_into())
    }

    /// From exact coefficients, constant last, as in NumPy's `roots` and MATLAB.
    ///
    /// ```
    /// use rootcage::Polynomial;
    ///
    /// let tenth = Polynomial::from_descending(&["1", "-0.1"])?;
    /// let nearest_double = Polynomial::from_descending(&[1.0, -0.1])?;
    /// assert_ne!(tenth.exact(), nearest_double.exact());
    /// # Ok::<(), rootcage::Error>(())
    /// ```
    pub fn from_descending(coefficients: &[impl Coefficient]) -> Result<Polynomial, Error> {
        in_standard_mode(|| {
            let mut values = exact_values(coefficients)?;
            values.reverse();
            bounded::from_coefficients(values)?.try_into()
        })
    }

    /// The monic polynomial with these roots.
    pub fn from_roots(roots: &[impl Coefficient]) -> Result<Polynomial, Error> {
        in_standard_mode(|| bounded::from_roots(&exact_values(roots)?)?.try_into())
    }

    /// From coefficients that can be computed to any precision; see [`FnOracle`](crate::FnOracle).
    pub fn from_oracle(oracle: impl Oracle + Send + 'static) -> Result<Polynomial, Error> {
        Polynomial::new(oracle, false)
    }

    /// From discs around the coefficients, constant first. Every answer holds for every polynomial
    /// inside them, and clusters are as tight as the discs allow.
    pub fn from_balls_ascending(balls: Vec<ComplexBall>) -> Result<Polynomial, Error> {
        Polynomial::measured(balls, false)
    }

    /// As [`Polynomial::from_balls_ascending`], for the real polynomials inside real balls.
    pub fn from_real_balls_ascending(
        balls: impl IntoIterator<Item = RealBall>,
    ) -> Result<Polynomial, Error> {
        Polynomial::measured(balls.into_iter().map(ComplexBall::from).collect(), true)
    }

    /// As [`Polynomial::from_balls_ascending`], from pairs of a value and a bound on its error.
    /// If all the values are real, the errors are taken to be real too.
    pub fn from_measured_ascending(
        measurements: &[(impl Coefficient, f64)],
    ) -> Result<Polynomial, Error> {
        in_standard_mode(|| {
            if let Some(index) = measurements.iter().position(|(_, error)| *error < 0.0) {
                return Err(Error::NegativeError { index });
            }
            let values =
                exact_values(&measurements.iter().map(|pair| &pair.0).collect::<Vec<_>>())?;
            let ball = |((re, im), (_, error)): (&(Rational, Rational), &(_, f64))| {
                let value = ComplexBall::from_rationals(re, im, MEASURED_BITS);
                ComplexBall::new(value.mid, value.rad + Mag::from_f64(*error))
            };
            let real = values.iter().all(|(_, im)| *im == 0u32);
            Polynomial::measured(values.iter().zip(measurements).map(ball).collect(), real)
        })
    }

    fn measured(mut balls: Vec<ComplexBall>, real: bool) -> Result<Polynomial, Error> {
        in_standard_mode(|| {
            if let Some(index) = balls.iter().position(|ball| !ball.rad.is_finite()) {
                return Err(Error::NotFinite { index });
            }
            // A solver works out a number such as 2^(2^50) in full, sooner or later.
            for size in
                balls.iter().flat_map(|ball| [ball.mid.re.mag(), ball.mid.im.mag(), ball.rad])
            {
                Limit::CoefficientBits.check(if size.is_zero() {
                    0.0
                } else {
                    size.log2().abs()
                })?;
            }
            let degree =
                balls.iter().rposition(|ball| !ball.is_zero()).ok_or(Error::ZeroPolynomial)?;
            balls.truncate(degree + 1);
            Polynomial::new(Measured { balls: BallPoly::new(balls), real }, true)
        })
    }

    fn new(oracle: impl Oracle + Send + 'static, measured: bool) -> Result<Polynomial, Error> {
        in_standard_mode(|| {
            Limit::Degree.check(oracle.degree() as f64)?;
            oracle.exact().map_or(Ok(()), bounded::check)?;
            let may_vanish = |bits| {
                oracle.approximate(bits).coefficients.last().is_none_or(ComplexBall::may_be_zero)
            };
            match oracle.exact() {
                Some(exact) if exact.is_zero() => Err(Error::ZeroPolynomial),
                None if [64, 512, 4096].into_iter().all(may_vanish) => Err(Error::LeadingMayVanish),
                _ => Ok(Polynomial { oracle: Arc::new(oracle), measured, formula: None }),
            }
        })
    }

    /// The degree.
    #[must_use]
    pub fn degree(&self) -> usize {
        self.oracle.degree()
    }

    /// The coefficients, if they are exact. A long product, series or recurrence is multiplied out
    /// at the first call, and gives `None` if that is past the [limits](crate::limits).
    #[must_use]
    pub fn exact(&self) -> Option<&ExactPoly> {
        self.oracle.exact()
    }

    /// Whether there are exact coefficients, which this does not work out.
    pub(crate) fn is_exact(&self) -> bool {
        self.oracle.form().map_or_else(|| self.exact().is_some(), Form::is_exact)
    }

    pub(crate) fn of_form(form: Arc<Form>) -> Polynomial {
        Polynomial { oracle: form, measured: false, formula: None }
    }

    pub(crate) fn oracle(&self) -> &dyn Oracle {
        &*self.oracle
    }

    pub(crate) fn shared(&self) -> Shared {
        self.oracle.clone()
    }

    pub(crate) fn solver(&self) -> Solver {
        if self.measured { complex::solve_measured } else { complex::solve }
    }

    pub(crate) fn is_measured(&self) -> bool {
        self.measured
    }
}

/// An expression in `x` that reads back the same. A form without exact coefficients at hand shows
/// its text. What has neither, such as balls and a user's oracle, shows only its degree.
impl fmt::Display for Polynomial {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        in_standard_mode(|| match (self.exact(), &self.formula) {
            (Some(exact), _) => Coefficients::Exact(exact.clone()).fmt(f),
            (_, Some(formula)) => formula.fmt(f),
            _ if self.is_exact() => {
                write!(f, "of degree {}, too large to multiply out", self.degree())
            }
            _ => write!(f, "of degree {}, with inexact coefficients", self.degree()),
        })
    }
}

impl fmt::Debug for Polynomial {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut fields = f.debug_struct("Polynomial");
        fields.field("degree", &self.degree());
        // A form is not multiplied out just to be looked at.
        match self.oracle.form() {
            Some(_) => fields.finish_non_exhaustive(),
            None => fields.field("exact", &self.exact()).finish(),
        }
    }
}

impl TryFrom<ExactPoly> for Polynomial {
    type Error = Error;

    fn try_from(exact: ExactPoly) -> Result<Polynomial, Error> {
        Polynomial::from_oracle(exact)
    }
}

impl TryFrom<Reading> for Polynomial {
    type Error = Error;

    fn try_from(reading: Reading) -> Result<Polynomial, Error> {
        Written::from(reading).try_into()
    }
}

impl TryFrom<Written> for Polynomial {
    type Error = Error;

    fn try_from(written: Written) -> Result<Polynomial, Error> {
        match written.held {
            Held::Form(form, text) => {
                let formula = text.map(|text| Arc::new(text) as _);
                Ok(Polynomial { formula, ..Polynomial::of_form(form) })
            }
            Held::Coefficients(Coefficients::Exact(exact)) => Polynomial::from_oracle(exact),
            // The reader has proved the leading coefficient, without evaluating the others.
            Held::Coefficients(Coefficients::Inexact(formula)) => {
                let formula = Arc::new(formula);
                Ok(Polynomial { oracle: formula.clone(), measured: false, formula: Some(formula) })
            }
        }
    }
}

impl FromStr for Polynomial {
    type Err = Error;

    fn from_str(text: &str) -> Result<Polynomial, Error> {
        in_standard_mode(|| Reader::default().text_as_written(text)?.try_into())
    }
}

#[cfg(test)]
mod tests {
    use malachite::base::num::basic::traits::One;
    use rootcage_ball::{ComplexDyadic, Dyadic};

    use super::*;

    #[test]
    fn every_kind_of_number_gives_the_exact_polynomial() {
        let exact = |polynomial: Result<Polynomial, Error>| polynomial.unwrap().exact().cloned();
        let dyadic = exact("3x^3 - 0.375x + 2^-1074".parse());
        assert_eq!(exact(Polynomial::from_descending(&[0.0, 3.0, 0.0, -0.375, 5e-324])), dyadic);
        assert_eq!(exact(Polynomial::from_ascending(&["2^-1074", "-3/8", "0", "3"])), dyadic);
        let rational = exact("(1/6 + i/10)x - 1/4".parse());
        assert_eq!(exact(Polynomial::from_ascending(&["-1/4", "1/6 + i/10", "0"])), rational);
    }

    #[test]
    fn constructors_keep_the_limits() {
        let refusal = |polynomial: Result<Polynomial, Error>| polynomial.unwrap_err();
        assert_eq!(refusal(Polynomial::from_ascending(&vec![1; 1_000_002])), Limit::Degree.into());
        assert_eq!(refusal(Polynomial::from_roots(&vec![3; 800_000])), Limit::TotalBits.into());
        for odd in [1, 3] {
            let mut spread = vec![Rational::ONE; 1000];
            spread[0] = Rational::from_signeds(1, odd) >> 1_000_000;
            assert_eq!(refusal(Polynomial::from_ascending(&spread)), Limit::TotalBits.into());
        }
        let long = [Rational::ONE << (1 << 25), Rational::ONE];
        assert_eq!(refusal(Polynomial::from_ascending(&long)), Limit::CoefficientBits.into());
        let vast = ComplexDyadic::new(Dyadic::new(1.into(), 1 << 50), Dyadic::default());
        let balls = vec![ComplexBall::new(vast, Mag::ZERO), ComplexBall::ONE];
        assert_eq!(refusal(Polynomial::from_balls_ascending(balls)), Limit::CoefficientBits.into());
        let negative = Polynomial::from_measured_ascending(&[(1, 0.1), (1, -0.1)]);
        assert_eq!(refusal(negative), Error::NegativeError { index: 1 });
    }
}
