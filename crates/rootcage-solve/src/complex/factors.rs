//! Exact input: solve each square-free factor alone, then keep their discs apart.

use malachite::Rational;
use malachite::base::num::arithmetic::traits::Abs;
use rootcage_ball::{ComplexDyadic, Dyadic, Mag, Monitor, Stop};
use rootcage_poly::ExactPoly;
use rootcage_poly::algebra::square_free;
use rootcage_predicates::{Cluster, Outcome, Square};

use super::apart::{Solved, apart};
use super::conjugates::mark_real;
use super::piecewise::Survey;
use super::root_count;
use super::search::{Search, widest_in};
use crate::Algorithm;
use crate::goal::Goal;
use crate::tuning::GRACE;

pub(super) fn solve(poly: &ExactPoly, search: Search) -> Outcome<Cluster, Square> {
    let mut survey = Survey::of(poly, search);
    // Simple roots need no test for repeated factors.
    let simple = survey.take_if(|survey| survey.needs_no_factors());
    if let Some(outcome) = simple.and_then(|survey| survey.finish(poly, search)) {
        return outcome;
    }
    let (zeros, rest) = poly.split_zero_roots();
    // In a small box, the gcd would cost more than the search, which nearly always shows the roots
    // there to be simple.
    if zeros == 0
        && search.region.is_some()
        && search.algorithm == Algorithm::Auto
        && survey.is_none()
    {
        let goal = Goal { isolate: false, ..search.goal };
        let outcome = Search { goal, ..search }.go_on_from(None, poly);
        if outcome.stop.is_none() && outcome.found.iter().all(|cluster| cluster.multiplicity == 1) {
            return outcome;
        }
    }
    let (found, stop) = match square_free(&rest.primitive(), search.monitor).as_deref() {
        Ok([(factor, 1)]) if zeros == 0 => return search.go_on_from(survey, factor),
        Ok(factors) => combine(zeros, factors, search),
        Err(&stop) => (Vec::new(), Some(stop)),
    };
    match stop {
        Some(stop) => search.stopped(poly, found, stop),
        None => Outcome::complete(found),
    }
}

/// Distinct factors have distinct roots, so narrower discs come apart in the end.
pub(super) fn combine(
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

/// Whether the square around the disc meets `square`.
pub(super) fn may_meet(cluster: &Cluster, square: &Square) -> bool {
    Dyadic::from_mag(cluster.radius).is_none_or(|radius| {
        let reach = radius.to_rational() + (&square.width >> 1u32);
        (cluster.centre.re.to_rational() - &square.re).abs() <= reach
            && (cluster.centre.im.to_rational() - &square.im).abs() <= reach
    })
}
