//! Certified values, signs and Taylor coefficients of a real polynomial on the real line.

use std::cell::Cell;
use std::cmp::Ordering;
use std::sync::Arc;

use rootcage_ball::{ComplexBall, Dyadic, Mag, Monitor, RealBall, Stop};
use rootcage_poly::algebra::is_root;
use rootcage_poly::eval::Sampler;
use rootcage_poly::transform::taylor_shift;
use rootcage_poly::{BallPoly, ExactPoly, NewtonPolygon, Oracle};

use super::Interval;
use crate::pellet::{Near, Pellet, Precise};

/// Inexact coefficients count as spent once this many more bits do not narrow a value.
const FUTILE_BITS: i64 = 1024;

/// From this order on, one shift for all Taylor coefficients beats a derivative for each.
pub(super) const SHIFT_ORDER: usize = 12;

/// A polynomial with real coefficients, as the predicates see it.
#[derive(Clone)]
pub struct Line<'a> {
    oracle: &'a dyn Oracle,
    monitor: &'a Monitor,
    sampler: Sampler<'a>,
    mags: Vec<Mag>,
    polygon: NewtonPolygon,
    /// The bits that the last value lost to cancellation: a first guess for the next.
    cancellation: i64,
    models: Arc<Pellet<'a>>,
    /// The local models around the last interval, which a search depth first mostly stays inside.
    near: Near,
}

impl<'a> Line<'a> {
    /// Prepares a polynomial. No precision proves a root real unless the coefficients are known to
    /// be, so any other oracle stops at the precision limit.
    pub fn new(oracle: &'a dyn Oracle, monitor: &'a Monitor) -> Result<Line<'a>, Stop> {
        if !oracle.is_real() {
            return Err(Stop::PrecisionLimit);
        }
        let sampler = Sampler::new(oracle, monitor)?;
        let mags = sampler.coefficients().mags();
        let polygon = NewtonPolygon::new(&mags);
        let (models, near) = (Arc::new(Pellet::new(oracle, monitor)), Near::default());
        Ok(Line { oracle, monitor, sampler, mags, polygon, cancellation: 0, models, near })
    }

    /// The degree.
    pub fn degree(&self) -> usize {
        self.oracle.degree()
    }

    /// The coefficients, where they are known exactly.
    pub fn exact(&self) -> Option<&'a ExactPoly> {
        self.oracle.exact()
    }

    /// The limits and counters of the computation.
    pub fn monitor(&self) -> &'a Monitor {
        self.monitor
    }

    /// The sign at a point. Only inexact coefficients can leave it open, which is an error.
    pub fn sign(&mut self, point: &Dyadic) -> Result<Ordering, Stop> {
        self.value(point)?.sign().ok_or(Stop::PrecisionLimit)
    }

    /// The sign just above a point, or just below it. A root there must be simple.
    pub fn sign_beside(&mut self, point: &Dyadic, above: bool) -> Result<Ordering, Stop> {
        let sign = self.sign(point)?;
        if sign.is_ne() {
            return Ok(sign);
        }
        let start = self.largest_term(point).mul_pow2(-64);
        let slope = self.coefficient(1, point, 2, Mag::ZERO, start)?.sign();
        let slope = slope.filter(|sign| sign.is_ne()).ok_or(Stop::PrecisionLimit)?;
        Ok(if above { slope } else { slope.reverse() })
    }

    /// A point that halves the interval, and its sign. With inexact coefficients it moves off the
    /// middle where the sign there is open.
    pub fn split(&mut self, interval: &Interval) -> Result<(Dyadic, RealBall), Stop> {
        let middle = interval.midpoint();
        if self.exact().is_some() {
            let value = self.value(&middle)?;
            return value.sign().map(|_| (middle, value)).ok_or(Stop::PrecisionLimit);
        }
        let step = interval.width().mul_pow2(-4);
        self.monitor.climb(64, |bits| {
            for offset in [0, 1, -1, 3, -3] {
                let point = &middle + &(&step * &offset.into());
                let tolerance = self.largest_term(&point).mul_pow2(-(bits as i64));
                let value = self.sample(0, &point, tolerance)?;
                if value.sign().is_some() {
                    return Ok(Some((point, value)));
                }
            }
            Ok(None)
        })
    }

    /// Balls around the Taylor coefficients `f_j` at `point`. Each term `f_j radius^j` aims to be
    /// right to `bits` bits of the largest term up to it; a term below that is only bounded.
    pub fn taylor(
        &mut self,
        point: &Dyadic,
        radius: Mag,
        bits: i64,
    ) -> Result<Vec<RealBall>, Stop> {
        let mut terms = Vec::with_capacity(self.mags.len());
        let (mut largest, mut lost) = (Mag::ZERO, 0);
        let mut shifted = BallPoly::default();
        for (order, ceiling) in self.majorant(point)?.into_iter().enumerate() {
            let floor = largest.mul_pow2(-bits);
            if ceiling > floor && order >= SHIFT_ORDER && shifted.coefficients.is_empty() {
                shifted = self.shifted(point, bits)?;
            }
            let is_sharp = |term: &RealBall| term.rad <= floor.max(term.mag_down().mul_pow2(-bits));
            let term = if ceiling <= floor {
                RealBall::new(Dyadic::ZERO, ceiling)
            } else if let Some(term) =
                shifted.coefficients.get(order).map(ComplexBall::re).filter(is_sharp)
            {
                term
            } else {
                let start = ceiling.mul_pow2(-lost - bits - 32);
                let term = self.coefficient(order, point, bits, floor, start)?;
                lost = bits_between(ceiling, term.mag()).min(self.usual_cancellation());
                term
            };
            largest = largest.max(term.mag_down()) / radius;
            terms.push(term);
        }
        Ok(terms)
    }

    /// The expansion at a point, to `bits` bits unless more cancels than usual.
    pub(super) fn shifted(&self, point: &Dyadic, bits: i64) -> Result<BallPoly, Stop> {
        let wanted = (bits.max(0) + self.usual_cancellation()) as u64 + 64;
        let precision = self.monitor.use_precision(wanted.min(self.monitor.precision_limit()))?;
        let centre = ComplexBall::from(RealBall::from(point.clone())).round(precision);
        Ok(taylor_shift(&self.oracle.try_approximate(precision, self.monitor)?, &centre, precision))
    }

    /// As [`Pellet::consult`], but `None` once more bits do not improve a model of inexact
    /// coefficients. One of exact ones has met the precision limit, and so would those of its halves.
    pub(super) fn consult<T>(
        &mut self,
        (centre, radius): (&Dyadic, &Dyadic),
        needed: Option<Mag>,
        question: impl Fn(&Precise, &Dyadic) -> Result<Option<T>, Stop>,
    ) -> Result<Option<T>, Stop> {
        let (last_error, is_exact) = (Cell::new(Mag::INFINITY), self.exact().is_some());
        self.models.consult(
            &mut self.near,
            (&centre.clone().into(), radius),
            needed,
            |model, ratio| {
                let is_spent = model.error().mul_pow2(1) > last_error.replace(model.error());
                Ok(question(model, ratio)?.map(Some).or((is_spent && !is_exact).then_some(None)))
            },
        )
    }

    /// The Taylor coefficients up to the second, to about `bits` bits of the largest term within `reach`.
    pub(super) fn quadratic(
        &mut self,
        point: &Dyadic,
        reach: Mag,
        bits: i64,
    ) -> Result<[RealBall; 3], Stop> {
        let mut tolerance = self.largest_term(point).mul_pow2(-self.cancellation - bits - 32);
        let (mut terms, mut floor) = ([RealBall::ZERO; 3], Mag::ZERO);
        for (order, term) in terms.iter_mut().enumerate() {
            *term = self.coefficient(order, point, bits, floor, tolerance)?;
            floor = floor.max(term.mag().mul_pow2(-bits)) / reach;
            tolerance = if floor.is_zero() { tolerance } else { floor.mul_pow2(-1) };
        }
        Ok(terms)
    }

    /// Bounds on the Taylor coefficients: those of `sum |a_k| x^k` at `|point|`.
    fn majorant(&self, point: &Dyadic) -> Result<Vec<Mag>, Stop> {
        let (mut bounds, size) = (self.mags.clone(), point.mag());
        for order in 0..self.degree() {
            self.monitor.check()?;
            for k in (order..self.degree()).rev() {
                bounds[k] = bounds[k] + bounds[k + 1] * size;
            }
        }
        Ok(bounds)
    }

    /// The value to a few bits, and exactly zero at a root of exact coefficients.
    pub(super) fn value(&mut self, point: &Dyadic) -> Result<RealBall, Stop> {
        let largest = self.largest_term(point);
        let start = largest.mul_pow2(-self.cancellation - 48);
        let value = self.coefficient(0, point, 8, Mag::ZERO, start)?;
        self.cancellation = bits_between(largest, value.mag()).min(self.usual_cancellation());
        Ok(value)
    }

    /// The Taylor coefficient of this order, aiming at `bits` bits or an error of `floor`,
    /// whichever comes first. The first try has an error near `tolerance`.
    pub(super) fn coefficient(
        &mut self,
        order: usize,
        point: &Dyadic,
        bits: i64,
        floor: Mag,
        tolerance: Mag,
    ) -> Result<RealBall, Stop> {
        let (mut tolerance, mut step) = (tolerance.max(floor.mul_pow2(-1)), 64);
        let mut ball = self.sample(order, point, tolerance)?;
        let vanishes = |poly| is_root(poly, &point.to_rational());
        if order == 0 && ball.sign().is_none() && self.exact().is_some_and(vanishes) {
            return Ok(RealBall::ZERO);
        }
        while ball.rad > floor.max(ball.mag_down().mul_pow2(-bits)) {
            let enough = floor.max(ball.mag_down().mul_pow2(-bits)).mul_pow2(-2);
            let blind = tolerance.mul_pow2(-step);
            let aim = if ball.sign().is_some() { enough } else { enough.max(blind) };
            tolerance = if aim < tolerance.mul_pow2(-1) { aim } else { blind };
            let narrower = match self.sample(order, point, tolerance) {
                Err(Stop::PrecisionLimit) => break,
                other => other?,
            };
            let stalled = narrower.rad.mul_pow2(1) > ball.rad;
            ball = narrower;
            if stalled && step >= FUTILE_BITS && self.exact().is_none() {
                break;
            }
            step *= 2;
        }
        Ok(ball)
    }

    fn sample(&mut self, order: usize, point: &Dyadic, tolerance: Mag) -> Result<RealBall, Stop> {
        let request = (&point.clone().into(), tolerance);
        Ok(self.sampler.sample(order, &[request], self.monitor)?[0].re())
    }

    /// About the largest `|a_k point^k|`, and never zero.
    fn largest_term(&self, point: &Dyadic) -> Mag {
        let log2 = self.polygon.largest_term(point.mag().log2());
        Mag::pow2(if log2.is_finite() { log2 as i64 } else { 0 })
    }

    /// More cancellation than this belongs to one point near a root, not to its neighbours.
    fn usual_cancellation(&self) -> i64 {
        2 * self.degree() as i64
    }
}

/// About `log2(large / small)`; zero if that is negative or not finite.
pub(super) fn bits_between(large: Mag, small: Mag) -> i64 {
    let bits = large.log2() - small.log2();
    if bits.is_finite() { bits.max(0.0) as i64 } else { 0 }
}
