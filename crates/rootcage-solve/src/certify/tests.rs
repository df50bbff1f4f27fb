use super::*;
use crate::testing::{cluster, on_axis, point, ratio};

/// The verdicts on real points with a tolerance of a tenth.
fn judge(points: &[Rational], roots: Vec<Cluster>) -> Vec<Verdict> {
    Claims::new(&on_axis(points), 1).judge(&Outcome::complete(roots), &Monitor::default()).0
}

#[test]
fn a_root_may_be_anywhere_in_its_disc() {
    let verdict = |re, im, radius| judge(&[1.into()], vec![cluster(point(re, im), radius, 9.0)])[0];
    // The last lies in the direction that the index stretches most.
    for (re, im, radius) in
        [(1.09, 0.0, 0.02), (1.11, 0.0, 0.02), (2.05, 0.0, 1.0), (1.183, 0.077, 0.1)]
    {
        assert_eq!(verdict(re, im, radius), Verdict::Undecided, "{re}");
    }
    assert!(matches!(verdict(1.05, 0.0, 0.02), Verdict::Proved(error) if error.to_f64() > 0.069));
}

#[test]
fn an_error_allows_for_the_rounding_of_the_point() {
    let rounded = Claims::new(&on_axis(&[ratio(1, 3)]), 1).points.remove(0).mid;
    let verdicts = judge(&[ratio(1, 3)], vec![cluster(rounded, 0.0, 9.0)]);
    assert!(matches!(verdicts[..], [Verdict::Proved(error)] if !error.is_zero()));
}

#[test]
fn a_point_is_no_duplicate_while_a_root_that_it_passed_over_is_free() {
    let roots = (0..70).map(|k| cluster(point(1.0 + f64::from(k) / 999.0, 0.0), 0.0, 1e-4));
    assert!(!judge(&vec![1.into(); 70], roots.collect()).contains(&Verdict::Duplicate));
}
