//! The order in which nearby clusters are joined.

use std::ops::Range;

use rootcage_ball::{Mag, Monitor, Stop};
use rootcage_predicates::{Cluster, Index};

/// A segment between the centres of two leaves.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Link {
    pub(super) length: Mag,
    pub(super) ends: [usize; 2],
}

/// A partition of the leaves. A group goes by the name of one of its members.
pub(super) struct Groups {
    pub(super) name: Vec<usize>,
    pub(super) members: Vec<Vec<usize>>,
}

impl Groups {
    pub(super) fn new(count: usize) -> Groups {
        Groups { name: (0..count).collect(), members: (0..count).map(|leaf| vec![leaf]).collect() }
    }

    /// The names of the groups at the ends of a link, the larger first.
    pub(super) fn at(&self, link: Link) -> [usize; 2] {
        let [a, b] = link.ends.map(|leaf| self.name[leaf]);
        if self.members[a].len() < self.members[b].len() { [b, a] } else { [a, b] }
    }

    pub(super) fn join(&mut self, [kept, joined]: [usize; 2]) {
        let moved = std::mem::take(&mut self.members[joined]);
        moved.iter().for_each(|&leaf| self.name[leaf] = kept);
        self.members[kept].extend(moved);
    }
}

/// A minimum spanning tree of the centres, shortest link first. In each round of Borůvka's algorithm,
/// every group takes its shortest link to another.
pub(super) fn shortest_links(
    leaves: &[Cluster],
    index: &Index,
    monitor: &Monitor,
) -> Result<Vec<Link>, Stop> {
    let order: Vec<usize> = index.order().collect();
    let (mut groups, mut links): (Groups, Vec<Link>) = (Groups::new(leaves.len()), Vec::new());
    while links.len() + 1 < leaves.len() {
        // Where the run of one group's leaves ends, so that a search can pass over its own group.
        let mut run_end: Vec<usize> = Vec::with_capacity(order.len());
        for run in order.chunk_by(|&a, &b| groups.name[a] == groups.name[b]) {
            run_end.resize(run_end.len() + run.len(), run_end.len() + run.len());
        }
        let mut shortest: Vec<Option<Link>> = vec![None; leaves.len()];
        for &from in &order {
            monitor.check()?;
            let (name, centre) = (groups.name[from], &leaves[from].centre);
            let is_own = |range: Range<usize>| -> bool {
                groups.name[order[range.start]] == name && run_end[range.start] >= range.end
            };
            let best = &mut shortest[name];
            index.near_but(centre, best.map_or(Mag::INFINITY, |link| link.length), is_own, |to| {
                let length = (&leaves[to].centre - centre).mag();
                let link = Link { length, ends: [from.min(to), from.max(to)] };
                best.insert(best.map_or(link, |known| known.min(link))).length
            });
        }
        for link in shortest.into_iter().flatten() {
            let names = groups.at(link);
            if names[0] != names[1] {
                groups.join(names);
                links.push(link);
            }
        }
    }
    links.sort_unstable();
    Ok(links)
}
