//! What the tests of several modules build.

use malachite::Rational;
use num_complex::Complex64;
use rootcage_ball::{ComplexBall, ComplexDyadic, Mag};
use rootcage_predicates::Cluster;

/// A disc of one root.
pub(crate) fn cluster(centre: ComplexDyadic, radius: f64, clearance: f64) -> Cluster {
    let [radius, clearance] = [radius, clearance].map(Mag::from_f64);
    Cluster { centre, radius, clearance, multiplicity: 1, real: None }
}

pub(crate) fn point(re: f64, im: f64) -> ComplexDyadic {
    ComplexDyadic::from_complex64(Complex64::new(re, im)).unwrap()
}

pub(crate) fn ratio(numerator: i64, denominator: i64) -> Rational {
    Rational::from_signeds(numerator, denominator)
}

/// `2^-bits`.
pub(crate) fn tiny(bits: u32) -> Rational {
    Rational::from(1) >> bits
}

pub(crate) fn on_axis(roots: &[Rational]) -> Vec<(Rational, Rational)> {
    roots.iter().map(|root| (root.clone(), 0.into())).collect()
}

/// The cluster is natural, and both its disc and its clearance hold as many roots as it says.
#[track_caller]
pub(crate) fn assert_true(cluster: &Cluster, roots: &[(Rational, Rational)]) {
    assert!(cluster.radius * Mag::from_f64(Cluster::CLEARANCE_RATIO) <= cluster.clearance);
    for reach in [cluster.radius, cluster.clearance] {
        let disc = ComplexBall::new(cluster.centre.clone(), reach);
        let held = roots.iter().filter(|(re, im)| disc.contains(re, im));
        assert_eq!(held.count(), cluster.multiplicity, "{cluster:?}");
    }
}
