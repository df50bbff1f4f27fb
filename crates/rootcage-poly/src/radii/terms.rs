//! Coefficients as balls of signed digits, all in one array.
//!
//! Every digit sits at a multiple of [`BITS`], so products of digits add up without shifts.

use malachite::Integer;
use rootcage_ball::{ComplexBall, Dyadic, Mag};

use crate::eval::digits::{join, split};

/// A digit is at most `2^(BITS - 1)` in size.
pub(super) const BITS: i64 = 58;
/// Bits kept below the radius of a ball.
pub(super) const GUARD: i64 = 6;

/// One coefficient. Its magnitudes are relative to `2^frame`.
#[derive(Clone, Copy, Debug)]
pub(super) struct Term {
    pub(super) frame: i128,
    /// The first digit counts `2^(BITS top)`, and each later one a place less.
    pub(super) top: i128,
    /// The digits from here on are zero.
    pub(super) length: usize,
    /// Bounds the modulus on the whole ball.
    pub(super) size: Mag,
    pub(super) rad: Mag,
}

/// Each term has `planes` rows of `stride` digits: the real part and, unless all is real, the
/// imaginary part and the sum of the two, with which three products make a complex one.
pub(super) struct Terms {
    pub(super) list: Vec<Term>,
    digits: Vec<i64>,
    pub(super) stride: usize,
    pub(super) planes: usize,
}

/// The place of the digit that holds this bit.
pub(super) fn place_of(bit: i128) -> i128 {
    match i64::try_from(bit) {
        Ok(bit) => bit.div_euclid(BITS).into(),
        Err(_) => bit.div_euclid(BITS.into()),
    }
}

/// Brings all columns but the first to the size of digits. The highest comes first.
pub(super) fn carry(columns: &mut [i128]) {
    let mut carry: i128 = 0;
    for column in columns[1..].iter_mut().rev() {
        let sum = *column + carry;
        carry = (sum + (1 << (BITS - 1))) >> BITS;
        *column = sum - (carry << BITS);
    }
    columns[0] += carry;
}

impl Terms {
    pub(super) fn new(precision: u64, is_real: bool) -> Terms {
        // The first and last digit are partly empty, and a product needs one more below them.
        let stride = precision.div_ceil(BITS as u64) as usize + 4;
        Terms { list: Vec::new(), digits: Vec::new(), stride, planes: if is_real { 1 } else { 3 } }
    }

    pub(super) fn append(&mut self, mut other: Terms) {
        self.list.append(&mut other.list);
        self.digits.append(&mut other.digits);
    }

    #[inline]
    pub(super) fn row(&self, k: usize, plane: usize) -> &[i64] {
        &self.digits[(k * self.planes + plane) * self.stride..][..self.stride]
    }

    /// The real (0) or imaginary (1) part of a midpoint, over `2^frame`.
    pub(super) fn part(&self, k: usize, plane: usize) -> Dyadic {
        let Term { frame, top, length, .. } = self.list[k];
        if plane >= self.planes || length == 0 {
            return Dyadic::ZERO;
        }
        let digits: Vec<i64> = self.row(k, plane)[..length].iter().rev().copied().collect();
        let unit = (top + 1 - length as i128) * i128::from(BITS) - frame;
        Dyadic::new(join::<BITS>(&digits), unit as i64)
    }

    /// Adds the coefficient `ball 2^frame`.
    pub(super) fn push_ball(&mut self, ball: &ComplexBall, frame: i128) {
        let highest = if ball.mid.is_zero() { 0 } else { ball.mid.mag().exponent() };
        let top = place_of(frame + i128::from(highest)) + 1;
        let unit = ((top - self.stride as i128) * i128::from(BITS) - frame) as i64;
        let (mid, rounding) = ball.mid.clone().round_to_unit(unit);
        let columns = |part: &Dyadic| -> Vec<i128> {
            let whole: Integer = part.floor_scaled(unit);
            let mut columns = vec![0; self.stride + 1];
            for (column, digit) in columns.iter_mut().rev().zip(split::<BITS>(&whole)) {
                *column = i128::from(digit * part.sign() as i64);
            }
            columns
        };
        let (mut re, mut im) = (columns(&mid.re), columns(&mid.im));
        self.push_columns([&mut re, &mut im], top, ball.rad + rounding, frame);
    }

    /// Adds the coefficient whose parts are sums of columns, the first at place `top`. The first
    /// must end up within a digit. `rad` is relative to `2^frame`.
    pub(super) fn push_columns(
        &mut self,
        [re, im]: [&mut [i128]; 2],
        top: i128,
        mut rad: Mag,
        frame: i128,
    ) {
        carry(re);
        carry(im);
        let is_used = |&c: &usize| re[c] != 0 || im[c] != 0;
        let first = (0..re.len()).find(is_used).unwrap_or(0);
        let end = (0..re.len()).rfind(is_used).map_or(0, |last| last + 1);
        let top = top - first as i128;
        let first_bit = (top * i128::from(BITS) - frame) as i64;
        let above_noise =
            first_bit.saturating_sub(rad.exponent()).saturating_add(GUARD + 2 * BITS - 1);
        let length = (end - first).min(self.stride).min((above_noise / BITS).max(0) as usize);
        if length < end - first {
            // Each part's digits from there on make just over half a unit of the one before.
            rad += Mag::pow2(first_bit + BITS - BITS * length as i64);
        }
        let start = self.digits.len();
        self.digits.resize(start + self.planes * self.stride, 0);
        for (plane, row) in self.digits[start..].chunks_mut(self.stride).enumerate() {
            for (digit, c) in row[..length].iter_mut().zip(first..) {
                *digit = [re[c], im[c], re[c] + im[c]][plane] as i64;
            }
        }
        // Two digits give the modulus, at least 1/2 of the first's unit, to 2^-50 of itself.
        let leading = |part: &[i128]| -> f64 {
            let digit = |c: usize| if c < length { part[first + c] as i64 as f64 } else { 0.0 };
            digit(0) + digit(1) / (1u64 << BITS) as f64
        };
        let (x, y) = (leading(re), leading(im));
        let size = Mag::new((x * x + y * y).sqrt() * (1.0 + 1e-14), first_bit) + rad;
        self.list.push(Term { frame, top, length, size, rad });
    }
}
