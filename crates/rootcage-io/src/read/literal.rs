//! Numbers in the input, and polynomials from lists of them.

use malachite::base::num::arithmetic::traits::{DivExact, DivisibleBy, Lcm};
use malachite::base::num::basic::traits::{One, Zero};
use malachite::base::num::logic::traits::SignificantBits;
use malachite::{Integer, Natural};
use rootcage_poly::ExactPoly;

use super::error::{Cause, excerpt};
use crate::Number;
use crate::limits::Limit;
use crate::number::power_of_ten;

/// A real and an imaginary part.
pub(super) type Complex = [Number; 2];

pub(super) const ZERO: Number = Number::decimal(Integer::ZERO, 0);

/// The length of the run of digits that starts `text`.
fn digits_length(text: &[u8]) -> usize {
    // Whole blocks are tested without branches, which vectorises.
    let all_digits = |block: &&[u8; 32]| block.iter().fold(true, |all, b| all & b.is_ascii_digit());
    let start = 32 * text.as_chunks().0.iter().take_while(all_digits).count();
    start + text[start..].iter().take_while(|b| b.is_ascii_digit()).count()
}

/// The value of ASCII digits.
fn natural(digits: &[u8]) -> Natural {
    const WORD_DIGITS: usize = 19;
    const WORD_BASE: u128 = 10u128.pow(WORD_DIGITS as u32);
    /// Above this length, halving and a fast product beat the quadratic loop.
    const SPLIT_DIGITS: usize = 6000;
    let word = |chunk: &[u8]| chunk.iter().fold(0, |sum, digit| 10 * sum + u64::from(digit - b'0'));
    if digits.len() <= WORD_DIGITS {
        return word(digits).into();
    }
    if digits.len() > SPLIT_DIGITS {
        let (high, low) = digits.split_at(digits.len() / 2);
        return natural(high) * power_of_ten(low.len() as u64) + natural(low);
    }
    let (head, chunks) = digits.as_rchunks::<WORD_DIGITS>();
    let mut limbs = Vec::with_capacity(chunks.len() + 1);
    limbs.push(word(head));
    for chunk in chunks {
        let mut carry = word(chunk);
        for limb in &mut limbs {
            let product = u128::from(*limb) * WORD_BASE + u128::from(carry);
            (*limb, carry) = (product as u64, (product >> 64) as u64);
        }
        limbs.push(carry);
    }
    Natural::from_owned_limbs_asc(limbs)
}

/// The digits before and after the point, the exponent with its sign, and what follows them.
fn split_decimal(text: &str) -> Option<[&str; 4]> {
    fn digits(text: &str) -> (&str, &str) {
        text.split_at(digits_length(text.as_bytes()))
    }
    let (whole, rest) = digits(text);
    let (fraction, rest) = rest.strip_prefix('.').map_or(("", rest), digits);
    let exponent = rest.strip_prefix(['e', 'E']).and_then(|signed| {
        let (run, after) = digits(signed.strip_prefix(['+', '-']).unwrap_or(signed));
        (!run.is_empty()).then(|| signed.split_at(signed.len() - after.len()))
    });
    let (exponent, rest) = exponent.unwrap_or(("0", rest));
    (whole.len() + fraction.len() > 0).then_some([whole, fraction, exponent, rest])
}

/// The unsigned decimal that starts `text`, if one does, and what follows it.
pub(super) fn leading_decimal(text: &str) -> Result<Option<(Number, &str)>, Limit> {
    let Some([whole, fraction, exponent, rest]) = split_decimal(text) else { return Ok(None) };
    let exponent: i64 = exponent.parse().map_err(|_| Limit::Exponent)?;
    Limit::Exponent.check(exponent.unsigned_abs() as f64)?;
    let fraction = fraction.trim_end_matches('0');
    let mantissa = match fraction {
        "" => natural(whole.as_bytes()),
        _ => natural([whole, fraction].concat().as_bytes()),
    };
    let exponent = if mantissa == 0u32 { 0 } else { exponent - fraction.len() as i64 };
    Ok(Some((Number::decimal(mantissa.into(), exponent), rest)))
}

/// Whether `word` is a signed decimal and nothing more.
pub(super) fn is_decimal(word: &str) -> bool {
    matches!(split_decimal(word.trim_start_matches(['+', '-'])), Some([.., ""]))
}

/// Whether `word` spells NaN or an infinity.
pub(super) fn is_not_finite(word: &str) -> bool {
    let word = word.trim_start_matches(['+', '-']);
    ["nan", "inf", "infinity", "∞"].iter().any(|name| word.eq_ignore_ascii_case(name))
}

/// A signed decimal, or the quotient of two.
pub(super) fn real(word: &str) -> Result<Number, Cause> {
    let decimal = |part: &str| match leading_decimal(part.strip_prefix(['+', '-']).unwrap_or(part))?
    {
        Some((value, "")) if part.starts_with('-') => {
            Ok(Number { numerator: -value.numerator, ..value })
        }
        Some((value, "")) => Ok(value),
        Some((_, rest)) if rest.starts_with(',') => Err(Cause::Ambiguous(format!(
            "`{}` has a comma; write decimals with a point, and no thousands separator",
            excerpt(word)
        ))),
        _ if is_not_finite(part) => Err(Cause::NotFinite(excerpt(word))),
        _ => Err(Cause::Malformed(format!("`{}` is not a number", excerpt(word)))),
    };
    match word.split_once('/') {
        None => decimal(word),
        Some((above, below)) => quotient(decimal(above)?, decimal(below)?),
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

/// Fails if these numbers would be too long once their exponents are multiplied out.
pub(super) fn check_size(numbers: &[Complex]) -> Result<(), Limit> {
    Limit::TotalBits.check(numbers.iter().flatten().map(Number::expanded_bits).sum())
}

/// The polynomial with these coefficients, constant first.
pub(super) fn polynomial(ascending: Vec<Complex>) -> Result<ExactPoly, Limit> {
    Limit::Degree.check(ascending.len() as f64 - 1.0)?;
    check_size(&ascending)?;
    let fractions: Vec<_> = ascending.into_iter().map(|c| c.map(Number::into_fraction)).collect();
    let terms = fractions.iter().flatten().filter(|(numerator, _)| *numerator != 0u32);
    let count = terms.clone().count() as f64;
    let mut common = Natural::ONE;
    for (_, denominator) in terms {
        if !(&common).divisible_by(denominator) {
            common = common.lcm(denominator);
            Limit::TotalBits.check(count * common.significant_bits() as f64)?;
        }
    }
    let scaled = |(numerator, denominator): (Integer, Natural)| {
        if denominator == common || numerator == 0u32 {
            return numerator;
        }
        numerator * Integer::from((&common).div_exact(denominator))
    };
    let (re, im) = fractions.into_iter().map(|[re, im]| (scaled(re), scaled(im))).unzip();
    let numerators = ExactPoly::from_gaussian_integers(re, im);
    if common == 1u32 {
        return Ok(numerators);
    }
    let reciprocal = malachite::Rational::from_naturals(Natural::ONE, common);
    Ok(numerators.mul(&ExactPoly::from_rationals(&[reciprocal], &[])))
}
