//! Secular equations and Chebyshev series in the monomial basis.

use malachite::base::num::basic::traits::Zero;
use malachite::base::num::logic::traits::SignificantBits;
use malachite::{Integer, Natural, Rational};
use rootcage_poly::ExactPoly;

use super::literal::{Complex, check_size};
use crate::Number;
use crate::limits::Limit;

/// The numerator of `1 - sum a / (x - b)`, from `a, b, a, b, …`.
pub(super) fn secular(numbers: &[Complex]) -> Result<ExactPoly, Limit> {
    check_size(numbers)?;
    // A coefficient is a sum of products that take one number from each pair.
    let bits = |number: &Complex| number.iter().map(Number::expanded_bits).fold(0.0, f64::max);
    let pairs = numbers.as_chunks::<2>().0;
    let longest: f64 = pairs.iter().map(|[a, b]| bits(a).max(bits(b))).sum();
    Limit::TotalBits.check(longest * pairs.len() as f64)?;
    let (numerator, denominator) = partial_fractions(pairs);
    Ok(denominator.sub(&numerator))
}

/// The numerator and denominator of `sum a / (x - b)`.
fn partial_fractions(pairs: &[[Complex; 2]]) -> (ExactPoly, ExactPoly) {
    match pairs {
        [] => (ExactPoly::from_integers([0]), ExactPoly::from_integers([1])),
        [[[a_re, a_im], [b_re, b_im]]] => (
            ExactPoly::from_rationals(&[a_re.to_rational()], &[a_im.to_rational()]),
            ExactPoly::from_roots(&[(b_re.to_rational(), b_im.to_rational())]),
        ),
        _ => {
            let (left, right) = pairs.split_at(pairs.len() / 2);
            let ((p, q), (r, s)) = (partial_fractions(left), partial_fractions(right));
            (p.mul(&s).add(&r.mul(&q)), q.mul(&s))
        }
    }
}

/// `sum c_k T_k(x)`, where `c_k` is the coefficient of `x^k` in `series`.
pub(super) fn chebyshev(series: &ExactPoly) -> Result<ExactPoly, Limit> {
    // The coefficients of T_k are below (1 + √2)^k < 2^(1.3 k).
    let degree = series.degree() as f64;
    let bits = series.bit_size().max(series.denominator().significant_bits()) as f64;
    Limit::TotalBits.check(degree * (bits + 1.3 * degree))?;
    let scale = Rational::from_naturals(Natural::from(1u32), series.denominator().clone());
    let numerators =
        ExactPoly::from_gaussian_integers(clenshaw(series.re()), clenshaw(series.im()));
    Ok(numerators.mul(&ExactPoly::from_rationals(&[scale], &[])))
}

/// Clenshaw's recurrence `b_k = c_k + 2x b_(k+1) - b_(k+2)`, whose last step has `x` for `2x`.
fn clenshaw(series: &[Integer]) -> Vec<Integer> {
    let (mut next, mut after): (Vec<Integer>, Vec<Integer>) = (Vec::new(), Vec::new());
    for (k, c) in series.iter().enumerate().rev() {
        after.resize(next.len() + 1, Integer::ZERO);
        let shifted = next.iter().map(|b| b << u64::from(k > 0));
        let current = std::iter::once(c.clone()).chain(shifted).zip(after).map(|(a, b)| a - b);
        let current = current.collect();
        after = std::mem::replace(&mut next, current);
    }
    next
}
