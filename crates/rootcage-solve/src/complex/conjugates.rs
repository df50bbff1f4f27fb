//! What real coefficients add: which roots are real, and exact mirror images.

use std::cmp::Ordering;

use rootcage_ball::{Dyadic, Mag};
use rootcage_predicates::{Cluster, Index};

/// Marks what is proved real or not real. Any disc off the axis holds no real root.
pub(super) fn mark_real(cluster: &mut Cluster, real_coefficients: bool) {
    if cluster.centre.im.mag_down() > cluster.radius {
        cluster.real = Some(false);
    } else if cluster.radius.is_zero() {
        cluster.real = Some(cluster.centre.im.is_zero());
    } else if real_coefficients {
        // The disc meets the axis, so a root's conjugate is a root within three radii of the centre.
        // Inside the clearance it is in the cluster, so the root is within the radius of both the centre
        // and its conjugate, and hence of their midpoint. A lone root is then its own conjugate.
        let clearance = cluster.clearance.sub_down(cluster.centre.im.mag());
        if cluster.radius * Mag::from_f64(Cluster::CLEARANCE_RATIO) <= clearance {
            cluster.centre.im = Dyadic::ZERO;
            cluster.clearance = clearance;
            cluster.real = cluster.real.or((cluster.multiplicity == 1).then_some(true));
        }
    }
}

/// The side of the axis that a cluster is on, if it is marked as not real.
pub(super) fn side(cluster: &Cluster) -> Option<Ordering> {
    (cluster.real == Some(false)).then(|| cluster.centre.im.sign())
}

/// For real coefficients, replaces each cluster below the axis by the mirror image of the one above
/// that has the same roots. `whole` says that the clusters hold all roots.
pub(super) fn mirror(clusters: &mut Vec<Cluster>, whole: bool) {
    let is_below = |cluster: &Cluster| -> bool { side(cluster).is_some_and(|sign| sign.is_lt()) };
    let images: Vec<Cluster> = clusters
        .iter()
        .filter(|c| side(c).is_some_and(|sign| sign.is_gt()))
        .map(Cluster::conj)
        .collect();
    if whole {
        // A natural cluster that meets the axis holds the conjugates of its roots, so the roots of
        // the others are symmetric as a whole.
        clusters.retain(|cluster| !is_below(cluster));
        clusters.extend(images);
        return;
    }
    let index = Index::new(&images);
    for cluster in clusters.iter_mut().filter(|cluster| is_below(cluster)) {
        if let Some(image) = twin(cluster, &images, &index) {
            *cluster = image.clone();
        }
    }
}

/// One of `others`, which `index` is built on, that has the same roots: as many, within the clearance.
pub(super) fn twin<'a>(
    cluster: &Cluster,
    others: &'a [Cluster],
    index: &Index,
) -> Option<&'a Cluster> {
    let mut twin: Option<&Cluster> = None;
    // Discs with the same roots meet.
    index.near(&cluster.centre, cluster.radius, |k| {
        let other = &others[k];
        let has_same_roots = other.multiplicity == cluster.multiplicity
            && (&other.centre - &cluster.centre).mag() + other.radius <= cluster.clearance;
        twin = twin.or(has_same_roots.then_some(other));
        cluster.radius
    });
    twin
}
