//! Gcds that spend nothing on factors of two, which binary fractions and decimals are full of.
//!
//! malachite takes out only the twos that both operands have, so its gcd of `5^n` and `3 * 4^n` takes
//! as long as any of that length.

use malachite::base::num::arithmetic::traits::{DivExact, Gcd};
use malachite::{Integer, Natural, Rational};

/// Fewer twos than this cost less in the gcd than a shift does.
const FEW: u64 = 64;

/// The exponent of the highest power of two that divides a number, if that is worth taking out.
pub fn many(number: &Natural) -> u64 {
    number.trailing_zeros().filter(|&twos| twos >= FEW).unwrap_or(0)
}

/// The greatest common divisor.
pub fn gcd(a: &Natural, b: &Natural) -> Natural {
    match (a.trailing_zeros(), b.trailing_zeros()) {
        (Some(j), Some(k)) if j.abs_diff(k) >= FEW => (a >> j).gcd(b >> k) << j.min(k),
        _ => a.gcd(b),
    }
}

/// The least common multiple of two positive numbers.
pub fn lcm(a: &Natural, b: &Natural) -> Natural {
    a * b.div_exact(gcd(a, b))
}

/// The quotient in lowest terms.
pub fn fraction(numerator: Integer, denominator: Natural) -> Rational {
    match [numerator.unsigned_abs_ref(), &denominator].map(many) {
        [0, 0] => Rational::from_integers(numerator, denominator.into()),
        [j, k] => Rational::from_integers(numerator >> j, (denominator >> k).into()) << j >> k,
    }
}

#[cfg(test)]
mod tests {
    use malachite::base::num::arithmetic::traits::Lcm;

    use super::*;

    #[test]
    fn they_agree_with_malachite() {
        let shifted = |odd: u32| [0, 3, 63, 64, 200].map(|twos: u64| Natural::from(odd) << twos);
        let numbers = [0, 1, 15, 21].map(shifted).concat();
        for (a, b) in numbers.iter().flat_map(|a| numbers[5..].iter().map(move |b| (a, b))) {
            assert_eq!((gcd(a, b), gcd(b, a), lcm(a, b)), (a.gcd(b), a.gcd(b), a.lcm(b)));
            assert_eq!(fraction(-Integer::from(a), b.clone()), -Rational::from_naturals_ref(a, b));
        }
    }
}
