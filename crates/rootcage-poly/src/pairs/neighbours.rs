//! Questions about the surroundings of one node, each in about logarithmic time.

use num_complex::Complex64;
use pulp::{Arch, Simd, WithSimd};
use rootcage_ball::lanes::{ComplexLanes, Lanes, WIDEST};
use rootcage_ball::parallel::*;
use rootcage_ball::{Mag, Monitor, Stop};

use super::pack::Gaps;
use super::tree::{SLACK, Tree};
use super::{Cloud, Nodes, Point};

/// Weights are raised to this, so that no quotient underflows.
const LEAST_WEIGHT: f64 = 1e-240;
/// Covers the roundings in a sum of up to 2^32 positive terms, and the few in each term.
const SUM_SLACK: f64 = 1.0 + 1e-6;
/// Searches that are worth a task of their own.
const QUESTIONS_PER_TASK: usize = 256;

/// Nodes with weights, in a tree. Outliers are not in it, and are taken one by one.
pub struct Neighbours<'a> {
    nodes: &'a Nodes,
    tree: Tree,
    weights: Vec<Mag>,
    /// The nodes whose weight is not zero, and the outliers among them.
    weighted: [Vec<usize>; 2],
    /// Upper bounds on the weight of each slot and of each cell, in the unit of the cloud.
    slot_weights: Vec<f64>,
    cell_weights: Vec<f64>,
}

impl<'a> Neighbours<'a> {
    /// Takes a weight for each node. Those of weight zero cost least.
    pub fn new(
        nodes: &'a Nodes,
        weights: Vec<Mag>,
        monitor: &Monitor,
    ) -> Result<Neighbours<'a>, Stop> {
        let tree = Tree::new(Arch::new(), nodes.cloud(), monitor)?;
        let scaled = |&j: &usize| match weights[j].mul_pow2(-nodes.scale()) {
            weight if weight.is_zero() => 0.0,
            weight => weight.to_f64().max(LEAST_WEIGHT),
        };
        let slot_weights: Vec<f64> = tree.order.iter().map(scaled).chain([0.0; WIDEST]).collect();
        let cell_weights = tree.totals(|slot| slot_weights[slot], |a, b| a + b);
        let all: Vec<usize> = (0..weights.len()).filter(|&j| !weights[j].is_zero()).collect();
        let outlying = all.iter().copied().filter(|&j| !nodes.cloud().holds(j)).collect();
        Ok(Neighbours {
            nodes,
            tree,
            weights,
            weighted: [all, outlying],
            slot_weights,
            cell_weights,
        })
    }

    /// The factor covers the `2^-48` of the difference.
    fn distance_down(&self, i: usize, j: usize) -> Mag {
        self.nodes.difference(i, j).mag_down().mul_down(Mag::from_f64(1.0 - 1e-14))
    }

    fn slot_distance_down(&self, at: Point, slot: usize) -> f64 {
        at.minus(self.tree.sorted.point(slot)).norm_sqr().sqrt() * (1.0 - SLACK)
    }

    /// An upper bound on `Σ weight_j / |z_i - z_j|` over the nodes at twice `inner` or more from
    /// node `i`, which ignores those well within `inner`. It is infinite from 1/2 on, and otherwise
    /// at most 5 times too large.
    pub fn pull(&self, i: usize, inner: Mag) -> Mag {
        let is_held = self.nodes.cloud().holds(i);
        let mut sum = Mag::ZERO;
        if is_held {
            let inner = inner.mul_pow2(-self.nodes.scale()).to_f64_down();
            let kernel = Pull { neighbours: self, at: self.nodes.cloud().point(i), inner };
            sum = Mag::from_f64(Arch::new().dispatch(kernel) * SUM_SLACK);
        }
        let mut rest = self.weighted[usize::from(is_held)].iter().filter(|&&j| j != i);
        while sum < Mag::pow2(-1) {
            let Some(&j) = rest.next() else { return sum };
            let distance = self.distance_down(i, j);
            if distance >= inner {
                sum += self.weights[j] / distance;
            }
        }
        Mag::INFINITY
    }

    /// A lower bound on the distance from node `i` to the nodes outside `members`, which ascend.
    pub fn nearest_outside(&self, i: usize, members: &[usize]) -> Mag {
        let is_outside = |j: &usize| -> bool { members.binary_search(j).is_err() };
        let distance = |j: usize| -> Mag { self.distance_down(i, j) };
        if !self.nodes.cloud().holds(i) {
            let all = 0..self.weights.len();
            return all.filter(is_outside).map(distance).fold(Mag::INFINITY, Mag::min);
        }
        let at = self.nodes.cloud().point(i);
        let nearest = self.tree.nearest(at, |slot| is_outside(&self.tree.order[slot]));
        let least = nearest.map_or(f64::INFINITY, |slot| self.slot_distance_down(at, slot));
        let outliers = self.nodes.outliers().iter().copied().filter(is_outside);
        outliers.map(distance).fold(Mag::new(least, self.nodes.scale()), Mag::min)
    }

    /// Parts the `chosen` nodes, which have weights, into chains: a link is at most `reach` times
    /// the sum of its two weights long, but for rounding. The members of each ascend.
    pub fn chains(
        &self,
        chosen: &[usize],
        reach: f64,
        monitor: &Monitor,
    ) -> Result<Vec<Vec<usize>>, Stop> {
        let mut is_free = vec![false; self.weights.len()];
        chosen.iter().for_each(|&j| is_free[j] = true);
        let mut flood = Flood { neighbours: self, reach, is_free, farthest: Vec::new() };
        flood.farthest = self.tree.totals(|slot| flood.reach_of(slot), f64::max);
        let mut unlinked = self.weighted.clone();
        let mut chains: Vec<Vec<usize>> = Vec::new();
        for &first in chosen.iter().rev() {
            if !std::mem::take(&mut flood.is_free[first]) {
                continue;
            }
            let (mut members, mut visited): (Vec<usize>, usize) = (vec![first], 0);
            while let Some(&i) = members.get(visited) {
                monitor.check()?;
                let is_held = self.nodes.cloud().holds(i);
                if is_held {
                    let own = self.weights[i].mul_pow2(-self.nodes.scale()).to_f64() * reach;
                    flood.take(0, self.nodes.cloud().point(i), own, &mut members);
                }
                unlinked[usize::from(is_held)].retain(|&j| {
                    let limit = || (self.weights[i] + self.weights[j]) * Mag::from_f64(reach);
                    if flood.is_free[j] && self.nodes.difference(i, j).mag() <= limit() {
                        flood.is_free[j] = false;
                        members.push(j);
                    }
                    flood.is_free[j]
                });
                visited += 1;
            }
            members.sort_unstable();
            chains.push(members);
        }
        Ok(chains)
    }
}

/// The pull of the tree's nodes beyond `inner`, but for rounding.
struct Pull<'a> {
    neighbours: &'a Neighbours<'a>,
    at: Point,
    inner: f64,
}

impl WithSimd for Pull<'_> {
    type Output = f64;

    #[inline(always)]
    fn with_simd<S: Simd>(self, simd: S) -> f64 {
        let Neighbours { tree, slot_weights, cell_weights, .. } = self.neighbours;
        let (zero, inner) = (Lanes::splat(simd, 0.0), Lanes::splat(simd, self.inner));
        let (mut of_cells, mut of_points) = (0.0, zero);
        let mut pending: Vec<usize> = Vec::with_capacity(32);
        pending.push(0);
        while let Some(index) = pending.pop() {
            let cell = &tree.cells[index];
            if cell_weights[index] == 0.0 {
                continue;
            }
            let distance = cell.distance_down(self.at);
            if distance > self.inner.max(cell.radius / 2.0) {
                of_cells += cell_weights[index] / distance;
            } else if let Some(children) = cell.children {
                pending.extend(children);
            } else {
                let (start, count) = (cell.slots().start, cell.slots().len());
                let vectors = count.div_ceil(S::F64_LANES);
                let gaps = Gaps::new(simd, self.at, &tree.sorted, start, vectors);
                for (k, weight) in (0..vectors).zip(Lanes::over(simd, &slot_weights[start..])) {
                    let gap: ComplexLanes<S> = gaps.get(k).first(count - k * S::F64_LANES);
                    let distance = gap.norm_sqr().sqrt();
                    of_points = of_points + inner.below(distance).select(weight / distance, zero);
                }
            }
        }
        of_cells + of_points.sum()
    }
}

/// From each place to the nearest one that differs from it; zero if there is none within reach.
pub fn nearest_gaps(places: &[Complex64], monitor: &Monitor) -> Result<Vec<Complex64>, Stop> {
    let tree = Tree::new(Arch::new(), &Cloud::new(places.iter().copied()), monitor)?;
    let gap = |slot: usize| -> Complex64 {
        let (at, own) = (tree.sorted.point(slot), tree.sorted.place(slot));
        let nearest = tree.nearest(at, |other| tree.sorted.place(other) != own);
        nearest.map_or(Complex64::ZERO, |other| tree.sorted.place(other) - own)
    };
    let slots = (0..tree.order.len()).into_par_iter().with_min_len(QUESTIONS_PER_TASK);
    let sorted: Vec<Complex64> = slots.map(gap).collect();
    let mut gaps = vec![Complex64::ZERO; places.len()];
    tree.order.iter().zip(sorted).for_each(|(&i, gap)| gaps[i] = gap);
    Ok(gaps)
}

/// The nodes that are in no chain yet.
struct Flood<'a> {
    neighbours: &'a Neighbours<'a>,
    reach: f64,
    is_free: Vec<bool>,
    /// For each cell, at least the reach of its free nodes; negative only if it has none.
    farthest: Vec<f64>,
}

impl Flood<'_> {
    fn reach_of(&self, slot: usize) -> f64 {
        let Neighbours { tree, slot_weights, .. } = self.neighbours;
        if self.is_free[tree.order[slot]] { slot_weights[slot] * self.reach } else { -1.0 }
    }

    /// Moves to `members` the free nodes of a cell that link to a node of reach `own`.
    fn take(&mut self, index: usize, at: Point, own: f64, members: &mut Vec<usize>) {
        let tree = &self.neighbours.tree;
        let (cell, farthest) = (&tree.cells[index], self.farthest[index]);
        if farthest < 0.0 || cell.distance_down(at) > own + farthest {
            return;
        }
        if let Some(children) = cell.children {
            children.into_iter().for_each(|child| self.take(child, at, own, members));
            self.farthest[index] = self.farthest[children[0]].max(self.farthest[children[1]]);
            return;
        }
        self.farthest[index] = -1.0;
        for slot in cell.slots() {
            let reach = self.reach_of(slot);
            if reach >= 0.0 && self.neighbours.slot_distance_down(at, slot) <= own + reach {
                self.is_free[tree.order[slot]] = false;
                members.push(tree.order[slot]);
            } else {
                self.farthest[index] = self.farthest[index].max(reach);
            }
        }
    }
}
