//! Exact binary fractions.

use std::cmp::Ordering;
use std::ops::{Add, Mul, Neg, Sub};

use malachite::base::num::arithmetic::traits::{DivRem, ShrRound, Sign};
use malachite::base::num::basic::traits::{One, Zero};
use malachite::base::num::logic::traits::SignificantBits;
use malachite::base::rounding_modes::RoundingMode;
use malachite::{Integer, Natural, Rational};

use crate::{Mag, scale_by_power_of_two};

/// Above the exponent of any product of rounded numbers, yet two such exponents sum within an `i64`.
const EXPONENT_LIMIT: u64 = 3 << 60;

/// The number `mantissa * 2^exponent`. The operators are exact, so a sum takes memory in step with
/// the gap between the exponents; [`Dyadic::add_rounded`] does not.
///
/// # Panics
/// An exact result whose exponent is beyond `±3 * 2^60` panics rather than wraps. Rounding keeps
/// exponents far below that, so arithmetic in balls never gets there.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Dyadic {
    /// Odd, or zero with exponent zero.
    mantissa: Integer,
    exponent: i64,
}

impl Dyadic {
    /// Zero.
    pub const ZERO: Dyadic = Dyadic { mantissa: Integer::ZERO, exponent: 0 };
    /// One.
    pub const ONE: Dyadic = Dyadic { mantissa: Integer::ONE, exponent: 0 };

    /// `mantissa * 2^exponent`.
    pub fn new(mantissa: Integer, exponent: i64) -> Dyadic {
        let Some(zeros) = mantissa.trailing_zeros() else { return Dyadic::ZERO };
        let exponent = exponent.saturating_add_unsigned(zeros);
        assert!(exponent.unsigned_abs() <= EXPONENT_LIMIT, "the exponent of a dyadic overflowed");
        Dyadic { mantissa: if zeros == 0 { mantissa } else { mantissa >> zeros }, exponent }
    }

    /// `2^exponent`.
    pub fn pow2(exponent: i64) -> Dyadic {
        Dyadic::new(Integer::ONE, exponent)
    }

    /// The value of a double, unless it is NaN or infinite.
    pub fn from_f64(value: f64) -> Option<Dyadic> {
        let size = Dyadic::from_mag(Mag::from_f64(value))?;
        Some(if value < 0.0 { -size } else { size })
    }

    /// The value of a magnitude, unless it is infinite.
    pub fn from_mag(mag: Mag) -> Option<Dyadic> {
        if mag.is_zero() {
            return Some(Dyadic::ZERO);
        }
        let mantissa = (mag.mantissa() * (1u64 << 52) as f64) as u64;
        mag.is_finite().then(|| Dyadic::new(mantissa.into(), mag.exponent() - 52))
    }

    /// A rational rounded to `precision` bits, and a bound on the error.
    pub fn from_rational(value: &Rational, precision: u64) -> (Dyadic, Mag) {
        Dyadic::from(signed_numerator(value))
            .div_rounded(&Dyadic::from(Integer::from(value.denominator_ref())), precision)
    }

    /// The odd mantissa, or zero.
    pub fn mantissa(&self) -> &Integer {
        &self.mantissa
    }

    /// The place of the lowest set bit; zero for zero.
    pub fn exponent(&self) -> i64 {
        self.exponent
    }

    /// The length of the mantissa.
    pub fn bits(&self) -> u64 {
        self.mantissa.significant_bits()
    }

    /// The least `t` with `|self| < 2^t`; zero for zero.
    pub fn top(&self) -> i64 {
        self.exponent + self.bits() as i64
    }

    /// Whether this is zero.
    pub fn is_zero(&self) -> bool {
        self.mantissa == 0u32
    }

    /// How this compares with zero.
    pub fn sign(&self) -> Ordering {
        self.mantissa.sign()
    }

    /// The absolute value.
    pub fn abs(&self) -> Dyadic {
        Dyadic { mantissa: self.mantissa.unsigned_abs_ref().into(), exponent: self.exponent }
    }

    /// This times `2^shift`.
    pub fn mul_pow2(&self, shift: i64) -> Dyadic {
        Dyadic::new(self.mantissa.clone(), self.exponent.saturating_add(shift))
    }

    /// This times `2^shift`, and the error: none, or all of a result outside the range of [`Mag`].
    pub(crate) fn mul_pow2_rounded(&self, shift: i64) -> (Dyadic, Mag) {
        if self.top().saturating_add(shift).unsigned_abs() > Mag::MAX_EXPONENT as u64 {
            return (Dyadic::ZERO, self.mag().mul_pow2(shift));
        }
        (self.mul_pow2(shift), Mag::ZERO)
    }

    /// The leading 53 bits as an integer, and their exponent.
    fn leading(&self) -> (f64, i64) {
        let dropped = self.bits().saturating_sub(53);
        (
            bits_from(self.mantissa.unsigned_abs_ref(), dropped) as f64,
            self.exponent + dropped as i64,
        )
    }

    /// An upper bound on the absolute value.
    pub fn mag(&self) -> Mag {
        let (leading, exponent) = self.leading();
        Mag::new(if self.bits() > 53 { leading + 1.0 } else { leading }, exponent)
    }

    /// A lower bound on the absolute value.
    pub fn mag_down(&self) -> Mag {
        let (leading, exponent) = self.leading();
        Mag::new_down(leading, exponent)
    }

    /// `self * 2^shift` as a double: the nearest one within the normal range, off by less than
    /// 2^-1074 below it, and infinite above it.
    pub fn to_f64_scaled(&self, shift: i64) -> f64 {
        let dropped = self.bits().saturating_sub(63);
        // The mantissa is odd, so a dropped part is never zero: the low bit records it.
        let leading = bits_from(self.mantissa.unsigned_abs_ref(), dropped) | u64::from(dropped > 0);
        let size = scale_by_power_of_two(
            leading as f64,
            (self.exponent + dropped as i64).saturating_add(shift),
        );
        if self.mantissa < 0u32 { -size } else { size }
    }

    /// The nearest double, as for [`Dyadic::to_f64_scaled`].
    pub fn to_f64(&self) -> f64 {
        self.to_f64_scaled(0)
    }

    /// The same value as a rational.
    pub fn to_rational(&self) -> Rational {
        Rational::from(&self.mantissa) << self.exponent
    }

    /// The floor of `self / 2^unit`.
    pub fn floor_scaled(&self, unit: i64) -> Integer {
        &self.mantissa << (self.exponent - unit)
    }

    /// The nearest multiple of `2^unit`, and a bound on the error.
    pub fn round_to_unit(self, unit: i64) -> (Dyadic, Mag) {
        if self.exponent >= unit || self.is_zero() {
            (self, Mag::ZERO)
        } else if self.top() < unit {
            (Dyadic::ZERO, self.mag())
        } else {
            let (kept, _) =
                self.mantissa.shr_round((unit - self.exponent) as u64, RoundingMode::Nearest);
            (Dyadic::new(kept, unit), Mag::pow2(unit - 1))
        }
    }

    /// The nearest number of `precision` bits, and a bound on the error. A number outside the range
    /// of [`Mag`] moves wholly into the error, so that exponents never overflow.
    pub fn round(self, precision: u64) -> (Dyadic, Mag) {
        let top = self.top();
        if top.abs() > Mag::MAX_EXPONENT {
            return (Dyadic::ZERO, self.mag());
        }
        let kept = precision.max(1).min(self.bits());
        self.round_to_unit(top - kept as i64)
    }

    /// The sum to `precision` bits, and a bound on the error.
    pub fn add_rounded(&self, other: &Dyadic, precision: u64) -> (Dyadic, Mag) {
        let (large, small) = if self.top() >= other.top() { (self, other) } else { (other, self) };
        let gap = large.top().abs_diff(small.top());
        if !large.is_zero() && gap > precision.saturating_add(2) {
            let (sum, error) = large.clone().round(precision);
            return (sum, error + small.mag());
        }
        (self + other).round(precision)
    }

    /// The quotient to `precision` bits, and a bound on the error, infinite for a zero divisor.
    pub fn div_rounded(&self, divisor: &Dyadic, precision: u64) -> (Dyadic, Mag) {
        if divisor.is_zero() {
            return (Dyadic::ZERO, Mag::INFINITY);
        }
        if divisor.mantissa == 1u32 {
            return self.mul_pow2(-divisor.exponent).round(precision);
        }
        let shift = (precision + 2 + divisor.bits()).saturating_sub(self.bits());
        let (quotient, remainder) = (&self.mantissa << shift).div_rem(&divisor.mantissa);
        let unit = self.exponent - divisor.exponent - shift as i64;
        let (rounded, error) = Dyadic::new(quotient, unit).round(precision);
        (rounded, if remainder == 0u32 { error } else { error + Mag::pow2(unit) })
    }
}

/// The numerator with the sign, which malachite keeps apart.
pub fn signed_numerator(value: &Rational) -> Integer {
    Integer::from_sign_and_abs_ref(*value >= 0u32, value.numerator_ref())
}

/// The 64 bits of `value` from bit `start` up.
fn bits_from(value: &Natural, start: u64) -> u64 {
    let limbs: &[u64] = value.as_limbs_asc();
    let limb = |index: usize| -> u128 { limbs.get(index).copied().unwrap_or(0).into() };
    let index = (start / 64) as usize;
    ((limb(index + 1) << 64 | limb(index)) >> (start % 64)) as u64
}

impl From<Integer> for Dyadic {
    fn from(value: Integer) -> Dyadic {
        Dyadic::new(value, 0)
    }
}

impl From<i64> for Dyadic {
    fn from(value: i64) -> Dyadic {
        Dyadic::new(value.into(), 0)
    }
}

impl Ord for Dyadic {
    fn cmp(&self, other: &Dyadic) -> Ordering {
        self.sign().cmp(&other.sign()).then_with(|| match self.top().cmp(&other.top()) {
            Ordering::Equal if self.exponent == other.exponent => {
                self.mantissa.cmp(&other.mantissa)
            }
            Ordering::Equal => (self - other).sign(),
            sizes if self.sign() == Ordering::Less => sizes.reverse(),
            sizes => sizes,
        })
    }
}

impl PartialOrd for Dyadic {
    fn partial_cmp(&self, other: &Dyadic) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl Neg for Dyadic {
    type Output = Dyadic;
    fn neg(self) -> Dyadic {
        Dyadic { mantissa: -self.mantissa, exponent: self.exponent }
    }
}

impl Neg for &Dyadic {
    type Output = Dyadic;
    fn neg(self) -> Dyadic {
        -self.clone()
    }
}

impl Add for &Dyadic {
    type Output = Dyadic;
    fn add(self, other: &Dyadic) -> Dyadic {
        let (high, low) =
            if self.exponent >= other.exponent { (self, other) } else { (other, self) };
        if high.is_zero() || low.is_zero() {
            return if high.is_zero() { low } else { high }.clone();
        }
        Dyadic::new(
            (&high.mantissa << high.exponent.abs_diff(low.exponent)) + &low.mantissa,
            low.exponent,
        )
    }
}

impl Sub for &Dyadic {
    type Output = Dyadic;
    fn sub(self, other: &Dyadic) -> Dyadic {
        self + &-other
    }
}

impl Mul for &Dyadic {
    type Output = Dyadic;
    fn mul(self, other: &Dyadic) -> Dyadic {
        Dyadic::new(&self.mantissa * &other.mantissa, self.exponent + other.exponent)
    }
}
