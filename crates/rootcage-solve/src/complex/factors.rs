//! Exact input: solve each square-free factor alone, then keep their discs apart.

use malachite::Rational;
use malachite::base::num::arithmetic::traits::Abs;
use rootcage_ball::{
    ComplexBall, ComplexDyadic, Dyadic, Mag, Monitor, RealBall, Stop, WideComplex,
};
use rootcage_poly::algebra::square_free;
use rootcage_poly::{BallPoly, ExactPoly};
use rootcage_predicates::{Cluster, Outcome, Square};

use super::conjugates::mark_real;
use super::root_count;
use super::search::{Search, widest_in};
use crate::Algorithm;
use crate::goal::Goal;
use crate::tuning::GRACE;

/// The precision at which a factor with unknown roots is shown to have none in a disc.
const OPEN_BITS: u64 = 256;

/// What was found of one square-free factor.
struct Solved<'a> {
    clusters: Vec<Cluster>,
    /// The power of the factor in the polynomial.
    power: usize,
    /// The factor, if a stop left some of its roots unknown.
    open: Option<&'a ExactPoly>,
}

pub(super) fn solve(poly: &ExactPoly, search: Search) -> Outcome<Cluster, Square> {
    let (zeros, rest) = poly.split_zero_roots();
    // In a small box, the gcd would cost more than the search, which nearly always shows the roots
    // there to be simple.
    if zeros == 0 && search.region.is_some() && search.algorithm == Algorithm::Auto {
        let outcome = Search { goal: Goal { isolate: false, ..search.goal }, ..search }.run(poly);
        if outcome.stop.is_none() && outcome.found.iter().all(|cluster| cluster.multiplicity == 1) {
            return outcome;
        }
    }
    let (found, stop) = match square_free(&rest.primitive(), search.monitor).as_deref() {
        Ok([(factor, 1)]) if zeros == 0 => return search.run(factor),
        Ok(factors) => combine(zeros, factors, search),
        Err(&stop) => (Vec::new(), Some(stop)),
    };
    match stop {
        Some(stop) => search.stopped(poly, found, stop),
        None => Outcome::complete(found),
    }
}

/// Distinct factors have distinct roots, so narrower discs come apart in the end.
fn combine(
    zeros: usize,
    factors: &[(ExactPoly, usize)],
    search: Search,
) -> (Vec<Cluster>, Option<Stop>) {
    let Search { region, monitor, .. } = search;
    // A root just outside the box limits the clearance of another factor's root just inside.
    let wider = region.map(|square| Square {
        width: &square.width * Rational::from_signeds(3, 2),
        ..square.clone()
    });
    let (mut extra_bits, mut best): (u64, Vec<Cluster>) = (0, Vec::new());
    loop {
        let goal = search.goal.tightened(extra_bits as i64);
        let (sets, stop) =
            each_alone(zeros, factors, Search { goal, region: wider.as_ref(), ..search });
        let grace = Monitor::default().with_timeout(GRACE);
        let mut clusters: Vec<Cluster> = Vec::new();
        let clock = if monitor.check().is_ok() { monitor } else { &grace };
        let are_all_apart = apart(&sets, region, &mut clusters, clock);
        if stop.is_none() && are_all_apart == Ok(true) {
            return (clusters, None);
        }
        // A disc of a stopped search may be too wide to tell whether it belongs to the box.
        clusters.retain(|cluster| region.is_none_or(|square| cluster.radius <= widest_in(square)));
        best = std::cmp::max_by_key(best, clusters, Vec::len);
        match stop.map_or_else(|| monitor.next_precision(extra_bits.max(32)), Err) {
            Ok(bits) => extra_bits = bits,
            Err(stop) => return (best, Some(stop)),
        }
    }
}

fn each_alone<'a>(
    zeros: usize,
    factors: &'a [(ExactPoly, usize)],
    search: Search,
) -> (Vec<Solved<'a>>, Option<Stop>) {
    let origin = Cluster {
        centre: ComplexDyadic::ZERO,
        radius: Mag::ZERO,
        clearance: Mag::INFINITY,
        multiplicity: 1,
        real: Some(true),
    };
    let origin = (zeros > 0).then(|| Solved { clusters: vec![origin], power: zeros, open: None });
    let (mut sets, mut stop) = (Vec::from_iter(origin), None);
    for (factor, power) in factors {
        let mut outcome = search.run(factor);
        // Here each root is still simple, which is what shows it to be real.
        let is_real = factor.is_real();
        outcome.found.iter_mut().for_each(|cluster| mark_real(cluster, is_real));
        let is_open = outcome.stop.is_some() && root_count(outcome.found.iter()) < factor.degree();
        sets.push(Solved {
            clusters: outcome.found,
            power: *power,
            open: is_open.then_some(factor),
        });
        stop = stop.or(outcome.stop);
    }
    (sets, stop)
}

/// Adds to `result` the clusters that meet the region, each with its clearance from all factors'
/// roots. Returns whether that is all of them: one that is left with too little is not added.
fn apart(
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
    let all: Vec<(usize, &Cluster, WideComplex)> =
        tagged.map(|(set, c)| (set, c, WideComplex::from_dyadic(&c.centre))).collect();
    let open: Vec<(usize, BallPoly)> = (0..sets.len())
        .filter_map(|set| Some((set, sets[set].open?.to_balls(OPEN_BITS))))
        .collect();
    let mut are_all_apart = true;
    for &(set, cluster, centre) in
        all.iter().filter(|(_, cluster, _)| region.is_none_or(|square| may_meet(cluster, square)))
    {
        monitor.check()?;
        let mut clearance = cluster.clearance.min(horizon);
        for &(_, other, other_centre) in all.iter().filter(|other| other.0 != set) {
            // Both conversions and the subtraction err by under 2^-49 of the two moduli.
            let rough = (centre - other_centre)
                .mag_down()
                .sub_down((centre.mag() + other_centre.mag()).mul_pow2(-49));
            let distance = if rough > centre.mag().mul_pow2(-40) {
                rough
            } else {
                (&cluster.centre - &other.centre).mag_down()
            };
            clearance =
                clearance.min(distance.sub_down(other.radius).mul_down(Mag::from_f64(0.99)));
        }
        let needed = if cluster.multiplicity == 1 {
            Mag::pow2(Goal::CLEARANCE_BITS)
        } else {
            Mag::from_f64(Cluster::CLEARANCE_RATIO)
        };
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

/// Whether the square around the disc meets `square`.
pub(super) fn may_meet(cluster: &Cluster, square: &Square) -> bool {
    Dyadic::from_mag(cluster.radius).is_none_or(|radius| {
        let reach = radius.to_rational() + (&square.width >> 1u32);
        (cluster.centre.re.to_rational() - &square.re).abs() <= reach
            && (cluster.centre.im.to_rational() - &square.im).abs() <= reach
    })
}

#[cfg(test)]
mod tests;
