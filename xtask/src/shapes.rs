//! Polynomials from other benchmarks and from applications, by name. All have integer coefficients.

use std::collections::BTreeSet;
use std::f64::consts::TAU;

use malachite::base::num::arithmetic::traits::{BinomialCoefficient, Factorial, FloorSqrt};
use malachite::base::num::basic::traits::{One, Zero};
use malachite::{Integer, Natural, Rational};
use rootcage_poly::{ExactPoly, families};

use crate::dice::Dice;
use crate::{Result, process};

/// The polynomial of this name; `None` if only python-flint can make it, and that is missing.
pub fn from_name(name: &str) -> Result<Option<ExactPoly>> {
    let mut words = name.split(':');
    let family = words.next().unwrap_or_default();
    let numbers: Vec<u64> = words.map(str::parse).collect::<std::result::Result<_, _>>()?;
    let dice = &mut Dice::new(1);
    Ok(Some(match (family, &numbers[..]) {
        ("wilkinson", &[d, shift]) => progression(d, shift, 1),
        ("wilkinson", &[d, shift, denominator]) => progression(d, shift, denominator),
        ("rationals", &[d]) => rationals(d, dice),
        ("exponential", &[d]) => by_power(d, |k| factorial(d) / factorial(k)),
        ("daubechies", &[n]) => by_power(n.saturating_sub(1), |k| binomial(n - 1 + k, k)),
        ("bessel", &[d]) => {
            by_power(d, |k| (factorial(2 * d - k) / (factorial(k) * factorial(d - k))) >> (d - k))
        }
        ("laguerre", &[d]) => {
            by_power(d, |k| sign(k) * binomial(d, k) * factorial(d) / factorial(k))
        }
        ("hermite", &[d]) => by_power(d, |k| match (d - k) % 2 {
            0 => (sign((d - k) / 2) * factorial(d) / (factorial(k) * factorial((d - k) / 2))) << k,
            _ => Integer::ZERO,
        }),
        ("offcentre", &[d]) => ExactPoly::from_integers([-2, 2]).pow(d).add(&monomial(0)),
        ("cashflow", &[days]) => cashflow(days, dice),
        ("lowpass", &[d]) => lowpass(d)?,
        ("pairs", &[d, bits]) => {
            let square = families::random(d as usize / 2, 60, 1).pow(2);
            square
                .mul(&ExactPoly::from_integers([Integer::ONE << bits.saturating_sub(120)]))
                .sub(&monomial(0))
        }
        ("mignotte-rational", &[d, bits]) => monomial(d).sub(&nearly_zero(1, bits / 2).pow(2)),
        ("mignotte-irrational", &[d, bits]) => monomial(d).sub(&nearly_zero(2, bits / 2).pow(2)),
        ("mignotte-nested", &[d, bits]) => {
            let factor = |k: u64| monomial(d / 4).sub(&nearly_zero(2, (bits + 10) / 20).pow(2 * k));
            (1..=4).fold(monomial(0), |product, k| product.mul(&factor(k)))
        }
        ("dense", &[d]) => normal(d, dice, |_| Integer::ONE),
        ("elliptic", &[d]) => normal(d, dice, |k| (binomial(d, k) << 60u32).floor_sqrt()),
        ("flat", &[d]) => {
            normal(d, dice, |k| ((factorial(d) / factorial(k)) << 60u32).floor_sqrt())
        }
        ("sparse", &[d, terms]) => {
            let mut powers = BTreeSet::from([0, d]);
            while (powers.len() as u64) < terms.min(d + 1) {
                powers.insert(dice.between(0, d as i64) as u64);
            }
            by_power(d, |k| {
                if powers.contains(&k) {
                    (dice.between(1, 99) * dice.pick(&[-1, 1])).into()
                } else {
                    Integer::ZERO
                }
            })
        }
        ("resultant" | "spectrum" | "hilbert", &[n]) => return from_flint(family, n),
        _ => families::from_name(name)?,
    }))
}

fn by_power(degree: u64, coefficient: impl FnMut(u64) -> Integer) -> ExactPoly {
    ExactPoly::from_integers((0..=degree).map(coefficient))
}

fn monomial(power: u64) -> ExactPoly {
    by_power(power, |k| u8::from(k == power).into())
}

fn sign(power: u64) -> Integer {
    Integer::from(1 - 2 * (power % 2) as i64)
}

fn factorial(n: u64) -> Integer {
    Natural::factorial(n).into()
}

fn binomial(n: u64, k: u64) -> Integer {
    Integer::binomial_coefficient(Integer::from(n), Integer::from(k))
}

/// `(2^bits - 1) x^power - 1`.
fn nearly_zero(power: u64, bits: u64) -> ExactPoly {
    let factor = ExactPoly::from_integers([(Integer::ONE << bits) - Integer::ONE]);
    monomial(power).mul(&factor).sub(&monomial(0))
}

fn with_roots(roots: impl IntoIterator<Item = Rational>) -> ExactPoly {
    let roots = Vec::from_iter(roots.into_iter().map(|root| (root, Rational::ZERO)));
    ExactPoly::from_roots(&roots).primitive()
}

fn progression(count: u64, shift: u64, denominator: u64) -> ExactPoly {
    with_roots((1..=count).map(|k| Rational::from_unsigneds(shift + k, denominator.max(1))))
}

/// Distinct roots with up to three digits above and below the line.
fn rationals(count: u64, dice: &mut Dice) -> ExactPoly {
    let mut roots = BTreeSet::new();
    while (roots.len() as u64) < count.min(1_000_000) {
        roots.insert(Rational::from_signeds(dice.between(-999, 999), dice.between(1, 999)));
    }
    with_roots(roots)
}

/// An outlay and 24 payments, in the daily rate.
fn cashflow(days: u64, dice: &mut Dice) -> ExactPoly {
    let grown = |amount: i64, days: u64| {
        ExactPoly::from_integers([1, 1]).pow(days).mul(&ExactPoly::from_integers([amount]))
    };
    (0..24).fold(grown(-100_000_000, days), |sum, k| {
        let left = if k == 0 { 0 } else { dice.between(0, days.max(1) as i64 - 1) };
        sum.add(&grown(dice.between(1_000_000, 10_000_000), left as u64))
    })
}

/// A sinc filter under a Hamming window, in doubles.
fn lowpass(degree: u64) -> Result<ExactPoly> {
    const CUTOFF: f64 = 0.6543;
    let tap = |k: u64| {
        let t = (k as f64 - degree as f64 / 2.0).abs();
        let sinc = if t == 0.0 { CUTOFF } else { (CUTOFF * t).sin() / t };
        Rational::try_from(sinc * (0.54 + 0.46 * (TAU * t / degree as f64).cos())).ok()
    };
    let taps: Vec<Rational> = (0..=degree).map(tap).collect::<Option<_>>().ok_or("no taps")?;
    Ok(ExactPoly::from_rationals(&taps, &[]).primitive())
}

/// Nearly normal numbers of 30 bits, times weights.
fn normal(degree: u64, dice: &mut Dice, weight: impl Fn(u64) -> Integer) -> ExactPoly {
    let mut draw = || (0..12).map(|_| dice.between(-(1 << 29), 1 << 29)).sum::<i64>() | 1;
    by_power(degree, |k| Integer::from(draw()) * weight(k))
}

/// Prints the coefficients of the discriminant of a random plane curve, the characteristic polynomial
/// of a random symmetric matrix, or a Hilbert class polynomial.
const FLINT: &str = "import random, sys, flint
family, n = sys.argv[1], int(sys.argv[2])
random.seed(1)
if family == 'hilbert':
    coefficients = flint.fmpz_poly.hilbert_class_poly(-n).coeffs()
elif family == 'spectrum':
    half = flint.fmpz_mat([[random.randrange(-9, 10) for _ in range(n)] for _ in range(n)])
    coefficients = (half + half.transpose()).charpoly().coeffs()
else:
    x, y = flint.fmpz_mpoly_ctx.get(('x', 'y'), 'lex').gens()
    f = sum(random.randrange(-32768, 32769) * x**(t - j) * y**j for t in range(n + 1) for j in range(t + 1))
    r = f.resultant(f.derivative(1), 1)
    coefficients = [r[k, 0] for k in range(r.total_degree() + 1)]
print(*coefficients)";

fn from_flint(family: &str, size: u64) -> Result<Option<ExactPoly>> {
    if !process::works(&["python3", "-c", "import flint"]) {
        return Ok(None);
    }
    let run = process::run(&["python3", "-c", FLINT, family, &size.to_string()], 600.0)?;
    let run = run.filter(|run| run.success).ok_or(format!("python-flint did not make {family}"))?;
    let coefficients: Option<Vec<Integer>> =
        run.stdout.split_whitespace().map(|c| c.parse().ok()).collect();
    Ok(Some(ExactPoly::from_integers(coefficients.ok_or("a malformed coefficient")?)))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn small_members_are_the_textbook_polynomials() {
        for (name, ascending) in [
            ("bessel:3", vec![15, 15, 6, 1]),
            ("hermite:4", vec![12, 0, -48, 0, 16]),
            ("laguerre:3", vec![6, -18, 9, -1]),
            ("exponential:3", vec![6, 6, 3, 1]),
            ("daubechies:3", vec![1, 3, 6]),
            ("wilkinson:2:1:5", vec![6, -25, 25]),
        ] {
            assert_eq!(
                from_name(name).unwrap(),
                Some(ExactPoly::from_integers(ascending)),
                "{name}"
            );
        }
    }
}
