use malachite::base::num::basic::traits::{One, Zero};
use quickcheck::{Gen, QuickCheck};

use super::*;
use crate::FnOracle;

type Point = (Rational, Rational);

const ORIGIN: Point = (Rational::ZERO, Rational::ZERO);

fn point(re: i64, im: i64, denominator: i64) -> Point {
    (Rational::from_signeds(re, denominator), Rational::from_signeds(im, denominator))
}

/// Checks both forms of the answer against the exact squared distances of the roots.
fn check(roots: &[Point], centre: &Point, delta: Mag) {
    let (poly, monitor) = (ExactPoly::from_roots(roots), Monitor::default());
    let square = |x: Rational| &x * &x;
    let mut distances: Vec<Rational> =
        roots.iter().map(|(re, im)| square(re - &centre.0) + square(im - &centre.1)).collect();
    distances.sort();
    let radii = root_radii(&poly, (&centre.0, &centre.1), delta, &monitor).unwrap();
    let ratio = square(Rational::ONE + Dyadic::from_mag(delta).unwrap().to_rational());
    assert!(radii.iter().all(|a| a.outer.to_rational() <= a.inner.to_rational() * &ratio));
    let cover = merge(radii.clone());
    assert!(cover.windows(2).all(|pair| pair[0].outer < pair[1].inner));
    for annuli in [radii, cover] {
        let each: Vec<&Annulus> = annuli.iter().flat_map(|a| repeat_n(a, a.count)).collect();
        assert_eq!(each.len(), roots.len());
        for (annulus, distance) in each.into_iter().zip(&distances) {
            if *distance == 0u32 {
                assert!(annulus.outer.is_zero());
            } else {
                assert!(square(annulus.inner.to_rational()) < *distance);
                assert!(square(annulus.outer.to_rational()) > *distance);
            }
        }
    }
}

#[test]
fn annuli_hold_known_roots() {
    fn property(roots: Vec<(i8, i8, i8)>, centre: (i8, i8), bits: u8, spread: u8) {
        let scaled = |&(re, im, scale): &(i8, i8, i8)| -> Point {
            let (re, im) = point(re as i64 % 5, im as i64 % 3, 3);
            let shift = scale as i64 * [0, 0, 1, 30][spread as usize % 4];
            (re << shift, im << shift)
        };
        let roots: Vec<Point> = roots.iter().map(scaled).collect();
        let delta = Mag::new(1.3, 3 - bits as i64 % 90);
        check(&roots, &point(centre.0 as i64 % 3, centre.1 as i64 % 2, 3), delta);
    }
    let property = property as fn(Vec<(i8, i8, i8)>, (i8, i8), u8, u8);
    QuickCheck::new().rng(Gen::from_size_and_seed(12, 1)).tests(150).quickcheck(property);
}

#[test]
fn many_roots_on_one_circle_share_an_annulus() {
    let on_circle = |t: i64| point(1 - t * t, 2 * t, 1 + t * t);
    check(&(-12..12).map(on_circle).collect::<Vec<_>>(), &ORIGIN, Mag::pow2(-30));
    let poly = ExactPoly::from_integers([-1].into_iter().chain([0; 63]).chain([1]));
    let cover = annuli_cover(&poly, (&ORIGIN.0, &ORIGIN.1), Mag::pow2(-40), &Monitor::default());
    let [annulus] = &cover.unwrap()[..] else { panic!("expected one annulus") };
    assert!(annulus.count == 64 && annulus.inner < Dyadic::ONE && annulus.outer > Dyadic::ONE);
}

#[test]
fn far_centres_and_tiny_widths_work() {
    let roots: Vec<Point> = (1..=12).map(|k| point(k, k * k % 7, 5)).collect();
    check(&roots, &point(1_000_000_007, -777_777_777, 13), Mag::pow2(-300));
}

#[test]
fn ill_conditioned_roots_are_separated() {
    let roots: Vec<Point> = (1..=300).map(|k| point(k, 0, 1)).collect();
    check(&roots, &ORIGIN, default_delta(300));
    check(&roots[..60], &point(0, 1, 1), default_delta(60));
}

#[test]
fn an_inexact_root_at_the_centre_stops() {
    let poly = ExactPoly::from_roots(&[point(1, 0, 1), point(1, 0, 3)]);
    let oracle = FnOracle::new(2, |precision| poly.to_balls(precision).coefficients);
    let (centre, monitor) = ((&Rational::ONE, &ORIGIN.1), Monitor::default());
    assert_eq!(guiding_cover(&oracle, centre, &monitor), Ok(None));
    let monitor = monitor.with_precision_limit(2000);
    assert_eq!(root_radii(&oracle, centre, Mag::ONE, &monitor), Err(Stop::PrecisionLimit));
    assert_eq!(root_radii(&poly, centre, Mag::ZERO, &monitor), Err(Stop::PrecisionLimit));
}

#[test]
fn blocks_of_long_sums_hold_known_roots() {
    for (degree, spread, shift) in [(90, 2, 0), (131, 11, -900), (170, 40, 77)] {
        let root = |k: i64| point(40 + k * k % spread, k * k * k % 37 - 18, 41);
        let scaled = |(re, im): Point| -> Point { (re << shift, im << shift) };
        let roots: Vec<Point> = (0..degree).map(root).map(scaled).collect();
        check(&roots, &ORIGIN, Mag::pow2(-24));
    }
}

#[test]
fn multiple_roots_cost_no_more_bits_than_simple_ones() {
    let distinct = [point(1, 0, 3), point(0, 1, 3), point(0, 0, 1), point(-7, 2, 5)];
    let roots: Vec<Point> =
        distinct.into_iter().zip([40, 25, 3, 1]).flat_map(|(root, m)| repeat_n(root, m)).collect();
    check(&roots, &ORIGIN, Mag::pow2(-60));
    let monitor = Monitor::default().with_precision_limit(300);
    let centre = point(700, 1, 7);
    root_radii(&ExactPoly::from_roots(&roots), (&centre.0, &centre.1), Mag::pow2(-60), &monitor)
        .unwrap();
}

#[test]
fn the_estimate_of_the_precision_is_near_what_is_needed() {
    // Without the estimate, the tries would be at 261, 391 and 586 bits.
    let (poly, monitor) = (crate::families::bernoulli(256), Monitor::default());
    let cover = guiding_cover(&poly, (&ORIGIN.0, &ORIGIN.1), &monitor).unwrap().unwrap();
    assert_eq!(cover.iter().map(|annulus| annulus.count).sum::<usize>(), 256);
    assert!((392..450).contains(&monitor.max_precision()), "{}", monitor.max_precision());
}

#[test]
fn exact_shifts_to_one_and_i_keep_roots_at_the_centre() {
    let roots = [point(1, 0, 1), point(0, 1, 1), point(0, 1, 1), point(0, -1, 1), point(5, -3, 7)];
    for centre in [point(1, 0, 1), point(0, 1, 1)] {
        check(&roots, &centre, Mag::pow2(-20));
    }
}
