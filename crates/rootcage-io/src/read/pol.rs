//! MPSolve's `.pol` files and Ccluster's `.ccl` files.

use rootcage_poly::ExactPoly;

use super::basis;
use super::error::{At, Fault, Parsed, excerpt};
use super::literal::{self, Complex, ZERO};
use super::{Note, skip_comments};
use crate::Number;
use crate::limits::Limit;

#[derive(Clone, Copy, Default, PartialEq)]
enum Basis {
    #[default]
    Monomial,
    Secular,
    Chebyshev,
}

#[derive(Default)]
struct Header {
    degree: usize,
    basis: Basis,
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

/// The unread part of a file.
struct Words<'a>(&'a str);

impl<'a> Words<'a> {
    fn is_empty(&self) -> bool {
        skip_comments(self.0).is_empty()
    }

    fn word(&mut self, wanted: &str) -> Parsed<'a, &'a str> {
        let text = skip_comments(self.0);
        if text.is_empty() {
            return Err(Fault::malformed(self.0, format!("the input ends before {wanted}")));
        }
        let end = text.bytes().position(|b| b <= b' ' || b == b'!' || b == b';');
        let word;
        (word, self.0) = text.split_at(end.unwrap_or(text.len()).max(1));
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

    fn real(&mut self, header: &Header) -> Parsed<'a, Number> {
        const WANTED: &str = "the last of the coefficients that its header announces";
        let word = self.word(WANTED)?;
        let value = literal::real(word).at(word)?;
        if !header.split_fractions {
            return Ok(value);
        }
        let below = self.word(WANTED)?;
        literal::real(below).and_then(|below| literal::quotient(value, below)).at(below)
    }

    fn complex(&mut self, header: &Header) -> Parsed<'a, Complex> {
        Ok([self.real(header)?, if header.real { ZERO } else { self.real(header)? }])
    }

    fn dense(&mut self, length: usize, header: &Header) -> Parsed<'a, Vec<Complex>> {
        (0..length).map(|_| self.complex(header)).collect()
    }

    fn sparse(&mut self, header: &Header) -> Parsed<'a, Vec<Complex>> {
        let mut coefficients = vec![None; header.degree + 1];
        let mut read = 0;
        while header.terms.map_or(!self.is_empty(), |terms| read < terms) {
            let (power, word) = self.count("the exponent of a term")?;
            match coefficients.get_mut(power) {
                Some(slot @ None) => *slot = Some(self.complex(header)?),
                Some(_) => return Err(Fault::ambiguous(word, "this exponent comes twice")),
                None => return Err(Fault::malformed(word, "this exponent is above the degree")),
            }
            read += 1;
        }
        if coefficients[header.degree].is_none() {
            let message = format!("no term has the announced degree {}", header.degree);
            return Err(Fault::malformed(self.0, message));
        }
        Ok(coefficients.into_iter().map(|c| c.unwrap_or([ZERO; 2])).collect())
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
        Ok(Header { degree, basis: Basis::Monomial, real, sparse, terms, split_fractions })
    }

    fn new_header(&mut self) -> Parsed<'a, Header> {
        let start = self.0;
        let mut header = Header::default();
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
                "secular" => header.basis = Basis::Secular,
                "chebyshev" => header.basis = Basis::Chebyshev,
                "real" => header.real = true,
                "sparse" => header.sparse = true,
                _ => {}
            }
            self.symbol(';', key)?;
        }
        if seen[0].is_none() {
            return Err(Fault::malformed(start, "the header has no `Degree=`"));
        }
        if header.sparse && header.basis == Basis::Secular {
            return Err(Fault::malformed(start, "a secular equation cannot be sparse"));
        }
        Ok(header)
    }
}

pub(super) fn read_pol<'a>(text: &'a str, notes: &mut Vec<Note<'a>>) -> Parsed<'a, ExactPoly> {
    let mut words = Words(text);
    let header = match old_code(text) {
        Some(code) => words.old_header(code)?,
        None => words.new_header()?,
    };
    let numbers = match header.basis {
        Basis::Secular => words.dense(2 * header.degree, &header)?,
        _ if header.sparse => words.sparse(&header)?,
        _ => words.dense(header.degree + 1, &header)?,
    };
    // MPSolve stops reading here, and files of its own test suite rely on that.
    if !words.is_empty() {
        let message = "ignored from here on: the header announces no more coefficients";
        notes.push((skip_comments(words.0), message));
    }
    match header.basis {
        Basis::Monomial => literal::polynomial(numbers),
        Basis::Secular => basis::secular(&numbers),
        Basis::Chebyshev => literal::polynomial(numbers).and_then(|c| basis::chebyshev(&c)),
    }
    .at(text)
}

/// The number of coefficients, then that many rationals, constant first.
pub(super) fn read_ccl(text: &str) -> Parsed<'_, ExactPoly> {
    let mut words = Words(text);
    let (length, word) = words.count("the number of coefficients")?;
    Limit::Degree.check(length as f64 - 1.0).at(word)?;
    let numbers = words.dense(length, &Header { real: true, ..Header::default() })?;
    if !words.is_empty() {
        let message = format!("more than the {length} coefficients announced");
        return Err(Fault::malformed(skip_comments(words.0), message));
    }
    literal::polynomial(numbers).at(text)
}
