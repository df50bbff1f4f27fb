//! Whether searching one place is cheaper than finding all roots. It only chooses a method.

use rootcage_ball::{ComplexBall, RealBall};
use rootcage_poly::{ExactPoly, NewtonPolygon};
use rootcage_predicates::Square;

/// Up to this degree, all roots cost less than a few Pellet tests.
const ALWAYS_GLOBAL: usize = 32;
/// The terms of a local model on a tiny disc.
const LEAST_TERMS: f64 = 30.0;
/// The digit operations of all the shifts in a search, over those of one, in units of what a pair of
/// well-conditioned roots costs the iteration.
const SHIFTS: f64 = 5.0;
/// In the same units, the tests on short models for each root in or near the box.
const TESTS: f64 = 20_000.0;
/// How many times dearer the iteration is when its nodes need many rounds at high precision.
const ILL_CONDITIONED: f64 = 30.0;

pub(crate) fn is_local(poly: &ExactPoly, square: &Square) -> bool {
    let degree = poly.degree();
    if degree <= ALWAYS_GLOBAL {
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
    let rounds = if 8 * polygon.vertices().len() > degree { ILL_CONDITIONED } else { 1.0 };
    SHIFTS * steps * terms * digits + TESTS * crowd <= rounds * (degree as f64).powi(2)
}
