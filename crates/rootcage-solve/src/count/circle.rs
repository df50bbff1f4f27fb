//! Roots on the unit circle, without the long numbers that a change of variable brings.
//!
//! The reflection `1 / conj z` fixes just the circle. The roots of `p*`, whose coefficients are those of
//! `p` reversed and conjugated, are the reflections of those of `p`. So `gcd(p, p*)` has the roots on the
//! circle, as often as `p` has them, and its roots are symmetric. One that is alone near the circle is
//! then its own reflection.

use rootcage_ball::{Mag, Monitor, Stop};
use rootcage_poly::ExactPoly;
use rootcage_poly::algebra::{gcd, square_free};
use rootcage_predicates::Cluster;

use super::{FIRST_DIGITS, Region};
use crate::Accuracy;
use crate::complex::{Request, solve};

fn reflected(poly: &ExactPoly) -> ExactPoly {
    let re = poly.re().iter().rev().cloned().collect();
    ExactPoly::from_gaussian_integers(re, poly.im().iter().rev().map(|c| -c).collect())
}

/// Whether `p*` is `p` or `-p`, up to the denominator. Linear-phase filters are so.
pub(super) fn is_symmetric(poly: &ExactPoly) -> bool {
    let (poly, image) = (poly.primitive(), reflected(poly).primitive());
    image == poly || image.neg() == poly
}

/// For symmetric roots, whether a cluster whose disc meets the circle is one root on it.
///
/// With the radius `r <= 1/256`, the root's modulus is `1 + t` for `|t| <= 2r`. So its reflection is
/// `|t| (2 + t) / (1 + t) < 5r` away, and within `6r` of the centre: it is the cluster's one root.
pub(super) fn is_on_circle(cluster: &Cluster) -> bool {
    cluster.multiplicity == 1
        && cluster.radius <= Mag::pow2(-8)
        && cluster.radius.mul_pow2(3) <= cluster.clearance
}

/// The number of roots on the circle, with multiplicity. `unit_disc` is the region inside it.
pub(super) fn roots_on(
    poly: &ExactPoly,
    unit_disc: &Region,
    monitor: &Monitor,
) -> Result<usize, Stop> {
    let mut total = 0;
    // A root and its reflection have the same multiplicity in the gcd, so each factor is symmetric.
    for (factor, power) in square_free(&gcd(poly, &reflected(poly), monitor)?, monitor)? {
        total += monitor.climb(FIRST_DIGITS, |digits| {
            let outcome = solve(&factor, &Request::new(Accuracy::Digits(digits)), monitor);
            outcome.stop.map_or(Ok(()), Err)?;
            // A disc that meets the circle does not by that alone put its root on it.
            let mut near = outcome.found.iter().filter(|root| unit_disc.holds(root).is_none());
            Ok(near.try_fold(0, |count, root| is_on_circle(root).then_some(count + power)))
        })?;
    }
    Ok(total)
}
