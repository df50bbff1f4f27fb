//! The degree of a formula, and estimates of its size and of what its values cost.

use super::Formula;

/// What is known of a formula without evaluating it.
#[derive(Clone, Copy, Debug)]
pub(super) struct Shape {
    /// The terms below this power are zero.
    pub low: usize,
    /// The degree if no leading terms cancel.
    pub degree: usize,
    pub real: bool,
    /// About how many bits the coefficients are from 1, either way.
    pub range: f64,
    /// The cost of the leading coefficient at [`PROBE`] bits.
    pub cost: f64,
    /// The cost of all coefficients at that precision.
    pub work: f64,
    /// The ranges of all the constants inside, summed. More bits than a few times that seldom cancel.
    pub spread: f64,
}

/// The first precision at which a constant gets to show that it is not zero.
pub(super) const PROBE: u64 = 64;
/// The costs, at [`PROBE`] bits, of an operation on two balls and of a function.
pub(super) const BALL_COST: f64 = 1000.0;
pub(super) const CALL_COST: f64 = 20_000.0;

/// How much dearer an evaluation is at this precision than at [`PROBE`] bits.
pub(super) fn dearness(precision: u64) -> f64 {
    (precision as f64 / PROBE as f64).powf(1.5)
}

impl Shape {
    pub fn of_all(operands: &[Formula], combine: fn(Shape, Shape) -> Shape) -> Shape {
        let shapes = operands.iter().map(|operand| operand.shape);
        shapes.reduce(combine).expect("a sum or a product has an inexact operand")
    }

    pub fn sum(self, other: Shape) -> Shape {
        let degree = self.degree.max(other.degree);
        let cost = |term: Shape| if term.degree == degree { term.cost + BALL_COST } else { 0.0 };
        Shape {
            low: self.low.min(other.low),
            degree,
            real: self.real && other.real,
            range: self.range.max(other.range),
            cost: cost(self) + cost(other),
            work: self.work + other.work,
            spread: self.spread + other.spread,
        }
    }

    pub fn product(self, other: Shape) -> Shape {
        Shape {
            low: self.low + other.low,
            degree: self.degree + other.degree,
            real: self.real && other.real,
            range: self.range + other.range,
            cost: self.cost + other.cost + BALL_COST,
            work: self.work + other.work,
            spread: self.spread + other.spread,
        }
    }

    /// The precisions at which to look for the first digit of a value, lowest first.
    pub fn probes(self) -> impl Iterator<Item = u64> {
        let most = 4096.0 + 8.0 * self.spread;
        let ladder = std::iter::successors(Some(PROBE), |bits| bits.checked_mul(4));
        ladder.take_while(move |&bits| bits as f64 <= most)
    }
}
