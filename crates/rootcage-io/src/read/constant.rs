//! One exact number by itself, as a flag or a coefficient spells it.

use std::str::FromStr;

use malachite::Rational;
use rootcage_ball::in_standard_mode;

use super::error::{At, Cause, Fault, Parsed, ReadError, excerpt};
use super::{Job, Reader, decode, expand, expression, literal};
use crate::Number;
use crate::budget::Budget;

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
    let value = tree.map(|tree| expand::constant(&tree, budget)).transpose()?.flatten();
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
