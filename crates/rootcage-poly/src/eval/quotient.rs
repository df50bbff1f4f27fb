//! A polynomial without the roots that are already known, by its values.

use num_complex::Complex64;
use rootcage_ball::parallel::*;
use rootcage_ball::{ComplexBall, ComplexDyadic, Mag, Monitor, Stop, UNIT_ROUNDOFF, WideComplex};

use super::{Evaluate, Sampler};
use crate::{BallPoly, Oracle};

/// Scaled points are below this, and their errors above its inverse. So no product of four differences
/// that are larger than their errors overflows or underflows.
const RANGE: f64 = 1e60;

/// `p` over `Π (x - ζ)` for some of its roots `ζ`, each known within a disc. A value costs `O(d)`, and
/// is only as accurate as the discs are small beside their distances from the point. It has no slopes,
/// and its coefficients are unknown.
#[derive(Clone)]
pub struct Quotient<'a> {
    whole: Sampler<'a>,
    /// The discs over `2^scale`.
    known: Vec<(Complex64, f64)>,
    scale: i64,
}

impl<'a> Quotient<'a> {
    /// From a disc for each known root, and so `k` of them for a root of multiplicity `k`. `None` unless
    /// roots are left, or if a known one is some 60 decades above the median.
    pub fn new(whole: Sampler<'a>, known: &[(&ComplexDyadic, Mag)]) -> Option<Quotient<'a>> {
        let mut tops: Vec<i64> = known.iter().map(|(z, _)| z.re.top().max(z.im.top())).collect();
        tops.sort_unstable();
        let scale = *tops.get(tops.len() / 2).filter(|_| tops.len() < whole.degree())?;
        let known = known.iter().map(|&(centre, radius)| scaled(centre, radius, scale));
        Some(Quotient { known: known.collect::<Option<_>>()?, whole, scale })
    }

    /// `1 / Π (point - ζ)`.
    ///
    /// Each factor is its computed value times `1 + ε`, where `|ε|` is at most the two errors over that
    /// value, and `u` more. Each product adds `3u`, and each fourth `8u`. If all these sum to `t <= 1/4`,
    /// the inverse is off by at most `1 / (1 - t) - 1 < 1.5t` of itself.
    fn inverse_product(&self, point: &ComplexDyadic) -> Option<ComplexBall> {
        let (point, blur) = scaled(point, Mag::ZERO, self.scale)?;
        let mut product = WideComplex::new(Complex64::ONE, self.scale * self.known.len() as i64);
        let mut error = (8 * self.known.len() + 32) as f64 * UNIT_ROUNDOFF;
        for four in self.known.chunks(4) {
            let mut part = Complex64::ONE;
            for (centre, radius) in four {
                let difference = point - centre;
                error += (radius + blur) / difference.re.abs().max(difference.im.abs());
                part *= difference;
            }
            product = product * part.into();
        }
        let inverse = (error <= 0.25).then(|| WideComplex::ONE / product)?;
        Some(ComplexBall::new(inverse.to_dyadic()?, inverse.mag() * Mag::from_f64(1.5 * error)))
    }
}

/// A disc in doubles around this one over `2^scale`.
fn scaled(centre: &ComplexDyadic, radius: Mag, scale: i64) -> Option<(Complex64, f64)> {
    let centre = centre.to_complex64_scaled(-scale);
    let radius = radius.mul_pow2(-scale).to_f64() + UNIT_ROUNDOFF * centre.l1_norm() + 1.0 / RANGE;
    (centre.l1_norm() < RANGE).then_some((centre, radius))
}

impl Evaluate for Quotient<'_> {
    fn degree(&self) -> usize {
        self.whole.degree() - self.known.len()
    }

    fn leading(&self) -> ComplexBall {
        self.whole.leading()
    }

    fn sample(
        &mut self,
        order: usize,
        requests: &[(&ComplexDyadic, Mag)],
        monitor: &Monitor,
    ) -> Result<Vec<ComplexBall>, Stop> {
        if order > 0 {
            return Ok(vec![ComplexBall::UNKNOWN; requests.len()]);
        }
        let factor = |(point, _): &(&ComplexDyadic, Mag)| -> Result<Option<ComplexBall>, Stop> {
            monitor.check().map(|()| self.inverse_product(point))
        };
        let factors: Vec<_> = requests.par_iter().map(factor).collect::<Result<_, Stop>>()?;
        let usable = requests.iter().zip(&factors).filter_map(|(&(point, tolerance), factor)| {
            Some((point, tolerance / factor.as_ref()?.mag()))
        });
        let mut values = self.whole.sample(0, &usable.collect::<Vec<_>>(), monitor)?.into_iter();
        let quotient = |factor: Option<ComplexBall>| Some(factor?.mul(&values.next()?, 64));
        Ok(factors.into_iter().map(quotient).map(|q| q.unwrap_or(ComplexBall::UNKNOWN)).collect())
    }

    fn slope_size(&mut self, _: &ComplexDyadic, _: &Monitor) -> Result<Mag, Stop> {
        Ok(Mag::ONE)
    }
}

impl Oracle for Quotient<'_> {
    fn degree(&self) -> usize {
        Evaluate::degree(self)
    }

    fn approximate(&self, _: u64) -> BallPoly {
        BallPoly::unknown(Evaluate::degree(self))
    }

    fn evaluator(&self) -> Option<Box<dyn Evaluate + '_>> {
        Some(Box::new(self.clone()))
    }
}
