//! The leading coefficient of a polynomial that is known only by its values.

use std::f64::consts::TAU;

use num_complex::Complex64;
use pulp::Arch;
use rootcage_ball::{ComplexBall, ComplexDyadic, Mag, Monitor};

use crate::pairs::{Nodes, differences};

/// From a ball and a precision to balls around `p` and `p'` there.
pub type Closure = dyn Fn(&ComplexBall, u64) -> (ComplexBall, ComplexBall) + Send + Sync;

/// The leading coefficient is wanted to this many bits. Its error is relative to the corrections.
const SHARP_BITS: i64 = 24;

/// `None` if it may be zero, or if the values grow faster than this degree allows.
pub(super) fn leading(degree: usize, values: &Closure) -> Option<ComplexBall> {
    [4, 16, 64, 256, 1024, 4096].into_iter().find_map(|scale| {
        let bits = 128 + 4 * scale as u64;
        let leading = interpolated(degree, values, scale, bits)?;
        // This only refuses: a wrong degree is a broken promise.
        let far = scale + 80;
        let value = values(&ComplexBall::ONE.mul_pow2(far), bits).0;
        let change = value.mul_pow2(-far * degree as i64).sub(&leading, 64);
        let least = leading.mag_down();
        (leading.rad.mul_pow2(SHARP_BITS) < least && change.mag_down().mul_pow2(2) < least)
            .then_some(leading)
    })
}

/// By Lagrange's formula it is `Σ p(z_i) / ∏(z_i - z_j)` over any `degree + 1` points. On a circle
/// far beyond the roots, the terms are nearly equal.
fn interpolated(degree: usize, values: &Closure, scale: i64, bits: u64) -> Option<ComplexBall> {
    let point = |k: usize| -> Option<ComplexDyadic> {
        let unit =
            ComplexDyadic::from_complex64(Complex64::cis(TAU * k as f64 / (degree + 1) as f64));
        Some(unit?.round_to_unit(-40).0.mul_pow2(scale))
    };
    let nodes = Nodes::new((0..=degree).map(point).collect::<Option<_>>()?);
    let products = differences(Arch::new(), &nodes, &Monitor::default()).ok()?;
    // Factors whose errors sum to `t <= 1/4` change a product by at most `2t` of itself, either way.
    let error = Some(products.error).filter(|&error| error <= Mag::pow2(-2))?.mul_pow2(1);
    nodes.points().iter().zip(products.rows).try_fold(ComplexBall::ZERO, |sum, (point, row)| {
        let product = ComplexBall::new(row.0.to_dyadic()?, row.0.mag() * error);
        Some(sum.add(&values(&point.clone().into(), bits).0.div(&product, 96), 96))
    })
}
