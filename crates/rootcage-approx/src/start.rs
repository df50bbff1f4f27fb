//! Starting points, and the grid that nodes lie on.

use std::f64::consts::TAU;

use num_complex::Complex64;
use rootcage_ball::{ComplexDyadic, Monitor, Stop, WideComplex};
use rootcage_poly::eval::{Evaluate, SHORT_BITS};
use rootcage_poly::{BallPoly, NewtonPolygon};

use crate::aberth;

/// Turning each circle by the golden angle spreads short edges evenly, and keeps the points off
/// the axes of symmetry, where an iteration could not leave them.
const GOLDEN_TURN: f64 = 0.381_966_011_250_105;

/// The point of this argument and binary logarithm of the modulus.
pub(crate) fn polar(log2_radius: f64, angle: f64) -> WideComplex {
    let whole = log2_radius.floor();
    WideComplex::new(Complex64::from_polar((log2_radius - whole).exp2(), angle), whole as i64)
}

/// One point for each root, on the circles of the Newton polygon.
pub(crate) fn on_circles(polygon: &NewtonPolygon) -> Vec<WideComplex> {
    let mut points: Vec<WideComplex> = Vec::new();
    let zeros = polygon.vertices().first().map_or(0, |vertex| vertex.0);
    let innermost = polygon.edges().next().map_or(0.0, |edge| edge.log2_radius) - 30.0;
    let circles = polygon.edges().map(|edge| (edge.end - edge.start, edge.log2_radius));
    for (circle, (count, log2_radius)) in
        [(zeros, innermost)].into_iter().chain(circles).enumerate()
    {
        let turn =
            |k: usize| -> f64 { (k as f64 + (circle as f64 * GOLDEN_TURN).fract()) / count as f64 };
        points.extend((0..count).map(|k| polar(log2_radius, TAU * turn(k))));
    }
    points
}

/// The exponent of the unit in which both parts of `point` are short enough for the fastest evaluation.
pub(crate) fn short_unit(point: WideComplex) -> i64 {
    point.exponent() + 1 - SHORT_BITS
}

/// The nearest point whose parts share that unit.
pub(crate) fn snap(point: WideComplex) -> ComplexDyadic {
    point.to_dyadic().map_or(ComplexDyadic::ONE, |exact| exact.round_to_unit(short_unit(point)).0)
}

/// A node for each root of a form: near the `given` points if there is one for each, and else from
/// Aberth's iteration on its coefficients, or on the unit circle.
pub fn starting_points(
    form: &dyn Evaluate,
    given: &[ComplexDyadic],
    monitor: &Monitor,
) -> Result<Vec<ComplexDyadic>, Stop> {
    let degree = form.degree();
    if given.len() == degree {
        monitor.ran("warm-start");
        let mut points: Vec<WideComplex> = given.iter().map(WideComplex::from_dyadic).collect();
        form.coefficients().inspect(|poly| replace_strays(&mut points, poly));
        return Ok(loosened(&points));
    }
    let Some(poly) = form.coefficients() else {
        let turn = |k: usize| TAU * (k as f64 + GOLDEN_TURN) / degree as f64;
        return Ok((0..degree).map(|k| snap(polar(0.0, turn(k)))).collect());
    };
    monitor.ran("aberth");
    aberth(poly, monitor)
}

/// The `k`th smallest root is within a factor of twice the degree of the polygon's `k`th circle.
/// A point that is not would take many rounds to get there.
fn replace_strays(points: &mut [WideComplex], poly: &BallPoly) {
    let reach = (4.0 * points.len() as f64).log2();
    points.sort_by_key(|point| point.mag());
    for (point, expected) in points.iter_mut().zip(on_circles(&NewtonPolygon::new(&poly.mags()))) {
        if (point.mag().log2() - expected.mag().log2()).abs() > reach {
            *point = expected;
        }
    }
}

/// Each point is moved a little in a direction of its own: from points that repeat, or that are all
/// real, an iteration could not reach every root.
fn loosened(points: &[WideComplex]) -> Vec<ComplexDyadic> {
    const MOVE_BITS: f64 = 40.0;
    let moved = |(k, &point): (usize, &WideComplex)| -> ComplexDyadic {
        let size = if point.is_zero() { 0.0 } else { point.exponent() as f64 };
        snap(point + polar(size - MOVE_BITS, TAU * GOLDEN_TURN * (k + 1) as f64))
    };
    points.iter().enumerate().map(moved).collect()
}
