use super::super::bound_tests::{cluster, point};
use super::*;

/// The clearance left to an exact root at `centre` by a disc of another factor.
fn clearance(centre: ComplexDyadic, other: Cluster, region: Option<&Square>) -> Mag {
    let sets = [(vec![cluster(centre, 0.0, f64::INFINITY)], 1), (vec![other], 2)];
    apart(&sets, region, &Monitor::default()).unwrap().unwrap()[0].clearance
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
