//! Descartes' rule of signs on an interval.

use std::cmp::Ordering;

use malachite::Integer;
use malachite::base::num::arithmetic::traits::Sign;
use malachite::base::num::basic::traits::{One, Zero};
use malachite::base::num::comparison::traits::PartialOrdAbs;
use malachite::base::num::logic::traits::SignificantBits;
use rootcage_ball::{Counter, Dyadic, Monitor, RealBall, Stop};

use super::{Interval, Line, Predicates};
use crate::pellet::Precise;

/// The first model is this many bits finer than the values at the ends.
const GUARD_BITS: i64 = 12;
/// A coefficient this far below those values may be zero, so the halves of the interval decide.
const LAST_BITS: i64 = 128;

/// Counts the sign variations of `(1 + x)^n g(1 / (1 + x))`, where `g` maps the interval to
/// `(0, 1)`. None means no root, and one means one root.
#[derive(Debug, Default)]
pub struct Descartes {
    /// The last interval and its count, which both tests ask for in turn.
    last: Option<(Interval, usize)>,
}

impl Predicates for Descartes {
    fn excludes(&mut self, line: &mut Line, interval: &Interval) -> Result<bool, Stop> {
        let count = variations(line, interval)?;
        self.last = Some((interval.clone(), count));
        Ok(count == 0)
    }

    fn includes(&mut self, line: &mut Line, interval: &Interval) -> Result<bool, Stop> {
        match self.last.take() {
            Some((last, count)) if last == *interval => Ok(count <= 1),
            _ => Ok(variations(line, interval)? <= 1),
        }
    }
}

/// The number of variations if it is proved to be 0 or 1, else more.
fn variations(line: &mut Line, interval: &Interval) -> Result<usize, Stop> {
    line.monitor().count(Counter::ExclusionTests, 1);
    if interval.lo >= interval.hi {
        return Ok(0);
    }
    // Less cancels in an expansion at the end nearer to zero.
    let (near, far) = match interval.lo.abs() <= interval.hi.abs() {
        true => (&interval.lo, &interval.hi),
        false => (&interval.hi, &interval.lo),
    };
    let (step, monitor, degree) = (far - near, line.monitor(), line.degree());
    let (at_near, at_far) = (line.value(near)?, line.value(far)?);
    let ends = at_near.sign().zip(at_far.sign()).ok_or(Stop::PrecisionLimit)?;
    // The coefficients run from one end's value to the other's, and the model must resolve both.
    let sizes = [at_near.mag(), at_far.mag()].into_iter().filter(|size| !size.is_zero());
    let (least, most) = (sizes.clone().min(), sizes.max());
    let first = least.zip(most).map(|(least, most)| least.max(most.mul_pow2(-2 * degree as i64)));
    let count = line.consult(
        (near, &step.abs()),
        first.map(|size| size.mul_pow2(-GUARD_BITS)),
        |model, ratio| {
            let ratio = if step.sign().is_lt() { -ratio } else { ratio.clone() };
            let is_fine = model.error() <= least.unwrap_or(model.norm()).mul_pow2(-LAST_BITS);
            let count = count_variations(Bernstein::new(model, &ratio, degree), ends, monitor)?;
            Ok(count.or(is_fine.then_some(usize::MAX)))
        },
    )?;
    Ok(count.unwrap_or(usize::MAX))
}

/// The variations, or 2 for more, unless unknown signs leave that open.
fn count_variations(
    mut coefficients: Bernstein,
    (first, last): (Ordering, Ordering),
    monitor: &Monitor,
) -> Result<Option<usize>, Stop> {
    let (mut previous, mut unknown, mut count, mut is_open) = (first, 0, 0, false);
    while coefficients.left > 0 && count < 2 {
        monitor.check()?;
        let sign = coefficients.next_sign();
        match if coefficients.left == 0 { Some(last) } else { sign } {
            None => unknown += 1,
            Some(sign) => {
                let changes = previous.is_ne() && sign == previous.reverse();
                // One unknown sign between two opposite ones adds no variation.
                is_open |= unknown > usize::from(changes);
                (previous, unknown, count) = (sign, 0, count + usize::from(changes));
            }
        }
    }
    Ok((count > 1 || !is_open).then_some(count))
}

/// The number of changes in a sequence of signs, with zeros left out.
pub fn sign_changes(signs: impl Iterator<Item = Ordering>) -> usize {
    let signs: Vec<Ordering> = signs.filter(|sign| sign.is_ne()).collect();
    signs.windows(2).filter(|pair| pair[0] != pair[1]).count()
}

/// The Bernstein coefficients `b_i`, the sums of `g_j C(i, j) / C(n, j)`, which have the signs that
/// the rule counts. They are a polynomial in `i` as short as the model, so a table of differences
/// steps from each to the next. No weight exceeds 1, so the model's error bounds that of each.
struct Bernstein {
    differences: Vec<Integer>,
    error: Integer,
    /// The number of coefficients to come.
    left: usize,
}

impl Bernstein {
    /// Starts at `b_0`, for the model in `ratio w`.
    fn new(model: &Precise, ratio: &Dyadic, degree: usize) -> Bernstein {
        let length = model.terms().count();
        let next = |binomial: &Integer, j: usize| {
            binomial * Integer::from(degree - j) / Integer::from(j + 1)
        };
        let mut binomials = vec![Integer::ONE];
        (1..length).for_each(|j| binomials.push(next(&binomials[j - 1], j - 1)));
        // A difference is off by under two units, and counts at most its binomial times.
        let spread = binomials.iter().sum::<Integer>() << 1u32;
        let unit = model.error().exponent() - spread.significant_bits() as i64;
        let precision = model.norm().exponent().saturating_sub(unit).max(0) as u64 + 32;
        let (mut power, mut error) = (RealBall::from(1), model.error());
        let mut differences = Vec::with_capacity(length + 1);
        for (term, binomial) in model.terms().zip(binomials) {
            let term = power.mul(&term.re.clone().into(), precision);
            // The powers of the ratio are rounded.
            error += term.rad;
            differences.push(term.mid.floor_scaled(unit) / binomial);
            power = power.mul(&ratio.clone().into(), precision);
        }
        differences.push(Integer::ZERO);
        // The model may use up all of its own error, so that of the differences comes on top.
        let error = Dyadic::pow2(error.exponent() + 1).floor_scaled(unit) + spread;
        Bernstein { differences, error, left: degree }
    }

    /// The sign of the next coefficient, if it is known.
    fn next_sign(&mut self) -> Option<Ordering> {
        self.differences.truncate(self.left + 1);
        self.left -= 1;
        for j in 1..self.differences.len() {
            let (lower, upper) = self.differences.split_at_mut(j);
            lower[j - 1] += &upper[0];
        }
        self.differences[0].gt_abs(&self.error).then(|| self.differences[0].sign())
    }
}
