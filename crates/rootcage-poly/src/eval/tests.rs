//! Each kernel encloses the exact value, and is as tight as it says.

use malachite::{Integer, Rational};
use quickcheck::{Gen, QuickCheck};

use super::compensated::CompensatedPoly;
use super::*;
use crate::ExactPoly;
use rootcage_ball::Monitor;

type Number = (i64, u8, i8);

/// A number of up to several hundred bits.
fn dyadic((seed, length, exponent): Number) -> Dyadic {
    let mantissa = (0..length % 4).fold(Integer::from(seed), |m, _| {
        &m * &m / Integer::from(3) * Integer::from(seed.signum())
    });
    Dyadic::new(mantissa, i64::from(exponent) - 40)
}

fn polynomial(terms: &[(Number, Number)], real: bool, gap: usize) -> ExactPoly {
    let mut parts = [Vec::new(), Vec::new()];
    for (k, (re, im)) in terms.iter().enumerate() {
        parts.iter_mut().for_each(|part| part.resize(k * gap, Rational::from(0)));
        parts[0].push(dyadic(*re).to_rational() / Rational::from(1 + 2 * (re.1 / 250)));
        parts[1].push(if real { Rational::from(0) } else { dyadic(*im).to_rational() });
    }
    ExactPoly::from_rationals(&parts[0], &parts[1])
}

fn encloses(value: &ComplexBall, p: &ExactPoly, z: &ComplexDyadic) -> bool {
    let (re, im) = p.evaluate(&z.re.to_rational(), &z.im.to_rational());
    value.contains(&re, &im)
}

fn check(property: impl quickcheck::Testable, size: usize, tests: u64) {
    QuickCheck::new().rng(Gen::from_size_and_seed(size, 7)).tests(tests).quickcheck(property);
}

#[test]
fn evaluation_encloses_the_exact_value_tightly() {
    fn property(terms: Vec<(Number, Number)>, z: (Number, Number), shape: u8, bits: u8) -> bool {
        let p = polynomial(&terms, shape & 1 == 0, 1);
        let z = ComplexDyadic::new(
            dyadic(z.0),
            if shape & 2 == 0 { Dyadic::ZERO } else { dyadic(z.1) },
        );
        let precision = u64::from(bits) * u64::from(shape >> 6) + 2;
        let balls = p.to_balls(if shape & 4 == 0 { precision } else { 2000 });
        let value = Evaluator::new(&balls).at(&z, precision);
        let terms = balls.mags().into_iter().zip(0..).map(|(size, k)| size * z.mag().pow(k));
        let allowed = terms.max().unwrap_or_default().mul_pow2(7 - precision as i64);
        encloses(&value, &p, &z)
            && encloses(&balls.evaluate(&z.clone().into(), precision), &p, &z)
            && value.rad <= allowed
    }
    check(property as fn(_, _, _, _) -> bool, 14, 3000);
}

#[test]
fn short_points_and_sparse_polynomials_are_enclosed() {
    fn property(terms: Vec<(Number, Number)>, z: (i16, i16), sparse: bool, bits: u8) -> bool {
        let p = polynomial(&terms, bits.is_multiple_of(2), if sparse { 450 } else { 2 });
        let z = ComplexDyadic::new(Dyadic::from(i64::from(z.0)), Dyadic::from(i64::from(z.1)))
            .mul_pow2(-15);
        encloses(&Evaluator::new(&p.to_balls(300)).at(&z, u64::from(bits)), &p, &z)
    }
    check(property as fn(_, _, _, _) -> bool, 5, 300);
}

#[test]
fn compensated_horner_encloses_on_the_simd_and_the_scalar_path() {
    fn property(terms: Vec<(Number, Number)>, z: (i64, i64), shift: i8, bits: u8) -> bool {
        let p = polynomial(&terms, bits.is_multiple_of(2), 1);
        let evaluator = Evaluator::new(&p.to_balls(u64::from(bits) + 2));
        let z = ComplexDyadic::new(Dyadic::from(z.0 >> 11), Dyadic::from(z.1 >> 11))
            .mul_pow2(i64::from(shift / 3) - 52);
        let Some(poly) = CompensatedPoly::new(&evaluator.terms, &evaluator.sizes) else {
            return true;
        };
        let points = Vec::from_iter(poly.admit(&z));
        [pulp::Arch::Scalar, pulp::Arch::new()]
            .iter()
            .flat_map(|&arch| poly.evaluate(arch, &points))
            .all(|value| value.rad.is_finite() && encloses(&value, &p, &z))
    }
    check(property as fn(_, _, _, _) -> bool, 40, 600);
}

#[test]
fn the_sampler_meets_its_tolerance_for_taylor_coefficients() {
    let p = ExactPoly::from_roots(&Vec::from_iter(
        (1..30).map(|k| (Rational::from_signeds(k, 7), Rational::from(k % 3))),
    ));
    let z = ComplexDyadic::new(Dyadic::from(1_000_001), Dyadic::from(3)).mul_pow2(-20);
    let monitor = Monitor::default();
    let mut sampler = Sampler::new(&p, &monitor).unwrap();
    let half_second = p
        .derivative()
        .derivative()
        .mul(&ExactPoly::from_rationals(&[Rational::from_signeds(1, 2)], &[]));
    for tolerance in [10, -20, -700, -3000].map(Mag::pow2) {
        for (order, exact) in [(0, &p), (2, &half_second)] {
            for value in sampler.sample(order, &[(&z, tolerance); 5], &monitor).unwrap() {
                assert!(encloses(&value, exact, &z) && value.rad <= tolerance);
            }
        }
    }
}

#[test]
fn batched_horner_encloses_tightly_on_the_simd_and_the_scalar_path() {
    fn property(terms: Vec<(Number, Number)>, zs: Vec<(i64, i64)>, shift: i8, bits: u8) -> bool {
        let p = polynomial(&terms, bits.is_multiple_of(2), 1 + usize::from(bits.is_multiple_of(5)));
        let exact = bits % 4 < 2;
        let evaluator = Evaluator::new(&p.to_balls(if exact { 3000 } else { u64::from(bits) + 2 }));
        let shift = i64::from(shift / 3);
        let point = |&(re, im): &(i64, i64)| {
            ComplexDyadic::new(Dyadic::from(re >> 16), Dyadic::from(im >> 16)).mul_pow2(shift - 48)
        };
        let mut points = Vec::from_iter(zs.iter().take(9).map(point));
        points.retain(|z| batched::scale_of(z) == Some(shift));
        let aim =
            evaluator.sizes.largest_term(shift as f64 - 1.0).max(-1e4) - 2.0 * f64::from(bits);
        let requests = Vec::from_iter(points.iter().map(|z| (z, aim)));
        let poly = batched::BatchedPoly::new(&evaluator.terms, shift).unwrap();
        [pulp::Arch::Scalar, pulp::Arch::new()].iter().all(|&arch| {
            poly.evaluate(arch, &requests).iter().zip(&points).all(|(value, z)| {
                encloses(value, &p, z) && (!exact || value.rad.log2() < aim + 9.0)
            })
        })
    }
    check(property as fn(_, _, _, _) -> bool, 30, 400);
}

#[test]
fn batched_digits_stay_exact_at_their_largest() {
    // Digits of all ones, at the points of the largest modulus.
    let ones = (Integer::from(1) << 480u32) - Integer::from(1);
    let terms = Vec::from_iter((0..300).map(|k| &ones * Integer::from([1, 1, -1, -1][k / 2 % 4])));
    let p = ExactPoly::from_gaussian_integers(terms[2..].to_vec(), terms[..298].to_vec());
    let edge = (1 << SHORT_BITS) - 1;
    let points = [(edge, edge), (edge, -edge), (-edge, edge), (edge, 0)]
        .map(|(re, im)| ComplexDyadic::new(re.into(), im.into()).mul_pow2(-48));
    let poly = batched::BatchedPoly::new(&Evaluator::new(&p.to_balls(500)).terms, 0).unwrap();
    let values = poly.evaluate(pulp::Arch::new(), &points.each_ref().map(|z| (z, -100.0)));
    assert!(values.iter().zip(&points).all(|(v, z)| encloses(v, &p, z) && v.rad.log2() < -80.0));
}

#[test]
fn rectangular_splitting_encloses_the_exact_value_tightly() {
    fn property(terms: Vec<(Number, Number)>, z: (Number, Number), shape: u8, bits: u16) -> bool {
        let p = polynomial(&terms, shape & 1 == 0, 1 + usize::from(shape >> 6)).primitive();
        let im = if shape & 2 == 0 { Dyadic::ZERO } else { dyadic(z.1) };
        let z = ComplexDyadic::new(dyadic(z.0), im);
        // Near the unit circle or far from it, and now and then long enough for the fast products.
        let z = z.mul_pow2(i64::from(shape >> 3 & 3) * 7 - 8 - z.re.top().max(z.im.top()));
        let bits = f64::from(if shape & 28 == 12 { 9000 + bits % 2000 } else { bits % 700 });
        let evaluator = Evaluator::new(&p.to_balls(5000));
        let Some(blocks) = BlockPoly::new(&evaluator.terms).filter(|_| !z.is_zero()) else {
            return true;
        };
        let aim = evaluator.sizes.largest_term(z.mag().log2()) - bits;
        let value = blocks.evaluate(&z, z.mag().log2(), aim);
        encloses(&value, &p, &z) && value.rad.log2() <= aim + 8.0
    }
    check(property as fn(_, _, _, _) -> bool, 14, 500);
}

#[test]
fn rectangular_splitting_takes_long_points_of_short_coefficients() {
    let p = crate::families::random(60, 30, 1);
    let z = ComplexBall::from_rationals(
        &Rational::from_signeds(2, 3),
        &Rational::from_signeds(5, 7),
        9500,
    )
    .mid;
    let evaluator = Evaluator::new(&p.to_balls(64));
    assert!(evaluator.blocks_for(&z, z.mag().log2(), -19_000.0).is_some());
    assert!(encloses(&evaluator.at(&z, 19_000), &p, &z));
    // Rounded ones too, however short the leading one is.
    let p = crate::families::random(2000, 512, 1);
    let z = ComplexBall::from(z).round(100).mid;
    let evaluator = Evaluator::new(&p.to_balls(160));
    assert!(evaluator.blocks_for(&z, z.mag().log2(), 512.0 - 130.0).is_some());
    let value = evaluator.at(&z, 130);
    assert!(encloses(&value, &p, &z) && value.rad < Mag::pow2(512 - 110));
}

#[test]
fn a_quotient_allows_for_the_discs_of_the_known_roots() {
    let roots = [3, -7, 20, 20, 41, 1000].map(|re| (Rational::from(re), Rational::from(1)));
    let (whole, rest) = (ExactPoly::from_roots(&roots), ExactPoly::from_roots(&roots[4..]));
    let at = |re: f64| ComplexDyadic::new(Dyadic::from_f64(re).unwrap(), Dyadic::ONE);
    let centres = [3.0, -7.0, 20.0, 20.0].map(|re| at(re + 0.0625));
    let known = centres.each_ref().map(|centre| (centre, Mag::pow2(-4)));
    let monitor = Monitor::default();
    let mut quotient = Quotient::new(Sampler::new(&whole, &monitor).unwrap(), &known).unwrap();
    let points = [-8.0, 21.0, 300.0, 20.1].map(at);
    let values = quotient.sample(0, &points.each_ref().map(|z| (z, Mag::ONE)), &monitor).unwrap();
    for (value, z) in values.iter().zip(&points).take(3) {
        assert!(encloses(value, &rest, z) && value.rad < value.mid.mag().mul_pow2(-1));
    }
    assert!(!values[3].rad.is_finite());
}
