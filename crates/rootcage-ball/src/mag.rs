//! Bounds on absolute values, with an exponent that does not overflow in practice.

use std::cmp::Ordering;
use std::iter::Sum;
use std::ops::{Add, AddAssign, Div, Mul};

use crate::double::{power_of_two, scale_by_power_of_two};

const FRACTION: u64 = (1 << 52) - 1;
const ONE_BITS: u64 = 1023 << 52;

/// A number in `[0, ∞]` with a 53-bit mantissa and a 61-bit exponent.
///
/// The operators round up and the `_down` methods round down. Zero times infinity is zero, since
/// infinity stands for a finite number without a known bound.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Mag {
    // In this order, so that the derived comparison is the numeric one.
    exponent: i64,
    /// The bits of a double in `[1, 2)`.
    mantissa: u64,
}

impl Mag {
    /// Zero.
    pub const ZERO: Mag = Mag { exponent: i64::MIN, mantissa: ONE_BITS };
    /// One.
    pub const ONE: Mag = Mag { exponent: 0, mantissa: ONE_BITS };
    /// No bound.
    pub const INFINITY: Mag = Mag { exponent: i64::MAX, mantissa: ONE_BITS };
    /// Exponents beyond this, either way, saturate in the direction of rounding.
    pub const MAX_EXPONENT: i64 = 1 << 60;

    /// `value * 2^exponent` for a positive normal double; exact unless it saturates.
    #[inline]
    fn pack(value: f64, exponent: i64, up: bool) -> Mag {
        let bits = value.to_bits();
        let exponent = exponent.saturating_add((bits >> 52) as i64 - 1023);
        if exponent > Mag::MAX_EXPONENT {
            if up { Mag::INFINITY } else { Mag { exponent: Mag::MAX_EXPONENT, ..Mag::ONE } }
        } else if exponent < -Mag::MAX_EXPONENT {
            if up { Mag { exponent: -Mag::MAX_EXPONENT, ..Mag::ONE } } else { Mag::ZERO }
        } else {
            Mag { exponent, mantissa: bits & FRACTION | ONE_BITS }
        }
    }

    /// As `pack`, for a double that was rounded to nearest: its neighbour is past the true value.
    #[inline]
    fn pack_rounded(value: f64, exponent: i64, exact: bool, up: bool) -> Mag {
        let step = u64::from(!exact);
        let bits = if up { value.to_bits() + step } else { value.to_bits() - step };
        Mag::pack(f64::from_bits(bits), exponent, up)
    }

    #[inline]
    fn from_scaled(value: f64, exponent: i64, up: bool) -> Mag {
        let value = value.abs();
        if value.is_normal() {
            Mag::pack(value, exponent, up)
        } else if value == 0.0 {
            Mag::ZERO
        } else if value.is_finite() {
            Mag::pack(value * power_of_two(64), exponent.saturating_sub(64), up)
        } else if up {
            Mag::INFINITY
        } else {
            Mag::ZERO
        }
    }

    /// An upper bound on `|value| * 2^exponent`, exact within range. NaN gives infinity.
    #[inline]
    pub fn new(value: f64, exponent: i64) -> Mag {
        Mag::from_scaled(value, exponent, true)
    }

    /// A lower bound on `|value| * 2^exponent`, exact within range. NaN and infinity give zero.
    #[inline]
    pub fn new_down(value: f64, exponent: i64) -> Mag {
        Mag::from_scaled(value, exponent, false)
    }

    /// `|value|`, exactly. NaN gives infinity.
    #[inline]
    pub fn from_f64(value: f64) -> Mag {
        Mag::new(value, 0)
    }

    /// `2^exponent`.
    #[inline]
    pub fn pow2(exponent: i64) -> Mag {
        Mag::pack(1.0, exponent, true)
    }

    /// Whether this is zero.
    #[inline]
    pub fn is_zero(self) -> bool {
        self.exponent == i64::MIN
    }

    /// Whether this is below infinity.
    #[inline]
    pub fn is_finite(self) -> bool {
        self.exponent != i64::MAX
    }

    #[inline]
    fn is_special(self) -> bool {
        self.is_zero() || !self.is_finite()
    }

    /// The factor in `[1, 2)` beside `2^exponent`.
    #[inline]
    pub fn mantissa(self) -> f64 {
        f64::from_bits(self.mantissa)
    }

    /// The floor of the binary logarithm: `i64::MIN` for zero and `i64::MAX` for infinity.
    #[inline]
    pub fn exponent(self) -> i64 {
        self.exponent
    }

    /// An estimate of the binary logarithm, for heuristics.
    pub fn log2(self) -> f64 {
        match self {
            Mag::ZERO => f64::NEG_INFINITY,
            Mag::INFINITY => f64::INFINITY,
            _ => self.exponent as f64 + self.mantissa().log2(),
        }
    }

    /// An upper bound as a double.
    #[inline]
    pub fn to_f64(self) -> f64 {
        let nearest = scale_by_power_of_two(self.mantissa(), self.exponent);
        if self.exponent < -1022 && !self.is_zero() { nearest.next_up() } else { nearest }
    }

    /// A lower bound as a double.
    #[inline]
    pub fn to_f64_down(self) -> f64 {
        if self.exponent < -1022 { 0.0 } else { self.to_f64().min(f64::MAX) }
    }

    /// This times `2^shift`: exact within range, else rounded up.
    #[inline]
    pub fn mul_pow2(self, shift: i64) -> Mag {
        if self.is_special() {
            self
        } else {
            Mag::pack(self.mantissa(), self.exponent.saturating_add(shift), true)
        }
    }

    #[inline]
    fn sum(self, other: Mag, up: bool) -> Mag {
        let (large, small) =
            if self.exponent >= other.exponent { (self, other) } else { (other, self) };
        if small.is_zero() || !large.is_finite() {
            return large;
        }
        // A gap capped at 100 still leaves the sum inexact and rounding to `large`.
        let addend = small.mantissa() * power_of_two((small.exponent - large.exponent).max(-100));
        let sum = large.mantissa() + addend;
        // This subtraction is exact (Dekker), so it shows on which side the true sum lies.
        let kept = sum - large.mantissa();
        Mag::pack_rounded(sum, large.exponent, if up { kept >= addend } else { kept <= addend }, up)
    }

    #[inline]
    fn product(self, other: Mag, up: bool) -> Mag {
        if self.is_zero() || other.is_zero() {
            return Mag::ZERO;
        }
        if !self.is_finite() || !other.is_finite() {
            return Mag::INFINITY;
        }
        // Mantissas with 53 trailing zeros between them have a product of at most 53 bits.
        let exact = self.mantissa.trailing_zeros() + other.mantissa.trailing_zeros() >= 53
            || self.mantissa == ONE_BITS
            || other.mantissa == ONE_BITS;
        Mag::pack_rounded(
            self.mantissa() * other.mantissa(),
            self.exponent + other.exponent,
            exact,
            up,
        )
    }

    #[inline]
    fn quotient(self, other: Mag, up: bool) -> Mag {
        let unknown = if up { Mag::INFINITY } else { Mag::ZERO };
        if self.is_special() && self == other {
            unknown
        } else if self.is_zero() || !other.is_finite() {
            Mag::ZERO
        } else if other.is_zero() || !self.is_finite() {
            Mag::INFINITY
        } else {
            let exact = other.mantissa == ONE_BITS;
            Mag::pack_rounded(
                self.mantissa() / other.mantissa(),
                self.exponent - other.exponent,
                exact,
                up,
            )
        }
    }

    fn root(self, up: bool) -> Mag {
        if self.is_special() {
            return self;
        }
        let radicand = self.mantissa() * (1 + (self.exponent & 1)) as f64;
        let root = radicand.sqrt();
        let exact = root.to_bits().trailing_zeros() >= 27 && root * root == radicand;
        Mag::pack_rounded(root, self.exponent >> 1, exact, up)
    }

    fn power(self, exponent: u64, up: bool) -> Mag {
        (0..u64::BITS - exponent.leading_zeros()).rev().fold(Mag::ONE, |power, bit| {
            let square = power.product(power, up);
            if exponent >> bit & 1 == 1 { square.product(self, up) } else { square }
        })
    }

    /// A lower bound on the sum.
    #[inline]
    pub fn add_down(self, other: Mag) -> Mag {
        self.sum(other, false)
    }

    /// A lower bound on the difference, or zero if that is negative.
    #[inline]
    pub fn sub_down(self, other: Mag) -> Mag {
        if self.cmp(&other) != Ordering::Greater {
            return Mag::ZERO;
        }
        if other.is_zero() || !self.is_finite() {
            return self;
        }
        let subtrahend =
            other.mantissa() * power_of_two((other.exponent - self.exponent).max(-100));
        let difference = self.mantissa() - subtrahend;
        Mag::pack_rounded(
            difference,
            self.exponent,
            self.mantissa() - difference >= subtrahend,
            false,
        )
    }

    /// A lower bound on the product.
    #[inline]
    pub fn mul_down(self, other: Mag) -> Mag {
        self.product(other, false)
    }

    /// A lower bound on the quotient.
    #[inline]
    pub fn div_down(self, other: Mag) -> Mag {
        self.quotient(other, false)
    }

    /// An upper bound on the square root.
    pub fn sqrt(self) -> Mag {
        self.root(true)
    }

    /// A lower bound on the square root.
    pub fn sqrt_down(self) -> Mag {
        self.root(false)
    }

    /// An upper bound on a power.
    pub fn pow(self, exponent: u64) -> Mag {
        self.power(exponent, true)
    }

    /// A lower bound on a power.
    pub fn pow_down(self, exponent: u64) -> Mag {
        self.power(exponent, false)
    }

    /// An upper bound on `sqrt(self^2 + other^2)`.
    pub fn hypot(self, other: Mag) -> Mag {
        if self.is_zero() || other.is_zero() {
            return self.max(other);
        }
        (self * self + other * other).sqrt().min(self + other)
    }

    /// A lower bound on `sqrt(self^2 + other^2)`.
    pub fn hypot_down(self, other: Mag) -> Mag {
        if self.is_zero() || other.is_zero() {
            return self.max(other);
        }
        self.mul_down(self).add_down(other.mul_down(other)).sqrt_down().max(self).max(other)
    }
}

impl Default for Mag {
    fn default() -> Mag {
        Mag::ZERO
    }
}

impl Add for Mag {
    type Output = Mag;
    #[inline]
    fn add(self, other: Mag) -> Mag {
        self.sum(other, true)
    }
}

impl AddAssign for Mag {
    #[inline]
    fn add_assign(&mut self, other: Mag) {
        *self = *self + other;
    }
}

impl Mul for Mag {
    type Output = Mag;
    #[inline]
    fn mul(self, other: Mag) -> Mag {
        self.product(other, true)
    }
}

impl Div for Mag {
    type Output = Mag;
    #[inline]
    fn div(self, other: Mag) -> Mag {
        self.quotient(other, true)
    }
}

impl Sum for Mag {
    fn sum<I: Iterator<Item = Mag>>(terms: I) -> Mag {
        terms.fold(Mag::ZERO, Add::add)
    }
}
