//! The order in which clusters are listed.

use rootcage_ball::parallel::*;
use rootcage_predicates::Cluster;

use crate::tuning::CLUSTERS_PER_TASK;

/// By the real and then the imaginary part of the centre.
pub(super) fn sort(clusters: &mut [Cluster]) {
    // Rounding to doubles never reverses an order, and spares nearly all the long comparisons.
    let mut keys: Vec<(f64, usize)> =
        clusters.iter().map(|c| c.centre.re.to_f64()).zip(0..).collect();
    let order = |&(x, a): &(f64, usize), &(y, b): &(f64, usize)| {
        x.total_cmp(&y).then_with(|| clusters[a].centre.cmp(&clusters[b].centre))
    };
    if keys.len() < CLUSTERS_PER_TASK {
        keys.sort_by(order)
    } else {
        keys.par_sort_by(order)
    }
    // Each cycle of the order is walked once, and marked as it goes.
    for start in 0..keys.len() {
        let mut place = start;
        loop {
            let source = std::mem::replace(&mut keys[place].1, place);
            if source == start {
                break;
            }
            clusters.swap(place, source);
            place = source;
        }
    }
}
