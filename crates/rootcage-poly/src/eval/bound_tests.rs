//! Error terms that random polynomials do not reach.

use malachite::Rational;
use pulp::Arch;
use quickcheck::{Arbitrary, Gen};
use rootcage_ball::Monitor;

use super::batched::{BatchedPoly, scale_of};
use super::compensated::CompensatedPoly;
use super::*;
use crate::ExactPoly;

fn encloses(value: &ComplexBall, p: &ExactPoly, z: &ComplexDyadic) -> bool {
    let (re, im) = p.evaluate(&z.re.to_rational(), &z.im.to_rational());
    value.rad.is_finite() && value.contains(&re, &im)
}

/// The value by compensated Horner, if it takes the point.
fn compensated(balls: &BallPoly, z: &ComplexDyadic) -> Option<ComplexBall> {
    let evaluator = Evaluator::new(balls);
    let poly = CompensatedPoly::new(&evaluator.terms, &evaluator.sizes).unwrap();
    poly.evaluate(Arch::new(), &[poly.admit(z)?]).pop()
}

#[test]
fn compensated_horner_allows_for_roundings_that_all_lean_one_way() {
    // At 1, each small coefficient goes whole into the correction, whose own sum then drifts.
    let mut terms = vec![Rational::from_signeds(1, 3) >> 53u32; 6000];
    (terms[0], terms[5999]) = (1.into(), 1.into());
    let (p, one) = (ExactPoly::from_rationals(&terms, &[]), ComplexDyadic::ONE);
    assert!(encloses(&compensated(&p.to_balls(200), &one).unwrap(), &p, &one));
}

#[test]
fn compensated_horner_refuses_or_encloses_extreme_points() {
    let long = Dyadic::from((1 << 60) + 1);
    let points = [(long, -60), (3.into(), -32), (3.into(), -600), (3.into(), 200)];
    for (lowest, (mantissa, shift)) in
        [1, 40].iter().flat_map(|k| points.iter().map(move |z| (*k, z)))
    {
        let terms = [vec![0.into(); lowest], vec![Rational::from_signeds(1, 3); 2]].concat();
        let (p, z) = (ExactPoly::from_rationals(&terms, &[]), mantissa.mul_pow2(*shift).into());
        assert!(compensated(&p.to_balls(200), &z).is_none_or(|value| encloses(&value, &p, &z)));
    }
}

#[test]
fn batched_horner_refuses_or_encloses_long_points() {
    let p = ExactPoly::from_integers((1..30).map(|k| 7i64.pow(k % 20)));
    let terms = Evaluator::new(&p.to_balls(200)).terms;
    for bits in 40..56 {
        let z = Dyadic::from(((1i64 << bits) / 3) | 1).mul_pow2(-bits).into();
        if let Some(scale) = scale_of(&z) {
            let values =
                BatchedPoly::new(&terms, scale).unwrap().evaluate(Arch::new(), &[(&z, -300.0)]);
            assert!(encloses(&values[0], &p, &z), "{bits}");
        }
    }
}

#[test]
fn every_kernel_rounds_the_sum_of_the_radii_up() {
    let random = &mut Gen::from_size_and_seed(100, 1);
    let z = ComplexDyadic::from(Dyadic::from(1023).mul_pow2(-10));
    for _ in 0..30 {
        let radii = Vec::from_iter((0..40).map(|_| Mag::new(u64::arbitrary(random) as f64, -64)));
        let balls = BallPoly::new(Vec::from_iter(
            radii.iter().map(|&rad| ComplexBall::new(ComplexDyadic::ZERO, rad)),
        ));
        let rim =
            Vec::from_iter(radii.iter().map(|&rad| Dyadic::from_mag(rad).unwrap().to_rational()));
        let (terms, point) = (Evaluator::new(&balls).terms, DigitPoint::new(&z).unwrap());
        for value in [
            compensated(&balls, &z).unwrap(),
            DigitPoly::new(&terms).evaluate(&point, 0.0, -300.0),
            BatchedPoly::new(&terms, 1).unwrap().evaluate(Arch::new(), &[(&z, -300.0)]).remove(0),
            sparse::evaluate(&terms, &z, 53, Mag::pow2(-3)),
        ] {
            assert!(encloses(&value, &ExactPoly::from_rationals(&rim, &[]), &z));
        }
    }
}

#[test]
fn a_polynomial_in_doubles_encloses_its_coefficients_and_values() {
    // 3^40 and its neighbour are too long for a double, and cancel near 1.
    let (long, tiny) = (Rational::from(3u64.pow(40)) >> 65u32, Rational::from(1) >> 1200u32);
    let near = -&long + (Rational::from(1) >> 65u32);
    let spread = [vec![0.into(); 11], vec![near, long.clone()]].concat();
    // The value of (x - 1)^4 just above 1 is far below the roundings.
    let fourth = Vec::from_iter([1, -4, 6, -4, 1].map(|c| (&long * Rational::from(c)) >> 2u32));
    for terms in [spread.clone(), spread[10..].to_vec(), fourth, vec![tiny, long]] {
        for p in [ExactPoly::from_rationals(&terms, &[]), ExactPoly::from_rationals(&[], &terms)] {
            let doubles = DoublePoly::new(&p);
            let scale = Rational::from(p.denominator()) >> (p.bit_size() + 1);
            let p = p.mul(&ExactPoly::from_rationals(&[scale], &[]));
            for (k, ball) in doubles.coefficients().enumerate() {
                let (re, im) = p.coefficient(k);
                assert!(ball.to_ball().contains(&re, &im));
            }
            let points =
                [1.0f64.next_up(), 0.7, 3e-200, 3e11, 1e200].map(num_complex::Complex64::from);
            for (value, point) in doubles.values(&points).into_iter().zip(points) {
                let z = ComplexDyadic::from_complex64(point).unwrap();
                assert!(value.rad().is_infinite() || encloses(&value.to_ball(), &p, &z));
                assert!(value.rad().is_infinite() || (1e-12..1e12).contains(&point.re));
            }
        }
    }
}

fn blocks_of(balls: &BallPoly) -> Option<BlockPoly> {
    BlockPoly::new(&Evaluator::new(balls).terms)
}

#[test]
fn rectangular_splitting_allows_for_powers_that_are_all_rounded_down() {
    let balls = BallPoly::new(vec![ComplexBall::ONE; 10_000]);
    let z = Dyadic::from_rational(&Rational::from_signeds(999_999, 1_000_000), 100).0.into();
    let value = blocks_of(&balls).unwrap().evaluate(&z, 0.0, 0.0);
    let miss = balls.evaluate(&z.into(), 200).sub(&value.mid.into(), 200);
    assert!(miss.mag() <= value.rad);
}

#[test]
fn rectangular_splitting_carries_its_largest_digits_and_refuses_what_it_cannot_hold() {
    let [c, x] = [(1i64 << 56) - 1, (1 << 55) - 1];
    let p = ExactPoly::from_gaussian_integers(vec![c.into(); 2], vec![c.into(); 2]);
    let z = ComplexDyadic::new(x.into(), x.into());
    assert!(encloses(&blocks_of(&p.to_balls(64)).unwrap().evaluate(&z, 55.5, 0.0), &p, &z));
    let long = ComplexBall::ONE.mul_pow2(2000);
    assert!(blocks_of(&BallPoly::new(vec![ComplexBall::ONE, long])).is_none());
}

#[test]
fn rectangular_splitting_allows_for_the_bits_that_it_drops() {
    let mut balls = vec![ComplexBall::ONE; 60];
    balls[0].rad = Mag::pow2(40);
    let value = blocks_of(&BallPoly::new(balls)).unwrap().evaluate(&ComplexDyadic::ONE, 0.0, 0.0);
    assert!(value.mid.is_zero());
    let rim = ExactPoly::from_integers([vec![1 + (1i64 << 40)], vec![1; 59]].concat());
    assert!(encloses(&value, &rim, &ComplexDyadic::ONE));
}

#[test]
fn rectangular_splitting_allows_for_the_radii_at_any_power() {
    for (power, z) in [(0, Dyadic::pow2(-3)), (7, Dyadic::from(1)), (59, Dyadic::from(3))] {
        let (mut balls, mut rim) = (vec![ComplexBall::ONE; 60], vec![1; 60]);
        (balls[power].rad, rim[power]) = (Mag::ONE, 2);
        let (z, blocks) = (ComplexDyadic::from(z), blocks_of(&BallPoly::new(balls)).unwrap());
        let value = blocks.evaluate(&z, z.mag().log2(), -200.0);
        assert!(encloses(&value, &ExactPoly::from_integers(rim), &z), "{power}");
        assert!(!blocks.is_sharp(z.mag().log2(), -200.0));
    }
}

/// Whether the quotient by exactly known roots holds its value, which is `point + 1`, if it is made.
fn quotient_holds(known: &[Dyadic], point: Dyadic) -> Option<bool> {
    let roots = known.iter().map(Dyadic::to_rational).chain([(-1).into()]);
    let whole = ExactPoly::from_roots(&Vec::from_iter(roots.map(|re| (re, 0.into()))));
    let centres = Vec::from_iter(known.iter().cloned().map(ComplexDyadic::from));
    let (discs, monitor) = (centres.iter().map(|z| (z, Mag::ZERO)), Monitor::default());
    let mut quotient =
        Quotient::new(Sampler::new(&whole, &monitor).unwrap(), &Vec::from_iter(discs))?;
    let values = quotient.sample(0, &[(&point.clone().into(), Mag::pow2(-200))], &monitor).unwrap();
    Some(values[0].contains(&(point.to_rational() + Rational::from(1)), &0.into()))
}

#[test]
fn a_quotient_allows_for_rounding_and_underflow() {
    // The root and the point, or the point and the difference, are rounded by nearly half a unit.
    let near = |offset: i64| Dyadic::from((1 << 60) + offset).mul_pow2(-60);
    assert_eq!(quotient_holds(&[near(127)], near((1 << 30) - 127)), Some(true));
    assert_eq!(quotient_holds(&[Dyadic::from(-127).mul_pow2(-60)], near(127)), Some(true));
    let beside_ones = |shift: i64| {
        let known = [vec![Dyadic::from(1_000_003).mul_pow2(shift); 4], vec![Dyadic::ONE; 5]];
        quotient_holds(&known.concat(), Dyadic::ZERO)
    };
    assert_eq!([beside_ones(-285), beside_ones(300)], [Some(true), None]);
}
