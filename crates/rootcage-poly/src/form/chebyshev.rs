//! A Chebyshev series as a palindromic polynomial in `w`, where `t = (w + 1/w) / 2`.

use std::sync::Arc;

use malachite::base::num::arithmetic::traits::DivRem;
use malachite::base::num::basic::traits::{One, Zero};
use malachite::base::num::logic::traits::SignificantBits;
use malachite::{Integer, Rational};
use rootcage_ball::signed_numerator;

use super::Factor;
use crate::ExactPoly;

/// Each root `x = middle + half t` belongs to two roots `w` and `1/w` of the same multiplicity. No
/// root is at 0 or at an end of the domain, so `w` is never `1/w`.
#[non_exhaustive]
pub struct Chebyshev {
    /// A multiple of `w^degree` times the series.
    pub palindrome: ExactPoly,
    /// The middle of the domain.
    pub middle: Rational,
    /// Half its signed length.
    pub half: Rational,
}

impl Chebyshev {
    /// The factors of `Σ c_k T_k`, or of `Σ c_k U_k`, on the domain from `lo` to `hi`. `c_k` is the
    /// coefficient of `x^k` in `series`.
    pub fn factors(
        series: &ExactPoly,
        is_second_kind: bool,
        [lo, hi]: &[Rational; 2],
    ) -> Vec<(Factor, usize)> {
        // `2 T_k = w^k + w^-k`, and `U_k = w^k + w^(k-2) + … + w^-k`.
        let mut parts = [series.re(), series.im()].map(|part| {
            let mut c = part.to_vec();
            c.resize(series.degree() + 1, Integer::ZERO);
            if is_second_kind {
                (2..c.len()).rev().for_each(|k| c[k - 2] = &c[k - 2] + &c[k]);
            } else {
                c[0] <<= 1u32;
            }
            Vec::from_iter(c.iter().rev().chain(&c[1..]).cloned())
        });
        let (middle, half) = ((lo + hi) >> 1u32, (hi - lo) >> 1u32);
        let mut factors: Vec<(Factor, usize)> = Vec::new();
        for root in [lo, hi, &Rational::ZERO] {
            let (sum, mut power) = (((root - &middle) / &half) << 1u32, 0);
            while let [Some(re), Some(im)] = parts.each_ref().map(|part| divided(part, &sum)) {
                (parts, power) = ([re, im], power + 1);
            }
            let linear = ExactPoly::from_rationals(&[-root, Rational::ONE], &[]);
            factors.extend((power > 0).then(|| (Factor::Plain(Arc::new(linear)), power)));
        }
        let [re, im] = parts;
        let palindrome = ExactPoly::from_gaussian_integers(re, im);
        if palindrome.degree() > 0 {
            factors.push((Factor::Chebyshev(Chebyshev { palindrome, middle, half }.into()), 1));
        }
        factors
    }
}

/// The quotient by the primitive multiple of `w^2 - sum w + 1`, if it divides. By Gauss's lemma the
/// quotient is then whole.
fn divided(poly: &[Integer], sum: &Rational) -> Option<Vec<Integer>> {
    let outer = Integer::from(sum.denominator_ref());
    let inner = signed_numerator(sum);
    // Dividing by a linear factor from its stable end raises no term above the sum of all.
    let longest = poly.iter().map(|c| c.significant_bits()).max()?;
    let most = longest + 2 * u64::from(poly.len().ilog2() + 2);
    let (length, mut quotient) = (poly.len().checked_sub(2)?, vec![Integer::ZERO; 2]);
    for (k, c) in poly.iter().enumerate() {
        let (term, rest) = (c + &inner * &quotient[k + 1] - &outer * &quotient[k]).div_rem(&outer);
        if rest != 0u32 || term.significant_bits() > if k < length { most } else { 0 } {
            return None;
        }
        quotient.push(term);
    }
    Some(quotient.drain(2..2 + length).collect())
}
