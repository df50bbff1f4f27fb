//! Models against exact expansions, of polynomials as far from the model as its error allows.

use quickcheck::{Arbitrary, Gen};
use rootcage_poly::{BallPoly, ExactPoly};

use super::doubles::Doubles;
use super::precise::Precise;
use super::*;

pub(super) type Terms = Vec<ComplexDyadic>;

pub(super) fn real(value: f64) -> ComplexDyadic {
    Dyadic::from_f64(value).unwrap().into()
}

/// Long terms that fall by `decay` bits each. If `aligned`, only even powers occur and all are
/// positive, so that nothing cancels and the bounds on norms are reached.
pub(super) fn draw(random: &mut Gen, length: i64, decay: i64, aligned: bool) -> Terms {
    let mut part = |k: i64| Dyadic::new(i128::arbitrary(random).into(), -127 - k * decay);
    let term = |k: i64| match aligned {
        true if k % 2 == 1 => ComplexDyadic::ZERO,
        true => part(k).abs().into(),
        false => ComplexDyadic::new(part(k), part(k)),
    };
    (0..length).map(term).collect()
}

/// The terms, with the constant one moved by `error`.
pub(super) fn on_rim(terms: &Terms, error: Mag) -> Terms {
    let mut moved = terms.clone();
    moved.resize(terms.len().max(1), ComplexDyadic::ZERO);
    moved[0].re = &moved[0].re + &Dyadic::from_mag(error).unwrap();
    moved
}

/// The polynomial in `offset + factor w`.
pub(super) fn substituted(terms: &Terms, offset: &ComplexDyadic, factor: &Dyadic) -> Terms {
    let (mut terms, mut power) = (terms.clone(), Dyadic::ONE);
    for order in 0..terms.len() {
        for k in (order..terms.len() - 1).rev() {
            terms[k] = &terms[k] + &(&terms[k + 1] * offset);
        }
        (terms[order], power) = (terms[order].scale(&power), &power * factor);
    }
    terms
}

/// `f(w) f(-w)` in `w^2`.
pub(super) fn squared(terms: &Terms) -> Terms {
    let mut sums = vec![ComplexDyadic::ZERO; terms.len()];
    for (i, a) in terms.iter().enumerate() {
        for (j, b) in terms.iter().enumerate().skip(i % 2).step_by(2) {
            let sum = &mut sums[(i + j) / 2];
            *sum = if i % 2 == 0 { &*sum + &(a * b) } else { &*sum - &(a * b) };
        }
    }
    sums
}

pub(super) fn norm_down(terms: impl Iterator<Item = ComplexDyadic>) -> Mag {
    terms.map(|term| term.mag_down()).fold(Mag::ZERO, Mag::add_down)
}

/// Whether `model` is within `error` of `truth` times a power of two.
pub(super) fn is_model_of(model: &Terms, error: Mag, truth: &Terms) -> bool {
    let size = |terms: &Terms| norm_down(terms.iter().cloned());
    let scale = (size(model) + error).exponent() - size(truth).exponent();
    (scale - 2..=scale + 2).any(|shift| {
        let at = |terms: &Terms, k: usize| terms.get(k).cloned().unwrap_or_default();
        let misses = (0..model.len().max(truth.len()))
            .map(|k| &at(model, k) - &at(truth, k).mul_pow2(shift));
        norm_down(misses) <= error
    })
}

/// The model on the unit disc of the terms, the constant one with this radius.
pub(super) fn precise(terms: &Terms, rad: Mag) -> Precise {
    let mut balls = Vec::from_iter(terms.iter().cloned().map(ComplexBall::from));
    balls[0].rad = rad;
    let (poly, aim) = (BallPoly::new(balls), rad.mul_pow2(-30));
    Precise::new(&poly, &ComplexDyadic::ZERO, 0, aim, &Monitor::default()).unwrap()
}

#[test]
fn a_precise_model_hands_on_its_error() {
    let terms = draw(&mut Gen::from_size_and_seed(100, 1), 6, 0, false);
    let (model, truth) = (precise(&terms, Mag::pow2(-9)), on_rim(&terms, Mag::pow2(-9)));
    let holds = |ball: ComplexBall, exact: &ComplexDyadic| (&ball.mid - exact).mag() <= ball.rad;
    let (offset, half) = (real(0.25), Dyadic::pow2(-1));
    let moved = substituted(&truth, &offset, &half);
    assert!(holds(model.coefficient(0), &truth[0]) && holds(model.value(&offset), &moved[0]));
    let shifted = model.shifted(&offset, -1, Mag::pow2(-60), &Monitor::default()).unwrap();
    assert!(is_model_of(&shifted.terms().cloned().collect(), shifted.error(), &moved));
}

#[test]
fn a_model_serves_only_discs_inside_its_own() {
    let mut near = Near::default();
    near.push(&ComplexDyadic::ZERO, 0, (Doubles::new(vec![1.0], vec![0.0], 0.0), None));
    assert_eq!([0.5, 0.625].map(|centre| near.around(&real(centre), -1).count()), [1, 0]);
}

#[test]
fn the_models_of_another_polynomial_are_not_used() {
    let (monitor, mut near) = (Monitor::default(), Near::default());
    let counts = [5, 7].map(|root| {
        let poly = ExactPoly::from_integers([-root, 1]).pow(2);
        Pellet::new(&poly, &monitor).count(&mut near, &real(5.0), &Dyadic::ONE)
    });
    assert_eq!(counts, [Ok(Some(2)), Ok(Some(0))]);
}
