//! Exact polynomials, the polygon and the root bound, against known roots.

use malachite::Rational;
use quickcheck::{Gen, QuickCheck};
use rootcage_ball::{ComplexBall, Mag, Monitor, Stop};

use crate::*;

#[test]
fn known_roots_vanish_and_lie_within_the_bound() {
    fn property(seeds: Vec<(i8, i8, u8, i8)>) -> bool {
        let part = |n: i8, d: u8, shift: i8| {
            Rational::from_signeds(i64::from(n), i64::from(d) + 1) << (i64::from(shift) * 20)
        };
        let roots = Vec::from_iter(
            seeds.iter().map(|&(re, im, d, shift)| (part(re, d, shift), part(im, d, shift))),
        );
        let p = ExactPoly::from_roots(&roots);
        let bound = Rational::from(1) << (2 * root_bound(&p, &Monitor::default()).unwrap());
        let zero = (Rational::from(0), Rational::from(0));
        p.degree() == roots.len()
            && roots.iter().all(|(re, im)| p.evaluate(re, im) == zero && re * re + im * im < bound)
    }
    QuickCheck::new()
        .rng(Gen::from_size_and_seed(6, 1))
        .tests(100)
        .quickcheck(property as fn(_) -> bool);
}

#[test]
fn exact_arithmetic_matches_hand_results() {
    let p = ExactPoly::from_integers([0, 0, 6, 0, 0, -4, 0]);
    assert_eq!(p.split_zero_roots(), (2, ExactPoly::from_integers([6, 0, 0, -4])));
    assert_eq!(
        p.split_zero_roots().1.primitive().deflate(),
        (3, ExactPoly::from_integers([3, -2]))
    );
    assert_eq!(p.derivative(), ExactPoly::from_integers([0, 12, 0, 0, -20]));
    let half = ExactPoly::from_rationals(&[Rational::from_signeds(1, 2), 1.into()], &[]);
    assert_eq!(ExactPoly::from_numerators(vec![3.into(), 6.into()], Vec::new(), 6u32.into()), half);
    assert_eq!(
        half.add(&half).pow(2).sub(&ExactPoly::from_integers([1])),
        ExactPoly::from_integers([0, 4, 4])
    );
    assert_eq!(
        half.evaluate(&Rational::from_signeds(1, 3), &2.into()),
        (Rational::from_signeds(5, 6), 2.into())
    );
}

#[test]
fn the_polygon_skips_small_and_zero_coefficients() {
    let polygon = NewtonPolygon::new(&[Mag::ONE, Mag::ZERO, Mag::pow2(10), Mag::ONE, Mag::pow2(4)]);
    assert_eq!(
        Vec::from_iter(polygon.edges().map(|edge| (edge.end, edge.log2_radius))),
        [(2, -5.0), (4, 3.0)]
    );
}

#[test]
fn an_oracle_of_the_wrong_length_bounds_nothing() {
    let oracle = FnOracle::new(2, |_| vec![ComplexBall::ONE]);
    assert_eq!(root_bound(&oracle, &Monitor::default()), Err(Stop::PrecisionLimit));
}

#[test]
fn the_root_bound_holds_where_it_is_nearly_reached() {
    let bound = |oracle: &dyn Oracle| root_bound(oracle, &Monitor::default()).unwrap();
    // x^9 - t x^8 - t^2 x^7 - ... is negative up to its root near 2t, for t = 1.9.
    let t = Rational::from_signeds(19, 10);
    let mut descending = vec![Rational::from(1), -&t];
    (1..9).for_each(|k| descending.push(&descending[k] * &t));
    descending.reverse();
    let p = ExactPoly::from_rationals(&descending, &[]);
    assert!(p.evaluate(&(Rational::from(1) << bound(&p)), &0.into()).0 > 0u32);
    // Both sets of polynomials have a member with the root 128.
    let around_one = |rad: f64| ComplexBall::new(ComplexBall::ONE.mid, Mag::from_f64(rad));
    for radii in [[129.0, 0.0], [0.0, 127.0 / 128.0]] {
        assert!(bound(&BallPoly::new(radii.map(around_one).into())) > 7);
    }
}

#[test]
fn few_terms_are_the_same_polynomial_as_all_coefficients() {
    use std::hash::{BuildHasher, RandomState};
    let terms = [(300, [6, 0]), (600, [0, 0]), (900, [-4, 10]), (1500, [2, 0])];
    let few = ExactPoly::from_terms(terms.map(|(k, c)| (k, c.map(Into::into))).into(), 4u32.into());
    let [re, im] = [0, 1].map(|part| {
        let at = |k: usize| terms.iter().find(|term| term.0 == k).map_or(0, |term| term.1[part]);
        Vec::from_iter((0..2000).map(|k| at(k).into()))
    });
    let all = ExactPoly::from_numerators(re, im, 4u32.into());
    let hasher = RandomState::new();
    assert_eq!((&few, hasher.hash_one(&few)), (&all, hasher.hash_one(&all)));
    assert_eq!((few.degree(), few.bit_size(), few.is_real()), (1500, 3, false));
    assert_eq!(
        [few.coefficient(900), few.coefficient(901)],
        [900, 901].map(|k| all.coefficient(k))
    );
    assert_eq!(few.split_zero_roots().1.deflate().1.re(), [3, -2, 1]);
    assert_eq!((few.re(), few.im()), (all.re(), all.im()));
}
