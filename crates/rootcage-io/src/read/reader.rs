//! The entries that read text, and what they take off before the data.

use std::borrow::Cow;
use std::ops::ControlFlow;

use malachite::Rational;
use rootcage_ball::in_standard_mode;

use super::comment::skip_comments;
use super::error::{At, Fault, Parsed, ReadError, position};
use super::expression::Operand;
use super::tree::Interval;
use super::{
    Basis, Coefficients, Job, Order, Reading, Syntax, Warning, decode, detect, pol, screen,
};
use crate::bounded::numerator_bits;
use crate::budget::Budget;
use crate::limits::{self, Limit};

/// Reads polynomials. By default it detects the syntax, and refuses a bare list.
#[derive(Clone, Copy, Debug, Default)]
pub struct Reader {
    pub(super) syntax: Option<Syntax>,
    pub(super) order: Option<Order>,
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
    pub(super) reader: Reader,
    pub(super) basis: Option<Basis>,
    pub(super) domain: Option<Interval>,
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

    pub(super) fn whole(&self, text: &str) -> Result<Reading, ReadError> {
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
    pub(super) fn read<T>(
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
                return Err(Fault::malformed(body, "the input holds no polynomial"));
            }
            job.opening = skipped.into_iter().chain(job.notes.drain(..).map(warn)).collect();
            rule(position(&text, body).0, body, &mut job)
        });
        let value = value.map_err(|fault| {
            let error = fault.locate(&text);
            // An exponent from the line above may have lengthened the line.
            let length =
                typed.split('\n').nth(error.line - 1).map_or(0, |line| line.chars().count());
            ReadError { column: error.column.min(length + 1), ..error }
        })?;
        Ok((value, job.opening.into_iter().chain(job.notes.into_iter().map(warn)).collect()))
    }
}
