//! One polynomial, taken as it is: propose and prove where that applies, then subdivide for the rest.

use malachite::Rational;
use rootcage_ball::{Mag, Monitor, RealBall, Stop};
use rootcage_poly::eval::Sampler;
use rootcage_poly::{Oracle, root_bound};
use rootcage_predicates::newton::newton_steps;
use rootcage_predicates::{Cluster, Outcome, Square};
use rootcage_subdivision::clustering::Clustering;

use super::Algorithm;
use super::factors::may_meet;
use super::goal::Goal;
use super::iterate::{iterate, root_count};

pub(super) fn search(
    oracle: &dyn Oracle,
    goal: Goal,
    region: Option<&Square>,
    algorithm: Algorithm,
    monitor: &Monitor,
) -> Outcome<Cluster, Square> {
    let mut proved: Vec<Cluster> = Vec::new();
    let proposal = match algorithm {
        Algorithm::Auto if region.is_none() => iterate(oracle, goal, &mut proved, monitor),
        Algorithm::RadiiGrid => from_grid(oracle, goal, &mut proved, monitor),
        _ => Ok(()),
    };
    if let Some(square) = region {
        let widest = widest_in(square);
        proved.retain(|cluster| cluster.radius <= widest && may_meet(cluster, square));
    }
    if let Err(stop) = proposal {
        return stopped(oracle, proved, region, stop);
    }
    proved.retain(|cluster| goal.is_met(cluster));
    if root_count(proved.iter()) == oracle.degree() {
        return Outcome::complete(proved);
    }
    let target = |cluster: &Cluster| goal.target(cluster);
    let clustering = Clustering::new(oracle, &target).within(region).skipping(&proved);
    match clustering.with_radii(algorithm == Algorithm::CclusterRadii).run(monitor) {
        Ok(mut outcome) => {
            outcome.found.append(&mut proved);
            outcome
        }
        Err(stop) => stopped(oracle, proved, region, stop),
    }
}

/// A disc of this radius that meets the box lies in the box of twice the width.
pub(super) fn widest_in(square: &Square) -> Mag {
    RealBall::from_rational(&square.width, 30).mag_down().mul_pow2(-3)
}

fn from_grid(
    oracle: &dyn Oracle,
    goal: Goal,
    proved: &mut Vec<Cluster>,
    monitor: &Monitor,
) -> Result<(), Stop> {
    *proved = crate::grid::certified(oracle, monitor)?;
    newton_steps(
        proved,
        &|cluster| goal.radius(cluster),
        &mut Sampler::new(oracle, monitor)?,
        monitor,
    )
}

/// Unless `found` has all roots, the whole region is left open. There is no such region if the
/// leading coefficient may be zero.
pub(super) fn stopped(
    oracle: &dyn Oracle,
    found: Vec<Cluster>,
    region: Option<&Square>,
    stop: Stop,
) -> Outcome<Cluster, Square> {
    let everything = || -> Option<Square> {
        let exponent =
            root_bound(oracle, &Monitor::default().with_precision_limit(1 << 12)).ok()?;
        Some(Square {
            re: Rational::from(0),
            im: Rational::from(0),
            width: Rational::from(2) << exponent,
        })
    };
    let open = root_count(found.iter()) < oracle.degree();
    let unresolved = open.then(|| region.cloned().or_else(everything)).flatten();
    Outcome { found, unresolved: Vec::from_iter(unresolved), stop: Some(stop) }
}
