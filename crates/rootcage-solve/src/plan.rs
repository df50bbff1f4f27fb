//! The choice of method. It rests on estimates of work, and no choice can make an answer wrong.

use malachite::Rational;
use malachite::base::num::arithmetic::traits::{Gcd, Sign};
use rootcage_ball::{ComplexBall, Monitor, RealBall, Stop};
use rootcage_poly::algebra::rational_share;
use rootcage_poly::{BallPoly, ExactPoly, NewtonPolygon, Oracle};
use rootcage_predicates::Square;

use crate::count::Region;
use crate::reduce::centre;
use crate::reduce::powers::{self, Powers};
use crate::tuning::*;
use crate::{Algorithm, RealAlgorithm, complex, real};

/// What proposes complex roots. Subdivision then finds any that are not proved.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Proposal {
    Iteration,
    Grid,
    Nothing,
}

pub(crate) fn proposal(algorithm: Algorithm, region: Option<&Square>) -> Proposal {
    match algorithm {
        Algorithm::Auto if region.is_none() => Proposal::Iteration,
        Algorithm::RadiiGrid => Proposal::Grid,
        _ => Proposal::Nothing,
    }
}

/// Whether the piecewise method is tried first. It gives up early if the roots are ill-conditioned. A
/// form with its own evaluator is better not multiplied out, and `q(x^k)` of modest degree is better reduced.
pub(crate) fn tries_piecewise(oracle: &dyn Oracle, region: Option<&Region>) -> bool {
    let least = if region.is_some() { PIECEWISE_REGION_DEGREE } else { PIECEWISE_DEGREE };
    let is_in_a_power = |poly: &ExactPoly| -> bool {
        let lowest = poly.support().next().unwrap_or(0);
        poly.support().fold(0, |step, power| step.gcd(power - lowest)) > 1
    };
    let is_reducible = region.is_none()
        && oracle.degree() <= CHEAP_GCD_DEGREE
        && oracle.exact().is_some_and(is_in_a_power);
    oracle.degree() >= least && oracle.evaluator().is_none() && !is_reducible
}

/// Whether real roots are first sought on the piecewise method's series. Models of segments cost more
/// for each term, but nothing for a term that is missing.
pub(crate) fn tries_series_on_the_line(oracle: &dyn Oracle) -> bool {
    oracle.exact().is_none_or(|poly| SPARSE_GAP * poly.support().count() > poly.degree())
}

/// Whether the roots in the request's box are cheaper to pick from all roots.
pub(crate) fn picks_from_all_roots(oracle: &dyn Oracle, request: &complex::Request) -> bool {
    let exact_in_box = oracle.exact().zip(request.region.as_ref());
    request.algorithm == Algorithm::Auto
        && exact_in_box.is_some_and(|(poly, square)| !is_local(poly, square))
}

/// An exact change of the variable.
pub(crate) enum Reduction<'a> {
    Powers(Powers<'a>),
    /// The new origin.
    Centre(Rational),
}

/// A form that has its own values is not multiplied out to look for one. The origin moves only once
/// at each degree, since two centres can each look better from the other.
pub(crate) fn reduction<'a>(
    oracle: &'a dyn Oracle,
    is_centred: bool,
    monitor: &Monitor,
) -> Result<Option<Reduction<'a>>, Stop> {
    if oracle.evaluator().is_some() {
        return Ok(None);
    }
    if let Some(powers) = powers::find(oracle, monitor)? {
        monitor.ran("powers");
        return Ok(Some(Reduction::Powers(powers)));
    }
    match oracle.exact().filter(|_| !is_centred).map(|poly| centre::find(poly, monitor)) {
        Some(Ok(Some(centre))) => {
            monitor.ran("centre");
            Ok(Some(Reduction::Centre(centre)))
        }
        _ => monitor.check().map(|()| None),
    }
}

/// Whether all roots may be real, or many rational, at a degree where searching the line costs less
/// than iterating on a polynomial that is so ill-conditioned.
pub(crate) fn looks_to_the_line(poly: &ExactPoly) -> bool {
    poly.degree() >= LINE_DEGREE && is_crowded_on_the_line(poly)
}

/// Whether the real roots of a square-free polynomial are cheaper to pick from all its roots.
pub(crate) fn iterates_for_real_roots(poly: &ExactPoly, request: &real::Request) -> bool {
    poly.degree() < REAL_LINE_DEGREE
        && (request.lo.is_none() || request.hi.is_none())
        && is_crowded_on_the_line(poly)
}

fn is_crowded_on_the_line(poly: &ExactPoly) -> bool {
    let (degree, a) = (poly.degree(), poly.re());
    // Newton's inequalities: with real roots, the a_k / C(d, k) are log-concave.
    let is_concave_at = |k: usize| -> bool {
        let slack = ((1.0 + 1.0 / k as f64) * (1.0 + 1.0 / (degree - k) as f64)).log2() - 1e-6;
        let [below, own, above] = [k - 1, k, k + 1].map(|k| centre::log2_of(&a[k]));
        let signs = a[k - 1].sign() as i8 * a[k + 1].sign() as i8;
        signs < 0 || a[k] != 0u32 && 2.0 * own >= below + above + slack
    };
    // Roots whose moduli are far apart are well-conditioned.
    let log2_ratio =
        |above: usize, below: usize| centre::log2_of(&a[above]) - centre::log2_of(&a[below]);
    let spread = log2_ratio(degree - 1, degree) + log2_ratio(1, 0);
    poly.is_real()
        && spread < SPREAD_BITS + degree as f64
        && RATIONAL_SHARE as u64 * poly.bit_size() >= degree as u64
        && ((1..degree).all(is_concave_at) || RATIONAL_SHARE as f64 * rational_share(poly) >= 1.0)
}

/// Whether to try each small integer as a root of a square-free factor. Where many are, that is
/// cheaper than isolating them first, unless only a few are sought.
pub(crate) fn tries_small_integers(poly: &ExactPoly, request: &real::Request) -> bool {
    let is_square_free = request.most_margin == u64::MAX;
    is_square_free
        && (request.lo.is_none() || request.hi.is_none())
        && poly.bit_size() >= poly.degree() as u64
        && 2.0 * rational_share(poly) > 1.0
}

/// Whether to search the line before knowing that the polynomial is square-free, since at a high
/// degree the gcd costs more than the search.
pub(crate) fn searches_before_factoring(poly: &ExactPoly, request: &real::Request) -> bool {
    request.is_default() && poly.degree() > CHEAP_GCD_DEGREE && poly.is_real()
}

/// The method for the real roots of one factor. `Auto` is the search of the line on short models,
/// which needs coefficients to any precision, and a constant one that is not zero.
pub(crate) fn real_method(
    factor: &dyn Oracle,
    request: &real::Request,
    monitor: &Monitor,
) -> Result<RealAlgorithm, Stop> {
    let is_sharp = |balls: BallPoly| -> bool {
        let largest = balls.mags().into_iter().max().unwrap_or_default();
        let ends = [&balls.coefficients[0], &balls.coefficients[balls.degree()]];
        ends.iter().all(|end| end.rad.mul_pow2(UNMEASURED_BITS) < end.mag_down())
            && balls.coefficients.iter().all(|c| c.rad.mul_pow2(UNMEASURED_BITS) < largest)
    };
    Ok(match request.algorithm {
        RealAlgorithm::Auto if !request.newton || !factor.is_real() => RealAlgorithm::Descartes,
        RealAlgorithm::Auto
            if factor.exact().is_none() && !is_sharp(factor.try_approximate(128, monitor)?) =>
        {
            if factor.degree() > DESCARTES_DEGREE {
                RealAlgorithm::Risolate
            } else {
                RealAlgorithm::Descartes
            }
        }
        algorithm => algorithm,
    })
}

/// Whether searching one square is cheaper than finding all roots.
pub(crate) fn is_local(poly: &ExactPoly, square: &Square) -> bool {
    let degree = poly.degree();
    if degree <= ALWAYS_GLOBAL_DEGREE {
        return false;
    }
    let width = RealBall::from_rational(&square.width, 30).mag();
    let reach = ComplexBall::from_rationals(&square.re, &square.im, 30).mag() + width;
    let polygon = NewtonPolygon::new(&poly.to_balls(8).mags());
    // About this many roots are as near to 0 as the box is, and only their terms are shifted.
    let inner = polygon.edges().take_while(|edge| edge.log2_radius <= reach.log2() + 1.0).last();
    let steps = inner.map_or(0.0, |edge| edge.end as f64);
    let crowd = steps * (2.0 * (width / reach).to_f64()).min(1.0);
    let terms = crowd + LEAST_TERMS;
    let digits = 1.0 + terms / 60.0;
    // Roots that are spread over many circles are typically ill-conditioned.
    let rounds = if 8 * polygon.vertices().len() > degree { ILL_CONDITIONED_ROUNDS } else { 1.0 };
    SHIFTS_IN_A_SEARCH * steps * terms * digits + TESTS_FOR_A_ROOT * crowd
        <= rounds * (degree as f64).powi(2)
}
