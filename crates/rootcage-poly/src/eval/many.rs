//! Values at many points: the choice of kernel for each, and the sharing among threads.

use std::sync::Arc;

use num_complex::Complex64;
use pulp::Arch;
use rootcage_ball::lanes::WIDEST;
use rootcage_ball::parallel::*;
use rootcage_ball::{ComplexBall, ComplexDyadic, Mag, Monitor, Stop};

use super::batched::{BatchedPoly, scale_of};
use super::compensated::CompensatedPoly;
use super::{Evaluator, SPARSE_GAP};

/// Requests for more bits than this are beyond two doubles.
const COMPENSATED_BITS: f64 = 100.0;
/// With fewer points, laying the coefficients out for SIMD costs more than it saves.
const LEAST_BATCH: usize = 3;
/// Horner steps at 128 bits below which work is not worth handing to another thread.
const STEPS_PER_TASK: f64 = 8192.0;

/// A point, and the radius that its value should not exceed.
pub(super) struct Request<'a> {
    point: &'a ComplexDyadic,
    pub(super) tolerance: Mag,
    pub(super) log2_modulus: f64,
    /// From the largest term down to the tolerance.
    pub(super) bits: f64,
}

/// Values, each with the index of its request.
type Found = Vec<(usize, ComplexBall)>;

/// Joins what `work` finds for each item, on several threads if these Horner `steps` pay for it.
fn share<T: Sync>(
    items: &[T],
    steps: f64,
    monitor: &Monitor,
    work: impl Fn(&T) -> Result<Found, Stop> + Sync,
) -> Result<Found, Stop> {
    let checked = |item: &T| monitor.check().and_then(|()| work(item));
    let parts: Result<Vec<Found>, Stop> = if steps < 2.0 * STEPS_PER_TASK {
        items.iter().map(checked).collect()
    } else {
        items.par_iter().map(checked).collect()
    };
    Ok(parts?.into_iter().flatten().collect())
}

impl Evaluator {
    /// The bits by which the errors of all steps may exceed that of one.
    pub(super) fn slack(&self) -> f64 {
        (self.degree() as f64 + 1.0).log2() + 2.0
    }

    pub(super) fn request<'a>(&self, point: &'a ComplexDyadic, tolerance: Mag) -> Request<'a> {
        let log2_modulus = point.mag().log2();
        let bits = self.sizes.largest_term(log2_modulus) - tolerance.log2();
        Request { point, tolerance, log2_modulus, bits }
    }

    /// Tries the kernels, fastest first, on the requests that are still open.
    pub(super) fn at_many(
        &self,
        requests: &[Request],
        monitor: &Monitor,
    ) -> Result<Vec<ComplexBall>, Stop> {
        let mut values = vec![ComplexBall::UNKNOWN; requests.len()];
        let mut open: Vec<usize> = (0..requests.len()).collect();
        for kernel in [Evaluator::compensated, Evaluator::batched, Evaluator::one_by_one] {
            if !open.is_empty() {
                let found = kernel(self, requests, &open, monitor)?;
                found.into_iter().for_each(|(k, value)| values[k] = value);
                open.retain(|&k| {
                    values[k].rad > requests[k].tolerance || !values[k].rad.is_finite()
                });
            }
        }
        Ok(values)
    }

    fn steps(&self, requests: &[Request], chosen: impl Iterator<Item = usize>) -> f64 {
        self.degree() as f64 * chosen.map(|k| (requests[k].bits / 128.0).max(1.0)).sum::<f64>()
    }

    fn aim(&self, request: &Request) -> f64 {
        request.tolerance.log2().min(1e18) - self.slack() - 8.0
    }

    fn compensated(
        &self,
        requests: &[Request],
        open: &[usize],
        monitor: &Monitor,
    ) -> Result<Found, Stop> {
        let easy = || open.iter().copied().filter(|&k| requests[k].bits < COMPENSATED_BITS);
        let worthwhile =
            self.bounded && self.is_dense(4 * SPARSE_GAP) && easy().count() >= LEAST_BATCH;
        let Some(poly) =
            worthwhile.then(|| CompensatedPoly::new(&self.terms, &self.sizes)).flatten()
        else {
            return Ok(Vec::new());
        };
        let (slots, points): (Vec<usize>, Vec<Complex64>) =
            easy().filter_map(|k| Some((k, poly.admit(requests[k].point)?))).unzip();
        let batches: Vec<_> = slots.chunks(2 * WIDEST).zip(points.chunks(2 * WIDEST)).collect();
        share(&batches, self.steps(requests, easy()) / 8.0, monitor, |(slots, points)| {
            Ok(slots.iter().copied().zip(poly.evaluate(Arch::new(), points)).collect())
        })
    }

    /// A layout costs as much as a dozen values, so small ones are kept.
    fn layout(&self, scale: i64) -> Option<Arc<BatchedPoly>> {
        let slot = &self.layouts[scale.rem_euclid(self.layouts.len() as i64) as usize];
        if let Some(kept) = slot.get().filter(|kept| kept.scale == scale) {
            return Some(kept.clone());
        }
        let layout = Arc::new(BatchedPoly::new(&self.terms, scale)?);
        if layout.is_small() {
            _ = slot.set(layout.clone());
        }
        Some(layout)
    }

    fn batched(
        &self,
        requests: &[Request],
        open: &[usize],
        monitor: &Monitor,
    ) -> Result<Found, Stop> {
        // Without SIMD there may be no fused multiply-add in hardware either.
        let arch = Arch::new();
        if !self.bounded || !self.is_dense(SPARSE_GAP) || matches!(arch, Arch::Scalar) {
            return Ok(Vec::new());
        }
        let admit = |&k: &usize| -> Option<(i64, usize, f64)> {
            let (aim, moderate) = self.step_error(requests[k].log2_modulus, self.aim(&requests[k]));
            scale_of(requests[k].point).filter(|_| moderate).map(|scale| (scale, k, aim))
        };
        let mut short: Vec<(i64, usize, f64)> = open.iter().filter_map(admit).collect();
        short.sort_by(|a, b| {
            a.0.cmp(&b.0).then(requests[a.1].log2_modulus.total_cmp(&requests[b.1].log2_modulus))
        });
        let groups: Vec<&[(i64, usize, f64)]> =
            short.chunk_by(|a, b| a.0 == b.0).filter(|group| group.len() >= LEAST_BATCH).collect();
        let steps =
            |part: &[(i64, usize, f64)]| self.steps(requests, part.iter().map(|p| p.1)) / 4.0;
        share(&groups, steps(&short), monitor, |group| {
            let Some(poly) = self.layout(group[0].0) else {
                return Ok(Vec::new());
            };
            let batches: Vec<&[(i64, usize, f64)]> = group.chunks(WIDEST).collect();
            share(&batches, steps(group), monitor, |batch| {
                let points: Vec<(&ComplexDyadic, f64)> =
                    batch.iter().map(|&(_, k, aim)| (requests[k].point, aim)).collect();
                Ok(batch.iter().map(|point| point.1).zip(poly.evaluate(arch, &points)).collect())
            })
        })
    }

    fn one_by_one(
        &self,
        requests: &[Request],
        open: &[usize],
        monitor: &Monitor,
    ) -> Result<Found, Stop> {
        share(open, self.steps(requests, open.iter().copied()), monitor, |&k| {
            Ok(vec![(k, self.with_step_error(requests[k].point, self.aim(&requests[k])))])
        })
    }
}
