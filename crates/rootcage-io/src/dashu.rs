//! Exact conversions between the integers of dashu and malachite. Not a stable interface.

#![doc(hidden)]

use dashu_int::{IBig, Sign, UBig, Word};
use malachite::base::num::conversion::traits::PowerOf2Digits;
use malachite::{Integer, Natural};

/// The same integer in malachite.
pub fn from_ibig(value: &IBig) -> Integer {
    let (sign, words) = value.as_sign_words();
    let magnitude = Natural::from_power_of_2_digits_asc(Word::BITS.into(), words.iter().copied());
    Integer::from_sign_and_abs(sign == Sign::Positive, magnitude.expect("a word is a digit"))
}

/// The same integer in dashu.
pub(crate) fn to_ibig(value: &Integer) -> IBig {
    let words: Vec<Word> = value.unsigned_abs_ref().to_power_of_2_digits_asc(Word::BITS.into());
    let sign = if *value < 0u32 { Sign::Negative } else { Sign::Positive };
    IBig::from_parts(sign, UBig::from_words(&words))
}
