//! How narrow the discs must be.

use rootcage_ball::Mag;
use rootcage_predicates::Cluster;

/// A disc is narrow enough at the larger of an absolute and a relative radius.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Goal {
    pub(crate) absolute: Mag,
    pub(crate) relative: Mag,
    /// No disc may be wider than this, whatever those allow.
    pub(crate) widest: Mag,
    /// Whether each disc must hold one root, which needs a square-free polynomial.
    pub(crate) isolate: bool,
}

impl Goal {
    /// Discs this far from all other roots can be moved onto the real axis or mirrored.
    pub(super) const CLEARANCE_BITS: i64 = 4;

    /// The radius to reach, as far as this disc tells it.
    pub(super) fn radius(&self, cluster: &Cluster) -> Mag {
        let wanted =
            self.absolute.max(self.relative.mul_down(cluster.centre.mag_down())).min(self.widest);
        if cluster.multiplicity == 1 {
            wanted.min(cluster.clearance.mul_pow2(-Goal::CLEARANCE_BITS - 1))
        } else {
            wanted
        }
    }

    /// As [`Goal::radius`], but zero for a cluster that must still be split.
    pub(super) fn target(&self, cluster: &Cluster) -> Mag {
        if self.isolate && cluster.multiplicity > 1 { Mag::ZERO } else { self.radius(cluster) }
    }

    pub(super) fn is_met(&self, cluster: &Cluster) -> bool {
        cluster.radius <= self.target(cluster)
    }

    /// The same goal, with radii smaller by `2^bits`.
    pub(super) fn tightened(self, bits: i64) -> Goal {
        Goal {
            absolute: self.absolute.mul_pow2(-bits),
            relative: self.relative.mul_pow2(-bits),
            ..self
        }
    }
}
