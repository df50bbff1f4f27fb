//! Complex roots: the choice of method, and the exact structure that is used first.

#[cfg(test)]
mod bound_tests;
mod conjugates;
mod factors;
mod goal;
mod iterate;
mod locality;
mod search;
mod small;
#[cfg(test)]
mod tests;

use malachite::Rational;
use rootcage_ball::{Mag, Monitor, RealBall};
use rootcage_poly::Oracle;
use rootcage_predicates::{Cluster, Outcome, Square};

use goal::Goal;
use iterate::root_count;
pub(crate) use locality::is_local;

/// How complex roots are found. Every choice proves its answer.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Algorithm {
    /// For the whole plane, iteration and a certificate; for a box, subdivision, unless the box is
    /// so large that finding all roots is cheaper.
    #[default]
    Auto,
    /// Subdivision with Pellet tests and Newton steps (Becker, Sagraloff, Sharma, Xu and Yap).
    Ccluster,
    /// The same, with root radii to spare exclusion tests (Imbach and Pan).
    CclusterRadii,
    /// Pan's grid of root radii, then subdivision for the roots it misses.
    RadiiGrid,
}

#[derive(Clone, Debug)]
pub(crate) enum Accuracy {
    /// One disc for each distinct root, with this many digits.
    Digits(u64),
    /// Natural clusters of at most this radius.
    Eps(Rational),
}

#[derive(Clone, Debug)]
pub(crate) struct Request {
    pub(crate) accuracy: Accuracy,
    pub(crate) region: Option<Square>,
    pub(crate) algorithm: Algorithm,
}

/// The radii are at most 3/4 of those asked, which leaves room for rounding to decimals.
pub(crate) fn solve(
    oracle: &dyn Oracle,
    request: &Request,
    monitor: &Monitor,
) -> Outcome<Cluster, Square> {
    if oracle.degree() == 0 {
        return Outcome::complete(Vec::new());
    }
    let goal = goal_of(oracle, &request.accuracy);
    match (&request.region, oracle.exact()) {
        (Some(square), Some(exact))
            if request.algorithm == Algorithm::Auto && !is_local(exact, square) =>
        {
            among_all(oracle, goal, square, monitor)
        }
        (region, _) => solve_for(oracle, goal, region.as_ref(), request.algorithm, monitor),
    }
}

/// The clusters of the whole plane that meet a box.
fn among_all(
    oracle: &dyn Oracle,
    goal: Goal,
    square: &Square,
    monitor: &Monitor,
) -> Outcome<Cluster, Square> {
    let goal = Goal { widest: search::widest_in(square), ..goal };
    let mut all = solve_for(oracle, goal, None, Algorithm::Auto, monitor);
    let before = all.found.len();
    all.found.retain(|cluster| cluster.radius <= goal.widest);
    let is_open = all.found.len() < before || !all.unresolved.is_empty();
    all.found.retain(|cluster| factors::may_meet(cluster, square));
    Outcome { unresolved: Vec::from_iter(is_open.then(|| square.clone())), ..all }
}

fn solve_for(
    oracle: &dyn Oracle,
    goal: Goal,
    region: Option<&Square>,
    algorithm: Algorithm,
    monitor: &Monitor,
) -> Outcome<Cluster, Square> {
    let automatic = algorithm == Algorithm::Auto && region.is_none();
    let mut outcome = match oracle.exact() {
        Some(exact) if automatic && let Some(found) = small::solve(exact, goal, monitor) => {
            Outcome::complete(found)
        }
        // Subdivision to an eps is the papers' setting, and takes the polynomial as it is.
        Some(exact) if goal.isolate || automatic => {
            factors::solve(exact, goal, region, algorithm, monitor)
        }
        _ => search::search(oracle, goal, region, algorithm, monitor),
    };
    let real = oracle.is_real();
    outcome.found.iter_mut().for_each(|cluster| conjugates::mark_real(cluster, real));
    if real {
        let whole = root_count(outcome.found.iter()) == oracle.degree();
        conjugates::mirror(&mut outcome.found, whole);
    }
    // A certificate often proves twice the digits asked. Keep three more, which is enough to read.
    for cluster in outcome.found.iter_mut().filter(|cluster| !cluster.radius.is_zero()) {
        let enough = goal.radius(cluster).min(cluster.clearance).mul_pow2(-10);
        cluster.radius = cluster.radius.max(enough);
    }
    outcome
}

fn goal_of(oracle: &dyn Oracle, accuracy: &Accuracy) -> Goal {
    let room = Mag::from_f64(0.75);
    match accuracy {
        Accuracy::Eps(eps) => Goal {
            absolute: RealBall::from_rational(eps, 60).mag_down().mul_down(room),
            relative: Mag::ZERO,
            widest: Mag::INFINITY,
            isolate: false,
        },
        Accuracy::Digits(digits) => {
            let relative = room.div_down(Mag::from_f64(10.0).pow(*digits));
            let isolate = oracle.exact().is_some();
            // No disc about a root at 0 is small beside its centre, and an oracle cannot show that root.
            let bits = relative
                .exponent()
                .unsigned_abs()
                .saturating_mul(4)
                .saturating_add(256)
                .min(Monitor::DEFAULT_PRECISION_LIMIT);
            let near_zero = !isolate && oracle.approximate(bits).coefficients[0].may_be_zero();
            Goal {
                absolute: if near_zero { relative.mul_down(relative) } else { Mag::ZERO },
                relative,
                widest: Mag::INFINITY,
                isolate,
            }
        }
    }
}
