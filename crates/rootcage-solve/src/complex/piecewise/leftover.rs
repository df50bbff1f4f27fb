//! What the series leave over goes to slower methods, at `O(d)` for each root.

use std::iter::repeat_n;

use num_complex::Complex64;
use rootcage_ball::parallel::*;
use rootcage_ball::{ComplexDyadic, Mag, Monitor, Stop, WideComplex};
use rootcage_poly::Oracle;
use rootcage_poly::eval::{Quotient, Sampler, evaluator};
use rootcage_predicates::pair::{is_tight_pair, split_pairs};
use rootcage_predicates::{Cluster, Index};
use rootcage_subdivision::clustering::Clustering;

use crate::complex::iterate::iterate;
use crate::complex::refine::{by_halves, newton, square_around};
use crate::complex::root_count;
use crate::goal::Goal;
use crate::tuning::*;

/// Adds the roots that `found` lacks, by the iteration on the polynomial without those it has. They
/// are in the `open` discs. Returns whether that gave all roots.
pub(super) fn find_missing(
    oracle: &dyn Oracle,
    found: &mut Vec<Cluster>,
    open: &[(WideComplex, Mag)],
    monitor: &Monitor,
) -> Result<bool, Stop> {
    let degree = oracle.degree();
    // A wide disc would blur the values near it, so its roots are sought again.
    let is_sharp = |c: &&Cluster| c.radius.mul_pow2(SHARP_BITS) <= c.clearance;
    let known: Vec<Cluster> = found.iter().filter(is_sharp).cloned().collect();
    let missing = degree - root_count(known.iter());
    if missing * LEAST_ROOTS_FOR_A_MISSING_ONE > degree {
        return Ok(false);
    }
    let discs = known.iter().flat_map(|c| repeat_n((&c.centre, c.radius), c.multiplicity));
    let Some(rest) = Quotient::new(Sampler::new(oracle, monitor)?, &discs.collect::<Vec<_>>())
    else {
        return Ok(false);
    };
    let blurred = found.iter().filter(|cluster| !is_sharp(cluster));
    let mut places: Vec<(WideComplex, Mag)> = blurred
        .flat_map(|c| repeat_n((WideComplex::from_dyadic(&c.centre), c.radius), c.multiplicity))
        .collect();
    let unplaced = missing - places.len();
    places.extend((0..unplaced).filter_map(|k| open.get(k * open.len() / unplaced)));
    let start: Vec<ComplexDyadic> = places.into_iter().zip(1..).filter_map(scattered).collect();
    let mut fresh: Vec<Cluster> = Vec::new();
    match iterate(&rest, &start, Goal::of_bits(NEWTON_START_BITS), &mut fresh, monitor) {
        Err(Stop::PrecisionLimit) => return Ok(false),
        other => other?,
    }
    // So far they are only clear of the quotient's roots.
    let index = Index::new(&known);
    for cluster in &mut fresh {
        cluster.clearance = index.gap(&known, &cluster.centre, cluster.clearance, |_| true);
    }
    // Even without a stop, the iteration may leave roots unproved.
    let is_whole = root_count(fresh.iter()) == missing
        && fresh.iter().all(|c| c.radius.mul_pow2(Goal::CLEARANCE_BITS) < c.clearance);
    if is_whole {
        *found = known;
        found.append(&mut fresh);
    }
    Ok(is_whole)
}

/// A point in a disc, at an angle that differs for each `k`.
fn scattered(((centre, radius), k): ((WideComplex, Mag), u32)) -> Option<ComplexDyadic> {
    let offset = Complex64::from_polar(radius.mantissa() / 2.0, f64::from(k));
    (centre + WideComplex::new(offset, radius.exponent())).to_dyadic()
}

/// Takes every cluster to the goal: by Newton's method, as a quadratic equation, or else by subdivision
/// of its own square.
/// Returns `false` if too many need subdivision.
pub(super) fn narrow_all(
    oracle: &dyn Oracle,
    found: &mut Vec<Cluster>,
    goal: Goal,
    monitor: &Monitor,
) -> Result<bool, Stop> {
    let is_open = |cluster: &Cluster| -> bool { !goal.is_met(cluster) };
    let are_too_many = |count: usize| count * ROOTS_FOR_A_SUBDIVISION > oracle.degree();
    let is_pair = |cluster: &Cluster| -> bool { is_tight_pair(cluster, oracle.degree()) };
    if are_too_many(
        found.iter().filter(|c| c.multiplicity > 1 && is_open(c) && !is_pair(c)).count(),
    ) {
        return Ok(false);
    }
    let mut wide: Vec<Cluster> = found.extract_if(.., |cluster| is_open(cluster)).collect();
    let mut is_done = true;
    let narrowed = by_halves(oracle, &mut wide, |clusters| {
        if clusters.iter().any(is_pair) {
            split_pairs(
                clusters,
                &|pair| goal.target(pair),
                &mut *evaluator(oracle, monitor)?,
                monitor,
            )?;
        }
        newton(oracle, clusters, &|cluster| goal.radius(cluster), monitor)?;
        is_done &= !are_too_many(clusters.iter().filter(|cluster| is_open(cluster)).count());
        let search = |cluster: &Cluster| -> Result<Vec<Cluster>, Stop> {
            if !is_done || !is_open(cluster) {
                return Ok(vec![cluster.clone()]);
            }
            monitor.ran("ccluster");
            let (square, target) = (square_around(cluster), |inner: &Cluster| goal.target(inner));
            let outcome = Clustering::new(oracle, &target).within(square.as_ref()).run(monitor)?;
            outcome.stop.map_or(Ok(outcome.found), Err)
        };
        *clusters = clusters.par_iter().map(search).collect::<Result<Vec<_>, Stop>>()?.concat();
        Ok(())
    });
    found.append(&mut wide);
    narrowed.map(|()| is_done)
}
