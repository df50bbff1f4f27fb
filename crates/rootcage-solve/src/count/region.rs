//! The regions in which roots are counted.

use malachite::Rational;
use rootcage_ball::{Dyadic, Mag};
use rootcage_predicates::{Cluster, Square};

/// A region in which to count roots.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Region {
    /// A disc.
    Disc {
        /// The real part of the centre.
        re: Rational,
        /// The imaginary part of the centre.
        im: Rational,
        /// The radius, which must be positive.
        radius: Rational,
    },
    /// A rectangle with sides parallel to the axes, each longer than a point.
    Rectangle {
        /// Its real parts.
        re: Range,
        /// Its imaginary parts.
        im: Range,
    },
    /// A real interval. Its boundary is its ends, and every root that is not real is outside.
    Interval(Range),
}

/// The lower and the upper end; `None` is infinite.
pub type Range = [Option<Rational>; 2];

impl Region {
    /// The same square.
    pub fn around(square: &Square) -> Region {
        let half = &square.width >> 1u32;
        let sides = |mid: &Rational| [Some(mid - &half), Some(mid + &half)];
        Region::Rectangle { re: sides(&square.re), im: sides(&square.im) }
    }

    pub(super) fn is_unit_disc(&self) -> bool {
        matches!(self, Region::Disc { re, im, radius } if *re == 0u32 && *im == 0u32 && *radius == 1u32)
    }

    /// Whether the roots of `cluster` are all strictly inside or all strictly outside, if its disc
    /// shows that.
    pub(crate) fn holds(&self, cluster: &Cluster) -> Option<bool> {
        // Nearly all discs are far enough from the unit circle for magnitudes to tell.
        if self.is_unit_disc() {
            if cluster.centre.mag() + cluster.radius < Mag::ONE {
                return Some(true);
            } else if cluster.centre.mag_down() > Mag::ONE + cluster.radius {
                return Some(false);
            }
        }
        let (x, y) = (cluster.centre.re.to_rational(), cluster.centre.im.to_rational());
        let reach = Dyadic::from_mag(cluster.radius)?.to_rational();
        let within = |mid: &Rational, [lo, hi]: &Range| {
            let (least, most) = (mid - &reach, mid + &reach);
            if lo.as_ref().is_some_and(|lo| most < *lo) || hi.as_ref().is_some_and(|hi| least > *hi)
            {
                return Some(false);
            }
            (lo.as_ref().is_none_or(|lo| least > *lo) && hi.as_ref().is_none_or(|hi| most < *hi))
                .then_some(true)
        };
        let both = |a, b| {
            if a == Some(false) || b == Some(false) { Some(false) } else { Option::and(a, b) }
        };
        match self {
            Region::Disc { re, im, radius } => {
                let square = |value: Rational| &value * &value;
                let distance = square(x - re) + square(y - im);
                if reach < *radius && distance < square(radius - &reach) {
                    return Some(true);
                }
                (distance > square(radius + reach)).then_some(false)
            }
            Region::Rectangle { re, im } => both(within(&x, re), within(&y, im)),
            Region::Interval(range) => {
                let off_axis = y > reach || -y > reach;
                both(within(&x, range), if off_axis { Some(false) } else { cluster.real })
            }
        }
    }
}
