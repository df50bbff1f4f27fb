//! Clusters from nodes and their corrections.

use rootcage_ball::parallel::*;
use rootcage_ball::{ComplexDyadic, Mag, Monitor, Stop, WideComplex};
use rootcage_poly::pairs::Neighbours;

use super::{Corrections, Nodes, Products};
use crate::Cluster;

/// A node is settled once its correction is this many bits below the distance to the next node.
const SETTLED_BITS: i64 = 26;
/// Until it is this many bits below, the node is adrift: it is unlikely to prove a narrow disc.
const ADRIFT_BITS: i64 = 10;
/// The nodes whose pull is bounded once for all others may add up to a pull this many bits below 1.
const BACKGROUND_BITS: i64 = 16;
/// Below this many nodes, threads cost more than they save.
const PARALLEL_NODES: usize = 200;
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
    adrift: usize,
    /// The sum of `|W_j| / nearest(j)` over the nodes where that is tiny.
    background: Mag,
    /// `|W_j|` for the other nodes, and zero for those.
    weights: Vec<Mag>,
}

impl<'a> Certificate<'a> {
    /// Sorts the nodes into settled and unsettled, in linear time.
    pub fn new(
        nodes: &'a Nodes,
        products: &'a Products,
        corrections: &'a Corrections,
    ) -> Certificate<'a> {
        let count = nodes.points().len();
        let settled = Mag::pow2(-SETTLED_BITS);
        let tiny = settled.min(Mag::pow2(-BACKGROUND_BITS) / Mag::from_f64(count as f64));
        let (mut unsettled, mut background): (Vec<usize>, Mag) = (Vec::new(), Mag::ZERO);
        let (mut weights, mut adrift) = (vec![Mag::ZERO; count], 0);
        for (j, weight) in weights.iter_mut().enumerate() {
            let share = corrections.mag(j) / products.nearest(j);
            if share <= tiny {
                background += share;
            } else {
                *weight = corrections.mag(j);
            }
            unsettled.extend((share > settled).then_some(j));
            adrift += usize::from(share > Mag::pow2(-ADRIFT_BITS));
        }
        Certificate { nodes, products, corrections, unsettled, adrift, background, weights }
    }

    /// How many nodes are unsettled.
    pub fn unsettled(&self) -> usize {
        self.unsettled.len()
    }

    /// How many of the unsettled nodes are too far from a root to prove a narrow disc.
    pub fn adrift(&self) -> usize {
        self.adrift
    }

    /// A partition of the nodes, in near-linear time. The proved clusters have no root in common.
    pub fn groups(&self, monitor: &Monitor) -> Result<Vec<Group>, Stop> {
        let count = self.nodes.points().len();
        let settled = (0..count).filter(|i| self.unsettled.binary_search(i).is_err());
        let mut parts: Vec<(Vec<usize>, bool)> = settled.map(|i| (vec![i], true)).collect();
        let has_weights = self.weights.iter().any(|weight| !weight.is_zero());
        let neighbours = has_weights
            .then(|| Neighbours::new(self.nodes, self.weights.clone(), monitor))
            .transpose()?;
        if let Some(neighbours) = &neighbours {
            let chains = neighbours.chains(&self.unsettled, REACH, monitor)?;
            parts.extend(chains.into_iter().map(|members| (members, false)));
        }
        let prove = |(members, settled): (Vec<usize>, bool)| -> Result<Group, Stop> {
            monitor.check()?;
            let cluster = match members[..] {
                [i] => self.single(i, neighbours.as_ref()),
                _ => neighbours.as_ref().and_then(|neighbours| self.several(&members, neighbours)),
            };
            Ok(Group { members, cluster, settled })
        };
        if count < PARALLEL_NODES {
            parts.into_iter().map(prove).collect()
        } else {
            parts.into_par_iter().map(prove).collect()
        }
    }

    fn single(&self, i: usize, neighbours: Option<&Neighbours>) -> Option<Cluster> {
        let correction = (self.corrections.values()[i], self.corrections.error(i));
        let nearest = self.products.nearest(i);
        let pull = neighbours.map_or(Mag::ZERO, |others| others.pull(i, nearest.mul_pow2(-1)));
        single_root(&self.nodes.points()[i], correction, self.background + pull, nearest)
    }

    /// About the first member `c`, let the members lie within `ρ` and all others beyond `2R`. Where
    /// `r <= |x - c| <= R`, the others' terms sum to at most `s = 2 pull`, and the members' to at most
    /// `Σ|W_j| / (r - ρ)`, which is below `1 - s` for the `r` chosen. So that ring has no root, and
    /// inside it are as many roots as nodes.
    fn several(&self, members: &[usize], neighbours: &Neighbours) -> Option<Cluster> {
        let first = members[0];
        let outer = neighbours.nearest_outside(first, members).mul_pow2(-1);
        // It covers the 2^-48 of a difference, and then makes the inequality strict.
        let slack = Mag::from_f64(1.0 + 1e-14);
        let distances = members.iter().map(|&j| self.nodes.difference(first, j).mag() * slack);
        let spread = distances.max().filter(|&spread| spread < outer)?;
        let pull = self.background + neighbours.pull(first, outer);
        let margin = Mag::ONE.sub_down(pull.mul_pow2(1));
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
