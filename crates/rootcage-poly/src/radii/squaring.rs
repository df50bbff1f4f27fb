//! Root squaring for any number of steps.
//!
//! Each step doubles the exponents, so they are big integers here. It also doubles the bends of
//! the Newton polygon, so ever fewer products matter to a coefficient; the rest are only bounded.

use malachite::Integer;
use malachite::base::num::arithmetic::traits::DivRound;
use malachite::base::num::basic::traits::Zero;
use malachite::base::num::conversion::traits::{SaturatingFrom, WrappingFrom};
use malachite::base::rounding_modes::RoundingMode;
use rayon::prelude::*;
use rootcage_ball::{ComplexBall, ComplexDyadic, Dyadic, Mag, Monitor, Stop};

use crate::BallPoly;

/// A difference of exponents beyond every precision, yet far from overflow.
const FAR: i64 = 1 << 40;
/// Bits kept below the radius of a ball.
const GUARD: i64 = 12;
/// Coefficients for one task of a thread.
const BATCH: usize = 64;

/// A polynomial with coefficients `balls[k] * 2^heights[k]`, whose Newton polygon is known.
///
/// The heights are a concave polygon rounded up, and no coefficient exceeds that polygon. At its
/// `corners`, which include both ends, the coefficients reach a quarter of it.
pub(super) struct Iterate {
    balls: Vec<ComplexBall>,
    heights: Vec<Integer>,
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
        let coefficient = |j: usize| -> Result<ComplexBall, Stop> {
            monitor.check()?;
            Ok(squared_coefficient(&factors, j, precision as i64))
        };
        let balls: Result<Vec<ComplexBall>, Stop> = if factors.len() < 4 * BATCH {
            (0..factors.len()).map(coefficient).collect()
        } else {
            (0..factors.len()).into_par_iter().with_min_len(BATCH).map(coefficient).collect()
        };
        Ok(Iterate::from_scaled(balls?, self.heights.iter().map(|height| height << 1u32).collect()))
    }

    fn factor(&self, k: usize, precision: i64) -> Factor {
        let (ball, heights) = (&self.balls[k], &self.heights);
        let unit = ball.rad.exponent().saturating_sub(GUARD).max(-precision);
        let (mid, error) = ball.mid.clone().round_to_unit(unit);
        let unit = mid.re.exponent().min(mid.im.exponent());
        let is_inner = 0 < k && k + 1 < heights.len();
        Factor {
            re: mid.re.floor_scaled(unit),
            im: mid.im.floor_scaled(unit),
            unit,
            size: mid.mag(),
            rad: ball.rad + error,
            height: i64::wrapping_from(&heights[k]),
            is_cliff: is_inner && (&heights[k] << 1u32) - &heights[k - 1] - &heights[k + 1] > FAR,
        }
    }
}

/// A coefficient over `2^height`, as a ball around `(re + i im) 2^unit`.
struct Factor {
    re: Integer,
    im: Integer,
    unit: i64,
    size: Mag,
    rad: Mag,
    /// Modulo `2^64`, which gives the sums of heights that are known to be small.
    height: i64,
    /// Whether the polygon bends here by more than [`FAR`].
    is_cliff: bool,
}

/// The sum of `(-1)^k a_k a_(2j-k)` over all `k`, divided by `2^(2 height_j)`.
fn squared_coefficient(factors: &[Factor], j: usize, precision: i64) -> ComplexBall {
    let middle = &factors[j];
    // The square of the middle factor already has about the radius of that factor.
    let unit = (middle.rad.exponent().saturating_sub(GUARD)).max(-precision) - GUARD;
    let (mut re, mut im, mut rad) = (Integer::ZERO, Integer::ZERO, Mag::ZERO);
    let (reach, mut inexact) = (j.min(factors.len() - 1 - j), 0u32);
    for i in 0..=reach {
        let (a, b) = (&factors[j - i], &factors[j + i]);
        // The gap grows from one i to the next by the sum of the bends between the two factors.
        let gap = if i > 0 && (factors[j - i + 1].is_cliff || factors[j + i - 1].is_cliff) {
            FAR / 2
        } else {
            middle.height.wrapping_mul(2).wrapping_sub(a.height).wrapping_sub(b.height)
        };
        if gap > -unit {
            // The polygon is concave, so each later product is below 2^-gap too, and counts twice.
            rad += Mag::new((reach + 1 - i) as f64, 1 - gap);
            break;
        }
        let scale = i64::from(i > 0) - gap;
        // (a + d)(b + e) - ab = ae + (b + e)d.
        rad += (a.size * b.rad + (b.size + b.rad) * a.rad).mul_pow2(scale);
        if a.size.is_zero() || b.size.is_zero() {
            continue;
        }
        let shift = a.unit + b.unit + scale - unit;
        let is_odd = (j - i) % 2 == 1;
        let mut accumulate = |sum: &mut Integer, x: &Integer, y: &Integer, negate: bool| {
            if *x == 0u32 || *y == 0u32 {
                return;
            }
            let mut product = x * y;
            // The shift rounds down, by less than a unit.
            inexact += u32::from(product.trailing_zeros().is_some_and(|z| (z as i64) < -shift));
            product <<= shift;
            if negate { *sum -= product } else { *sum += product }
        };
        accumulate(&mut re, &a.re, &b.re, is_odd);
        accumulate(&mut re, &a.im, &b.im, !is_odd);
        accumulate(&mut im, &a.re, &b.im, is_odd);
        accumulate(&mut im, &a.im, &b.re, is_odd);
    }
    let mid = ComplexDyadic::new(Dyadic::new(re, unit), Dyadic::new(im, unit));
    ComplexBall::new(mid, rad + Mag::new(inexact.into(), unit))
}
