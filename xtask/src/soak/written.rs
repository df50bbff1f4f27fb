//! A case as the solver gets it: by its coefficients, or in a form with the same roots.

use malachite::Rational;
use rootcage::{Basis, ComplexBall, Error, ExactPoly, Polynomial};

use super::case::{Case, Kind};
use crate::dice::Dice;

type Writer = fn(&Case, &mut Dice) -> Result<Polynomial, Error>;

const FORMS: [Writer; 5] = [product, program, secular, series, series];

pub fn polynomial(case: &Case, seed: u64) -> Result<Polynomial, Error> {
    match case.kind {
        Kind::Written => Dice::new(seed ^ 1).pick(&FORMS)(case, &mut Dice::new(seed ^ 2)),
        Kind::Recurrence => recurrence(case),
        Kind::Evaluated => evaluator(case),
        Kind::Lacunary => terms(&case.poly),
        _ => case.poly.clone().try_into(),
    }
}

fn number(re: Rational, im: Rational) -> String {
    format!("{re} + ({im}) i")
}

fn product(case: &Case, _: &mut Dice) -> Result<Polynomial, Error> {
    let points = case.roots.iter().map(|root| &root.point);
    let linear: Vec<[String; 2]> = points.map(|(re, im)| [number(-re, -im), "1".into()]).collect();
    let powers = case.roots.iter().map(|root| root.multiplicity as u32);
    Polynomial::from_factors(&Vec::from_iter(linear.iter().map(|factor| &factor[..]).zip(powers)))
}

fn terms(poly: &ExactPoly) -> Result<Polynomial, Error> {
    let term = |power: usize| (power, poly.coefficient(power).0);
    Polynomial::from_terms(&Vec::from_iter(poly.support().map(term)))
}

/// The product of the linear factors, and its slope by the product rule.
fn evaluator(case: &Case) -> Result<Polynomial, Error> {
    let points = Vec::from_iter(case.roots.iter().map(|root| root.point.clone()));
    Polynomial::from_evaluator(points.len(), case.poly.is_real(), move |z, bits| {
        points.iter().fold((ComplexBall::ONE, ComplexBall::ZERO), |(value, slope), (re, im)| {
            let factor = z.sub(&ComplexBall::from_rationals(re, im, bits), bits);
            (value.mul(&factor, bits), slope.mul(&factor, bits).add(&value, bits))
        })
    })
}

/// For a monic `p`, the weight of a pole `b` is `-p(b)` over its differences from the other poles.
fn secular(case: &Case, _: &mut Dice) -> Result<Polynomial, Error> {
    let (degree, zero) = (case.poly.degree() as i64, Rational::from(0));
    let pair = |j: i64| -> [String; 2] {
        let pole = Rational::from_signeds(2 * j - degree, 16);
        let others = (0..degree).filter(|&k| k != j);
        let below: Rational = others.map(|k| Rational::from_signeds(j - k, 8)).product();
        let (re, im) = case.poly.evaluate(&pole, &zero);
        [number(-re / &below, -im / &below), pole.to_string()]
    };
    Polynomial::from_secular(&Vec::from_iter((0..degree).map(pair)))
}

/// `u (v + 1) - u` hides from the reader that it is the product of `u` and `v`.
fn program(case: &Case, dice: &mut Dice) -> Result<Polynomial, Error> {
    let factors = Vec::from_iter(case.roots.iter().map(|root| {
        let (re, im) = root.point.clone();
        format!("(x + {})^{}", number(-re, -im), root.multiplicity)
    }));
    let (u, v) = factors.split_at(1 + dice.below(factors.len() - 1));
    format!("u = {}; v = {}; u (v + 1) - u", u.join(" "), v.join(" ")).parse()
}

/// The members are made here, and each in turn takes the highest term that is left.
fn series(case: &Case, dice: &mut Dice) -> Result<Polynomial, Error> {
    /// `[a, b, c, d]` in `d B_(k+1) = (a t + b) B_k - c B_(k-1)`.
    type Step = fn(i64) -> [i64; 4];
    let bases: [(Basis, Step); 6] = [
        (Basis::Chebyshev, |k| [if k == 0 { 1 } else { 2 }, 0, 1, 1]),
        (Basis::ChebyshevU, |_| [2, 0, 1, 1]),
        (Basis::Legendre, |k| [2 * k + 1, 0, k, k + 1]),
        (Basis::Hermite, |k| [2, 0, 2 * k, 1]),
        (Basis::HermiteE, |k| [1, 0, k, 1]),
        (Basis::Laguerre, |k| [-1, 2 * k + 1, k, k + 1]),
    ];
    let ((basis, step), half) = (dice.pick(&bases), dice.pick(&[1, 4, -10]));
    let mut members = vec![ExactPoly::from_integers([0]), ExactPoly::from_integers([1])];
    for k in 0..case.poly.degree() {
        let [a, b, c, d] = step(k as i64);
        let over = |values: &[Rational]| ExactPoly::from_rationals(values, &[]);
        let near = over(&[Rational::from_signeds(b, d), Rational::from_signeds(a, d * half)]);
        let far = over(&[Rational::from_signeds(c, d)]);
        members.push(near.mul(&members[k + 1]).sub(&far.mul(&members[k])));
    }
    let (mut rest, mut coefficients) = (case.poly.clone(), Vec::new());
    for (k, member) in members[1..].iter().enumerate().rev() {
        let ((re, im), (leading, _)) = (rest.coefficient(k), member.coefficient(k));
        let [re, im] = [re / &leading, im / leading].map(|part| [part]);
        rest = rest.sub(&member.mul(&ExactPoly::from_rationals(&re, &im)));
        let ([re], [im]) = (re, im);
        coefficients.insert(0, number(re, im));
    }
    Polynomial::from_series(basis, &coefficients, Some([(-half).into(), half.into()]))
}

/// Clement's matrix of order `n` has the eigenvalues `1 - n, 3 - n, …, n - 1`, and `k (n - k)` for the
/// products of its entries beside the diagonal.
fn recurrence(case: &Case) -> Result<Polynomial, Error> {
    let (n, root) = (case.roots.len() as i64, |k: usize| &case.roots[k].point.0);
    let (middle, half) = ((root(0) + root(n as usize - 1)) >> 1u32, (root(1) - root(0)) >> 1u32);
    let step = |k: i64| [1.into(), -&middle, -&half * &half * Rational::from(k * (n - k))];
    Polynomial::from_recurrence(&Vec::from_iter((0..n).map(step)))
}
