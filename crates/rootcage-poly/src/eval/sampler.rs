//! Values of an oracle's polynomial to a stated absolute error.

use rootcage_ball::{ComplexBall, ComplexDyadic, Mag, Monitor, Stop};

use super::Evaluator;
use super::many::Request;
use crate::{BallPoly, Oracle};

/// Evaluates a polynomial and its Taylor coefficients, asking the oracle for more bits as needed.
#[derive(Clone)]
pub struct Sampler<'a> {
    oracle: &'a dyn Oracle,
    precision: u64,
    balls: BallPoly,
    /// The `j`th derivative over `j!`, for each `j` asked so far.
    derivatives: Vec<Evaluator>,
    /// The bits that the last slope took, where the next one starts.
    slope_bits: u64,
}

impl<'a> Sampler<'a> {
    /// Starts at a precision that tells the leading coefficient from zero.
    pub fn new(oracle: &'a dyn Oracle, monitor: &Monitor) -> Result<Sampler<'a>, Stop> {
        monitor.climb(128, |precision| {
            let balls = oracle.try_approximate(precision, monitor)?;
            let usable = balls.coefficients.last().is_some_and(|leading| !leading.may_be_zero())
                && balls.coefficients.iter().all(|c| c.rad.is_finite());
            Ok(usable.then(|| Sampler {
                oracle,
                precision,
                derivatives: vec![Evaluator::new(&balls)],
                balls,
                slope_bits: 64,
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
        let largest = self.largest_slope_term(point);
        let mut previous = Mag::INFINITY;
        monitor.climb(self.slope_bits, |bits| {
            let slope =
                self.sample(1, &[(point, largest.mul_pow2(-(bits as i64)))], monitor)?.remove(0);
            let done = slope.rad.mul_pow2(2) <= slope.mag() || slope.rad.mul_pow2(1) >= previous;
            previous = slope.rad;
            self.slope_bits = bits.min(64.max(((largest / slope.mag()).log2() + 40.0) as u64));
            Ok(done.then(|| if slope.is_zero() { largest.max(Mag::ONE) } else { slope.mag() }))
        })
    }

    /// [`Sampler::slope_size`] at many points. Short ones go through SIMD, where little cancels.
    pub(super) fn slope_sizes(
        &mut self,
        points: &[ComplexDyadic],
        monitor: &Monitor,
    ) -> Result<Vec<Mag>, Stop> {
        /// Few enough that a first try is cheap where more cancels.
        const TOGETHER: usize = 256;
        let mut sizes: Vec<Mag> = Vec::with_capacity(points.len());
        for part in points.chunks(TOGETHER) {
            self.prepare(1);
            let bits = self.slope_bits.min(monitor.precision_limit()) as i64;
            let tolerance = |point| self.largest_slope_term(point).mul_pow2(-bits);
            let requests = Vec::from_iter(part.iter().map(|point| (point, tolerance(point))));
            for (point, slope) in part.iter().zip(self.sample(1, &requests, monitor)?) {
                let is_known = slope.rad.mul_pow2(2) < slope.mag();
                sizes.push(if is_known { slope.mag() } else { self.slope_size(point, monitor)? });
            }
        }
        Ok(sizes)
    }

    fn largest_slope_term(&self, point: &ComplexDyadic) -> Mag {
        Mag::pow2(self.derivatives[1].sizes.largest_term(point.mag().log2()) as i64)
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
        let (evaluator, slack) = (&self.derivatives[order], self.derivatives[0].slack());
        let requests: Vec<Request> = requests
            .iter()
            .map(|&(point, tolerance)| evaluator.request(point, tolerance))
            .collect();
        let bits = requests.iter().map(|request| request.bits).fold(0.0, f64::max);
        let precision = monitor.use_precision((bits + slack + 2.0) as u64)?;
        let too_coarse = |request: &Request| -> bool {
            evaluator.radii.largest_term(request.log2_modulus) > request.tolerance.log2() - slack
        };
        if precision > self.precision && requests.iter().any(too_coarse) {
            let precision = precision.saturating_add(precision / 2).min(monitor.precision_limit());
            self.balls = self.oracle.try_approximate(precision, monitor)?;
            self.precision = precision;
            self.derivatives = vec![Evaluator::new(&self.balls)];
            self.prepare(order);
        }
        self.derivatives[order].at_many(&requests, monitor)
    }
}
