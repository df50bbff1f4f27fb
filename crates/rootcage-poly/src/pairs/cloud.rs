//! Points in doubles, laid out for SIMD.

use std::ops::Range;

use num_complex::Complex64;
use rootcage_ball::lanes::WIDEST;

/// A place so far away that it pulls on nothing. It pads the columns and marks their holes.
pub(super) const FAR: f64 = 1e60;

/// Complex numbers, with room after them for whole vectors. An empty column is all zeros.
#[derive(Clone, Default)]
pub(super) struct Column {
    pub re: Vec<f64>,
    pub im: Vec<f64>,
}

impl Column {
    pub fn new(values: impl ExactSizeIterator<Item = Complex64>, filler: f64) -> Column {
        let room = || Vec::with_capacity(values.len() + 2 * WIDEST);
        let mut parts: (Vec<f64>, Vec<f64>) = (room(), room());
        parts.extend(values.map(|z| (z.re, z.im)));
        let mut column = Column { re: parts.0, im: parts.1 };
        column.pad(filler);
        column
    }

    fn pad(&mut self, filler: f64) {
        self.re.extend([filler; 2 * WIDEST]);
        self.im.extend([0.0; 2 * WIDEST]);
    }

    #[inline(always)]
    pub fn is_used(&self) -> bool {
        !self.re.is_empty()
    }

    #[inline(always)]
    pub fn get(&self, i: usize) -> Complex64 {
        if self.is_used() { Complex64::new(self.re[i], self.im[i]) } else { Complex64::ZERO }
    }

    fn set(&mut self, i: usize, value: Complex64) {
        (self.re[i], self.im[i]) = (value.re, value.im);
    }
}

/// One point of a cloud. Its place is `high + low`.
#[derive(Clone, Copy)]
pub struct Point {
    pub(super) high: Complex64,
    pub(super) low: Complex64,
    pub(super) offset: Complex64,
}

impl Point {
    /// The difference of two places, each part off by under `3u` of itself, with `u = 2^-53`.
    ///
    /// A part has at most 100 bits, and its low half is below 2^-52 of its high half. If two high
    /// halves are within a factor of 2, their difference is exact (Sterbenz), and so is that of the
    /// low halves, which has at most 52 bits: only the sum is rounded. If not, the low halves are
    /// below 2^-50 of the result, and two roundings count.
    #[inline(always)]
    pub(super) fn minus(self, other: Point) -> Complex64 {
        (self.high - other.high) + (self.low - other.low)
    }
}

/// Places within [`Cloud::REACH`] of 0. Each may carry a charge, and an offset to a second place.
#[derive(Clone, Default)]
pub struct Cloud {
    count: usize,
    pub(super) high: Column,
    pub(super) low: Column,
    pub(super) charges: Column,
    pub(super) offsets: Column,
}

impl Cloud {
    /// No part of a place may be larger than this.
    pub const REACH: f64 = 1e50;

    /// Points at these places. One that is out of reach leaves a hole, which adds nothing to a sum.
    pub fn new(places: impl ExactSizeIterator<Item = Complex64>) -> Cloud {
        let admit = |z: Complex64| if Cloud::reaches(z) { z } else { FAR.into() };
        Cloud { count: places.len(), high: Column::new(places.map(admit), FAR), ..Cloud::default() }
    }

    /// Whether a point may be at this place.
    #[inline]
    pub fn reaches(place: Complex64) -> bool {
        place.re.abs() <= Cloud::REACH && place.im.abs() <= Cloud::REACH
    }

    /// Gives each point a charge, and an offset of zero if `with_offsets`.
    pub fn charged(mut self, charge: impl Fn(usize) -> Complex64, with_offsets: bool) -> Cloud {
        let unless_hole = |i: usize| if self.holds(i) { charge(i) } else { Complex64::ZERO };
        self.charges = Column::new((0..self.count).map(unless_hole), 0.0);
        if with_offsets {
            self.offsets = Column::new((0..self.count).map(|_| Complex64::ZERO), 0.0);
        }
        self
    }

    /// The number of points and holes.
    #[inline(always)]
    pub fn len(&self) -> usize {
        self.count
    }

    /// Whether there are none.
    pub fn is_empty(&self) -> bool {
        self.count == 0
    }

    /// Whether `i` is a point and not a hole.
    #[inline]
    pub fn holds(&self, i: usize) -> bool {
        self.high.re[i] != FAR
    }

    /// Point `i`.
    #[inline]
    pub fn point(&self, i: usize) -> Point {
        Point { high: self.high.get(i), low: self.low.get(i), offset: self.offsets.get(i) }
    }

    /// The place of point `i`, to double precision.
    #[inline]
    pub fn place(&self, i: usize) -> Complex64 {
        self.high.get(i)
    }

    /// Moves point `i`, unless the place is out of reach.
    #[inline]
    pub fn move_to(&mut self, i: usize, place: Complex64) {
        if Cloud::reaches(place) {
            self.high.set(i, place);
        }
    }

    /// Sets the offset of point `i`, in a cloud that has offsets.
    #[inline]
    pub fn set_offset(&mut self, i: usize, offset: Complex64) {
        self.offsets.set(i, offset);
    }

    fn columns(&self) -> [(&Column, f64); 4] {
        [(&self.high, FAR), (&self.low, 0.0), (&self.charges, 0.0), (&self.offsets, 0.0)]
    }

    /// The points of these indices.
    pub(super) fn select(&self, indices: &[usize]) -> Cloud {
        let [high, low, charges, offsets] = self.columns().map(|(column, filler)| {
            let values = indices.iter().map(|&i| column.get(i));
            if column.is_used() { Column::new(values, filler) } else { Column::default() }
        });
        Cloud { count: indices.len(), high, low, charges, offsets }
    }

    /// Becomes these ranges of `source`, in the memory that it already has.
    pub(super) fn refill(&mut self, source: &Cloud, ranges: &[Range<usize>]) {
        self.count = ranges.iter().map(Range::len).sum();
        let own = [&mut self.high, &mut self.low, &mut self.charges, &mut self.offsets];
        for (column, (from, filler)) in own.into_iter().zip(source.columns()) {
            column.re.clear();
            column.im.clear();
            if from.is_used() {
                for range in ranges {
                    column.re.extend_from_slice(&from.re[range.clone()]);
                    column.im.extend_from_slice(&from.im[range.clone()]);
                }
                column.pad(filler);
            }
        }
    }
}
