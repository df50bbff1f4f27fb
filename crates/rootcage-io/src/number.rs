//! Exact numbers as they are written.

use std::cmp::Ordering;
use std::f64::consts::LOG2_10;
use std::fmt;

use dashu_float::DBig;
use malachite::base::num::arithmetic::traits::{Abs, Pow, Sign};
use malachite::base::num::basic::traits::One;
use malachite::base::num::conversion::traits::RoundingFrom;
use malachite::base::num::logic::traits::SignificantBits;
use malachite::base::rounding_modes::RoundingMode;
use malachite::{Integer, Natural, Rational};
use rootcage_ball::{in_standard_mode, signed_numerator};
#[cfg(feature = "serde")]
use serde::{Deserialize, Deserializer, Serialize, Serializer};

/// An exact rational, which parses from `3`, `-1/8`, `1e-30` or `2^-53` and serialises as a string.
/// In an answer it prints as a decimal where it is one, and else as `p/q`. One that was parsed from
/// a quotient or a power may print as `p/q` either way.
#[derive(Clone, Debug)]
pub struct Number {
    // The value is numerator * 10^exponent / denominator, not always in lowest terms.
    pub(crate) numerator: Integer,
    pub(crate) exponent: i64,
    pub(crate) denominator: Natural,
}

/// Decimals whose first digit is at one of these powers of ten print without an exponent.
const PLAIN_PLACES: std::ops::Range<i64> = -5..21;

pub(crate) fn power_of_five(exponent: u64) -> Natural {
    Natural::from(5u32).pow(exponent)
}

pub(crate) fn power_of_ten(exponent: u64) -> Natural {
    power_of_five(exponent) << exponent
}

impl Number {
    /// `mantissa * 10^exponent`.
    pub(crate) const fn decimal(mantissa: Integer, exponent: i64) -> Number {
        Number { numerator: mantissa, exponent, denominator: Natural::ONE }
    }

    /// The same value, to compute with. It prints as a fraction even where it is a decimal.
    pub(crate) fn from_fraction(value: Rational) -> Number {
        let (numerator, denominator) = crate::bounded::fraction(value);
        Number { numerator, exponent: 0, denominator }
    }

    /// The value.
    pub fn to_rational(&self) -> Rational {
        in_standard_mode(|| {
            let (numerator, denominator) = self.clone().into_fraction();
            rootcage_poly::twos::fraction(numerator, denominator)
        })
    }

    /// The nearest double; infinite past their range.
    pub fn to_f64(&self) -> f64 {
        in_standard_mode(|| f64::rounding_from(self.to_rational(), RoundingMode::Nearest).0)
    }

    /// The value as a dashu decimal, unless it prints as a fraction.
    pub fn to_dbig(&self) -> Option<DBig> {
        let exponent = isize::try_from(self.exponent).ok()?;
        (self.denominator == 1u32)
            .then(|| DBig::from_parts(crate::dashu::to_ibig(&self.numerator), exponent))
    }

    /// How this compares with zero.
    pub fn sign(&self) -> Ordering {
        self.numerator.sign()
    }

    /// A numerator and a denominator, not always in lowest terms.
    pub(crate) fn into_fraction(self) -> (Integer, Natural) {
        let scale = || power_of_ten(self.exponent.unsigned_abs());
        match self.exponent.cmp(&0) {
            Ordering::Equal => (self.numerator, self.denominator),
            Ordering::Greater => (self.numerator * Integer::from(scale()), self.denominator),
            Ordering::Less => (self.numerator, self.denominator * scale()),
        }
    }

    /// About the bits that [`Number::into_fraction`] returns.
    pub(crate) fn expanded_bits(&self) -> f64 {
        let written = self.numerator.significant_bits() + self.denominator.significant_bits();
        written as f64 + self.exponent.unsigned_abs() as f64 * LOG2_10
    }

    /// About the bits of the denominator that [`Number::into_fraction`] returns.
    pub(crate) fn denominator_bits(&self) -> f64 {
        (self.denominator.significant_bits() - 1) as f64 + (-self.exponent).max(0) as f64 * LOG2_10
    }

    /// The cost of [`Number::into_fraction`]. Digits are paid for by their bytes; an exponent is not.
    pub(crate) fn expansion_cost(&self) -> f64 {
        self.exponent.unsigned_abs() as f64 * LOG2_10 * crate::budget::BIT_COST / 2.0
    }

    /// The value in units of `10^unit`, if it is a decimal and that fits two words.
    fn in_words(&self, unit: i64) -> Option<i128> {
        let scale = 10i128.checked_pow(self.exponent.checked_sub(unit)?.try_into().ok()?)?;
        i128::try_from(&self.numerator)
            .ok()
            .filter(|_| self.denominator == 1u32)?
            .checked_mul(scale)
    }

    /// The binary logarithm of the absolute value, to within 2, unless that is zero.
    fn rough_log2(&self) -> f64 {
        self.numerator.significant_bits() as f64 - self.denominator.significant_bits() as f64
            + self.exponent as f64 * LOG2_10
    }
}

impl From<&Rational> for Number {
    fn from(value: &Rational) -> Number {
        let numerator = signed_numerator(value);
        let twos = value.denominator_ref().trailing_zeros().unwrap_or(0);
        let odd = value.denominator_ref() >> twos;
        let fives = ((odd.significant_bits() - 1) as f64 / (LOG2_10 - 1.0)).ceil() as u64;
        if odd != power_of_five(fives) {
            return Number { numerator, exponent: 0, denominator: value.to_denominator() };
        }
        let places = twos.max(fives);
        let factor = power_of_five(places - fives) << (places - twos);
        Number::decimal(numerator * Integer::from(factor), -(places as i64))
    }
}

impl Ord for Number {
    fn cmp(&self, other: &Number) -> Ordering {
        let sign = self.sign();
        if sign != other.sign() || sign == Ordering::Equal {
            return sign.cmp(&other.sign());
        }
        if self.exponent == other.exponent && self.denominator == other.denominator {
            return self.numerator.cmp(&other.numerator);
        }
        let unit = self.exponent.min(other.exponent);
        if let Some((a, b)) = self.in_words(unit).zip(other.in_words(unit)) {
            return a.cmp(&b);
        }
        let gap = self.rough_log2() - other.rough_log2();
        let by_size = if gap.abs() > 4.0 {
            gap.total_cmp(&0.0)
        } else {
            let cross = |a: &Number, b: &Number| {
                a.numerator.unsigned_abs_ref()
                    * power_of_ten(a.exponent.abs_diff(unit))
                    * &b.denominator
            };
            in_standard_mode(|| cross(self, other).cmp(&cross(other, self)))
        };
        if sign == Ordering::Less { by_size.reverse() } else { by_size }
    }
}

impl PartialOrd for Number {
    fn partial_cmp(&self, other: &Number) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl PartialEq for Number {
    fn eq(&self, other: &Number) -> bool {
        self.cmp(other).is_eq()
    }
}

impl Eq for Number {}

/// Exactly, or rounded to the nearest as a double would be if `{:.10}` asks for places.
impl fmt::Display for Number {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        in_standard_mode(|| {
            let Some(places) = f.precision() else { return self.write_exactly(f, "-") };
            let steps = self.to_places(places, RoundingMode::Nearest).numerator;
            let digits = steps.unsigned_abs_ref().to_string();
            let digits = "0".repeat((places + 1).saturating_sub(digits.len())) + &digits;
            let (whole, fraction) = digits.split_at(digits.len() - places);
            let point = if places == 0 { "" } else { "." };
            f.pad_integral(steps >= 0u32, "", &format!("{whole}{point}{fraction}"))
        })
    }
}

impl Number {
    /// Appends the exact value, with `minus` for the sign of a negative one.
    pub(crate) fn push_to(&self, text: &mut String, minus: &str) {
        // Writing to a string cannot fail.
        _ = self.write_exactly(text, minus);
    }

    fn write_exactly(&self, f: &mut impl fmt::Write, minus: &str) -> fmt::Result {
        /// As many as a plain decimal may need.
        const ZEROS: &str = "00000000000000000000";
        if self.numerator < 0u32 {
            f.write_str(minus)?;
        }
        if self.denominator != 1u32 {
            return in_standard_mode(|| write!(f, "{}", self.to_rational().abs()));
        }
        let size = self.numerator.unsigned_abs_ref();
        let mut short = itoa::Buffer::new();
        let digits = match *size.as_limbs_asc() {
            [] => return f.write_str("0"),
            [word] => short.format(word),
            [low, high] => short.format(u128::from(high) << 64 | u128::from(low)),
            _ => &in_standard_mode(|| size.to_string()),
        };
        let place = self.exponent + digits.len() as i64 - 1;
        let digits =
            &digits[..digits.bytes().rposition(|digit| digit != b'0').map_or(0, |k| k + 1)];
        let is_plain = PLAIN_PLACES.contains(&place);
        if is_plain && place < 0 {
            f.write_str(&"0.0000"[..(1 - place) as usize])?;
            return f.write_str(digits);
        }
        let width = if is_plain { place as usize + 1 } else { 1 };
        let (whole, fraction) = digits.split_at(width.min(digits.len()));
        f.write_str(whole)?;
        if fraction.is_empty() {
            f.write_str(&ZEROS[..width - whole.len()])?;
        } else {
            f.write_char('.')?;
            f.write_str(fraction)?;
        }
        if !is_plain {
            f.write_char('e')?;
            f.write_str(itoa::Buffer::new().format(place))?;
        }
        Ok(())
    }
}

#[cfg(feature = "serde")]
impl Serialize for Number {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_str(self)
    }
}

/// Only a decimal or `p/q`, as it serialises, so that a short text never causes long work.
#[cfg(feature = "serde")]
impl<'de> Deserialize<'de> for Number {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Number, D::Error> {
        crate::read::literal::real(&String::deserialize(deserializer)?)
            .map_err(serde::de::Error::custom)
    }
}
