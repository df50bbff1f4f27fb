//! What values alone tell of a polynomial: its leading coefficient, a root bound and its derivatives.

use std::f64::consts::TAU;

use num_complex::Complex64;
use pulp::Arch;
use rootcage_ball::{ComplexBall, ComplexDyadic, Mag, Monitor};

use crate::pairs::{Nodes, differences};

/// From a ball and a precision to balls around `p` and `p'` there.
pub type Closure = dyn Fn(&ComplexBall, u64) -> (ComplexBall, ComplexBall) + Send + Sync;

/// The leading coefficient is wanted to this many bits. Its error is relative to the corrections.
const SHARP_BITS: i64 = 24;

/// The leading coefficient and a bound on the roots. `None` if the first may be zero, or if the
/// values grow faster than this degree allows.
pub(super) fn outline(degree: usize, values: &Closure) -> Option<(ComplexBall, Mag)> {
    [4, 16, 64, 256, 1024, 4096].into_iter().find_map(|scale| {
        let bits = 128 + 4 * scale as u64;
        let (leading, root_bound) = interpolated(degree, values, scale, bits)?;
        // This only refuses: a wrong degree is a broken promise.
        let far = scale + 80;
        let value = values(&ComplexBall::ONE.mul_pow2(far), bits).0;
        let change = value.mul_pow2(-far * degree as i64).sub(&leading, 64);
        let least = leading.mag_down();
        (leading.rad.mul_pow2(SHARP_BITS) < least && change.mag_down().mul_pow2(2) < least)
            .then_some((leading, root_bound))
    })
}

/// By Lagrange's formula the leading coefficient `a` is the sum of `w_i = p(z_i) / ∏(z_i - z_j)` over
/// any `degree + 1` points. On a circle far beyond the roots, the terms are nearly equal.
///
/// Also `x p(x) / ∏(x - z_i) = a + Σ w_i z_i / (x - z_i)`. With all `|z_i| <= r`, that sum is below
/// `|a|` where `|x| > r (1 + Σ|w_i| / |a|)`, so no root is there.
fn interpolated(
    degree: usize,
    values: &Closure,
    scale: i64,
    bits: u64,
) -> Option<(ComplexBall, Mag)> {
    let point = |k: usize| -> Option<ComplexDyadic> {
        let unit =
            ComplexDyadic::from_complex64(Complex64::cis(TAU * k as f64 / (degree + 1) as f64));
        Some(unit?.round_to_unit(-40).0.mul_pow2(scale))
    };
    let nodes = Nodes::new((0..=degree).map(point).collect::<Option<_>>()?);
    let products = differences(Arch::new(), &nodes, &Monitor::default()).ok()?;
    // Factors whose errors sum to `t <= 1/4` change a product by at most `2t` of itself, either way.
    let error = Some(products.error).filter(|&error| error <= Mag::pow2(-2))?.mul_pow2(1);
    let (mut leading, mut weights, mut reach) = (ComplexBall::ZERO, Mag::ZERO, Mag::ZERO);
    for (point, row) in nodes.points().iter().zip(products.rows) {
        let product = ComplexBall::new(row.0.to_dyadic()?, row.0.mag() * error);
        let weight = values(&point.clone().into(), bits).0.div(&product, 96);
        (leading, weights) = (leading.add(&weight, 96), weights + weight.mag());
        reach = reach.max(point.mag());
    }
    let root_bound = reach * (Mag::ONE + weights / leading.mag_down());
    Some((leading, root_bound))
}

/// The precision of the values for a difference of this order: each order cancels `bits` bits.
pub(super) fn working_bits(order: usize, bits: u64) -> u64 {
    (order as u64 + 1) * bits
}

/// The Taylor coefficient of order `k >= 1` at `z`, as the divided difference on `z, z + h, … z + k h`.
/// Each further bit halves the error.
///
/// That difference is a mean of `p^(k) / k!` on the segment, so it is off by at most `k h` times the
/// largest `|p^(k+1)| / k!` there. If no root is farther than `r` from the segment, `p^(k+1)` is a sum of
/// at most `d^(k+1)` products of `a` and `d - k - 1` differences below `r`.
pub(super) fn taylor_coefficient(
    values: &Closure,
    (degree, leading, root_bound): (usize, Mag, Mag),
    (z, k): (&ComplexDyadic, usize),
    bits: u64,
) -> ComplexBall {
    if !root_bound.is_finite() {
        return ComplexBall::UNKNOWN;
    }
    let (near, precision) = (z.mag() + root_bound, working_bits(k, bits));
    let unit = near.exponent() - bits as i64;
    let point = |j: usize| z + &ComplexBall::from(j as i64).mid.mul_pow2(unit);
    let mut table = Vec::from_iter((0..=k).map(|j| values(&point(j).into(), precision).0));
    for order in 1..=k {
        let step = ComplexBall::from(order as i64).mul_pow2(unit);
        let divided = |pair: &[ComplexBall]| pair[1].sub(&pair[0], precision).div(&step, precision);
        table = table.windows(2).map(divided).collect();
    }
    let length = Mag::from_f64(k as f64).mul_pow2(unit);
    let products = Mag::from_f64(degree as f64).pow(k as u64 + 1);
    let slope = leading * products * (near + length).pow(degree.saturating_sub(k + 1) as u64);
    let ComplexBall { mid, rad } = table.swap_remove(0);
    ComplexBall::new(mid, rad + length * slope).round(bits)
}

#[cfg(test)]
mod tests {
    use super::*;

    /// `3 (x - root)^degree`.
    fn power(root: i64, degree: u64) -> Box<Closure> {
        Box::new(move |z, bits| {
            let value = z.sub(&root.into(), bits).pow(degree, bits).mul(&3.into(), bits);
            (value, ComplexBall::UNKNOWN)
        })
    }

    #[test]
    fn the_root_bound_holds_a_root_outside_the_circle() {
        for (root, degree) in [(0, 1), (-17, 1), (1000, 1), (30, 5), (1 << 40, 3)] {
            let (leading, bound) = outline(degree, &*power(root, degree as u64)).unwrap();
            assert!(leading.sub(&3.into(), 64).may_be_zero());
            assert!(bound.is_finite() && bound.to_f64() >= root.abs() as f64, "{root}");
        }
    }

    #[test]
    fn differences_enclose_the_taylor_coefficients() {
        // At 1, the coefficients of `3 (x + 2)^6` are `3 C(6, k) 3^(6 - k)`.
        let (values, outline) = (power(-2, 6), (6, Mag::from_f64(3.0), Mag::from_f64(2.0)));
        for (k, exact) in (1..).zip([4374, 3645, 1620, 405, 54, 3, 0]) {
            for bits in [4, 12, 40, 200] {
                let ball = taylor_coefficient(&*values, outline, (&ComplexDyadic::ONE, k), bits);
                assert!(ball.sub(&exact.into(), 400).may_be_zero(), "order {k}, {bits} bits");
                assert!(bits < 200 || ball.rad < Mag::pow2(-160));
            }
        }
    }
}
