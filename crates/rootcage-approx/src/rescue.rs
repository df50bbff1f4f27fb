//! New nodes for the many roots that doubles could not see.
//!
//! A secular round brings nodes only as far as its corrections resolve: it lowers `|p|` there by
//! some 50 bits. Heavy points on precise values cross thousands of bits for the cost of a few rounds.

use num_complex::Complex64;
use rootcage_ball::{ComplexBall, ComplexDyadic, Counter, Mag, Monitor, Stop, WideComplex};
use rootcage_poly::BallPoly;
use rootcage_poly::eval::Evaluate;
use rootcage_predicates::gershgorin::{Group, Nodes, Products};

use crate::spread::{Effort, Heavy, spread};
use crate::start::snap;

/// Smaller groups of nodes are at clusters, which have their own remedy.
const LEAST_GROUP: usize = 16;
/// Fewer lost nodes find their roots in a few rounds.
const LEAST_LOST: usize = 64;
/// Values are dear, and a secular round or two bring home the points of a few roots each.
const EFFORT: Effort = Effort { sweeps: 3, ratios: 0, lightest: 12, mirrored: false };
/// Far from all roots, Newton's step can be the distance to the next node over the degree. A node
/// is lost unless its step is this many bits shorter.
const FOUND_BITS: i64 = 8;
/// `p'/p` is wanted to this many bits.
const RATIO_BITS: i64 = 12;
/// From one sweep to the next, `|p|` falls by about 3 bits for each root that the point stands for.
const FALL_BITS: i64 = 4;
/// A value that is lost in its error is asked again this often, each time with twice the margin.
const ATTEMPTS: u32 = 4;

/// The nodes, with those that are not near a root spread anew; `None` if they are few, or if there
/// is no precision for it. `values` are those at the nodes, and `groups` their certificate's.
pub fn rescue(
    nodes: &Nodes,
    products: &Products,
    values: &[ComplexBall],
    groups: &[Group],
    form: &mut dyn Evaluate,
    monitor: &Monitor,
) -> Result<Option<Vec<ComplexDyadic>>, Stop> {
    let (cloud, scale) = (nodes.cloud(), nodes.scale());
    let has_chain = groups.iter().any(|group| group.members.len() >= LEAST_GROUP);
    if values.len() < LEAST_LOST || !has_chain {
        return Ok(None);
    }
    let lost = lost_nodes(nodes, products, values, form, monitor)?;
    if lost.len() < LEAST_LOST || !lost.iter().all(|&i| cloud.holds(i)) {
        return Ok(None);
    }
    let others = (0..values.len()).filter(|i| lost.binary_search(i).is_err());
    let known: Vec<Complex64> = others.map(|i| nodes.wide(i).to_complex64_scaled(-scale)).collect();
    let light = |&i: &usize| Heavy { place: cloud.place(i), roots: 1, size: values[i].mag() };
    let mirrored = form.coefficients().is_some_and(BallPoly::has_real_midpoints);
    let effort = Effort { ratios: lost.len() / 16, mirrored, ..EFFORT };
    let ratios = |batch: &mut [Heavy]| ratios(batch, scale, form, monitor);
    let places = match spread(lost.iter().map(light).collect(), &known, effort, ratios, monitor) {
        Err(Stop::PrecisionLimit) => return Ok(None),
        places => places?,
    };
    let mut points = nodes.points().to_vec();
    for (i, place) in lost.into_iter().zip(places) {
        points[i] = snap(WideComplex::new(place, scale));
    }
    Ok(Some(points))
}

/// Corrections cannot tell these: they are also tiny wherever the other nodes are too far away.
fn lost_nodes(
    nodes: &Nodes,
    products: &Products,
    values: &[ComplexBall],
    form: &mut dyn Evaluate,
    monitor: &Monitor,
) -> Result<Vec<usize>, Stop> {
    // The slope that would show a root near. An exact root needs none.
    let factor = Mag::new(values.len() as f64, FOUND_BITS);
    let least = |i: usize| values[i].mag() / products.nearest(i) * factor;
    let open: Vec<usize> = (0..values.len()).filter(|&i| !least(i).is_zero()).collect();
    let requests: Vec<(&ComplexDyadic, Mag)> =
        open.iter().map(|&i| (&nodes.points()[i], least(i).mul_pow2(-1))).collect();
    monitor.count(Counter::Evaluations, requests.len() as u64);
    let slopes = open.into_iter().zip(form.sample(1, &requests, monitor)?);
    let is_lost = |i: usize, slope: ComplexBall| slope.rad.is_finite() && slope.mag() < least(i);
    Ok(slopes.filter_map(|(i, slope)| is_lost(i, slope).then_some(i)).collect())
}

/// `p'/p` in units of `2^scale`; NaN where the value stays lost in its error.
fn ratios(
    batch: &mut [Heavy],
    scale: i64,
    form: &mut dyn Evaluate,
    monitor: &Monitor,
) -> Result<Vec<Complex64>, Stop> {
    let points: Vec<ComplexDyadic> =
        batch.iter().map(|point| snap(WideComplex::new(point.place, scale))).collect();
    let mut values = vec![WideComplex::ZERO; batch.len()];
    for attempt in 0..ATTEMPTS {
        let open: Vec<usize> = (0..batch.len()).filter(|&k| values[k].is_zero()).collect();
        let margin = |k: usize| (2 * RATIO_BITS + FALL_BITS * batch[k].roots as i64) << attempt;
        let requests: Vec<(&ComplexDyadic, Mag)> =
            open.iter().map(|&k| (&points[k], batch[k].size.mul_pow2(-margin(k)))).collect();
        if requests.is_empty() {
            break;
        }
        monitor.count(Counter::Evaluations, requests.len() as u64);
        for (k, value) in open.into_iter().zip(form.sample(0, &requests, monitor)?) {
            if value.rad.is_finite() && !value.is_zero() {
                batch[k].size = value.mag();
            }
            if value.rad.mul_pow2(RATIO_BITS) < value.mid.mag() {
                values[k] = WideComplex::from_dyadic(&value.mid);
            }
        }
    }
    // With roots as far off as the origin or nearer, `|p'|` is rarely below `|p / z|`.
    let tolerance = |k: usize| {
        (batch[k].size / points[k].mag().max(Mag::pow2(scale - 60))).mul_pow2(-RATIO_BITS)
    };
    let requests: Vec<(&ComplexDyadic, Mag)> =
        points.iter().enumerate().map(|(k, point)| (point, tolerance(k))).collect();
    monitor.count(Counter::Evaluations, requests.len() as u64);
    let ratio = |(slope, value): (ComplexBall, WideComplex)| -> Complex64 {
        let ratio = (WideComplex::from_dyadic(&slope.mid) / value).to_complex64_scaled(scale);
        if slope.rad.is_finite() { ratio } else { f64::NAN.into() }
    };
    Ok(form.sample(1, &requests, monitor)?.into_iter().zip(values).map(ratio).collect())
}
