//! The choice of method. It rests on estimates of work, and no choice can make an answer wrong.

use malachite::Rational;
use rootcage_ball::{ComplexBall, RealBall};
use rootcage_poly::{ExactPoly, NewtonPolygon, Oracle};
use rootcage_predicates::Square;
use rootcage_predicates::real::Interval;

use crate::count::Region;
use crate::tuning::*;
use crate::{complex, real};

/// How complex roots are found. Every choice proves its answer.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Algorithm {
    /// For the whole plane, iteration and a certificate; for a box, subdivision, unless the box is
    /// so large that finding all roots is cheaper.
    #[default]
    Auto,
    /// Subdivision with Pellet tests and Newton steps (Becker, Sagraloff, Sharma, Xu and Yap).
    Ccluster,
    /// The same, with root radii to spare exclusion tests (Imbach and Pan).
    CclusterRadii,
    /// Pan's grid of root radii, then subdivision for the roots it misses.
    RadiiGrid,
}

/// How real roots are isolated. All give the same guarantee.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum RealAlgorithm {
    /// Uses exact structure, then picks a method for what is left.
    #[default]
    Auto,
    /// `Newton-Isol` with Descartes' rule of signs.
    Descartes,
    /// `Newton-Isol` with Sturm sequences. It needs exact coefficients.
    Sturm,
    /// `Newton-Isol` with the centred forms of Eval.
    Eval,
    /// Pellet tests on segments, with Newton steps.
    Risolate,
    /// Risolate, with most tests answered from the root radii.
    RisolateRadii,
}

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
/// form with its own evaluator is better not multiplied out.
pub(crate) fn tries_piecewise(oracle: &dyn Oracle, region: Option<&Region>) -> bool {
    let least = if region.is_some() { PIECEWISE_REGION_DEGREE } else { PIECEWISE_DEGREE };
    oracle.degree() >= least && oracle.evaluator().is_none()
}

/// Whether the roots in the request's box are cheaper to pick from all roots.
pub(crate) fn picks_from_all_roots(oracle: &dyn Oracle, request: &complex::Request) -> bool {
    let exact_in_box = oracle.exact().zip(request.region.as_ref());
    request.algorithm == Algorithm::Auto
        && exact_in_box.is_some_and(|(poly, square)| !is_local(poly, square))
}

/// The method for the real roots of a square-free `factor` in `range`. It is `Auto` only for exact
/// coefficients, which [`real`] then searches by its own routes.
pub(crate) fn real_method(
    factor: &dyn Oracle,
    range: &Interval,
    request: &real::Request,
) -> RealAlgorithm {
    let (lo, hi) = range.to_rationals();
    let around = Square { re: (&lo + &hi) >> 1u32, im: Rational::from(0), width: &hi - &lo };
    let is_bounded = request.lo.is_some() && request.hi.is_some();
    match factor.exact() {
        _ if request.algorithm != RealAlgorithm::Auto => request.algorithm,
        _ if !request.newton => RealAlgorithm::Descartes,
        Some(poly) if is_bounded && is_local(poly, &around) => RealAlgorithm::Risolate,
        Some(_) => RealAlgorithm::Auto,
        None if factor.degree() > DESCARTES_DEGREE => RealAlgorithm::Risolate,
        None => RealAlgorithm::Descartes,
    }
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
