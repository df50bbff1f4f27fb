//! The real numbers that options take.

use malachite::Rational;
use rootcage_ball::in_standard_mode;

use crate::Error;

/// An `f64`, or anything that converts into a [`Rational`], as integers do. A double stands for
/// the binary fraction that it is.
///
/// `Kind` only tells the two apart, and is always inferred.
pub trait RealValue<Kind> {
    /// The value, or else the NaN or infinity.
    #[doc(hidden)]
    fn exactly(self) -> Result<Rational, f64>;
}

impl<T: Into<Rational>> RealValue<Rational> for T {
    fn exactly(self) -> Result<Rational, f64> {
        Ok(self.into())
    }
}

impl RealValue<f64> for f64 {
    fn exactly(self) -> Result<Rational, f64> {
        in_standard_mode(|| Rational::try_from(self).map_err(|_| self))
    }
}

pub(crate) fn finite<K>(value: impl RealValue<K>, name: &'static str) -> Result<Rational, Error> {
    value.exactly().map_err(|_| Error::NotANumber(name))
}

/// An end of an interval; `None` if it is `open`, the infinity on its own side.
pub(crate) fn end<K>(value: impl RealValue<K>, open: f64) -> Result<Option<Rational>, Error> {
    match value.exactly() {
        Ok(value) => Ok(Some(value)),
        Err(value) if value == open => Ok(None),
        Err(value) if value.is_nan() => Err(Error::NotANumber("an end of the interval")),
        Err(_) => Err(Error::ReversedInterval),
    }
}
