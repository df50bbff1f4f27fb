//! Series and secular equations in the monomial basis.

use malachite::base::num::arithmetic::traits::DivExact;
use malachite::base::num::basic::traits::{One, Zero};
use malachite::base::num::logic::traits::SignificantBits;
use malachite::{Integer, Natural, Rational};
use rootcage_poly::ExactPoly;

use crate::Number;
use crate::bounded::{self, ProductSize};
use crate::budget::{BIT_COST, Budget, gcd_cost};
use crate::limits::Limit;
use crate::read::literal::{self, Complex, pay_for_exponents};
use crate::read::tree::{Basis, Series};

/// The series as a polynomial in the variable.
pub(super) fn expand(series: Series, budget: &mut Budget) -> Result<ExactPoly, Limit> {
    let Series { basis, domain, terms } = series;
    let last = terms.last().map_or(0, |term| term.0);
    let poly = to_monomials(basis, &literal::polynomial(terms, budget)?, last, budget)?;
    let Some([lo, hi]) = domain else { return Ok(poly) };
    let [start, end] = basis.interval();
    let slope: Rational = (end - &start) / (hi - &lo);
    compose(&poly, &ExactPoly::from_rationals(&[start - lo * &slope, slope], &[]), budget)
}

/// The member of `basis` with this index, at `inner`.
pub(super) fn member(
    basis: Basis,
    index: usize,
    inner: &ExactPoly,
    budget: &mut Budget,
) -> Result<ExactPoly, Limit> {
    let terms = vec![(index, literal::ONE)];
    compose(&expand(Series { basis, domain: None, terms }, budget)?, inner, budget)
}

/// `sum c_k B_k(x)` for `k` up to `last`, where `c_k` is the coefficient of `x^k` in `series`.
fn to_monomials(
    basis: Basis,
    series: &ExactPoly,
    last: usize,
    budget: &mut Budget,
) -> Result<ExactPoly, Limit> {
    let step: fn(i64) -> Step = match basis {
        Basis::Monomial => return Ok(series.clone()),
        Basis::Chebyshev => return chebyshev(series, budget),
        Basis::Bernstein => return bernstein(series, last, budget),
        Basis::ChebyshevU => |_| Step { a: 2, b: 0, c: 1, d: 1, scale: 1 },
        Basis::Legendre => |k| Step { a: 4 * k + 2, b: 0, c: 4 * k, d: k + 1, scale: 2 },
        Basis::Hermite => |k| Step { a: 2, b: 0, c: 2 * k, d: 1, scale: 1 },
        Basis::HermiteE => |k| Step { a: 1, b: 0, c: k, d: 1, scale: 1 },
        Basis::Laguerre => |k| Step { a: -1, b: 2 * k + 1, c: k * k, d: 1, scale: k + 1 },
    };
    by_recurrence(series, step, budget)
}

/// Step `k` of a recurrence in integers, `d Q_(k+1) = (a x + b) Q_k - c Q_(k-1)` from `Q_0 = 1`. The
/// basis's member `k` is `Q_k` over the scales of the steps before it.
struct Step {
    a: i64,
    b: i64,
    c: i64,
    d: i64,
    scale: i64,
}

/// Pays for a triangle of short operations on the numbers of `series`, as they grow by these bits.
fn pay_for_triangle(
    series: &ExactPoly,
    degree: usize,
    growth: f64,
    budget: &mut Budget,
) -> Result<(), Limit> {
    let own = series.bit_size().max(series.denominator().significant_bits()) as f64;
    let (degree, bits) = (degree as f64, own + growth);
    Limit::CoefficientBits.check(bits)?;
    Limit::TotalBits.check(degree * bits)?;
    budget.spend(degree * degree * (40.0 + (own + growth * (1.0 + own / 256.0)) / 64.0))
}

fn by_recurrence(
    series: &ExactPoly,
    step: fn(i64) -> Step,
    budget: &mut Budget,
) -> Result<ExactPoly, Limit> {
    let degree = series.degree();
    let Step { a, b, c, d, .. } = step(degree as i64);
    let rate = (a.abs() + b) as f64 / d as f64 + (c as f64 / d as f64).sqrt();
    pay_for_triangle(series, degree, degree as f64 * rate.log2(), budget)?;
    let (mut before, mut current) = (Vec::new(), vec![Integer::ONE]);
    let (mut sums, mut denominator) = ([Vec::new(), Vec::new()], series.denominator().clone());
    for k in 0..series.re().len() {
        for (sum, part) in sums.iter_mut().zip([series.re(), series.im()]) {
            if part[k] != 0u32 {
                sum.resize(k + 1, Integer::ZERO);
                sum.iter_mut().zip(&current).for_each(|(sum, q)| *sum += q * &part[k]);
            }
        }
        let Step { a, b, c, d, scale } = step(k as i64);
        let [a, b, c, d] = [a, b, -c, d].map(Integer::from);
        before.resize(k + 2, Integer::ZERO);
        for (power, q) in before.iter_mut().enumerate() {
            *q *= &c;
            let near = [(power.wrapping_sub(1), &a), (power, &b)];
            near.iter().filter_map(|(at, by)| Some(current.get(*at)? * *by)).for_each(|t| *q += t);
            *q = std::mem::take(q).div_exact(&d);
        }
        std::mem::swap(&mut before, &mut current);
        if scale > 1 {
            sums.iter_mut().flatten().for_each(|sum| *sum *= Integer::from(scale));
            denominator *= Natural::from(scale.unsigned_abs());
        }
    }
    let [re, im] = sums;
    Ok(ExactPoly::from_numerators(re, im, denominator))
}

/// The coefficient of `x^j` is `binomial(degree, j)` times the `j`th forward difference at 0.
fn bernstein(series: &ExactPoly, degree: usize, budget: &mut Budget) -> Result<ExactPoly, Limit> {
    pay_for_triangle(series, degree, 2.0 * degree as f64, budget)?;
    let [re, im] = [series.re(), series.im()].map(|part| {
        let (mut c, mut binomial) = (part.to_vec(), Integer::ONE);
        c.resize(degree + 1, Integer::ZERO);
        for j in 0..=degree {
            for k in (j + 1..=degree).rev() {
                let (low, high) = c.split_at_mut(k);
                high[0] -= &low[k - 1];
            }
            c[j] *= &binomial;
            binomial = (binomial * Integer::from(degree - j)).div_exact(Integer::from(j + 1));
        }
        c
    });
    Ok(ExactPoly::from_numerators(re, im, series.denominator().clone()))
}

/// `outer(inner)`, by joining neighbouring runs of coefficients with repeated squares of `inner`.
fn compose(outer: &ExactPoly, inner: &ExactPoly, budget: &mut Budget) -> Result<ExactPoly, Limit> {
    if outer.degree() == 0 || *inner == ExactPoly::from_integers([0, 1]) {
        return Ok(outer.clone());
    }
    let mut size = ProductSize::default();
    size.include(inner, outer.degree() as f64)?;
    // The low terms are brought over the denominator of the highest.
    let lift = (inner.denominator().significant_bits() - 1) as f64 * outer.degree() as f64;
    size.include(&ExactPoly::from_integers([2]), outer.bit_size() as f64 + lift)?;
    budget.spend(size.cost() + outer.degree() as f64 * 2000.0)?;
    let numerators = outer.re().iter().zip(outer.im());
    let constant = |(re, im): (&Integer, &Integer)| {
        ExactPoly::from_gaussian_integers(vec![re.clone()], vec![im.clone()])
    };
    let (mut runs, mut power): (Vec<_>, _) = (numerators.map(constant).collect(), inner.clone());
    while runs.len() > 1 {
        let join = |pair: &[ExactPoly]| match pair {
            [low, high] => low.add(&high.mul(&power)),
            _ => pair[0].clone(),
        };
        runs = runs.chunks(2).map(join).collect();
        if runs.len() > 1 {
            power = power.mul(&power);
        }
    }
    let scale = ExactPoly::from_numerators(vec![1.into()], Vec::new(), outer.denominator().clone());
    let poly = runs[0].mul(&scale);
    bounded::check(&poly).map(|()| poly)
}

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
fn chebyshev(series: &ExactPoly, budget: &mut Budget) -> Result<ExactPoly, Limit> {
    // The coefficients of T_k are below (1 + √2)^k < 2^(1.3 k).
    let degree = series.degree() as f64;
    let bits = series.bit_size().max(series.denominator().significant_bits()) as f64;
    Limit::TotalBits.check(degree * (bits + 1.3 * degree))?;
    Limit::CoefficientBits.check(bits + 1.3 * degree)?;
    budget.spend(degree * degree * BIT_COST / 2.0)?;
    // T_1, T_2, T_4, …, by T_2m = 2 T_m^2 - 1.
    let mut doublings = vec![ExactPoly::from_integers([0, 1])];
    while 1 << doublings.len() <= series.degree() {
        let last = &doublings[doublings.len() - 1];
        let square = last.mul(last);
        doublings.push(square.add(&square).sub(&ExactPoly::from_integers([1])));
    }
    let [re, im] =
        [series.re(), series.im()].map(|part| split_chebyshev(part.to_vec(), &doublings));
    Ok(ExactPoly::from_numerators(re.re().to_vec(), im.re().to_vec(), series.denominator().clone()))
}

/// Splits the series as `A + T_m B` for a power of two `m`, by `T_(m+k) = 2 T_m T_k - T_(m-k)`.
fn split_chebyshev(mut series: Vec<Integer>, doublings: &[ExactPoly]) -> ExactPoly {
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
    split_chebyshev(series, doublings).add(&split_chebyshev(high, doublings).mul(&doublings[level]))
}
