//! What the engines prove, and the regions they prove it about.

use malachite::Rational;
use rootcage_ball::{ComplexDyadic, Mag, Stop};

/// A closed disc that holds exactly `multiplicity` roots, with no other root near it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Cluster {
    /// The centre.
    pub centre: ComplexDyadic,
    /// Every root of the cluster is at most this far from the centre.
    pub radius: Mag,
    /// Every other root is farther than this from the centre. It is at least
    /// [`Cluster::CLEARANCE_RATIO`] radii, and may be infinite.
    pub clearance: Mag,
    /// The number of roots, with multiplicity.
    pub multiplicity: usize,
    /// Whether all the roots are real, or none is, where that is proved.
    pub real: Option<bool>,
}

impl Cluster {
    /// A natural cluster needs a clearance of 3 radii; the rest is room for rounding to decimals.
    pub const CLEARANCE_RATIO: f64 = 3.25;

    /// The mirror image in the real axis, which is a cluster too if the coefficients are real.
    pub fn conj(&self) -> Cluster {
        Cluster { centre: self.centre.conj(), ..*self }
    }
}

/// A closed interval that holds exactly one distinct real root.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct RealRoot {
    /// The lower end.
    pub lo: Rational,
    /// The upper end; equal to `lo` for a root known exactly.
    pub hi: Rational,
    /// The multiplicity of the root.
    pub multiplicity: usize,
}

/// A closed square with sides parallel to the axes.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Square {
    /// The real part of the centre.
    pub re: Rational,
    /// The imaginary part of the centre.
    pub im: Rational,
    /// The length of a side.
    pub width: Rational,
}

/// What a search proved before it ended. Every root sought is in `found` or in an `unresolved` region.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Outcome<T, U> {
    /// The proved answers.
    pub found: Vec<T>,
    /// The regions left open; none unless the search was stopped.
    pub unresolved: Vec<U>,
    /// Why the search ended early, if it did.
    pub stop: Option<Stop>,
}

impl<T, U> Outcome<T, U> {
    /// The outcome of a search that ran to its end.
    pub fn complete(found: Vec<T>) -> Outcome<T, U> {
        Outcome { found, unresolved: Vec::new(), stop: None }
    }
}
