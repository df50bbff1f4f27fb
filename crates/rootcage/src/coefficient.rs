//! The number types that convert exactly.

use dashu_float::FBig;
use dashu_float::round::Round;
use dashu_int::{IBig, UBig, Word};
use dashu_ratio::RBig;
use malachite::base::num::arithmetic::traits::Pow;
use malachite::base::num::basic::traits::Zero;
use malachite::base::num::logic::traits::SignificantBits;
use malachite::{Integer, Natural, Rational};
use num_complex::Complex;
use rootcage_ball::in_standard_mode;
use rootcage_io::Number;
use rootcage_io::dashu::from_ibig;
use rootcage_io::limits::Limit;

use crate::Error;

/// A number with an exact value. A double stands for the binary fraction that it is: write the
/// string `"0.1"` for a tenth.
pub trait Coefficient {
    /// The real and the imaginary part, or `None` for NaN and infinities.
    fn parts(&self) -> Result<Option<(Rational, Rational)>, Error>;
}

macro_rules! real_coefficients {
    ($($($kind:ty),+ => $convert:expr;)+) => {$($(
        impl Coefficient for $kind {
            fn parts(&self) -> Result<Option<(Rational, Rational)>, Error> {
                let convert: fn(&$kind) -> Option<Rational> = $convert;
                Ok(convert(self).map(|re| (re, Rational::ZERO)))
            }
        }
    )+)+};
}

real_coefficients! {
    i8, i16, i32, i64, i128, isize, u8, u16, u32, u64, u128, usize => |&n| Some(n.into());
    f32, f64 => |&x| x.try_into().ok();
    Natural, Integer => |n| Some(n.into());
    Rational => |q| Some(q.clone());
    Number => |n| Some(n.to_rational());
    IBig => |n| Some(from_ibig(n).into());
    UBig => |n| Some(from_ibig(n.as_ibig()).into());
    RBig => |q| Some(Rational::from_integers(from_ibig(q.numerator()), from_ibig(q.denominator().as_ibig())));
}

impl<R: Round, const BASE: Word> Coefficient for FBig<R, BASE> {
    fn parts(&self) -> Result<Option<(Rational, Rational)>, Error> {
        let repr = self.repr();
        if repr.is_infinite() {
            return Ok(None);
        }
        let significand = Rational::from(from_ibig(repr.significand()));
        let exponent = if significand == 0u32 { 0 } else { repr.exponent() as i64 };
        Limit::Exponent.check(exponent.unsigned_abs() as f64 * (BASE as f64).log10())?;
        Ok(Some((significand * Rational::from(BASE).pow(exponent), Rational::ZERO)))
    }
}

impl<T: Coefficient> Coefficient for Complex<T> {
    fn parts(&self) -> Result<Option<(Rational, Rational)>, Error> {
        Ok(self.re.parts()?.zip(self.im.parts()?).map(|((a, b), (c, d))| (a - d, b + c)))
    }
}

/// Such as `"0.1"`, `"-1/3"`, `"2^-53"` or `"1+2i"`.
impl Coefficient for str {
    fn parts(&self) -> Result<Option<(Rational, Rational)>, Error> {
        Ok(Some(rootcage_io::read::complex(self)?))
    }
}

impl Coefficient for String {
    fn parts(&self) -> Result<Option<(Rational, Rational)>, Error> {
        self.as_str().parts()
    }
}

impl<T: Coefficient + ?Sized> Coefficient for &T {
    fn parts(&self) -> Result<Option<(Rational, Rational)>, Error> {
        T::parts(self)
    }
}

/// The exact values of `numbers`.
pub(crate) fn exact_values(
    numbers: &[impl Coefficient],
) -> Result<Vec<(Rational, Rational)>, Error> {
    Limit::Degree.check(numbers.len() as f64 - 1.0)?;
    in_standard_mode(|| {
        let (mut values, mut bits) = (Vec::with_capacity(numbers.len()), 0);
        for (index, number) in numbers.iter().enumerate() {
            let (re, im) = number.parts()?.ok_or(Error::NotFinite { index })?;
            bits += re.significant_bits() + im.significant_bits();
            Limit::TotalBits.check(bits as f64)?;
            values.push((re, im));
        }
        Ok(values)
    })
}
