//! Balls around `pi` and the values of the elementary functions.

use dashu_float::round::mode::HalfEven;
use dashu_float::{Context, FBig, FpResult, Repr};
use rootcage_ball::{ComplexBall, Dyadic, Mag, RealBall};

use crate::dashu::{from_ibig, to_ibig};
use crate::limits;
use crate::read::tree::Function;

/// Each further digit of an angle would cost one of precision.
pub(super) const LARGEST_ANGLE: f64 = 1e15;

pub(super) fn pi(precision: u64) -> ComplexBall {
    enclose(Ok(context(precision).pi(None)), precision).into()
}

fn context(precision: u64) -> Context<HalfEven> {
    Context::new(precision as usize)
}

fn repr(value: &Dyadic) -> Repr<2> {
    Repr::new(to_ibig(value.mantissa()), value.exponent() as isize)
}

/// A ball around a value that dashu rounded to `precision` bits. That is off by at most
/// 2^-precision of itself; the radius allows sixteen times as much.
fn enclose(rounded: FpResult<FBig<HalfEven>>, precision: u64) -> RealBall {
    let Ok(rounded) = rounded else { return RealBall::UNKNOWN };
    let (mantissa, exponent) = rounded.value().into_repr().into_parts();
    let mid = Dyadic::new(from_ibig(&mantissa), exponent as i64);
    let rad = mid.mag().mul_pow2(4 - precision as i64);
    RealBall::new(mid, rad)
}

/// The function at the midpoint, widened by the radius times a bound on the derivative.
pub(super) fn call(function: Function, argument: &ComplexBall, precision: u64) -> ComplexBall {
    /// Beyond this, the exponential is far outside the limits of the input.
    const LARGEST_EXPONENT: f64 = 4.0 * limits::EXPONENT as f64;
    let context = context(precision);
    let (re, least) = (repr(&argument.mid.re), argument.re().mag_down());
    let (value, slope) = match function {
        Function::Exp if argument.rad > Mag::ONE || argument.mag().to_f64() > LARGEST_EXPONENT => {
            return ComplexBall::UNKNOWN;
        }
        Function::Exp => {
            let modulus = ComplexBall::from(enclose(context.exp(&re, None), precision));
            let (sin, cos) = context.sin_cos(&repr(&argument.mid.im), None);
            let turn = ComplexBall::from_parts(enclose(cos, precision), enclose(sin, precision));
            // Within 1 of the midpoint m, |exp| is at most e |exp m| < 4 |exp m|.
            (modulus.mul(&turn, precision), modulus.mag().mul_pow2(2))
        }
        Function::Cos | Function::Sin if argument.mag().to_f64() > 2.0 * LARGEST_ANGLE => {
            return ComplexBall::UNKNOWN;
        }
        // The argument is real, so neither derivative exceeds 1.
        Function::Cos => (enclose(context.sin_cos(&re, None).1, precision).into(), Mag::ONE),
        Function::Sin => (enclose(context.sin_cos(&re, None).0, precision).into(), Mag::ONE),
        _ if argument.re().sign() != Some(std::cmp::Ordering::Greater) => {
            return ComplexBall::UNKNOWN;
        }
        // Both derivatives fall, so they are largest at the least point of the ball.
        Function::Sqrt => {
            (enclose(context.sqrt(&re), precision).into(), Mag::ONE / least.sqrt_down())
        }
        Function::Ln => (enclose(context.ln(&re, None), precision).into(), Mag::ONE / least),
    };
    ComplexBall::new(value.mid, value.rad + slope * argument.rad)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_call_holds_the_values_at_the_rim_of_its_argument() {
        let point = |value: f64| Dyadic::from_f64(value).unwrap();
        type Reference = fn(f64) -> f64;
        let functions: [(Function, Reference); 5] = [
            (Function::Sqrt, f64::sqrt),
            (Function::Exp, f64::exp),
            (Function::Ln, f64::ln),
            (Function::Cos, f64::cos),
            (Function::Sin, f64::sin),
        ];
        for (function, reference) in functions {
            for (mid, rad, precision) in [
                (2.0, 0.0, 8),
                (1.0, 0.9375, 30),
                (5.0, 4.0, 30),
                (1.5, 0.125, 30),
                (3.125, 0.125, 30),
            ] {
                let argument = RealBall::new(point(mid), Mag::from_f64(rad));
                let value = call(function, &argument.into(), precision).re();
                for x in [mid - rad, mid + rad] {
                    assert!(value.contains(&point(reference(x)).to_rational()), "{function:?} {x}");
                }
            }
        }
    }
}
