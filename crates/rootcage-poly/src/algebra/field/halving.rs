//! Euclid's algorithm in near-linear time (Knuth, Schönhage, Moenck).
//!
//! The first half of the quotients depends only on the upper halves of the two polynomials. Every
//! step is a matrix of determinant ±1, so whatever the quotients are, the gcd stays the same.

use malachite::Integer;
use malachite::base::polynomial::Polynomial;
use malachite::integer_polynomial::IntegerPolynomial;
use pulp::Arch;
use rootcage_ball::parallel::join;
use rootcage_ball::{Monitor, Stop};

use super::{Field, Subtract, trimmed};

/// Up to this length, a factor or a quotient is taken term by term.
const SCHOOL_LENGTH: usize = 400;
/// Up to this length, halving goes one quotient at a time.
const STEPWISE_LENGTH: usize = 1500;

/// Two polynomials without leading zeros.
type Column = [Vec<f64>; 2];
/// By columns.
type Matrix = [Column; 2];

impl Field {
    /// `target - a b`.
    fn sub_product(self, mut target: Vec<f64>, a: &[f64], b: &[f64]) -> Vec<f64> {
        let (short, long) = if a.len() <= b.len() { (a, b) } else { (b, a) };
        target.resize(target.len().max(a.len() + b.len()), 0.0);
        if short.len() <= SCHOOL_LENGTH {
            for (k, &factor) in short.iter().enumerate().filter(|(_, factor)| **factor != 0.0) {
                let (target, terms) =
                    (&mut target[k..][..long.len()], [(factor, long), (0.0, long)]);
                Arch::new().dispatch(Subtract { field: self, target, terms });
            }
        } else {
            let [a, b] = [a, b].map(|poly| {
                let integers = poly.iter().map(|&c| Integer::from(c as i64));
                IntegerPolynomial::from_coefficients_asc(integers.collect())
            });
            for (slot, c) in target.iter_mut().zip((a * b).into_coefficients_asc()) {
                *slot = self.reduce(*slot - self.residue(&c));
            }
        }
        trimmed(target)
    }

    fn product(self, a: &[f64], b: &[f64]) -> Vec<f64> {
        negated(self.sub_product(Vec::new(), a, b))
    }

    /// The first `length` terms of `1 / series`, whose constant is not zero, by Newton's iteration.
    fn reciprocal_series(self, series: &[f64], length: usize) -> Vec<f64> {
        if length == 1 {
            return vec![self.inverse(series[0])];
        }
        let half = self.reciprocal_series(series, length.div_ceil(2));
        let excess = self.sub_product(vec![1.0], first(series, length), &half);
        let mut next = self.sub_product(half.clone(), &negated(half), first(&excess, length));
        next.truncate(length);
        next
    }

    /// The quotient by a `b` that is not zero.
    fn quotient(self, a: &[f64], b: &[f64]) -> Vec<f64> {
        let length = (a.len() + 1).saturating_sub(b.len());
        let top = |poly: &[f64]| -> Vec<f64> { poly.iter().rev().take(length).copied().collect() };
        let (mut reversed, divisor) = (top(a), top(b));
        if divisor.len() <= SCHOOL_LENGTH {
            let inverse = self.inverse(b[b.len() - 1]);
            for k in 0..length {
                let term = self.reduce(reversed[k] * inverse);
                for (slot, c) in reversed[k..].iter_mut().zip(&divisor) {
                    *slot = self.reduce(*slot - term * c);
                }
                reversed[k] = term;
            }
        } else {
            reversed = self.product(&reversed, &self.reciprocal_series(&divisor, length));
            reversed.resize(length, 0.0);
        }
        reversed.reverse();
        reversed
    }

    /// One step of Euclid's algorithm on `pair`, and the same on the columns of `steps`.
    fn step(self, pair: &mut Column, steps: &mut [Column]) {
        let quotient = self.quotient(&pair[0], &pair[1]);
        for [a, b] in steps.iter_mut().chain([pair]) {
            *a = self.sub_product(std::mem::take(a), &quotient, b);
            std::mem::swap(a, b);
        }
    }

    /// `start + matrix * column`.
    fn apply(self, [left, right]: &Matrix, [x, y]: [&[f64]; 2], [a, b]: Column) -> Column {
        let row = |start: Vec<f64>, k: usize| -> Vec<f64> {
            let partial = self.sub_product(negated(start), &left[k], x);
            negated(self.sub_product(partial, &right[k], y))
        };
        join(|| row(a, 0), || row(b, 1)).into()
    }

    /// Takes steps until the second of `pair` has at most half the length that the first had, which is
    /// the longer. Returns their product.
    fn halve(self, pair: &mut Column, monitor: &Monitor) -> Result<Matrix, Stop> {
        monitor.check()?;
        let half = pair[0].len() / 2;
        let mut steps: Matrix = [[vec![1.0], Vec::new()], [Vec::new(), vec![1.0]]];
        if pair[0].len() <= STEPWISE_LENGTH {
            while pair[1].len() > half {
                self.step(pair, &mut steps);
            }
        } else if pair[1].len() > half {
            steps = self.halve_above(pair, half, monitor)?;
            if pair[1].len() > half {
                self.step(pair, &mut steps);
            }
            if pair[1].len() > half {
                let cut = (2 * half + 1).saturating_sub(pair[0].len());
                let more = self.halve_above(pair, cut, monitor)?;
                steps = steps.map(|[x, y]| self.apply(&more, [&x, &y], Column::default()));
            }
        }
        Ok(steps)
    }

    /// Halves the terms from `cut` up, and takes the same steps on the whole.
    fn halve_above(self, pair: &mut Column, cut: usize, monitor: &Monitor) -> Result<Matrix, Stop> {
        let mut upper = pair.each_mut().map(|poly| poly.split_off(cut.min(poly.len())));
        let steps = self.halve(&mut upper, monitor)?;
        let shifted = upper.map(|poly| [vec![0.0; cut], poly].concat());
        *pair = self.apply(&steps, [&pair[0], &pair[1]], shifted);
        Ok(steps)
    }

    /// Two polynomials with the same gcd, of which the second has at most `length` terms.
    pub(super) fn shorten(
        self,
        mut pair: Column,
        length: usize,
        monitor: &Monitor,
    ) -> Result<Column, Stop> {
        while pair[1].len() > length {
            monitor.check()?;
            self.step(&mut pair, &mut []);
            if pair[1].len() > length {
                let cut = pair[0].len() / 3;
                self.halve_above(&mut pair, cut, monitor)?;
            }
        }
        Ok(pair)
    }
}

fn negated(mut poly: Vec<f64>) -> Vec<f64> {
    poly.iter_mut().for_each(|c| *c = -*c);
    poly
}

fn first(poly: &[f64], length: usize) -> &[f64] {
    &poly[..length.min(poly.len())]
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::families::Draws;

    #[test]
    fn halving_meets_the_remainders_of_plain_euclid() {
        let (field, mut draws) = (Field::LARGEST, Draws::new(1));
        for (common, length, gap) in
            [(1, 5000, 1), (700, 4000, 1), (3, 7000, 900), (3000, 2500, 40)]
        {
            let mut draw = |length: usize| -> Vec<f64> {
                let mut term = || (draws.word() % 1000 * u64::from(draws.word() % gap == 0)) as f64;
                [vec![1.0], (1..length).map(|_| term()).collect(), vec![1.0]].concat()
            };
            let common = draw(common);
            let mut plain = [length, length - 600].map(|n| field.product(&common, &draw(n)));
            let fast = field.shorten(plain.clone(), 1000, &Monitor::default()).unwrap();
            assert!(fast[1].len() <= 1000);
            while plain[0].len() > fast[0].len() {
                let [mut a, b] = plain;
                field.divide(Arch::new(), &mut a, &b);
                plain = [b, trimmed(a)];
            }
            for (a, b) in plain.iter().zip(&fast) {
                assert!(
                    a.len() == b.len() && a.iter().zip(b).all(|(x, y)| field.reduce(x - y) == 0.0)
                );
            }
        }
    }
}
