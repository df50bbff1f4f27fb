//! How many terms and bits a model needs, and what it will cost. These are estimates: a poor one
//! gives a model with a larger error, and that error is bounded all the same.

use std::f64::consts::LOG2_E;
use std::ops::Range;

use super::terms::Term;
use super::{Segment, Terms};

/// The size of the polynomial at a point, as binary logarithms.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Sample {
    /// Of `|x|`.
    pub place: f64,
    /// Of `|p(x)|`.
    pub size: f64,
}

/// The plan of one model.
#[derive(Clone, Debug)]
pub struct Layout {
    /// The indices of the terms that matter. The model is of `p(x) / x^k` for the first one's power.
    pub(super) kept: Range<usize>,
    /// The binary logarithm of the error aimed at.
    pub(super) aim: f64,
    /// The coefficients to compute.
    pub(super) count: usize,
    /// The binary logarithm of the radius in `t` from which the others are bounded.
    pub(super) reach: f64,
    bits: f64,
    cost: f64,
}

/// `log2(1 + 2^x)`.
pub(super) fn log2_one_plus(x: f64) -> f64 {
    x.max(0.0) + (-x.abs()).exp2().ln_1p() * LOG2_E
}

impl Layout {
    /// The bits that the largest term needs.
    pub fn bits(&self) -> u64 {
        self.bits as u64
    }

    /// The work of making the model and searching it, in steps of about a nanosecond.
    pub fn cost(&self) -> f64 {
        self.cost
    }
}

impl Terms {
    /// The plan of a model whose error is `margin` bits below the least of `samples`.
    pub fn layout(&self, segment: &Segment, samples: &[Sample], margin: u64) -> Layout {
        let (terms, near) = (&self.0[..], segment.near.mag().log2());
        let ratio = segment.width.mag().log2() - near;
        // What is dropped counts once for each term.
        let slack = (terms.len() as f64).log2() + 2.0;
        let aim_over = |power: usize| -> f64 {
            let sizes = samples.iter().map(|sample| sample.size - power as f64 * sample.place);
            sizes.fold(f64::INFINITY, f64::min) - margin as f64
        };
        let (mut first, mut dropped) = (0, f64::NEG_INFINITY);
        while let [term, next, ..] = &terms[first..] {
            dropped = dropped.max(term.log2_at(near));
            if dropped - next.power as f64 * near > aim_over(next.power) - slack {
                break;
            }
            first += 1;
        }
        let (lowest, aim) = (terms[first].power, aim_over(terms[first].power));
        let excess = |term: &Term, log2_x: f64| term.log2_at(log2_x) - lowest as f64 * log2_x - aim;
        let far = near + log2_one_plus(ratio);
        let last = terms.iter().rposition(|term| excess(term, far) > -slack);
        let kept = first..last.unwrap_or(0).max(first) + 1;
        let length = terms[kept.end - 1].power - lowest + 1;
        let highest = |log2_x: f64| -> f64 {
            terms[kept.clone()].iter().map(|term| excess(term, log2_x)).fold(0.0, f64::max)
        };
        // On |t| <= 2^reach no term is above `highest`, so each coefficient gains `reach` bits.
        let count_from = |reach: f64| {
            (highest(near + log2_one_plus(ratio + reach)) + (kept.len() as f64).log2()) / reach
                + 1.0
        };
        let mut reach = (-ratio - (length as f64).log2()).max(0.25);
        let mut count = count_from(reach);
        loop {
            let next = reach + reach.min(1.0);
            match count_from(next) {
                fewer if fewer < count - 0.25 => (reach, count) = (next, fewer),
                _ => break,
            }
        }
        let (count, bits) = (length.min(count as usize + 1), highest(far));
        let cost = cost(kept.len() as f64, length as f64, count as f64, bits);
        Layout { kept, aim, count, reach, bits, cost }
    }
}

/// Fitted to timings: the products for each term and each coefficient, the shift from `length`
/// coefficients to `count`, and a few shifts of the model itself.
fn cost(terms: f64, length: f64, count: f64, bits: f64) -> f64 {
    let product = 300.0 + (bits / 64.0).powi(2).min(4.0 * bits);
    let addition = 0.15 * (1.0 + (bits + count * (3.0 * length / count).log2()) / 200.0);
    let shift = count * length.min(64.0 * terms) * addition;
    5000.0 + (terms + 4.0 * count) * product + shift + 3.0 * count * count * addition
}
