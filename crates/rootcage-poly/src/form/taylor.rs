//! A program on truncated series of balls: Taylor coefficients, and the two ends of its polynomial.

use std::cell::Cell;

use rootcage_ball::{ComplexBall, Mag};

use super::code::{Arithmetic, Code};

/// `h^order` times a series in `h`. Up to the length asked, missing terms are zero.
#[derive(Clone)]
pub(super) struct Series {
    pub order: i64,
    pub terms: Vec<ComplexBall>,
}

struct Truncated<'a> {
    constants: &'a [ComplexBall],
    length: usize,
    bits: u64,
    /// Whether a divisor may have been zero. An unknown ball would not do: zero times that is zero.
    is_void: Cell<bool>,
}

impl Truncated<'_> {
    /// Term `k` of a product.
    fn convolved(&self, a: &[ComplexBall], b: &[ComplexBall], k: usize) -> ComplexBall {
        let places = (k + 1).saturating_sub(b.len())..a.len().min(k + 1);
        let products = places.map(|j| a[j].mul(&b[k - j], self.bits));
        products.reduce(|sum, term| sum.add(&term, self.bits)).unwrap_or_default()
    }
}

impl Arithmetic for Truncated<'_> {
    type Value = Series;

    fn constant(&self, index: usize) -> Series {
        Series { order: 0, terms: vec![self.constants[index].round(self.bits)] }
    }

    fn add(&self, a: &Series, b: &Series) -> Series {
        let (first, second) = if a.order <= b.order { (a, b) } else { (b, a) };
        let mut sum = first.clone();
        let places = second.order.abs_diff(first.order)..self.length as u64;
        for (k, term) in places.map(|k| k as usize).zip(&second.terms) {
            sum.terms.resize(sum.terms.len().max(k + 1), ComplexBall::ZERO);
            sum.terms[k] = sum.terms[k].add(term, self.bits);
        }
        sum
    }

    fn mul(&self, a: &Series, b: &Series) -> Series {
        let length = (a.terms.len() + b.terms.len() - 1).min(self.length);
        let terms = (0..length).map(|k| self.convolved(&a.terms, &b.terms, k)).collect();
        Series { order: a.order + b.order, terms }
    }

    fn reciprocal(&self, a: &Series) -> Series {
        let first = ComplexBall::ONE.div(&a.terms[0], self.bits);
        self.is_void.set(self.is_void.get() || !first.rad.is_finite());
        let mut terms = vec![first.clone()];
        for k in 1..self.length {
            terms.push(self.convolved(&a.terms, &terms, k).mul(&first, self.bits).neg());
        }
        Series { order: -a.order, terms }
    }
}

/// The first `length` terms of the result, for the variable `x`.
pub(super) fn expand(
    code: &Code,
    constants: &[ComplexBall],
    mut x: Series,
    length: usize,
    bits: u64,
) -> Series {
    x.terms.truncate(length);
    let numbers = Truncated { constants, length, bits, is_void: Cell::new(false) };
    let [mut series] = code.run(&numbers, [x]);
    series.terms.resize(length, ComplexBall::ZERO);
    if numbers.is_void.get() {
        series.terms.fill(ComplexBall::UNKNOWN);
    }
    series
}

/// The first term that is not zero, with its order, if balls can tell it. For `x = h` that is the
/// lowest term of the polynomial, and for `x = 1/h` the highest.
pub(super) fn first_term(code: &Code, order_of_x: i64) -> Option<(i64, ComplexBall)> {
    /// The most products of balls in one attempt.
    const MOST_WORK: usize = 1 << 21;
    const SHARP_BITS: i64 = 64;
    let attempts = [(1, 128), (4, 512), (16, 2048), (64, 8192)].into_iter();
    let is_cheap = |&(length, _): &(usize, u64)| code.steps() * length.pow(3) <= MOST_WORK;
    attempts.filter(is_cheap).find_map(|(length, bits)| {
        let x = Series { order: order_of_x, terms: vec![ComplexBall::ONE] };
        let Series { order, terms } = expand(code, &code.constants_to(bits), x, length, bits);
        let (order, term) = (order..).zip(terms).find(|(_, term)| !term.is_zero())?;
        (term.rad.mul_pow2(SHARP_BITS) < term.mag_down()).then_some((order, term))
    })
}

/// With moduli for its constants, a program without division bounds its own coefficients.
struct Moduli(Vec<ComplexBall>);

impl Arithmetic for Moduli {
    type Value = Mag;

    fn constant(&self, index: usize) -> Mag {
        self.0[index].mag()
    }

    fn add(&self, a: &Mag, b: &Mag) -> Mag {
        *a + *b
    }

    fn mul(&self, a: &Mag, b: &Mag) -> Mag {
        *a * *b
    }

    fn reciprocal(&self, _: &Mag) -> Mag {
        Mag::INFINITY
    }
}

/// A bound on the sum of the moduli of the coefficients.
pub(super) fn norm(code: &Code) -> Mag {
    code.run(&Moduli(code.constants_to(30)), [Mag::ONE])[0]
}
