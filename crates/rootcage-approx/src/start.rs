//! Starting points, and the grid that nodes lie on.

use std::f64::consts::TAU;

use num_complex::Complex64;
use rootcage_ball::{ComplexDyadic, WideComplex};
use rootcage_poly::NewtonPolygon;
use rootcage_poly::eval::SHORT_BITS;

/// The point of this argument and binary logarithm of the modulus.
pub(crate) fn polar(log2_radius: f64, angle: f64) -> WideComplex {
    let whole = log2_radius.floor();
    WideComplex::new(Complex64::from_polar((log2_radius - whole).exp2(), angle), whole as i64)
}

/// One point for each root, on the circles of the Newton polygon.
pub(crate) fn on_circles(polygon: &NewtonPolygon) -> Vec<WideComplex> {
    // Turning each circle by the golden angle spreads short edges evenly, and keeps the points off
    // the axes of symmetry, where an iteration could not leave them.
    const GOLDEN_TURN: f64 = 0.381_966_011_250_105;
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
