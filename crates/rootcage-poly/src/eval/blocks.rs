//! Rectangular splitting (Paterson and Stockmeyer), for short coefficients at a long point.
//!
//! With `m` near `√d`, `p(z)` is a polynomial in `z^m` whose coefficients are sums of `m` terms
//! `a_j z^k`. That takes `2√d` long products, and all other products are by a coefficient.

use malachite::Integer;
use rootcage_ball::{ComplexBall, ComplexDyadic, Dyadic, Mag};

use super::digits::{join, split, wide};

/// Digits are at most `2^56` in size, so a column of under `2^15` products fits an `i128`.
const BITS: i64 = 56;
/// A column of a block's sum has at most twice the product of these, with one digit more.
const MOST_COEFFICIENT_DIGITS: usize = 32;
const MOST_POWERS: usize = 256;
/// Factors with more digits than this go to faster products than the school's.
const SCHOOL_DIGITS: usize = 160;

/// A Gaussian integer: the signed digits of its real and imaginary part, least first.
type Number = Vec<[i64; 2]>;
/// The same before carrying.
type Columns = Vec<[i128; 2]>;

fn digits_of(value: &Integer) -> impl Iterator<Item = i64> {
    let sign = if *value < 0u32 { -1 } else { 1 };
    split::<BITS>(value).map(move |digit| sign * digit)
}

fn from_parts(parts: [Integer; 2]) -> Number {
    let mut number = Number::new();
    for (part, value) in parts.iter().enumerate() {
        for (place, digit) in digits_of(value).enumerate() {
            number.resize(number.len().max(place + 1), [0; 2]);
            number[place][part] = digit;
        }
    }
    number
}

fn parts(number: &Number) -> [Integer; 2] {
    [0, 1].map(|part| join::<BITS>(&number.iter().map(|digit| digit[part]).collect::<Vec<i64>>()))
}

/// Sets `result` to `addend + a b / 2^(56 dropped)`, with an error of under `5` in modulus.
///
/// Each part of the product is rounded down, by under 1. Of its dropped columns only two are computed.
/// The others hold at most `2 SCHOOL_DIGITS` products each, and so sum to under `2^-47`.
#[inline]
fn multiply_add(result: &mut Number, [a, b]: [&Number; 2], dropped: usize, addend: &Columns) {
    if a.len().min(b.len()) > SCHOOL_DIGITS {
        let ([a, b], [c, d]) = (parts(a), parts(b));
        let product = [&a * &c - &b * &d, a * d + b * c].map(|x| x >> (dropped as i64 * BITS));
        return multiply_add(result, [&from_parts(product), &vec![[1, 0]]], 0, addend);
    }
    result.clear();
    let mut rest: [i128; 2] = [0; 2];
    // Two more places take the last carry.
    for k in dropped.saturating_sub(2)..(a.len() + b.len()).max(dropped + addend.len()) + 2 {
        for i in (k + 1).saturating_sub(b.len())..a.len().min(k + 1) {
            let ([a, b], [c, d]) = (a[i], b[k - i]);
            rest = [rest[0] + wide(a, c) - wide(b, d), rest[1] + wide(a, d) + wide(b, c)];
        }
        if k >= dropped {
            let more = addend.get(k - dropped).unwrap_or(&[0; 2]);
            // Rounding to nearest leaves balanced digits, which need no sign digit.
            rest = [0, 1].map(|part| rest[part] + more[part] + (1 << (BITS - 1)));
            result.push(rest.map(|x| (x as i64 & ((1 << BITS) - 1)) - (1 << (BITS - 1))));
        }
        rest = rest.map(|x| x >> BITS);
    }
    while result.pop_if(|digit| *digit == [0; 2]).is_some() {}
}

/// Gaussian integer coefficients times `2^exponent`.
#[derive(Clone)]
pub(super) struct BlockPoly {
    /// For each part and each place, that digit of every coefficient.
    digits: [Vec<Vec<i64>>; 2],
    exponent: i64,
    length: usize,
    /// A bound on the sum of the integers' moduli.
    norm: Mag,
    /// A bound on the sum of the coefficients' errors.
    blur: Mag,
}

impl BlockPoly {
    /// `None` unless the coefficients are short, at one scale.
    pub(super) fn new(terms: &[(usize, ComplexBall)]) -> Option<BlockPoly> {
        let parts = || terms.iter().flat_map(|(_, c)| c.mid.nonzero_parts());
        let (length, lowest) = (terms.last()?.0 + 1, parts().map(Dyadic::exponent).min()?);
        let radii: Mag = terms.iter().map(|(_, c)| c.rad).sum();
        // Bits far below the radii are dropped. That moves each coefficient by under two units.
        let share = radii.mul_pow2(-4) / Mag::from_f64(length as f64);
        let exponent = if radii.is_zero() { lowest } else { lowest.max(share.exponent()) };
        let dropped =
            if exponent > lowest { Mag::from_f64(2.0 * length as f64) } else { Mag::ZERO };
        let bits = parts().map(Dyadic::top).max()?.abs_diff(exponent);
        if bits > BITS as u64 * MOST_COEFFICIENT_DIGITS as u64 {
            return None;
        }
        let mut digits: [Vec<Vec<i64>>; 2] = Default::default();
        for (power, c) in terms {
            for (places, part) in digits.iter_mut().zip([&c.mid.re, &c.mid.im]) {
                for (place, digit) in digits_of(&part.floor_scaled(exponent)).enumerate() {
                    if place == places.len() {
                        places.push(vec![0; length]);
                    }
                    places[place][*power] = digit;
                }
            }
        }
        let norm = terms.iter().map(|(_, c)| c.mag()).sum::<Mag>().mul_pow2(-exponent) + dropped;
        let blur = radii + dropped.mul_pow2(exponent);
        Some(BlockPoly { digits, exponent, length, norm, blur })
    }

    /// Whether the radii, which it bounds as if they all had the largest power, allow that error.
    pub(super) fn is_sharp(&self, log2_modulus: f64, log2_error: f64) -> bool {
        let length = self.length as f64;
        self.blur.log2() + length * log2_modulus.max(0.0) <= log2_error + length.log2() + 6.0
    }

    /// The digits after the point that an error near `2^log2_error` needs.
    fn fraction(&self, log2_modulus: f64, log2_error: f64) -> f64 {
        let growth = self.length as f64 * log2_modulus.max(0.0);
        let bits = self.norm.log2() + self.exponent as f64 + growth - log2_error + 3.0;
        (bits / BITS as f64).ceil().max(1.0)
    }

    /// About how many products of digits a value takes, for each coefficient.
    pub(super) fn cost(&self, log2_modulus: f64, log2_error: f64) -> f64 {
        let (fraction, length) = (self.fraction(log2_modulus, log2_error), self.length as f64);
        let whole = 1.0 + length * log2_modulus.max(0.0) / BITS as f64;
        let short = (self.digits[0].len() + self.digits[1].len()) as f64;
        2.0 * short * (fraction + 1.0) + 6.0 * (fraction + whole) * (fraction + 8.0) / length.sqrt()
    }

    /// The value at `point`, with an error near the degree times `2^log2_error`.
    pub(super) fn evaluate(
        &self,
        point: &ComplexDyadic,
        log2_modulus: f64,
        log2_error: f64,
    ) -> ComplexBall {
        let fraction = self.fraction(log2_modulus, log2_error) as usize;
        let count = (self.length.isqrt() + 1).min(MOST_POWERS);
        let lowest = point.re.exponent().min(point.im.exponent()).min(0).unsigned_abs();
        let point_fraction = (lowest.div_ceil(BITS as u64) as usize).min(fraction);
        let z = from_parts(
            [&point.re, &point.im].map(|x| x.floor_scaled(-BITS * point_fraction as i64)),
        );
        let (mut columns, mut next, mut power) =
            (Columns::new(), Number::new(), vec![[0; 2]; fraction]);
        power.push([1, 0]);
        // Place by place, that digit of each power.
        let mut table = Number::with_capacity(count * (fraction + 2));
        for k in 0..count {
            table.resize(table.len().max(count * power.len()), [0; 2]);
            power.iter().enumerate().for_each(|(place, &digit)| table[place * count + k] = digit);
            multiply_add(&mut next, [&power, &z], point_fraction, &columns);
            std::mem::swap(&mut next, &mut power);
        }
        let mut sum = Number::new();
        for start in (0..self.length).step_by(count).rev() {
            self.block(start, &table, count, &mut columns);
            multiply_add(&mut next, [&sum, &power], fraction, &columns);
            std::mem::swap(&mut next, &mut sum);
        }
        let unit = -BITS * fraction as i64;
        let [re, im] = parts(&sum).map(|part| Dyadic::new(part, unit + self.exponent));
        let error = self.error(point.mag(), count, Mag::pow2(unit)).mul_pow2(self.exponent);
        // No power of the point exceeds both 1 and the highest one.
        let blur = self.blur * point.mag().max(Mag::ONE).pow(self.length as u64 - 1);
        ComplexBall::new(ComplexDyadic::new(re, im), error + blur)
    }

    /// Sets `columns` to the sum of `count` coefficients from `start` on, each times its power.
    fn block(&self, start: usize, table: &Number, count: usize, columns: &mut Columns) {
        columns.clear();
        columns
            .resize(table.len() / count + self.digits[0].len().max(self.digits[1].len()), [0; 2]);
        for (part, places) in self.digits.iter().enumerate() {
            for (shift, coefficients) in places.iter().enumerate() {
                for (column, powers) in columns[shift..].iter_mut().zip(table.chunks_exact(count)) {
                    let (mut re, mut im): (i128, i128) = (0, 0);
                    for (&c, &[x, y]) in coefficients[start..].iter().zip(powers) {
                        (re, im) = (re + wide(c, x), im + wide(c, y));
                    }
                    let (re, im) = if part == 0 { (re, im) } else { (-im, re) };
                    *column = [column[0] + re, column[1] + im];
                }
            }
        }
    }

    /// Let `R` bound 1 and the moduli of the point before and after it is cut, which moves it by under
    /// 2 units. By induction power `k` errs by `7k R^(k-1)` units: each step adds 5, and `2 R^(k-1)`.
    /// So with `S = R^m (1 + 7m unit)`, every power is at most `S`, and errs by `7m S` units.
    ///
    /// There are `n` blocks. A term is a product of at most `n` powers, so it errs by its coefficient
    /// times `7mn S^n` units. Each block adds 5 units, which grow by under `S^n`. The sum of the
    /// coefficients is at least 1, and the powers' exponents sum to under `length`, so `R^length` can
    /// stand for `R^(mn)`.
    fn error(&self, modulus: Mag, count: usize, unit: Mag) -> Mag {
        let (blocks, spread) = (self.length.div_ceil(count), Mag::from_f64(7.0 * count as f64));
        let growth = (modulus + unit.mul_pow2(1)).max(Mag::ONE).pow(self.length as u64)
            * (Mag::ONE + spread * unit).pow(blocks as u64);
        self.norm * (spread + Mag::from_f64(5.0)) * Mag::from_f64(blocks as f64) * growth * unit
    }
}
