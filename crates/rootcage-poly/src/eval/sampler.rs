//! Values of an oracle's polynomial to a stated absolute error.

use num_complex::Complex64;
use pulp::Arch;
use rayon::prelude::*;
use rootcage_ball::lanes::WIDEST;
use rootcage_ball::{ComplexBall, ComplexDyadic, Mag, Monitor, Stop};

use super::compensated::CompensatedPoly;
use super::{Evaluator, SPARSE_GAP};
use crate::{BallPoly, Oracle};

/// Requests for more bits than this are beyond two doubles.
const COMPENSATED_BITS: f64 = 100.0;
/// Horner steps below which a task is not worth handing to another thread.
const STEPS_PER_TASK: usize = 4096;

/// Evaluates a polynomial and its Taylor coefficients, asking the oracle for more bits as needed.
pub struct Sampler<'a> {
    oracle: &'a dyn Oracle,
    precision: u64,
    balls: BallPoly,
    /// The `j`th derivative over `j!`, for each `j` asked so far.
    derivatives: Vec<Evaluator>,
}

impl<'a> Sampler<'a> {
    /// Starts at a precision that tells the leading coefficient from zero.
    pub fn new(oracle: &'a dyn Oracle, monitor: &Monitor) -> Result<Sampler<'a>, Stop> {
        monitor.climb(128, |precision| {
            let balls = oracle.approximate(precision);
            let usable = balls.coefficients.last().is_some_and(|leading| !leading.may_be_zero())
                && balls.coefficients.iter().all(|c| c.rad.is_finite());
            Ok(usable.then(|| Sampler {
                oracle,
                precision,
                derivatives: vec![Evaluator::new(&balls)],
                balls,
            }))
        })
    }

    /// The coefficients as known so far. The leading one is not zero.
    pub fn coefficients(&self) -> &BallPoly {
        &self.balls
    }

    fn prepare(&mut self, order: usize) {
        while self.derivatives.len() <= order {
            let (next, working) = (self.derivatives.len(), self.precision.saturating_mul(2));
            let divisor = ComplexBall::from(next as i64);
            let mut coefficients = vec![ComplexBall::ZERO; self.balls.degree() + 1];
            for (power, c) in
                self.derivatives[next - 1].terms.iter().filter(|(power, _)| *power > 0)
            {
                let multiple = c.mul(&(*power as i64).into(), working);
                // Rounded to the precision, an inexact quotient costs little; an exact one is short.
                coefficients[power - 1] =
                    if next == 1 { multiple } else { multiple.div(&divisor, self.precision + 32) };
            }
            self.derivatives.push(Evaluator::new(&BallPoly::new(coefficients)));
        }
    }

    /// An estimate of `|p'(point)|`, for choosing tolerances. It is positive, and too large only
    /// where the derivative is zero or the coefficients are too coarse to tell.
    pub fn slope_size(&mut self, point: &ComplexDyadic, monitor: &Monitor) -> Result<Mag, Stop> {
        self.prepare(1);
        let largest = Mag::pow2(self.derivatives[1].sizes.largest_term(point.mag().log2()) as i64);
        let mut previous = Mag::INFINITY;
        monitor.climb(64, |bits| {
            let slope =
                self.sample(1, &[(point, largest.mul_pow2(-(bits as i64)))], monitor)?.remove(0);
            let done = slope.rad.mul_pow2(2) <= slope.mag() || slope.rad.mul_pow2(1) >= previous;
            previous = slope.rad;
            Ok(done.then(|| if slope.is_zero() { largest.max(Mag::ONE) } else { slope.mag() }))
        })
    }

    /// The coefficient of `h^order` in `p(z + h)` for each point `z`, with a radius that aims to be
    /// within its tolerance. It is wider where the oracle cannot give narrower coefficients.
    pub fn sample(
        &mut self,
        order: usize,
        requests: &[(&ComplexDyadic, Mag)],
        monitor: &Monitor,
    ) -> Result<Vec<ComplexBall>, Stop> {
        self.prepare(order);
        let slack = (self.balls.degree() as f64 + 1.0).log2() + 2.0;
        let (mut needed, mut too_coarse): (Vec<f64>, bool) =
            (Vec::with_capacity(requests.len()), false);
        for (point, tolerance) in requests {
            let (evaluator, log2_modulus, log2_tolerance) =
                (&self.derivatives[order], point.mag().log2(), tolerance.log2());
            needed.push(evaluator.sizes.largest_term(log2_modulus) - log2_tolerance);
            too_coarse |= evaluator.radii.largest_term(log2_modulus) > log2_tolerance - slack;
        }
        let precision = monitor
            .use_precision((needed.iter().copied().fold(0.0, f64::max) + slack + 2.0) as u64)?;
        if too_coarse && precision > self.precision {
            self.precision = precision.saturating_add(precision / 2).min(monitor.precision_limit());
            self.balls = self.oracle.approximate(self.precision);
            self.derivatives = vec![Evaluator::new(&self.balls)];
            self.prepare(order);
        }
        let evaluator = &self.derivatives[order];
        let dense =
            evaluator.bounded && evaluator.terms.len() * SPARSE_GAP * 4 > self.balls.degree();
        let worthwhile =
            dense && needed.iter().filter(|&&bits| bits < COMPENSATED_BITS).count() >= 4;
        let compensated =
            worthwhile.then(|| CompensatedPoly::new(&evaluator.terms, &evaluator.sizes)).flatten();
        let arch = Arch::new();
        let batch = |(requests, needed): (&[(&ComplexDyadic, Mag)], &[f64])| -> Result<Vec<ComplexBall>, Stop> {
            let mut values = vec![ComplexBall::UNKNOWN; requests.len()];
            if let Some(poly) = &compensated {
                let easy = (0..requests.len()).filter(|&k| needed[k] < COMPENSATED_BITS);
                let (slots, points): (Vec<usize>, Vec<Complex64>) = easy.filter_map(|k| Some((k, poly.admit(requests[k].0)?))).unzip();
                slots.into_iter().zip(poly.evaluate(arch, &points)).for_each(|(k, value)| values[k] = value);
            }
            for (value, (point, tolerance)) in values.iter_mut().zip(requests) {
                monitor.check()?;
                if value.rad > *tolerance || !value.rad.is_finite() {
                    *value = evaluator.with_step_error(point, tolerance.log2().min(1e18) - slack - 8.0);
                }
            }
            Ok(values)
        };
        let steps = self.balls.degree() * (precision as usize / 128 + 1);
        let batches: Result<Vec<Vec<ComplexBall>>, Stop> = if steps * requests.len()
            < 4 * STEPS_PER_TASK
        {
            requests.chunks(WIDEST).zip(needed.chunks(WIDEST)).map(batch).collect()
        } else {
            let size = if compensated.is_some() { WIDEST } else { (STEPS_PER_TASK / steps).max(1) };
            requests.par_chunks(size).zip(needed.par_chunks(size)).map(batch).collect()
        };
        Ok(batches?.into_iter().flatten().collect())
    }
}
