//! Keeping the discs of different factors clear of each other.

use rootcage_ball::{ComplexBall, Mag, Monitor, RealBall, Stop};
use rootcage_poly::{BallPoly, ExactPoly};
use rootcage_predicates::{Cluster, Index, Square};

use super::factors::may_meet;
use crate::goal::Goal;

/// The precision at which a factor with unknown roots is shown to have none in a disc.
const OPEN_BITS: u64 = 256;

/// What was found of one square-free factor.
pub(super) struct Solved<'a> {
    pub(super) clusters: Vec<Cluster>,
    /// The power of the factor in the polynomial.
    pub(super) power: usize,
    /// The factor, if a stop left some of its roots unknown.
    pub(super) open: Option<&'a ExactPoly>,
}

/// Adds to `result` the clusters that meet the region, each with its clearance from all factors'
/// roots. Returns whether that is all of them: one that is left with too little is not added.
pub(super) fn apart(
    sets: &[Solved],
    region: Option<&Square>,
    result: &mut Vec<Cluster>,
    monitor: &Monitor,
) -> Result<bool, Stop> {
    // Roots not found are a quarter of the width from the box, so an eighth from these centres.
    let horizon = region.map_or(Mag::INFINITY, |square| {
        RealBall::from_rational(&square.width, 30).mag_down().mul_pow2(-3)
    });
    let tagged = sets
        .iter()
        .enumerate()
        .flat_map(|(set, solved)| solved.clusters.iter().map(move |cluster| (set, cluster)));
    let indices: Vec<Index> = sets.iter().map(|solved| Index::new(&solved.clusters)).collect();
    let open: Vec<(usize, BallPoly)> = (0..sets.len())
        .filter_map(|set| Some((set, sets[set].open?.to_balls(OPEN_BITS))))
        .collect();
    let mut are_all_apart = true;
    for (set, cluster) in
        tagged.filter(|(_, cluster)| region.is_none_or(|square| may_meet(cluster, square)))
    {
        monitor.check()?;
        let mut clearance = cluster.clearance.min(horizon);
        for other in (0..sets.len()).filter(|&other| other != set) {
            clearance =
                indices[other].gap(&sets[other].clusters, &cluster.centre, clearance, |_| true);
        }
        let needed = Goal::radii_of_clearance(cluster.multiplicity);
        // Where a factor's roots are unknown, its values on a disc can still show that it has none.
        for (_, factor) in open.iter().filter(|open| open.0 != set) {
            let least = cluster.centre.mag().max(Mag::ONE).mul_pow2(-(OPEN_BITS as i64) / 2);
            clearance = clearance.min(least.max(cluster.radius * needed));
            let disc = ComplexBall::new(cluster.centre.clone(), clearance).round(OPEN_BITS);
            if factor.evaluate(&disc, OPEN_BITS).may_be_zero() {
                clearance = Mag::ZERO;
            }
        }
        if clearance.is_zero() || cluster.radius * needed > clearance {
            are_all_apart = false;
            continue;
        }
        let multiplicity = cluster.multiplicity * sets[set].power;
        result.push(Cluster { clearance, multiplicity, ..cluster.clone() });
    }
    Ok(are_all_apart)
}

#[cfg(test)]
mod tests;
