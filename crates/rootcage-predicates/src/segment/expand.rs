//! From terms to a model.

use malachite::Integer;
use malachite::base::num::logic::traits::SignificantBits;
use rootcage_ball::{Dyadic, Mag, Monitor, RealBall, Stop};
use rootcage_poly::algebra::shift_by_one;

use super::layout::log2_one_plus;
use super::terms::{Term, majorant};
use super::{Layout, Model, Segment, Terms};

impl Terms {
    /// The model on a segment that `layout` plans.
    ///
    /// # Panics
    /// It may, if the layout is of other terms.
    pub fn model(
        &self,
        segment: &Segment,
        layout: &Layout,
        monitor: &Monitor,
    ) -> Result<Model, Stop> {
        let (terms, Layout { kept, aim, count, reach, .. }) = (&self.0[..], layout);
        let (near, width, power) = (&segment.near, segment.width.mag(), terms[kept.start].power);
        let mut model = expand(&terms[kept.clone()], power, segment, *count, *aim, monitor)?;
        if *count <= terms[kept.end - 1].power - power {
            // For s >= 1, the coefficients from t^n on sum to at most s^-n times the majorant at t = s.
            let stretch = Mag::new(reach.fract().exp2(), *reach as i64).max(Mag::ONE);
            let size =
                majorant(terms[kept.clone()].iter().rev(), near.mag() + width * stretch, power);
            model.error += size / stretch.pow_down(*count as u64);
        }
        // Over x^power, a lower term is largest at the near end and a higher one at the far end.
        // That bounds their slopes too. For a higher term it is the 1-norm in t. A lower one goes as
        // (1 + s)^-m for s = t width / near, so t times its slope is m s / (1 + s)^(m + 1) < 1 of it.
        model.error += majorant(terms[..kept.start].iter(), Mag::ONE / near.mag_down(), power)
            + majorant(terms[kept.end..].iter().rev(), near.mag() + width, power);
        Ok(model)
    }
}

/// The first `count` coefficients in `t` of `Σ a x^(k - power)` at `x = near + t width`. The error
/// bounds the 1-norm of their difference from the true ones, and aims at `2^aim`.
///
/// With `r = width / near`, that is `Σ (a near^m) (1 + r t)^m` for `m = k - power`: a scaling, a
/// shift by one in integers, and another scaling.
pub(super) fn expand(
    terms: &[Term],
    power: usize,
    Segment { near, width }: &Segment,
    count: usize,
    aim: f64,
    monitor: &Monitor,
) -> Result<Model, Stop> {
    let degree = terms.last().map_or(0, |term| term.power - power);
    let ratio_bound = width.mag() / near.mag_down();
    let gain = degree as f64 * log2_one_plus(ratio_bound.log2());
    let inner_unit = (aim - gain) as i64 - terms.len().significant_bits() as i64 - 3;
    let shifted = terms.iter().map(|term| (term.power - power, &term.value));
    let (scaled, errors) =
        times_powers(shifted.collect(), &near.clone().into(), inner_unit, monitor)?;
    // An error in the multiple of (1 + r t)^m has (1 + |r|)^m times its 1-norm.
    let (mut error, mut above) = (Mag::ZERO, degree);
    for ((m, _), own) in scaled.iter().zip(errors).rev() {
        error = error * (Mag::ONE + ratio_bound).pow((above - m) as u64) + own;
        above = *m;
    }
    error = error * (Mag::ONE + ratio_bound).pow(above as u64);
    let sums = shift_by_one(&scaled, count, monitor)?;
    let longest = sums.iter().map(SignificantBits::significant_bits).max().unwrap_or(0);
    let bits = longest + (count as f64 * ratio_bound.log2().max(0.0)) as u64 + 64;
    // The quotient is rounded, so its powers are taken in balls.
    let ratio = RealBall::from(width.clone()).div(&near.clone().into(), bits);
    let sums = Vec::from_iter(sums.into_iter().map(|sum| Dyadic::new(sum, inner_unit).into()));
    let unit = aim as i64 - count.significant_bits() as i64 - 3;
    let (scaled, errors) = times_powers(sums.iter().enumerate().collect(), &ratio, unit, monitor)?;
    let coefficients = scaled.into_iter().map(|(_, coefficient)| coefficient).collect();
    Ok(Model { coefficients, unit, error: error + errors.into_iter().sum(), power })
}

type Scaled = (Vec<(usize, Integer)>, Vec<Mag>);

/// For each term `(m, a)` by rising `m`, `a base^m` as a multiple of `2^unit`, and its error.
fn times_powers(
    terms: Vec<(usize, &RealBall)>,
    base: &RealBall,
    unit: i64,
    monitor: &Monitor,
) -> Result<Scaled, Stop> {
    let spare = terms.last().map_or(0, |term| term.0.significant_bits()) + 6;
    let log2_base = base.mag().log2();
    let bits_of = |(m, a): &(usize, &RealBall)| -> u64 {
        (a.mag().exponent() as f64 + *m as f64 * log2_base - unit as f64).max(0.0) as u64 + spare
    };
    // A power must be as precise as any later term needs.
    let mut needed: Vec<u64> = terms.iter().map(bits_of).collect();
    (1..needed.len()).rev().for_each(|k| needed[k - 1] = needed[k - 1].max(needed[k]));
    let (mut power, mut reached) = (RealBall::from(1), 0);
    let mut result: Scaled = (Vec::with_capacity(terms.len()), Vec::with_capacity(terms.len()));
    for (index, (term @ (m, a), bits)) in terms.iter().zip(needed).enumerate() {
        if index % 64 == 63 || bits > 1 << 14 {
            monitor.check()?;
        }
        power = match m - std::mem::replace(&mut reached, *m) {
            0 => power,
            1 => product(&power, base, bits),
            gap => product(&power, &raised(base, gap, bits), bits),
        };
        let value = product(a, &power, bits_of(term));
        let floor = if value.mid.exponent() < unit { Mag::pow2(unit) } else { Mag::ZERO };
        result.0.push((*m, value.mid.floor_scaled(unit)));
        result.1.push(value.rad + floor);
    }
    Ok(result)
}

/// A product that does not multiply bits which the result will not keep.
fn product(a: &RealBall, b: &RealBall, bits: u64) -> RealBall {
    let cut = |ball: &RealBall| (ball.mid.bits() > bits + 128).then(|| ball.round(bits + 2));
    cut(a).as_ref().unwrap_or(a).mul(cut(b).as_ref().unwrap_or(b), bits)
}

fn raised(base: &RealBall, exponent: usize, bits: u64) -> RealBall {
    (0..exponent.ilog2()).rev().fold(base.round(bits + 2), |power, bit| {
        let square = power.mul(&power, bits);
        if exponent >> bit & 1 == 1 { product(&square, base, bits) } else { square }
    })
}
