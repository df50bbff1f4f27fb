//! Clusters that hold for every polynomial inside fixed balls.
//!
//! The polynomial `m` of the midpoints is solved exactly. A member differs from it by at most
//! `sum e_k |z|^k`, for the radii `e_k`. If that is below `|m(z)|` all around a circle, then by
//! Rouché's theorem every member has as many roots inside as `m`. The circles tried are about the
//! nodes of the cluster tree of `m`, and a node stands in for its children if one of them fails.

use rootcage_ball::parallel::*;
use rootcage_ball::{Mag, Monitor, RealBall, Stop};
use rootcage_poly::{ExactPoly, Oracle};
use rootcage_predicates::{Cluster, Square};
use rootcage_subdivision::tree::cluster_tree;

use super::Request;
use crate::Accuracy;
use crate::count::Region;

/// The ratio of one radius tried to the last.
const GROWTH: f64 = 1.125;

struct Family {
    /// The roots of the midpoint polynomial.
    roots: Vec<Cluster>,
    /// A lower bound on its leading coefficient.
    leading: Mag,
    errors: Vec<Mag>,
    real: bool,
}

/// Clusters as tight as the balls allow, or as `request` asks if that is wider.
pub(super) fn clusters(
    oracle: &dyn Oracle,
    request: &Request,
    monitor: &Monitor,
) -> Result<Vec<Cluster>, Stop> {
    monitor.ran("measured");
    let balls = oracle.approximate(monitor.precision_limit()).coefficients;
    let (re, im): (Vec<_>, Vec<_>) =
        balls.iter().map(|ball| (ball.mid.re.to_rational(), ball.mid.im.to_rational())).unzip();
    let accuracy = match &request.accuracy {
        Accuracy::Digits(digits) => Accuracy::Digits(digits + 1),
        Accuracy::Eps(eps) => Accuracy::Eps(eps >> 2u32),
    };
    let finer = Request { accuracy, region: None, ..request.clone() };
    let outcome = super::solve(&ExactPoly::from_rationals(&re, &im), &finer, monitor);
    outcome.stop.map_or(Ok(()), Err)?;
    let tree = cluster_tree(&outcome.found, monitor)?;
    let family = Family {
        roots: outcome.found,
        leading: balls[oracle.degree()].mid.mag_down(),
        errors: balls.iter().map(|ball| ball.rad).collect(),
        real: oracle.is_real(),
    };
    let own = tree.par_iter().map(|node| family.widen(&node.cluster, &finer.accuracy, monitor));
    let own: Vec<Option<Cluster>> = own.collect::<Result<_, Stop>>()?;
    // In preorder, children come after their parent.
    let mut best: Vec<Option<Vec<Cluster>>> = vec![None; tree.len()];
    for (index, cluster) in own.into_iter().enumerate().rev() {
        let parts: Option<Vec<_>> =
            tree[index].children.iter().map(|&child| best[child].take()).collect();
        best[index] = parts
            .filter(|parts| !parts.is_empty())
            .map(|parts| parts.concat())
            .or(cluster.map(|c| vec![c]));
    }
    let mut found =
        best.into_iter().next().unwrap_or(Some(Vec::new())).ok_or(Stop::PrecisionLimit)?;
    if let Some(square) = &request.region {
        let region = Region::around(square);
        found.retain(|cluster| region.holds(cluster) != Some(false));
        // A cluster wider than the box may hold roots that must not be listed.
        let doubled = Region::around(&Square { width: &square.width << 1u32, ..square.clone() });
        if found.iter().any(|cluster| doubled.holds(cluster) != Some(true)) {
            return Err(Stop::PrecisionLimit);
        }
    }
    Ok(found)
}

impl Family {
    /// The narrowest disc about a cluster of the midpoint polynomial that is a cluster of every member.
    fn widen(
        &self,
        cluster: &Cluster,
        accuracy: &Accuracy,
        monitor: &Monitor,
    ) -> Result<Option<Cluster>, Stop> {
        /// About all the roots the clearance is infinite, so this many tries end the search.
        const TRIES: usize = 4096;
        let size = cluster.centre.mag();
        // Each root of the midpoint polynomial is between these distances from the centre.
        let distances = self.roots.iter().map(|root| {
            let offset = &root.centre - &cluster.centre;
            (offset.mag_down().sub_down(root.radius), offset.mag() + root.radius, root.multiplicity)
        });
        let distances: Vec<_> = distances.collect();
        // The perturbation over |m| on a circle, infinite unless it has the cluster's count inside.
        let excess = |radius: Mag| {
            let inside: usize =
                distances.iter().filter(|root| root.1 < radius).map(|root| root.2).sum();
            let least = distances.iter().fold(self.leading, |product, &(near, far, count)| {
                product.mul_down(
                    radius.sub_down(far).max(near.sub_down(radius)).pow_down(count as u64),
                )
            });
            let error =
                self.errors.iter().rev().fold(Mag::ZERO, |sum, &e| sum * (size + radius) + e);
            if inside == cluster.multiplicity && !least.is_zero() {
                error / least
            } else {
                Mag::INFINITY
            }
        };
        let mut radius = match accuracy {
            _ if !cluster.radius.is_zero() => cluster.radius,
            Accuracy::Eps(eps) => RealBall::from_rational(eps, 53).mag_down(),
            Accuracy::Digits(digits) => {
                let scale = if size.is_zero() { Mag::ONE } else { size };
                scale.div_down(Mag::from_f64(10.0).pow(*digits))
            }
        }
        .min(cluster.clearance.mul_pow2(-3));
        for _ in 0..TRIES {
            monitor.check()?;
            let clearance = radius * Mag::from_f64(Cluster::CLEARANCE_RATIO);
            if clearance > cluster.clearance {
                break;
            }
            let inner = excess(radius);
            if inner < Mag::ONE && excess(clearance) < Mag::ONE {
                let centre = cluster.centre.clone();
                // A lone root in a disc that is its own mirror image is real.
                let on_axis = self.real && cluster.multiplicity == 1 && centre.im.is_zero();
                let real = if on_axis {
                    Some(true)
                } else {
                    (centre.im.mag_down() > radius).then_some(false)
                };
                return Ok(Some(Cluster { centre, radius, clearance, real, ..*cluster }));
            }
            // |m| grows about as the radius to the multiplicity, which says how far off success is.
            let leap = if inner.is_finite() {
                inner.exponent().max(0) / (2 * cluster.multiplicity as i64)
            } else {
                0
            };
            radius = (radius * Mag::from_f64(GROWTH)).mul_pow2(leap);
        }
        Ok(None)
    }
}

#[cfg(test)]
mod tests;
