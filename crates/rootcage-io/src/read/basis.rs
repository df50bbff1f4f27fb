//! Secular equations and Chebyshev series in the monomial basis.

use malachite::Integer;
use malachite::base::num::basic::traits::Zero;
use malachite::base::num::logic::traits::SignificantBits;
use rootcage_poly::ExactPoly;

use super::literal::{Complex, pay_for_exponents};
use crate::Number;
use crate::bounded;
use crate::budget::{Budget, gcd_cost};
use crate::limits::Limit;

/// The numerator of `1 - sum a / (x - b)`, from `a, b, a, b, …`.
pub(super) fn secular(numbers: &[Complex], budget: &mut Budget) -> Result<ExactPoly, Limit> {
    pay_for_exponents(numbers.iter(), budget)?;
    // A coefficient is a sum of products that take one number from each pair.
    let pairs = numbers.as_chunks::<2>().0;
    let bits = |number: &Complex| number.iter().map(Number::expanded_bits).fold(0.0, f64::max);
    let longest: f64 = pairs.iter().map(|[a, b]| bits(a).max(bits(b))).sum();
    Limit::CoefficientBits.check(longest)?;
    Limit::TotalBits.check(longest * pairs.len() as f64)?;
    let below: f64 = numbers.iter().flatten().map(Number::denominator_bits).sum();
    budget.spend(gcd_cost(longest, below))?;
    let (numerator, denominator) = partial_fractions(pairs);
    let poly = denominator.sub(&numerator);
    bounded::check(&poly).map(|()| poly)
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
    Limit::CoefficientBits.check(bits + 1.3 * degree)?;
    // T_1, T_2, T_4, …, by T_2m = 2 T_m^2 - 1.
    let mut doublings = vec![ExactPoly::from_integers([0, 1])];
    while 1 << doublings.len() <= series.degree() {
        let last = &doublings[doublings.len() - 1];
        let square = last.mul(last);
        doublings.push(square.add(&square).sub(&ExactPoly::from_integers([1])));
    }
    let [re, im] = [series.re(), series.im()].map(|part| expand(part.to_vec(), &doublings));
    Ok(ExactPoly::from_numerators(re.re().to_vec(), im.re().to_vec(), series.denominator().clone()))
}

/// Splits the series as `A + T_m B` for a power of two `m`, by `T_(m+k) = 2 T_m T_k - T_(m-k)`.
fn expand(mut series: Vec<Integer>, doublings: &[ExactPoly]) -> ExactPoly {
    let degree = series.iter().rposition(|c| *c != Integer::ZERO).unwrap_or(0);
    series.truncate(degree + 1);
    if degree < 2 {
        return ExactPoly::from_integers(series);
    }
    let level = degree.ilog2() as usize;
    let mut high = series.split_off(1 << level);
    for (c, below) in high[1..].iter_mut().zip(series.iter_mut().rev()) {
        *below -= &*c;
        *c <<= 1u32;
    }
    expand(series, doublings).add(&expand(high, doublings).mul(&doublings[level]))
}
