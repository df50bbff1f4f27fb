//! Each reduction gives back known roots, by its own route and without the fallback.

use malachite::Rational;
use malachite::base::num::arithmetic::traits::Pow;
use quickcheck::{Arbitrary, Gen};
use rootcage_ball::{ComplexBall, ComplexDyadic, Counter, Mag, Monitor};
use rootcage_poly::families::{from_name, mignotte};
use rootcage_poly::{BallPoly, ExactPoly, FnOracle, Oracle};
use rootcage_predicates::{Cluster, RealRoot};

use super::powers::{self, Root, root_of_unity};
use crate::testing::{on_axis, ratio};
use crate::{Accuracy, complex, real};

fn with_roots(roots: &[Rational]) -> ExactPoly {
    ExactPoly::from_roots(&on_axis(roots))
}

/// `p(x - shift)`, by Horner's rule.
fn shifted(poly: &ExactPoly, shift: &Rational) -> ExactPoly {
    let (linear, constant) = (with_roots(std::slice::from_ref(shift)), |k| {
        ExactPoly::from_rationals(&[poly.coefficient(k).0], &[])
    });
    (0..poly.degree())
        .rev()
        .fold(constant(poly.degree()), |sum, k| sum.mul(&linear).add(&constant(k)))
}

fn discs(oracle: &dyn Oracle, digits: u64, route: &str) -> Vec<Cluster> {
    let monitor = Monitor::default();
    let outcome =
        complex::solve(oracle, &complex::Request::new(Accuracy::Digits(digits)), &monitor);
    let methods = monitor.methods();
    assert!(methods.contains(&route) && !methods.contains(&"ccluster"), "{methods:?}");
    assert_eq!((outcome.stop, outcome.found.len()), (None, oracle.degree()));
    let scale = Mag::from_f64(10.0).pow(digits);
    assert!(outcome.found.iter().all(|disc| disc.radius * scale <= disc.centre.mag_down()));
    outcome.found
}

fn intervals(oracle: &dyn Oracle, request: &real::Request, route: &str) -> Vec<RealRoot> {
    let monitor = Monitor::default();
    let outcome = real::solve(oracle, request, &monitor);
    assert!(
        outcome.stop.is_none() && monitor.methods().contains(&route),
        "{:?}",
        monitor.methods()
    );
    outcome.found
}

fn holds(disc: &Cluster, reach: Mag, re: &Rational, im: &Rational) -> bool {
    ComplexBall::new(disc.centre.clone(), reach).contains(re, im)
}

#[test]
fn rational_roots_are_exact_whatever_their_shift_and_denominator() {
    let random = &mut Gen::from_size_and_seed(100, 1);
    for (shift, denominator) in
        [(0, 1), (3000, 1), (0, 513), (-1 << 50, 7), (12_345, 1_000_000_007)]
    {
        let mut step = 0;
        let mut next = |_| {
            step += 1 + i64::from(u8::arbitrary(random) % 3);
            ratio(shift + step, denominator)
        };
        let roots = Vec::from_iter((0..60).map(&mut next));
        let poly = with_roots(&roots);
        let [in_all, in_part, of_discs] = match (shift, denominator) {
            (0, 1) => ["integers", "line", "aberth"],
            (0, _) => ["aberth", "line", "aberth"],
            _ => ["centre"; 3],
        };
        let (lo, hi) = (roots.first().cloned(), roots.last().cloned());
        let requests = [real::Request::new(0), real::Request { lo, hi, ..real::Request::new(0) }];
        for (request, route) in requests.iter().zip([in_all, in_part]) {
            let found = intervals(&poly, request, route);
            let are_exact = found.iter().zip(&roots).all(|(a, b)| a.lo == *b && a.hi == *b);
            assert!(found.len() == 60 && are_exact, "{shift} {denominator}");
        }
        let mixed =
            poly.mul(&shifted(&from_name("random:20:8").unwrap(), &ratio(shift, denominator)));
        for discs in [discs(&poly, 40, of_discs), discs(&mixed, 16, "aberth")] {
            for root in &roots {
                let near = discs.iter().filter(|disc| holds(disc, disc.clearance, root, &0.into()));
                let [disc] = Vec::from_iter(near)[..] else { panic!("{root}") };
                assert!(holds(disc, disc.radius, root, &0.into()) && disc.real == Some(true));
            }
        }
    }
}

#[test]
fn many_rational_roots_get_their_discs_from_the_line() {
    let roots = Vec::from_iter((1..=crate::tuning::LINE_DEGREE as i64).map(|k| ratio(k - 390, 1)));
    let poly = with_roots(&roots).split_zero_roots().1.mul(&ExactPoly::from_integers([-1, 2]));
    for (poly, others) in [(poly.clone(), 0), (poly.mul(&from_name("random:20:8").unwrap()), 20)] {
        let found = discs(&poly, 16, "integers");
        assert_eq!(found.len(), roots.len() + others);
        for root in roots.iter().filter(|root| **root != 0u32) {
            let disc = &found[found.partition_point(|disc| {
                disc.centre.re.to_f64() < f64::try_from(root).unwrap() - 1e-9
            })];
            assert!(holds(disc, disc.radius, root, &0.into()) && disc.real == Some(true));
        }
    }
}

#[test]
fn a_shift_is_undone() {
    let dense = ExactPoly::from_integers((0..=150i64).map(|k| k.pow(3) % 101 - 47));
    let sparse = ExactPoly::from_integers(
        (0..=120).map(|k| [3, -5, 0][(k % 17).min(2)] + i32::from(k == 120)),
    );
    for (poly, shift) in [
        (&dense, ratio(3, 1)),
        (&dense, ratio(-5, 7)),
        (&sparse, ratio(1, 1)),
        (&sparse, ratio(999, 1000)),
    ] {
        let moved = shifted(poly, &shift);
        let plain =
            complex::solve(poly, &complex::Request::new(Accuracy::Digits(60)), &Monitor::default())
                .found;
        for disc in discs(&moved, 16, "centre") {
            let held = |reach| {
                let is_held = |root: &&Cluster| {
                    holds(
                        &disc,
                        reach,
                        &(root.centre.re.to_rational() + &shift),
                        &root.centre.im.to_rational(),
                    )
                };
                plain.iter().filter(is_held).count()
            };
            assert_eq!([held(disc.radius), held(disc.clearance)], [1, 1]);
        }
        let real = plain.iter().filter(|root| root.real == Some(true));
        let real = Vec::from_iter(real.map(|root| root.centre.re.to_rational() + &shift));
        let found = intervals(&moved, &real::Request::new(16), "centre");
        assert!(
            found.len() == real.len()
                && found.iter().zip(&real).all(|(a, x)| a.lo <= *x && *x <= a.hi)
        );
    }
}

#[test]
fn the_roots_of_a_polynomial_in_a_power_are_the_roots_of_its_roots() {
    for (power, digits) in [(2, 1), (3, 16), (4, 100), (7, 0), (50, 30)] {
        let mut inner = Vec::from_iter((1..=20).map(|k| ratio(k * k - 90, 7)));
        inner.push(&inner[0] + (ratio(1, 3) >> 100u32));
        let thin = with_roots(&inner);
        let spread = (0..=power * 21)
            .map(|k| if k % power == 0 { thin.coefficient(k / power).0 } else { 0.into() });
        let poly = ExactPoly::from_rationals(&Vec::from_iter(spread), &[]);
        let found = discs(&poly, digits, "powers");
        for disc in &found {
            let raised = ComplexBall::new(disc.centre.clone(), disc.radius).pow(power as u64, 999);
            assert!(inner.iter().any(|root| raised.contains(root, &0.into())));
            let is_near = |other: &&Cluster| {
                (&other.centre - &disc.centre).mag() + other.radius < disc.clearance
            };
            assert!(power > 9 || found.iter().filter(is_near).count() == 1);
        }
        let blurred = FnOracle::new(poly.degree(), |bits| poly.to_balls(bits).coefficients).real();
        let real = intervals(&blurred, &real::Request::new(digits), "powers");
        assert_eq!(real.len(), found.iter().filter(|disc| disc.real == Some(true)).count());
        for RealRoot { lo, hi, .. } in real {
            let [a, b] = [lo, hi].map(|end| end.pow(power as u64));
            assert_eq!(inner.iter().filter(|root| (a <= **root) != (b <= **root)).count(), 1);
        }
    }
}

#[test]
fn a_disc_around_a_root_reaches_the_roots_of_the_rim() {
    let point = |re: i64| ComplexDyadic::new(re.into(), 0.into());
    let disc = Root::of(&point(17), 2, 20).disc(Mag::from_f64(8.0), 2);
    assert!(disc.contains(&3.into(), &0.into()) && disc.contains(&5.into(), &0.into()));
    let sixth = root_of_unity(6, 300);
    assert!(sixth.re().contains(&ratio(1, 2)) && sixth.rad < Mag::pow2(-290));
}

#[test]
fn a_disc_around_a_root_allows_for_its_residual() {
    for w in 2..99i64 {
        let root = Root::of(&ComplexDyadic::new(w.into(), 0.into()), 2, 20);
        let (disc, square) = (root.disc(Mag::ZERO, 2), &root.point * &root.point);
        assert!((&square.re - &w.into()).mag_down() <= root.residual);
        assert!(disc.pow(2, 999).contains(&w.into(), &0.into()));
    }
}

/// `x^2 - 49`, which knows that its roots are below 8.
struct Bounded;

impl Oracle for Bounded {
    fn degree(&self) -> usize {
        2
    }

    fn approximate(&self, precision: u64) -> BallPoly {
        ExactPoly::from_integers([-49, 0, 1]).to_balls(precision)
    }

    fn quick_root_bound(&self) -> Option<i64> {
        Some(3)
    }
}

#[test]
fn a_power_needs_exact_gaps_and_no_root_at_zero() {
    let monitor = Monitor::default();
    let power = |oracle: &dyn Oracle| powers::find(oracle, &monitor).unwrap().map(|p| p.power);
    let poly = ExactPoly::from_integers([1, 0, -3, 0, 1]);
    let blurred = |k: usize| {
        let mut balls = poly.to_balls(9).coefficients;
        balls[k].rad = Mag::ONE;
        power(&FnOracle::new(4, move |_| balls.clone()))
    };
    assert_eq!([0, 1, 2].map(blurred), [None, None, Some(2)]);
    assert_eq!(power(&ExactPoly::from_integers([0, 0, -3, 0, 1])), None);
    let inner = powers::find(&Bounded, &monitor).unwrap().unwrap().inner;
    assert_eq!(inner.quick_root_bound(), Some(6));
}

#[test]
fn close_pairs_pay_for_their_own_precision() {
    let half = from_name("random:20:30").unwrap();
    let poly = half.mul(&half).sub(&ExactPoly::from_rationals(&[ratio(1, 1) >> 600u32], &[]));
    let found = discs(&poly, 16, "pairs");
    let real = intervals(&poly, &real::Request::new(0), "line");
    assert_eq!(real.len(), found.iter().filter(|disc| disc.real == Some(true)).count());
    let monitor = Monitor::default();
    let outcome = real::solve(&mignotte(200, 400), &real::Request::new(0), &monitor);
    assert!(outcome.found.len() == 4 && monitor.counted(Counter::Nodes) < 200);
}

#[test]
fn a_high_degree_is_factored_only_if_it_has_a_multiple_real_root() {
    let sparse = ExactPoly::from_integers((0..=3001).map(|k| match k {
        0 | 3001 => 1,
        1 => -3,
        _ => 0,
    }));
    let poly = sparse.mul(&ExactPoly::from_integers([-2, 0, 1]).pow(2));
    let multiplicities = Vec::from_iter(
        intervals(&poly, &real::Request::new(16), "line").iter().map(|root| root.multiplicity),
    );
    assert_eq!(multiplicities, [2, 1, 1, 1, 2]);
}

#[test]
fn the_origin_does_not_move_back_and_forth() {
    // From the cluster at 1/1000 the polynomial is sparse about 0, and from 0 the cluster is its bulk.
    let cluster = ExactPoly::from_integers([-1, 1000]).pow(35);
    let poly = ExactPoly::from_integers((0..=40).map(|k| i32::from(k == 40))).sub(&cluster);
    let real = discs(&poly, 16, "centre").into_iter().filter(|disc| disc.real == Some(true));
    assert_eq!([real.count(), intervals(&poly, &real::Request::new(16), "centre").len()], [2, 2]);
}

#[test]
fn a_coefficient_that_turns_out_to_be_zero_changes_no_root() {
    let poly = ExactPoly::from_integers([-2, 0, 0, 1, 0, 1]);
    let oracle = FnOracle::new(5, |bits| {
        let mut balls = poly.to_balls(bits).coefficients;
        balls[1].rad = if bits <= 128 { Mag::pow2(-120) } else { Mag::ZERO };
        balls
    });
    let found = intervals(&oracle.real(), &real::Request::new(70), "line");
    assert!(found.len() == 1 && found[0].lo <= 1u32 && found[0].hi >= 1u32);
}
