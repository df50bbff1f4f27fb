//! The complex roots of a form: those of each factor, kept clear of each other.

use malachite::Rational;
use malachite::base::num::basic::traits::Zero;
use rootcage_ball::parallel::*;
use rootcage_ball::{ComplexDyadic, Dyadic, Mag, Monitor, Stop};
use rootcage_poly::eval::evaluator;
use rootcage_poly::form::{Factor, Form, Guide, Valued};
use rootcage_poly::{ExactPoly, Oracle};
use rootcage_predicates::{Cluster, Index, Outcome, Square};

use super::factors::may_meet;
use super::iterate::{self, iterate};
use super::legendre::{self, Roots};
use super::search::{Search, widest_in};
use super::{Request, chebyshev, order, reduce_and_search, root_count, tidy};
use crate::form::by_factors;
use crate::goal::Goal;
use crate::tuning::CLUSTERS_PER_TASK;
use crate::{Accuracy, Algorithm};

/// `None` if the form is to be multiplied out. A box gets its clusters from those of the plane.
pub(super) fn solve(
    form: &Form,
    request: &Request,
    monitor: &Monitor,
) -> Option<Outcome<Cluster, Square>> {
    // The papers' algorithms are about coefficients.
    (request.algorithm == Algorithm::Auto).then_some(())?;
    let widest = request.region.as_ref().map_or(Mag::INFINITY, widest_in);
    let mut found: Vec<Cluster> = Vec::new();
    let ended = by_factors(form, monitor, |factors, extra_bits| {
        let (mut sets, mut stop) = (Vec::new(), None);
        for (factor, _) in factors {
            let start = if factors.len() == 1 { &request.start[..] } else { &[] };
            let own = of_factor(factor, &request.accuracy, extra_bits, widest, start, monitor);
            stop = stop.or(own.stop);
            sets.push(own.found);
        }
        let clusters = joined(factors, sets);
        let is_whole = root_count(clusters.iter()) == form.degree();
        if root_count(clusters.iter()) >= root_count(found.iter()) {
            found = clusters;
        }
        stop.map_or(Ok(is_whole), Err)
    });
    let stop = match ended {
        Ok(false) => return None,
        ended => ended.err(),
    };
    // Complex constants may have a real product, and then that tells which roots are real.
    let may_be_real = !form.is_real() && found.iter().any(|cluster| cluster.real.is_none());
    if stop.is_none() && may_be_real && form.exact().is_some_and(ExactPoly::is_real) {
        return None;
    }
    found.retain(|cluster| cluster.radius <= widest);
    let everything = || -> Option<Square> {
        let width = Dyadic::from_mag(form.root_bound())?.to_rational() << 1u32;
        Some(Square { re: Rational::ZERO, im: Rational::ZERO, width })
    };
    let is_open = root_count(found.iter()) < form.degree();
    let unresolved = is_open.then(|| request.region.clone().or_else(everything)).flatten();
    found.retain(|cluster| request.region.as_ref().is_none_or(|square| may_meet(cluster, square)));
    order::sort(&mut found);
    Some(Outcome { found, unresolved: Vec::from_iter(unresolved), stop })
}

/// The clusters of one factor. Even without a stop they may lack roots, which have resisted.
pub(crate) fn of_factor(
    factor: &Factor,
    accuracy: &Accuracy,
    extra_bits: u64,
    widest: Mag,
    start: &[ComplexDyadic],
    monitor: &Monitor,
) -> Outcome<Cluster, Square> {
    // A goal asks its polynomial only whether it is exact, and if not, whether 0 may be a root.
    let stand_in = ExactPoly::from_integers([1]);
    let oracle: &dyn Oracle =
        if let Factor::Plain(oracle) = factor { &**oracle } else { &stand_in };
    let goal = Goal { widest, ..Goal::new(oracle, accuracy, monitor).tightened(extra_bits as i64) };
    let search = Search { start, ..Search::new(goal, monitor) };
    match factor {
        Factor::Plain(_) => reduce_and_search(oracle, search),
        Factor::Valued(valued) => by_values(valued, search),
        Factor::Chebyshev(series) => chebyshev::solve(series, Search { start: &[], ..search }),
    }
}

fn by_values(valued: &Valued, search: Search) -> Outcome<Cluster, Square> {
    let Search { goal: asked, start, monitor, .. } = search;
    monitor.ran("values");
    // Values cannot show a root to be multiple, so the iteration must not wait for it to split.
    let mut goal = Goal { isolate: false, ..asked };
    if !valued.is_exact() && valued.at(&Rational::ZERO).may_be_zero() {
        goal.absolute = goal.absolute.max(goal.relative.mul_down(goal.relative));
    }
    let mut found: Vec<Cluster> = Vec::new();
    let stop = find_by_values(valued, start, goal, &mut found, monitor).err();
    let must_split = asked.isolate && valued.is_exact();
    found.retain(|c| (stop.is_some() || goal.is_met(c)) && (c.multiplicity == 1 || !must_split));
    tidy(Outcome { found, unresolved: Vec::new(), stop }, valued, goal)
}

fn find_by_values(
    valued: &Valued,
    start: &[ComplexDyadic],
    goal: Goal,
    found: &mut Vec<Cluster>,
    monitor: &Monitor,
) -> Result<(), Stop> {
    let (Some(Guide::Legendre(series)), []) = (&valued.guide, start) else {
        return iterate(valued, start, goal, found, monitor);
    };
    match legendre::roots(series, valued.degree(), goal, monitor)? {
        Roots::Guessed(start) => iterate(valued, &start, goal, found, monitor),
        Roots::Proved(clusters) => {
            *found = clusters;
            let mut values = evaluator(valued, monitor)?;
            iterate::narrow(found, goal, valued.is_real(), &mut *values, monitor)
        }
    }
}

/// The clusters of the product, without those that another factor's roots may be too near to.
fn joined(factors: &[(Factor, usize)], sets: Vec<Vec<Cluster>>) -> Vec<Cluster> {
    let is_open = |&set: &usize| root_count(sets[set].iter()) < factors[set].0.degree();
    let open: Vec<usize> = (0..sets.len()).filter(is_open).collect();
    let owners: Vec<usize> = (0..sets.len()).flat_map(|set| vec![set; sets[set].len()]).collect();
    let mut clusters: Vec<Cluster> = sets.into_iter().flatten().collect();
    if factors.len() > 1 {
        keep_clear(&mut clusters, |a, b| owners[a] != owners[b]);
    }
    let of_product = |(mut cluster, set): (Cluster, usize)| -> Option<Cluster> {
        let needed = Goal::radii_of_clearance(cluster.multiplicity);
        let is_clear = factors.len() == 1
            || !cluster.clearance.is_zero() && cluster.radius * needed <= cluster.clearance;
        cluster.multiplicity *= factors[set].1;
        (is_clear && open.iter().all(|&other| other == set)).then_some(cluster)
    };
    clusters.into_iter().zip(owners).filter_map(of_product).collect()
}

/// Cuts each clearance to the distance from the discs that it does not yet allow for.
pub(super) fn keep_clear(
    clusters: &mut [Cluster],
    are_foreign: impl Fn(usize, usize) -> bool + Sync,
) {
    let index = Index::new(clusters);
    let gap = |(k, cluster): (usize, &Cluster)| -> Mag {
        index.gap(clusters, &cluster.centre, cluster.clearance, |j| are_foreign(k, j))
    };
    let gaps: Vec<Mag> =
        clusters.par_iter().with_min_len(CLUSTERS_PER_TASK).enumerate().map(gap).collect();
    clusters.iter_mut().zip(gaps).for_each(|(cluster, gap)| cluster.clearance = gap);
}

/// Replaces the clusters by narrower ones from a new solve. Returns whether all were.
pub(super) fn narrow(
    form: &Form,
    clusters: &mut Vec<Cluster>,
    digits: u64,
    monitor: &Monitor,
) -> Result<bool, Stop> {
    let Some(all) = solve(form, &Request::new(Accuracy::Digits(digits)), monitor) else {
        return Ok(false);
    };
    let fresh = all.stop.map_or(Ok(all.found), Err)?;
    let (index, mut narrower) = (Index::new(&fresh), Vec::new());
    for cluster in clusters.iter() {
        // Roots within the clearance are the cluster's own.
        let before = narrower.len();
        index.near(&cluster.centre, cluster.radius, |k| {
            let reach = (&fresh[k].centre - &cluster.centre).mag() + fresh[k].radius;
            narrower.extend((reach <= cluster.clearance).then(|| fresh[k].clone()));
            cluster.radius
        });
        if root_count(narrower[before..].iter()) != cluster.multiplicity {
            return Ok(false);
        }
    }
    order::sort(&mut narrower);
    *clusters = narrower;
    Ok(true)
}
