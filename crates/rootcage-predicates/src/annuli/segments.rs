//! The annuli about 0 on the real line, with the signs of the polynomial between them.

use std::cmp::Ordering;

use rootcage_ball::parallel::*;
use rootcage_ball::{Dyadic, Monitor, Stop};
use rootcage_poly::Oracle;
use rootcage_poly::eval::Evaluator;
use rootcage_poly::radii::{Annulus, guiding_cover};

use super::Verdict;
use crate::RealRoot;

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

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Content {
    OneRoot { multiplicity: usize },
    SomeRoot,
    Unknown,
}

/// Where an annulus crosses one half of the real line.
#[derive(Clone, Debug)]
struct Crossing {
    lo: Dyadic,
    hi: Dyadic,
    content: Content,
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
        let (central, rings) = cover.split_at(cover.partition_point(|a| a.outer.is_zero()));
        // The sign is constant between two annuli, so one point on each side serves both.
        let radii =
            rings.first().map(|a| &a.inner).into_iter().chain(rings.iter().map(|a| &a.outer));
        let points: Vec<Dyadic> = radii.flat_map(|radius| [radius.clone(), -radius]).collect();
        let signs = signs(oracle, &points, monitor)?;
        let mut crossings = Vec::new();
        for (annulus, signs) in rings.iter().zip(signs.windows(4).step_by(2)) {
            let (right, left) = (signs[0] != signs[2], signs[1] != signs[3]);
            let sides = [
                (annulus.inner.clone(), annulus.outer.clone(), right, left),
                (-&annulus.outer, -&annulus.inner, left, right),
            ];
            for (lo, hi, changes, other_changes) in sides {
                // The number of roots here is odd just if the sign changes, and a change on the
                // other side takes one root of the annulus away (Remark 9, sharpened).
                let content = match (changes, annulus.count - usize::from(other_changes)) {
                    (false, ..=1) => continue,
                    (false, _) => Content::Unknown,
                    (true, ..=2) => Content::OneRoot { multiplicity: 1 },
                    (true, _) => Content::SomeRoot,
                };
                crossings.push(Crossing { lo, hi, content });
            }
        }
        crossings.extend(central.iter().map(|annulus| Crossing {
            lo: Dyadic::ZERO,
            hi: Dyadic::ZERO,
            content: Content::OneRoot { multiplicity: annulus.count },
        }));
        crossings.sort_by(|a, b| a.lo.cmp(&b.lo));
        Ok(Some(SegmentFilter { crossings }))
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

/// The signs at points that are not roots.
fn signs(oracle: &dyn Oracle, points: &[Dyadic], monitor: &Monitor) -> Result<Vec<Ordering>, Stop> {
    let mut signs: Vec<Option<Ordering>> = vec![None; points.len()];
    monitor.climb(96, |precision| {
        let evaluator = Evaluator::new(&oracle.approximate(precision));
        let open = signs.par_iter_mut().zip(points).with_min_len(64);
        open.filter(|(sign, _)| sign.is_none()).try_for_each(|(sign, point)| {
            *sign = evaluator.at_real(point, precision).sign();
            monitor.check()
        })?;
        Ok(signs.iter().copied().collect())
    })
}
