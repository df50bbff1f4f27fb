//! The order in which nearby clusters are joined.

use rootcage_ball::{Mag, Monitor, Stop};
use rootcage_predicates::Cluster;

/// A segment between the centres of two leaves.
pub(super) struct Link {
    pub(super) from: usize,
    pub(super) to: usize,
    pub(super) length: Mag,
}

/// A minimum spanning tree of the centres by Prim's algorithm, shortest link first.
pub(super) fn shortest_links(leaves: &[Cluster], monitor: &Monitor) -> Result<Vec<Link>, Stop> {
    let mut open: Vec<Link> =
        (1..leaves.len()).map(|to| Link { from: 0, to, length: Mag::INFINITY }).collect();
    let mut links: Vec<Link> = Vec::with_capacity(open.len());
    loop {
        monitor.check()?;
        let from = links.last().map_or(0, |link| link.to);
        for link in &mut open {
            let length = (&leaves[link.to].centre - &leaves[from].centre).mag();
            if length < link.length {
                *link = Link { from, to: link.to, length };
            }
        }
        let Some(nearest) = (0..open.len()).min_by_key(|&k| open[k].length) else { break };
        links.push(open.swap_remove(nearest));
    }
    links.sort_by_key(|link| link.length);
    Ok(links)
}
