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
use rootcage_predicates::{Cluster, Index};

use linkage::Groups;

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
/// by the real, then the imaginary part of their centres. Takes near-linear time, unless many
/// leaves agree to 15 digits.
pub fn cluster_tree(leaves: &[Cluster], monitor: &Monitor) -> Result<Vec<Node>, Stop> {
    let mut nodes: Vec<Node> = leaves
        .iter()
        .map(|leaf| Node { cluster: leaf.clone(), depth: 0, children: Vec::new() })
        .collect();
    let (index, mut groups) = (Index::new(leaves), Groups::new(leaves.len()));
    // For each group, its largest proved clusters, and how far its members are from its named leaf.
    let mut tops: Vec<Vec<usize>> = (0..leaves.len()).map(|leaf| vec![leaf]).collect();
    let mut reach = vec![Mag::ZERO; leaves.len()];
    let mut close = |name: usize, groups: &Groups, reach: Mag, tops: &mut Vec<usize>| {
        let members: Vec<&Cluster> = groups.members[name].iter().map(|&k| &leaves[k]).collect();
        let nearest_other = |centre: &ComplexDyadic| -> Mag {
            index.gap(leaves, centre, Mag::INFINITY, |k| groups.name[k] != name)
        };
        if let Some(cluster) = enclose(&members, nearest_other, reach) {
            let mut children = std::mem::replace(tops, vec![nodes.len()]);
            children.sort_by(|&a, &b| nodes[a].cluster.centre.cmp(&nodes[b].cluster.centre));
            nodes.push(Node { cluster, depth: 0, children });
        }
    };
    for link in linkage::shortest_links(leaves, &index, monitor)? {
        monitor.check()?;
        let [kept, joined] = groups.at(link);
        // This link is the shortest out of either group. A natural cluster is further from all others
        // than it is wide, which few groups are.
        for name in [kept, joined] {
            if tops[name].len() > 1 && link.length > reach[name] {
                close(name, &groups, reach[name], &mut tops[name]);
            }
        }
        let distance = |&leaf: &usize| (&leaves[leaf].centre - &leaves[kept].centre).mag();
        reach[kept] = groups.members[joined].iter().map(distance).fold(reach[kept], Mag::max);
        groups.join([kept, joined]);
        let moved = std::mem::take(&mut tops[joined]);
        tops[kept].extend(moved);
    }
    if let [name, _, ..] = groups.name[..] {
        close(name, &groups, reach[name], &mut tops[name]);
    }
    Ok(in_preorder(&nodes))
}

/// The disc about the centroid of `members`, if it is a natural cluster. `scale` is about its size, and
/// `nearest_other` gives a distance from a point beyond which the discs of all other leaves lie.
fn enclose(
    members: &[&Cluster],
    nearest_other: impl Fn(&ComplexDyadic) -> Mag,
    scale: Mag,
) -> Option<Cluster> {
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
    let clearance = nearest_other(&centre);
    (clearance >= radius * Mag::from_f64(Cluster::CLEARANCE_RATIO)).then_some(())?;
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
