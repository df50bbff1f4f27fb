//! Discs that straddle a boundary.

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
