//! The tests against known roots, from fresh and from inherited models.

use std::cmp::Ordering;

use malachite::Rational;
use quickcheck::{Gen, QuickCheck};
use rootcage_ball::RealBall;
use rootcage_poly::{ExactPoly, FnOracle};

use super::*;

fn known(seeds: &[(i8, i8)]) -> Vec<(Rational, Rational)> {
    seeds
        .iter()
        .map(|&(re, im)| (Rational::from_signeds(re / 8, 6), Rational::from_signeds(im / 32, 2)))
        .collect()
}

fn inside(roots: &[(Rational, Rational)], centre: &ComplexDyadic, radius: Mag) -> usize {
    roots
        .iter()
        .filter(|(re, im)| ComplexBall::new(centre.clone(), radius).contains(re, im))
        .count()
}

#[test]
fn counts_are_true_and_fail_only_near_a_root() {
    fn property(seeds: Vec<(i8, i8)>, path: Vec<(i8, i8, u8)>, scalar: bool) -> bool {
        let (roots, monitor) = (known(&seeds), Monitor::default());
        let p = ExactPoly::from_roots(&roots);
        let mut pellet = Pellet::new(&p, &monitor);
        pellet.arch = if scalar { Arch::Scalar } else { pellet.arch };
        let (mut near, mut centre, mut scale) = (Near::default(), ComplexDyadic::ZERO, 2);
        path.iter().all(|&(x, y, size)| {
            centre = &centre
                + &ComplexDyadic::new(i64::from(x / 64).into(), i64::from(y / 100).into())
                    .mul_pow2(scale - 2);
            scale -= i64::from(size % 3);
            let radius = Dyadic::from(i64::from(size / 2) + 128).mul_pow2(scale - 8);
            let excluded = pellet.excludes(&mut near.clone(), &centre, &radius).unwrap();
            let count = pellet.count(&mut near, &centre, &radius).unwrap();
            let within =
                |factor: f64| inside(&roots, &centre, radius.mag() * Mag::from_f64(factor));
            count.map_or(within(0.94) < within(1.34), |k| k == within(1.0))
                && if excluded { within(1.0) == 0 } else { within(1.34) > 0 }
        })
    }
    QuickCheck::new()
        .rng(Gen::from_size_and_seed(50, 5))
        .tests(200)
        .quickcheck(property as fn(_, _, _) -> bool);
}

#[test]
fn coarse_coefficients_never_give_a_wrong_count() {
    fn property(seeds: Vec<(i8, i8)>, x: i8, size: u8, bits: u8) -> bool {
        let (roots, bits) = (known(&seeds), 2 + u64::from(bits % 16));
        let (p, monitor) =
            (ExactPoly::from_roots(&roots), Monitor::default().with_precision_limit(bits));
        let oracle = FnOracle::new(p.degree(), |_| p.to_balls(bits).coefficients);
        let (centre, radius) = (
            Dyadic::from(i64::from(x)).mul_pow2(-6).into(),
            Dyadic::from(i64::from(size) + 1).mul_pow2(-7),
        );
        let count = Pellet::new(&oracle, &monitor)
            .count(&mut Near::default(), &centre, &radius)
            .ok()
            .flatten();
        count.is_none_or(|k| k == inside(&roots, &centre, radius.mag()))
    }
    QuickCheck::new()
        .rng(Gen::from_size_and_seed(6, 6))
        .tests(3000)
        .quickcheck(property as fn(_, _, _, _) -> bool);
}

#[test]
fn soft_comparison_ends_on_equal_numbers() {
    let third =
        |n: i64| move |bits: u64| RealBall::from_rational(&Rational::from_signeds(n, 3), bits);
    let order = |a, b| soft_compare(third(a), third(b), &Monitor::default()).unwrap();
    assert_eq!(
        [order(1, 1), order(0, 1), order(2, 1)],
        [Ordering::Equal, Ordering::Less, Ordering::Greater]
    );
}
