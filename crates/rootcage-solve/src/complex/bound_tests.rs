//! The margins that mirroring and boxes need.

use malachite::Rational;
use rootcage_poly::ExactPoly;

use super::*;
use crate::testing::{cluster, point};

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
fn a_wide_disc_from_the_grid_is_no_answer_for_a_tiny_box() {
    let re = Rational::from_signeds(1, 3) + (Rational::from(1) >> 60u32);
    let region = Some(Square { re, im: 0.into(), width: Rational::from(1) >> 70u32 });
    let request = Request {
        region,
        algorithm: Algorithm::RadiiGrid,
        ..Request::new(Accuracy::Eps(1.into()))
    };
    let outcome = solve(&ExactPoly::from_integers([-1, 0, 9]), &request, &Monitor::default());
    assert_eq!(outcome, Outcome::complete(Vec::new()));
}

#[test]
fn discs_that_touch_count_once() {
    let clusters = [0.0, 2.0, 4.5].map(|re| cluster(point(re, 0.0), 1.0, 3.25));
    let kept = rootcage_predicates::distinct(clusters.to_vec());
    assert_eq!(kept, [clusters[0].clone(), clusters[2].clone()]);
}

#[test]
fn the_goal_leaves_room_for_printing() {
    // Printing widens a disc by up to a sixteenth.
    let eps = Accuracy::Eps(Rational::from(17));
    assert!(
        Goal::new(&ExactPoly::from_integers([0, 1]), &eps, &rootcage_ball::Monitor::default())
            .absolute
            .to_f64()
            <= 16.0
    );
}
