//! The public surface, against known roots.

use std::cmp::Ordering::{Equal, Greater, Less};
use std::sync::Arc;
use std::sync::atomic::AtomicBool;

use malachite::base::num::arithmetic::traits::{Abs, Pow};
use num_complex::Complex;
use quickcheck::{Arbitrary, Gen};

use crate::*;

fn poly(text: &str) -> Polynomial {
    text.parse().unwrap()
}

fn holds(disc: &Disc, re: f64, im: f64) -> bool {
    let gap = |part: &Number, value: f64| {
        (part.to_rational() - Rational::try_from(value).unwrap()).pow(2u64)
    };
    gap(&disc.re, re) + gap(&disc.im, im) <= disc.radius.to_rational().pow(2u64)
}

fn multiplicities(roots: &Roots) -> Vec<usize> {
    roots.clusters.iter().map(|disc| disc.multiplicity).collect()
}

#[test]
fn every_kind_of_coefficient() {
    let decimal = |tenths: i32| dashu_float::DBig::from_parts(tenths.into(), -1);
    for built in [
        Polynomial::from_ascending(&[0.5, -1.5, 1.0]),
        Polynomial::from_descending(&["1", "-3/2", "2^-1"]),
        Polynomial::from_descending(&[Complex64::ONE, (-1.5).into(), 0.5.into()]),
        Polynomial::from_ascending(&[decimal(5), decimal(-15), decimal(10)]),
        Polynomial::from_roots(&[Rational::from(1), Rational::from_signeds(1, 2)]),
    ] {
        assert_eq!(built.unwrap().exact(), poly("(x - 1)(x - 1/2)").exact());
    }
    let big = Polynomial::from_ascending(&[-dashu_int::IBig::from(7).pow(50), 1.into()]).unwrap();
    assert_eq!(big.exact(), poly("x - 7^50").exact());
}

#[test]
fn bad_questions_get_typed_errors() {
    let p = poly("x^2 - 2");
    assert_eq!(Polynomial::from_ascending(&[0, 0]).unwrap_err(), Error::ZeroPolynomial);
    assert_eq!(
        Polynomial::from_ascending(&[1.0, f64::NAN]).unwrap_err(),
        Error::NotFinite { index: 1 }
    );
    assert_eq!(
        Polynomial::from_measured_ascending(&[(1.0, 0.0), (0.1, 0.2)]).unwrap_err(),
        Error::LeadingMayVanish
    );
    for options in [RootsOptions::default().eps(0), RootsOptions::default().in_box(0, 0, -1)] {
        assert!(matches!(p.roots_with(&options), Err(Error::NotPositive(_))));
    }
    let reversed = RealOptions::default().at_least(1).at_most(0);
    assert_eq!(p.real_roots_with(&reversed).unwrap_err(), Error::ReversedInterval);
    assert!(matches!(
        p.roots_with(&RootsOptions::default().digits(u64::MAX)),
        Err(Error::Limit(_))
    ));
    assert!(poly("7").roots().unwrap().clusters.is_empty());
}

#[test]
fn an_oracle_gives_natural_clusters() {
    let roots = poly("(x - sqrt 2)^3 (x - pi)").roots().unwrap();
    assert!(roots.status.complete && !roots.isolated);
    assert_eq!(multiplicities(&roots), [3, 1]);
    assert_eq!(roots.clusters[1].to_double().0.re, std::f64::consts::PI);
}

#[test]
fn measured_coefficients_give_tight_clusters_for_every_member() {
    // (x - 1)^2 (x - 5), with an error of 2^-20 in the constant.
    let error = 2f64.powi(-20);
    let p = Polynomial::from_measured_ascending(&[(-5, error), (11, 0.0), (-7, 0.0), (1, 0.0)])
        .unwrap();
    let roots = p.roots().unwrap();
    assert!(roots.status.complete);
    assert_eq!(multiplicities(&roots), [2, 1]);
    for constant in [-5.0 - error, -5.0, -5.0 + error] {
        for root in &Polynomial::from_ascending(&[constant, 11.0, -7.0, 1.0])
            .unwrap()
            .roots()
            .unwrap()
            .clusters
        {
            let (z, _) = root.to_double();
            assert!(roots.clusters.iter().any(|disc| holds(disc, z.re, z.im)));
        }
    }
    // The double root moves by sqrt(error / 4), and the simple one by error / 16.
    assert!(roots.clusters[0].radius.to_f64() < 1.25 * (error / 4.0).sqrt(), "{roots}");
    assert!(roots.clusters[1].radius.to_f64() < 1.25 * error / 16.0, "{roots}");
}

#[test]
fn counts_agree_with_known_roots() {
    let mut random = Gen::from_size_and_seed(100, 1);
    for degree in (1..9).cycle().take(40) {
        let mut coordinate = || i32::from(u8::arbitrary(&mut random) % 5) - 2;
        let roots: Vec<Complex<i32>> =
            (0..degree).map(|_| Complex::new(coordinate(), coordinate())).collect();
        let p = Polynomial::from_roots(&roots).unwrap();
        // Each level is negative inside, and zero on the boundary.
        type Level = fn(Complex<i32>) -> i32;
        let regions: [(Region, Level); 6] = [
            (Region::unit_disc(), |z| z.norm_sqr() - 1),
            (Region::disc(1, -1, 2).unwrap(), |z| (z - Complex::new(1, -1)).norm_sqr() - 4),
            (Region::square(1, 0, 2).unwrap(), |z| (z.re - 1).abs().max(z.im.abs()) - 1),
            (Region::half_plane(Side::Left, 0), |z| z.re),
            (Region::half_plane(Side::Upper, -1), |z| -1 - z.im),
            (Region::interval(Some((-1).into()), None).unwrap(), |z| {
                if z.im == 0 { -1 - z.re } else { 1 }
            }),
        ];
        for (region, level) in regions {
            let count = p.count(&region, &Control::default()).unwrap();
            let expected =
                [-1, 0, 1].map(|sign| roots.iter().filter(|&&z| level(z).signum() == sign).count());
            assert_eq!(
                [count.inside, count.boundary, count.outside],
                expected,
                "{roots:?} in {region:?}"
            );
        }
    }
}

#[test]
fn counts_tell_near_from_on() {
    let count = |text| poly(text).count(&Region::unit_disc(), &Control::default()).unwrap();
    let close = count("(z^4 + z^3 + z^2 + z + 1)(z^2 + 1 - 1e-200)(z^3 - 1 - 1e-100)");
    assert_eq!([close.inside, close.boundary, close.outside], [2, 4, 3]);
    let inexact = count("(z^2 - sqrt(2) z + 1)(z - pi)");
    assert_eq!((inexact.outside, inexact.undecided, inexact.status.complete), (1, 2, false));
}

#[test]
fn refining_keeps_the_roots() {
    let (p, control) = (poly("x (x^2 - 2)^2 (x^2 + x + 1)"), Control::default());
    let coarse = p.roots_with(&RootsOptions::default().eps(Rational::from_signeds(1, 10))).unwrap();
    let saved: RootsReport = p.roots().unwrap().json().parse().unwrap();
    let tolerance = Rational::from(10).pow(-99i64);
    let is_root_of_two =
        |x: &Number| (x.to_rational().pow(2u64) - Rational::from(2)).abs() < tolerance;
    for fine in [coarse.refine(100, &control).unwrap(), p.refine(&saved, 100, &control).unwrap()] {
        assert_eq!(multiplicities(&fine), [2, 1, 1, 1, 2]);
        assert!(fine.isolated && is_root_of_two(&fine.clusters[4].re));
        assert!(fine.clusters.iter().all(|disc| disc.radius.to_rational() < tolerance));
    }
    assert_eq!(poly("x^7 - 3").refine(&saved, 20, &control).unwrap_err(), Error::ForeignAnswer);
    let real = p
        .real_roots_with(&RealOptions::default().digits(0))
        .unwrap()
        .refine(100, &control)
        .unwrap();
    assert!(is_root_of_two(&real.roots[2].lo) && is_root_of_two(&real.roots[2].hi));
    let (value, error) = real.roots[2].to_double();
    assert!(value == 2f64.sqrt() && 9.6e-17 < error && error < 9.7e-17);
}

#[test]
fn comparisons_and_signs_are_exact() {
    let control = Control::default();
    let last = |text| poly(text).real_roots().unwrap().algebraic().unwrap().pop().unwrap();
    let root = last("x^2 - 2");
    for (text, order) in [
        ("(x^4 - 4)(x + 7)", Equal),
        ("x^2 - 2 - 1e-300", Less),
        ("x^2 - 2 + 1e-300", Greater),
        ("x - 1", Greater),
    ] {
        assert_eq!(root.compare(&last(text), &control), Ok(order), "{text}");
        assert_eq!(root.sign_of(&poly(text), &control), Ok(order), "{text}");
    }
    assert_eq!(root.sign_of(&poly("x - pi"), &control), Ok(Less));
    assert_eq!(root.sign_of(&poly("x - i"), &control), Err(Error::NeedsReal));
}

#[test]
fn a_batch_is_in_order_on_any_threads() {
    let all: Vec<_> = (1..20).map(|k| poly(&format!("x^{k} - x/3 - 1"))).collect();
    let solve = |p: &Polynomial, control| {
        Ok(p.roots_with(&RootsOptions::default().control(control))?.json())
    };
    let one_by_one: Vec<_> = all.iter().map(|p| p.roots().unwrap().json()).collect();
    assert_eq!(Control::default().threads(3).batch(&all, solve).unwrap(), one_by_one);
}

#[test]
fn a_stopped_run_says_what_is_left() {
    let (p, control) =
        (poly("x^9 - x - 1"), Control::default().cancel(Arc::new(AtomicBool::new(true))));
    let roots = p.roots_with(&RootsOptions::default().control(control.clone())).unwrap();
    assert_eq!((roots.status.complete, roots.status.stopped), (false, Some(Stopped::Cancelled)));
    assert!(!roots.unresolved.is_empty());
    assert_eq!(p.count(&Region::unit_disc(), &control).unwrap().undecided, 9);
}

#[test]
fn real_roots_that_need_a_gcd_refuse_inexact_coefficients() {
    let sturm = RealOptions::default().algorithm(RealAlgorithm::Sturm);
    assert_eq!(poly("x - pi").real_roots_with(&sturm).err(), Some(Error::NeedsExact));
    assert_eq!(poly("(x - 1)(x - pi i)").real_roots().err(), Some(Error::NeedsExact));
}

#[test]
fn a_triple_irrational_root_is_one_cluster() {
    let polynomial: Polynomial = "(x - sqrt(2))^3 (x - pi)".parse().unwrap();
    use Algorithm::*;
    for algorithm in [Auto, Ccluster, CclusterRadii, RadiiGrid] {
        let options = RootsOptions::default().digits(30).algorithm(algorithm);
        let roots = polynomial.roots_with(&options).unwrap();
        let text = roots.to_string();
        let counts = roots.clusters.iter().map(|disc| disc.multiplicity).collect::<Vec<_>>();
        assert_eq!(counts, [3, 1], "{algorithm:?}");
        assert!(
            text.contains("1.41421356237309504880168872")
                && text.contains("3.14159265358979323846264338"),
            "{text}"
        );
    }
}

#[test]
fn a_restart_that_does_not_help_is_not_repeated() {
    // Two near-real pairs and two real roots, nested about -1/3.
    let polynomial: Polynomial = "(3x + 1)(704643072x + 234881021)(1024x^2 + 3584x + 3145)
        (2289802914613858984181948881186062336x^2 + 1526535256911683852337755121185193984x + 254422539569021438486430921416250785)
        (2289802914613858984181948881186062336x^2 + 1526535256111979422662677922117058560x + 254422539302453298735949867200288161)"
        .replace('\n', "")
        .parse()
        .unwrap();
    let roots = polynomial
        .roots_with(&RootsOptions::default().control(Control::default().stats(true)))
        .unwrap();
    let methods = &roots.status.stats.as_ref().unwrap().methods;
    assert!(
        methods.contains(&"restart".into()) && !methods.contains(&"ccluster".into()),
        "{methods:?}"
    );
    let real = roots.clusters.iter().filter(|disc| disc.real == Some(true)).count();
    assert_eq!((roots.clusters.len(), real), (8, 2));
}

#[test]
fn a_point_is_its_own_boundary_once() {
    let point = Region::interval(Some(1.into()), Some(1.into())).unwrap();
    let count = Polynomial::from_roots(&[1, 1, 2]).unwrap().count(&point, &Control::default());
    assert_eq!(count.map(|c| [c.inside, c.boundary, c.outside]), Ok([0, 2, 1]));
}

#[test]
fn a_stopped_count_is_not_refused_for_a_boundary_it_never_reached() {
    let control = Control::default().timeout(std::time::Duration::ZERO);
    let long: Polynomial = "x^30000 - x - 1".parse().unwrap();
    let count = long.count(&Region::unit_disc(), &control).unwrap();
    assert_eq!((count.undecided, count.status.stopped), (30_000, Some(Stopped::Timeout)));
}

#[test]
fn doubles_are_taken_exactly_or_refused_by_name() {
    let (p, control) = (poly("(x - 0.1)(x - 0.5)"), Control::default());
    let count = |options: RealOptions| p.real_roots_with(&options).map(|roots| roots.len());
    // The double nearest to a tenth is above it.
    assert_eq!(count(RealOptions::default().between(0.1, 0.5)), Ok(1));
    assert_eq!(count(RealOptions::default().between(f64::NEG_INFINITY, 1)), Ok(2));
    assert_eq!(count(RealOptions::default().at_least(f64::INFINITY)), Err(Error::ReversedInterval));
    let error = p.roots_with(&RootsOptions::default().eps(f64::NAN)).unwrap_err();
    assert_eq!(error.to_string(), "eps must be a finite number");
    assert_eq!(p.count(&Region::disc(0.0, 0, 0.5).unwrap(), &control).unwrap().boundary, 1);
    let nowhere = p.count(&Region::half_plane(Side::Left, f64::NAN), &control);
    assert!(matches!(nowhere, Err(Error::NotANumber(_))));
}

#[test]
fn a_precision_rounds_the_roots_and_widens_their_bounds() {
    let roots = poly("(3x - 2)(x^2 + 2)").roots().unwrap();
    assert_eq!(format!("{:.3} {:>7.0}", roots[2].re, roots[0].im), "0.667      -1");
    let shown = format!("{:.3}", roots[2]);
    let radius: f64 = shown.split(' ').nth(2).unwrap().parse().unwrap();
    assert!(shown.starts_with("0.667 ±") && (1.0 / 3000.0..4e-4).contains(&radius), "{shown}");
    assert!(format!("{roots:.5}").contains("1.41421i"));
    assert!(format!("{:.2}", poly("x^2 - 2").real_roots().unwrap()).contains("[-1.42,"));
}
