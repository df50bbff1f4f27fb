//! Leaves with a radius, whose roots may be anywhere in their discs.

use super::*;

#[test]
fn a_node_allows_for_the_radii_of_the_leaves() {
    let leaf = |re: i64| Cluster {
        centre: Dyadic::from(re).into(),
        radius: Mag::ONE,
        clearance: Mag::pow2(2),
        multiplicity: 1,
        real: None,
    };
    let nodes = cluster_tree(&[leaf(-8), leaf(8), leaf(101)], &Monitor::default()).unwrap();
    let pair = &nodes[1].cluster;
    assert_eq!((pair.multiplicity, &pair.centre), (2, &ComplexDyadic::ZERO));
    assert!(pair.radius >= Mag::from_f64(9.0) && pair.clearance < Mag::from_f64(100.0));
    // A clearance of 29 is too little for that radius.
    assert_eq!(cluster_tree(&[leaf(-8), leaf(8), leaf(30)], &Monitor::default()).unwrap().len(), 4);
}
