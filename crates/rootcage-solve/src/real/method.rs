//! Isolation of the real roots of one square-free factor, by the method asked or the best one.

use malachite::Rational;
use rootcage_ball::{Dyadic, Monitor, Stop};
use rootcage_poly::{Oracle, root_bound};
use rootcage_predicates::real::{Descartes, Eval, Interval, Line, Predicates, Sturm};
use rootcage_predicates::{Outcome, RealRoot};
use rootcage_subdivision::isolate::{isolate as bisect, newton_isol};
use rootcage_subdivision::risolate::{risolate, risolate_radii};

use super::piece::Factor;
use super::{Isolated, Request, Span, automatic};
use crate::{RealAlgorithm, plan};

/// Isolates at least the roots in the request's interval, and tells whether the intervals are open:
/// an end may then be another root.
pub(super) fn isolate(factor: &mut Factor, request: &Request) -> Result<(Isolated, bool), Stop> {
    let (oracle, monitor) = (factor.oracle, factor.monitor);
    let Some(range) = search_range(oracle, request, monitor)? else {
        return Ok((Outcome::complete(Vec::new()), false));
    };
    match plan::real_method(oracle, request, monitor)? {
        RealAlgorithm::Auto => Ok((automatic::isolate(oracle, &range, request, monitor)?, false)),
        algorithm => Ok((by_name(algorithm, oracle, factor.line()?, &range, request)?, true)),
    }
}

/// One of the papers' algorithms.
fn by_name(
    algorithm: RealAlgorithm,
    factor: &dyn Oracle,
    line: &mut Line,
    range: &Interval,
    request: &Request,
) -> Result<Isolated, Stop> {
    let (monitor, (lo, hi)) = (line.monitor(), range.to_rationals());
    monitor.ran(algorithm.name());
    match algorithm {
        RealAlgorithm::Auto | RealAlgorithm::Descartes => {
            Ok(subdivide(line, Descartes::default(), range, request))
        }
        RealAlgorithm::Eval => Ok(subdivide(line, Eval::default(), range, request)),
        RealAlgorithm::Sturm => {
            let sturm = Sturm::new(factor.exact().ok_or(Stop::PrecisionLimit)?, monitor)?;
            Ok(subdivide(line, sturm, range, request))
        }
        RealAlgorithm::Risolate => {
            with_dyadic_ends(line, risolate(factor, Some(&lo), Some(&hi), monitor))
        }
        RealAlgorithm::RisolateRadii => {
            with_dyadic_ends(line, risolate_radii(factor, Some(&lo), Some(&hi), monitor))
        }
    }
}

/// An interval with every root sought, where the coefficients bound the roots.
pub(super) fn everything(oracle: &dyn Oracle, request: &Request) -> Option<Span> {
    // The run's own monitor has stopped, and a bound needs few bits.
    let monitor = Monitor::default().with_precision_limit(1 << 12);
    sought_within(root_bound(oracle, &monitor).ok().map(Dyadic::pow2), request)
}

/// The request's interval, with a bound on the roots for an end that it lacks.
pub(super) fn sought_within(bound: Option<Dyadic>, request: &Request) -> Option<Span> {
    let bound = bound.map(|bound| bound.to_rational());
    let lo = request.lo.clone().or(bound.as_ref().map(|bound| -bound))?;
    let hi = request.hi.clone().or(bound)?;
    (lo <= hi).then_some((lo, hi))
}

/// A dyadic interval a little wider than the request's, cut to the root bound.
fn search_range(
    factor: &dyn Oracle,
    request: &Request,
    monitor: &Monitor,
) -> Result<Option<Interval>, Stop> {
    let bound = Dyadic::pow2(root_bound(factor, monitor)?);
    let outward = |end: &Rational, side: i64| {
        let (near, error) = Dyadic::from_rational(end, 32);
        let margin = Dyadic::from_mag(error).unwrap_or(Dyadic::ZERO);
        let margin = if margin.is_zero() { margin } else { Dyadic::pow2(margin.top()) };
        &near + &(&margin * &side.into())
    };
    let lo = request.lo.as_ref().map_or(-&bound, |lo| outward(lo, -1).max(-&bound));
    let hi = request.hi.as_ref().map_or(bound.clone(), |hi| outward(hi, 1).min(bound));
    Ok((lo <= hi).then_some(Interval { lo, hi }))
}

fn subdivide(
    line: &mut Line,
    mut predicates: impl Predicates,
    range: &Interval,
    request: &Request,
) -> Isolated {
    let engine = if request.newton { newton_isol } else { bisect };
    let Outcome { found, unresolved, stop } = engine(line, &mut predicates, range);
    let found = found.iter().map(|interval| interval.to_root(1)).collect();
    Outcome { found, unresolved: unresolved.iter().map(Interval::to_rationals).collect(), stop }
}

fn with_dyadic_ends(line: &mut Line, outcome: Outcome<RealRoot, Span>) -> Result<Isolated, Stop> {
    let mut isolated =
        Outcome { found: Vec::new(), unresolved: outcome.unresolved, stop: outcome.stop };
    for RealRoot { lo, hi, multiplicity } in outcome.found {
        // Several roots in one interval are a cluster that inexact coefficients leave open.
        let simple = if multiplicity == 1 { Ok(()) } else { Err(Stop::PrecisionLimit) };
        match simple.and_then(|()| line.enclose(&lo, &hi)) {
            Ok(interval) => isolated.found.push(interval.to_root(1)),
            Err(stop) => {
                isolated.unresolved.push((lo, hi));
                isolated.stop = isolated.stop.or(Some(stop));
            }
        }
    }
    Ok(isolated)
}
