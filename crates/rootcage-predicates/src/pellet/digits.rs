//! The Taylor expansion on a disc whose centre is short beside its radius, in place on digits.

use malachite::Integer;
use malachite::base::num::basic::traits::Zero;
use rootcage_ball::{ComplexDyadic, Dyadic, Mag, Monitor, Stop};
use rootcage_poly::BallPoly;

const DIGIT_BITS: u32 = 60;
const HALF: i128 = 1 << (DIGIT_BITS - 1);

/// An integer in base `2^60`, lowest digit first and without leading zeros. The digits are
/// balanced about zero, so that a small number of either sign is short.
type Digits = Vec<i64>;

/// Splits the lowest digit off `sum`, and leaves the carry.
#[inline(always)]
fn take_digit(sum: &mut i128) -> i64 {
    let digit = (*sum as i64) << (64 - DIGIT_BITS) >> (64 - DIGIT_BITS);
    *sum = (*sum + HALF) >> DIGIT_BITS;
    digit
}

fn to_digits(value: &Integer) -> Digits {
    let (mut digits, mut pending, mut bits) = (Digits::new(), 0i128, 0i32);
    for &limb in value.unsigned_abs_ref().as_limbs_asc() {
        pending += i128::from(limb) << bits;
        bits += 64;
        while bits >= DIGIT_BITS as i32 {
            digits.push(take_digit(&mut pending));
            bits -= DIGIT_BITS as i32;
        }
    }
    finish(&mut digits, pending);
    if *value < 0u32 {
        digits.iter_mut().for_each(|digit| *digit = -*digit);
    }
    digits
}

fn to_integer(digits: &[i64]) -> Integer {
    match digits {
        [] => Integer::ZERO,
        [digit] => Integer::from(*digit),
        _ => {
            let (low, high) = digits.split_at(digits.len() / 2);
            (to_integer(high) << (low.len() as u64 * u64::from(DIGIT_BITS))) + to_integer(low)
        }
    }
}

#[inline(always)]
fn finish(digits: &mut Digits, mut carry: i128) {
    while carry != 0 {
        digits.push(take_digit(&mut carry));
    }
    while digits.pop_if(|digit| *digit == 0).is_some() {}
}

/// Sets `out` to the sum of the products over `2^60`, rounded to nearest. Digits up to `2^59` and
/// at most three factors up to `2^62` keep every partial sum below `2^123`.
#[inline(always)]
fn combine<const N: usize>(out: &mut Digits, products: [(&[i64], i64); N]) {
    let lengths = products.map(|(digits, _)| digits.len());
    let shortest = lengths.into_iter().min().unwrap_or(0).max(1);
    let longest = lengths.into_iter().max().unwrap_or(0).max(1);
    let padded = |k: usize| -> i128 {
        let product = |(digits, factor): &(&[i64], i64)| -> i128 {
            i128::from(digits.get(k).copied().unwrap_or(0)) * i128::from(*factor)
        };
        products.iter().map(product).sum()
    };
    let mut sum = padded(0);
    take_digit(&mut sum);
    out.resize(longest - 1, 0);
    let (common, rest) = out.split_at_mut(shortest - 1);
    if shortest > 1 {
        let products = products.map(|(digits, factor)| (&digits[1..][..common.len()], factor));
        for (k, digit) in common.iter_mut().enumerate() {
            for (digits, factor) in products {
                sum += i128::from(digits[k]) * i128::from(factor);
            }
            *digit = take_digit(&mut sum);
        }
    }
    for (digit, k) in rest.iter_mut().zip(shortest..) {
        sum += padded(k);
        *digit = take_digit(&mut sum);
    }
    finish(out, sum);
}

/// The coefficients of `p(centre + 2^exponent w)` and a bound on the 1-norm of their error, which
/// aims at `aim`. `None` if the centre or the radius does not fit a digit.
///
/// This is Horner's rule `q ← q (centre + 2^exponent w) + a_k` in fixed point. A step multiplies
/// the error by at most `g = |centre| + 2^exponent`. It adds the coefficient's radius, under 2
/// units for its floor, under 1 for each term rounded, and under 6 for each term dropped with
/// parts of at most 3 units.
pub(super) fn expand_short(
    poly: &BallPoly,
    centre: &ComplexDyadic,
    exponent: i64,
    aim: Mag,
    monitor: &Monitor,
) -> Result<Option<(Vec<ComplexDyadic>, Mag)>, Stop> {
    let (growth, length) = (centre.mag() + Mag::pow2(exponent), poly.coefficients.len());
    // The unit grows by 2^top or half of that in a step, and g < 2^top. So the factors below,
    // which are at most g, fit 61 bits when counted in 2^-60 of that growth.
    let top = growth.exponent() + 1;
    let factors = [&centre.re, &centre.im, &Dyadic::pow2(exponent)].map(|factor| {
        let finest = top - i64::from(DIGIT_BITS);
        let fits = factor.is_zero() || factor.exponent() >= finest;
        fits.then(|| i64::try_from(&factor.floor_scaled(finest)).ok()).flatten()
    });
    let [Some(x), Some(y), Some(radius)] = factors else { return Ok(None) };
    let room = 2 * i64::from(usize::BITS - length.leading_zeros()) + 4;
    let mut weight = aim.mul_pow2(-room) / growth.pow(length as u64);
    let (mut error, mut unit) = (Mag::ZERO, weight.exponent());
    let mut terms: Vec<[Digits; 2]> = Vec::new();
    let mut spare = [Digits::new(), Digits::new()];
    let is_real = y == 0 && poly.has_real_midpoints();
    for coefficient in poly.coefficients.iter().rev() {
        monitor.check()?;
        weight = weight * growth;
        let slower = i64::from(weight.exponent() - unit < top);
        unit += top - slower;
        let [x, y, radius] = [x, y, radius].map(|factor| factor << slower);
        let entering = [&coefficient.mid.re, &coefficient.mid.im]
            .map(|part| to_digits(&part.floor_scaled(unit)));
        terms.push(Default::default());
        for j in (0..terms.len()).rev() {
            let [re, im] = &terms[j];
            let ([re_below, im_below], factor) =
                if j > 0 { (&terms[j - 1], radius) } else { (&entering, 1 << DIGIT_BITS) };
            if is_real {
                combine(&mut spare[0], [(re, x), (re_below, factor)]);
            } else {
                combine(&mut spare[0], [(re, x), (im, -y), (re_below, factor)]);
                combine(&mut spare[1], [(im, x), (re, y), (im_below, factor)]);
            }
            std::mem::swap(&mut terms[j], &mut spare);
        }
        let mut units = terms.len() + 2;
        let is_tiny = |part: &Digits| matches!(part[..], [] | [-3..=3]);
        while terms.pop_if(|term| term.iter().all(is_tiny)).is_some() {
            units += 6;
        }
        error = error * growth + coefficient.rad + Mag::new(units as f64, unit);
    }
    let value = |term: &[Digits; 2]| -> ComplexDyadic {
        let [re, im] = term.each_ref().map(|part| Dyadic::new(to_integer(part), unit));
        ComplexDyadic::new(re, im)
    };
    Ok(Some((terms.iter().map(value).collect(), error)))
}

#[cfg(test)]
mod tests {
    use quickcheck::{Gen, QuickCheck};
    use rootcage_ball::ComplexBall;

    use super::*;

    /// Compares with Horner's rule in exact dyadic numbers.
    fn property(
        seeds: Vec<(i64, i64, i8)>,
        centre: (i32, i32, i8),
        depth: u8,
        bits: u16,
        real: bool,
    ) {
        let number = |re: i64, im: i64, shift: i8| -> ComplexDyadic {
            ComplexDyadic::new(re.into(), if real { 0 } else { im }.into()).mul_pow2(shift.into())
        };
        let cube = |z: ComplexDyadic| &(&z * &z) * &z;
        let exact: Vec<_> = seeds.iter().map(|&(re, im, k)| cube(number(re, im, k))).collect();
        let exponent = i64::from(centre.2) + i64::from(depth % 60) - 25;
        let centre = number(centre.0.into(), centre.1.into(), centre.2);
        let mut expected: Vec<ComplexDyadic> = Vec::new();
        for coefficient in exact.iter().rev() {
            expected.push(ComplexDyadic::ZERO);
            let mut below = coefficient.clone();
            for term in &mut expected {
                (*term, below) = (&(&*term * &centre) + &below, term.mul_pow2(exponent));
            }
        }
        let norm: Mag = expected.iter().map(ComplexDyadic::mag).sum();
        let aim = (norm + Mag::ONE).mul_pow2(-i64::from(bits % 700));
        let poly = BallPoly::new(exact.into_iter().map(ComplexBall::from).collect());
        let (mut found, error) =
            expand_short(&poly, &centre, exponent, aim, &Monitor::default()).unwrap().unwrap();
        found.resize(expected.len(), ComplexDyadic::ZERO);
        let misses = found.iter().zip(&expected).map(|(a, b)| (a - b).mag());
        assert!(misses.sum::<Mag>() <= error && error <= aim);
    }

    #[test]
    fn the_expansion_is_within_its_error() {
        let property = property as fn(Vec<(i64, i64, i8)>, (i32, i32, i8), u8, u16, bool);
        QuickCheck::new().rng(Gen::from_size_and_seed(30, 4)).tests(400).quickcheck(property);
    }
}
