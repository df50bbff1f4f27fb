//! What is wrong with an input, and where.

use crate::limits::Limit;

/// Why an input was refused.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Cause {
    /// The text breaks the rules of its format.
    #[error("{0}")]
    Malformed(String),
    /// The text could mean more than one polynomial.
    #[error("{0}")]
    Ambiguous(String),
    /// A number is NaN or infinite.
    #[error("`{0}` is not a finite number")]
    NotFinite(String),
    /// A list of coefficients came without an [`Order`](super::Order).
    #[error("a list of coefficients needs an order: asc (constant first) or desc (constant last)")]
    OrderNeeded,
    /// The input is too large.
    #[error(transparent)]
    Limit(#[from] Limit),
}

/// An input that was refused.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("line {line}, column {column}: {cause}")]
#[non_exhaustive]
pub struct ReadError {
    /// The line, from 1.
    pub line: usize,
    /// The column in characters, from 1.
    pub column: usize,
    /// The cause.
    pub cause: Cause,
}

/// A cause, and the slice of the input that starts where it lies.
pub(super) struct Fault<'a> {
    place: &'a str,
    pub cause: Cause,
}

pub(super) type Parsed<'a, T> = Result<T, Fault<'a>>;

impl<'a> Fault<'a> {
    pub fn new(place: &'a str, cause: impl Into<Cause>) -> Fault<'a> {
        Fault { place, cause: cause.into() }
    }

    pub fn malformed(place: &'a str, message: impl Into<String>) -> Fault<'a> {
        Fault::new(place, Cause::Malformed(message.into()))
    }

    pub fn ambiguous(place: &'a str, message: impl Into<String>) -> Fault<'a> {
        Fault::new(place, Cause::Ambiguous(message.into()))
    }

    /// The error, given the whole input.
    pub fn locate(self, text: &str) -> ReadError {
        let (line, column) = position(text, self.place);
        ReadError { line, column, cause: self.cause }
    }
}

/// Places the failure of a step that does not know where it is.
pub(super) trait At<T> {
    fn at(self, place: &str) -> Parsed<'_, T>;
}

impl<T, E: Into<Cause>> At<T> for Result<T, E> {
    fn at(self, place: &str) -> Parsed<'_, T> {
        self.map_err(|cause| Fault::new(place, cause))
    }
}

/// The offset of `part`, a slice of `text`.
pub(super) fn offset(text: &str, part: &str) -> usize {
    part.as_ptr().addr() - text.as_ptr().addr()
}

/// The line and column of `part`, a slice of `text`.
pub(super) fn position(text: &str, part: &str) -> (usize, usize) {
    let before = &text[..offset(text, part)];
    let line = before.rsplit('\n').next().unwrap_or(before);
    (before.bytes().filter(|&byte| byte == b'\n').count() + 1, line.chars().count() + 1)
}

/// The start of `text`, short and printable enough for a message.
pub(super) fn excerpt(text: &str) -> String {
    const LENGTH: usize = 24;
    let shown = text.chars().take(LENGTH).map(|c| if c.is_control() { '\u{fffd}' } else { c });
    shown.chain(text.chars().nth(LENGTH).map(|_| '…')).collect()
}
