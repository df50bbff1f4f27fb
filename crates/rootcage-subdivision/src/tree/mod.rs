//! The cluster tree: which roots belong together at which scale.
//!
//! Natural clusters are nested or disjoint, so they form a tree under inclusion (Proposition 1 of
//! Sharma and Batra). The roots of one are at most 2 radii apart, and more than 2 radii from all
//! others. Joining the nearest groups first therefore meets every natural cluster on the way.

#[cfg(test)]
mod bound_tests;
mod linkage;
#[cfg(test)]
mod tests;

use malachite::Integer;
use rootcage_ball::{ComplexDyadic, Dyadic, Mag, Monitor, Stop};
use rootcage_predicates::Cluster;

/// A node of the cluster tree.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Node {
    /// The proved disc. Its roots are those of its children together.
    pub cluster: Cluster,
    /// The number of ancestors.
    pub depth: usize,
    /// The positions of the children: none, or at least two.
    pub children: Vec<usize>,
}

/// The tree over `leaves`, which must hold every root of a polynomial exactly once.
///
/// The first node holds all roots. Each node is followed by its descendants, and siblings are sorted
/// by the real, then the imaginary part of their centres. Takes time quadratic in the leaves.
pub fn cluster_tree(leaves: &[Cluster], monitor: &Monitor) -> Result<Vec<Node>, Stop> {
    let mut nodes: Vec<Node> = leaves
        .iter()
        .map(|leaf| Node { cluster: leaf.clone(), depth: 0, children: Vec::new() })
        .collect();
    // A group goes by the name of one of its leaves; `tops` lists its largest proved clusters.
    let mut group_of: Vec<usize> = (0..leaves.len()).collect();
    let mut tops: Vec<Vec<usize>> = (0..leaves.len()).map(|leaf| vec![leaf]).collect();
    for link in linkage::shortest_links(leaves, monitor)? {
        monitor.check()?;
        let (kept, joined) = (group_of[link.from], group_of[link.to]);
        group_of.iter_mut().filter(|group| **group == joined).for_each(|group| *group = kept);
        let moved = std::mem::take(&mut tops[joined]);
        tops[kept].extend(moved);
        let side = |inside: bool| -> Vec<&Cluster> {
            let named = leaves.iter().zip(&group_of);
            named.filter(|(_, group)| (**group == kept) == inside).map(|(leaf, _)| leaf).collect()
        };
        if let Some(cluster) = enclose(&side(true), &side(false), link.length) {
            let mut children = std::mem::replace(&mut tops[kept], vec![nodes.len()]);
            children.sort_by(|&a, &b| {
                let (a, b) = (&nodes[a].cluster.centre, &nodes[b].cluster.centre);
                (&a.re, &a.im).cmp(&(&b.re, &b.im))
            });
            nodes.push(Node { cluster, depth: 0, children });
        }
    }
    Ok(in_preorder(&nodes))
}

/// The disc about the centroid of `members`, if it is a natural cluster. `scale` is about its size.
fn enclose(members: &[&Cluster], others: &[&Cluster], scale: Mag) -> Option<Cluster> {
    let multiplicity: usize = members.iter().map(|leaf| leaf.multiplicity).sum();
    let weight = |count: usize| -> Dyadic { Integer::from(count).into() };
    let sum = members.iter().fold(ComplexDyadic::ZERO, |sum, leaf| {
        &sum + &leaf.centre.scale(&weight(leaf.multiplicity))
    });
    let precision = (sum.mag() / scale).log2().max(0.0) as u64 + 32;
    let mean = |part: &Dyadic| -> Dyadic { part.div_rounded(&weight(multiplicity), precision).0 };
    let centre = ComplexDyadic::new(mean(&sum.re), mean(&sum.im));
    // Every root lies in a leaf's disc, so the triangle inequality bounds its distance both ways.
    let radius = members.iter().map(|leaf| (&leaf.centre - &centre).mag() + leaf.radius).max()?;
    let needed = radius * Mag::from_f64(Cluster::CLEARANCE_RATIO);
    let clearance = others.iter().try_fold(Mag::INFINITY, |least, leaf| {
        // Other roots must be strictly beyond the clearance.
        let distance = (&leaf.centre - &centre).mag_down().sub_down(leaf.radius);
        let distance = distance.sub_down(distance.mul_pow2(-40));
        (distance >= needed).then(|| least.min(distance))
    })?;
    let real = members[0].real.filter(|&real| members.iter().all(|leaf| leaf.real == Some(real)));
    Some(Cluster { centre, radius, clearance, multiplicity, real })
}

/// Renumbers the tree whose top is the last node. It does not recurse, since the tree may be as deep
/// as the degree.
fn in_preorder(nodes: &[Node]) -> Vec<Node> {
    let mut ordered: Vec<Node> = Vec::with_capacity(nodes.len());
    let mut stack: Vec<(&Node, Option<usize>)> =
        nodes.last().map(|top| (top, None)).into_iter().collect();
    while let Some((node, parent)) = stack.pop() {
        let position = ordered.len();
        let depth = parent.map_or(0, |parent| {
            ordered[parent].children.push(position);
            ordered[parent].depth + 1
        });
        ordered.push(Node { cluster: node.cluster.clone(), depth, children: Vec::new() });
        stack.extend(node.children.iter().rev().map(|&child| (&nodes[child], Some(position))));
    }
    ordered
}
