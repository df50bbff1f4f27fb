//! Clusters from nodes and their corrections.

use rootcage_ball::parallel::*;
use rootcage_ball::{ComplexDyadic, Mag, Monitor, Stop, WideComplex};

use super::{Corrections, Nodes, PARALLEL_NODES, Products};
use crate::Cluster;

/// A node is settled once its correction is this many bits below the distance to the next node.
const SETTLED_BITS: i64 = 26;
/// Unsettled nodes belong together within this many times the sum of their corrections.
const REACH: f64 = 8.0;

/// Nodes that stand for the same roots, and the cluster of those roots if it is proved.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Group {
    /// The indices of the nodes.
    pub members: Vec<usize>,
    /// A cluster with one root for each member.
    pub cluster: Option<Cluster>,
    /// Whether it is one node that more rounds would not improve.
    pub settled: bool,
}

/// Proves clusters from one set of nodes.
pub struct Certificate<'a> {
    nodes: &'a Nodes,
    products: &'a Products,
    corrections: &'a Corrections,
    unsettled: Vec<usize>,
    /// The sum of `|W_j| / nearest(j)` over the settled nodes.
    background: Mag,
}

/// A lower bound on a distance, from a difference of nodes.
fn distance_down(difference: WideComplex) -> Mag {
    difference.mag_down().mul_down(Mag::from_f64(1.0 - 1e-14))
}

impl<'a> Certificate<'a> {
    /// Sorts the nodes into settled and unsettled, in linear time.
    pub fn new(
        nodes: &'a Nodes,
        products: &'a Products,
        corrections: &'a Corrections,
    ) -> Certificate<'a> {
        let (mut unsettled, mut background): (Vec<usize>, Mag) = (Vec::new(), Mag::ZERO);
        for j in 0..nodes.points().len() {
            match corrections.mag(j) / products.nearest(j) {
                share if share <= Mag::pow2(-SETTLED_BITS) => background += share,
                _ => unsettled.push(j),
            }
        }
        Certificate { nodes, products, corrections, unsettled, background }
    }

    /// How many nodes are unsettled. [`Certificate::groups`] takes time in step with this times the degree.
    pub fn unsettled(&self) -> usize {
        self.unsettled.len()
    }

    /// A partition of the nodes. The proved clusters have no root in common.
    pub fn groups(&self, monitor: &Monitor) -> Result<Vec<Group>, Stop> {
        let count = self.nodes.points().len();
        let settled = (0..count).filter(|i| self.unsettled.binary_search(i).is_err());
        let mut parts: Vec<(Vec<usize>, bool)> = settled.map(|i| (vec![i], true)).collect();
        let reach = |j: usize| -> Mag { self.corrections.mag(j) * Mag::from_f64(REACH) };
        let (re, im, scale) = self.nodes.arrays();
        let rough: Vec<f64> = (0..count).map(|j| reach(j).mul_pow2(-scale).to_f64()).collect();
        let are_near = |i: usize, j: usize| -> bool {
            match (re[i] - re[j]).powi(2) + (im[i] - im[j]).powi(2) {
                square if square.is_nan() => {
                    self.nodes.difference(i, j).mag() <= reach(i) + reach(j)
                }
                square => square <= (rough[i] + rough[j]).powi(2),
            }
        };
        let mut rest = self.unsettled.clone();
        while let Some(first) = rest.pop() {
            let (mut members, mut visited): (Vec<usize>, usize) = (vec![first], 0);
            while let Some(&i) = members.get(visited) {
                monitor.check()?;
                members.extend(rest.extract_if(.., |&mut j| are_near(i, j)));
                visited += 1;
            }
            members.sort_unstable();
            parts.push((members, false));
        }
        let prove = |(members, settled): (Vec<usize>, bool)| -> Result<Group, Stop> {
            monitor.check()?;
            let cluster =
                if let [i] = members[..] { self.single(i) } else { self.several(&members) };
            Ok(Group { members, cluster, settled })
        };
        if count < PARALLEL_NODES {
            parts.into_iter().map(prove).collect()
        } else {
            parts.into_par_iter().map(prove).collect()
        }
    }

    /// A bound on `Σ |W_j| / |z_i - z_j|` over the nodes outside `members`, which ascend. From
    /// 1/2 on it proves nothing, so the sum ends there.
    fn pull_on(&self, i: usize, members: &[usize]) -> Mag {
        let mut outside = self.unsettled.iter().filter(|j| members.binary_search(j).is_err());
        let add = |sum: Mag, &j: &usize| -> Option<Mag> {
            let sum = sum + self.corrections.mag(j) / distance_down(self.nodes.difference(i, j));
            (sum < Mag::pow2(-1)).then_some(sum)
        };
        outside.try_fold(self.background, add).unwrap_or(Mag::INFINITY)
    }

    fn single(&self, i: usize) -> Option<Cluster> {
        let correction = (self.corrections.values()[i], self.corrections.error(i));
        single_root(
            &self.nodes.points()[i],
            correction,
            self.pull_on(i, &[i]),
            self.products.nearest(i),
        )
    }

    /// About the first member `c`, let the members lie within `ρ` and all others beyond `2R`. Where
    /// `r <= |x - c| <= R`, the others' terms sum to at most `s = 2 pull`, and the members' to at most
    /// `Σ|W_j| / (r - ρ)`, which is below `1 - s` for the `r` chosen. So that ring has no root, and
    /// inside it are as many roots as nodes.
    fn several(&self, members: &[usize]) -> Option<Cluster> {
        let first = members[0];
        let mut outer = Mag::INFINITY;
        for j in (0..self.nodes.points().len()).filter(|j| members.binary_search(j).is_err()) {
            outer = outer.min(distance_down(self.nodes.difference(first, j)).mul_pow2(-1));
        }
        let margin = Mag::ONE.sub_down(self.pull_on(first, members).mul_pow2(1));
        let slack = Mag::from_f64(1.0 + 1e-14);
        let spread =
            members.iter().map(|&j| self.nodes.difference(first, j).mag() * slack).max()?;
        let weight: Mag = members.iter().map(|&j| self.corrections.mag(j)).sum();
        natural(
            self.nodes.points()[first].clone(),
            (spread + weight / margin) * slack,
            outer,
            members.len(),
        )
    }
}

/// The root of a node `z` with a correction `W`, where `pull` bounds `Σ |W_j| / |z - z_j|` over the
/// other nodes and none of them is within `nearest`.
///
/// Within `R = nearest / 2` of `z`, the other terms sum to `S` with `|S| <= s = 2 pull`. The
/// roots there solve `(x - z)(1 + S) + W = 0`: exactly one if `|W| < R (1 - s)`, by Rouché.
/// It is `z - W / (1 + S)`, which is within `|W| s / (1 - s)` of `z - W`.
pub(super) fn single_root(
    node: &ComplexDyadic,
    (correction, error): (WideComplex, Mag),
    pull: Mag,
    nearest: Mag,
) -> Option<Cluster> {
    let (s, outer) = (pull.mul_pow2(1), nearest.mul_pow2(-1));
    let (size, margin) = (correction.mag() + error, Mag::ONE.sub_down(s));
    if size >= outer.mul_down(margin) {
        return None;
    }
    let radius = size * s / margin + error;
    // A correction far inside the radius is not worth its digits, and an exact root stays short.
    let (centre, radius) = if size <= radius.mul_pow2(1) {
        (node.clone(), radius + size)
    } else {
        (node - &correction.to_dyadic()?, radius)
    };
    natural(centre, radius, outer.sub_down(size), 1)
}

fn natural(
    centre: ComplexDyadic,
    radius: Mag,
    clearance: Mag,
    multiplicity: usize,
) -> Option<Cluster> {
    (radius.is_finite() && radius * Mag::from_f64(Cluster::CLEARANCE_RATIO) <= clearance)
        .then_some(Cluster { centre, radius, clearance, multiplicity, real: None })
}
