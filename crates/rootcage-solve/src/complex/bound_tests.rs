//! The margins that mirroring, boxes and the factors of a form need.

use std::sync::Arc;

use malachite::Rational;
use rootcage_ball::{ComplexBall, Mag};
use rootcage_poly::form::{Chebyshev, Factor, Form};
use rootcage_poly::{ExactPoly, FnOracle};
use rootcage_predicates::Index;

use super::*;
use crate::testing::{assert_true, cluster, on_axis, point, ratio, tiny};

#[test]
fn a_disc_moved_onto_the_axis_loses_clearance() {
    let mut moved = cluster(point(0.0, 0.5), 1.0, 10.0);
    conjugates::mark_real(&mut moved, true);
    assert_eq!(moved, Cluster { real: Some(true), ..cluster(point(0.0, 0.0), 1.0, 9.5) });
    let mut kept = cluster(point(0.0, 0.5), 1.0, 3.25);
    conjugates::mark_real(&mut kept, true);
    assert_eq!(kept, cluster(point(0.0, 0.5), 1.0, 3.25));
}

#[test]
fn a_twin_has_as_many_roots_and_all_within_the_clearance() {
    // At this scale the index tells no discs apart.
    let unit = 0.5f64.powi(90);
    let disc = |re: f64| cluster(&point(1.0, 1.0) + &point(re * unit, 0.0), unit, 10.0 * unit);
    let is_twin = |other: Cluster| {
        let others = [other];
        conjugates::twin(&disc(0.0), &others, &Index::new(&others)).is_some()
    };
    let others = [disc(1.0), disc(9.5), disc(20.0), Cluster { multiplicity: 2, ..disc(1.0) }];
    assert_eq!(others.map(is_twin), [true, false, false, false]);
}

/// The clusters of a form to 5 digits, which must be true.
fn of_form(factors: Vec<(Factor, usize)>, roots: &[(Rational, Rational)]) -> Vec<Cluster> {
    let (form, monitor) =
        (Form::new(factors, &[], || None), Monitor::default().with_precision_limit(999));
    let found = form::solve(&form, &Request::new(Accuracy::Digits(5)), &monitor).unwrap().found;
    found.iter().for_each(|cluster| assert_true(cluster, roots));
    found
}

#[test]
fn the_discs_of_a_product_keep_clear_of_the_roots_of_all_factors() {
    let of_product = |roots: &[Rational]| {
        let roots = on_axis(roots);
        let factor = |roots| (Factor::Plain(Arc::new(ExactPoly::from_roots(roots))), 1);
        of_form(vec![factor(&roots[..1]), factor(&roots[1..])], &roots).len()
    };
    let third = ratio(1, 3);
    for bits in 20..40 {
        assert_eq!(of_product(&[third.clone(), &third + tiny(bits)]), 2);
    }
    assert_eq!(of_product(&[0.into(), 0.into(), 1.into()]), 2);
    // The root of the second factor may be anywhere.
    let vague = FnOracle::new(1, |_| vec![ComplexBall::UNKNOWN, ComplexBall::ONE]);
    let factors = [
        Factor::Plain(Arc::new(ExactPoly::from_integers([-1, 3]))),
        Factor::Plain(Arc::new(vague)),
    ];
    assert_eq!(of_form(factors.map(|factor| (factor, 1)).into(), &[]), []);
}

#[test]
fn a_root_of_a_chebyshev_series_may_be_near_zero_or_nearly_real() {
    let solved = |root: (Rational, Rational)| {
        let (roots, domain) = ([root], [ratio(-1, 1), ratio(1, 1)]);
        let factors = Chebyshev::factors(&ExactPoly::from_roots(&roots), false, &domain);
        of_form(factors, &roots).remove(0)
    };
    assert!(solved((tiny(99), 0.into())).radius < Mag::pow2(-99 - 16));
    assert_ne!(solved((3.into(), tiny(200))).real, Some(true));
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
