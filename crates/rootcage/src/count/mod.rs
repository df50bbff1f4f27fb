//! Counting the roots inside a region, on its boundary and outside it.

mod boundary;
mod region;
#[cfg(test)]
mod tests;

use malachite::Rational;
use rootcage_ball::{Monitor, Stop};
use rootcage_poly::ExactPoly;
use rootcage_predicates::RealRoot;

pub use region::{Region, Side};

use crate::{Control, Count, Error, Polynomial, RealAlgorithm, RootsOptions, Stopped, real};
use region::Kind;

const FIRST_DIGITS: u64 = 8;
/// Inexact coefficients cannot prove that a root is on the boundary, so the search ends here.
const INEXACT_DIGITS: u64 = 256;

/// Isolates the real roots of a polynomial other than zero.
pub(crate) fn real_roots_between(
    poly: &ExactPoly,
    lo: Option<&Rational>,
    hi: Option<&Rational>,
    monitor: &Monitor,
) -> Result<Vec<RealRoot>, Stop> {
    let (lo, hi) = (lo.cloned(), hi.cloned());
    let request = real::Request { digits: 0, lo, hi, algorithm: RealAlgorithm::Auto, newton: true };
    let outcome = real::solve(poly, &request, monitor);
    outcome.stop.map_or(Ok(outcome.found), Err)
}

/// The roots placed so far.
#[derive(Default)]
struct Tally {
    inside: usize,
    boundary: usize,
    outside: usize,
}

impl Polynomial {
    /// Counts the roots inside `region`, on its boundary and outside it, with multiplicity. For
    /// exact coefficients the count is always decided, unless a limit is reached.
    pub fn count(&self, region: &Region, control: &Control) -> Result<Count, Error> {
        control.run(self, INEXACT_DIGITS, |monitor| {
            let mut tally = Tally::default();
            let stop = match self.place_roots(region, &mut tally, monitor) {
                Ok(()) => None,
                Err(Error::Stopped(Stopped::PrecisionLimit)) => Some(Stop::PrecisionLimit),
                Err(Error::Stopped(_)) => monitor.check().err().or(Some(Stop::Cancelled)),
                Err(error) => return Err(error),
            };
            let Tally { inside, boundary, outside } = tally;
            let undecided = self.degree() - inside - boundary - outside;
            Ok(Count::new(
                control.status(self, stop, monitor),
                inside,
                boundary,
                outside,
                undecided,
            ))
        })
    }

    /// Roots off the boundary get clear of it as their discs shrink. Those on it are counted exactly,
    /// which tells when all the others have.
    fn place_roots(
        &self,
        region: &Region,
        tally: &mut Tally,
        monitor: &Monitor,
    ) -> Result<(), Error> {
        if let (Some(exact), Kind::Interval(range)) = (self.exact(), &region.0) {
            tally.boundary = boundary::roots_on(exact, &region.0, monitor)?;
            let closed = boundary::roots_in(exact, range, monitor)?;
            (tally.inside, tally.outside) = (closed - tally.boundary, self.degree() - closed);
            return Ok(());
        }
        let mut digits = FIRST_DIGITS;
        loop {
            let outcome =
                self.clusters(&RootsOptions::default().digits(digits).request()?, monitor);
            let (mut inside, mut outside) = (0, 0);
            for cluster in &outcome.found {
                match region.holds(cluster) {
                    Some(true) => inside += cluster.multiplicity,
                    Some(false) => outside += cluster.multiplicity,
                    None => {}
                }
            }
            (tally.inside, tally.outside) = (tally.inside.max(inside), tally.outside.max(outside));
            let open = self.degree() - tally.inside - tally.outside;
            if let Some(exact) = self.exact().filter(|_| open > 0 && digits == FIRST_DIGITS) {
                monitor.check()?;
                tally.boundary = boundary::roots_on(exact, &region.0, monitor)?;
            }
            if open == tally.boundary {
                return Ok(());
            }
            let hopeless = self.exact().is_none() && digits >= INEXACT_DIGITS;
            if let Some(stop) = outcome.stop.or(hopeless.then_some(Stop::PrecisionLimit)) {
                return Err(stop.into());
            }
            digits = monitor.next_precision(digits)?;
        }
    }
}
