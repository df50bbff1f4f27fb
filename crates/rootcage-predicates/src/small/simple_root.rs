//! A narrow interval about a simple positive root, from one compensated Newton step.

use pulp::Simd;
use rootcage_ball::lanes::{Lanes, Mask};

use super::{FLOOR, U, compensated_error};

/// An interval about `high + low`.
pub struct SimpleRoot<S: Simd> {
    /// The centre, rounded to nearest.
    pub high: Lanes<S>,
    /// The rest of the centre.
    pub low: Lanes<S>,
    /// A root is nearer than this to the centre, by a margin that covers rounding `low ± radius`.
    pub radius: Lanes<S>,
    /// The lanes in which that is proved.
    pub proved: Mask<S>,
}

/// Takes Newton's step from `x > 0`.
///
/// Let `M` be the sum of the terms' moduli at `x`, `v ± e` the value, and `D` the computed slope, which is
/// off by at most `(4d + 3)u dM / x`. Let `η = (|v| + e) / |D|`. If `2η <= x / 4d`, then within `2η` of `x`
/// `|p''| <= 2d²M / x²`, so the slope is within `Δ = (8u + 4η / x) d²M / x` of `D`. If `Δ <= |D| / 4`, which implies
/// that bound on `η` as `|D|` is at most about `dM / x`, the slope keeps three quarters of `D`. So there is a root
/// within `4η / 3` of `x`, and by the mean value theorem within `(4/3)(e + ηΔ) / |D|` of `x - v / D`.
#[inline(always)]
pub fn simple_root<S: Simd>(high: &[Lanes<S>], low: &[Lanes<S>], x: Lanes<S>) -> SimpleRoot<S> {
    let (degree, floor) = (high.len() - 1, x.constant(FLOOR));
    let (mut sum, mut lost, mut slope) = (high[degree], low[degree], x.constant(0.0));
    let mut total = sum.abs() + floor;
    for k in (0..degree).rev() {
        slope = slope.mul_add(x, sum);
        let (product, product_lost) = sum.two_product(x);
        let (next, sum_lost) = product.two_sum(high[k]);
        sum = next;
        lost = lost.mul_add(x, product_lost + low[k] + sum_lost);
        total = total.mul_add(x, high[k].abs() + floor);
    }
    // All below is in ratios to x, so that nothing underflows: the condition is about 1/d or more.
    // Where `rise` underflows, the floor in `total` makes `bend` too large.
    let step = (sum + lost) / slope;
    let rise = slope.abs() * x;
    let condition = total / rise;
    let value_error = condition * x.constant(compensated_error(degree));
    // These are η / x and Δ / |D|, in which 8u stands for the rounding of the slope.
    let reach = step.abs() / x + value_error;
    let bend = reach.mul_add(x.constant(4.0), x.constant(8.0 * U))
        * (condition * x.constant((degree * degree) as f64));
    let (high, low) = x.two_sum(-step);
    // The step took two roundings, and `low`, which is no larger, may take one more.
    // With 1.5 for 4/3 and 0.24 for 1/4, there is room for the rounding of the bounds.
    let relative = reach.mul_add(bend + x.constant(3.0 * U), value_error) * x.constant(1.5);
    let proved =
        bend.below(x.constant(0.24)) & floor.below(x) & rise.below(x.constant(f64::INFINITY));
    SimpleRoot { high, low, radius: relative * x, proved }
}

/// Whether Horner's rule on these descending coefficients gives 0 at `x` without any rounding.
pub fn is_exact_root(descending: impl Iterator<Item = f64>, x: f64) -> bool {
    let mut sum: f64 = 0.0;
    for coefficient in descending {
        let product = sum * x;
        // Above the floor, the error of a product is a double. Of the two differences, the one from
        // the larger summand is exact, and shows any error of the sum.
        let is_exact = sum == 0.0 || product.abs() > FLOOR && sum.mul_add(x, -product) == 0.0;
        sum = product + coefficient;
        if !(is_exact && sum - product == coefficient && sum - coefficient == product) {
            return false;
        }
    }
    sum == 0.0
}
