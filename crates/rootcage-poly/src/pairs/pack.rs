//! Complex numbers in SIMD lanes.

use std::ops::{Add, Mul, Sub};

use num_complex::Complex64;
use pulp::Simd;
use rootcage_ball::lanes::{Lanes, WIDEST};

use super::cloud::{Cloud, Column, Point};

/// One complex number in each lane. A sum errs by `u` of its modulus, and a product by `3u`.
#[derive(Clone, Copy)]
pub(super) struct Pack<S: Simd> {
    pub re: Lanes<S>,
    pub im: Lanes<S>,
}

#[inline(always)]
fn load<S: Simd>(simd: S, values: &[f64]) -> Lanes<S> {
    Lanes(simd, S::as_simd_f64s(&values[..S::F64_LANES]).0[0])
}

impl<S: Simd> Pack<S> {
    #[inline(always)]
    pub fn splat(simd: S, z: Complex64) -> Self {
        Pack { re: Lanes::splat(simd, z.re), im: Lanes::splat(simd, z.im) }
    }

    #[inline(always)]
    pub fn zero(simd: S) -> Self {
        Pack::splat(simd, Complex64::ZERO)
    }

    /// The numbers at the start of these real and imaginary parts.
    #[inline(always)]
    pub fn load(simd: S, re: &[f64], im: &[f64]) -> Self {
        Pack { re: load(simd, re), im: load(simd, im) }
    }

    /// Zero in all but the first `count` lanes.
    #[inline(always)]
    pub fn first(self, count: usize) -> Self {
        const INDICES: [f64; WIDEST] = [0.0, 1.0, 2.0, 3.0, 4.0, 5.0, 6.0, 7.0];
        if count >= S::F64_LANES {
            return self;
        }
        let simd = self.re.0;
        let (count, zero) = (Lanes::splat(simd, count as f64), Lanes::splat(simd, 0.0));
        let indices = load(simd, &INDICES);
        Pack {
            re: count.if_above(indices, self.re, zero),
            im: count.if_above(indices, self.im, zero),
        }
    }

    #[inline(always)]
    pub fn scale(self, factor: Lanes<S>) -> Self {
        Pack { re: self.re * factor, im: self.im * factor }
    }

    /// `self * factor + addend`, for a real factor.
    #[inline(always)]
    pub fn scale_add(self, factor: Lanes<S>, addend: Self) -> Self {
        Pack { re: self.re.mul_add(factor, addend.re), im: self.im.mul_add(factor, addend.im) }
    }

    /// `self` times the conjugate of `other`.
    #[inline(always)]
    pub fn mul_conj(self, other: Self) -> Self {
        Pack {
            re: self.re.mul_add(other.re, self.im * other.im),
            im: self.re.mul_sub_from(other.im, self.im * other.re),
        }
    }

    #[inline(always)]
    pub fn norm_sqr(self) -> Lanes<S> {
        self.re.mul_add(self.re, self.im * self.im)
    }

    #[inline(always)]
    pub fn l1_norm(self) -> Lanes<S> {
        self.re.abs() + self.im.abs()
    }

    #[inline(always)]
    pub fn lane(self, lane: usize) -> Complex64 {
        Complex64::new(self.re.lane(lane), self.im.lane(lane))
    }

    #[inline(always)]
    pub fn sum(self) -> Complex64 {
        Complex64::new(self.re.sum(), self.im.sum())
    }
}

impl<S: Simd> Add for Pack<S> {
    type Output = Self;
    #[inline(always)]
    fn add(self, other: Self) -> Self {
        Pack { re: self.re + other.re, im: self.im + other.im }
    }
}

impl<S: Simd> Sub for Pack<S> {
    type Output = Self;
    #[inline(always)]
    fn sub(self, other: Self) -> Self {
        Pack { re: self.re - other.re, im: self.im - other.im }
    }
}

impl<S: Simd> Mul for Pack<S> {
    type Output = Self;
    #[inline(always)]
    fn mul(self, other: Self) -> Self {
        Pack {
            re: self.im.mul_sub_from(other.im, self.re * other.re),
            im: self.re.mul_add(other.im, self.im * other.re),
        }
    }
}

/// A stretch of a column, as whole vectors.
#[derive(Clone, Copy)]
pub(super) struct Packs<'a, S: Simd> {
    simd: S,
    re: &'a [S::f64s],
    im: &'a [S::f64s],
}

impl<'a, S: Simd> Packs<'a, S> {
    /// This many vectors from entry `start` on.
    #[inline(always)]
    pub fn new(simd: S, column: &'a Column, start: usize, vectors: usize) -> Self {
        let (re, im) = (S::as_simd_f64s(&column.re[start..]), S::as_simd_f64s(&column.im[start..]));
        Packs { simd, re: &re.0[..vectors], im: &im.0[..vectors] }
    }

    #[inline(always)]
    pub fn get(self, k: usize) -> Pack<S> {
        Pack { re: Lanes(self.simd, self.re[k]), im: Lanes(self.simd, self.im[k]) }
    }
}

/// The differences from one place to a stretch of a cloud, as [`Point::minus`] takes them.
#[derive(Clone, Copy)]
pub(super) struct Gaps<'a, S: Simd> {
    high: (Pack<S>, Packs<'a, S>),
    low: (Pack<S>, Packs<'a, S>),
    is_long: bool,
}

impl<'a, S: Simd> Gaps<'a, S> {
    #[inline(always)]
    pub fn new(simd: S, at: Point, cloud: &'a Cloud, start: usize, vectors: usize) -> Self {
        let is_long = cloud.low.is_used();
        let low = if is_long { &cloud.low } else { &cloud.high };
        Gaps {
            high: (Pack::splat(simd, at.high), Packs::new(simd, &cloud.high, start, vectors)),
            low: (Pack::splat(simd, at.low), Packs::new(simd, low, start, vectors)),
            is_long,
        }
    }

    #[inline(always)]
    pub fn get(self, k: usize) -> Pack<S> {
        let high = self.high.0 - self.high.1.get(k);
        if self.is_long { high + (self.low.0 - self.low.1.get(k)) } else { high }
    }
}
