//! The order in which clusters are listed.

use rootcage_predicates::Cluster;

/// By the real and then the imaginary part of the centre.
pub(super) fn sort(clusters: &mut Vec<Cluster>) {
    // Rounding to doubles never reverses an order, and spares nearly all the long comparisons.
    let keyed = |cluster: Cluster| (cluster.centre.re.to_f64(), cluster);
    let mut keyed: Vec<(f64, Cluster)> = clusters.drain(..).map(keyed).collect();
    keyed.sort_unstable_by(|(x, a), (y, b)| {
        let exactly = || (&a.centre.re, &a.centre.im).cmp(&(&b.centre.re, &b.centre.im));
        x.total_cmp(y).then_with(exactly)
    });
    clusters.extend(keyed.into_iter().map(|(_, cluster)| cluster));
}
