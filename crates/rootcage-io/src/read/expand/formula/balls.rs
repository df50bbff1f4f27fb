//! Arithmetic on the balls around a formula's coefficients, constant first.

use malachite::base::num::logic::traits::SignificantBits;
use rootcage_ball::{ComplexBall, Monitor, Stop};
use rootcage_poly::{BallPoly, transform};

type Balls = Vec<ComplexBall>;

/// The product of at least one factor.
pub(super) fn product(
    mut factors: Vec<Balls>,
    precision: u64,
    monitor: &Monitor,
) -> Result<Balls, Stop> {
    if factors.len() == 1 {
        return Ok(factors.remove(0));
    }
    let right = product(factors.split_off(factors.len() / 2), precision, monitor)?;
    multiply(&product(factors, precision, monitor)?, &right, precision, monitor)
}

pub(super) fn power(
    base: &[ComplexBall],
    exponent: u64,
    precision: u64,
    monitor: &Monitor,
) -> Result<Balls, Stop> {
    (0..exponent.significant_bits()).rev().try_fold(vec![ComplexBall::ONE], |power, bit| {
        let square = multiply(&power, &power, precision, monitor)?;
        if exponent >> bit & 1 == 1 {
            multiply(&square, base, precision, monitor)
        } else {
            Ok(square)
        }
    })
}

/// A product in pieces, so that a stop need not wait for all of it.
fn multiply(
    left: &[ComplexBall],
    right: &[ComplexBall],
    precision: u64,
    monitor: &Monitor,
) -> Result<Balls, Stop> {
    const PIECE_LENGTH: u64 = 1024;
    const PIECE_BITS: u64 = 1 << 22;
    let piece = (PIECE_BITS / precision).clamp(1, PIECE_LENGTH) as usize;
    let mut sums = vec![ComplexBall::ZERO; left.len() + right.len() - 1];
    for (i, a) in left.chunks(piece).enumerate() {
        for (j, b) in right.chunks(piece).enumerate() {
            monitor.check()?;
            let [a, b] = [a, b].map(|balls| BallPoly::new(balls.to_vec()));
            let terms = transform::product(&a, &b, precision).coefficients;
            for (sum, term) in sums[(i + j) * piece..].iter_mut().zip(terms) {
                *sum = if sum.is_zero() { term } else { sum.add(&term, precision) };
            }
        }
    }
    Ok(sums)
}

/// True only if no polynomial in `first` shares a root with one in `second`.
///
/// This is Euclid's algorithm. While each divisor's leading ball is clear of zero, the balls of
/// the remainder hold the true remainder, whose gcd with the divisor is that of the pair before.
/// So a last divisor that is a constant other than zero proves the gcd to be 1.
pub(super) fn are_coprime(mut first: Balls, mut second: Balls, precision: u64) -> bool {
    loop {
        while second.pop_if(|leading| leading.is_zero()).is_some() {}
        let Some((leading, lower)) = second.split_last().filter(|split| !split.0.may_be_zero())
        else {
            return false;
        };
        if lower.is_empty() {
            return true;
        }
        while first.len() > lower.len()
            && let Some(top) = first.pop()
        {
            let quotient = top.div(leading, precision);
            for (c, below) in first.iter_mut().rev().zip(lower.iter().rev()) {
                *c = c.sub(&quotient.mul(below, precision), precision);
            }
        }
        std::mem::swap(&mut first, &mut second);
    }
}
