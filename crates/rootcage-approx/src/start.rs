//! Starting points, and the grid that nodes lie on.

use std::f64::consts::TAU;

use num_complex::Complex64;
use rootcage_ball::{ComplexDyadic, Monitor, Stop, WideComplex};
use rootcage_poly::eval::{Evaluate, SHORT_BITS};
use rootcage_poly::{BallPoly, NewtonPolygon};

use crate::{Ratios, aberth, aberth_on_ratios, spread_on_ratios};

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
/// Aberth's iteration on its coefficients or its values.
pub fn starting_points(
    form: &dyn Evaluate,
    given: &[ComplexDyadic],
    monitor: &Monitor,
) -> Result<Vec<ComplexDyadic>, Stop> {
    let degree = form.degree();
    let has_ratios = form.ratios(&[], monitor)?.is_some();
    let mut ratios = |batch: &[Complex64]| Ok(form.ratios(batch, monitor)?.unwrap_or_default());
    if given.len() == degree {
        monitor.ran("warm-start");
        let mut points: Vec<WideComplex> = given.iter().map(WideComplex::from_dyadic).collect();
        form.coefficients().inspect(|poly| replace_strays(&mut points, poly));
        let nodes = loosened(&points);
        let mut places = Vec::from_iter(nodes.iter().map(|node| node.to_complex64_scaled(0)));
        if !has_ratios || !places.iter().all(|place| place.l1_norm().is_normal()) {
            return Ok(nodes);
        }
        aberth_on_ratios(&mut places, &mut ratios, monitor)?;
        return Ok(places.into_iter().map(|place| snap(place.into())).collect());
    }
    if let Some(poly) = form.coefficients() {
        monitor.ran("aberth");
        return aberth(poly, monitor);
    }
    let mut points = circle(Complex64::ZERO, 1.0, degree);
    if has_ratios {
        monitor.ran("aberth");
        let (centre, radius) = around_roots(degree, &mut ratios)?;
        points = circle(Complex64::ZERO, radius, degree);
        // About their centre, doubles resolve the points however far they are from 0.
        let mut centred =
            |batch: &[Complex64]| ratios(&Vec::from_iter(batch.iter().map(|z| z + centre)));
        spread_on_ratios(&mut points, &mut centred, monitor)?;
        points.iter_mut().for_each(|point| *point += centre);
        aberth_on_ratios(&mut points, &mut ratios, monitor)?;
    }
    Ok(points.into_iter().map(|point| snap(point.into())).collect())
}

fn circle(centre: Complex64, radius: f64, count: usize) -> Vec<Complex64> {
    let angle = |k: usize| TAU * (k as f64 + GOLDEN_TURN) / count as f64;
    (0..count).map(|k| centre + Complex64::from_polar(radius, angle(k))).collect()
}

/// The centre and radius of a circle just around most roots.
fn around_roots(degree: usize, ratios: &mut Ratios) -> Result<(Complex64, f64), Stop> {
    const PROBES: usize = 16;
    let far = 2.0 * enclosing(Complex64::ZERO, 1.0, degree, ratios)?;
    // Far off, the roots act as one at their mean.
    let probes = circle(Complex64::ZERO, far, PROBES);
    let guesses = probes.iter().zip(ratios(&probes)?).map(|(z, ratio)| z - degree as f64 / ratio);
    let mean = guesses.sum::<Complex64>() / PROBES as f64;
    let centre = if mean.norm() < far { mean } else { Complex64::ZERO };
    Ok((centre, enclosing(centre, far / 2.0, degree, ratios)?))
}

/// About the least radius that holds most roots, from a `first` guess. On a circle, the mean of
/// `(z - centre) p'/p` is the number of roots inside.
fn enclosing(
    centre: Complex64,
    first: f64,
    degree: usize,
    ratios: &mut Ratios,
) -> Result<f64, Stop> {
    const PROBES: usize = 16;
    const SHARE: f64 = 0.9;
    const MOST_DOUBLINGS: usize = 960;
    let mut holds = |radius: f64| -> Result<bool, Stop> {
        let probes = circle(centre, radius, PROBES);
        let counts =
            probes.iter().zip(ratios(&probes)?).map(|(z, ratio)| ((z - centre) * ratio).re);
        let share = counts.sum::<f64>() / (PROBES * degree) as f64;
        Ok((share - 1.0).abs() < 1.0 - SHARE)
    };
    let (is_inward, mut radius) = (holds(first)?, first);
    for _ in 0..MOST_DOUBLINGS {
        let next = if is_inward { radius / 2.0 } else { radius * 2.0 };
        if holds(next)? != is_inward {
            return Ok(radius.max(next));
        }
        radius = next;
    }
    Ok(first)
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
