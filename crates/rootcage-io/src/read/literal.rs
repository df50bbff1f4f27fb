//! Numbers in the input, and polynomials from lists of them.

use std::f64::consts::LOG2_10;

use malachite::Integer;
use malachite::base::num::basic::traits::{One, Zero};
use rootcage_poly::ExactPoly;

use super::digits::{natural, split_digits};
use super::error::{Cause, excerpt};
use crate::budget::Budget;
use crate::limits::Limit;
use crate::{Number, bounded};

/// A real and an imaginary part.
pub(super) type Complex = [Number; 2];

pub(super) const ZERO: Number = Number::decimal(Integer::ZERO, 0);
pub(super) const ONE: Complex = [Number::decimal(Integer::ONE, 0), ZERO];

/// Which spellings of a decimal are known.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Notation {
    /// `1.5e-3`.
    Plain,
    /// Also GMP's `1.5@-3`.
    Gmp,
    /// Also gp's `1.5 E-3`, Mathematica's ``1.5`20*^-3`` and Fortran's `1.5e-3_dp`.
    Spaced,
    /// Also Fortran's `1.5d-3` and Julia's `1.5f-3`, whose letters could be a variable.
    Printed,
}

/// What follows the mark of an exponent, if `text` starts with one.
fn after_exponent_mark(text: &str, has_point: bool, notation: Notation) -> Option<&str> {
    let length = match (text.as_bytes(), notation) {
        ([b'e' | b'E', ..], _) | ([b'@', ..], Notation::Gmp) => 1,
        (_, Notation::Plain | Notation::Gmp) => return None,
        ([b'd' | b'D' | b'f' | b'q' | b'Q', ..], Notation::Printed) => 1,
        ([b'*', b'^', ..], _) => 2,
        ([b' ', b'e' | b'E', ..], _) if has_point => 2,
        _ => return None,
    };
    Some(&text[length..])
}

/// The digits before and after the point, the exponent with its sign, and what follows them.
fn split_decimal(text: &str, notation: Notation) -> Option<[&str; 4]> {
    const KINDS: [&str; 9] = ["_dp", "_sp", "_qp", "_wp", "_4", "_8", "_16", "_real32", "_real64"];
    let (whole, rest) = split_digits(text);
    let has_point = rest.starts_with('.') && !rest.starts_with("...");
    let (fraction, mut rest) = if has_point { split_digits(&rest[1..]) } else { ("", rest) };
    if whole.len() + fraction.len() == 0 {
        return None;
    }
    let is_printed = matches!(notation, Notation::Spaced | Notation::Printed);
    if is_printed && let Some(precision) = rest.strip_prefix("``").or(rest.strip_prefix('`')) {
        rest = precision.trim_start_matches(|c: char| c.is_ascii_digit() || c == '.');
    }
    let exponent = after_exponent_mark(rest, has_point, notation).and_then(|signed| {
        let (run, after) = split_digits(signed.strip_prefix(['+', '-']).unwrap_or(signed));
        (!run.is_empty()).then(|| signed.split_at(signed.len() - after.len()))
    });
    let (exponent, mut rest) = exponent.unwrap_or(("", rest));
    if is_printed && has_point && rest.starts_with('_') {
        let after = KINDS.iter().find_map(|kind| rest.strip_prefix(kind));
        rest = after.filter(|after| !after.starts_with(char::is_alphanumeric)).unwrap_or(rest);
    }
    Some([whole, fraction, exponent, rest])
}

/// What follows the unsigned decimal that starts `text`, if one does.
pub(super) fn after_decimal(text: &str, notation: Notation) -> Option<&str> {
    split_decimal(text, notation).map(|[.., rest]| rest)
}

/// The value of the parts that [`split_decimal`] found.
fn decimal_value(whole: &str, fraction: &str, exponent: &str) -> Result<Number, Limit> {
    let exponent: i64 =
        if exponent.is_empty() { 0 } else { exponent.parse().map_err(|_| Limit::Exponent)? };
    Limit::Exponent.check(exponent.unsigned_abs() as f64)?;
    let fraction = fraction.trim_end_matches('0');
    Limit::CoefficientBits.check((whole.len() + fraction.len()) as f64 * LOG2_10)?;
    let mantissa = match fraction {
        "" => natural(whole.as_bytes()),
        _ => natural([whole, fraction].concat().as_bytes()),
    };
    let exponent = if mantissa == 0u32 { 0 } else { exponent - fraction.len() as i64 };
    Ok(Number::decimal(mantissa.into(), exponent))
}

/// Whether `word` is a signed decimal and nothing more.
pub(super) fn is_decimal(word: &str) -> bool {
    after_decimal(word.trim_start_matches(['+', '-']), Notation::Printed) == Some("")
}

/// Whether `word` spells NaN, a missing value or an infinity.
pub(super) fn is_not_finite(word: &str) -> bool {
    let word = word.trim_start_matches(['+', '-']);
    let names = ["nan", "inf", "infinity", "∞", "null", "none", "missing", "indeterminate"];
    word == "NA" || names.iter().any(|name| word.eq_ignore_ascii_case(name))
}

/// A signed decimal.
pub(super) fn decimal(word: &str, notation: Notation) -> Result<Number, Cause> {
    decimal_within(word, word, notation)
}

/// The signed decimal `part`. A message quotes the whole `word`.
fn decimal_within(part: &str, word: &str, notation: Notation) -> Result<Number, Cause> {
    match split_decimal(part.strip_prefix(['+', '-']).unwrap_or(part), notation) {
        Some([whole, fraction, exponent, ""]) => {
            let value = decimal_value(whole, fraction, exponent)?;
            Ok(if part.starts_with('-') {
                Number { numerator: -value.numerator, ..value }
            } else {
                value
            })
        }
        Some([.., rest]) if rest.starts_with(',') => Err(Cause::Ambiguous(format!(
            "`{}` has a comma; write decimals with a point, and no thousands separator",
            excerpt(word)
        ))),
        _ if is_not_finite(part) => Err(Cause::NotFinite(excerpt(word))),
        _ => Err(Cause::Malformed(format!("`{}` is not a number", excerpt(word)))),
    }
}

/// A signed decimal, or the quotient of two.
pub(crate) fn real(word: &str) -> Result<Number, Cause> {
    real_in(word, Notation::Plain)
}

/// As [`real`], in any notation.
pub(super) fn real_in(word: &str, notation: Notation) -> Result<Number, Cause> {
    let part = |part| decimal_within(part, word, notation);
    match word.split_once('/') {
        None => part(word),
        Some((above, below)) => quotient(part(above)?, part(below)?),
    }
}

pub(super) fn quotient(above: Number, below: Number) -> Result<Number, Cause> {
    if below.numerator == 0u32 {
        return Err(Cause::Malformed("division by zero".into()));
    }
    Ok(Number {
        numerator: above.numerator
            * Integer::from_sign_and_abs(below.numerator > 0u32, below.denominator),
        exponent: above.exponent - below.exponent,
        denominator: above.denominator * below.numerator.unsigned_abs_ref(),
    })
}

/// About the bits of a number once its exponents are multiplied out.
pub(super) fn expanded_bits(number: &Complex) -> f64 {
    number.iter().map(Number::expanded_bits).sum()
}

/// Pays for multiplying out the exponents of `numbers`.
pub(super) fn pay_for_exponents<'a>(
    mut numbers: impl Iterator<Item = &'a Complex> + Clone,
    budget: &mut Budget,
) -> Result<(), Limit> {
    Limit::TotalBits.check(numbers.clone().map(expanded_bits).sum())?;
    numbers.try_for_each(|[re, im]| budget.spend(re.expansion_cost() + im.expansion_cost()))
}

/// The polynomial with these terms, whose powers ascend.
pub(super) fn polynomial(
    terms: Vec<(usize, Complex)>,
    budget: &mut Budget,
) -> Result<ExactPoly, Limit> {
    Limit::Degree.check(terms.last().map_or(0.0, |term| term.0 as f64))?;
    pay_for_exponents(terms.iter().map(|(_, number)| number), budget)?;
    let expanded =
        terms.into_iter().map(|(power, number)| (power, number.map(Number::into_fraction)));
    bounded::from_terms(expanded.collect(), budget)
}
