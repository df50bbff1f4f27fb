//! Exact input: solve each square-free factor alone, then keep their discs apart.

use malachite::Rational;
use malachite::base::num::arithmetic::traits::Abs;
use rootcage_ball::{ComplexDyadic, Dyadic, Mag, Monitor, RealBall, Stop, WideComplex};
use rootcage_poly::ExactPoly;
use rootcage_poly::algebra::square_free;
use rootcage_predicates::{Cluster, Outcome, Square};

use super::Algorithm;
use super::conjugates::mark_real;
use super::goal::Goal;
use super::search::{search, stopped};

pub(super) fn solve(
    poly: &ExactPoly,
    goal: Goal,
    region: Option<&Square>,
    algorithm: Algorithm,
    monitor: &Monitor,
) -> Outcome<Cluster, Square> {
    let (zeros, rest) = poly.split_zero_roots();
    // In a small box, the gcd would cost more than the search, which nearly always shows the roots
    // there to be simple.
    if zeros == 0 && region.is_some() && algorithm == Algorithm::Auto {
        let outcome = search(poly, Goal { isolate: false, ..goal }, region, algorithm, monitor);
        if outcome.stop.is_none() && outcome.found.iter().all(|cluster| cluster.multiplicity == 1) {
            return outcome;
        }
    }
    let outcome = square_free(&rest.primitive(), monitor).and_then(|factors| match &factors[..] {
        [(factor, 1)] if zeros == 0 => Ok(search(factor, goal, region, algorithm, monitor)),
        _ => combine(zeros, &factors, goal, region, algorithm, monitor).map(Outcome::complete),
    });
    outcome.unwrap_or_else(|stop| stopped(poly, Vec::new(), region, stop))
}

/// Distinct factors have distinct roots, so narrower discs come apart in the end.
fn combine(
    zeros: usize,
    factors: &[(ExactPoly, usize)],
    goal: Goal,
    region: Option<&Square>,
    algorithm: Algorithm,
    monitor: &Monitor,
) -> Result<Vec<Cluster>, Stop> {
    // A root just outside the box limits the clearance of another factor's root just inside.
    let wider = region.map(|square| Square {
        width: &square.width * Rational::from_signeds(3, 2),
        ..square.clone()
    });
    let mut extra_bits: u64 = 0;
    loop {
        let origin = Cluster {
            centre: ComplexDyadic::ZERO,
            radius: Mag::ZERO,
            clearance: Mag::INFINITY,
            multiplicity: 1,
            real: Some(true),
        };
        let mut sets: Vec<(Vec<Cluster>, usize)> =
            Vec::from_iter((zeros > 0).then(|| (vec![origin], zeros)));
        for (factor, power) in factors {
            let mut outcome = search(
                factor,
                goal.tightened(extra_bits as i64),
                wider.as_ref(),
                algorithm,
                monitor,
            );
            outcome.stop.map_or(Ok(()), Err)?;
            // Here each root is still simple, which is what shows it to be real.
            let real = factor.is_real();
            outcome.found.iter_mut().for_each(|cluster| mark_real(cluster, real));
            sets.push((outcome.found, *power));
        }
        if let Some(clusters) = apart(&sets, region, monitor)? {
            return Ok(clusters);
        }
        extra_bits = monitor.next_precision(extra_bits.max(32))?;
    }
}

/// The clusters that meet the region, each with its clearance from all factors' roots; `None` if
/// one is left with too little.
fn apart(
    sets: &[(Vec<Cluster>, usize)],
    region: Option<&Square>,
    monitor: &Monitor,
) -> Result<Option<Vec<Cluster>>, Stop> {
    // Roots not found are a quarter of the width from the box, so an eighth from these centres.
    let horizon = region.map_or(Mag::INFINITY, |square| {
        RealBall::from_rational(&square.width, 30).mag_down().mul_pow2(-3)
    });
    let tagged = sets
        .iter()
        .enumerate()
        .flat_map(|(set, (clusters, _))| clusters.iter().map(move |cluster| (set, cluster)));
    let all: Vec<(usize, &Cluster, WideComplex)> =
        tagged.map(|(set, c)| (set, c, WideComplex::from_dyadic(&c.centre))).collect();
    let mut result: Vec<Cluster> = Vec::new();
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
        if clearance.is_zero() || cluster.radius * needed > clearance {
            return Ok(None);
        }
        result.push(Cluster {
            clearance,
            multiplicity: cluster.multiplicity * sets[set].1,
            ..cluster.clone()
        });
    }
    Ok(Some(result))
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
