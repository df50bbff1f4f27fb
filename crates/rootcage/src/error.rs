//! Why a question was not answered.

use rootcage_ball::Stop;
use rootcage_io::limits::Limit;
use rootcage_io::read::ReadError;
use rootcage_io::write::Stopped;

/// Why a question was not answered.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The input could not be read.
    #[error(transparent)]
    Read(#[from] ReadError),
    /// The input or the question is too large.
    #[error(transparent)]
    Limit(#[from] Limit),
    /// Every coefficient is zero.
    #[error("every number is a root of the zero polynomial")]
    ZeroPolynomial,
    /// A number is NaN or infinite.
    #[error("the number at index {index} is NaN or infinite")]
    NotFinite {
        /// Its place in the slice.
        index: usize,
    },
    /// The bound on the error of a measurement is below zero.
    #[error("the error bound at index {index} is negative")]
    NegativeError {
        /// Its place in the slice.
        index: usize,
    },
    /// The ball around the leading coefficient holds zero.
    #[error("the leading coefficient may be zero, so the degree is unknown")]
    LeadingMayVanish,
    /// The named size is zero or negative.
    #[error("{0} must be positive")]
    NotPositive(&'static str),
    /// The named number is NaN or infinite.
    #[error("{0} must be a finite number")]
    NotANumber(&'static str),
    /// A warm start does not have a point for each root.
    #[error("there are {points} starting points, but the degree is {degree}")]
    StartingPoints {
        /// How many were given.
        points: usize,
        /// How many are needed.
        degree: usize,
    },
    /// The lower end of an interval is above its upper end.
    #[error("the interval is reversed: its lower end is above its upper end")]
    ReversedInterval,
    /// An end of an interval is NaN, or both are the same infinity.
    #[error("the interval holds no number: an end is NaN, or both are the same infinity")]
    NotAnInterval,
    /// A flat slice is no whole number of rows, or a row has no coefficient.
    #[error("{length} coefficients do not make rows of {columns}")]
    RaggedRows {
        /// The length of the slice.
        length: usize,
        /// The length of a row.
        columns: usize,
    },
    /// The domain of a series is one point.
    #[error("the ends of the domain are equal")]
    EmptyDomain,
    /// An evaluator's values are not those of a polynomial of the stated degree.
    #[error("the evaluator's values do not show a polynomial of degree {0}")]
    WrongDegree(usize),
    /// The question has no answer for inexact coefficients.
    #[error(
        "this question needs exact coefficients: inexact ones give no Sturm sequence and no \
         algebraic numbers, and real roots only if all are real"
    )]
    NeedsExact,
    /// A sign was asked of a polynomial with complex coefficients.
    #[error("a sign needs a polynomial with real coefficients")]
    NeedsReal,
    /// A saved answer does not list all the roots of this polynomial.
    #[error("the saved answer does not list all the roots of this polynomial")]
    ForeignAnswer,
    /// The threads could not be started.
    #[error("cannot start threads: {0}")]
    Threads(String),
    /// A question without partial answers was stopped.
    #[error(transparent)]
    Stopped(Stopped),
}

impl From<Stop> for Error {
    fn from(stop: Stop) -> Error {
        Error::Stopped(stop.into())
    }
}
