//! Complex doubles with a wide exponent.

use std::ops::{Add, Div, Mul, Neg, Sub};

use num_complex::Complex64;

use crate::{ComplexDyadic, Mag, scale_by_power_of_two};

/// The number `mantissa * 2^exponent`, without a radius. Within the range of [`Mag`], each operator
/// errs by at most 2^-50 of the modulus of its result, and a quotient by 2^-49. Dividing by zero
/// gives a number that is not finite.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct WideComplex {
    /// Its larger part is in `[1, 2)` in absolute value, unless it is zero or not finite.
    mantissa: Complex64,
    exponent: i64,
}

impl WideComplex {
    /// Zero. Its exponent is below that of any number in use.
    pub const ZERO: WideComplex =
        WideComplex { mantissa: Complex64::ZERO, exponent: -Mag::MAX_EXPONENT };
    /// One.
    pub const ONE: WideComplex = WideComplex { mantissa: Complex64::ONE, exponent: 0 };

    /// `value * 2^exponent`.
    #[inline]
    pub fn new(value: Complex64, exponent: i64) -> WideComplex {
        let larger = Mag::from_f64(value.re.abs().max(value.im.abs()));
        if !value.is_finite() {
            WideComplex { mantissa: value, exponent: 0 }
        } else if larger.is_zero() {
            WideComplex::ZERO
        } else {
            WideComplex {
                mantissa: scaled(value, -larger.exponent()),
                exponent: exponent.saturating_add(larger.exponent()),
            }
        }
    }

    /// An exact point, moved by at most 2^-52 of its modulus.
    pub fn from_dyadic(point: &ComplexDyadic) -> WideComplex {
        let tops = [&point.re, &point.im].map(|part| (!part.is_zero()).then(|| part.top()));
        tops[0]
            .max(tops[1])
            .map_or(WideComplex::ZERO, |top| WideComplex::new(point.to_complex64_scaled(-top), top))
    }

    /// The same point, if it is finite and within the range of [`Mag`].
    pub fn to_dyadic(self) -> Option<ComplexDyadic> {
        let mantissa = ComplexDyadic::from_complex64(self.mantissa)?;
        (self.exponent.unsigned_abs() <= Mag::MAX_EXPONENT as u64)
            .then(|| mantissa.mul_pow2(self.exponent))
    }

    /// The factor beside `2^exponent`; its larger part is in `[1, 2)` in absolute value.
    #[inline]
    pub fn mantissa(self) -> Complex64 {
        self.mantissa
    }

    /// The floor of the binary logarithm of the larger part.
    #[inline]
    pub fn exponent(self) -> i64 {
        self.exponent
    }

    /// Whether this is zero.
    #[inline]
    pub fn is_zero(self) -> bool {
        self.mantissa == Complex64::ZERO
    }

    /// Whether neither part is NaN or infinite.
    #[inline]
    pub fn is_finite(self) -> bool {
        self.mantissa.is_finite()
    }

    /// `self * 2^shift` in doubles, which may underflow or overflow.
    #[inline]
    pub fn to_complex64_scaled(self, shift: i64) -> Complex64 {
        scaled(self.mantissa, self.exponent.saturating_add(shift))
    }

    /// The conjugate.
    #[inline]
    pub fn conj(self) -> WideComplex {
        WideComplex { mantissa: self.mantissa.conj(), ..self }
    }

    /// An upper bound on the modulus.
    #[inline]
    pub fn mag(self) -> Mag {
        // The root of the sum of squares errs by under 2.1u, and the product by u.
        Mag::new(self.mantissa.norm_sqr().sqrt() * (1.0 + 2.0 * f64::EPSILON), self.exponent)
    }

    /// A lower bound on the modulus.
    #[inline]
    pub fn mag_down(self) -> Mag {
        Mag::new_down(self.mantissa.norm_sqr().sqrt() * (1.0 - 2.0 * f64::EPSILON), self.exponent)
    }
}

#[inline]
fn scaled(value: Complex64, shift: i64) -> Complex64 {
    Complex64::new(scale_by_power_of_two(value.re, shift), scale_by_power_of_two(value.im, shift))
}

impl From<Complex64> for WideComplex {
    #[inline]
    fn from(value: Complex64) -> WideComplex {
        WideComplex::new(value, 0)
    }
}

impl From<f64> for WideComplex {
    #[inline]
    fn from(value: f64) -> WideComplex {
        WideComplex::new(value.into(), 0)
    }
}

impl Neg for WideComplex {
    type Output = WideComplex;
    #[inline]
    fn neg(self) -> WideComplex {
        WideComplex { mantissa: -self.mantissa, ..self }
    }
}

impl Add for WideComplex {
    type Output = WideComplex;
    #[inline]
    fn add(self, other: WideComplex) -> WideComplex {
        let (large, small) =
            if self.exponent >= other.exponent { (self, other) } else { (other, self) };
        WideComplex::new(
            large.mantissa + small.to_complex64_scaled(-large.exponent),
            large.exponent,
        )
    }
}

impl Sub for WideComplex {
    type Output = WideComplex;
    #[inline]
    fn sub(self, other: WideComplex) -> WideComplex {
        self + -other
    }
}

impl Mul for WideComplex {
    type Output = WideComplex;
    #[inline]
    fn mul(self, other: WideComplex) -> WideComplex {
        WideComplex::new(
            self.mantissa * other.mantissa,
            self.exponent.saturating_add(other.exponent),
        )
    }
}

impl Div for WideComplex {
    type Output = WideComplex;
    #[inline]
    fn div(self, other: WideComplex) -> WideComplex {
        WideComplex::new(
            self.mantissa / other.mantissa,
            self.exponent.saturating_sub(other.exponent),
        )
    }
}
