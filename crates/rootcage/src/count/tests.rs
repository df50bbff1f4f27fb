//! Discs that straddle a boundary, and regions that are a point.

use rootcage_ball::{ComplexDyadic, Mag};
use rootcage_predicates::Cluster;

use super::*;

#[test]
fn a_disc_across_the_boundary_is_on_neither_side() {
    let (re, im) = (0.into(), 1.into());
    let cluster = Cluster {
        centre: ComplexDyadic::new(re, im),
        radius: Mag::pow2(2),
        clearance: Mag::INFINITY,
        multiplicity: 1,
        real: None,
    };
    for region in [
        Region::disc(0, 1, 1),
        Region::disc(0, 0, 4),
        Region::disc(4, 0, 1),
        Region::interval(None, None),
        Ok(Region::half_plane(Side::Left, 1)),
        Ok(Region::half_plane(Side::Left, -1)),
    ] {
        assert_eq!(region.as_ref().unwrap().holds(&cluster), None, "{region:?}");
    }
}

#[test]
fn a_point_is_its_own_boundary_once() {
    let point = Region::interval(Some(1.into()), Some(1.into())).unwrap();
    let count = Polynomial::from_roots(&[1, 1, 2]).unwrap().count(&point, &Control::default());
    assert_eq!(count.map(|c| [c.inside, c.boundary, c.outside]), Ok([0, 2, 1]));
}

#[test]
fn a_stopped_count_is_not_refused_for_a_boundary_it_never_reached() {
    let control = Control::default().timeout(std::time::Duration::ZERO);
    let long: Polynomial = "x^30000 - x - 1".parse().unwrap();
    let count = long.count(&Region::unit_disc(), &control).unwrap();
    assert_eq!((count.undecided, count.status.stopped), (30_000, Some(Stopped::Timeout)));
}
