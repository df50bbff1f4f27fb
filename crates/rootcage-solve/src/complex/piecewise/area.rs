//! The squares of a ring that a region needs.

use malachite::Rational;
use rootcage_ball::{ComplexBall, Mag, RealBall, WideComplex};
use rootcage_poly::piecewise::{Overlap, Ring};
use rootcage_predicates::Cluster;

use crate::count::Region;

/// An arc this many bits smaller than the region is taken whole, to spare tests along its edge.
const FINEST_ARC_BITS: i64 = 4;

/// A closed region, or the whole plane.
pub(super) struct Area<'a> {
    region: Option<&'a Region>,
    /// Bounds on the moduli of its points.
    moduli: [Mag; 2],
    /// A ring that reaches this near to 0 is nearly all inside.
    filled: Mag,
    /// The radius of a disc around it.
    size: Mag,
}

impl<'a> Area<'a> {
    pub(super) fn new(region: Option<&'a Region>) -> Area<'a> {
        let real = |value: &Rational| RealBall::from_rational(value, 60);
        let (centre, size, inner) = match region {
            None => (ComplexBall::ZERO, Mag::INFINITY, Mag::INFINITY),
            Some(Region::Disc { re, im, radius }) => {
                (ComplexBall::from_rationals(re, im, 60), real(radius).mag(), real(radius).mag())
            }
            Some(Region::Rectangle { re: [Some(a), Some(b)], im: [Some(c), Some(d)] }) => {
                let [width, height] = [b - a, d - c].map(|side| real(&side).mag().mul_pow2(-1));
                let centre = ComplexBall::from_rationals(&(a + b), &(c + d), 60).mul_pow2(-1);
                (centre, width.hypot(height), width.min(height))
            }
            Some(_) => (ComplexBall::ZERO, Mag::INFINITY, Mag::ZERO),
        };
        let moduli = [centre.mag_down().sub_down(size), centre.mag() + size];
        let filled = inner.sub_down(centre.mag());
        Area { region, moduli, filled, size }
    }

    pub(super) fn is_plane(&self) -> bool {
        self.region.is_none()
    }

    /// Squares that cover the ring's part of the region.
    pub(super) fn squares(&self, ring: &Ring) -> Vec<u32> {
        let [inner, outer] = ring.radii();
        if outer < self.moduli[0] || inner > self.moduli[1] {
            return Vec::new();
        }
        let Some(region) = self.region.filter(|_| inner > self.filled) else {
            return (0..ring.squares()).map(|k| 2 * k + 1).collect();
        };
        let overlap = |centre: WideComplex, radius: Mag| -> Overlap {
            let is_fine = radius.mul_pow2(FINEST_ARC_BITS) < self.size.min(outer);
            let disc = centre.to_dyadic().map(|centre| Cluster {
                centre,
                radius,
                clearance: Mag::INFINITY,
                multiplicity: 0,
                real: None,
            });
            match disc.and_then(|disc| region.holds(&disc)) {
                Some(false) => Overlap::Outside,
                None if !is_fine => Overlap::Partly,
                _ => Overlap::Inside,
            }
        };
        match region {
            Region::Interval([None, None]) => vec![0, ring.squares()],
            Region::Interval(_) => {
                let may_meet = |&n: &u32| -> bool {
                    let (centre, radius) = ring.disc_around(n);
                    overlap(centre, radius) != Overlap::Outside
                };
                [0, ring.squares()].into_iter().filter(may_meet).collect()
            }
            _ => ring.squares_in(&overlap),
        }
    }
}
