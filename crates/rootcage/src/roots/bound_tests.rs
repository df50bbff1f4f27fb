//! The margins that mirroring, boxes and printing need.

use num_complex::Complex64;
use rootcage_ball::{ComplexDyadic, Dyadic};
use rootcage_poly::ExactPoly;

use super::*;
use crate::Disc;

pub(super) fn cluster(centre: ComplexDyadic, radius: f64, clearance: f64) -> Cluster {
    let [radius, clearance] = [radius, clearance].map(Mag::from_f64);
    Cluster { centre, radius, clearance, multiplicity: 1, real: None }
}

pub(super) fn point(re: f64, im: f64) -> ComplexDyadic {
    ComplexDyadic::from_complex64(Complex64::new(re, im)).unwrap()
}

#[test]
fn a_disc_moved_onto_the_axis_loses_clearance() {
    let mut moved = cluster(point(0.0, 0.5), 1.0, 10.0);
    conjugates::mark_real(&mut moved, true);
    assert_eq!(moved, Cluster { real: Some(true), ..cluster(point(0.0, 0.0), 1.0, 9.5) });
}

#[test]
fn a_disc_is_not_replaced_by_the_image_of_other_roots() {
    let off_axis = |re, im| Cluster { real: Some(false), ..cluster(point(re, im), 1.0, 4.0) };
    let before = vec![off_axis(0.0, 9.0), off_axis(6.0, -9.0)];
    let mut after = before.clone();
    conjugates::mirror(&mut after, false);
    assert_eq!(after, before);
}

#[test]
fn a_disc_at_its_goal_prints_within_the_eps() {
    let eps = Rational::from_signeds(1, 3);
    let radius = goal_of(&ExactPoly::from_integers([0, 1]), &Accuracy::Eps(eps.clone())).absolute;
    let disc = Disc::from(&Cluster { radius, ..cluster(Dyadic::ZERO.into(), 0.0, 9.0) });
    assert!(disc.radius.to_rational() <= eps);
}

#[test]
fn a_wide_disc_from_the_grid_is_no_answer_for_a_tiny_box() {
    let re = Rational::from_signeds(1, 3) + (Rational::from(1) >> 60u32);
    let region = Some(Square { re, im: 0.into(), width: Rational::from(1) >> 70u32 });
    let request =
        Request { accuracy: Accuracy::Eps(1.into()), region, algorithm: Algorithm::RadiiGrid };
    let outcome = solve(&ExactPoly::from_integers([-1, 0, 9]), &request, &Monitor::default());
    assert_eq!(outcome, Outcome::complete(Vec::new()));
}
