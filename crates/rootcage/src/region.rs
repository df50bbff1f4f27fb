//! The regions in which roots are counted.

use malachite::Rational;
use malachite::base::num::basic::traits::{One, Zero};
use rootcage_predicates::Square;
use rootcage_solve::count::Region as Kind;

use crate::real_value::{end, finite};
use crate::{Error, RealValue};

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

impl Side {
    /// Every side with its name, as flags spell it.
    pub const NAMED: &[(&str, Side)] = &[
        ("left", Side::Left),
        ("right", Side::Right),
        ("lower", Side::Lower),
        ("upper", Side::Upper),
    ];
}

/// A region in which to count roots.
#[derive(Clone, Debug, PartialEq, Eq)]
#[must_use]
pub struct Region(Result<Kind, Error>);

pub(crate) fn square<A, B, C>(
    re: impl RealValue<A>,
    im: impl RealValue<B>,
    width: impl RealValue<C>,
) -> Result<Square, Error> {
    let (re, im) = (finite(re, "the centre of the box")?, finite(im, "the centre of the box")?);
    Ok(Square { re, im, width: positive(width, "the width of the box")? })
}

pub(crate) fn positive<K>(value: impl RealValue<K>, name: &'static str) -> Result<Rational, Error> {
    Some(finite(value, name)?).filter(|value| *value > 0u32).ok_or(Error::NotPositive(name))
}

impl Region {
    /// The disc about `re + i im`.
    pub fn disc<A, B, C>(
        re: impl RealValue<A>,
        im: impl RealValue<B>,
        radius: impl RealValue<C>,
    ) -> Result<Region, Error> {
        let name = "the centre of the disc";
        let (re, im) = (finite(re, name)?, finite(im, name)?);
        Ok(Region(Ok(Kind::Disc { re, im, radius: positive(radius, "the radius of the disc")? })))
    }

    /// The unit disc, which holds every pole of a stable discrete-time system.
    pub fn unit_disc() -> Region {
        Region(Ok(Kind::Disc { re: Rational::ZERO, im: Rational::ZERO, radius: Rational::ONE }))
    }

    /// The square about `re + i im`.
    pub fn square<A, B, C>(
        re: impl RealValue<A>,
        im: impl RealValue<B>,
        width: impl RealValue<C>,
    ) -> Result<Region, Error> {
        Ok(Region(Ok(Kind::around(&square(re, im, width)?))))
    }

    /// One side of the line where the real part, or the imaginary part, is `at`. Every pole of a
    /// stable continuous-time system is in `half_plane(Side::Left, 0)`. If `at` is NaN or
    /// infinite, a count in it fails.
    pub fn half_plane<K>(side: Side, at: impl RealValue<K>) -> Region {
        Region(finite(at, "the edge of the half-plane").map(|at| {
            let (at, all) = (Some(at), [None, None]);
            match side {
                Side::Left => Kind::Rectangle { re: [None, at], im: all },
                Side::Right => Kind::Rectangle { re: [at, None], im: all },
                Side::Lower => Kind::Rectangle { re: all, im: [None, at] },
                Side::Upper => Kind::Rectangle { re: all, im: [at, None] },
            }
        }))
    }

    /// A real interval; `None` is an infinite end. Its boundary is its ends, and every root that is
    /// not real is outside.
    pub fn interval(lo: Option<Rational>, hi: Option<Rational>) -> Result<Region, Error> {
        match (&lo, &hi) {
            (Some(lo), Some(hi)) if lo > hi => Err(Error::ReversedInterval),
            _ => Ok(Region(Ok(Kind::Interval([lo, hi])))),
        }
    }

    /// As [`Region::interval`], from plain numbers, which may be infinite.
    pub fn between<A, B>(lo: impl RealValue<A>, hi: impl RealValue<B>) -> Result<Region, Error> {
        Region::interval(end(lo, f64::NEG_INFINITY)?, end(hi, f64::INFINITY)?)
    }

    /// The region for a [`Plot`](crate::Plot).
    #[cfg(feature = "plot")]
    #[must_use]
    pub fn shape(&self) -> crate::Shape {
        use crate::Shape;
        match self.0.clone() {
            Ok(Kind::Disc { re, im, radius }) => Shape::Disc { re, im, radius },
            Ok(Kind::Rectangle { re, im }) => Shape::Rectangle { re, im },
            Ok(Kind::Interval(re)) => {
                Shape::Rectangle { re, im: [Some(Rational::ZERO), Some(Rational::ZERO)] }
            }
            _ => Shape::Rectangle { re: [None, None], im: [None, None] },
        }
    }

    pub(crate) fn checked(&self) -> Result<&Kind, Error> {
        self.0.as_ref().map_err(Error::clone)
    }
}
