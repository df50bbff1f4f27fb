//! Complex roots: all of them, or those in a box.

mod apart;
#[cfg(test)]
mod bound_tests;
mod chebyshev;
mod conjugates;
mod factors;
pub(crate) mod form;
mod grid;
mod iterate;
mod legendre;
mod measured;
pub(crate) mod on_the_line;
mod order;
pub(crate) mod piecewise;
mod reduced;
pub mod refine;
mod search;
#[cfg(test)]
mod tests;

use rootcage_ball::parallel::*;
use rootcage_ball::{ComplexDyadic, Monitor};
use rootcage_poly::Oracle;
use rootcage_predicates::{Cluster, Outcome, Square};

use crate::goal::Goal;
use crate::plan::{self, Proposal};
use crate::tuning::{CLUSTERS_PER_TASK, EXTRA_BITS};
use crate::{Accuracy, Algorithm, small};
use piecewise::Survey;
use search::Search;
pub use search::boxes;

/// What is sought, and how.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Request {
    /// How narrow the discs must be.
    pub accuracy: Accuracy,
    /// Every root in this square is covered, and only roots in the square of twice its width.
    pub region: Option<Square>,
    /// The method.
    pub algorithm: Algorithm,
    /// A guess at each root, or none. It can only change the time taken, and the last digits.
    pub start: Vec<ComplexDyadic>,
}

impl Request {
    /// All roots, by the default method.
    pub fn new(accuracy: Accuracy) -> Request {
        Request { accuracy, region: None, algorithm: Algorithm::Auto, start: Vec::new() }
    }
}

/// The clusters asked for, by the real and then the imaginary part of the centre. Their radii are
/// at most 3/4 of those asked, which leaves room for rounding to decimals.
pub fn solve(
    oracle: &dyn Oracle,
    request: &Request,
    monitor: &Monitor,
) -> Outcome<Cluster, Square> {
    if oracle.degree() == 0 {
        return Outcome::complete(Vec::new());
    }
    if let Some(outcome) = oracle.form().and_then(|kept| form::solve(kept, request, monitor)) {
        return outcome;
    }
    let oracle = crate::form::multiplied_out(oracle);
    let Request { accuracy, region, algorithm, start } = request;
    let goal = Goal::new(oracle, accuracy, monitor);
    let search = Search {
        region: region.as_ref(),
        algorithm: *algorithm,
        start,
        ..Search::new(goal, monitor)
    };
    let mut outcome = match region {
        Some(square) if plan::picks_from_all_roots(oracle, request) => {
            by_pieces(oracle, search).unwrap_or_else(|| among_all(oracle, search, square))
        }
        _ => reduce_and_search(oracle, search),
    };
    order::sort(&mut outcome.found);
    outcome
}

/// As [`solve`], for coefficients in fixed balls. The clusters hold for every polynomial inside
/// them, and are as tight as the balls allow, or as `request` asks if that is wider.
pub fn solve_measured(
    oracle: &dyn Oracle,
    request: &Request,
    monitor: &Monitor,
) -> Outcome<Cluster, Square> {
    // If the balls give no clusters, the general search ends with the same stop and says what is open.
    let Ok(mut found) = measured::clusters(oracle, request, monitor) else {
        return solve(oracle, request, monitor);
    };
    order::sort(&mut found);
    Outcome::complete(found)
}

/// The search by the piecewise method, if that suits the polynomial and finds its roots simple.
fn by_pieces(oracle: &dyn Oracle, search: Search) -> Option<Outcome<Cluster, Square>> {
    let survey = Survey::of(oracle, search).filter(Survey::needs_no_factors)?;
    Some(tidy(survey.finish(oracle, search)?, oracle, search.goal))
}

/// The clusters of the whole plane that meet a box.
fn among_all(oracle: &dyn Oracle, search: Search, square: &Square) -> Outcome<Cluster, Square> {
    let goal = Goal { widest: search::widest_in(square), ..search.goal };
    let mut all = reduce_and_search(oracle, Search { goal, region: None, ..search });
    let before = all.found.len();
    all.found.retain(|cluster| cluster.radius <= goal.widest);
    let is_open = all.found.len() < before || !all.unresolved.is_empty();
    all.found.retain(|cluster| factors::may_meet(cluster, square));
    Outcome { unresolved: Vec::from_iter(is_open.then(|| square.clone())), ..all }
}

fn reduce_and_search(oracle: &dyn Oracle, search: Search) -> Outcome<Cluster, Square> {
    let Search { goal, monitor, .. } = search;
    let proposal = plan::proposal(search.algorithm, search.region);
    let iterates = proposal == Proposal::Iteration;
    let outcome = match oracle.exact() {
        Some(exact)
            if iterates && let Some(found) = small::exact::clusters(exact, goal, monitor) =>
        {
            return Outcome::complete(found);
        }
        // Subdivision to an eps is the papers' setting, and takes the polynomial as it is.
        Some(exact) if goal.isolate || proposal != Proposal::Nothing => {
            factors::solve(exact, search)
        }
        _ => search.run(oracle),
    };
    tidy(outcome, oracle, goal)
}

/// Marks what is real, makes conjugates exact mirror images, and drops digits that nobody asked for.
fn tidy(
    mut outcome: Outcome<Cluster, Square>,
    oracle: &dyn Oracle,
    goal: Goal,
) -> Outcome<Cluster, Square> {
    let is_real = oracle.is_real();
    for_each(&mut outcome.found, &|cluster| conjugates::mark_real(cluster, is_real));
    if is_real {
        let is_whole = root_count(outcome.found.iter()) == oracle.degree();
        conjugates::mirror(&mut outcome.found, is_whole);
    }
    for_each(&mut outcome.found, &|cluster| {
        if !cluster.radius.is_zero() {
            let enough = goal.radius(cluster).min(cluster.clearance).mul_pow2(-EXTRA_BITS);
            cluster.radius = cluster.radius.max(enough);
        }
    });
    outcome
}

fn for_each(clusters: &mut [Cluster], change: &(dyn Fn(&mut Cluster) + Sync)) {
    if clusters.len() < CLUSTERS_PER_TASK {
        clusters.iter_mut().for_each(change);
    } else {
        clusters.par_iter_mut().with_min_len(CLUSTERS_PER_TASK).for_each(change);
    }
}

fn root_count<'a>(clusters: impl Iterator<Item = &'a Cluster>) -> usize {
    clusters.map(|cluster| cluster.multiplicity).sum()
}
