//! The routes that `auto` takes for exact coefficients, cheapest first.

use malachite::Integer;
use malachite::base::num::arithmetic::traits::Sign;
use rootcage_ball::{Dyadic, Monitor, Stop};
use rootcage_poly::{ExactPoly, root_bound};
use rootcage_predicates::real::{Interval, sign_changes};
use rootcage_predicates::{Outcome, Square};

use super::method::Isolated;
use super::{Request, powers};
use crate::tuning::COMPLEX_DIGITS;
use crate::{Accuracy, complex};

/// Isolates all real roots of a real square-free polynomial without a root at zero.
pub(super) fn isolate(
    poly: &ExactPoly,
    request: &Request,
    monitor: &Monitor,
) -> Result<Isolated, Stop> {
    if let Some(found) = from_coefficient_signs(poly, monitor)? {
        return Ok(Outcome::complete(found));
    }
    match poly.deflate() {
        (power @ 2.., inner) => {
            powers::isolate(&inner, power, request, monitor).map(Outcome::complete)
        }
        _ => Ok(among_all_roots(poly, request.digits, monitor)),
    }
}

/// Descartes' rule settles a half-line whose coefficients change sign at most once.
fn from_coefficient_signs(
    poly: &ExactPoly,
    monitor: &Monitor,
) -> Result<Option<Vec<Interval>>, Stop> {
    let signs = || poly.re().iter().map(Integer::sign);
    let mirrored =
        signs().enumerate().map(|(k, sign)| if k % 2 == 1 { sign.reverse() } else { sign });
    let (negative, positive) = (sign_changes(mirrored), sign_changes(signs()));
    if negative > 1 || positive > 1 {
        return Ok(None);
    }
    let bound = Dyadic::pow2(root_bound(poly, monitor)?);
    let below = (negative == 1).then(|| Interval { lo: -&bound, hi: Dyadic::ZERO });
    let above = (positive == 1).then_some(Interval { lo: Dyadic::ZERO, hi: bound });
    Ok(Some(below.into_iter().chain(above).collect()))
}

/// Proves all complex roots, and keeps the real ones.
fn among_all_roots(poly: &ExactPoly, digits: u64, monitor: &Monitor) -> Isolated {
    let accuracy = Accuracy::Digits(digits.min(COMPLEX_DIGITS) + 1);
    let all = complex::solve(poly, &complex::Request::new(accuracy), monitor);
    let mut isolated = Outcome { found: Vec::new(), unresolved: Vec::new(), stop: all.stop };
    for cluster in all.found.iter().filter(|cluster| cluster.real != Some(false)) {
        // Twice the radius is within the clearance, and leaves the root strictly inside.
        let reach = Dyadic::from_mag(cluster.radius.mul_pow2(1)).unwrap_or(Dyadic::ZERO);
        let interval =
            Interval { lo: &cluster.centre.re - &reach, hi: &cluster.centre.re + &reach };
        if cluster.real == Some(true) && cluster.multiplicity == 1 {
            isolated.found.push(interval);
        } else {
            isolated.unresolved.push(interval.to_rationals());
            isolated.stop = isolated.stop.or(Some(Stop::PrecisionLimit));
        }
    }
    for Square { re, im, width } in &all.unresolved {
        let half = width >> 1u32;
        if (-&half..=half.clone()).contains(im) {
            isolated.unresolved.push((re - &half, re + half));
        }
    }
    isolated
}
