//! Horner's rule in fixed point, with one error bound for the whole loop.
//!
//! Numbers are signed digits in base 2^60. The spare bits let a coefficient be added without
//! carries, and let a column of products sum in an `i128`. The accumulator is never shifted by
//! bits: its unit drifts with the point's exponent, and whole digits are dropped once they fall
//! below the error aimed at.

use malachite::base::num::basic::traits::Zero;
use malachite::{Integer, Natural};
use rootcage_ball::{ComplexBall, ComplexDyadic, Dyadic, Mag, scale_by_power_of_two};
use smallvec::SmallVec;

pub(crate) const BITS: i64 = 60;
pub(crate) const MASK: i64 = (1 << BITS) - 1;
/// A column sums twice this many products below 2^121, which must stay below 2^127.
const MAX_POINT_DIGITS: usize = 16;

/// The digits of `|value|` in base `2^BITS`, least first.
pub(crate) fn split<const BITS: i64>(value: &Integer) -> impl Iterator<Item = i64> {
    let limbs: &[u64] = value.unsigned_abs_ref().as_limbs_asc();
    let bits = limbs.last().map_or(0, |top| limbs.len() * 64 - top.leading_zeros() as usize);
    (0..bits).step_by(BITS as usize).map(move |start| {
        let high = u128::from(limbs.get(start / 64 + 1).copied().unwrap_or(0));
        ((high << 64 | u128::from(limbs[start / 64])) >> (start % 64)) as i64 & ((1 << BITS) - 1)
    })
}

/// The number with these signed digits in base `2^BITS`, least first.
pub(crate) fn join<const BITS: i64>(digits: &[i64]) -> Integer {
    let mut limbs: Vec<u64> = vec![0; digits.len() + 1];
    let mut carry: i64 = 0;
    for (index, digit) in digits.iter().enumerate() {
        let start = index * BITS as usize;
        carry += digit;
        let placed = ((carry & ((1 << BITS) - 1)) as u128) << (start % 64);
        limbs[start / 64] |= placed as u64;
        limbs[start / 64 + 1] |= (placed >> 64) as u64;
        carry >>= BITS;
    }
    let top = if carry == 0 {
        Integer::ZERO
    } else {
        Integer::from(carry) << (digits.len() * BITS as usize)
    };
    top + Integer::from(Natural::from_owned_limbs_asc(limbs))
}

/// A nonzero point `(re + i im) * 2^exponent`, with parts of `length` digits below 2^60 in size.
pub(super) struct DigitPoint {
    re: [i64; MAX_POINT_DIGITS],
    im: [i64; MAX_POINT_DIGITS],
    length: usize,
    exponent: i64,
    /// An upper bound on `|re + i im| / 2^(60 length)`.
    size: f64,
}

impl DigitPoint {
    /// `None` if the point is zero or too long.
    pub(super) fn new(point: &ComplexDyadic) -> Option<DigitPoint> {
        let exponent = point.nonzero_parts().map(Dyadic::exponent).min()?;
        let length =
            point.nonzero_parts().map(Dyadic::top).max()?.abs_diff(exponent).div_ceil(BITS as u64)
                as usize;
        if length > MAX_POINT_DIGITS {
            return None;
        }
        let [re, im] = [&point.re, &point.im].map(|part| {
            let mut digits = [0; MAX_POINT_DIGITS];
            for (slot, digit) in digits.iter_mut().zip(split::<BITS>(&part.floor_scaled(exponent)))
            {
                *slot = digit * part.sign() as i64;
            }
            digits
        });
        let size = point.mag().mul_pow2(-exponent - BITS * length as i64).to_f64();
        Some(DigitPoint { re, im, length, exponent, size })
    }
}

/// One part of a coefficient: the digits of its size, between two zeros.
#[derive(Clone, Default)]
struct Part {
    digits: SmallVec<[i64; 6]>,
    exponent: i64,
    negative: bool,
}

impl Part {
    fn new(value: &Dyadic) -> Part {
        if value.is_zero() {
            return Part::default();
        }
        let digits = [0].into_iter().chain(split::<BITS>(value.mantissa())).chain([0]).collect();
        Part { digits, exponent: value.exponent(), negative: value.sign().is_lt() }
    }

    /// Adds this to a sum in units of `2^unit`, cut towards zero: the error is under one unit.
    #[inline]
    fn add_to(&self, sum: &mut Vec<i64>, unit: i64) {
        if self.digits.is_empty() {
            return;
        }
        let shift = self.exponent - unit;
        let (place, bits) = (shift.div_euclid(BITS), shift.rem_euclid(BITS));
        let end = place + self.digits.len() as i64 - 1;
        if end <= 0 {
            return;
        }
        if sum.len() < end as usize {
            sum.resize(end as usize, 0);
        }
        let source = &self.digits[(-place).max(0) as usize..];
        let flip = -i64::from(self.negative);
        for ((slot, low), high) in
            sum[place.max(0) as usize..].iter_mut().zip(source).zip(&source[1..])
        {
            let digit = (high << bits) & MASK | (*low as u64 >> (BITS - bits)) as i64;
            *slot += (digit ^ flip) - flip;
        }
    }
}

#[derive(Clone, Default)]
struct Coefficient {
    re: Part,
    im: Part,
    rad: Mag,
}

/// A polynomial with its coefficients in digits.
#[derive(Clone)]
pub(super) struct DigitPoly {
    coefficients: Vec<Coefficient>,
}

impl DigitPoly {
    pub(super) fn new(terms: &[(usize, ComplexBall)]) -> DigitPoly {
        let mut coefficients: Vec<Coefficient> = Vec::new();
        for (power, ball) in terms {
            coefficients.resize_with(*power, Coefficient::default);
            coefficients.push(Coefficient {
                re: Part::new(&ball.mid.re),
                im: Part::new(&ball.mid.im),
                rad: ball.rad,
            });
        }
        DigitPoly { coefficients }
    }

    /// The value at `point`, where the step for `a_k` works in units near `2^log2_error / |z|^k`.
    pub(super) fn evaluate(
        &self,
        point: &DigitPoint,
        log2_modulus: f64,
        log2_error: f64,
    ) -> ComplexBall {
        let mut sum = Accumulator::default();
        let wanted_unit =
            |power: usize| -> i64 { (log2_error - power as f64 * log2_modulus) as i64 - 3 };
        let mut unit = wanted_unit(self.coefficients.len());
        // The distance from the accumulator to the exact partial sum, in units.
        let mut error: f64 = 0.0;
        for (power, coefficient) in self.coefficients.iter().enumerate().rev() {
            unit += point.exponent;
            let dropped = ((wanted_unit(power) - unit) / BITS).max(0);
            unit += dropped * BITS;
            sum.multiply(point, dropped as usize);
            coefficient.re.add_to(&mut sum.re, unit);
            coefficient.im.add_to(&mut sum.im, unit);
            // The old error grows by the point's modulus. Each part loses under one unit to the
            // dropped digits and under one to the coefficient's tail: 2√2 < 3 in all, which leaves
            // room for underflow in this line.
            error =
                scale_by_power_of_two(error * point.size, BITS * (point.length as i64 - dropped))
                    + 3.0;
            if !coefficient.rad.is_zero() {
                error += coefficient.rad.mul_pow2(-unit).to_f64();
            }
        }
        // `error` itself was rounded three times a step.
        let rounding = Mag::from_f64(1.0 + 2.0 * f64::EPSILON).pow(self.coefficients.len() as u64);
        let mid = ComplexDyadic::new(
            Dyadic::new(join::<BITS>(&sum.re), unit),
            Dyadic::new(join::<BITS>(&sum.im), unit),
        );
        ComplexBall::new(mid, Mag::new(error, unit) * rounding)
    }
}

/// A Gaussian integer whose digits are at most 2^61 in size.
#[derive(Default)]
struct Accumulator {
    re: Vec<i64>,
    im: Vec<i64>,
}

impl Accumulator {
    /// Multiplies by the point's digits and drops the lowest `dropped`, rounding each part down.
    /// The digits are then at most 2^60 in size.
    #[inline]
    fn multiply(&mut self, point: &DigitPoint, dropped: usize) {
        let real_point = point.im[..point.length].iter().all(|&digit| digit == 0);
        if real_point {
            for part in [&mut self.re, &mut self.im] {
                if !part.is_empty() {
                    multiply_real(part, &point.re[..point.length]);
                }
            }
        } else {
            let length = self.re.len().max(self.im.len()) + point.length + 1;
            self.re.resize(length, 0);
            self.im.resize(length, 0);
            match point.length {
                1 => self.multiply_short(point.re[0], point.im[0]),
                _ => self.multiply_long(&point.re[..point.length], &point.im[..point.length]),
            }
        }
        trim(&mut self.re, dropped);
        trim(&mut self.im, dropped);
    }

    #[inline]
    fn multiply_short(&mut self, x: i64, y: i64) {
        let (mut re_carry, mut im_carry): (i64, i64) = (0, 0);
        for (a, b) in self.re.iter_mut().zip(&mut self.im) {
            let re = wide(*a, x) - wide(*b, y) + i128::from(re_carry);
            let im = wide(*a, y) + wide(*b, x) + i128::from(im_carry);
            (*a, *b) = (re as i64 & MASK, im as i64 & MASK);
            (re_carry, im_carry) = ((re >> BITS) as i64, (im >> BITS) as i64);
        }
        self.re.push(re_carry);
        self.im.push(im_carry);
    }

    fn multiply_long(&mut self, x: &[i64], y: &[i64]) {
        // In place: a column reads the digits at and above its own, once all have moved up.
        let (mut re_carry, mut im_carry): (i128, i128) = (0, 0);
        let length = self.re.len();
        make_room_below(&mut self.re, x.len() - 1);
        make_room_below(&mut self.im, x.len() - 1);
        for column in 0..length {
            let digits = self.re[column..].iter().zip(&self.im[column..]);
            for ((&a, &b), (&x, &y)) in digits.zip(x.iter().zip(y).rev()) {
                re_carry += wide(a, x) - wide(b, y);
                im_carry += wide(a, y) + wide(b, x);
            }
            (self.re[column], self.im[column]) = (re_carry as i64 & MASK, im_carry as i64 & MASK);
            (re_carry, im_carry) = (re_carry >> BITS, im_carry >> BITS);
        }
        (self.re[length], self.im[length]) = (re_carry as i64, im_carry as i64);
        self.re.truncate(length + 1);
        self.im.truncate(length + 1);
    }
}

#[inline(always)]
pub(crate) fn wide(a: i64, b: i64) -> i128 {
    i128::from(a) * i128::from(b)
}

fn make_room_below(digits: &mut Vec<i64>, count: usize) {
    let length = digits.len();
    digits.resize(length + count, 0);
    digits.copy_within(..length, count);
    digits[..count].fill(0);
}

#[inline]
fn multiply_real(digits: &mut Vec<i64>, x: &[i64]) {
    let length = digits.len() + x.len() + 1;
    digits.resize(length, 0);
    let mut carry: i128 = 0;
    let mut emit = |slot: &mut i64, column: i128| {
        carry += column;
        *slot = carry as i64 & MASK;
        carry >>= BITS;
    };
    if let [x] = x {
        digits.iter_mut().for_each(|digit| emit(digit, wide(*digit, *x)));
    } else {
        make_room_below(digits, x.len() - 1);
        for column in 0..length {
            let sum = digits[column..].iter().zip(x.iter().rev()).map(|(&a, &x)| wide(a, x)).sum();
            emit(&mut digits[column], sum);
        }
        digits.truncate(length);
    }
    digits.push(carry as i64);
}

/// Takes digits in `[0, 2^60)` under a sign digit, 0 or -1. Drops the lowest, which rounds down,
/// and folds away leading digits that only carry the sign.
#[inline]
fn trim(digits: &mut Vec<i64>, dropped: usize) {
    digits.drain(..dropped.min(digits.len().saturating_sub(1)));
    while let [.., below, top @ (0 | -1)] = &mut digits[..] {
        *below += *top << BITS;
        digits.pop();
    }
}
