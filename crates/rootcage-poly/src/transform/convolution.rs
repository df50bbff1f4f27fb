//! Products of dyadic polynomials, through exact integer products.

use malachite::base::polynomial::Polynomial;
use malachite::integer_polynomial::IntegerPolynomial;
use rootcage_ball::{Dyadic, RealBall};

/// Consecutive coefficients as integers times `2^unit`.
struct Block {
    start: usize,
    unit: i64,
    integers: IntegerPolynomial,
}

/// Cuts where the bits of the coefficients would span far more than the precision, so that small
/// coefficients keep their digits and the integers stay short.
fn blocks(values: &[Dyadic], precision: u64) -> Vec<Block> {
    let widest = precision.saturating_mul(3).saturating_add(512);
    let mut blocks: Vec<Block> = Vec::new();
    let mut start = 0;
    while let Some(zeros) = values[start..].iter().position(|value| !value.is_zero()) {
        start += zeros;
        let (mut unit, mut top, mut end) =
            (values[start].exponent(), values[start].top(), start + 1);
        for (k, value) in values.iter().enumerate().skip(end).filter(|(_, value)| !value.is_zero())
        {
            let (low, high) = (unit.min(value.exponent()), top.max(value.top()));
            if high.abs_diff(low) > widest {
                break;
            }
            (unit, top, end) = (low, high, k + 1);
        }
        let integers = values[start..end].iter().map(|value| value.floor_scaled(unit)).collect();
        blocks.push(Block {
            start,
            unit,
            integers: IntegerPolynomial::from_coefficients_asc(integers),
        });
        start = end;
    }
    blocks
}

/// The product of two non-empty coefficient lists. Only the sums of block products are rounded.
pub(super) fn convolve(a: &[Dyadic], b: &[Dyadic], precision: u64) -> Vec<RealBall> {
    let mut sums = vec![RealBall::ZERO; a.len() + b.len() - 1];
    let right = blocks(b, precision);
    for x in blocks(a, precision) {
        for y in &right {
            let terms = (&x.integers * &y.integers).into_coefficients_asc();
            for (sum, term) in sums[x.start + y.start..].iter_mut().zip(terms) {
                *sum = sum.add(&Dyadic::new(term, x.unit + y.unit).into(), precision);
            }
        }
    }
    sums
}
