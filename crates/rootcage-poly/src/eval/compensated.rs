//! Compensated Horner in SIMD doubles: about 90 bits at several points at once.

use malachite::Integer;
use num_complex::Complex64;
use pulp::{Arch, Simd, WithSimd};
use rootcage_ball::lanes::Lanes;
use rootcage_ball::{ComplexBall, ComplexDyadic, Dyadic, Mag, UNIT_ROUNDOFF};

use crate::{ExactPoly, NewtonPolygon, two_doubles};

/// Scaled points may have a modulus up to 2^40, so eight steps grow a sum by under 2^RESCALE.
pub(super) const MAX_MODULUS: f64 = (1u64 << 40) as f64;
const RESCALE: i64 = 330;
/// The error analysis needs the degree times 2^-53 to be tiny.
const MAX_DEGREE: usize = 1 << 30;

/// A coefficient as a sum of two doubles a part, and a size that also accounts for its radius.
#[derive(Clone, Copy, Default)]
pub(super) struct Coefficient {
    pub(super) high: Complex64,
    low: Complex64,
    size: f64,
}

impl Coefficient {
    fn new([re, im]: [(f64, f64); 2], size: f64) -> Coefficient {
        Coefficient { high: Complex64::new(re.0, im.0), low: Complex64::new(re.1, im.1), size }
    }
}

/// A value `(high + low) 2^scale`, and its radius.
pub(super) struct Value {
    pub(super) high: Complex64,
    pub(super) low: Complex64,
    pub(super) scale: i64,
    pub(super) rad: Mag,
}

impl Value {
    fn to_ball(&self) -> ComplexBall {
        let [high, low] = [self.high, self.low].map(ComplexDyadic::from_complex64);
        high.zip(low).map_or(ComplexBall::UNKNOWN, |(high, low)| {
            ComplexBall::new((&high + &low).mul_pow2(self.scale), self.rad)
        })
    }
}

/// Let `M_k` be the partial sums of `M`. The four rounding errors and the low coefficient that
/// step `k` hands to the correction have modulus under `(2√2 + 2)u M_k < 5u M_k`, and summing
/// them errs by `4u` of that. So the correction stays under `5u (d + 1) M_k`, and its own step
/// errs by `4u` of that. As `M_k |w|^k <= M`, the `d + 1` steps err by `20u^2 (d + 1)(d + 2) M`.
/// Under `2u^2 M` more is for cutting the coefficients to two doubles, and the rest of the 24
/// covers the rounding of `M` and of the sizes.
fn error_factor(degree: usize) -> Mag {
    let steps = degree as f64 + 1.0;
    Mag::from_f64(24.0 * steps * (steps + 1.0) * UNIT_ROUNDOFF * UNIT_ROUNDOFF)
}

/// The polynomial `p(2^variable_scale w) / 2^value_scale`, with sizes at most 1.
pub(super) struct CompensatedPoly {
    pub(super) coefficients: Vec<Coefficient>,
    variable_scale: i64,
    value_scale: i64,
    /// The error is at most this times `M`, the polynomial of the sizes at `|w|`.
    error_factor: Mag,
}

impl CompensatedPoly {
    /// `None` for a constant, or where the exponents are beyond what scaling can hold.
    pub(super) fn new(
        terms: &[(usize, ComplexBall)],
        polygon: &NewtonPolygon,
    ) -> Option<CompensatedPoly> {
        let degree = terms.last()?.0;
        let variable_scale =
            polygon.edges().find(|edge| 2 * edge.end >= degree)?.log2_radius.round() as i64;
        if degree > MAX_DEGREE || variable_scale.unsigned_abs() > 1 << 24 {
            return None;
        }
        // Radii are part of the sizes, divided by the same factor.
        let factor = error_factor(degree);
        let size = |(power, ball): &(usize, ComplexBall)| -> Mag {
            (ball.mid.mag() + ball.rad.mul_pow2(1) / factor)
                .mul_pow2(variable_scale * *power as i64)
        };
        let sizes: Vec<Mag> = terms.iter().map(size).collect();
        let value_scale = sizes.iter().max().filter(|size| size.is_finite())?.exponent() + 1;
        let mut coefficients = vec![Coefficient::default(); degree + 1];
        for ((power, ball), size) in terms.iter().zip(sizes) {
            let shift = variable_scale * *power as i64 - value_scale;
            let parts =
                [&ball.mid.re, &ball.mid.im].map(|part| two_doubles::of_dyadic(part, shift));
            coefficients[*power] = Coefficient::new(parts, size.mul_pow2(-value_scale).to_f64());
        }
        Some(CompensatedPoly { coefficients, variable_scale, value_scale, error_factor: factor })
    }

    /// The numerator of `poly` over `2^(bit size + 1)`, with the variable as it is.
    pub(super) fn of_numerator(poly: &ExactPoly) -> CompensatedPoly {
        let shift = -1 - poly.bit_size() as i64;
        let coefficient = |(re, im): (&Integer, &Integer)| -> Coefficient {
            let parts = [re, im].map(|part| two_doubles::of_integer(part, shift));
            Coefficient::new(parts, parts[0].0.abs() + parts[1].0.abs())
        };
        let coefficients = poly.re().iter().zip(poly.im()).map(coefficient).collect();
        let error_factor =
            if poly.degree() > MAX_DEGREE { Mag::INFINITY } else { error_factor(poly.degree()) };
        CompensatedPoly { coefficients, variable_scale: 0, value_scale: 0, error_factor }
    }

    /// The scaled point, if doubles hold it exactly and it is not too large.
    pub(super) fn admit(&self, point: &ComplexDyadic) -> Option<Complex64> {
        let fits = |part: &Dyadic| -> bool {
            part.is_zero() || part.bits() <= 53 && part.exponent() - self.variable_scale > -400
        };
        let scaled = point.to_complex64_scaled(-self.variable_scale);
        (fits(&point.re) && fits(&point.im) && scaled.l1_norm() <= MAX_MODULUS).then_some(scaled)
    }

    /// The values at admitted points.
    pub(super) fn evaluate(&self, arch: Arch, points: &[Complex64]) -> Vec<ComplexBall> {
        self.values(arch, points).iter().map(Value::to_ball).collect()
    }

    pub(super) fn values(&self, arch: Arch, points: &[Complex64]) -> Vec<Value> {
        arch.dispatch(Kernel { poly: self, points })
    }
}

struct Kernel<'a> {
    poly: &'a CompensatedPoly,
    points: &'a [Complex64],
}

impl WithSimd for Kernel<'_> {
    type Output = Vec<Value>;

    #[inline(always)]
    fn with_simd<S: Simd>(self, simd: S) -> Vec<Value> {
        let mut values: Vec<Value> = Vec::with_capacity(self.points.len());
        let (zero, one) = (Lanes::splat(simd, 0.0), Lanes::splat(simd, 1.0));
        let (limit, shrink) = (
            Lanes::splat(simd, Mag::pow2(RESCALE).to_f64()),
            Lanes::splat(simd, Mag::pow2(-RESCALE).to_f64()),
        );
        // Added to M at each step: u^2 times it exceeds all that the step can lose to underflow.
        let floor = Lanes::splat(simd, 1e-270);
        for batch in self.points.chunks(S::F64_LANES) {
            let [x, y, modulus] = Lanes::of_points(simd, batch);
            let [mut re, mut im, mut re_low, mut im_low, mut size, mut rescales] = [zero; 6];
            let mut weight = one;
            for block in self.poly.coefficients.rchunks(8) {
                for c in block.iter().rev() {
                    let ((rx, e1), (iy, e2)) = (re.two_product(x), im.two_product(y));
                    let ((ry, f1), (ix, f2)) = (re.two_product(y), im.two_product(x));
                    let ((re_product, e3), (im_product, f3)) = (rx.two_sum(-iy), ry.two_sum(ix));
                    let (new_re, e4) = re_product.two_sum(Lanes::splat(simd, c.high.re) * weight);
                    let (new_im, f4) = im_product.two_sum(Lanes::splat(simd, c.high.im) * weight);
                    let e = Lanes::splat(simd, c.low.re).mul_add(weight, (e1 - e2) + (e3 + e4));
                    let f = Lanes::splat(simd, c.low.im).mul_add(weight, (f1 + f2) + (f3 + f4));
                    (re, im) = (new_re, new_im);
                    (re_low, im_low) = (
                        re_low.mul_add(x, im_low.mul_sub_from(y, e)),
                        re_low.mul_add(y, im_low.mul_add(x, f)),
                    );
                    size = size.mul_add(modulus, Lanes::splat(simd, c.size).mul_add(weight, floor));
                }
                let factor = limit.below(size).select(shrink, one);
                rescales = rescales + limit.below(size).select(one, zero);
                (re, im, re_low, im_low) =
                    (re * factor, im * factor, re_low * factor, im_low * factor);
                (size, weight) = (size * factor, weight * factor);
            }
            for lane in 0..batch.len() {
                let scale = self.poly.value_scale + RESCALE * rescales.lane(lane) as i64;
                values.push(Value {
                    high: Complex64::new(re.lane(lane), im.lane(lane)),
                    low: Complex64::new(re_low.lane(lane), im_low.lane(lane)),
                    scale,
                    rad: Mag::new(size.lane(lane), scale) * self.poly.error_factor,
                });
            }
        }
        values
    }
}
