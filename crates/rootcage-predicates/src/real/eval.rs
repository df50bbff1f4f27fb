//! The predicates of Eval: the centred form of the polynomial and of its derivative.

use std::iter::successors;

use rootcage_ball::{Counter, Dyadic, Mag, Stop};

use super::{Interval, Line, Predicates};
use crate::pellet::Precise;

/// The accuracy of the comparisons. A test that it leaves open fails, and the halves decide.
const BITS: i64 = 12;

/// Excludes an interval where the value at the midpoint outweighs the other Taylor terms, and
/// includes one where the same holds for the derivative, so that the polynomial is monotone.
#[derive(Debug, Default)]
pub struct Eval {
    /// The last interval and whether it is included, which is found along with its exclusion.
    last: Option<(Interval, bool)>,
}

impl Predicates for Eval {
    fn excludes(&mut self, line: &mut Line, interval: &Interval) -> Result<bool, Stop> {
        let [excluded, included] = both_tests(line, interval)?;
        self.last = Some((interval.clone(), included));
        Ok(excluded)
    }

    fn includes(&mut self, line: &mut Line, interval: &Interval) -> Result<bool, Stop> {
        match self.last.take() {
            Some((last, included)) if last == *interval => Ok(included),
            _ => Ok(both_tests(line, interval)?[1]),
        }
    }
}

fn both_tests(line: &mut Line, interval: &Interval) -> Result<[bool; 2], Stop> {
    line.monitor().count(Counter::ExclusionTests, 1);
    if line.degree() == 0 || interval.lo >= interval.hi {
        return Ok([true; 2]);
    }
    let (degree, radius) = (Mag::from_f64(line.degree() as f64), interval.width().mul_pow2(-1));
    let answers = line.consult((&interval.midpoint(), &radius), None, |model, ratio| {
        // Differentiation multiplies the 1-norm of the error by at most the degree.
        let (value, others) = weigh(model, ratio, 0);
        let (slope, bends) = weigh(model, ratio, 1);
        let answers = [value > others + model.error(), slope > bends + model.error() * degree];
        let is_sharp = (model.error() * degree).mul_pow2(BITS) <= value + others;
        Ok((is_sharp || answers[0]).then_some(answers))
    })?;
    Ok(answers.unwrap_or_default())
}

/// For the model (order 0) or its derivative (order 1), a lower bound on the constant term and an
/// upper bound on the sum of the others within `ratio` of 0.
fn weigh(model: &Precise, ratio: &Dyadic, order: usize) -> (Mag, Mag) {
    let mut terms = model.terms().enumerate().skip(order);
    let first = terms.next().map_or(Mag::ZERO, |(_, term)| term.mag_down());
    let ratio = ratio.mag();
    let powers = successors(Some(ratio), |&power| Some(power * ratio));
    let factor = |j: usize| if order == 0 { Mag::ONE } else { Mag::from_f64(j as f64) };
    (first, terms.zip(powers).map(|((j, term), power)| term.mag() * factor(j) * power).sum())
}
