//! The annuli about 0 on the real line, with the signs of the polynomial between them.

use rootcage_ball::{Dyadic, Monitor, Stop};
use rootcage_poly::Oracle;
use rootcage_poly::radii::{Annulus, guiding_cover};

use super::Verdict;
use super::crossings::{Content, Crossing, crossings};
use crate::RealRoot;
use crate::real::Interval;

/// The real roots of a segment, as far as the annuli show them.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum SegmentCount {
    /// All of them, in order, in disjoint intervals inside the segment.
    Isolated(Vec<RealRoot>),
    /// One lies in the doubled segment but not in the halved one, so a Pellet test may fail.
    RootNearEnd,
    /// Two are over an eighth of its width apart, so its roots are no tight cluster.
    Spread,
    /// The annuli prove none of these.
    Unknown,
}

impl Crossing {
    fn is_within(&self, (lo, hi): &(Dyadic, Dyadic)) -> bool {
        *lo <= self.lo && self.hi <= *hi
    }

    fn has_root_within(&self, ends: &(Dyadic, Dyadic)) -> bool {
        self.content != Content::Unknown && self.is_within(ends)
    }
}

/// Exclusion and counting on segments, for a polynomial with real coefficients.
#[derive(Clone, Debug)]
pub struct SegmentFilter {
    /// Disjoint and ascending. Every real root is in one.
    crossings: Vec<Crossing>,
}

impl SegmentFilter {
    /// Computes the cover about 0. `None` if [`guiding_cover`] gives none, or if the coefficients
    /// are not known to be real.
    pub fn new(oracle: &dyn Oracle, monitor: &Monitor) -> Result<Option<SegmentFilter>, Stop> {
        match guiding_cover(oracle, (&0.into(), &0.into()), monitor)? {
            Some(cover) => SegmentFilter::from_cover(oracle, &cover, monitor),
            None => Ok(None),
        }
    }

    pub(super) fn from_cover(
        oracle: &dyn Oracle,
        cover: &[Annulus],
        monitor: &Monitor,
    ) -> Result<Option<SegmentFilter>, Stop> {
        if !oracle.is_real() {
            return Ok(None);
        }
        Ok(Some(SegmentFilter { crossings: crossings(oracle, cover, monitor)? }))
    }

    /// The number of real roots that are proved to lie in the annulus.
    pub(super) fn real_roots_in(&self, annulus: &Annulus) -> usize {
        let proved = |point: Dyadic| match self.meeting(&(point.clone(), point)) {
            [Crossing { content: Content::OneRoot { multiplicity }, .. }] => *multiplicity,
            [Crossing { content: Content::SomeRoot, .. }] => 1,
            _ => 0,
        };
        proved(annulus.outer.clone())
            + if annulus.outer.is_zero() { 0 } else { proved(-&annulus.outer) }
    }

    /// The parts of the closed segment about `centre` that may hold a real root, ascending.
    pub(super) fn parts(
        &self,
        centre: &Dyadic,
        half_width: &Dyadic,
    ) -> impl DoubleEndedIterator<Item = Interval> {
        let ends = ends(centre, half_width);
        self.meeting(&ends).iter().map(move |crossing| Interval {
            lo: (&ends.0).max(&crossing.lo).clone(),
            hi: (&ends.1).min(&crossing.hi).clone(),
        })
    }

    /// The least part of the closed segment about `centre` that has all its real roots, if it may have any.
    pub fn hull(&self, centre: &Dyadic, half_width: &Dyadic) -> Option<Interval> {
        let mut parts = self.parts(centre, half_width);
        let Interval { lo, hi } = parts.next()?;
        Some(Interval { lo, hi: parts.next_back().map_or(hi, |last| last.hi) })
    }

    fn meeting(&self, (lo, hi): &(Dyadic, Dyadic)) -> &[Crossing] {
        let rest = &self.crossings[self.crossings.partition_point(|c| c.hi < *lo)..];
        &rest[..rest.partition_point(|c| c.lo <= *hi)]
    }

    /// Algorithm 3 on the closed segment about `centre`. Only real roots count.
    pub fn test(&self, centre: &Dyadic, half_width: &Dyadic) -> Verdict {
        let meeting = self.meeting(&ends(centre, half_width));
        let doubled = ends(centre, &half_width.mul_pow2(1));
        if meeting.is_empty() {
            Verdict::NoRoot
        } else if meeting.iter().any(|crossing| crossing.has_root_within(&doubled)) {
            Verdict::RootNearby
        } else {
            Verdict::Unknown
        }
    }

    /// Algorithm 4 on the closed segment about `centre`. Only real roots count.
    pub fn count(&self, centre: &Dyadic, half_width: &Dyadic) -> SegmentCount {
        let [halved, whole, doubled] = [-1, 0, 1].map(|k| ends(centre, &half_width.mul_pow2(k)));
        let meeting = self.meeting(&whole);
        let multiplicity = |crossing: &Crossing| match crossing.content {
            Content::OneRoot { multiplicity } if crossing.is_within(&whole) => Some(multiplicity),
            _ => None,
        };
        let is_near_end =
            |c: &Crossing| c.has_root_within(&doubled) && (c.hi < halved.0 || c.lo > halved.1);
        let mut proved = meeting.iter().filter(|crossing| crossing.has_root_within(&whole));
        if let Some(counts) = meeting.iter().map(multiplicity).collect::<Option<Vec<usize>>>() {
            let root = |(c, multiplicity): (&Crossing, usize)| -> RealRoot {
                RealRoot { lo: c.lo.to_rational(), hi: c.hi.to_rational(), multiplicity }
            };
            SegmentCount::Isolated(meeting.iter().zip(counts).map(root).collect())
        } else if meeting.iter().any(is_near_end) {
            SegmentCount::RootNearEnd
        } else if let (Some(first), Some(last)) = (proved.next(), proved.next_back())
            && &last.lo - &first.hi > half_width.mul_pow2(-2)
        {
            SegmentCount::Spread
        } else {
            SegmentCount::Unknown
        }
    }
}

fn ends(centre: &Dyadic, half_width: &Dyadic) -> (Dyadic, Dyadic) {
    (centre - half_width, centre + half_width)
}
