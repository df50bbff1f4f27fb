//! Reading polynomials: expressions, lists of coefficients, and `.pol` and `.ccl` files.

mod basis;
mod decode;
mod error;
mod expression;
mod list;
mod literal;
mod pol;
#[cfg(test)]
mod tests;

use std::str::FromStr;

use rootcage_poly::ExactPoly;

pub use error::{Cause, ReadError};
pub use expression::Formula;

use crate::Number;
use crate::limits::Limit;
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
    pub warnings: Vec<String>,
}

/// A warning, and the slice of the input that it is about.
type Note<'a> = (&'a str, &'static str);

/// Reads polynomials. By default it detects the syntax, and refuses a bare list.
#[derive(Clone, Copy, Debug, Default)]
#[non_exhaustive]
pub struct Reader {
    /// The syntax, if it is not to be detected.
    pub syntax: Option<Syntax>,
    /// The order of a list. Other syntaxes fix their own.
    pub order: Option<Order>,
}

impl Reader {
    /// Sets the syntax.
    pub fn syntax(self, syntax: Syntax) -> Reader {
        Reader { syntax: Some(syntax), ..self }
    }

    /// Sets the order of a list.
    pub fn order(self, order: Order) -> Reader {
        Reader { order: Some(order), ..self }
    }

    /// Reads one polynomial from UTF-8 or UTF-16.
    pub fn bytes(&self, bytes: &[u8]) -> Result<Reading, ReadError> {
        self.text(&decode::decode(bytes)?)
    }

    /// Reads one polynomial.
    pub fn text(&self, text: &str) -> Result<Reading, ReadError> {
        check_length(text)?;
        let text = decode::normalise(text);
        let mut notes = Vec::new();
        let body = skip_title(&text, &mut notes);
        let coefficients = self.parse(body, &mut notes).map_err(|fault| fault.locate(&text))?;
        let warning =
            |&(place, message): &Note| format!("line {}: {message}", position(&text, place).0);
        Ok(Reading { coefficients, warnings: notes.iter().map(warning).collect() })
    }

    /// Reads one polynomial a line, each with its line number. Blank lines, comments and a title
    /// are skipped.
    pub fn lines(&self, bytes: &[u8]) -> Result<Vec<(usize, Reading)>, ReadError> {
        let text = decode::decode(bytes)?;
        check_length(&text)?;
        let text = decode::normalise(&text);
        let mut notes = Vec::new();
        let body = skip_title(&text, &mut notes);
        let numbered = body.lines().zip(position(&text, body).0..);
        let mut total_bits = 0.0;
        let read = |(line, number): (&'_ str, usize)| {
            let located = |fault: Fault| fault.locate(&text);
            let mut own_notes = Vec::new();
            let coefficients = self.parse(line.trim(), &mut own_notes).map_err(located)?;
            if let Coefficients::Exact(exact) = &coefficients {
                total_bits += expression::stored_bits(exact);
                Limit::TotalBits.check(total_bits).at(line).map_err(located)?;
            }
            let title = notes.drain(..).map(|(place, message)| (position(&text, place).0, message));
            let all = title.chain(own_notes.iter().map(|note| (number, note.1)));
            let warnings = all.map(|(line, message)| format!("line {line}: {message}")).collect();
            Ok((number, Reading { coefficients, warnings }))
        };
        numbered.filter(|(line, _)| !skip_comments(line).is_empty()).map(read).collect()
    }

    fn parse<'a>(&self, text: &'a str, notes: &mut Vec<Note<'a>>) -> Parsed<'a, Coefficients> {
        if text.is_empty() {
            return Err(Fault::malformed(text, "the input holds no polynomial"));
        }
        let exact = match self.syntax.unwrap_or_else(|| detect(text)) {
            Syntax::Expression => return expression::read(text, notes),
            Syntax::List => list::read(text, self.order, notes),
            Syntax::Pol => pol::read_pol(text, notes),
            Syntax::Ccl => pol::read_ccl(text),
        };
        exact.map(Coefficients::Exact)
    }
}

/// The real and imaginary part of an exact number, such as `-1/8`, `2^-53` or `1+2i`.
pub fn complex(text: &str) -> Result<[Number; 2], ReadError> {
    let text = decode::normalise(text);
    let parts = match literal::real(text.trim()) {
        Err(Cause::Malformed(_)) => expression::constant(&text, &mut Default::default()),
        real => real.map(|re| [re, literal::ZERO]).at(&text),
    };
    parts.map_err(|fault| fault.locate(&text))
}

impl FromStr for Number {
    type Err = ReadError;

    fn from_str(text: &str) -> Result<Number, ReadError> {
        match complex(text)? {
            [re, im] if im.sign().is_eq() => Ok(re),
            _ => Err(Fault::malformed(text, "expected a real number").locate(text)),
        }
    }
}

fn check_length(text: &str) -> Result<(), ReadError> {
    Limit::InputBytes.check(text.len() as f64).at(text).map_err(|fault| fault.locate(text))
}

/// Whether `text` starts with `#`, `//` or a Markdown fence. A spreadsheet's `#DIV/0!` stands for a
/// value, so it is no comment.
fn starts_comment(text: &str) -> bool {
    const ERRORS: [&str; 7] = ["#DIV/0", "#N/A", "#NAME?", "#NULL!", "#NUM!", "#REF!", "#VALUE!"];
    let starts = |prefix: &&str| text.starts_with(prefix);
    ["#", "//", "```"].iter().any(starts) && !ERRORS.iter().any(starts)
}

/// Skips white space, and comments to the end of their line, also those that start with `!`.
fn skip_comments(mut text: &str) -> &str {
    loop {
        text = text.trim_start();
        if !text.starts_with('!') && !starts_comment(text) {
            return text;
        }
        text = &text[text.find('\n').unwrap_or(text.len())..];
    }
}

/// Skips comments and the first lines of words, such as a title and the header of a CSV file.
fn skip_title<'a>(text: &'a str, notes: &mut Vec<Note<'a>>) -> &'a str {
    const MOST_LINES: usize = 4;
    let mut text = skip_comments(text);
    while let Some(rest) = after_title_line(text).filter(|_| notes.len() < MOST_LINES) {
        notes.push((text, "skipped as a title"));
        // Right under a column's name, words such as `n/a` stand for a value.
        let skipped = &text[..error::offset(text, rest)];
        text = rest;
        if skipped.lines().count() == 1 && !skipped.contains([' ', '=']) {
            break;
        }
    }
    text
}

fn after_title_line(text: &str) -> Option<&str> {
    let (line, rest) = text.split_once('\n').filter(|_| !pol::has_header(text))?;
    let rest = skip_comments(rest);
    let words = line.trim_start_matches(['"', '\'']);
    let first = words.split(|c: char| !c.is_alphanumeric()).next().unwrap_or(words);
    let is_prose = first.starts_with(char::is_alphabetic)
        && !expression::is_reserved(first)
        && !line.contains(['^', '*', '+', '=', '['])
        && !expression::is_well_formed(line);
    // One word alone is a column's name above a number, but a term above `+ 1`.
    let is_label = first == line.trim_end()
        && first.starts_with(char::is_alphabetic)
        && !expression::is_reserved(first)
        && (first.len() > 1 || detect(rest) == Syntax::List && rest.trim_end().contains('\n'));
    let is_excel_hint = matches!(line, "sep=," | "sep=;");
    (!rest.is_empty() && (is_prose || is_label || is_excel_hint)).then_some(rest)
}

fn detect(text: &str) -> Syntax {
    if pol::has_header(text) {
        return Syntax::Pol;
    }
    let cells = text.split(|c: char| c.is_whitespace() || ",;\"'".contains(c));
    let mut cells = cells.filter(|cell| !cell.is_empty());
    let starts_with_numbers = cells.clone().take(2).filter(|c| literal::is_decimal(c)).count() == 2;
    let is_list = text.contains('[')
        || !expression::has_variable(text) && {
            let separated = text.trim_end().trim_end_matches(';').contains([',', ';', '\n', '\t']);
            let has_operator = cells.clone().any(|c| ["+", "-", "*", "/", "^", "="].contains(&c));
            separated || !has_operator && cells.nth(1).is_some()
        };
    if starts_with_numbers && !expression::is_well_formed(text) || is_list {
        Syntax::List
    } else {
        Syntax::Expression
    }
}
