//! Halley's iteration for the one positive root in a bracket.

use pulp::Simd;
use rootcage_ball::lanes::{Lanes, Mask};

/// A lane stops after a step below 2^-14 of its point. Convergence is cubic and the proof squares
/// the error again, which leaves some 70 bits.
const LAST_STEP: f64 = 1.0 / (1u64 << 14) as f64;

/// Where to split `0 <= lo < hi <= ∞`: the geometric mean, or towards 0 and infinity by factors
/// that grow with the distance from 1. The constants are no short fractions, which roots often are.
#[inline(always)]
pub fn split_point<S: Simd>(lo: Lanes<S>, hi: Lanes<S>) -> Lanes<S> {
    const PIVOT: f64 = 1.031_830_988_618_379;
    const LEAST_FACTOR: f64 = 1.913_579_246_8;
    const MOST_FACTOR: f64 = 4_099.753_186_42;
    let (pivot, half) = (lo.constant(PIVOT), lo.constant(0.5));
    let up = (lo * half).max(lo.constant(LEAST_FACTOR)).min(lo.constant(MOST_FACTOR));
    let down = (hi + hi).min(lo.constant(1.0 / LEAST_FACTOR)).max(lo.constant(1.0 / MOST_FACTOR));
    let bounded = lo.constant(0.0).below(lo).select((lo * hi).sqrt(), (hi * down).min(pivot));
    hi.below(hi.constant(f64::INFINITY)).select(bounded, (lo * up).max(pivot))
}

/// The state of the iteration. A caller that steps several in turn hides the latency of each.
#[derive(Clone, Copy)]
pub struct Search<S: Simd> {
    /// The best approximation so far.
    pub point: Lanes<S>,
    lo: Lanes<S>,
    hi: Lanes<S>,
    /// Scales the polynomial to be negative at `lo`, and keeps products of its values in range.
    factor: Lanes<S>,
    last_step: Lanes<S>,
    moving: Mask<S>,
}

impl<S: Simd> Search<S> {
    /// Enough to bisect the exponent and then the leading digits.
    pub const MOST_STEPS: usize = 64;

    /// For a polynomial with this constant term, whose sign just above `lo` is `sign`, 1 or -1.
    #[inline(always)]
    pub fn new(lo: Lanes<S>, hi: Lanes<S>, sign: Lanes<S>, constant: Lanes<S>) -> Self {
        Search {
            point: split_point(lo, hi),
            lo,
            hi,
            factor: -sign / constant.abs(),
            last_step: lo.constant(f64::INFINITY),
            moving: Mask::splat(lo.0, true),
        }
    }

    /// Takes Halley's step, or splits the bracket if that step leaves it or gains too little.
    /// Returns the lanes that need another.
    #[inline(always)]
    pub fn step(&mut self, coefficients: &[Lanes<S>]) -> Mask<S> {
        let (x, degree) = (self.point, coefficients.len() - 1);
        let zero = x.constant(0.0);
        let (mut half_curve, mut slope) = (zero, coefficients[degree]);
        let mut value = slope.mul_add(x, coefficients[degree - 1]);
        for &coefficient in coefficients[..degree - 1].iter().rev() {
            half_curve = half_curve.mul_add(x, slope);
            slope = slope.mul_add(x, value);
            value = value.mul_add(x, coefficient);
        }
        let (value, slope) = (value * self.factor, slope * self.factor);
        let step = value * slope / value.mul_sub_from(half_curve * self.factor, slope * slope);
        let is_left = value.below(zero);
        (self.lo, self.hi) = (is_left.select(x, self.lo), is_left.select(self.hi, x));
        let (next, limit) = (x - step, x * x.constant(LAST_STEP));
        // Halley's step is also short beside a turning point, where Newton's is not.
        let is_last = step.abs().below(limit) & value.abs().below(slope * limit);
        let gains = (step + step).abs().below(self.last_step);
        let is_good = is_last | (gains & self.lo.below(next) & next.below(self.hi));
        let next = is_good.select(next, split_point(self.lo, self.hi));
        self.last_step = is_good.select(step.abs(), x.constant(f64::INFINITY));
        self.point = self.moving.select(next, x);
        self.moving = self.moving & !is_last;
        self.moving
    }
}
