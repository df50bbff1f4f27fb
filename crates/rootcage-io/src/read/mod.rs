//! Reading polynomials: expressions, lists of coefficients, and `.pol` and `.ccl` files.

mod comment;
mod decode;
mod detect;
mod dialect;
mod digits;
mod error;
mod expand;
mod expression;
mod keep;
mod list;
pub(crate) mod literal;
mod plain;
mod pol;
#[cfg(feature = "serde")]
mod saved;
mod scan;
mod screen;
mod series;
#[cfg(test)]
mod tests;
mod tree;

use std::borrow::Cow;
use std::fmt;
use std::ops::ControlFlow;
use std::str::FromStr;

use malachite::Rational;
use rootcage_ball::in_standard_mode;
use rootcage_poly::ExactPoly;

pub use error::{Cause, ReadError};
pub use expand::Formula;
#[doc(hidden)]
pub use keep::Held;
pub use keep::Written;
#[doc(hidden)]
pub use plain::{PlainPart, PlainRows};
pub use tree::Basis;

use crate::Number;
use crate::bounded::numerator_bits;
use crate::budget::Budget;
use crate::limits::{self, Limit};
use comment::skip_comments;
use error::{At, Fault, Parsed, excerpt, position};
use expression::Operand;
use list::Meaning;
use tree::{Interval, Tree};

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

/// The coefficients that were read. They print as an expression in `x` that reads back the same.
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
    message: Cow<'static, str>,
}

impl fmt::Display for Warning {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "line {}: {}", self.line, self.message)
    }
}

const NO_POLYNOMIAL: &str = "the input holds no polynomial";

/// A warning, and the slice of the input that it is about.
type Note<'a> = (&'a str, Cow<'static, str>);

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

    /// Sets the order of a list. Other syntaxes fix their own. A list whose name fixes the other
    /// order, as NumPy's `Polynomial` and `poly1d` do, is refused.
    pub fn order(self, order: impl Into<Option<Order>>) -> Reader {
        Reader { order: order.into(), ..self }
    }

    /// A reader that takes a list as a series in `basis`, whose own interval is the image of
    /// `domain`. Where either is `None`, the text may say it.
    pub fn series(
        self,
        basis: impl Into<Option<Basis>>,
        domain: Option<[Rational; 2]>,
    ) -> SeriesReader {
        SeriesReader { reader: self, basis: basis.into(), domain }
    }

    /// Reads one polynomial from UTF-8 or UTF-16.
    pub fn bytes(&self, bytes: &[u8]) -> Result<Reading, ReadError> {
        self.series(None, None).bytes(bytes)
    }

    /// Reads one polynomial.
    pub fn text(&self, text: &str) -> Result<Reading, ReadError> {
        self.series(None, None).text(text)
    }

    /// Reads one polynomial a line, each with its line number. Blank lines, comments and a title
    /// are skipped. The [limits] hold for all the polynomials together.
    pub fn lines(&self, bytes: &[u8]) -> Result<Vec<(usize, Reading)>, ReadError> {
        self.series(None, None).lines(bytes)
    }

    /// Reads a list of complex numbers as they stand, each a real and an imaginary part. Beyond the
    /// forms of a list of coefficients, it takes two bare columns, and lines of `(re, im)`.
    pub fn points(&self, bytes: &[u8]) -> Result<Vec<(Rational, Rational)>, ReadError> {
        let settings = self.syntax(Syntax::List).series(None, None);
        settings
            .read(&decode::decode(bytes)?, false, |_, body, job| {
                job.wants_points = true;
                match job.operand(body)? {
                    Operand::List(list) => list.points(job),
                    _ => Err(Fault::malformed(body, "expected a list of numbers")),
                }
            })
            .map(|read| read.0)
    }
}

/// A [`Reader`] with a basis and a domain for its lists; see [`Reader::series`].
#[derive(Clone, Debug)]
pub struct SeriesReader {
    reader: Reader,
    basis: Option<Basis>,
    domain: Option<Interval>,
}

impl SeriesReader {
    /// As [`Reader::bytes`].
    pub fn bytes(&self, bytes: &[u8]) -> Result<Reading, ReadError> {
        self.whole(&decode::decode(bytes)?)
    }

    /// As [`Reader::text`].
    pub fn text(&self, text: &str) -> Result<Reading, ReadError> {
        decode::check_length(text.as_bytes())?;
        self.whole(text)
    }

    fn whole(&self, text: &str) -> Result<Reading, ReadError> {
        let (coefficients, warnings) =
            self.read(text, false, |_, body, job| job.coefficients(body))?;
        Ok(Reading { coefficients, warnings })
    }

    /// As [`Reader::lines`].
    pub fn lines(&self, bytes: &[u8]) -> Result<Vec<(usize, Reading)>, ReadError> {
        let mut readings: Vec<(usize, Reading)> = Vec::new();
        self.each_line(bytes, |line, reading| {
            readings.push((line, reading));
            ControlFlow::Continue(())
        })?;
        Ok(readings)
    }

    /// As [`SeriesReader::lines`], but `visit` gets each polynomial as soon as it is read, and may end
    /// the reading. A later line may still be refused.
    #[doc(hidden)]
    pub fn each_line(
        &self,
        bytes: &[u8],
        mut visit: impl FnMut(usize, Reading) -> ControlFlow<()>,
    ) -> Result<(), ReadError> {
        /// What a coefficient counts for beyond its digits, so that runs of zeros are not free.
        const SLOT_BITS: f64 = 64.0;
        let read = self.read(&decode::decode(bytes)?, true, |first, body, job| {
            let lines =
                body.lines().zip(first..).filter(|(line, _)| !skip_comments(line).is_empty());
            if let Some((surplus, _)) = lines.clone().nth(limits::BATCH as usize) {
                return Err(Fault::new(surplus, Limit::Batch));
            }
            let mut total_bits = 0.0;
            for (line, number) in lines {
                let mut own =
                    Job { labels: job.labels.clone(), ..Job::new(job.settings, job.budget) };
                let coefficients = own.coefficients(line.trim())?;
                if let Coefficients::Exact(exact) = &coefficients {
                    total_bits += numerator_bits(exact) + (exact.degree() + 1) as f64 * SLOT_BITS;
                    Limit::TotalBits.check(total_bits).at(line)?;
                }
                let warn = |(_, message)| Warning { line: number, message };
                let warnings =
                    job.opening.drain(..).chain(own.notes.into_iter().map(warn)).collect();
                if visit(number, Reading { coefficients, warnings }).is_break() {
                    break;
                }
            }
            Ok(())
        });
        read.map(drop)
    }

    /// Takes off all that surrounds the data, and gives `rule` the number of its first line and itself.
    fn read<T>(
        &self,
        text: &str,
        is_batch: bool,
        rule: impl for<'a> FnOnce(usize, &'a str, &mut Job<'a, '_>) -> Parsed<'a, T>,
    ) -> Result<(T, Vec<Warning>), ReadError> {
        let typed = decode::normalise(text);
        let is_file =
            pol::has_header(skip_comments(&typed)) || self.reader.syntax == Some(Syntax::Ccl);
        let (shown, commands) = match is_file {
            true => (Cow::from(&*typed), Vec::new()),
            false => {
                screen::without_prompts(&typed, is_batch).map_err(|fault| fault.locate(&typed))?
            }
        };
        let text = match is_file {
            true => Cow::from(&*shown),
            false => screen::flattened(&shown, is_batch).map_err(|fault| fault.locate(&shown))?,
        };
        let skipped = commands.first().map(|command| Warning {
            line: position(&typed, command).0,
            message: "commands are skipped, and their output is read".into(),
        });
        let budget = &mut Budget::new(text.len());
        let mut job = Job { labels: commands, ..Job::new(self, budget) };
        let warn = |(place, message)| Warning { line: position(&text, place).0, message };
        let value = in_standard_mode(|| {
            let body = detect::skip_title(&text, &mut job)?;
            if body.is_empty() {
                return Err(Fault::malformed(body, NO_POLYNOMIAL));
            }
            job.opening = skipped.into_iter().chain(job.notes.drain(..).map(warn)).collect();
            rule(position(&text, body).0, body, &mut job)
        });
        let value = value.map_err(|fault| fault.locate(&text))?;
        Ok((value, job.opening.into_iter().chain(job.notes.into_iter().map(warn)).collect()))
    }
}

/// The reading of one polynomial.
struct Job<'a, 'b> {
    settings: &'b SeriesReader,
    budget: &'b mut Budget,
    /// The warnings about what came before the data.
    opening: Vec<Warning>,
    notes: Vec<Note<'a>>,
    /// The titles, commands and names that were passed over. They may say what a list means.
    labels: Vec<&'a str>,
    depth: u32,
    /// Whether the basis and the domain of the settings have been used.
    has_series: bool,
    wants_points: bool,
}

impl<'a, 'b> Job<'a, 'b> {
    fn new(settings: &'b SeriesReader, budget: &'b mut Budget) -> Job<'a, 'b> {
        Job {
            settings,
            budget,
            opening: Vec::new(),
            notes: Vec::new(),
            labels: Vec::new(),
            depth: 0,
            has_series: false,
            wants_points: false,
        }
    }

    /// Adds a warning, unless it has been given or there are plenty.
    fn note(&mut self, place: &'a str, message: impl Into<Cow<'static, str>>) {
        const MOST_NOTES: usize = 16;
        let message = message.into();
        if self.notes.len() < MOST_NOTES && self.notes.iter().all(|note| note.1 != message) {
            self.notes.push((place, message));
        }
    }

    fn nested<T>(
        &mut self,
        place: &'a str,
        rule: impl FnOnce(&mut Self) -> Parsed<'a, T>,
    ) -> Parsed<'a, T> {
        /// A list takes this many times the stack that a bracket does.
        const LEVELS: u32 = 4;
        self.depth += LEVELS;
        let value = Limit::Nesting.check(self.depth.into()).at(place).and_then(|()| rule(self));
        self.depth -= LEVELS;
        value
    }

    fn coefficients(&mut self, text: &'a str) -> Parsed<'a, Coefficients> {
        let tree = self.tree(text)?;
        expand::expand(tree, &mut self.notes, self.budget)
    }

    fn tree(&mut self, text: &'a str) -> Parsed<'a, Tree<'a>> {
        let tree =
            match self.settings.reader.syntax.or(pol::has_header(text).then_some(Syntax::Pol)) {
                Some(Syntax::Pol) => pol::read_pol(text, &mut self.notes)?,
                Some(Syntax::Ccl) => pol::read_ccl(text, &mut self.notes)?,
                _ => match self.operand(text)? {
                    Operand::List(list) => list.series(Meaning::new(text), self)?,
                    Operand::Expression(tree) | Operand::Made(tree) => tree,
                },
            };
        let SeriesReader { basis, domain, .. } = self.settings;
        if !self.has_series && (basis.unwrap_or_default() != Basis::Monomial || domain.is_some()) {
            let message = "a basis or a domain is for a list of coefficients, and this is none";
            return Err(Fault::malformed(text, message));
        }
        Ok(tree)
    }

    fn operand(&mut self, text: &'a str) -> Parsed<'a, Operand<'a>> {
        let syntax = self.settings.reader.syntax;
        if syntax != Some(Syntax::Expression) && list::is_sheet(text, self) {
            return list::sheet(text, self).map(Operand::List);
        }
        match (syntax, expression::read(text, self)) {
            (Some(Syntax::List), Ok(Operand::Expression(_))) => {
                list::sheet(text, self).map(Operand::List)
            }
            (Some(Syntax::Expression), Ok(Operand::List(_))) => {
                Err(Fault::malformed(text, "expected an expression, found a list"))
            }
            (_, operand) => operand,
        }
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
        Err(Cause::Malformed(_)) => in_standard_mode(|| constant(&text)),
        real => real.map(|re| [re, literal::ZERO]).at(&text),
    };
    parts.map_err(|fault| fault.locate(&text))
}

fn constant(text: &str) -> Parsed<'_, literal::Complex> {
    let (settings, budget) = (Reader::default().series(None, None), &mut Budget::new(text.len()));
    let tree = expression::constant(text, &mut Job::new(&settings, budget))?;
    let value = tree.map(|tree| expand::constant(tree, budget)).transpose()?.flatten();
    value.ok_or_else(|| {
        Fault::malformed(text, format!("`{}` is not an exact number", excerpt(text)))
    })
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
