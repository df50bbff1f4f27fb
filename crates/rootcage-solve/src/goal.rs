//! How narrow the discs must be.

use malachite::Rational;
use rootcage_ball::{Mag, Monitor, RealBall};
use rootcage_poly::Oracle;
use rootcage_predicates::Cluster;

/// What a user asks of the discs.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum Accuracy {
    /// One disc for each distinct root, with this many digits.
    Digits(u64),
    /// Natural clusters of at most this radius, which must be positive.
    Eps(Rational),
}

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
    pub(crate) const CLEARANCE_BITS: i64 = 4;

    /// How many radii a factor's cluster must be from the other factors' roots.
    pub(crate) fn radii_of_clearance(multiplicity: usize) -> Mag {
        match multiplicity {
            1 => Mag::pow2(Goal::CLEARANCE_BITS),
            _ => Mag::from_f64(Cluster::CLEARANCE_RATIO),
        }
    }

    /// Three quarters of the radius asked, since rounding to decimals widens a disc.
    pub(crate) fn new(oracle: &dyn Oracle, accuracy: &Accuracy, monitor: &Monitor) -> Goal {
        let (room, widest) = (Mag::from_f64(0.75), Mag::INFINITY);
        match accuracy {
            Accuracy::Eps(eps) => {
                let absolute = RealBall::from_rational(eps, 60).mag_down().mul_down(room);
                Goal { absolute, relative: Mag::ZERO, widest, isolate: false }
            }
            Accuracy::Digits(digits) => {
                let relative = room.div_down(Mag::from_f64(10.0).pow(*digits));
                let isolate = oracle.exact().is_some();
                // No disc about a root at 0 is small beside its centre, and only exact
                // coefficients can show that root.
                let bits = relative.exponent().unsigned_abs().saturating_mul(4).saturating_add(256);
                let bits = bits.min(Monitor::DEFAULT_PRECISION_LIMIT);
                // After a stop, the search ends at its first step whatever the goal is.
                let near_zero = !isolate
                    && oracle
                        .try_approximate(bits, monitor)
                        .is_ok_and(|balls| balls.coefficients[0].may_be_zero());
                let absolute = if near_zero { relative.mul_down(relative) } else { Mag::ZERO };
                Goal { absolute, relative, widest, isolate }
            }
        }
    }

    /// Clusters of any multiplicity, this many bits narrower than their centres.
    pub(crate) fn of_bits(bits: u64) -> Goal {
        let relative = Mag::pow2(-(bits as i64));
        Goal { absolute: Mag::ZERO, relative, widest: Mag::INFINITY, isolate: false }
    }

    /// The radius to reach, as far as this disc tells it.
    pub(crate) fn radius(&self, cluster: &Cluster) -> Mag {
        let wanted =
            self.absolute.max(self.relative.mul_down(cluster.centre.mag_down())).min(self.widest);
        if cluster.multiplicity == 1 {
            wanted.min(cluster.clearance.mul_pow2(-Goal::CLEARANCE_BITS - 1))
        } else {
            wanted
        }
    }

    /// As [`Goal::radius`], but zero for a cluster that must still be split.
    pub(crate) fn target(&self, cluster: &Cluster) -> Mag {
        if self.isolate && cluster.multiplicity > 1 { Mag::ZERO } else { self.radius(cluster) }
    }

    pub(crate) fn is_met(&self, cluster: &Cluster) -> bool {
        cluster.radius <= self.target(cluster)
    }

    /// The same goal, with radii smaller by `2^bits`.
    pub(crate) fn tightened(self, bits: i64) -> Goal {
        Goal {
            absolute: self.absolute.mul_pow2(-bits),
            relative: self.relative.mul_pow2(-bits),
            ..self
        }
    }
}
