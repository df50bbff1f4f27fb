//! Clusters that were proved one by one, without those found twice.

use rootcage_ball::{Monitor, Stop};
use rootcage_predicates::Cluster;

/// Each cluster whose disc meets none kept before it. No root is in two of them.
pub(super) fn disjoint(
    clusters: impl IntoIterator<Item = Cluster>,
    monitor: &Monitor,
) -> Result<Vec<Cluster>, Stop> {
    let mut kept: Vec<Cluster> = Vec::new();
    for cluster in clusters {
        monitor.check()?;
        let is_apart = |other: &Cluster| -> bool {
            (&other.centre - &cluster.centre).mag_down() > other.radius + cluster.radius
        };
        if kept.iter().all(is_apart) {
            kept.push(cluster);
        }
    }
    Ok(kept)
}
