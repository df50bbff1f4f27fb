//! A program at many points in SIMD: `p'/p` in doubles, and proved values in pairs of doubles.
//!
//! Each number has an exponent of its own, which is a whole double, so nothing overflows.

use num_complex::Complex64;
use pulp::{Arch, Simd, WithSimd};
use rootcage_ball::lanes::{ComplexLanes, Lanes, WIDEST};
use rootcage_ball::{ComplexBall, ComplexDyadic, Mag, UNIT_ROUNDOFF};

use super::code::{Arithmetic, Code};

/// The vectors that take each step together.
const VECTORS: usize = 4;
/// The points that fill them on every instruction set.
pub(super) const CHUNK: usize = VECTORS * WIDEST;
/// The bits of a pair of doubles, less those that an operation loses.
pub(super) const PAIR_BITS: u64 = 100;

const U2: f64 = UNIT_ROUNDOFF * UNIT_ROUNDOFF;
/// About 2^-200. It is added to each radius, and exceeds all that an operation on numbers below 4
/// loses to underflow, or to [`FARTHEST`].
const FLOOR: f64 = 1e-60;
/// A summand that is more than this many bits below the other is lowered by only as many.
const FARTHEST: f64 = 300.0;
/// Undoes 30 roundings in a radius, or in the moduli that it is made from.
const OUTWARD: f64 = 1.0 + 32.0 * UNIT_ROUNDOFF;
/// Sums of exponents are exact up to here.
const MOST_EXPONENT: f64 = 1e15;

/// The disc `(high + low ± radius) 2^exponent`. Each part of `low` is at most `u` times that of
/// `high`, and `|high| < 3`. Nothing is known if any of them is not finite.
#[derive(Clone, Copy)]
pub(super) struct Packed {
    high: Complex64,
    low: Complex64,
    radius: f64,
    exponent: f64,
}

impl Packed {
    pub fn new(ball: &ComplexBall) -> Packed {
        let size = ball.mag();
        let exponent = if size.is_zero() { -(1 << 20) } else { size.exponent() };
        let rounded = |value: &ComplexDyadic| value.to_complex64_scaled(0);
        let exact = |value: Complex64| ComplexDyadic::from_complex64(value).unwrap_or_default();
        if exponent.unsigned_abs() as f64 > MOST_EXPONENT {
            let zero = Complex64::ZERO;
            return Packed { high: zero, low: zero, radius: f64::INFINITY, exponent: 0.0 };
        }
        let mid = ball.mid.mul_pow2(-exponent);
        let first = rounded(&mid);
        let rest = &mid - &exact(first);
        let second = rounded(&rest);
        let error = (&rest - &exact(second)).mag() + ball.rad.mul_pow2(-exponent);
        // The first is the larger in each part, so this is their rounded sum and its exact error.
        let high = first + second;
        let (low, radius) = (second - (high - first), (error.to_f64() + FLOOR) * OUTWARD);
        Packed { high, low, radius, exponent: exponent as f64 }
    }

    fn to_ball(self) -> ComplexBall {
        let parts = [self.high, self.low].map(ComplexDyadic::from_complex64);
        let ([Some(high), Some(low)], true) = (parts, self.radius.is_finite()) else {
            return ComplexBall::UNKNOWN;
        };
        ComplexBall::new(&high + &low, Mag::from_f64(self.radius)).mul_pow2(self.exponent as i64)
    }
}

#[inline(always)]
pub(super) fn gather<S: Simd>(simd: S, value: impl Fn(usize) -> Complex64) -> ComplexLanes<S> {
    let (re, im) = (Lanes::from_fn(simd, |k| value(k).re), Lanes::from_fn(simd, |k| value(k).im));
    ComplexLanes { re, im }
}

/// The exponent of `size`, within ±1000, and the power of two that divides it out. The rough
/// logarithm and its inverse are exact on powers of two.
#[inline(always)]
pub(super) fn leveller<S: Simd>(size: Lanes<S>) -> (Lanes<S>, Lanes<S>) {
    let exponent = size.power_of_two().rough_log2();
    let exponent = exponent.max(size.constant(-1000.0)).min(size.constant(1000.0));
    (exponent, (-exponent).rough_exp2())
}

/// The larger of two exponents, and the factors that bring their numbers to it.
#[inline(always)]
fn aligners<S: Simd>(a: Lanes<S>, b: Lanes<S>) -> [Lanes<S>; 3] {
    let (top, least) = (a.max(b), a.constant(-FARTHEST));
    [top, (a - top).max(least).rough_exp2(), (b - top).max(least).rough_exp2()]
}

/// `p` and `x p'`, which are of like size at any scale of `x`.
#[derive(Clone, Copy)]
struct Dual<S: Simd> {
    value: ComplexLanes<S>,
    slope: ComplexLanes<S>,
    exponent: Lanes<S>,
}

impl<S: Simd> Dual<S> {
    #[inline(always)]
    fn new(value: ComplexLanes<S>, slope: ComplexLanes<S>, exponent: Lanes<S>) -> Self {
        let (shift, factor) = leveller(value.l1_norm() + slope.l1_norm());
        Dual { value: value.scale(factor), slope: slope.scale(factor), exponent: exponent + shift }
    }
}

struct Duals<'a, S>(S, &'a [Packed]);

impl<S: Simd> Arithmetic for Duals<'_, S> {
    type Value = Dual<S>;

    #[inline(always)]
    fn constant(&self, index: usize) -> Dual<S> {
        let (simd, Packed { high, exponent, .. }) = (self.0, self.1[index]);
        let exponent = Lanes::splat(simd, exponent);
        Dual { value: ComplexLanes::splat(simd, high), slope: ComplexLanes::zero(simd), exponent }
    }

    #[inline(always)]
    fn add(&self, a: &Dual<S>, b: &Dual<S>) -> Dual<S> {
        let [top, p, q] = aligners(a.exponent, b.exponent);
        Dual::new(
            a.value.scale_add(p, b.value.scale(q)),
            a.slope.scale_add(p, b.slope.scale(q)),
            top,
        )
    }

    #[inline(always)]
    fn mul(&self, a: &Dual<S>, b: &Dual<S>) -> Dual<S> {
        let slope = a.value.mul_add(b.slope, a.slope * b.value);
        Dual::new(a.value * b.value, slope, a.exponent + b.exponent)
    }

    #[inline(always)]
    fn reciprocal(&self, a: &Dual<S>) -> Dual<S> {
        let inverse = a.value.recip();
        Dual::new(inverse, ComplexLanes::zero(self.0) - a.slope * inverse * inverse, -a.exponent)
    }
}

/// A [`Packed`] in each lane.
#[derive(Clone, Copy)]
struct Disc<S: Simd> {
    high: ComplexLanes<S>,
    low: ComplexLanes<S>,
    radius: Lanes<S>,
    exponent: Lanes<S>,
}

/// The rounded sum and its exact error.
#[inline(always)]
pub(super) fn two_sum<S: Simd>(a: ComplexLanes<S>, b: ComplexLanes<S>) -> [ComplexLanes<S>; 2] {
    let (re, im) = (a.re.two_sum(b.re), a.im.two_sum(b.im));
    [ComplexLanes { re: re.0, im: im.0 }, ComplexLanes { re: re.1, im: im.1 }]
}

/// The product of two pairs, as a large and a small part. It errs by under `40u^2 |a||b|`.
///
/// Each part is `ab + cd`, with `|ab| + |cd| <= P = |a||b|`. Its three exact errors sum to at most
/// `2uP`, and so do its four cross terms. Forming and adding those errs by `(3 + 2 + 4 * 4) u^2 P`,
/// the products of low parts are `u^2 P` more, and `22 √2 < 40`.
#[inline(always)]
pub(super) fn product<S: Simd>(
    a: [ComplexLanes<S>; 2],
    b: [ComplexLanes<S>; 2],
) -> [ComplexLanes<S>; 2] {
    let ([p, p_low], [q, q_low]) = (a, b);
    let (rr, ii) = (p.re.two_product(q.re), (-p.im).two_product(q.im));
    let (ri, ir) = (p.re.two_product(q.im), p.im.two_product(q.re));
    let (re, im) = (rr.0.two_sum(ii.0), ri.0.two_sum(ir.0));
    let errors = ComplexLanes { re: rr.1 + ii.1 + re.1, im: ri.1 + ir.1 + im.1 };
    [ComplexLanes { re: re.0, im: im.0 }, p.mul_add(q_low, p_low.mul_add(q, errors))]
}

impl<S: Simd> Disc<S> {
    /// Scaling by a power of two is exact, but for an underflow far below what `OUTWARD` adds.
    #[inline(always)]
    fn new([large, small]: [ComplexLanes<S>; 2], radius: Lanes<S>, exponent: Lanes<S>) -> Self {
        let [high, low] = two_sum(large, small);
        let radius = (radius + radius.constant(FLOOR)) * radius.constant(OUTWARD);
        let (shift, factor) = leveller(high.l1_norm() + radius);
        let (exponent, infinite) = (exponent + shift, radius.constant(f64::INFINITY));
        let is_beyond = radius.constant(MOST_EXPONENT).below(exponent.abs());
        let radius = is_beyond.select(infinite, radius * factor);
        Disc { high: high.scale(factor), low: low.scale(factor), radius, exponent }
    }

    #[inline(always)]
    fn gather(simd: S, packed: impl Fn(usize) -> Packed) -> Self {
        Disc {
            high: gather(simd, |k| packed(k).high),
            low: gather(simd, |k| packed(k).low),
            radius: Lanes::from_fn(simd, |k| packed(k).radius),
            exponent: Lanes::from_fn(simd, |k| packed(k).exponent),
        }
    }
}

struct Discs<'a, S>(S, &'a [Packed]);

impl<S: Simd> Arithmetic for Discs<'_, S> {
    type Value = Disc<S>;

    #[inline(always)]
    fn constant(&self, index: usize) -> Disc<S> {
        let (simd, Packed { high, low, radius, exponent }) = (self.0, self.1[index]);
        let (radius, exponent) = (Lanes::splat(simd, radius), Lanes::splat(simd, exponent));
        Disc {
            high: ComplexLanes::splat(simd, high),
            low: ComplexLanes::splat(simd, low),
            radius,
            exponent,
        }
    }

    /// The two roundings err by `u^2` and `2u^2` times `|a| + |b|`, which is below 6. Where a factor
    /// is too large, the radius is only larger for it, and the centre is off by under `FLOOR`.
    #[inline(always)]
    fn add(&self, a: &Disc<S>, b: &Disc<S>) -> Disc<S> {
        let [top, p, q] = aligners(a.exponent, b.exponent);
        let [large, error] = two_sum(a.high.scale(p), b.high.scale(q));
        let radius = a.radius * p + b.radius * q + top.constant(20.0 * U2);
        Disc::new([large, error + (a.low.scale(p) + b.low.scale(q))], radius, top)
    }

    #[inline(always)]
    fn mul(&self, a: &Disc<S>, b: &Disc<S>) -> Disc<S> {
        let (p, q) = (a.high.norm_sqr().sqrt(), b.high.norm_sqr().sqrt());
        let radius = p * (b.radius + q * q.constant(40.0 * U2)) + (q + b.radius) * a.radius;
        Disc::new(product([a.high, a.low], [b.high, b.low]), radius, a.exponent + b.exponent)
    }

    /// For `y` within `5u` of `1/a`, and `ρ = 1 - a y`, `1/a` is `y + y ρ` to within `26u^2 |y|`. The
    /// computed `ρ` errs by `40u^2` and two roundings of at most `7u^2`, and its product with `y` by
    /// `15u^2 |y|`: under `100u^2 |y|` in all. The disc adds `r / (|a| (|a| - r))`, where `r < |a| / 2`.
    #[inline(always)]
    fn reciprocal(&self, a: &Disc<S>) -> Disc<S> {
        let (y, size) = (a.high.recip(), a.high.norm_sqr().sqrt());
        let [large, small] = product([a.high, a.low], [y, ComplexLanes::zero(self.0)]);
        let residual = ComplexLanes::splat(self.0, Complex64::ONE) - large - small;
        let radius = (a.radius / (size - a.radius) + size.constant(100.0 * U2)) / size;
        let radius = (a.radius + a.radius).below(size).select(radius, size.constant(f64::INFINITY));
        Disc::new([y, y * residual], radius, -a.exponent)
    }
}

struct Job<'a, T> {
    code: &'a Code,
    constants: &'a [Packed],
    points: &'a [T],
}

impl WithSimd for Job<'_, Complex64> {
    type Output = Vec<Complex64>;

    #[inline(always)]
    fn with_simd<S: Simd>(self, simd: S) -> Vec<Complex64> {
        let (width, mut ratios) = (S::F64_LANES, Vec::with_capacity(self.points.len()));
        let (origin, zero) = (ComplexLanes::zero(simd), Lanes::splat(simd, 0.0));
        for points in self.points.chunks(VECTORS * width) {
            let mut x = [Dual { value: origin, slope: origin, exponent: zero }; VECTORS];
            for (j, x) in x.iter_mut().enumerate() {
                let z = gather(simd, |k| points[(j * width + k).min(points.len() - 1)]);
                *x = Dual::new(z, z, zero);
            }
            let results = self.code.run(&Duals(simd, self.constants), x);
            for (k, point) in points.iter().enumerate() {
                let Dual { value, slope, .. } = results[k / width];
                ratios.push(slope.lane(k % width).fdiv(value.lane(k % width)).fdiv(*point));
            }
        }
        ratios
    }
}

impl WithSimd for Job<'_, Packed> {
    type Output = Vec<Packed>;

    #[inline(always)]
    fn with_simd<S: Simd>(self, simd: S) -> Vec<Packed> {
        let (width, mut values) = (S::F64_LANES, Vec::with_capacity(self.points.len()));
        for points in self.points.chunks(VECTORS * width) {
            let mut x = [Disc::gather(simd, |_| points[0]); VECTORS];
            for (j, x) in x.iter_mut().enumerate() {
                *x = Disc::gather(simd, |k| points[(j * width + k).min(points.len() - 1)]);
            }
            let results = self.code.run(&Discs(simd, self.constants), x);
            for k in 0..points.len() {
                let (Disc { high, low, radius, exponent }, k) = (results[k / width], k % width);
                let (radius, exponent) = (radius.lane(k), exponent.lane(k));
                values.push(Packed { high: high.lane(k), low: low.lane(k), radius, exponent });
            }
        }
        values
    }
}

/// The constants of a code, for the functions below.
pub(super) fn pack(code: &Code) -> Vec<Packed> {
    code.constants_to(128).iter().map(Packed::new).collect()
}

/// `p'/p` at each point, without a proof.
pub(super) fn ratios(
    arch: Arch,
    code: &Code,
    constants: &[Packed],
    points: &[Complex64],
) -> Vec<Complex64> {
    arch.dispatch(Job { code, constants, points })
}

/// A ball around the value at each point.
pub(super) fn values<'a>(
    arch: Arch,
    code: &Code,
    constants: &[Packed],
    points: impl Iterator<Item = &'a ComplexDyadic>,
) -> Vec<ComplexBall> {
    let points: Vec<Packed> = points.map(|point| Packed::new(&point.clone().into())).collect();
    let values = arch.dispatch(Job { code, constants, points: &points });
    values.into_iter().map(Packed::to_ball).collect()
}
