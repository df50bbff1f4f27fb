//! Discs that straddle a boundary.

use rootcage_ball::{ComplexDyadic, Mag};
use rootcage_predicates::Cluster;

use super::*;
use crate::testing::{cluster, point};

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
    let disc = |re: i32, im: i32, radius: i32| Region::Disc {
        re: re.into(),
        im: im.into(),
        radius: radius.into(),
    };
    let left_of = |at: i32| Region::Rectangle { re: [None, Some(at.into())], im: [None, None] };
    let line = Region::Interval([None, None]);
    for region in [disc(0, 1, 1), disc(0, 0, 4), disc(4, 0, 1), line, left_of(1), left_of(-1)] {
        assert_eq!(region.holds(&cluster), None, "{region:?}");
    }
}

#[test]
fn a_disc_across_the_unit_circle_has_its_root_on_it_only_if_narrow_and_alone() {
    let unit_disc = Region::Disc { re: 0.into(), im: 0.into(), radius: 1.into() };
    for re in [0.9, 1.1] {
        assert_eq!(unit_disc.holds(&cluster(point(re, 0.0), 0.2, 9.0)), None);
    }
    let disc = |radius: f64, ratio: f64| cluster(point(1.0, 0.0), radius, radius * ratio);
    // A root at 0.01 has its reflection far outside the second's clearance, and one at 1.002 just
    // outside the third's.
    let discs = [
        disc(1e-3, 9.0),
        disc(0.99, 9.0),
        Cluster { centre: point(1.001, 0.0), ..disc(1e-3, 2.9) },
        Cluster { multiplicity: 2, ..disc(1e-3, 9.0) },
    ];
    assert_eq!(discs.each_ref().map(circle::is_on_circle), [true, false, false, false]);
}
