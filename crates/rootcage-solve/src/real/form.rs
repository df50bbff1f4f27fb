//! The real roots of a form: those of each factor, kept apart.

use malachite::Rational;
use malachite::base::num::basic::traits::Zero;
use rootcage_ball::{Dyadic, Mag, Monitor, Stop};
use rootcage_poly::Oracle;
use rootcage_poly::form::{Factor, Form};
use rootcage_predicates::{Outcome, RealRoot};

use super::{Isolated, Request, Span, exactly};
use crate::Accuracy;
use crate::complex::form::of_factor;
use crate::form::by_factors;

/// Discs get at least this many digits, which cost nothing and keep them apart.
const LEAST_DIGITS: u64 = 8;

/// `None` if the form is to be multiplied out. After a stop, all of the request's interval is open.
pub(super) fn solve(form: &Form, request: &Request, monitor: &Monitor) -> Option<Isolated> {
    (request.is_default() && form.is_real()).then_some(())?;
    let mut found: Vec<RealRoot> = Vec::new();
    let ended = by_factors(form, monitor, |factors, extra_bits| {
        let finer = Request { digits: request.digits + extra_bits / 3, ..request.clone() };
        found.clear();
        for (factor, power) in factors {
            let Some(own) = of(factor, &finer, monitor)? else { return Ok(false) };
            let raised =
                |root: RealRoot| RealRoot { multiplicity: root.multiplicity * power, ..root };
            found.extend(own.into_iter().map(raised));
        }
        found.sort_by(|a, b| a.lo.cmp(&b.lo));
        Ok(found.is_sorted_by(|a, b| a.hi < b.lo))
    });
    match ended {
        Ok(is_done) => is_done.then(|| Outcome::complete(found)),
        Err(stop) => {
            let unresolved = Vec::from_iter(everything(form, request));
            Some(Outcome { found: Vec::new(), unresolved, stop: Some(stop) })
        }
    }
}

fn everything(form: &Form, request: &Request) -> Option<Span> {
    let bound = Dyadic::from_mag(form.root_bound()).map(|bound| bound.to_rational());
    let lo = request.lo.clone().or(bound.as_ref().map(|bound| -bound))?;
    let hi = request.hi.clone().or(bound)?;
    (lo <= hi).then_some((lo, hi))
}

/// The roots of one factor, unless some resist at these digits.
fn of(
    factor: &Factor,
    request: &Request,
    monitor: &Monitor,
) -> Result<Option<Vec<RealRoot>>, Stop> {
    if let Factor::Plain(oracle) = factor {
        let outcome = super::solve(&**oracle, request, monitor);
        return outcome.stop.map_or(Ok(Some(outcome.found)), Err);
    }
    // An interval is two radii wide, and is measured against its smaller end.
    let accuracy = Accuracy::Digits(request.digits.max(LEAST_DIGITS));
    let all = of_factor(factor, &accuracy, 2, Mag::INFINITY, &[], monitor);
    let clusters = all.stop.map_or(Ok(all.found), Err)?;
    if clusters.iter().map(|cluster| cluster.multiplicity).sum::<usize>() < factor.degree() {
        return Ok(None);
    }
    let mut roots: Vec<RealRoot> = Vec::new();
    for cluster in clusters.iter().filter(|cluster| cluster.real != Some(false)) {
        let radius = Dyadic::from_mag(cluster.radius).expect("a proved radius is finite");
        let [lo, hi] = [&cluster.centre.re - &radius, &cluster.centre.re + &radius];
        let (lo, hi, multiplicity) = (lo.to_rational(), hi.to_rational(), cluster.multiplicity);
        if request.lo.as_ref().is_some_and(|end| hi < *end)
            || request.hi.as_ref().is_some_and(|end| lo > *end)
        {
            continue;
        } else if cluster.real.is_none() {
            return Ok(None);
        }
        let marks = [Some(&Rational::ZERO), request.lo.as_ref(), request.hi.as_ref()];
        match (marks.into_iter().flatten().find(|&mark| lo <= *mark && *mark <= hi), factor) {
            (None, _) => roots.push(RealRoot { lo, hi, multiplicity }),
            (Some(mark), Factor::Valued(valued)) if valued.at(mark).is_zero() => {
                roots.extend(request.holds(mark).then(|| exactly(mark.clone(), multiplicity)));
            }
            _ => return Ok(None),
        }
    }
    Ok(Some(roots))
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
