//! An estimate of the bits that root squaring loses, so that it need not be tried at each precision.
//!
//! A step multiplies the values at opposite points of a circle. Let `y_t` be the bits by which the
//! largest value after `t` steps exceeds the geometric mean. The step loses `2 y_t - y_(t+1)` bits,
//! so all steps lose `2 y_0 + y_1 + y_2 + ...`. Nothing proved rests on this.

use std::f64::consts::PI;

use num_complex::Complex64;
use rootcage_ball::{ComplexDyadic, Mag, Monitor, Stop};

use crate::eval::Sampler;
use crate::{NewtonPolygon, Oracle};

/// The circles that are tried, evenly spread over the Newton polygon.
const CIRCLES: usize = 5;
/// The points on each. They show the first four of the `y_t`, and the rest fall by about half each.
const POINTS: usize = 32;
/// Values are sought down to this many bits for each root below the largest term.
const BITS_PER_ROOT: u64 = 4;

/// The loss on the worst circle. It asks the oracle for about `most` bits at most.
pub(super) fn expected_loss(
    oracle: &dyn Oracle,
    most: u64,
    monitor: &Monitor,
) -> Result<u64, Stop> {
    let (mut sampler, degree) = (Sampler::new(oracle, monitor)?, oracle.degree());
    let polygon = NewtonPolygon::new(&sampler.coefficients().mags());
    let taken = if sampler.coefficients().has_real_midpoints() { POINTS / 2 } else { POINTS };
    let mut points: Vec<ComplexDyadic> = Vec::new();
    for circle in 0..CIRCLES {
        let power = (2 * circle + 1) * degree / (2 * CIRCLES);
        let log2 =
            polygon.edges().find(|edge| edge.end > power).map_or(0.0, |edge| edge.log2_radius);
        points.extend((0..taken).map(|k| {
            let angle = PI * (2 * k + 1) as f64 / POINTS as f64;
            let point = Complex64::from_polar((log2 - log2.floor()).exp2(), angle);
            let point = ComplexDyadic::from_complex64(point).unwrap_or_default();
            point.round_to_unit(-30).0.mul_pow2(log2.floor() as i64)
        }));
    }
    let (mut logs, mut open) = (vec![0.0; points.len()], Vec::from_iter(0..points.len()));
    let (mut bits, most) = (degree as u64, most.min(BITS_PER_ROOT * degree as u64));
    while !open.is_empty() && bits <= most {
        let request = |&k: &usize| -> (&ComplexDyadic, Mag) {
            let largest = polygon.largest_term(points[k].mag().log2());
            (&points[k], Mag::pow2(largest as i64 - bits as i64))
        };
        let values = sampler.sample(0, &Vec::from_iter(open.iter().map(request)), monitor)?;
        open.iter().zip(&values).for_each(|(&k, value)| logs[k] = value.mag().log2());
        open = open
            .into_iter()
            .zip(values)
            .filter(|(_, value)| value.may_be_zero())
            .map(|(k, _)| k)
            .collect();
        bits *= 2;
    }
    let on_circle = |logs: &[f64]| -> f64 {
        let mut values: Vec<f64> =
            logs.iter().chain(logs.iter().rev()).take(POINTS).copied().collect();
        let weighted = [2.0, 1.0, 1.0, 2.5].map(|weight| {
            let mean = values.iter().sum::<f64>() / values.len() as f64;
            let excess = values.iter().fold(mean, |most, &value| most.max(value)) - mean;
            let (first, second) = values.split_at(values.len() / 2);
            values = first.iter().zip(second).map(|(a, b)| a + b).collect();
            weight * excess
        });
        weighted.iter().sum()
    };
    let losses = logs.chunks(taken).map(on_circle).filter(|loss| loss.is_finite());
    Ok(losses.fold(0.0, f64::max) as u64)
}
