//! Each transform encloses the exact rational result, short and long.

use malachite::Rational;
use quickcheck::{Gen, QuickCheck};

use super::*;
use crate::ExactPoly;

fn polynomial(terms: &[(i8, i8, i8)]) -> ExactPoly {
    let part = |n: i8, shift: i8| Rational::from_signeds(n, 3) << (i64::from(shift / 50) * 400);
    let (re, im): (Vec<_>, Vec<_>) =
        terms.iter().map(|&(re, im, shift)| (part(re, shift), part(im, shift))).unzip();
    ExactPoly::from_rationals(&re, &im)
}

fn encloses(balls: &BallPoly, exact: &ExactPoly, step: usize) -> bool {
    balls.degree() * step == exact.degree()
        && balls.coefficients.iter().enumerate().all(|(k, ball)| {
            let (re, im) = exact.coefficient(k * step);
            ball.rad.is_finite() && ball.contains(&re, &im)
        })
}

fn compose(p: &ExactPoly, inner: &ExactPoly) -> ExactPoly {
    (0..=p.degree()).rev().fold(ExactPoly::from_integers([0]), |sum, k| {
        let (re, im) = p.coefficient(k);
        sum.mul(inner).add(&ExactPoly::from_rationals(&[re], &[im]))
    })
}

#[test]
fn transforms_enclose_the_exact_results() {
    fn property(a: Vec<(i8, i8, i8)>, b: Vec<(i8, i8, i8)>, centre: (i8, i8), bits: u8) -> bool {
        let (p, q, precision) = (polynomial(&a), polynomial(&b), 2 + u64::from(bits % 4).pow(4));
        let (re, im) = (Rational::from_signeds(centre.0, 7), Rational::from(centre.1));
        let shifted = taylor_shift(
            &p.to_balls(precision),
            &ComplexBall::from_rationals(&re, &im, precision),
            precision,
        );
        encloses(&product(&p.to_balls(precision), &q.to_balls(200), precision), &p.mul(&q), 1)
            && encloses(
                &shifted,
                &compose(&p, &ExactPoly::from_rationals(&[re, 1.into()], &[im])),
                1,
            )
            && encloses(
                &graeffe(&p.to_balls(precision), precision),
                &p.mul(&compose(&p, &ExactPoly::from_integers([0, -1]))),
                2,
            )
    }
    QuickCheck::new()
        .rng(Gen::from_size_and_seed(60, 4))
        .tests(60)
        .quickcheck(property as fn(_, _, _, _) -> bool);
}

#[test]
fn small_coefficients_keep_their_digits() {
    let p = ExactPoly::from_rationals(
        &Vec::from_iter((0..40u32).map(|k| Rational::from_signeds(1, 3) >> (k * k * 9))),
        &[],
    )
    .to_balls(64);
    assert!(product(&p, &p, 64).coefficients.iter().all(|c| c.rad <= c.mag().mul_pow2(-55)));
}

#[test]
fn local_expansions_bound_what_they_round_and_cut() {
    fn property(a: Vec<(i8, i8, i8)>, centre: (i8, i8), exponent: i8, bits: u8) -> bool {
        let (p, exponent) = (
            polynomial(&Vec::from_iter(a.iter().map(|t| (t.0, t.1, t.2 / 2)))),
            i64::from(exponent / 2) - 20,
        );
        let centre = rootcage_ball::ComplexDyadic::new(
            i64::from(centre.0).into(),
            i64::from(centre.1).into(),
        )
        .mul_pow2(-6);
        let (balls, growth) =
            (p.to_balls(if bits < 30 { 4 } else { 600 }), centre.mag() + Mag::pow2(exponent));
        let aim = (balls.mags().into_iter().rev().fold(Mag::ONE, |sum, size| sum * growth + size))
            .mul_pow2(-i64::from(bits));
        let (terms, error) =
            local_expansion(&balls, &centre, exponent, aim, &rootcage_ball::Monitor::default())
                .unwrap();
        let exact = compose(
            &p,
            &ExactPoly::from_rationals(
                &[centre.re.to_rational(), Rational::from(1) << exponent],
                &[centre.im.to_rational()],
            ),
        );
        let miss = |k: usize| {
            let ((re, im), term) =
                (exact.coefficient(k), terms.get(k).cloned().unwrap_or_default());
            ComplexBall::from_rationals(
                &(re - term.re.to_rational()),
                &(im - term.im.to_rational()),
                60,
            )
            .mag_down()
        };
        (0..=p.degree()).map(miss).fold(Mag::ZERO, Mag::add_down) <= error
            && (bits < 30 || error <= aim.mul_pow2(2))
    }
    QuickCheck::new()
        .rng(Gen::from_size_and_seed(16, 5))
        .tests(600)
        .quickcheck(property as fn(_, _, _, _) -> bool);
}
