//! Reading polynomials: expressions, lists of coefficients, and `.pol` and `.ccl` files.

mod basis;
mod comment;
mod decode;
mod detect;
mod digits;
mod error;
mod expression;
mod list;
pub(crate) mod literal;
mod pol;
#[cfg(feature = "serde")]
mod saved;
#[cfg(test)]
mod tests;

use std::fmt;
use std::str::FromStr;

use malachite::Rational;
use rootcage_poly::ExactPoly;

pub use error::{Cause, ReadError};
pub use expression::Formula;

use crate::Number;
use crate::bounded::numerator_bits;
use crate::budget::Budget;
use crate::limits::{self, Limit};
use comment::skip_comments;
use detect::{check_header, detect, skip_title};
use error::{At, Fault, Parsed, position};

/// The order of a list of coefficients.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Order {
    /// The constant comes first.
    Ascending,
    /// The constant comes last.
    Descending,
}

/// A way to write a polynomial.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Syntax {
    /// An expression or equation in one variable.
    Expression,
    /// A list of coefficients.
    List,
    /// MPSolve's format, with either header.
    Pol,
    /// Ccluster's format. It looks like a list, so it is never detected.
    Ccl,
}

/// The coefficients that were read.
#[derive(Clone, Debug)]
pub enum Coefficients {
    /// Gaussian rationals.
    Exact(ExactPoly),
    /// An expression with constants such as `pi`.
    Inexact(Formula),
}

/// A polynomial that was read.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Reading {
    /// The coefficients.
    pub coefficients: Coefficients,
    /// What was skipped or assumed, for the user to see.
    pub warnings: Vec<Warning>,
}

/// Something that was skipped or assumed.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Warning {
    /// The line, from 1.
    pub line: usize,
    message: &'static str,
}

impl fmt::Display for Warning {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "line {}: {}", self.line, self.message)
    }
}

const NO_POLYNOMIAL: &str = "the input holds no polynomial";

/// A warning, and the slice of the input that it is about.
type Note<'a> = (&'a str, &'static str);

/// Reads polynomials. By default it detects the syntax, and refuses a bare list.
#[derive(Clone, Copy, Debug, Default)]
pub struct Reader {
    syntax: Option<Syntax>,
    order: Option<Order>,
}

impl Reader {
    /// Sets the syntax. `None` has it detected.
    pub fn syntax(self, syntax: impl Into<Option<Syntax>>) -> Reader {
        Reader { syntax: syntax.into(), ..self }
    }

    /// Sets the order of a list. Other syntaxes fix their own.
    pub fn order(self, order: impl Into<Option<Order>>) -> Reader {
        Reader { order: order.into(), ..self }
    }

    /// Reads one polynomial from UTF-8 or UTF-16.
    pub fn bytes(&self, bytes: &[u8]) -> Result<Reading, ReadError> {
        self.whole(&decode::decode(bytes)?)
    }

    /// Reads one polynomial.
    pub fn text(&self, text: &str) -> Result<Reading, ReadError> {
        decode::check_length(text.as_bytes())?;
        self.whole(text)
    }

    fn whole(&self, text: &str) -> Result<Reading, ReadError> {
        let text = decode::normalise(text);
        let (mut notes, budget) = (Vec::new(), &mut Budget::new(text.len()));
        let body = skip_title(&text, &mut notes, budget);
        let coefficients = (notes.last().map_or(Ok(()), |(title, _)| check_header(title)))
            .and_then(|()| self.parse(body, &mut notes, budget))
            .map_err(|fault| fault.locate(&text))?;
        let warn = |&(place, message): &Note| Warning { line: position(&text, place).0, message };
        Ok(Reading { coefficients, warnings: notes.iter().map(warn).collect() })
    }

    /// Reads one polynomial a line, each with its line number. Blank lines, comments and a title
    /// are skipped. The [limits] hold for all the polynomials together.
    pub fn lines(&self, bytes: &[u8]) -> Result<Vec<(usize, Reading)>, ReadError> {
        /// What a coefficient counts for beyond its digits, so that runs of zeros are not free.
        const SLOT_BITS: f64 = 64.0;
        let text = decode::decode(bytes)?;
        let text = decode::normalise(&text);
        let located = |fault: Fault| fault.locate(&text);
        let (mut titles, budget) = (Vec::new(), &mut Budget::new(text.len()));
        let body = skip_title(&text, &mut titles, budget);
        let numbered = body.lines().zip(position(&text, body).0..);
        let lines = numbered.filter(|(line, _)| !skip_comments(line).is_empty());
        if body.is_empty() {
            return Err(located(Fault::malformed(body, NO_POLYNOMIAL)));
        }
        if let Some((surplus, _)) = lines.clone().nth(limits::BATCH as usize) {
            return Err(located(Fault::new(surplus, Limit::Batch)));
        }
        let mut total_bits = 0.0;
        let read = |(line, number): (&'_ str, usize)| {
            let mut notes = Vec::new();
            let coefficients = self.parse(line.trim(), &mut notes, budget).map_err(located)?;
            if let Coefficients::Exact(exact) = &coefficients {
                total_bits += numerator_bits(exact) + exact.re().len() as f64 * SLOT_BITS;
                Limit::TotalBits.check(total_bits).at(line).map_err(located)?;
            }
            let title =
                titles.drain(..).map(|(place, message)| (position(&text, place).0, message));
            let all = title.chain(notes.iter().map(|note| (number, note.1)));
            let warnings = all.map(|(line, message)| Warning { line, message }).collect();
            Ok((number, Reading { coefficients, warnings }))
        };
        lines.map(read).collect()
    }

    fn parse<'a>(
        &self,
        text: &'a str,
        notes: &mut Vec<Note<'a>>,
        budget: &mut Budget,
    ) -> Parsed<'a, Coefficients> {
        if text.is_empty() {
            return Err(Fault::malformed(text, NO_POLYNOMIAL));
        }
        let exact = match self.syntax.unwrap_or_else(|| detect(text, budget)) {
            Syntax::Expression => return expression::read(text, notes, budget),
            Syntax::List => list::read(text, self.order, notes, budget),
            Syntax::Pol => pol::read_pol(text, notes, budget),
            Syntax::Ccl => pol::read_ccl(text, budget),
        };
        exact.map(Coefficients::Exact)
    }
}

/// The real and imaginary part of an exact number, such as `-1/8`, `2^-53` or `1+2i`.
pub fn complex(text: &str) -> Result<(Rational, Rational), ReadError> {
    let [re, im] = parts(text)?;
    Ok((re.to_rational(), im.to_rational()))
}

fn parts(text: &str) -> Result<literal::Complex, ReadError> {
    decode::check_length(text.as_bytes())?;
    let text = decode::normalise(text);
    let parts = match literal::real(text.trim()) {
        Err(Cause::Malformed(_)) => expression::constant(&text, &mut Budget::new(text.len())),
        real => real.map(|re| [re, literal::ZERO]).at(&text),
    };
    parts.map_err(|fault| fault.locate(&text))
}

impl FromStr for Number {
    type Err = ReadError;

    fn from_str(text: &str) -> Result<Number, ReadError> {
        match parts(text)? {
            [re, im] if im.sign().is_eq() => Ok(re),
            _ => Err(Fault::malformed(text, "expected a real number").locate(text)),
        }
    }
}
