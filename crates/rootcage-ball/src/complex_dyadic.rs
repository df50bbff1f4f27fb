//! Exact points of the complex plane.

use std::ops::{Add, Mul, Neg, Sub};

use num_complex::Complex64;

use crate::{Dyadic, Mag};

/// A complex number with dyadic parts. The operators are exact; the order is by real part, then
/// imaginary part.
#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct ComplexDyadic {
    /// The real part.
    pub re: Dyadic,
    /// The imaginary part.
    pub im: Dyadic,
}

impl ComplexDyadic {
    /// Zero.
    pub const ZERO: ComplexDyadic = ComplexDyadic::new(Dyadic::ZERO, Dyadic::ZERO);
    /// One.
    pub const ONE: ComplexDyadic = ComplexDyadic::new(Dyadic::ONE, Dyadic::ZERO);

    /// `re + i im`.
    pub const fn new(re: Dyadic, im: Dyadic) -> ComplexDyadic {
        ComplexDyadic { re, im }
    }

    /// The value of a pair of doubles, unless one is NaN or infinite.
    pub fn from_complex64(value: Complex64) -> Option<ComplexDyadic> {
        Some(ComplexDyadic::new(Dyadic::from_f64(value.re)?, Dyadic::from_f64(value.im)?))
    }

    /// `self * 2^shift`, each part as by [`Dyadic::to_f64_scaled`].
    pub fn to_complex64_scaled(&self, shift: i64) -> Complex64 {
        Complex64::new(self.re.to_f64_scaled(shift), self.im.to_f64_scaled(shift))
    }

    /// Whether this is zero.
    pub fn is_zero(&self) -> bool {
        self.re.is_zero() && self.im.is_zero()
    }

    /// The parts that are not zero, since only their exponents say where its bits are.
    #[doc(hidden)]
    #[inline]
    pub fn nonzero_parts(&self) -> impl Iterator<Item = &Dyadic> {
        [&self.re, &self.im].into_iter().filter(|part| !part.is_zero())
    }

    /// The conjugate.
    pub fn conj(&self) -> ComplexDyadic {
        ComplexDyadic::new(self.re.clone(), -&self.im)
    }

    /// This times `2^shift`.
    pub fn mul_pow2(&self, shift: i64) -> ComplexDyadic {
        ComplexDyadic::new(self.re.mul_pow2(shift), self.im.mul_pow2(shift))
    }

    /// This times a real number.
    pub fn scale(&self, factor: &Dyadic) -> ComplexDyadic {
        ComplexDyadic::new(&self.re * factor, &self.im * factor)
    }

    /// The square of the modulus.
    pub fn norm_sqr(&self) -> Dyadic {
        &(&self.re * &self.re) + &(&self.im * &self.im)
    }

    /// An upper bound on the modulus.
    pub fn mag(&self) -> Mag {
        self.re.mag().hypot(self.im.mag())
    }

    /// A lower bound on the modulus.
    pub fn mag_down(&self) -> Mag {
        self.re.mag_down().hypot_down(self.im.mag_down())
    }

    /// Both parts at their nearest multiple of `2^unit`, and a bound on the distance moved.
    pub fn round_to_unit(self, unit: i64) -> (ComplexDyadic, Mag) {
        let (re, re_error) = self.re.round_to_unit(unit);
        let (im, im_error) = self.im.round_to_unit(unit);
        (ComplexDyadic::new(re, im), re_error + im_error)
    }
}

impl From<Dyadic> for ComplexDyadic {
    fn from(re: Dyadic) -> ComplexDyadic {
        ComplexDyadic::new(re, Dyadic::ZERO)
    }
}

impl Neg for &ComplexDyadic {
    type Output = ComplexDyadic;
    fn neg(self) -> ComplexDyadic {
        ComplexDyadic::new(-&self.re, -&self.im)
    }
}

impl Add for &ComplexDyadic {
    type Output = ComplexDyadic;
    fn add(self, other: &ComplexDyadic) -> ComplexDyadic {
        ComplexDyadic::new(&self.re + &other.re, &self.im + &other.im)
    }
}

impl Sub for &ComplexDyadic {
    type Output = ComplexDyadic;
    fn sub(self, other: &ComplexDyadic) -> ComplexDyadic {
        ComplexDyadic::new(&self.re - &other.re, &self.im - &other.im)
    }
}

impl Mul for &ComplexDyadic {
    type Output = ComplexDyadic;
    fn mul(self, other: &ComplexDyadic) -> ComplexDyadic {
        ComplexDyadic::new(
            &(&self.re * &other.re) - &(&self.im * &other.im),
            &(&self.re * &other.im) + &(&self.im * &other.re),
        )
    }
}
