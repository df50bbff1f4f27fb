//! What the kernels prove, as the clusters and rational intervals of the general solver.

use std::f64::consts::LOG2_10;

use malachite::base::num::conversion::traits::RoundingFrom;
use malachite::base::rounding_modes::RoundingMode::{Ceiling, Floor};
use malachite::{Integer, Rational};
use rootcage_ball::{ComplexDyadic, Dyadic, Mag, scale_by_power_of_two};
use rootcage_predicates::{Cluster, RealRoot};
use smallvec::SmallVec;

use super::complex::{self, Disc};
use super::real::{self, Enclosure, Found};
use super::table::Group;
use crate::RealAlgorithm;
use crate::goal::Goal;
use crate::real::Request;
use crate::tuning::EXTRA_BITS;

/// The kernels prove fewer bits than this.
const MOST_BITS: i64 = 96;
/// On a grid of this many bits, the interval of a root cannot reach another root.
const PARTING_BITS: i64 = 55;

/// The exponent of a normal number.
fn exponent(value: f64) -> i64 {
    (value.abs().to_bits() >> 52) as i64 - 1023
}

/// A [`Goal`] within the reach of the kernels, rounded down.
pub(super) struct DiscGoal {
    bits: i64,
    relative: f64,
    absolute: f64,
    widest: f64,
}

impl DiscGoal {
    pub(super) fn new(goal: Goal) -> Option<DiscGoal> {
        // The kernels take an absolute goal for a relative one, and each disc is then checked.
        let bits =
            1 - goal.relative.max(goal.absolute).exponent().clamp(-MOST_BITS, 1 - PARTING_BITS);
        let [relative, absolute, widest] =
            [goal.relative, goal.absolute, goal.widest].map(Mag::to_f64_down);
        (bits < MOST_BITS).then_some(DiscGoal { bits, relative, absolute, widest })
    }

    /// Gives `proved` the index and the clusters of each polynomial that reaches the goal, after
    /// multiplying it by `x^zeros`.
    pub(super) fn solve(
        &self,
        group: Group,
        zeros: usize,
        mut proved: impl FnMut(usize, Vec<Cluster>),
    ) {
        complex::solve(group, scale_by_power_of_two(1.0, -self.bits), &mut |member, discs| {
            let is_real = group.table.is_real(group.starts[member], group.degree);
            if let Some(clusters) = self.clusters(discs, zeros, is_real) {
                proved(member, clusters);
            }
        });
    }

    fn clusters(&self, discs: &[Disc], zeros: usize, is_real: bool) -> Option<Vec<Cluster>> {
        let is_mirrored = |disc: &Disc| is_real && disc.is_clear(disc.high.im);
        let mut kept: SmallVec<[&Disc; super::MAX_DEGREE]> = SmallVec::new();
        kept.extend(discs.iter().filter(|disc| !is_mirrored(disc) || disc.high.im > 0.0));
        // Then the exact sort that follows has little to do.
        kept.sort_unstable_by(|a, b| a.high.re.total_cmp(&b.high.re));
        let mut found: Vec<Cluster> = Vec::with_capacity(discs.len() + usize::from(zeros > 0));
        for disc in kept {
            let cluster = self.cluster(disc, zeros, disc.is_real(is_real))?;
            found.extend(is_mirrored(disc).then(|| cluster.conj()));
            found.push(cluster);
        }
        if zeros > 0 {
            let clearance =
                found.iter().map(|cluster| cluster.centre.mag_down()).min()?.mul_pow2(-1);
            let (centre, radius) = (ComplexDyadic::ZERO, Mag::ZERO);
            found.push(Cluster {
                centre,
                radius,
                clearance,
                multiplicity: zeros,
                real: Some(true),
            });
        }
        Some(found)
    }

    /// The disc with a shorter centre, if it meets the goal. It is no narrower than is worth printing.
    fn cluster(&self, disc: &Disc, zeros: usize, real: Option<bool>) -> Option<Cluster> {
        /// With these, a centre of 16 digits still fits one limb.
        const SPARE_BITS: i64 = 8;
        const GUARD_BITS: i64 = 16;
        let size = disc.high.re.abs().max(disc.high.im.abs());
        let unit = exponent(size) - self.bits - SPARE_BITS;
        // Each part moves by at most 1/2 + 2^-15 units, and so the centre by less than 0.71.
        let part = |high: f64, low: f64| -> Dyadic {
            let [high, low] =
                [high, low].map(|part| scale_by_power_of_two(part, GUARD_BITS - unit) as i128);
            Dyadic::new(Integer::from((high + low + (1 << (GUARD_BITS - 1))) >> GUARD_BITS), unit)
        };
        let radius = (disc.radius + scale_by_power_of_two(0.75, unit)).next_up();
        // That move, and one onto the real axis, are below a twentieth of the clearance.
        let clearance = (0.9 * disc.clearance).min(if zeros > 0 { 0.5 * size } else { f64::MAX });
        let wanted = self.absolute.max(0.999 * self.relative * size).min(self.widest);
        let wanted = wanted.min(scale_by_power_of_two(clearance, -Goal::CLEARANCE_BITS - 1));
        let im = if real == Some(true) { Dyadic::ZERO } else { part(disc.high.im, disc.low.im) };
        (radius <= wanted).then(|| Cluster {
            centre: ComplexDyadic::new(part(disc.high.re, disc.low.re), im),
            radius: Mag::from_f64(radius.max(scale_by_power_of_two(wanted, -EXTRA_BITS))),
            clearance: Mag::from_f64(clearance),
            multiplicity: 1,
            real,
        })
    }
}

/// A [`Request`] within the reach of the kernels.
pub(super) struct IntervalGoal<'a> {
    request: &'a Request,
    /// An interval is at most two steps wide, and a step at most `2^-bits` of the root.
    bits: i64,
}

impl IntervalGoal<'_> {
    pub(super) fn new(request: &Request) -> Option<IntervalGoal<'_>> {
        let bits = (request.digits as f64 * LOG2_10 + 2.01) as i64;
        let is_free = request.algorithm == RealAlgorithm::Auto && request.newton;
        (is_free && bits < MOST_BITS).then_some(IntervalGoal { request, bits })
    }

    /// As [`DiscGoal::solve`]. `is_root` decides exactly whether a point is a root of a polynomial.
    pub(super) fn solve(
        &self,
        group: Group,
        zeros: usize,
        is_root: impl Fn(usize, &Rational) -> bool,
        mut proved: impl FnMut(usize, Vec<RealRoot>),
    ) {
        /// A grid of up to this many bits is coarser than the ends of an interval in doubles.
        const COARSE_BITS: i64 = 50;
        const LEAST_BITS: i64 = 12;
        let Request { lo, hi, .. } = self.request;
        let lo = lo.as_ref().map_or(f64::NEG_INFINITY, |lo| f64::rounding_from(lo, Floor).0);
        let hi = hi.as_ref().map_or(f64::INFINITY, |hi| f64::rounding_from(hi, Ceiling).0);
        let (fine, mut found) = (self.bits.max(PARTING_BITS), Found::default());
        real::solve(group, [lo, hi], scale_by_power_of_two(1.0, -fine - 2), &mut found);
        if zeros > 0 {
            found.add_origins();
        }
        let mut rest: &[Enclosure] = &found.roots;
        for (member, &failed) in found.failed.iter().enumerate() {
            let own: &[Enclosure];
            (own, rest) =
                rest.split_at(rest.iter().take_while(|root| root.member == member).count());
            let on_grid = |bits| self.on_grid(own, zeros, bits, &|point| is_root(member, point));
            let coarse =
                || (self.bits <= COARSE_BITS).then(|| on_grid(self.bits.max(LEAST_BITS)))?;
            if !failed && let Some(roots) = coarse().or_else(|| on_grid(fine)) {
                proved(member, roots);
            }
        }
    }

    /// The intervals within the request, unless two meet or one holds an end that is no root.
    fn on_grid(
        &self,
        enclosures: &[Enclosure],
        zeros: usize,
        bits: i64,
        is_root: &dyn Fn(&Rational) -> bool,
    ) -> Option<Vec<RealRoot>> {
        let (least, most) = (self.request.lo.as_ref(), self.request.hi.as_ref());
        let is_fine = bits >= PARTING_BITS;
        let mut roots: Vec<RealRoot> = Vec::with_capacity(enclosures.len());
        for enclosure in enclosures {
            let (mut lo, mut hi) = ends(enclosure, bits, is_root);
            if least.is_some_and(|least| hi < *least) || most.is_some_and(|most| *most < lo) {
                continue;
            }
            if let Some(end) =
                least.filter(|least| lo < **least).or(most.filter(|most| **most < hi))
            {
                (is_fine && is_root(end)).then_some(())?;
                (lo, hi) = (end.clone(), end.clone());
            }
            (is_fine || roots.last().is_none_or(|last| last.hi < lo)).then_some(())?;
            roots.push(RealRoot {
                lo,
                hi,
                multiplicity: if enclosure.high == 0.0 { zeros } else { 1 },
            });
        }
        Some(roots)
    }
}

/// The root itself if it is a double, or else its interval rounded outward to `bits` bits.
fn ends(root: &Enclosure, bits: i64, is_root: &dyn Fn(&Rational) -> bool) -> (Rational, Rational) {
    if root.may_be_exact() {
        let point = Rational::try_from(root.high).expect("it is finite");
        if point == 0u32 || is_root(&point) {
            return (point.clone(), point);
        }
    }
    let unit = exponent(root.high) - bits;
    // In steps, no end overflows. On a fine grid, `high` is a whole number of them.
    let [high, low, radius] =
        [root.high, root.low, root.radius].map(|value| scale_by_power_of_two(value, -unit));
    let (base, [below, above]) = match bits < PARTING_BITS {
        true => (0, Enclosure { high, low, radius, ..*root }.ends()),
        false => (high as i128, [low - radius, low + radius]),
    };
    let end = |offset: f64| Rational::from(base + i128::from(offset as i64)) << unit;
    (end(below.floor()), end(above.ceil()))
}

#[cfg(test)]
mod tests;
