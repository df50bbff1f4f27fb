//! What is derived from an answer keeps its guarantees.

use malachite::base::num::arithmetic::traits::{Abs, Pow};
use quickcheck::{Arbitrary, Gen};
use rootcage_ball::{ComplexDyadic, Dyadic, Mag, Monitor};
use rootcage_predicates::{Cluster, Outcome, RealRoot};

use super::disjoint;
use super::measured::Family;
use crate::roots::Accuracy;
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

fn cluster(re: f64, im: f64, radius: f64) -> Cluster {
    Cluster {
        centre: ComplexDyadic::from_complex64(Complex64::new(re, im)).unwrap(),
        radius: Mag::from_f64(radius),
        clearance: Mag::INFINITY,
        multiplicity: 1,
        real: None,
    }
}

#[test]
fn discs_that_touch_count_once() {
    let clusters = [0.0, 2.0, 2.5].map(|re| cluster(re, 0.0, 1.0));
    let kept = disjoint(clusters.clone(), &Monitor::default()).unwrap();
    assert_eq!(kept, [clusters[0].clone(), clusters[2].clone()]);
}

#[test]
fn a_widened_disc_is_a_cluster_of_every_member() {
    let (random, monitor) = (&mut Gen::from_size_and_seed(100, 1), Monitor::default());
    let mut proved = 0;
    for _ in 0..400 {
        // (x - a)(x - b) / 4, each root on the rim of its disc. A member adds ±e0 ± e1 x.
        let mut pick = |choices: &[f64]| *random.choose(choices).unwrap();
        let a = pick(&[0.0, 0.5, -3.0]);
        let b = a + pick(&[1.0, 2.0, -1.0]);
        let misses = [pick(&[0.0, 0.03125, -0.0625, 0.125]), pick(&[0.0, 0.25, -0.25, 0.5, -0.5])];
        let errors = [(); 2].map(|()| pick(&[0.0, 1.0, 3.0, 7.0, 15.0, 40.0]) / 512.0);
        let mut roots =
            [cluster(a + misses[0], 0.0, misses[0]), cluster(b + misses[1], 0.0, misses[1])];
        roots[0].clearance = Mag::from_f64((b - a - misses[0]).abs().next_down());
        let family = Family {
            roots: roots.to_vec(),
            leading: Mag::pow2(-2),
            errors: errors.map(Mag::from_f64).into(),
            real: bool::arbitrary(random),
        };
        let Some(wide) = family.widen(&roots[0], &Accuracy::Digits(3), &monitor).unwrap() else {
            continue;
        };
        proved += 1;
        assert_eq!(wide.real, family.real.then_some(true));
        for (s, t) in [(1.0, 1.0), (1.0, -1.0), (-1.0, 1.0), (-1.0, -1.0)] {
            let member = [a * b / 4.0 + s * errors[0], t * errors[1] - (a + b) / 4.0, 0.25];
            let value = |x: Dyadic| {
                let x = x.to_rational();
                member.iter().rev().fold(Rational::from(0), |sum, &c| sum * &x + exact(c))
            };
            // A quadratic has one root between two points just if its sign differs there.
            for reach in [wide.radius, wide.clearance].map(|mag| Dyadic::from_mag(mag).unwrap()) {
                let centre = &wide.centre.re;
                assert!(value(centre - &reach) * value(centre + &reach) < 0u32, "{member:?}");
            }
        }
    }
    assert!(proved > 50, "{proved}");
}

#[test]
fn a_measured_root_near_the_axis_may_be_real() {
    let near_i = Complex64::new(0.0, 0.001);
    let roots = Polynomial::from_measured_ascending(&[(near_i, 0.01), (Complex64::ONE, 0.0)]);
    assert_eq!(roots.unwrap().roots().unwrap().clusters[0].real, None);
}

#[test]
fn signs_and_orders_allow_for_the_whole_interval() {
    let control = Control::default();
    let number = |text: &str, lo: Rational, hi: Rational| Algebraic {
        polynomial: poly(text),
        root: RealRoot { lo, hi, multiplicity: 1 },
    };
    let [below, above] = [(0, 1), (1, 2)].map(|(lo, hi)| number("x - 1", lo.into(), hi.into()));
    assert_eq!(below.compare(&above, &control), Ok(std::cmp::Ordering::Equal));
    // The nearest short number to 1/3 is on either side of it, as the precision goes.
    for denominator in [3, 5, 7, 11] {
        let point = Rational::from_signeds(1, denominator);
        let root = number(&format!("{denominator}x - 1"), point.clone(), point);
        for (offset, sign) in [("+", 1), ("-", -1)] {
            let other = poly(&format!("{denominator}x - 1 {offset} 1e-60 pi"));
            assert_eq!(root.sign_of(&other, &control).map(|order| order as i8), Ok(sign));
        }
    }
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
    let pair = Cluster { multiplicity: 2, ..cluster(0.0, 0.0, 2.0) };
    let narrow = Cluster { real: Some(true), clearance: Mag::ONE, ..cluster(2.0, 0.0, 0.1999) };
    for (start, digits) in [(pair, 9), (narrow, 1)] {
        let mut clusters = vec![start.clone()];
        super::refine::narrow(p.oracle(), &mut clusters, digits, &monitor).unwrap();
        assert_eq!(clusters.len(), start.multiplicity);
        for disc in clusters.iter().map(Disc::from) {
            let scaled = disc.radius.to_rational() * Rational::from(10).pow(digits);
            assert!(scaled <= disc.re.to_rational().abs());
        }
    }
}

#[test]
fn a_widened_pair_holds_both_roots() {
    let family = Family {
        roots: vec![cluster(-1.0, 0.0, 0.0), cluster(1.0, 0.0, 0.0)],
        leading: Mag::ONE,
        errors: vec![Mag::pow2(-20)],
        real: true,
    };
    let pair = Cluster { multiplicity: 2, clearance: Mag::pow2(2), ..cluster(0.0, 0.0, 1.0) };
    let wide = family.widen(&pair, &Accuracy::Digits(3), &Monitor::default()).unwrap();
    assert!(wide.is_some_and(|wide| wide.radius > Mag::ONE));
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
    let options = RealOptions::default().digits(0);
    let roots = RealRoots::new(&poly("(2x - 1)(4x - 3)"), options, outcome, &Monitor::default());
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
