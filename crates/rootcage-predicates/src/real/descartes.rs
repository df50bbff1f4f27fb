//! Descartes' rule of signs on an interval.

use std::cmp::Ordering;

use malachite::Integer;
use rootcage_ball::{Counter, Dyadic, Mag, RealBall, Stop};
use rootcage_poly::ExactPoly;

use super::line::bits_between;
use super::{Interval, Line, Predicates};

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
    // Less cancels in an expansion at the end nearer to zero.
    let (near, far) = match interval.lo.abs() <= interval.hi.abs() {
        true => (&interval.lo, &interval.hi),
        false => (&interval.hi, &interval.lo),
    };
    let (step, degree) = (far - near, line.degree());
    let (at_near, at_far) = (line.value(near)?, line.value(far)?);
    let (near_sign, far_sign) = at_near.sign().zip(at_far.sign()).ok_or(Stop::PrecisionLimit)?;
    let span = near.top().max(far.top()).max(0) - near.exponent().min(far.exponent()).min(0);
    let exact_bits =
        line.exact().map_or(0, ExactPoly::bit_size) as i64 + degree as i64 * (span + 1);
    // The coefficients run from one end's value to the other's, and one fixed point must hold both.
    let rise = bits_between(at_far.mag(), at_near.mag());
    let mut bits = 64 + rise.min(2 * degree as i64);
    loop {
        let terms = line.taylor(near, step.mag(), bits)?;
        let mut signs = rounded_signs(line, &terms, &step, bits)?;
        (signs[0], signs[degree]) = (Some(far_sign), Some(near_sign));
        let least = sign_changes(signs.iter().flatten().copied());
        if least > 1 || signs.iter().all(Option::is_some) {
            return Ok(least);
        }
        bits *= 2;
        match line.exact() {
            Some(poly) if bits > exact_bits => return exact_variations(line, poly, near, &step),
            None if bits > 4 * degree as i64 + 256 => return Ok(usize::MAX),
            _ => line.monitor().use_precision(bits as u64)?,
        };
    }
}

/// The number of changes in a sequence of signs, with zeros left out.
pub fn sign_changes(signs: impl Iterator<Item = Ordering>) -> usize {
    let signs: Vec<Ordering> = signs.filter(|sign| sign.is_ne()).collect();
    signs.windows(2).filter(|pair| pair[0] != pair[1]).count()
}

/// The signs of the coefficients of `sum g_j (1 + x)^(n - j)`, for `g_j = terms[j] step^j` cut to
/// a fixed point. Errors `e_j` in the `g_j` move that of `x^i` by at most `C(n, i) sum e_j`.
fn rounded_signs(
    line: &Line,
    terms: &[RealBall],
    step: &Dyadic,
    bits: i64,
) -> Result<Vec<Option<Ordering>>, Stop> {
    let (step, precision) = (RealBall::from(step.clone()), bits as u64 + 32);
    let mut power = RealBall::from(1);
    let mut scaled = Vec::with_capacity(terms.len());
    for term in terms {
        scaled.push(term.mul(&power, precision));
        power = power.mul(&step, precision);
    }
    let largest = scaled.iter().map(RealBall::mag).max().unwrap_or(Mag::ZERO);
    if largest.is_zero() || !largest.is_finite() {
        return Ok(vec![None; terms.len()]);
    }
    let unit = largest.exponent() - bits;
    let mut error = Mag::ZERO;
    let fixed = scaled.into_iter().map(|ball| {
        let (rounded, rounding) = ball.mid.round_to_unit(unit);
        error += ball.rad + rounding;
        rounded.floor_scaled(unit)
    });
    let sums = reverse_and_shift(line, fixed.collect())?;
    let degree = terms.len() - 1;
    let sign = |(i, sum): (usize, Integer)| {
        let sign = RealBall::new(Dyadic::new(sum, unit), error).sign();
        error = error * Mag::from_f64((degree - i) as f64) / Mag::from_f64(i as f64 + 1.0);
        sign
    };
    Ok(sums.into_iter().enumerate().map(sign).collect())
}

/// The coefficients of `sum terms[j] (1 + x)^(n - j)`.
fn reverse_and_shift(line: &Line, mut terms: Vec<Integer>) -> Result<Vec<Integer>, Stop> {
    for end in (1..terms.len()).rev() {
        line.monitor().check()?;
        for k in 0..end {
            let (done, rest) = terms.split_at_mut(k + 1);
            rest[0] += &done[k];
        }
    }
    terms.reverse();
    Ok(terms)
}

fn exact_variations(
    line: &Line,
    poly: &ExactPoly,
    near: &Dyadic,
    step: &Dyadic,
) -> Result<usize, Stop> {
    let mut terms: Vec<Dyadic> = poly.re().iter().cloned().map(Dyadic::from).collect();
    let mut power = Dyadic::ONE;
    for order in 0..terms.len() {
        line.monitor().check()?;
        for k in (order..poly.degree()).rev() {
            terms[k] = &terms[k] + &(&terms[k + 1] * near);
        }
        terms[order] = &terms[order] * &power;
        power = &power * step;
    }
    let unit = terms.iter().map(Dyadic::exponent).min().unwrap_or(0);
    let sums = reverse_and_shift(line, terms.iter().map(|c| c.floor_scaled(unit)).collect())?;
    Ok(sign_changes(sums.into_iter().map(|sum| Dyadic::from(sum).sign())))
}
