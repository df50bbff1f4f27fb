//! What is derived from an answer keeps its guarantees.

use malachite::base::num::arithmetic::traits::{Abs, Pow};
use rootcage_ball::{ComplexDyadic, Dyadic, Mag, Monitor};
use rootcage_predicates::{Cluster, Outcome, RealRoot};

use crate::*;

fn poly(text: &str) -> Polynomial {
    text.parse().unwrap()
}

fn exact(double: f64) -> Rational {
    Rational::try_from(double).unwrap()
}

fn holds(disc: &Disc, re: &Rational, im: &Rational) -> bool {
    (disc.re.to_rational() - re).pow(2u64) + (disc.im.to_rational() - im).pow(2u64)
        <= disc.radius.to_rational().pow(2u64)
}

#[test]
fn roots_beyond_the_doubles_convert_with_an_infinite_error() {
    let far = poly("(x + 1e400)(x - 1e-400)");
    let (discs, intervals) = (far.roots().unwrap(), far.real_roots().unwrap());
    assert_eq!(discs.clusters[0].to_double(), (f64::MIN.into(), f64::INFINITY));
    assert_eq!(intervals.roots[0].to_double(), (f64::MIN, f64::INFINITY));
    let (value, error) = intervals.roots[1].to_double();
    assert!(value == 0.0 && 0.0 < error && error < 1e-320);
}

#[test]
fn the_error_of_a_double_reaches_the_whole_answer() {
    for (text, digits) in [("3x^2 - 7", 0), ("3x^2 - 7", 40), ("7x^2 + 3", 0), ("7x^2 + 3", 40)] {
        let roots = poly(text).roots_with(&RootsOptions::default().digits(digits)).unwrap();
        for disc in &roots.clusters {
            let (value, error) = disc.to_double();
            let moved = (disc.re.to_rational() - exact(value.re)).abs()
                + (disc.im.to_rational() - exact(value.im)).abs();
            assert!(moved + disc.radius.to_rational() <= exact(error), "{disc}");
        }
        let real = poly(text).real_roots_with(&RealOptions::default().digits(digits)).unwrap();
        for interval in &real.roots {
            let (value, error) = interval.to_double();
            for end in [&interval.lo, &interval.hi] {
                assert!((end.to_rational() - exact(value)).abs() <= exact(error));
            }
        }
    }
}

#[test]
fn measured_clusters_stay_within_twice_the_box() {
    // Roots at 1 and 1.001, which an eps of 1 lets share a disc.
    let close = [("1.001", 1e-30), ("-2.001", 0.0), ("1", 0.0)];
    let options = RootsOptions::default().eps(1).in_box(1, 0, Rational::from_signeds(1, 10_000));
    let roots = Polynomial::from_measured_ascending(&close).unwrap().roots_with(&options).unwrap();
    let [disc] = &roots.clusters[..] else { panic!("{roots}") };
    assert!(roots.status.complete && disc.multiplicity == 1, "{roots}");
    assert!(holds(disc, &1.into(), &0.into()));
    // Here the members' roots range far beyond the box, so no answer can be complete.
    let vague = Polynomial::from_measured_ascending(&[(-1, 0.01), (1, 0.0)]).unwrap();
    let roots = vague.roots_with(&options).unwrap();
    assert!(!roots.status.complete && roots.clusters.is_empty(), "{roots}");
}

#[test]
fn refined_roots_are_known_to_be_real_or_mirror_images() {
    let (p, control) = (poly("(x^41 - 3x^4 + x - 5)(3x^2 + x + 1)^2"), Control::default());
    let coarse = p.roots_with(&RootsOptions::default().digits(3)).unwrap();
    let by_eps = RootsOptions::default().eps(1).algorithm(Algorithm::Ccluster);
    for digits in [20, 60, 300] {
        for fine in [
            coarse.refine(digits, &control).unwrap(),
            p.roots_with(&by_eps).unwrap().refine(digits, &control).unwrap(),
            p.refine(&coarse, digits, &control).unwrap(),
        ] {
            for disc in &fine.clusters {
                assert_eq!(disc.real, Some(disc.im.sign().is_eq()), "{fine}");
                let mirrors = |other: &Disc| {
                    (&other.re, &other.radius) == (&disc.re, &disc.radius)
                        && other.im.to_rational() == -disc.im.to_rational()
                };
                assert!(fine.clusters.iter().any(mirrors), "{fine}");
            }
        }
    }
}

#[test]
fn a_measured_root_near_the_axis_may_be_real() {
    let near_i = Complex64::new(0.0, 0.001);
    let roots = Polynomial::from_measured_ascending(&[(near_i, 0.01), (Complex64::ONE, 0.0)]);
    assert_eq!(roots.unwrap().roots().unwrap().clusters[0].real, None);
}

#[test]
fn refining_splits_a_cluster_that_is_already_narrow() {
    let (p, control) = (poly("(x - 1)(x - 1 - 1e-40)(x + 5)"), Control::default());
    let options = RootsOptions::default().eps(Rational::from(10).pow(-20i64));
    let coarse = p.roots_with(&options.algorithm(Algorithm::Ccluster)).unwrap();
    assert_eq!((coarse.clusters.len(), coarse.refine(5, &control).unwrap().clusters.len()), (2, 3));
}

#[test]
fn refining_finds_roots_on_the_rim_and_reaches_the_digits() {
    let (p, monitor) = (poly("x^2 - 4"), Monitor::default());
    let (centre, radius, clearance) = (ComplexDyadic::ZERO, Mag::pow2(1), Mag::INFINITY);
    let pair = Cluster { centre, radius, clearance, multiplicity: 2, real: None };
    let (centre, radius) = (Dyadic::from(2).into(), Mag::from_f64(0.1999));
    let narrow = Cluster { centre, radius, clearance: Mag::ONE, multiplicity: 1, real: Some(true) };
    for (start, digits) in [(pair, 9), (narrow, 1)] {
        let mut clusters = vec![start.clone()];
        rootcage_solve::complex::refine::narrow(p.oracle(), &mut clusters, digits, &monitor)
            .unwrap();
        assert_eq!(clusters.len(), start.multiplicity);
        for disc in clusters.iter().map(Disc::from) {
            let scaled = disc.radius.to_rational() * Rational::from(10).pow(digits);
            assert!(scaled <= disc.re.to_rational().abs());
        }
    }
}

#[test]
fn the_error_of_a_double_reaches_the_farther_end() {
    let hi = exact(1.0) + exact(3.0 * f64::EPSILON);
    let interval = Interval::from(&RealRoot { lo: 1.into(), hi, multiplicity: 1 });
    assert_eq!(interval.to_double().1, 2.0 * f64::EPSILON);
}

#[test]
fn an_interval_is_not_rounded_into_an_unresolved_segment() {
    let [lo, hi, open] =
        [1_000_000, 2_000_000, 2_000_001].map(|n| Rational::from_signeds(n, 3_000_000));
    let outcome = Outcome {
        found: vec![RealRoot { lo, hi, multiplicity: 1 }],
        unresolved: vec![(open.clone(), 1.into())],
        stop: Some(rootcage_ball::Stop::Timeout),
    };
    let (p, request) = (poly("(2x - 1)(4x - 3)"), rootcage_solve::real::Request::new(0));
    let roots = RealRoots::new(&p, request, outcome, &Control::default(), &Monitor::default());
    assert!(roots.roots[0].hi.to_rational() < open);
}

#[test]
fn answers_too_large_to_hold_are_refused() {
    let (p, control) = (poly("x^300 - 1"), Control::default());
    let refusal = Some(Error::Limit(limits::Limit::TotalDigits));
    let (coarse, digits) = (p.roots().unwrap(), limits::DIGITS);
    assert_eq!(p.roots_with(&RootsOptions::default().digits(digits)).err(), refusal);
    assert_eq!(coarse.refine(digits, &control).err(), refusal);
    assert_eq!(p.refine(&coarse, digits, &control).err(), refusal);
    let delta = Some(Rational::from(10).pow(-20_000i64));
    assert_eq!(p.radii(0, 0, delta, &control), Err(Error::Limit(limits::Limit::DeltaDigits)));
}
