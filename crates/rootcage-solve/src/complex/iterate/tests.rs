//! The iteration alone proves known roots, on its fast paths.

use malachite::Rational;
use rootcage_ball::ComplexBall;
use rootcage_poly::ExactPoly;

use super::*;
use crate::goal::Accuracy;

fn proved_by_iteration(poly: &ExactPoly, monitor: &Monitor) -> Vec<Cluster> {
    let (goal, mut proved) = (Goal::new(poly, &Accuracy::Digits(16), monitor), Vec::new());
    iterate(poly, &[], goal, &mut proved, monitor).unwrap();
    assert!(proved.len() == Oracle::degree(poly) && proved.iter().all(|c| goal.is_met(c)));
    proved
}

#[test]
fn ill_conditioned_roots_cost_few_values_each() {
    // On the real line, and on a parabola that is not symmetric about it.
    for bend in [0, 1] {
        let root =
            |k: i64| (Rational::from_signeds(k, 3), Rational::from_signeds(bend * k * k, 999));
        let (roots, monitor) = (Vec::from_iter((1..=301).map(root)), Monitor::default());
        let proved = proved_by_iteration(&ExactPoly::from_roots(&roots), &monitor);
        let discs =
            Vec::from_iter(proved.iter().map(|c| ComplexBall::new(c.centre.clone(), c.radius)));
        assert!(roots.iter().all(|(re, im)| discs.iter().any(|disc| disc.contains(re, im))));
        assert!(monitor.methods().contains(&"spread"));
        let values = monitor.counted(Counter::Evaluations);
        assert!(values < 9 * 301, "{values}");
    }
}

#[test]
fn many_roots_are_proved_through_the_tree() {
    let monitor = Monitor::default();
    let proved = proved_by_iteration(&ExactPoly::from_integers([1; 1601]), &monitor);
    assert!(monitor.methods().contains(&"multipole"));
    for cluster in proved {
        // The power moves away from 1 by 1601 times the distance from a root of unity.
        let power = ComplexBall::from(cluster.centre).pow(1601, 200);
        assert!(power.sub(&ComplexBall::ONE, 200).mag() <= cluster.radius * Mag::from_f64(1602.0));
    }
}
