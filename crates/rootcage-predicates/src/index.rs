//! A search tree over clusters, to find those near a point without looking at all.

use std::cmp::Reverse;
use std::ops::Range;

use rootcage_ball::parallel::*;
use rootcage_ball::{ComplexDyadic, Mag};

use crate::Cluster;

/// Up to this many clusters are looked at one by one.
const LEAF: usize = 8;
/// Clusters that are worth a task of their own.
const CLUSTERS_PER_TASK: usize = 4096;

/// A rectangle in doubles, as the least and the greatest of each coordinate. None is NaN.
#[derive(Clone, Copy)]
struct Bounds([[f64; 2]; 2]);

impl Bounds {
    const EMPTY: Bounds = Bounds([[f64::INFINITY, f64::NEG_INFINITY]; 2]);

    /// Holds the disc times `2^shift`. Each rounding is undone by a step outward, even at overflow.
    fn around(centre: &ComplexDyadic, radius: Mag, shift: i64) -> Bounds {
        let radius = radius.mul_pow2(shift).to_f64();
        Bounds([&centre.re, &centre.im].map(|part| {
            let middle = part.to_f64_scaled(shift);
            [(middle.next_down() - radius).next_down(), (middle.next_up() + radius).next_up()]
        }))
    }

    fn join(self, other: Bounds) -> Bounds {
        Bounds([0, 1].map(|k| [self.0[k][0].min(other.0[k][0]), self.0[k][1].max(other.0[k][1])]))
    }

    /// A lower bound on the distance between two rectangles.
    #[inline]
    fn gap(&self, other: &Bounds) -> f64 {
        let [x, y] = [0, 1].map(|k| {
            (self.0[k][0] - other.0[k][1]).max(other.0[k][0] - self.0[k][1]).clamp(0.0, 1e150)
        });
        // The cap prevents overflow, and the last two terms undo rounding and underflow.
        (x * x + y * y).sqrt() * 0.999_999 - 1e-150
    }
}

/// A k-d tree of the clusters' discs. It works in doubles at one scale, so it cannot tell apart
/// clusters that agree to 15 digits, or that are over 150 decades from the median size. Those cost more
/// time, and are never missed.
pub struct Index {
    shift: i64,
    /// Each cluster's rectangle and its number, in the order of the tree.
    entries: Vec<(Bounds, usize)>,
    /// The rectangle around each range that is split, at its middle divided by half a leaf.
    ranges: Vec<Bounds>,
}

impl Index {
    /// Takes `O(n log n)` time.
    pub fn new(clusters: &[Cluster]) -> Index {
        let mut tops: Vec<i64> =
            clusters.iter().map(|c| c.centre.re.top().max(c.centre.im.top())).collect();
        let middle = tops.len() / 2;
        let shift = if tops.is_empty() { 0 } else { -*tops.select_nth_unstable(middle).1 };
        let mut entries: Vec<(Bounds, usize)> =
            clusters.iter().map(|c| Bounds::around(&c.centre, c.radius, shift)).zip(0..).collect();
        arrange(&mut entries);
        let ranges = vec![Bounds::EMPTY; entries.len() / (LEAF / 2) + 1];
        let mut index = Index { shift, entries, ranges };
        index.enclose(0..index.entries.len());
        index
    }

    fn enclose(&mut self, range: Range<usize>) -> Bounds {
        if range.len() <= LEAF {
            return self.entries[range].iter().fold(Bounds::EMPTY, |all, entry| all.join(entry.0));
        }
        let middle = range.start.midpoint(range.end);
        let bounds = self.enclose(range.start..middle).join(self.enclose(middle..range.end));
        self.ranges[middle / (LEAF / 2)] = bounds;
        bounds
    }

    /// The numbers of the clusters, in an order that keeps neighbours together.
    pub fn order(&self) -> impl Iterator<Item = usize> {
        self.entries.iter().map(|entry| entry.1)
    }

    /// Calls `visit` with every cluster whose disc is within `reach` of `point`, and perhaps others. It
    /// returns the reach from then on, which lets a search for the nearest close in.
    pub fn near(&self, point: &ComplexDyadic, reach: Mag, visit: impl FnMut(usize) -> Mag) {
        self.near_but(point, reach, |_| false, visit);
    }

    /// A distance of at most `reach`, beyond which lie the discs of all `clusters` that pass `test`. They
    /// are those that the index was built on.
    pub fn gap(
        &self,
        clusters: &[Cluster],
        point: &ComplexDyadic,
        mut reach: Mag,
        test: impl Fn(usize) -> bool,
    ) -> Mag {
        self.near(point, reach, |k| {
            if test(k) {
                let distance =
                    (&clusters[k].centre - point).mag_down().sub_down(clusters[k].radius);
                reach = reach.min(distance.mul_down(Mag::from_f64(1.0 - 1e-12)));
            }
            reach
        });
        reach
    }

    /// As [`Index::near`], without the ranges of [`Index::order`] that `skip` names.
    pub fn near_but(
        &self,
        point: &ComplexDyadic,
        reach: Mag,
        skip: impl Fn(Range<usize>) -> bool,
        mut visit: impl FnMut(usize) -> Mag,
    ) {
        let point = Bounds::around(point, Mag::ZERO, self.shift);
        let mut reach = reach.mul_pow2(self.shift).to_f64();
        self.descend(0..self.entries.len(), &point, &mut reach, &skip, &mut visit);
    }

    fn descend(
        &self,
        range: Range<usize>,
        point: &Bounds,
        reach: &mut f64,
        skip: &impl Fn(Range<usize>) -> bool,
        visit: &mut impl FnMut(usize) -> Mag,
    ) {
        if range.len() <= LEAF {
            for place in range {
                if self.entries[place].0.gap(point) <= *reach && !skip(place..place + 1) {
                    *reach = visit(self.entries[place].1).mul_pow2(self.shift).to_f64();
                }
            }
            return;
        }
        let middle = range.start.midpoint(range.end);
        let gap = |half: &Range<usize>| -> f64 {
            let slot = half.start.midpoint(half.end) / (LEAF / 2);
            if half.len() <= LEAF { 0.0 } else { self.ranges[slot].gap(point) }
        };
        let mut halves = [range.start..middle, middle..range.end].map(|half| (gap(&half), half));
        if halves[1].0 < halves[0].0 {
            halves.swap(0, 1);
        }
        for (gap, half) in halves {
            if gap <= *reach && !skip(half.clone()) {
                self.descend(half, point, reach, skip, visit);
            }
        }
    }
}

/// Splits at the median of the coordinate that varies most, and so on in each half.
fn arrange(entries: &mut [(Bounds, usize)]) {
    let length = entries.len();
    if length <= LEAF {
        return;
    }
    let sample = entries.iter().step_by(length.div_ceil(32));
    let Bounds([x, y]) = sample.fold(Bounds::EMPTY, |all, entry| all.join(entry.0));
    let axis = usize::from(y[1] - y[0] > x[1] - x[0]);
    entries.select_nth_unstable_by(length / 2, |a, b| a.0.0[axis][0].total_cmp(&b.0.0[axis][0]));
    let (first, second) = entries.split_at_mut(length / 2);
    if length < CLUSTERS_PER_TASK {
        [first, second].into_iter().for_each(arrange);
    } else {
        join(|| arrange(first), || arrange(second));
    }
}

/// Clusters of one polynomial without those that repeat roots: the discs that are left are disjoint,
/// and hold all the same roots.
///
/// If two discs meet, the smaller lies within three radii of the larger's centre, inside its clearance.
/// So the roots of one are among those of the other. The one with more roots stays, or the narrower.
pub fn distinct(mut clusters: Vec<Cluster>) -> Vec<Cluster> {
    let index = Index::new(&clusters);
    let rank = |k: usize| (Reverse(clusters[k].multiplicity), clusters[k].radius, k);
    let is_repeat = |&(_, k): &(Bounds, usize)| -> Option<usize> {
        let (cluster, mut repeats) = (&clusters[k], false);
        index.near(&cluster.centre, cluster.radius, |j| {
            let other = &clusters[j];
            repeats = repeats
                || rank(j) < rank(k)
                    && (&other.centre - &cluster.centre).mag_down()
                        <= other.radius + cluster.radius;
            cluster.radius
        });
        repeats.then_some(k)
    };
    let repeats: Vec<usize> =
        index.entries.par_iter().with_min_len(CLUSTERS_PER_TASK).filter_map(is_repeat).collect();
    let mut stays = vec![true; clusters.len()];
    repeats.into_iter().for_each(|k| stays[k] = false);
    let mut stays = stays.into_iter();
    clusters.retain(|_| stays.next() == Some(true));
    clusters
}

#[cfg(test)]
mod tests;
