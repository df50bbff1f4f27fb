//! Real root isolation by Pellet tests on segments, with Newton steps towards clusters: Imbach and
//! Pan's Risolate, and RisolateR, which asks an annuli cover before each test.

mod component;
mod newton;
mod query;
mod search;
#[cfg(test)]
mod tests;

use malachite::Rational;
use rootcage_ball::{Monitor, Stop};
use rootcage_poly::{Oracle, root_bound};
use rootcage_predicates::annuli::SegmentFilter;
use rootcage_predicates::{Outcome, RealRoot};

use query::Query;
use search::Search;

/// Isolates the distinct real roots in the closed interval from `lo` to `hi`; `None` is no bound.
///
/// The coefficients must be real. The intervals are sorted, do not touch, and lie within the
/// query; an end is a root only if it is both ends. With inexact coefficients, a multiple root or
/// a root at an end of the query is left unresolved at the precision limit. Without a bound on
/// the roots, which takes a leading coefficient that can be told from zero, a run stops with no
/// unresolved interval unless both ends are given.
pub fn risolate(
    oracle: &dyn Oracle,
    lo: Option<&Rational>,
    hi: Option<&Rational>,
    monitor: &Monitor,
) -> Outcome<RealRoot, (Rational, Rational)> {
    isolate(oracle, Query { lo, hi }, monitor, || Ok(None))
}

/// As [`risolate`], but the annuli about 0 replace most Pellet tests.
pub fn risolate_radii(
    oracle: &dyn Oracle,
    lo: Option<&Rational>,
    hi: Option<&Rational>,
    monitor: &Monitor,
) -> Outcome<RealRoot, (Rational, Rational)> {
    isolate(oracle, Query { lo, hi }, monitor, || SegmentFilter::new(oracle, monitor))
}

fn isolate(
    oracle: &dyn Oracle,
    query: Query,
    monitor: &Monitor,
    filter: impl FnOnce() -> Result<Option<SegmentFilter>, Stop>,
) -> Outcome<RealRoot, (Rational, Rational)> {
    let stopped = |open: Option<(Rational, Rational)>, stop: Stop| Outcome {
        found: Vec::new(),
        unresolved: open.into_iter().collect(),
        stop: Some(stop),
    };
    // A monitor that has already run out must not cost the bound that frames what is unresolved.
    let patient = Monitor::default().with_precision_limit(monitor.precision_limit());
    let bound = match root_bound(oracle, if oracle.exact().is_some() { &patient } else { monitor })
    {
        Ok(bound) => bound,
        Err(stop) => return stopped(query.lo.cloned().zip(query.hi.cloned()), stop),
    };
    let Some(start) = query.first_component(bound).filter(|_| oracle.degree() > 0) else {
        return Outcome::complete(Vec::new());
    };
    match filter() {
        Ok(filter) => Search::new(oracle, query, filter, monitor).run(start),
        Err(stop) => stopped(query.clamp(&start), stop),
    }
}
