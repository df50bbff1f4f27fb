//! Proofs about the real roots in an interval: the predicates of Sharma and Batra's `Newton-Isol`,
//! Ostrowski's cluster detection, and quadratic refinement.

mod descartes;
mod eval;
mod line;
mod narrow;
mod ostrowski;
mod sturm;
#[cfg(test)]
mod tests;

use malachite::Rational;
use rootcage_ball::{Dyadic, Stop};

use crate::RealRoot;
pub use descartes::Descartes;
#[doc(hidden)]
pub use descartes::sign_changes;
pub use eval::Eval;
pub use line::Line;
pub use ostrowski::{Contraction, newton_incl_exc};
pub use sturm::Sturm;

/// A pair of tests on open intervals. `true` must be a proof; `false` promises nothing. A search
/// ends if one of the two holds on every short enough interval.
pub trait Predicates {
    /// The paper's `C0`: the open interval holds no root.
    fn excludes(&mut self, line: &mut Line, interval: &Interval) -> Result<bool, Stop>;

    /// The paper's `C1`: the open interval holds at most one root, counted with multiplicity.
    /// The signs at its ends then tell whether it holds one.
    fn includes(&mut self, line: &mut Line, interval: &Interval) -> Result<bool, Stop>;
}

/// The numbers between two dyadic ends. Around a root it is open, or the point itself.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Interval {
    /// The lower end.
    pub lo: Dyadic,
    /// The upper end.
    pub hi: Dyadic,
}

impl Interval {
    /// A single point.
    pub fn point(point: Dyadic) -> Interval {
        Interval { lo: point.clone(), hi: point }
    }

    /// The distance between the ends.
    pub fn width(&self) -> Dyadic {
        &self.hi - &self.lo
    }

    /// The midpoint.
    pub fn midpoint(&self) -> Dyadic {
        (&self.lo + &self.hi).mul_pow2(-1)
    }

    /// The common part, if it is more than a point.
    pub fn intersection(&self, other: &Interval) -> Option<Interval> {
        let (lo, hi) = ((&self.lo).max(&other.lo), (&self.hi).min(&other.hi));
        (lo < hi).then(|| Interval { lo: lo.clone(), hi: hi.clone() })
    }

    /// The ends as rationals.
    pub fn to_rationals(&self) -> (Rational, Rational) {
        (self.lo.to_rational(), self.hi.to_rational())
    }

    /// The answer for a root of this multiplicity in the interval.
    pub fn to_root(&self, multiplicity: usize) -> RealRoot {
        let (lo, hi) = self.to_rationals();
        RealRoot { lo, hi, multiplicity }
    }
}

/// The greatest multiple of `2^unit` that is at most `value`.
fn round_down(value: &Dyadic, unit: i64) -> Dyadic {
    Dyadic::new(value.floor_scaled(unit), unit)
}

/// The least multiple of `2^unit` that is at least `value`.
fn round_up(value: &Dyadic, unit: i64) -> Dyadic {
    -round_down(&-value, unit)
}
