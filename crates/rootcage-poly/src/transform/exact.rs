//! Root squaring in integers.

use malachite::Integer;
use malachite::base::num::arithmetic::traits::Square;
use malachite::base::num::basic::traits::Zero;
use malachite::base::polynomial::Polynomial;
use malachite::integer_polynomial::IntegerPolynomial;

use crate::ExactPoly;

/// The polynomial `q` with `q(x^2) = p(x) p(-x)`, where `p` is the numerator of `poly`.
pub fn exact_graeffe(poly: &ExactPoly) -> ExactPoly {
    let [mut even, odd] = [0, 1].map(|parity| {
        let [re, im] = [poly.re(), poly.im()].map(|part| {
            let half = part.iter().skip(parity).step_by(2).cloned().collect();
            IntegerPolynomial::from_coefficients_asc(half)
        });
        complex_square(re, im)
    });
    for (sums, terms) in even.iter_mut().zip(odd) {
        sums.resize(poly.re().len(), Integer::ZERO);
        sums.iter_mut().skip(1).zip(terms).for_each(|(sum, term)| *sum -= term);
    }
    let [re, im] = even;
    ExactPoly::from_gaussian_integers(re, im)
}

/// The real and imaginary coefficients of `(re + i im)^2`.
pub(crate) fn complex_square(re: IntegerPolynomial, im: IntegerPolynomial) -> [Vec<Integer>; 2] {
    if im.coefficients_asc().is_empty() {
        return [re.square().into_coefficients_asc(), Vec::new()];
    }
    let mixed = (&re * &im).into_coefficients_asc().into_iter().map(|c| c << 1u32).collect();
    [((&re + &im) * (re - im)).into_coefficients_asc(), mixed]
}
