//! Counting the roots inside a region, on its boundary and outside it.

mod boundary;
mod circle;
mod region;
#[cfg(test)]
mod tests;

use rootcage_ball::parallel::*;
use rootcage_ball::{Monitor, Stop};
use rootcage_poly::Oracle;
use rootcage_poly::form::{Factor, Form};
use rootcage_poly::limits::Limit;
use rootcage_predicates::{Cluster, Outcome, Square};

pub use region::{Range, Region};

use crate::Accuracy;
use crate::complex::Request;
use crate::complex::piecewise::Survey;
use crate::goal::Goal;
use crate::tuning::LEAST_PIECEWISE_BITS;

/// Enough to place nearly every root that is not on the boundary, and within reach of doubles.
const FIRST_DIGITS: u64 = 8;
/// Inexact coefficients cannot prove that a root is on the boundary, so the search ends here.
pub const INEXACT_DIGITS: u64 = 256;

/// The roots placed, with multiplicity. They are all the roots unless the count was stopped.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Tally {
    /// Roots strictly inside.
    pub inside: usize,
    /// Roots exactly on the boundary.
    pub boundary: usize,
    /// Roots strictly outside.
    pub outside: usize,
    /// Why the count ended early, if it did.
    pub stop: Option<Stop>,
}

#[derive(Debug, thiserror::Error)]
enum Error {
    #[error(transparent)]
    Stopped(#[from] Stop),
    #[error(transparent)]
    Limit(#[from] Limit),
}

/// [`complex::solve`](crate::complex::solve), or [`solve_measured`](crate::complex::solve_measured).
pub type Solver = fn(&dyn Oracle, &Request, &Monitor) -> Outcome<Cluster, Square>;

/// For exact coefficients the count is always decided, unless it is stopped. Fails if a root may
/// be on the boundary and the polynomial along it is past the limits.
pub fn count(
    oracle: &dyn Oracle,
    region: &Region,
    solver: Solver,
    monitor: &Monitor,
) -> Result<Tally, Limit> {
    let mut tally = Tally::default();
    if let Some(factors) = oracle.form().and_then(plain_factors) {
        for (factor, power) in factors {
            let own = count(factor, region, solver, monitor)?;
            tally.inside += own.inside * power;
            tally.boundary += own.boundary * power;
            tally.outside += own.outside * power;
            tally.stop = tally.stop.or(own.stop);
        }
        return Ok(tally);
    }
    match place_roots(oracle, region, solver, &mut tally, monitor) {
        Ok(()) => Ok(tally),
        Err(Error::Stopped(stop)) => Ok(Tally { stop: Some(stop), ..tally }),
        Err(Error::Limit(limit)) => Err(limit),
    }
}

/// The factors with their powers, if all are multiplied out. Their counts add up.
fn plain_factors(form: &Form) -> Option<Vec<(&dyn Oracle, usize)>> {
    let plain = form.factors().iter().map(|(factor, power)| match factor {
        Factor::Plain(oracle) => Some((&**oracle as &dyn Oracle, *power)),
        _ => None,
    });
    plain.collect()
}

/// Roots off the boundary get clear of it as their discs shrink. Those on it are counted exactly,
/// which tells when all the others have.
fn place_roots(
    oracle: &dyn Oracle,
    region: &Region,
    solver: Solver,
    tally: &mut Tally,
    monitor: &Monitor,
) -> Result<(), Error> {
    // A form is multiplied out only for a root that may be on the boundary.
    let is_plain = oracle.form().is_none();
    if let Region::Interval(range) = region
        && is_plain
        && let Some(exact) = oracle.exact()
    {
        tally.boundary = boundary::roots_on(exact, region, monitor)?;
        let closed = boundary::roots_in(exact, range, monitor)?;
        (tally.inside, tally.outside) = (closed - tally.boundary, oracle.degree() - closed);
        return Ok(());
    }
    if is_plain && let Some(decided) = in_region_alone(oracle, region, monitor) {
        *tally = decided;
        return Ok(());
    }
    let mut digits = FIRST_DIGITS;
    loop {
        let outcome = solver(oracle, &Request::new(Accuracy::Digits(digits)), monitor);
        let (mut inside, mut outside) = (0, 0);
        for cluster in &outcome.found {
            match region.holds(cluster) {
                Some(true) => inside += cluster.multiplicity,
                Some(false) => outside += cluster.multiplicity,
                None => {}
            }
        }
        (tally.inside, tally.outside) = (tally.inside.max(inside), tally.outside.max(outside));
        let open = oracle.degree() - tally.inside - tally.outside;
        if open > 0
            && digits == FIRST_DIGITS
            && let Some(exact) = monitor.check().map(|()| oracle.exact())?
        {
            // No disc shows a root of a complex form to be real.
            if matches!(region, Region::Interval(_)) {
                return place_roots(exact, region, solver, tally, monitor);
            }
            tally.boundary = boundary::roots_on(exact, region, monitor)?;
        }
        if open == tally.boundary {
            return Ok(());
        }
        let is_hopeless = digits >= INEXACT_DIGITS && oracle.exact().is_none();
        let lack = oracle.form().map_or(Stop::PrecisionLimit, Form::lack);
        if let Some(stop) = outcome.stop.or(is_hopeless.then_some(lack)) {
            return Err(stop.into());
        }
        digits = monitor.next_precision(digits)?;
    }
}

/// The count from the squares of the piecewise method that meet the region, if they decide it or
/// are stopped.
fn in_region_alone(oracle: &dyn Oracle, region: &Region, monitor: &Monitor) -> Option<Tally> {
    let goal = Goal::of_bits(LEAST_PIECEWISE_BITS);
    let (clusters, stop) = Survey::new(oracle, Some(region), goal, monitor)?.clusters();
    let places: Vec<Option<bool>> =
        clusters.par_iter().map(|cluster| region.holds(cluster)).collect();
    let with_place = |wanted: Option<bool>| {
        clusters.iter().zip(&places).filter(move |(_, place)| **place == wanted).map(|pair| pair.0)
    };
    let [inside, outside] = [true, false]
        .map(|place| with_place(Some(place)).map(|cluster| cluster.multiplicity).sum());
    if stop.is_some() {
        return Some(Tally { inside, boundary: 0, outside, stop });
    }
    let boundary = with_place(None).count();
    let is_decided = boundary == 0
        || region.is_unit_disc()
            && oracle.exact().is_some_and(circle::is_symmetric)
            && with_place(None).all(circle::is_on_circle);
    let outside = oracle.degree() - inside - boundary;
    is_decided.then_some(Tally { inside, boundary, outside, stop })
}
