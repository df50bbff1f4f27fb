//! The data of an answer. Every guarantee holds for these numbers as they print.

use malachite::Rational;
use rootcage_ball::{Counter, Monitor, Stop};
use rootcage_predicates::Square;

use crate::Number;

/// A closed disc that holds exactly `multiplicity` roots, as does the disc of three times its radius.
#[derive(Clone, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub struct Disc {
    /// The real part of the centre.
    pub re: Number,
    /// The imaginary part of the centre.
    pub im: Number,
    /// The radius.
    pub radius: Number,
    /// The number of roots, with multiplicity.
    pub multiplicity: usize,
    /// Whether all the roots are real, or none is, where that is proved.
    pub real: Option<bool>,
}

/// A closed interval that holds exactly one distinct real root.
#[derive(Clone, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub struct Interval {
    /// The lower end.
    pub lo: Number,
    /// The upper end; equal to `lo` for a root known exactly.
    pub hi: Number,
    /// The multiplicity of the root.
    pub multiplicity: usize,
}

/// A closed annulus that holds exactly `count` roots.
#[derive(Clone, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub struct Ring {
    /// The inner radius.
    pub inner: Number,
    /// The outer radius.
    pub outer: Number,
    /// The number of roots, with multiplicity.
    pub count: usize,
}

/// A closed square with sides parallel to the axes.
#[derive(Clone, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub struct Tile {
    /// The real part of the centre.
    pub re: Number,
    /// The imaginary part of the centre.
    pub im: Number,
    /// The length of a side.
    pub width: Number,
}

impl From<&Square> for Tile {
    fn from(square: &Square) -> Tile {
        Tile { re: (&square.re).into(), im: (&square.im).into(), width: (&square.width).into() }
    }
}

/// A closed segment of the real line.
#[derive(Clone, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub struct Span {
    /// The lower end.
    pub lo: Number,
    /// The upper end.
    pub hi: Number,
}

impl From<&(Rational, Rational)> for Span {
    fn from((lo, hi): &(Rational, Rational)) -> Span {
        Span { lo: lo.into(), hi: hi.into() }
    }
}

impl From<&Interval> for Span {
    fn from(root: &Interval) -> Span {
        Span { lo: root.lo.clone(), hi: root.hi.clone() }
    }
}

/// Why an answer is incomplete.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[cfg_attr(feature = "serde", serde(rename_all = "kebab-case"))]
#[non_exhaustive]
pub enum Stopped {
    /// The run was cancelled.
    #[error("interrupted")]
    Cancelled,
    /// The time limit was reached.
    #[error("the time limit was reached")]
    Timeout,
    /// More bits were needed than the limit allows, or than the coefficients have.
    #[error("the precision limit was reached")]
    PrecisionLimit,
    /// The question needs the coefficients of a form, and they are past the limits.
    #[error("this needs the coefficients, and the polynomial is too large to multiply out")]
    TooLarge,
}

impl From<Stop> for Stopped {
    fn from(stop: Stop) -> Stopped {
        match stop {
            Stop::Timeout => Stopped::Timeout,
            Stop::PrecisionLimit => Stopped::PrecisionLimit,
            Stop::TooLarge => Stopped::TooLarge,
            _ => Stopped::Cancelled,
        }
    }
}

/// The work that a run did.
#[derive(Clone, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub struct Stats {
    /// Nodes of the subdivision tree.
    pub nodes: u64,
    /// Exclusion tests.
    pub exclusion_tests: u64,
    /// Counting tests.
    pub counting_tests: u64,
    /// Newton steps.
    pub newton_steps: u64,
    /// The highest working precision, in bits.
    pub max_precision: u64,
    /// Evaluations of the polynomial for the Gershgorin certificate.
    pub evaluations: u64,
    /// Roots, with multiplicity, that Pan's grid found.
    pub grid_roots: u64,
    /// Time spent on root radii.
    pub radii_seconds: f64,
    /// The names of the methods that ran, in the order of the alphabet.
    #[cfg_attr(feature = "serde", serde(default))]
    pub methods: Vec<String>,
}

impl From<&Monitor> for Stats {
    fn from(monitor: &Monitor) -> Stats {
        Stats {
            nodes: monitor.counted(Counter::Nodes),
            exclusion_tests: monitor.counted(Counter::ExclusionTests),
            counting_tests: monitor.counted(Counter::CountingTests),
            newton_steps: monitor.counted(Counter::NewtonSteps),
            max_precision: monitor.max_precision(),
            evaluations: monitor.counted(Counter::Evaluations),
            grid_roots: monitor.counted(Counter::GridRoots),
            radii_seconds: monitor.counted(Counter::RadiiNanos) as f64 / 1e9,
            methods: monitor.methods().into_iter().map(String::from).collect(),
        }
    }
}

/// What every answer says about its run.
#[derive(Clone, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub struct Status {
    /// The degree of the polynomial.
    pub degree: usize,
    /// Whether the whole question is answered. What an incomplete answer lists is proved too.
    pub complete: bool,
    /// Why the answer is incomplete.
    #[cfg_attr(feature = "serde", serde(default, skip_serializing_if = "Option::is_none"))]
    pub stopped: Option<Stopped>,
    /// The work done, if that was asked for.
    #[cfg_attr(feature = "serde", serde(default, skip_serializing_if = "Option::is_none"))]
    pub stats: Option<Stats>,
}

impl Status {
    /// The status of a run that `stop` ended, or that finished.
    #[doc(hidden)]
    pub fn new(degree: usize, stop: Option<Stop>, stats: Option<Stats>) -> Status {
        Status { degree, complete: stop.is_none(), stopped: stop.map(Stopped::from), stats }
    }
}

/// Complex roots.
#[derive(Clone, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub struct RootsReport {
    /// How the run ended.
    #[cfg_attr(feature = "serde", serde(flatten))]
    pub status: Status,
    /// Whether each disc holds one distinct root. If not, the discs are natural clusters.
    pub isolated: bool,
    /// Disjoint discs, by the real and then the imaginary part of the centre.
    pub clusters: Vec<Disc>,
    /// The squares that hold every other root sought; none if the answer is complete.
    #[cfg_attr(feature = "serde", serde(default, skip_serializing_if = "Vec::is_empty"))]
    pub unresolved: Vec<Tile>,
}

/// Real roots.
#[derive(Clone, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub struct RealReport {
    /// How the run ended.
    #[cfg_attr(feature = "serde", serde(flatten))]
    pub status: Status,
    /// Ascending intervals that do not touch.
    pub roots: Vec<Interval>,
    /// The segments that hold every other root sought; none if the answer is complete.
    #[cfg_attr(feature = "serde", serde(default, skip_serializing_if = "Vec::is_empty"))]
    pub unresolved: Vec<Span>,
}

/// A real root, and the sign of another polynomial at it.
#[derive(Clone, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub struct SignedRoot {
    /// The root.
    #[cfg_attr(feature = "serde", serde(flatten))]
    pub root: Interval,
    /// The sign of the other polynomial there: -1, 0 or 1.
    pub sign: i8,
}

/// The signs of another polynomial at the real roots.
#[derive(Clone, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub struct SignReport {
    /// How the run ended.
    #[cfg_attr(feature = "serde", serde(flatten))]
    pub status: Status,
    /// The roots, ascending.
    pub roots: Vec<SignedRoot>,
    /// The segments that hold every other root sought; none if the answer is complete.
    #[cfg_attr(feature = "serde", serde(default, skip_serializing_if = "Vec::is_empty"))]
    pub unresolved: Vec<Span>,
}

/// One number that is a real root of the first polynomial, of the second, or of both.
#[derive(Clone, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub struct SharedRoot {
    /// Its interval as a root of the first.
    pub first: Option<Interval>,
    /// Its interval as a root of the second.
    pub second: Option<Interval>,
}

/// The real roots of two polynomials in their exact order.
#[derive(Clone, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub struct OrderReport {
    /// How the run ended; the degree is that of the first polynomial.
    #[cfg_attr(feature = "serde", serde(flatten))]
    pub status: Status,
    /// Distinct numbers, ascending, though their intervals may overlap.
    pub roots: Vec<SharedRoot>,
    /// The segments that hold every other root sought, of either; none if the answer is complete.
    #[cfg_attr(feature = "serde", serde(default, skip_serializing_if = "Vec::is_empty"))]
    pub unresolved: Vec<Span>,
}

/// The distances of the roots from a centre.
#[derive(Clone, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub struct RadiiReport {
    /// How the run ended.
    #[cfg_attr(feature = "serde", serde(flatten))]
    pub status: Status,
    /// The real part of the centre.
    pub re: Number,
    /// The imaginary part of the centre.
    pub im: Number,
    /// Disjoint annuli, from the inside out; none if the answer is incomplete.
    pub annuli: Vec<Ring>,
}

/// A cluster in a [`TreeReport`].
#[derive(Clone, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub struct TreeNode {
    /// The cluster.
    #[cfg_attr(feature = "serde", serde(flatten))]
    pub disc: Disc,
    /// The number of its ancestors.
    pub depth: usize,
    /// The indices of the clusters that share out its roots.
    pub children: Vec<usize>,
}

/// Which roots belong together at which scale.
#[derive(Clone, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub struct TreeReport {
    /// How the run ended.
    #[cfg_attr(feature = "serde", serde(flatten))]
    pub status: Status,
    /// The clusters in preorder; the first holds all roots. None if the answer is incomplete.
    pub nodes: Vec<TreeNode>,
}

/// Where the roots lie in relation to a region, with multiplicity. The counts add up to the degree.
#[derive(Clone, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub struct Count {
    /// How the run ended.
    #[cfg_attr(feature = "serde", serde(flatten))]
    pub status: Status,
    /// Roots strictly inside.
    pub inside: usize,
    /// Roots exactly on the boundary.
    pub boundary: usize,
    /// Roots strictly outside.
    pub outside: usize,
    /// Roots that were not placed; none if the answer is complete.
    pub undecided: usize,
}

/// Whether an approximation is proved to stand for a root.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[cfg_attr(feature = "serde", serde(rename_all = "kebab-case"))]
#[non_exhaustive]
pub enum Verdict {
    /// A root is within the tolerance, and stands for no more points than its multiplicity.
    Proved,
    /// Each root within the tolerance went to a nearer point.
    Duplicate,
    /// No root is within the tolerance.
    Rejected,
    /// The run was stopped, or a root is too near the edge of the tolerance to tell.
    Undecided,
}

/// An approximation that came from elsewhere, and what is proved about it.
#[derive(Clone, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub struct JudgedPoint {
    /// The real part, as it was given.
    pub re: Number,
    /// The imaginary part, as it was given.
    pub im: Number,
    /// Whether it stands for a root.
    pub verdict: Verdict,
    /// If so, a bound on its distance from that root.
    pub error: Option<Number>,
}

/// Approximations that came from elsewhere, each proved or not.
#[derive(Clone, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub struct CertifyReport {
    /// How the run ended.
    #[cfg_attr(feature = "serde", serde(flatten))]
    pub status: Status,
    /// The points, in the order given.
    pub points: Vec<JudgedPoint>,
}
