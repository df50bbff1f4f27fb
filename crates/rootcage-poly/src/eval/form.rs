//! The seam between the forms of a polynomial and the methods that need only its values.

use num_complex::Complex64;
use rootcage_ball::{ComplexBall, ComplexDyadic, Mag, Monitor, Stop};

use super::Sampler;
use crate::{BallPoly, Oracle};

/// A polynomial in any form that gives values and slopes with proved errors.
///
/// [`Sampler`] is the one for coefficients. Another form is an [`Oracle`] that offers its own
/// through [`Oracle::evaluator`], and is multiplied out only when a method needs coefficients.
pub trait Evaluate: Send {
    /// The degree.
    fn degree(&self) -> usize;

    /// A ball around the leading coefficient, without zero. It may narrow as more bits are asked.
    fn leading(&self) -> ComplexBall;

    /// For each point `z`, a ball around the coefficient of `h^order` in `p(z + h)`: the value for
    /// order 0, and the slope for order 1. Its radius aims to be within the tolerance beside the
    /// point. A wider ball is sound, and so is [`ComplexBall::UNKNOWN`] for an order that the form
    /// cannot give. Fails once `monitor` stops.
    fn sample(
        &mut self,
        order: usize,
        requests: &[(&ComplexDyadic, Mag)],
        monitor: &Monitor,
    ) -> Result<Vec<ComplexBall>, Stop>;

    /// A positive estimate of `|p'(point)|`, for choosing tolerances.
    fn slope_size(&mut self, point: &ComplexDyadic, monitor: &Monitor) -> Result<Mag, Stop>;

    /// [`Evaluate::slope_size`] at many points, which a form may find sooner together.
    fn slope_sizes(
        &mut self,
        points: &[ComplexDyadic],
        monitor: &Monitor,
    ) -> Result<Vec<Mag>, Stop> {
        points.iter().map(|point| self.slope_size(point, monitor)).collect()
    }

    /// Estimates of `p'/p`, if the form has a fast way to them. One that is not finite is unknown.
    fn ratios(
        &self,
        _points: &[Complex64],
        _monitor: &Monitor,
    ) -> Result<Option<Vec<Complex64>>, Stop> {
        Ok(None)
    }

    /// The coefficients, if the form has them at no cost.
    fn coefficients(&self) -> Option<&BallPoly> {
        None
    }
}

/// The oracle's own evaluator, or else one on its coefficients.
pub fn evaluator<'a>(
    oracle: &'a dyn Oracle,
    monitor: &Monitor,
) -> Result<Box<dyn Evaluate + 'a>, Stop> {
    oracle.evaluator().map_or_else(|| Ok(Box::new(Sampler::new(oracle, monitor)?) as _), Ok)
}

impl Evaluate for Sampler<'_> {
    fn degree(&self) -> usize {
        self.coefficients().degree()
    }

    fn leading(&self) -> ComplexBall {
        self.coefficients().coefficients[self.degree()].clone()
    }

    fn sample(
        &mut self,
        order: usize,
        requests: &[(&ComplexDyadic, Mag)],
        monitor: &Monitor,
    ) -> Result<Vec<ComplexBall>, Stop> {
        Sampler::sample(self, order, requests, monitor)
    }

    fn slope_size(&mut self, point: &ComplexDyadic, monitor: &Monitor) -> Result<Mag, Stop> {
        Sampler::slope_size(self, point, monitor)
    }

    fn slope_sizes(
        &mut self,
        points: &[ComplexDyadic],
        monitor: &Monitor,
    ) -> Result<Vec<Mag>, Stop> {
        Sampler::slope_sizes(self, points, monitor)
    }

    fn coefficients(&self) -> Option<&BallPoly> {
        Some(Sampler::coefficients(self))
    }
}
