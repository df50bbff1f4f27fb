use num_complex::Complex64;
use rootcage_ball::Monitor;
use rootcage_poly::ExactPoly;

use super::*;
use crate::small::exact::{clusters, real_roots};
use crate::testing::{assert_true, on_axis, ratio, tiny};

#[test]
fn a_shorter_centre_keeps_the_rims_of_the_disc_and_of_its_clearance() {
    let goal = DiscGoal::new(Goal::of_bits(4)).unwrap();
    let disc = |low: f64, radius, clearance| Disc {
        high: Complex64::ONE,
        low: low.into(),
        radius,
        clearance,
    };
    let exact = |value: f64| Rational::try_from(value).unwrap();
    // The centre becomes 1, and so moves away from the root and towards the other.
    let (low, radius) = (1e-25, 1.0 / 128.0);
    let root = ratio(1, 1) + exact(low) + exact(radius);
    let beside = ratio(1, 2) + exact(low) - tiny(200);
    let found = goal.clusters(&[disc(low, radius, 0.5)], 0, true).unwrap();
    assert_true(&found[0], &on_axis(&[root, beside]));
    // The kernels do not know of a root at 0.
    let roots = on_axis(&[ratio(0, 1), ratio(127, 128)]);
    let found = goal.clusters(&[disc(0.0, radius, 9.0)], 1, true).unwrap();
    found.iter().for_each(|cluster| assert_true(cluster, &roots));
    assert_eq!(goal.clusters(&[disc(0.0, 0.1, 9.0)], 0, true), None);
}

/// Whether the kernels answer for this one root, which they must do rightly.
fn answers(root: &Rational, digits: u64, [lo, hi]: [Option<Rational>; 2]) -> bool {
    let poly = ExactPoly::from_roots(&on_axis(std::slice::from_ref(root)));
    let request = Request { lo, hi, ..Request::new(digits) };
    let Some(found) = real_roots(&poly, &request, &Monitor::default()) else { return false };
    let is_sought =
        request.lo.is_none_or(|lo| lo <= *root) && request.hi.is_none_or(|hi| *root <= hi);
    assert_eq!(found.len(), usize::from(is_sought));
    for RealRoot { lo, hi, .. } in found {
        assert!(lo <= *root && *root <= hi);
        assert!((hi - &lo) * Rational::from(10u128.pow(digits as u32)) <= lo);
    }
    true
}

#[test]
fn an_interval_allows_for_what_doubles_cannot_tell() {
    for digits in [5, 20] {
        assert!(answers(&(ratio(1, 1) - tiny(200)), digits, [None, None]));
        answers(&ratio(1, 3), digits, [Some(ratio(1, 3) + tiny(200)), None]);
        answers(&tiny(1078), digits, [Some(tiny(1080)), None]);
        answers(&tiny(1078), digits, [Some(ratio(-1, 1)), Some(tiny(1076))]);
        answers(&(Rational::try_from(f64::MAX).unwrap() + ratio(1, 1)), digits, [None, None]);
    }
}

#[test]
fn a_root_just_beyond_the_largest_double_gets_its_digits() {
    let far = Rational::try_from(f64::MAX).unwrap() + ratio(1, 1);
    let poly = ExactPoly::from_roots(&on_axis(&[ratio(1, 1) << 500u32, far.clone()]));
    let found = crate::real::solve(&poly, &Request::new(5), &Monitor::default()).found;
    let RealRoot { lo, hi, .. } = &found[1];
    assert!(*lo <= far && far <= *hi && (hi - lo) * ratio(100_000, 1) <= *lo);
}

#[test]
fn no_low_part_is_lost_to_underflow() {
    // The roots of 2^2140 x^4 - 3^64.
    let part = |sign: i64| ratio(sign * 3i64.pow(16), 1) >> 535u32;
    let roots = [(1, 0), (0, 1), (-1, 0), (0, -1)].map(|(re, im)| (part(re), part(im)));
    let found = clusters(&ExactPoly::from_roots(&roots), Goal::of_bits(80), &Monitor::default());
    found.iter().flatten().for_each(|cluster| assert_true(cluster, &roots));
}
