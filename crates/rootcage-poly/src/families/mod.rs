//! The polynomials that root finders are compared on. All have integer coefficients.

mod draws;
mod name;
#[cfg(test)]
mod tests;

use malachite::base::num::basic::traits::{One, Zero};
use malachite::{Integer, Rational};

use crate::ExactPoly;
pub use draws::Draws;
pub use name::{NameError, from_name};

/// The Bernoulli polynomial, without its denominator.
pub fn bernoulli(degree: usize) -> ExactPoly {
    let tangents = tangent_numbers(degree / 2);
    let number = |k: usize| -> Rational {
        match k {
            0 => Rational::ONE,
            1 => Rational::from_signeds(-1, 2),
            _ if k % 2 == 1 => Rational::ZERO,
            // |B_2m| = 2m T_m / (4^m (4^m - 1)), and the signs alternate.
            _ => {
                let power = Integer::ONE << k;
                let size = Rational::from_integers(
                    Integer::from(k) * &tangents[k / 2 - 1],
                    &power * (&power - Integer::ONE),
                );
                if k % 4 == 2 { size } else { -size }
            }
        }
    };
    let mut binomial = Rational::ONE;
    let mut coefficients: Vec<Rational> = Vec::new();
    for power in 0..=degree {
        coefficients.push(&binomial * number(degree - power));
        binomial *= Rational::from_unsigneds(degree - power, power + 1);
    }
    ExactPoly::from_rationals(&coefficients, &[]).primitive()
}

/// The odd derivatives of the tangent at zero: 1, 2, 16, 272, and so on.
fn tangent_numbers(count: usize) -> Vec<Integer> {
    let mut numbers = vec![Integer::ONE; count];
    for k in 1..count {
        numbers[k] = &numbers[k - 1] * Integer::from(k);
    }
    for k in 1..count {
        for j in k..count {
            numbers[j] =
                &numbers[j - 1] * Integer::from(j - k) + &numbers[j] * Integer::from(j - k + 2);
        }
    }
    numbers
}

/// The monic polynomial with the roots `1, 2, ..., degree`.
pub fn wilkinson(degree: usize) -> ExactPoly {
    let roots: Vec<(Rational, Rational)> =
        (1..=degree).map(|k| (k.into(), Rational::ZERO)).collect();
    ExactPoly::from_roots(&roots)
}

/// The monic polynomial with the roots `a + bi` for all integers `a`, `b` from `-reach` to `reach`.
pub fn grid(reach: usize) -> ExactPoly {
    let side = || (0..=2 * reach).map(|k| Rational::from(k) - Rational::from(reach));
    let roots: Vec<(Rational, Rational)> =
        side().flat_map(|re| side().map(move |im| (re.clone(), im))).collect();
    ExactPoly::from_roots(&roots)
}

/// `x^degree - 2 (2^(bits/2 - 1) x - 1)^2`, which has two extremely close real roots.
/// A bit size below 2 counts as 2.
pub fn mignotte(degree: usize, bits: u64) -> ExactPoly {
    let line =
        ExactPoly::from_integers([Integer::from(-1), Integer::ONE << (bits / 2).saturating_sub(1)]);
    let square = line.pow(2);
    ExactPoly::from_integers((0..=degree).map(|k| u8::from(k == degree))).sub(&square.add(&square))
}

/// A monic polynomial whose other coefficients are uniform between `-2^(bits-1)` and `2^(bits-1)`.
/// A bit size of 0 counts as 1.
pub fn random(degree: usize, bits: u64, seed: u64) -> ExactPoly {
    let mut draws = Draws::new(seed);
    let lower = (0..degree).map(|_| draws.integer(bits.saturating_sub(1)));
    ExactPoly::from_integers(lower.chain([Integer::ONE]))
}

/// The result of `depth` steps `p -> x p^2 + 1` from 1, of degree `2^depth - 1`.
pub fn mandelbrot(depth: u32) -> ExactPoly {
    let (one, x) = (ExactPoly::from_integers([1]), ExactPoly::from_integers([0, 1]));
    (0..depth).fold(one.clone(), |p, _| p.mul(&p).mul(&x).add(&one))
}

/// The Chebyshev polynomial of the first kind.
pub fn chebyshev(degree: usize) -> ExactPoly {
    let mut coefficients = vec![Integer::ZERO; degree + 1];
    coefficients[degree] = Integer::ONE << degree.saturating_sub(1);
    // Chebyshev's differential equation links the coefficients two powers apart.
    for k in (2..=degree).rev().step_by(2) {
        coefficients[k - 2] = -(&coefficients[k] * Integer::from(k) * Integer::from(k - 1))
            / (Integer::from(degree + k - 2) * Integer::from(degree - k + 2));
    }
    ExactPoly::from_integers(coefficients)
}
