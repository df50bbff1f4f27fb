//! MPSolve's `.pol` files and Ccluster's `.ccl` files.

use std::collections::BTreeMap;

use rootcage_ball::parallel::*;

use super::Note;
use super::comment::skip_comments;
use super::digits::split_digits;
use super::error::{At, Fault, Parsed, excerpt};
use super::literal::{self, Complex, Notation, ZERO};
use super::tree::{Basis, Node, Series, Tree};
use crate::Number;
use crate::limits::Limit;

#[derive(Default)]
struct Header {
    degree: usize,
    basis: Basis,
    secular: bool,
    real: bool,
    sparse: bool,
    /// The number of sparse terms, which only the old header gives.
    terms: Option<usize>,
    /// Whether a rational is two words, as after the old header.
    split_fractions: bool,
}

/// The keys of the new header. Those in one group exclude each other.
const KEYS: [&[&str]; 6] = [
    &["degree"],
    &["precision"],
    &["monomial", "secular", "chebyshev"],
    &["real", "complex"],
    &["integer", "rational", "floatingpoint"],
    &["dense", "sparse"],
];

/// The key that starts `text` in lower case, its group, and what follows it.
fn leading_key(text: &str) -> Option<(&'static str, usize, &str)> {
    let rest = text.trim_start_matches(|c: char| c.is_ascii_alphabetic());
    let name = &text[..text.len() - rest.len()];
    KEYS.iter().enumerate().find_map(|(group, keys)| {
        let key = keys.iter().find(|key| key.eq_ignore_ascii_case(name))?;
        Some((*key, group, rest.trim_start()))
    })
}

/// The three letters of an old header, if `text` starts with one.
fn old_code(text: &str) -> Option<[u8; 3]> {
    let code = text.as_bytes().first_chunk::<3>()?.map(|b| b.to_ascii_lowercase());
    let known = matches!(code, [b'd' | b's' | b'u', b'r' | b'c', b'i' | b'q' | b'f']);
    (known && text[3..].starts_with(|c: char| c.is_whitespace() || c == '!')).then_some(code)
}

/// Whether `text` starts with a header of either kind.
pub(super) fn has_header(text: &str) -> bool {
    old_code(text).is_some() || leading_key(text).is_some_and(|key| key.2.starts_with([';', '=']))
}

const AFTER_SEMICOLON: &str = "text after `;` is ignored, as MPSolve ignores it";
const LAST_COEFFICIENT: &str = "the last of the coefficients that its header announces";

/// The unread part of a file.
struct Words<'a>(&'a str);

impl<'a> Words<'a> {
    fn is_empty(&self) -> bool {
        skip_comments(self.0).is_empty()
    }

    fn warn_of_surplus(&self, notes: &mut Vec<Note<'a>>) {
        if !self.is_empty() {
            let message = "ignored from here on: the header announces no more coefficients";
            notes.push((skip_comments(self.0), message.into()));
        }
    }

    fn word(&mut self, wanted: &str) -> Parsed<'a, &'a str> {
        let text = skip_comments(self.0);
        if text.is_empty() {
            return Err(Fault::malformed(self.0, format!("the input ends before {wanted}")));
        }
        // Most of a long word is its first run of digits, which is quick to skip.
        let rest = split_digits(text.strip_prefix('-').unwrap_or(text)).1;
        let tail = rest.bytes().position(|b| b <= b' ' || b == b'!' || b == b';');
        let word;
        (word, self.0) =
            text.split_at((text.len() - rest.len() + tail.unwrap_or(rest.len())).max(1));
        Ok(word)
    }

    fn count(&mut self, wanted: &str) -> Parsed<'a, (usize, &'a str)> {
        let word = self.word(wanted)?;
        if !word.bytes().all(|b| b.is_ascii_digit()) {
            let message = format!("{wanted} must be a whole number, not `{}`", excerpt(word));
            return Err(Fault::malformed(word, message));
        }
        Ok((word.parse().unwrap_or(usize::MAX), word))
    }

    fn degree(&mut self) -> Parsed<'a, usize> {
        let (degree, word) = self.count("the degree")?;
        Limit::Degree.check(degree as f64).at(word)?;
        Ok(degree)
    }

    fn symbol(&mut self, symbol: char, after: &str) -> Parsed<'a, ()> {
        let text = skip_comments(self.0);
        let missing = || Fault::malformed(self.0, format!("expected `{symbol}` after `{after}`"));
        self.0 = text.strip_prefix(symbol).ok_or_else(missing)?;
        Ok(())
    }

    /// The text of the next coefficient, whose value can then be read on any thread.
    fn coefficient(&mut self, header: &Header) -> Parsed<'a, &'a str> {
        let start = self.0;
        for _ in 0..(2 - usize::from(header.real)) * (1 + usize::from(header.split_fractions)) {
            self.word(LAST_COEFFICIENT)?;
        }
        Ok(&start[..start.len() - self.0.len()])
    }

    fn real(&mut self, header: &Header) -> Parsed<'a, Number> {
        let word = self.word(LAST_COEFFICIENT)?;
        let value = literal::real_in(word, Notation::Gmp).at(word)?;
        if !header.split_fractions {
            return Ok(value);
        }
        let below = self.word(LAST_COEFFICIENT)?;
        literal::real(below).and_then(|below| literal::quotient(value, below)).at(below)
    }

    fn complex(&mut self, header: &Header) -> Parsed<'a, Complex> {
        Ok([self.real(header)?, if header.real { ZERO } else { self.real(header)? }])
    }

    /// Skips a coefficient that is written as bare zeros, as nearly all of a sparse polynomial's are.
    fn skips_zero(&mut self, header: &Header) -> bool {
        let mut ahead = self.0;
        for _ in 0..2 - usize::from(header.real) {
            match ahead.trim_ascii_start().strip_prefix('0') {
                Some(rest) if rest.starts_with([' ', '\r', '\n']) => ahead = rest,
                _ => return false,
            }
        }
        self.0 = ahead;
        true
    }

    /// The next `length` coefficients with their places, without some of those that are zero.
    fn dense(&mut self, length: usize, header: &Header) -> Parsed<'a, Vec<(usize, Complex)>> {
        /// Less text is read sooner than threads start.
        const PARALLEL_BYTES: usize = 1 << 18;
        let is_parallel = self.0.len() >= PARALLEL_BYTES && current_num_threads() > 1;
        let (mut texts, mut rest): (Vec<(usize, &str)>, Vec<_>) = Default::default();
        for place in 0..length {
            if !header.split_fractions && self.skips_zero(header) {
                continue;
            }
            let mut ahead = Words(self.0);
            if is_parallel && let Ok(text) = ahead.coefficient(header) {
                self.0 = ahead.0;
                texts.push((place, text));
                continue;
            }
            rest.push(self.complex(header).map(|value| (place, value)));
            if rest.last().is_some_and(Result::is_err) {
                break;
            }
        }
        // Collecting first makes the fault the earliest, whatever the threads do.
        let read = |&(place, text): &(usize, &'a str)| Ok((place, Words(text).complex(header)?));
        let values = if is_parallel { texts.par_iter().map(read).collect() } else { Vec::new() };
        values.into_iter().chain(rest).collect()
    }

    /// MPSolve reads terms to the end of the file, however many the header announces.
    fn sparse(&mut self, header: &Header) -> Parsed<'a, Vec<(usize, Complex)>> {
        let mut terms = BTreeMap::new();
        while !self.is_empty() {
            let before = self.0;
            let (power, word) = self.count("the exponent of a term")?;
            // MPSolve has no reading of such a file, but one of its own tests is like this.
            if power > header.degree && header.terms == Some(terms.len()) {
                self.0 = before;
                break;
            }
            if power > header.degree {
                return Err(Fault::malformed(word, "this exponent is above the degree"));
            }
            if terms.contains_key(&power) {
                return Err(Fault::ambiguous(word, "this exponent comes twice"));
            }
            terms.insert(power, self.complex(header)?);
        }
        if !terms.contains_key(&header.degree) {
            let message = format!("no term has the announced degree {}", header.degree);
            return Err(Fault::malformed(self.0, message));
        }
        Ok(terms.into_iter().collect())
    }

    fn old_header(&mut self, [layout, field, kind]: [u8; 3]) -> Parsed<'a, Header> {
        let code = self.word("the header")?;
        if layout == b'u' {
            return Err(Fault::malformed(code, "a user-defined polynomial has no coefficients"));
        }
        self.count("the input precision")?;
        let (degree, sparse) = (self.degree()?, layout == b's');
        let terms = if sparse { Some(self.count("the number of terms")?.0) } else { None };
        let (real, split_fractions) = (field == b'r', kind == b'q');
        Ok(Header { degree, real, sparse, terms, split_fractions, ..Header::default() })
    }

    /// MPSolve ignores what follows the first `;` of a line, so that must not change the polynomial.
    fn rest_of_key_line(&mut self, notes: &mut Vec<Note<'a>>) -> Parsed<'a, ()> {
        let line = &self.0[..self.0.find('\n').unwrap_or(self.0.len())];
        let line = line.split('!').next().unwrap_or(line);
        if Words(line).is_empty() {
            return Ok(());
        }
        for part in line.split(';').map(str::trim).filter(|part| !part.is_empty()) {
            let matters = match leading_key(part) {
                Some((key, ..)) => {
                    ["degree", "secular", "chebyshev", "real", "sparse"].contains(&key)
                }
                None => !part.starts_with(char::is_alphabetic),
            };
            if matters {
                let message = format!(
                    "MPSolve ignores `{}`, since it follows a `;`; to have it count, give it a line \
                     of its own",
                    excerpt(part)
                );
                return Err(Fault::ambiguous(part, message));
            }
        }
        if notes.iter().all(|note| note.1 != AFTER_SEMICOLON) {
            notes.push((line, AFTER_SEMICOLON.into()));
        }
        self.0 = &self.0[line.len()..];
        Ok(())
    }

    fn new_header(&mut self, notes: &mut Vec<Note<'a>>) -> Parsed<'a, Header> {
        let start = self.0;
        let mut header = Header::default();
        // On one line MPSolve finds no coefficients, so it has no other reading.
        let is_one_line = start.split_once('\n').is_none_or(|lines| Words(lines.1).is_empty());
        let mut seen = [None; KEYS.len()];
        loop {
            let text = skip_comments(self.0);
            let Some((key, group, rest)) = leading_key(text) else {
                let word = text.split([' ', '\n', ';', '=']).next().unwrap_or(text);
                if word.starts_with(char::is_alphabetic) && !literal::is_not_finite(word) {
                    let message = format!("`{}` is not a header key", excerpt(word));
                    return Err(Fault::malformed(text, message));
                }
                break;
            };
            if let Some(earlier) = seen[group].replace(key) {
                return Err(Fault::ambiguous(text, format!("the header already has `{earlier}`")));
            }
            self.0 = rest;
            if matches!(key, "degree" | "precision") {
                self.symbol('=', key)?;
            }
            match key {
                "degree" => header.degree = self.degree()?,
                "precision" => _ = self.count("the input precision")?,
                "secular" => header.secular = true,
                "chebyshev" => header.basis = Basis::Chebyshev,
                "real" => header.real = true,
                "sparse" => header.sparse = true,
                _ => {}
            }
            self.symbol(';', key)?;
            self.0 = self.0.trim_start_matches([';', ' ', '\t']);
            if !is_one_line {
                self.rest_of_key_line(notes)?;
            }
        }
        if seen[0].is_none() {
            return Err(Fault::malformed(start, "the header has no `Degree=`"));
        }
        if header.sparse && header.secular {
            return Err(Fault::malformed(start, "a secular equation cannot be sparse"));
        }
        Ok(header)
    }
}

pub(super) fn read_pol<'a>(text: &'a str, notes: &mut Vec<Note<'a>>) -> Parsed<'a, Tree<'a>> {
    let mut words = Words(text);
    let header = match old_code(text) {
        Some(code) => words.old_header(code)?,
        None => words.new_header(notes)?,
    };
    let series = |terms| Series { basis: header.basis, domain: None, terms }.at(text);
    let tree = if header.secular {
        let numbers = (0..2 * header.degree).map(|_| words.complex(&header));
        Node::Secular(numbers.collect::<Parsed<_>>()?).at(text)
    } else if header.sparse {
        let terms = words.sparse(&header)?;
        if let Some(count) = header.terms.filter(|&count| count != terms.len()) {
            let message =
                format!("the header announces {count} terms, but all {} are read", terms.len());
            notes.push((text, message.into()));
        }
        series(terms)
    } else {
        series(words.dense(header.degree + 1, &header)?)
    };
    // MPSolve stops reading here, and files of its own test suite rely on that.
    words.warn_of_surplus(notes);
    Ok(tree)
}

/// The number of coefficients, then that many rationals, constant first.
pub(super) fn read_ccl<'a>(text: &'a str, notes: &mut Vec<Note<'a>>) -> Parsed<'a, Tree<'a>> {
    let mut words = Words(text);
    let (length, word) = words.count("the number of coefficients")?;
    Limit::Degree.check(length as f64 - 1.0).at(word)?;
    let terms = words.dense(length, &Header { real: true, ..Header::default() })?;
    words.warn_of_surplus(notes);
    Ok(Series { basis: Basis::Monomial, domain: None, terms }.at(text))
}
