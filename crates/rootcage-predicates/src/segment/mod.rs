//! Proofs about the real roots on a segment, from a short model of the polynomial there.
//!
//! A segment lies on one side of 0, and is `x = near + t width` for `t` in `[0, 1]`, leading away
//! from 0. Its [`Model`] is a polynomial in `t` with integer coefficients and one bound on its
//! error. It has only the terms and the bits that the values on the segment call for, so both
//! shrink as the segment is halved.

#[cfg(test)]
mod bound_tests;
mod expand;
mod layout;
mod model;
mod narrow;
mod terms;
#[cfg(test)]
mod tests;
mod zoom;

use rootcage_ball::Dyadic;

pub use layout::{Layout, Sample};
pub use model::{Census, Model};
pub use terms::Terms;
pub use zoom::Zoom;

use crate::real::Interval;

/// The numbers `near + t width` for `t` in `[0, 1]`. Both have the same sign.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Segment {
    /// The end that is nearer to 0.
    pub near: Dyadic,
    /// From there to the other end.
    pub width: Dyadic,
}

impl Segment {
    /// The segment between two numbers of one sign, the first nearer to 0.
    pub fn between(near: &Dyadic, far: &Dyadic) -> Segment {
        Segment { near: near.clone(), width: far - near }
    }

    /// The point for this `t`.
    pub fn at(&self, t: &Dyadic) -> Dyadic {
        &self.near + &(t * &self.width)
    }

    /// The end that is farther from 0.
    pub fn far(&self) -> Dyadic {
        &self.near + &self.width
    }

    /// The part that `t` gives as it runs over `part`.
    pub fn part(&self, part: &Segment) -> Segment {
        Segment { near: self.at(&part.near), width: &self.width * &part.width }
    }

    /// The nearer half and the farther.
    pub fn halves(&self) -> [Segment; 2] {
        let width = self.width.mul_pow2(-1);
        [self.near.clone(), &self.near + &width].map(|near| Segment { near, width: width.clone() })
    }

    /// The same numbers, by their lower and upper end.
    pub fn to_interval(&self) -> Interval {
        let (near, far) = (self.near.clone(), self.far());
        let (lo, hi) = if self.width.sign().is_lt() { (far, near) } else { (near, far) };
        Interval { lo, hi }
    }
}
