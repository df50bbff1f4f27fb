//! Points that come from elsewhere: certified, or used as a start.

use num_complex::Complex;
use rootcage::Verdict::*;
use rootcage::*;

fn poly(text: &str) -> Polynomial {
    text.parse().unwrap()
}

fn verdicts(text: &str, points: &[&str], digits: u64) -> Vec<Verdict> {
    let report = poly(text).certify(points, digits, &Control::default()).unwrap();
    assert!(report.status.complete);
    report.points.iter().map(|point| point.verdict).collect()
}

#[test]
fn a_root_stands_for_as_many_points_as_its_multiplicity() {
    let points = ["1.00001", "0.99999", "1.00002", "0", "-2"];
    let expected = [Proved, Proved, Duplicate, Proved, Rejected];
    assert_eq!(verdicts("x (x - 1)^2 (x^2 + 1)", &points, 4), expected);
    assert_eq!(verdicts("(x - 1)(x - 1 - 1e-12)", &["1", "1"], 8), [Proved, Proved]);
    assert_eq!(verdicts("x^2 + pi", &["1.7724538509i", "1.7724538509"], 9), [Proved, Rejected]);
    assert_eq!(verdicts("7", &["1"], 8), [Rejected]);
}

#[test]
fn the_tolerance_is_kept_on_both_sides_and_the_error_covers_the_root() {
    for (point, verdict) in [("1.000999", Proved), ("1.001002", Rejected), ("1+0.000999i", Proved)]
    {
        assert_eq!(verdicts("3x^3 - 2x - 1", &[point], 3), [verdict], "{point}");
    }
    let report = poly("3x - 1").certify(&["0.3333"], 3, &Control::default()).unwrap();
    let error = report.points[0].error.as_ref().unwrap().to_rational() * Rational::from(30_000);
    assert!(error >= 1u32 && error < Rational::from_signeds(11, 10), "{error}");
}

#[test]
fn a_stopped_run_rejects_nothing() {
    let control = Control::default().timeout(std::time::Duration::ZERO);
    let report = poly("x^40 - x - 1").certify(&[5], 8, &control).unwrap();
    assert_eq!((report.status.complete, report.points[0].verdict), (false, Undecided));
}

#[test]
fn a_warm_start_saves_evaluations_and_a_bad_one_loses_no_root() {
    let moved = |shift: i32| {
        let root = |k: i32| {
            Complex::new(Rational::from_signeds(1000 * k + shift, 1000), Rational::from(k % 2))
        };
        let product = Polynomial::from_roots(&Vec::from_iter((1..=160).map(root))).unwrap();
        let exact = product.exact().unwrap().add(&ExactPoly::from_integers([0, 1]));
        Polynomial::try_from(exact).unwrap()
    };
    let options = || RootsOptions::default().control(Control::default().stats(true));
    let stats = |roots: &Roots| roots.status.stats.clone().unwrap();
    let (before, cold) = (moved(0).roots().unwrap(), moved(1).roots_with(&options()).unwrap());
    let warm = moved(1).roots_with(&options().start_near(&before)).unwrap();
    assert!(stats(&warm).methods.contains(&"warm-start".into()));
    assert!(2 * stats(&warm).evaluations < stats(&cold).evaluations);
    let bad = [vec![Complex::new(0, 0); 160], (0..160).map(|k| Complex::new(k << 20, 0)).collect()];
    let bad = bad.map(|points| moved(1).roots_with(&options().start_from(&points)).unwrap());
    for roots in bad.iter().chain([&warm]) {
        assert!(!stats(roots).methods.contains(&"ccluster".into()));
        let same = |(a, b): (&Disc, &Disc)| (a.to_double().0 - b.to_double().0).norm() < 1e-13;
        assert!(roots.len() == 160 && roots.iter().zip(&cold).all(same));
    }
    let few = moved(1).roots_with(&options().start_from(&[1, 2]));
    assert_eq!(few.err(), Some(Error::StartingPoints { points: 2, degree: 160 }));
}
