//! The route that `auto` takes: an exact reduction if one applies, and else a search of the line.

use malachite::Rational;
use malachite::base::num::basic::traits::Zero;
use rootcage_ball::{Monitor, Stop};
use rootcage_poly::algebra::{recentre, split_integer_roots};
use rootcage_poly::{ExactPoly, Oracle};
use rootcage_predicates::real::Interval;
use rootcage_predicates::{Outcome, RealRoot};

use super::piece::bits_of;
use super::{Isolated, Request, exactly, line, powers, solve_factors};
use crate::complex::on_the_line::{by_iteration, by_series};
use crate::plan::{self, Reduction};
use crate::reduce::rational;
use crate::tuning::{CENTRED_SPARE_DIGITS, FRACTION_BITS, MOST_MODEL_BITS};

/// Closed intervals for at least the roots in `range`, which is a little wider than the request's.
/// The coefficients are real, and 0 is no root.
pub(super) fn isolate(
    oracle: &dyn Oracle,
    range: &Interval,
    request: &Request,
    monitor: &Monitor,
) -> Result<Isolated, Stop> {
    if let Some(exact) = oracle.exact().filter(|poly| plan::tries_small_integers(poly, request))
        && let (integers, rest) = split_integer_roots(exact, monitor)?
        && !integers.is_empty()
    {
        monitor.ran("integers");
        let known = integers.into_iter().map(Rational::from).filter(|root| request.holds(root));
        return solve_factors(
            known.map(|root| exactly(root, 1)).collect(),
            [(&rest as _, 1)],
            request,
            monitor,
        );
    }
    match (plan::reduction(oracle, request.is_centred, monitor)?, oracle.exact()) {
        (Some(Reduction::Powers(found)), _) => Ok(powers::isolate(&found, range, request, monitor)),
        (Some(Reduction::Centre(centre)), Some(exact)) => about(exact, &centre, request, monitor),
        _ => on_the_line(oracle, range, request, monitor),
    }
}

fn on_the_line(
    oracle: &dyn Oracle,
    range: &Interval,
    request: &Request,
    monitor: &Monitor,
) -> Result<Isolated, Stop> {
    let telling = oracle.exact().map_or(FRACTION_BITS, rational::telling_bits);
    let bits = (bits_of(request.digits) + 1).min(MOST_MODEL_BITS).max(telling);
    let (lo, hi) = range.to_rationals();
    let from_discs = match oracle.exact() {
        Some(exact) if plan::iterates_for_real_roots(exact, request) => {
            by_iteration(oracle, bits, monitor)?
        }
        _ if plan::tries_series_on_the_line(oracle) => {
            by_series(oracle, [Some(lo), Some(hi)], bits, monitor)?
        }
        _ => None,
    };
    let Outcome { found, unresolved, stop } = match from_discs {
        Some(found) => Outcome::complete(found),
        None => line::search(oracle, range, bits, request.most_margin, monitor)?,
    };
    let mut found = Vec::from_iter(found.iter().map(|interval| interval.to_root(1)));
    // If this is stopped, the intervals still hold their roots.
    _ = oracle.exact().map(|exact| rational::make_exact(exact, &mut found, monitor));
    Ok(Outcome { found, unresolved: unresolved.iter().map(Interval::to_rationals).collect(), stop })
}

/// By the roots `y = v (x - centre)`, where `v` is the centre's denominator.
fn about(
    poly: &ExactPoly,
    centre: &Rational,
    request: &Request,
    monitor: &Monitor,
) -> Result<Isolated, Stop> {
    let scale = Rational::from(centre.denominator_ref());
    let (order, inner) = recentre(poly, centre, monitor)?.split_zero_roots();
    if order > 1 {
        // Only a search that runs before factoring meets a multiple root, and that one gives up.
        return Err(Stop::PrecisionLimit);
    }
    let [lo, hi] =
        [&request.lo, &request.hi].map(|end| end.as_ref().map(|x| (x - centre) * &scale));
    let digits = if request.digits == 0 { 0 } else { request.digits + CENTRED_SPARE_DIGITS };
    let request = Request { digits, lo, hi, is_centred: true, ..request.clone() };
    let known =
        (order > 0 && request.holds(&Rational::ZERO)).then(|| exactly(Rational::ZERO, order));
    let mut outcome = solve_factors(Vec::from_iter(known), [(&inner as _, 1)], &request, monitor)?;
    let roots = outcome.found.iter_mut().map(|RealRoot { lo, hi, .. }| [lo, hi]);
    for end in roots.chain(outcome.unresolved.iter_mut().map(|(lo, hi)| [lo, hi])).flatten() {
        *end = &*end / &scale + centre;
    }
    Ok(outcome)
}
