//! Balls around `pi` and the values of the elementary functions.

use std::cmp::Ordering;

use malachite::Integer;
use malachite::base::num::conversion::traits::IntegerMantissaAndExponent;
use malachite_float::Float;
use rootcage_ball::{ComplexBall, Dyadic, Mag, RealBall};

use crate::limits;
use crate::read::tree::Function;

/// Each further digit of an angle would cost one of precision.
pub(super) const LARGEST_ANGLE: f64 = 1e15;

pub(super) fn pi(precision: u64) -> ComplexBall {
    enclose(Float::pi_prec(precision), precision).into()
}

/// The same number, unless a function of it might leave the exponents of a `Float`.
fn float(value: &Dyadic) -> Option<Float> {
    const MOST_BITS: u64 = 1 << 29;
    let mantissa = Float::try_from(value.mantissa()).ok()?;
    (value.is_zero() || value.top().unsigned_abs() < MOST_BITS)
        .then(|| mantissa << value.exponent())
}

/// A ball around a value that was rounded to the nearest of `precision` bits. That is off by at
/// most 2^-precision of itself; the radius allows sixteen times as much.
fn enclose((rounded, error): (Float, Ordering), precision: u64) -> RealBall {
    if !rounded.is_normal() {
        return if rounded.is_zero() && error.is_eq() { RealBall::ZERO } else { RealBall::UNKNOWN };
    }
    let is_positive = rounded.is_sign_positive();
    let (mantissa, exponent) = rounded.integer_mantissa_and_exponent();
    let mid = Dyadic::new(Integer::from_sign_and_abs(is_positive, mantissa), exponent);
    let rad = mid.mag().mul_pow2(4 - precision as i64);
    RealBall::new(mid, rad)
}

pub(super) fn call(function: Function, argument: &ComplexBall, precision: u64) -> ComplexBall {
    value_and_slope(function, argument, precision).map_or(ComplexBall::UNKNOWN, |(value, slope)| {
        ComplexBall::new(value.mid, value.rad + slope * argument.rad)
    })
}

/// The function at the midpoint, and a bound on its derivative in the ball.
fn value_and_slope(
    function: Function,
    argument: &ComplexBall,
    precision: u64,
) -> Option<(ComplexBall, Mag)> {
    /// Beyond this, the exponential is far outside the limits of the input.
    const LARGEST_EXPONENT: f64 = 4.0 * limits::EXPONENT as f64;
    let (re, least) = (float(&argument.mid.re)?, argument.re().mag_down());
    let real = |rounded: (Float, Ordering)| ComplexBall::from(enclose(rounded, precision));
    Some(match function {
        Function::Exp if argument.rad > Mag::ONE || argument.mag().to_f64() > LARGEST_EXPONENT => {
            return None;
        }
        Function::Exp => {
            let modulus = real(re.exp_prec(precision));
            let (sin, cos, of_sin, of_cos) = float(&argument.mid.im)?.sin_cos_prec(precision);
            let [re, im] = [(cos, of_cos), (sin, of_sin)].map(|part| enclose(part, precision));
            // Within 1 of the midpoint m, |exp| is at most e |exp m| < 4 |exp m|.
            (modulus.mul(&ComplexBall::from_parts(re, im), precision), modulus.mag().mul_pow2(2))
        }
        Function::Cos | Function::Sin if argument.mag().to_f64() > 2.0 * LARGEST_ANGLE => {
            return None;
        }
        // The argument is real, so neither derivative exceeds 1.
        Function::Cos => (real(re.cos_prec(precision)), Mag::ONE),
        Function::Sin => (real(re.sin_prec(precision)), Mag::ONE),
        _ if argument.re().sign() != Some(Ordering::Greater) => return None,
        // Both derivatives fall, so they are largest at the least point of the ball.
        Function::Sqrt => (real(re.sqrt_prec(precision)), Mag::ONE / least.sqrt_down()),
        Function::Ln => (real(re.ln_prec(precision)), Mag::ONE / least),
    })
}

#[cfg(test)]
mod tests {
    use dashu_float::round::mode::HalfEven;
    use dashu_float::{Context, Repr};
    use quickcheck::{Arbitrary, Gen};

    use super::*;
    use crate::dashu::{from_ibig, to_ibig};

    #[test]
    fn the_balls_hold_the_values_of_another_library() {
        let random = &mut Gen::from_size_and_seed(256, 14);
        for precision in (1..70).chain([127, 128, 129, 700]) {
            let context = Context::<HalfEven>::new(precision as usize + 60);
            let holds = |ball: ComplexBall, truth: Repr<2>| {
                let (mantissa, exponent) = truth.into_parts();
                let truth = Dyadic::new(from_ibig(&mantissa), exponent as i64);
                ball.re().contains(&truth.to_rational())
                    && ball.rad <= truth.mag().mul_pow2(8 - precision as i64)
            };
            assert!(holds(pi(precision), context.pi(None).value().into_repr()));
            for scale in [-300, -70, -64, -61, -58, -50] {
                let x = Dyadic::new((i64::arbitrary(random) | 1).into(), scale);
                let [any, positive] =
                    [&x, &x.abs()].map(|x| Repr::<2>::new(to_ibig(x.mantissa()), scale as isize));
                let (sin, cos) = context.sin_cos(&any, None);
                for (function, x, truth) in [
                    (Function::Sqrt, x.abs(), context.sqrt(&positive)),
                    (Function::Ln, x.abs(), context.ln(&positive, None)),
                    (Function::Exp, x.clone(), context.exp(&any, None)),
                    (Function::Cos, x.clone(), cos),
                    (Function::Sin, x.clone(), sin),
                ] {
                    let ball = call(function, &RealBall::from(x.clone()).into(), precision);
                    let truth = truth.unwrap().value().into_repr();
                    assert!(holds(ball, truth), "{function:?} of {x:?} to {precision} bits");
                }
            }
        }
    }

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
