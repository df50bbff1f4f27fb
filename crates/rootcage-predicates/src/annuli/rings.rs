//! An annuli cover in rounded form, for finding the annuli that meet a box.

use rootcage_ball::{ComplexDyadic, Dyadic, Mag};
use rootcage_poly::radii::Annulus;

use super::range::Range;

/// An annulus, by outer bounds on its radii and on their squares.
#[derive(Clone, Debug)]
pub(super) struct Ring {
    inner: Mag,
    outer: Mag,
    pub(super) squared: Range,
}

/// Rings about one centre that hold all the roots in question; both radii ascend.
#[derive(Clone, Debug)]
pub(super) struct Rings {
    centre: ComplexDyadic,
    rings: Vec<Ring>,
}

impl Rings {
    pub(super) fn new(centre: ComplexDyadic, cover: Option<&[Annulus]>) -> Rings {
        let ring = |inner: Mag, outer: Mag| -> Ring {
            let (lo, hi) = (inner.pow_down(2).to_f64_down(), outer.pow(2).to_f64());
            Ring { inner, outer, squared: Range { lo, hi } }
        };
        let rings = match cover {
            Some(cover) => cover.iter().map(|a| ring(a.inner.mag_down(), a.outer.mag())).collect(),
            None => vec![ring(Mag::ZERO, Mag::INFINITY)],
        };
        Rings { centre, rings }
    }

    pub(super) fn meeting_box(&self, centre: &ComplexDyadic, half_width: &Dyadic) -> &[Ring] {
        let offset = centre - &self.centre;
        let [x, y] = [&offset.re, &offset.im].map(|part| {
            (part.mag_down().sub_down(half_width.mag()), part.mag() + half_width.mag())
        });
        let (nearest, farthest) = (x.0.hypot_down(y.0), x.1.hypot(y.1));
        let rest = &self.rings[self.rings.partition_point(|ring| ring.outer < nearest)..];
        &rest[..rest.partition_point(|ring| ring.inner <= farthest)]
    }

    /// The least range that has all these squared distances that a ring has too.
    pub(super) fn narrowed(&self, squared: Range) -> Option<Range> {
        let rest = &self.rings[self.rings.partition_point(|ring| ring.squared.hi < squared.lo)..];
        rest.first().filter(|ring| ring.squared.lo <= squared.hi)?;
        let last = &rest[rest.partition_point(|ring| ring.squared.lo <= squared.hi) - 1];
        squared.meet(Range { lo: rest[0].squared.lo, hi: last.squared.hi })
    }
}
