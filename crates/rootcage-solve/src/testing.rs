//! What the tests of several modules build.

use num_complex::Complex64;
use rootcage_ball::{ComplexDyadic, Mag};
use rootcage_predicates::Cluster;

/// A disc of one root.
pub(crate) fn cluster(centre: ComplexDyadic, radius: f64, clearance: f64) -> Cluster {
    let [radius, clearance] = [radius, clearance].map(Mag::from_f64);
    Cluster { centre, radius, clearance, multiplicity: 1, real: None }
}

pub(crate) fn point(re: f64, im: f64) -> ComplexDyadic {
    ComplexDyadic::from_complex64(Complex64::new(re, im)).unwrap()
}
