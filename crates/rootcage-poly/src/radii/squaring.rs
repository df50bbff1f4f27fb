//! Root squaring for any number of steps.
//!
//! Each step doubles the exponents, so they are big integers here.

use malachite::Integer;
use malachite::base::num::arithmetic::traits::DivRound;
use malachite::base::num::basic::traits::Zero;
use malachite::base::num::conversion::traits::{SaturatingFrom, WrappingFrom};
use malachite::base::rounding_modes::RoundingMode;
use rootcage_ball::{ComplexBall, ComplexDyadic, Mag, Monitor, Stop};

use super::sums::{FAR, Factor, GUARD, graeffe_sums};
use crate::BallPoly;

/// A polynomial with coefficients `balls[k] * 2^heights[k]`, whose Newton polygon is known.
///
/// The heights are a concave polygon rounded up, and no coefficient exceeds that polygon. At its
/// `corners`, which include both ends, the coefficients reach a quarter of it.
pub(super) struct Iterate {
    pub(super) balls: Vec<ComplexBall>,
    pub(super) heights: Vec<Integer>,
    corners: Vec<usize>,
}

impl Iterate {
    /// `None` if the balls are too wide to show the polygon.
    pub(super) fn new(poly: BallPoly) -> Option<Iterate> {
        let scales = vec![Integer::ZERO; poly.coefficients.len()];
        Iterate::from_scaled(poly.coefficients, scales)
    }

    fn from_scaled(mut balls: Vec<ComplexBall>, scales: Vec<Integer>) -> Option<Iterate> {
        let mut hull: Vec<(usize, Integer)> = Vec::new();
        for (k, mag) in balls.iter().map(ComplexBall::mag).enumerate() {
            if !mag.is_finite() {
                return None;
            } else if mag.is_zero() {
                continue;
            }
            let height = &scales[k] + Integer::from(mag.exponent() + 1);
            while let [.., (i, first), (j, second)] = &hull[..]
                && (second - first) * Integer::from(k - i)
                    <= (&height - first) * Integer::from(j - i)
            {
                hull.pop();
            }
            hull.push((k, height));
        }
        let corners: Vec<usize> = hull.iter().map(|(k, _)| *k).collect();
        let is_sharp = |&k: &usize| balls[k].mag_down().mul_pow2(1) >= balls[k].mag();
        if *corners.first()? > 0
            || corners.last()? + 1 < balls.len()
            || !corners.iter().all(is_sharp)
        {
            return None;
        }
        let mut heights = vec![hull[0].1.clone()];
        for ((i, first), (j, second)) in hull.iter().zip(&hull[1..]) {
            let (rise, length) = (second - first, Integer::from(j - i));
            let climb = |k| (&rise * Integer::from(k)).div_round(&length, RoundingMode::Ceiling).0;
            heights.extend((1..=j - i).map(|k| first + climb(k)));
        }
        for ((ball, scale), height) in balls.iter_mut().zip(scales).zip(&heights) {
            let shift = scale - height;
            *ball = if ball.is_zero() {
                ComplexBall::ZERO
            } else if &shift + Integer::from(ball.mag().exponent()) < -FAR {
                ComplexBall::new(ComplexDyadic::ZERO, Mag::pow2(-FAR))
            } else {
                ball.mul_pow2(i64::saturating_from(&shift))
            };
        }
        Some(Iterate { balls, heights, corners })
    }

    /// For each edge of the polygon, how far it falls and how long it is.
    pub(super) fn edges(&self) -> impl Iterator<Item = (Integer, usize)> {
        let edge = |ends: &[usize]| -> (Integer, usize) {
            (&self.heights[ends[0]] - &self.heights[ends[1]], ends[1] - ends[0])
        };
        self.corners.windows(2).map(edge)
    }

    /// The polynomial of the squares of the roots, up to sign, or `None` if its polygon is lost.
    pub(super) fn square_roots(
        &self,
        precision: u64,
        monitor: &Monitor,
    ) -> Result<Option<Iterate>, Stop> {
        let factors: Vec<Factor> =
            (0..self.balls.len()).map(|k| self.factor(k, precision as i64)).collect();
        let balls = graeffe_sums(&factors, precision as i64, monitor);
        Ok(Iterate::from_scaled(balls?, self.heights.iter().map(|height| height << 1u32).collect()))
    }

    pub(super) fn factor(&self, k: usize, precision: i64) -> Factor {
        let (ball, heights) = (&self.balls[k], &self.heights);
        let unit = ball.rad.exponent().saturating_sub(GUARD).max(-precision);
        let (mid, error) = ball.mid.clone().round_to_unit(unit);
        let unit = mid.re.exponent().min(mid.im.exponent());
        let rad = ball.rad + error;
        let is_inner = 0 < k && k + 1 < heights.len();
        Factor {
            re: mid.re.floor_scaled(unit),
            im: mid.im.floor_scaled(unit),
            unit,
            size: (mid.mag() + rad).into(),
            rad: rad.into(),
            height: i64::wrapping_from(&heights[k]),
            is_cliff: is_inner && (&heights[k] << 1u32) - &heights[k - 1] - &heights[k + 1] > FAR,
        }
    }
}
