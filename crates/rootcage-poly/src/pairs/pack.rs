//! The columns of a cloud, read as vectors.

use pulp::Simd;
use rootcage_ball::lanes::{ComplexLanes, Lanes};

use super::cloud::{Cloud, Column, Point};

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
    pub fn get(self, k: usize) -> ComplexLanes<S> {
        ComplexLanes { re: Lanes(self.simd, self.re[k]), im: Lanes(self.simd, self.im[k]) }
    }
}

/// The differences from one place to a stretch of a cloud, as [`Point::minus`] takes them.
#[derive(Clone, Copy)]
pub(super) struct Gaps<'a, S: Simd> {
    high: (ComplexLanes<S>, Packs<'a, S>),
    low: (ComplexLanes<S>, Packs<'a, S>),
    is_long: bool,
}

impl<'a, S: Simd> Gaps<'a, S> {
    #[inline(always)]
    pub fn new(simd: S, at: Point, cloud: &'a Cloud, start: usize, vectors: usize) -> Self {
        let is_long = cloud.low.is_used();
        let low = if is_long { &cloud.low } else { &cloud.high };
        Gaps {
            high: (
                ComplexLanes::splat(simd, at.high),
                Packs::new(simd, &cloud.high, start, vectors),
            ),
            low: (ComplexLanes::splat(simd, at.low), Packs::new(simd, low, start, vectors)),
            is_long,
        }
    }

    #[inline(always)]
    pub fn get(self, k: usize) -> ComplexLanes<S> {
        let high = self.high.0 - self.high.1.get(k);
        if self.is_long { high + (self.low.0 - self.low.1.get(k)) } else { high }
    }
}
