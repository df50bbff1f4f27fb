//! The regions in which roots are counted.

use malachite::Rational;
use malachite::base::num::basic::traits::{One, Zero};
use rootcage_ball::Dyadic;
use rootcage_predicates::{Cluster, Square};

use crate::{Error, Shape};

/// A side of a line parallel to an axis.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Side {
    /// Smaller real parts.
    Left,
    /// Larger real parts.
    Right,
    /// Smaller imaginary parts.
    Lower,
    /// Larger imaginary parts.
    Upper,
}

/// A region in which to count roots.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Region(pub(super) Kind);

#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) enum Kind {
    Disc { re: Rational, im: Rational, radius: Rational },
    Rectangle { re: Range, im: Range },
    Interval(Range),
}

/// The lower and the upper end; `None` is infinite.
pub(super) type Range = [Option<Rational>; 2];

impl Region {
    /// The disc about `re + i im`.
    pub fn disc(
        re: impl Into<Rational>,
        im: impl Into<Rational>,
        radius: impl Into<Rational>,
    ) -> Result<Region, Error> {
        let radius = radius.into();
        if radius <= 0u32 {
            return Err(Error::NotPositive("the radius of the disc"));
        }
        Ok(Region(Kind::Disc { re: re.into(), im: im.into(), radius }))
    }

    /// The unit disc, which holds every pole of a stable discrete-time system.
    pub fn unit_disc() -> Region {
        Region(Kind::Disc { re: Rational::ZERO, im: Rational::ZERO, radius: Rational::ONE })
    }

    /// The square about `re + i im`.
    pub fn square(
        re: impl Into<Rational>,
        im: impl Into<Rational>,
        width: impl Into<Rational>,
    ) -> Result<Region, Error> {
        let square = Square { re: re.into(), im: im.into(), width: width.into() };
        if square.width <= 0u32 {
            return Err(Error::NotPositive("the width of the box"));
        }
        Ok(Region::around(&square))
    }

    pub(crate) fn around(square: &Square) -> Region {
        let half = &square.width >> 1u32;
        let sides = |mid: &Rational| [Some(mid - &half), Some(mid + &half)];
        Region(Kind::Rectangle { re: sides(&square.re), im: sides(&square.im) })
    }

    /// One side of the line where the real part, or the imaginary part, is `at`. Every pole of a
    /// stable continuous-time system is in `half_plane(Side::Left, 0)`.
    pub fn half_plane(side: Side, at: impl Into<Rational>) -> Region {
        let at = Some(at.into());
        let range = if matches!(side, Side::Left | Side::Lower) { [None, at] } else { [at, None] };
        Region(match side {
            Side::Left | Side::Right => Kind::Rectangle { re: range, im: [None, None] },
            Side::Lower | Side::Upper => Kind::Rectangle { re: [None, None], im: range },
        })
    }

    /// A real interval; `None` is an infinite end. Its boundary is its ends, and every root that is
    /// not real is outside.
    pub fn interval(lo: Option<Rational>, hi: Option<Rational>) -> Result<Region, Error> {
        match (&lo, &hi) {
            (Some(lo), Some(hi)) if lo > hi => Err(Error::ReversedInterval),
            _ => Ok(Region(Kind::Interval([lo, hi]))),
        }
    }

    /// The region for a [`Plot`](crate::Plot).
    pub fn shape(&self) -> Shape {
        match self.0.clone() {
            Kind::Disc { re, im, radius } => Shape::Disc { re, im, radius },
            Kind::Rectangle { re, im } => Shape::Rectangle { re, im },
            Kind::Interval(re) => {
                Shape::Rectangle { re, im: [Some(Rational::ZERO), Some(Rational::ZERO)] }
            }
        }
    }

    /// Whether the roots of `cluster` are all strictly inside or all strictly outside, if its disc
    /// shows that.
    pub(crate) fn holds(&self, cluster: &Cluster) -> Option<bool> {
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
        match &self.0 {
            Kind::Disc { re, im, radius } => {
                let square = |value: Rational| &value * &value;
                let distance = square(x - re) + square(y - im);
                if reach < *radius && distance < square(radius - &reach) {
                    return Some(true);
                }
                (distance > square(radius + reach)).then_some(false)
            }
            Kind::Rectangle { re, im } => both(within(&x, re), within(&y, im)),
            Kind::Interval(range) => {
                let off_axis = y > reach || -y > reach;
                both(within(&x, range), if off_axis { Some(false) } else { cluster.real })
            }
        }
    }
}
