//! A secular equation, evaluated as the sum that it is.

use std::collections::HashSet;

use num_complex::Complex64;
use pulp::{Arch, Simd, WithSimd};
use rootcage_ball::lanes::{ComplexLanes, Lanes};
use rootcage_ball::{ComplexBall, ComplexDyadic, Mag, Monitor, Stop, UNIT_ROUNDOFF};

use super::Gaussian;
use super::lanes::{gather, leveller, product, two_sum};
use crate::pairs::cauchy_sums;
use crate::two_doubles;

/// The sizes at which nothing overflows, and underflow loses less than any rounding.
const MODERATE: std::ops::Range<f64> = 1e-30..1e15;
/// The blur of a difference from a pole is its relative error. The blurs may add up to this, since the
/// bounds are of the first order in them, and a difference that is sharper is far from underflow.
const MOST_BLUR: f64 = 1e-6;

/// `1 - Σ a / (x - b)`, times all `x - b`. Each number is a high and a low double.
pub struct Secular {
    weights: [Vec<Complex64>; 2],
    poles: [Vec<Complex64>; 2],
    /// The high parts of the poles.
    places: HashSet<[u64; 2]>,
}

/// A key that equal doubles share: adding zero turns -0 into 0.
fn place(z: &Complex64) -> [u64; 2] {
    [z.re + 0.0, z.im + 0.0].map(f64::to_bits)
}

/// Two doubles within `2u^2` of a number, if it is 0 or of moderate size.
fn pair(z: &ComplexDyadic) -> Option<[Complex64; 2]> {
    (z.is_zero() || MODERATE.contains(&z.mag().to_f64())).then_some(())?;
    let [re, im] = [&z.re, &z.im].map(|part| two_doubles::of_dyadic(part, 0));
    Some([Complex64::new(re.0, im.0), Complex64::new(re.1, im.1)])
}

impl Secular {
    /// From `a, b, a, b, …`, if they are of moderate size and doubles tell the poles apart.
    pub fn new(numbers: impl Iterator<Item = Gaussian>) -> Option<Secular> {
        let mut lists: [[Vec<Complex64>; 2]; 2] = Default::default();
        for (k, (re, im)) in numbers.enumerate() {
            let parts = pair(&ComplexBall::from_rationals(&re, &im, 128).mid)?;
            lists[k % 2].iter_mut().zip(parts).for_each(|(list, part)| list.push(part));
        }
        let [weights, poles] = lists;
        let places: HashSet<[u64; 2]> = poles[0].iter().map(place).collect();
        (places.len() == poles[0].len()).then_some(Secular { weights, poles, places })
    }

    pub(super) fn degree(&self) -> usize {
        self.poles[0].len()
    }

    /// `p'/p` for the polynomial without its `zeros` roots at 0, in near-linear time and without a
    /// proof. It is unknown at a pole.
    pub(super) fn ratios(
        &self,
        zeros: usize,
        points: &[Complex64],
        monitor: &Monitor,
    ) -> Result<Vec<Complex64>, Stop> {
        let ones = vec![Complex64::ONE; self.degree()];
        let sums = cauchy_sums(&self.poles[0], &self.weights[0], points, monitor)?;
        let below = cauchy_sums(&self.poles[0], &ones, points, monitor)?;
        let ratio = |(k, point): (usize, &Complex64)| -> Complex64 {
            let ratio =
                sums[k].slope / (1.0 - sums[k].value) + below[k].value - zeros as f64 / point;
            if self.places.contains(&place(point)) { f64::NAN.into() } else { ratio }
        };
        Ok(points.iter().enumerate().map(ratio).collect())
    }

    /// A ball around the value at each point. The sum has twice the bits of a double, and the product
    /// only those of one, so the balls are narrow just near the roots.
    pub(super) fn values(&self, arch: Arch, points: &[&ComplexDyadic]) -> Vec<ComplexBall> {
        let unknown = [Complex64::from(f64::NAN); 2];
        // The blur keeps a difference from underflow only if the point is of moderate size, so not 0.
        let pairs = points.iter().map(|z| pair(z).filter(|_| !z.is_zero()).unwrap_or(unknown));
        arch.dispatch(Job { secular: self, points: &Vec::from_iter(pairs) })
    }
}

struct Job<'a> {
    secular: &'a Secular,
    points: &'a [[Complex64; 2]],
}

/// The running sum and product in each lane.
#[derive(Clone, Copy)]
struct Totals<S: Simd> {
    sum: [ComplexLanes<S>; 2],
    /// The sizes of the terms of the sum.
    size: Lanes<S>,
    /// Those sizes, each times the blur of its difference.
    blurred: Lanes<S>,
    /// The relative errors of the differences, in units of `8u^2`.
    blur: Lanes<S>,
    product: ComplexLanes<S>,
    exponent: Lanes<S>,
}

impl<S: Simd> Totals<S> {
    /// The pair `g` is within `6u^2 (|z| + |b|)` of `z - b`, by the errors of those two and two roundings.
    /// `y` is within `5u` of `1/g`, so `q` is within `9u` of `a/g`. The residual `a - q g` errs by
    /// `80u^2 |a|`, and its product with `y` by `72u^2 |q|` more. So a term errs by under `160u^2 |q|`,
    /// and by the blur of `g`.
    #[inline(always)]
    fn include(&mut self, simd: S, z: [ComplexLanes<S>; 2], [a, b]: [[Complex64; 2]; 2]) {
        let a = [ComplexLanes::splat(simd, a[0]), ComplexLanes::splat(simd, a[1])];
        let b = [ComplexLanes::splat(simd, -b[0]), ComplexLanes::splat(simd, -b[1])];
        let [large, error] = two_sum(z[0], b[0]);
        let g = two_sum(large, error + (z[1] + b[1]));
        let (y, zero) = (g[0].recip(), ComplexLanes::zero(simd));
        let q = a[0] * y;
        let [large, small] = product(g, [q, zero]);
        let rest = (a[0] - large - small + a[1]) * y;
        let [high, error] = two_sum(self.sum[0], zero - q);
        self.sum = [high, self.sum[1] + (error - rest)];
        let (size, blur) = (q.l1_norm(), (z[0].l1_norm() + b[0].l1_norm()) * y.l1_norm());
        (self.size, self.blur) = (self.size + size, self.blur + blur);
        self.blurred = size.mul_add(blur, self.blurred);
        let product = self.product * g[0];
        let (shift, factor) = leveller(product.l1_norm());
        (self.product, self.exponent) = (product.scale(factor), self.exponent + shift);
    }

    /// After `m` terms. The low part of the sum stays below `(m + 9) u` times the size, and each term
    /// rounds it twice. With the terms' own errors that makes under `2 (m + 10)^2 u^2` times the size.
    /// Each factor of the product errs by its blur and `4u`. The factors 3, 8 and 2 leave room for
    /// the errors of the second order and for the rounding of the bounds.
    fn ball(&self, lane: usize, terms: usize) -> Option<ComplexBall> {
        let (m, u) = (terms as f64, UNIT_ROUNDOFF);
        let [size, blurred, blur] = [self.size, self.blurred, self.blur].map(|x| x.lane(lane));
        let blur = 8.0 * u * u * blur;
        (blur < MOST_BLUR).then_some(())?;
        let exact = |z: ComplexLanes<S>| ComplexDyadic::from_complex64(z.lane(lane));
        let error = u * u * (3.0 * (m + 10.0).powi(2) * size + 8.0 * blurred);
        let sum =
            ComplexBall::new(&exact(self.sum[0])? + &exact(self.sum[1])?, Mag::from_f64(error));
        let product = exact(self.product)?;
        let error = product.mag() * Mag::from_f64(2.0 * (4.0 * m * u + blur));
        let value = sum.mul(&ComplexBall::new(product, error), 64);
        Some(value.mul_pow2(self.exponent.lane(lane) as i64))
    }
}

impl WithSimd for Job<'_> {
    type Output = Vec<ComplexBall>;

    #[inline(always)]
    fn with_simd<S: Simd>(self, simd: S) -> Vec<ComplexBall> {
        let Secular { weights, poles, .. } = self.secular;
        let (one, zero) = (ComplexLanes::splat(simd, Complex64::ONE), Lanes::splat(simd, 0.0));
        let mut balls = Vec::with_capacity(self.points.len());
        for points in self.points.chunks(S::F64_LANES) {
            let point = |k: usize| points[k.min(points.len() - 1)];
            let z = [gather(simd, |k| point(k)[0]), gather(simd, |k| point(k)[1])];
            let (sum, size) = ([one, ComplexLanes::zero(simd)], one.re);
            let mut totals =
                Totals { sum, size, blurred: zero, blur: zero, product: one, exponent: zero };
            for k in 0..poles[0].len() {
                totals.include(
                    simd,
                    z,
                    [[weights[0][k], weights[1][k]], [poles[0][k], poles[1][k]]],
                );
            }
            let ball = |lane: usize| totals.ball(lane, poles[0].len());
            balls.extend((0..points.len()).map(|lane| ball(lane).unwrap_or(ComplexBall::UNKNOWN)));
        }
        balls
    }
}
