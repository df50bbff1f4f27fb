use rootcage_ball::ComplexDyadic;

use super::*;
use crate::testing::{cluster, point};

/// The clearance left to an exact root at `centre` by a disc of another factor.
fn clearance(centre: ComplexDyadic, other: Cluster, region: Option<&Square>) -> Mag {
    let set = |cluster, power| Solved { clusters: vec![cluster], power, open: None };
    let (sets, mut found) = ([set(cluster(centre, 0.0, f64::INFINITY), 1), set(other, 2)], vec![]);
    assert_eq!(apart(&sets, region, &mut found, &Monitor::default()), Ok(true));
    found[0].clearance
}

#[test]
fn the_clearance_ends_before_any_root_of_another_factor() {
    let (origin, other) = (point(0.0, 0.0), cluster(point(100.0, 0.0), 4.0, f64::INFINITY));
    assert!(clearance(origin.clone(), other.clone(), None) < Mag::from_f64(96.0));
    // The factors are searched only in 3/2 of a box.
    let square = Square { re: 0.into(), im: 0.into(), width: 8.into() };
    assert!(clearance(origin, other, Some(&square)) < Mag::from_f64(6.0));
    // Too near for the doubles to tell.
    let gap = point(0.6 * f64::EPSILON, 0.0);
    let neighbour = cluster(&point(1.0, 0.0) + &gap, 0.0, f64::INFINITY);
    assert!(clearance(point(1.0, 0.0), neighbour, None) < gap.mag());
}

#[test]
fn a_disc_is_kept_only_where_a_stopped_factor_has_no_root() {
    let open = ExactPoly::from_integers([-9, 0, 1]);
    let clusters = [1.0, 3.01].map(|re| cluster(point(re, 0.0), 0.001, 1.0)).to_vec();
    let sets = [
        Solved { clusters, power: 2, open: None },
        Solved { clusters: vec![], power: 1, open: Some(&open) },
    ];
    let mut found = vec![];
    assert_eq!(apart(&sets, None, &mut found, &Monitor::default()), Ok(false));
    let [only] = &found[..] else { panic!("{found:?}") };
    assert_eq!((&only.centre, only.multiplicity), (&point(1.0, 0.0), 2));
}

#[test]
fn a_disc_without_enough_clearance_is_left_out() {
    let open = ExactPoly::from_integers([-9, 0, 1]);
    let set = |clusters: &[Cluster], open| Solved { clusters: clusters.to_vec(), power: 1, open };
    let disc = |re, radius, clearance| cluster(point(re, 0.0), radius, clearance);
    for sets in [
        // An exact root of one factor lies in the disc of another.
        [set(&[disc(0.0, 0.0, 99.0)], None), set(&[disc(0.5, 1.0, 99.0)], None)],
        // The values of a stopped factor say nothing of the roots of a disc's own.
        [set(&[disc(1.0, 0.001, 0.004)], None), set(&[], Some(&open))],
    ] {
        let mut found = vec![];
        assert_eq!(apart(&sets, None, &mut found, &Monitor::default()), Ok(false));
        assert_eq!(found, []);
    }
}
