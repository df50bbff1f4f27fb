use rootcage_ball::Monitor;

use super::*;
use crate::Algorithm;
use crate::testing::{assert_true, on_axis, ratio};

fn search(monitor: &Monitor) -> Search<'_> {
    let (goal, algorithm) = (Goal::of_bits(20), Algorithm::Auto);
    Search { goal, region: None, algorithm, start: &[], is_centred: false, monitor }
}

#[test]
fn the_branches_of_a_lone_root_keep_clear_of_each_other() {
    let (poly, monitor) = (ExactPoly::from_integers([-1, 0, 0, 0, 81]), Monitor::default());
    let powers = Powers { power: 4, inner: Box::new(ExactPoly::from_integers([-1, 81])) };
    let roots = [(1, 0), (0, 1), (-1, 0), (0, -1)].map(|(re, im)| (ratio(re, 3), ratio(im, 3)));
    let (found, _) = from_powers(search(&monitor), &poly, &powers).unwrap();
    assert_eq!(found.len(), 4);
    found.iter().for_each(|cluster| assert_true(cluster, &roots));
}

#[test]
fn an_exact_root_is_rounded_on_its_way_back_from_a_centre() {
    let (roots, monitor) = (on_axis(&[ratio(1, 3), ratio(5, 1)]), Monitor::default());
    let (found, _) = about(search(&monitor), &ExactPoly::from_roots(&roots), &roots[0].0).unwrap();
    assert_eq!(found.len(), 2);
    found.iter().for_each(|cluster| assert_true(cluster, &roots));
}

#[test]
fn a_disc_from_an_interval_allows_for_roots_at_all_ends() {
    let intervals = [(-30, -10), (1, 2), (20, 40)].map(|(lo, hi)| RealRoot {
        lo: ratio(lo, 3),
        hi: ratio(hi, 3),
        multiplicity: 1,
    });
    let roots = on_axis(&[ratio(-10, 3), ratio(2, 3), ratio(20, 3)]);
    assert_true(&among_real_roots(&intervals, 1, 20).unwrap(), &roots);
    assert_true(&among_real_roots(&intervals[1..], 0, 20).unwrap(), &roots[1..]);
    assert_eq!(among_real_roots(&intervals, 0, 20), None);
    assert_eq!(natural(ComplexBall::ONE, Mag::ZERO, 1), None);
}
