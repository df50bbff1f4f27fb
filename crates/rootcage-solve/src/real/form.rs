//! The real roots of a form: those of each factor, kept apart.

use malachite::Rational;
use malachite::base::num::basic::traits::Zero;
use rootcage_ball::{Dyadic, Mag, Monitor, Stop};
use rootcage_poly::Oracle;
use rootcage_poly::form::{Factor, Form};
use rootcage_predicates::{Cluster, Outcome, RealRoot};

use super::method::sought_within;
use super::piece::{bits_of, crowded};
use super::{Isolated, Request, Span, exactly};
use crate::Accuracy;
use crate::complex::form::of_factor;
use crate::form::by_factors;

/// Discs get at least this many digits, which cost nothing and keep them apart.
const LEAST_DIGITS: u64 = 8;

/// The proved roots of one factor.
struct Part {
    roots: Vec<RealRoot>,
    /// Whether it has no other in the request's interval.
    is_whole: bool,
    stop: Option<Stop>,
}

/// `None` if the form is to be multiplied out. After a stop, all between the proved roots is open.
pub(super) fn solve(form: &Form, request: &Request, monitor: &Monitor) -> Option<Isolated> {
    (request.is_default() && form.is_real()).then_some(())?;
    let mut found: Vec<RealRoot> = Vec::new();
    let ended = by_factors(form, monitor, |factors, extra_bits| {
        let finer = Request { digits: request.digits + extra_bits / 3, ..request.clone() };
        let parts = Vec::from_iter(factors.iter().map(|(factor, _)| of(factor, &finer, monitor)));
        let (roots, stop) = (joined(factors, &parts), parts.iter().find_map(|part| part.stop));
        let total: usize = parts.iter().map(|part| part.roots.len()).sum();
        let is_whole = roots.len() == total && parts.iter().all(|part| part.is_whole);
        if is_whole || roots.len() >= found.len() {
            found = roots;
        }
        stop.map_or(Ok(is_whole), Err)
    });
    match ended {
        Ok(is_done) => is_done.then(|| Outcome::complete(found)),
        Err(stop) => {
            let unresolved = sought_within(Dyadic::from_mag(form.root_bound()), request)
                .map_or(Vec::new(), |all| gaps(all, &found));
            Some(Outcome { found, unresolved, stop: Some(stop) })
        }
    }
}

/// The roots of the product, ascending, without those whose intervals may hold another factor's root.
fn joined(factors: &[(Factor, usize)], parts: &[Part]) -> Vec<RealRoot> {
    let open: usize = parts.iter().filter(|part| !part.is_whole).count();
    let mut all: Vec<(RealRoot, bool)> = Vec::new();
    for ((_, power), part) in factors.iter().zip(parts) {
        let is_clear = open == usize::from(!part.is_whole);
        let raised =
            |root: &RealRoot| RealRoot { multiplicity: root.multiplicity * power, ..root.clone() };
        all.extend(part.roots.iter().map(|root| (raised(root), is_clear)));
    }
    all.sort_by(|a, b| a.0.lo.cmp(&b.0.lo));
    let crowded = crowded(&Vec::from_iter(all.iter().map(|(root, _)| root)));
    let kept =
        all.into_iter().zip(crowded).filter(|((_, is_clear), is_crowded)| is_clear & !is_crowded);
    kept.map(|((root, _), _)| root).collect()
}

fn gaps((lo, hi): Span, roots: &[RealRoot]) -> Vec<Span> {
    let starts = std::iter::once(lo).chain(roots.iter().map(|root| root.hi.clone()));
    let ends = roots.iter().map(|root| root.lo.clone()).chain([hi]);
    starts.zip(ends).filter(|(lo, hi)| lo < hi || roots.is_empty()).collect()
}

fn of(factor: &Factor, request: &Request, monitor: &Monitor) -> Part {
    if let Factor::Plain(oracle) = factor {
        let Outcome { found, stop, .. } = super::solve(&**oracle, request, monitor);
        return Part { roots: found, is_whole: stop.is_none(), stop };
    }
    // An interval is two radii wide, and is measured against its smaller end.
    let digits = request.digits.max(LEAST_DIGITS);
    let accuracy = Accuracy::Digits(digits);
    let Outcome { mut found, stop, .. } =
        of_factor(factor, &accuracy, 1, Mag::INFINITY, &[], monitor);
    let count: usize = found.iter().map(|cluster| cluster.multiplicity).sum();
    let mut part = Part { roots: Vec::new(), is_whole: count == factor.degree(), stop };
    found.retain(|cluster| cluster.real != Some(false));
    found.sort_by(|a, b| a.centre.re.cmp(&b.centre.re));
    for cluster in &found {
        let ([lo, hi], multiplicity) = (ends(cluster, digits), cluster.multiplicity);
        if request.lo.as_ref().is_some_and(|end| hi < *end)
            || request.hi.as_ref().is_some_and(|end| lo > *end)
        {
            continue;
        }
        let marks = [Some(&Rational::ZERO), request.lo.as_ref(), request.hi.as_ref()];
        match (marks.into_iter().flatten().find(|&mark| lo <= *mark && *mark <= hi), factor) {
            _ if cluster.real.is_none() => part.is_whole = false,
            (None, _) => part.roots.push(RealRoot { lo, hi, multiplicity }),
            (Some(mark), Factor::Valued(valued)) if valued.at(mark).is_zero() => {
                part.roots.extend(request.holds(mark).then(|| exactly(mark.clone(), multiplicity)));
            }
            _ => part.is_whole = false,
        }
    }
    part
}

/// The ends of an interval around a disc's diameter, as short as the digits and the clearance allow.
///
/// With a step of at least the radius, two steps each way from the rounded centre hold the disc, and
/// stay within a fifth of the clearance.
fn ends(cluster: &Cluster, digits: u64) -> [Rational; 2] {
    let size = cluster.centre.re.mag_down().mul_pow2(-(bits_of(digits) as i64) - 3);
    let most = size.min(cluster.clearance.mul_pow2(-4));
    let (centre, reach) = match most.exponent() {
        step if !most.is_zero()
            && !cluster.radius.is_zero()
            && cluster.radius <= Mag::pow2(step) =>
        {
            (cluster.centre.re.clone().round_to_unit(step).0, Dyadic::pow2(step + 1))
        }
        _ => {
            let radius = Dyadic::from_mag(cluster.radius).expect("a proved radius is finite");
            (cluster.centre.re.clone(), radius)
        }
    };
    [&centre - &reach, &centre + &reach].map(|end| end.to_rational())
}

/// Narrows the roots by a new solve. Returns whether all were.
pub(super) fn refine(
    form: &Form,
    roots: &mut [RealRoot],
    digits: u64,
    monitor: &Monitor,
) -> Result<bool, Stop> {
    let lo = roots.iter().map(|root| &root.lo).min().cloned();
    let hi = roots.iter().map(|root| &root.hi).max().cloned();
    let Some(all) = solve(form, &Request { lo, hi, ..Request::new(digits) }, monitor) else {
        return Ok(false);
    };
    let fresh = all.stop.map_or(Ok(all.found), Err)?;
    for root in roots {
        // Its root is in one of the new intervals, so in the only one that meets it.
        let from = fresh.partition_point(|other| other.hi < root.lo);
        let to = fresh.partition_point(|other| other.lo <= root.hi);
        let [twin] = &fresh[from..to] else { return Ok(false) };
        (root.lo, root.hi) = ((&root.lo).max(&twin.lo).clone(), (&root.hi).min(&twin.hi).clone());
    }
    Ok(true)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn short_ends_hold_the_disc_and_keep_the_digits_and_the_clearance() {
        for (k, radius, clearance) in (0..4000).map(|k| (k, -30 - k % 9, -25 + k % 13)) {
            let centre = Dyadic::new((987_654_321_987 + 7919 * k * k).into(), -40);
            let (radius, clearance) = (Mag::new(1.9, radius), Mag::pow2(clearance));
            let disc = Cluster {
                centre: centre.clone().into(),
                radius,
                clearance,
                multiplicity: 1,
                real: None,
            };
            let [r, far] =
                [radius, clearance].map(|size| Dyadic::from_mag(size).unwrap().to_rational());
            let ([lo, hi], centre) = (ends(&disc, 8), centre.to_rational());
            assert!(
                lo <= &centre - &r && &centre + r <= hi && hi < &centre + &far && centre - far < lo
            );
            assert!((hi - &lo) * Rational::from(100_000_000) <= lo);
        }
    }
}
