//! Taylor expansions on a disc, cut to the terms that matter.
//!
//! Both kernels run Horner's rule `q ← q (centre + 2^exponent w) + a_k` in fixed point. A step
//! multiplies the 1-norm of the error by at most `g = |centre| + 2^exponent`, and adds the
//! coefficient's radius and its own roundings.

use malachite::Integer;
use malachite::base::num::arithmetic::traits::{AddMulAssign, SubMulAssign};
use malachite::base::num::logic::traits::SignificantBits;
use rootcage_ball::{ComplexDyadic, Dyadic, Mag, Monitor, Stop};

use crate::BallPoly;
use crate::eval::digits::{BITS, MASK, join, split, wide};

/// The leading terms of `p(centre + 2^exponent w)`, and a bound on the 1-norm of their difference from
/// the whole expansion, for every `p` in the balls. Beyond the balls' own radii, it is near `aim`.
pub fn local_expansion(
    poly: &BallPoly,
    centre: &ComplexDyadic,
    exponent: i64,
    aim: Mag,
    monitor: &Monitor,
) -> Result<(Vec<ComplexDyadic>, Mag), Stop> {
    if !aim.is_finite() || aim.is_zero() || poly.coefficients.iter().any(|c| !c.mag().is_finite()) {
        return Ok((Vec::new(), Mag::INFINITY));
    }
    let (growth, length) = (centre.mag() + Mag::pow2(exponent), poly.coefficients.len());
    let first_weight =
        aim.mul_pow2(-2 * length.significant_bits() as i64 - 4) / growth.pow(length as u64);
    let shift = Shift { poly, centre, exponent, growth, first_weight, monitor };
    let lowest = shift.centre_unit().map_or(exponent, |unit| unit.min(exponent));
    if growth.exponent() - lowest < BITS { shift.on_digits(lowest) } else { shift.on_integers() }
}

struct Shift<'a> {
    poly: &'a BallPoly,
    centre: &'a ComplexDyadic,
    exponent: i64,
    growth: Mag,
    /// The rounding that a term can afford before the first step; it grows by `g` with each.
    first_weight: Mag,
    monitor: &'a Monitor,
}

impl Shift<'_> {
    fn centre_unit(&self) -> Option<i64> {
        [&self.centre.re, &self.centre.im]
            .iter()
            .filter(|part| !part.is_zero())
            .map(|part| part.exponent())
            .min()
    }

    /// A step adds under 3 units a term for two floors on each part, under 2 for the coefficient's
    /// floor, and under 6 for each term dropped with parts of at most 2 bits.
    fn on_integers(&self) -> Result<(Vec<ComplexDyadic>, Mag), Stop> {
        let Shift { poly, centre, exponent, growth, first_weight: mut weight, monitor } = *self;
        let centre_unit = self.centre_unit().unwrap_or(0);
        let (x, y) = (centre.re.floor_scaled(centre_unit), centre.im.floor_scaled(centre_unit));
        let (mut terms, mut error, mut unit): (Vec<(Integer, Integer)>, Mag, i64) =
            (Vec::new(), Mag::ZERO, weight.exponent());
        for coefficient in poly.coefficients.iter().rev() {
            monitor.check()?;
            weight = weight * growth;
            let moved = unit - weight.exponent();
            unit = weight.exponent();
            let mut below =
                (coefficient.mid.re.floor_scaled(unit), coefficient.mid.im.floor_scaled(unit));
            for (a, b) in &mut terms {
                let (mut re, mut im) = (&*a * &x, &*b * &x);
                re.sub_mul_assign(&*b, &y);
                im.add_mul_assign(&*a, &y);
                let product = (
                    (re << (moved + centre_unit)) + below.0,
                    (im << (moved + centre_unit)) + below.1,
                );
                below = (
                    std::mem::replace(a, product.0) << (moved + exponent),
                    std::mem::replace(b, product.1) << (moved + exponent),
                );
            }
            terms.push(below);
            let mut units = 3 * terms.len() + 2;
            while terms
                .pop_if(|(a, b)| a.significant_bits() <= 2 && b.significant_bits() <= 2)
                .is_some()
            {
                units += 6;
            }
            error = error * growth + coefficient.rad + Mag::new(units as f64, unit);
        }

        let point = |(re, im): (Integer, Integer)| {
            ComplexDyadic::new(Dyadic::new(re, unit), Dyadic::new(im, unit))
        };
        Ok((terms.into_iter().map(point).collect(), error))
    }

    /// For a centre and radius that are single digits in units of `2^lowest`. All terms have one
    /// length, with the sign in the top digit, and the unit moves by whole digits only.
    ///
    /// A step adds under 2 units a term for the dropped digit, under 2 for the coefficient's floor,
    /// and under 2^62 for each term dropped with only its lowest digit left.
    fn on_digits(&self, lowest: i64) -> Result<(Vec<ComplexDyadic>, Mag), Stop> {
        let radius = Dyadic::pow2(self.exponent);
        let [x, y, s] = [&self.centre.re, &self.centre.im, &radius]
            .map(|part| part.sign() as i64 * split(&part.floor_scaled(lowest)).next().unwrap_or(0));
        let (units, width) = self.digit_layout(lowest);
        let (mut digits, mut error): (Vec<[i64; 2]>, Mag) = (vec![[0; 2]; width], Mag::ZERO);
        for (coefficient, step) in self.poly.coefficients.iter().rev().zip(units.windows(2)) {
            self.monitor.check()?;
            let (unit, drops) = (step[1], step[1] != step[0] + lowest);
            // The first row stays zero, so that every term has one below it.
            digits.resize(digits.len() + width, [0; 2]);
            for start in (width..digits.len()).step_by(width).rev() {
                let (below, term) = digits[start - width..start + width].split_at_mut(width);
                multiply(term, below, [x, y, s], drops);
            }
            for (side, part) in [&coefficient.mid.re, &coefficient.mid.im].into_iter().enumerate() {
                for (slot, digit) in digits[width..].iter_mut().zip(split(&part.floor_scaled(unit)))
                {
                    slot[side] += digit * part.sign() as i64;
                }
            }
            error = error * self.growth
                + coefficient.rad
                + Mag::new((2 * digits.len() / width) as f64, unit);
            // The first term's digits are not carried, so it is never dropped.
            while digits.len() > 2 * width && is_one_digit(&digits[digits.len() - width..]) {
                digits.truncate(digits.len() - width);
                error += Mag::pow2(unit + BITS + 2);
            }
        }
        let point = |term: &[[i64; 2]]| -> ComplexDyadic {
            let [re, im] = [0, 1].map(|side| {
                Dyadic::new(
                    join(&term.iter().map(|pair| pair[side]).collect::<Vec<i64>>()),
                    units[units.len() - 1],
                )
            });
            ComplexDyadic::new(re, im)
        };
        Ok((digits[width..].chunks(width).map(point).collect(), error))
    }

    /// The unit before the first step and after each, and a number of digits that holds every term
    /// with bits to spare: the terms are bounded by Horner's rule on moduli, with all roundings added.
    fn digit_layout(&self, lowest: i64) -> (Vec<i64>, usize) {
        let (mut weight, mut bound, mut bits): (Mag, Mag, i64) = (self.first_weight, Mag::ZERO, 0);
        let mut unit = weight.exponent() - 2 * BITS;
        let mut units = vec![unit];
        for (coefficient, terms) in self.poly.coefficients.iter().rev().zip(2u32..) {
            weight = weight * self.growth;
            unit += lowest;
            if unit + 2 * BITS <= weight.exponent() {
                unit += BITS;
            }
            units.push(unit);
            bound = bound * self.growth + coefficient.mid.mag() + Mag::new(terms.into(), unit + 1);
            bits = bits.max(bound.exponent() - unit);
        }
        (units, ((bits + 4) / BITS + 1).max(2) as usize)
    }
}

/// `term (x + iy) + below s`, less the lowest digit if `drops`. Digits come in at most 2^61 in size,
/// and `|x + iy| + s <= 2^60`, so each carry is below 2^62.
#[inline]
fn multiply(term: &mut [[i64; 2]], below: &[[i64; 2]], [x, y, s]: [i64; 3], drops: bool) {
    let mut carry: [i64; 2] = [0; 2];
    let mut column = |[a, b]: [i64; 2], [c, d]: [i64; 2]| -> [i64; 2] {
        let re = wide(a, x) - wide(b, y) + wide(c, s) + i128::from(carry[0]);
        let im = wide(a, y) + wide(b, x) + wide(d, s) + i128::from(carry[1]);
        carry = [(re >> BITS) as i64, (im >> BITS) as i64];
        [re as i64 & MASK, im as i64 & MASK]
    };
    let top = term.len() - 1;
    if drops {
        column(term[0], below[0]);
        for k in 0..top {
            term[k] = column(term[k + 1], below[k + 1]);
        }
        term[top] = carry;
    } else {
        term.iter_mut().zip(below).for_each(|(own, &lower)| *own = column(*own, lower));
        term[top] = [0, 1].map(|side| term[top][side] + (carry[side] << BITS));
    }
}

/// Whether both parts of a term with carried digits are at most 2^60 in size.
fn is_one_digit(term: &[[i64; 2]]) -> bool {
    let (top, middle) = (term[term.len() - 1], &term[1..term.len() - 1]);
    (0..2).all(|side| {
        matches!(top[side], 0 | -1) && middle.iter().all(|pair| pair[side] == top[side] & MASK)
    })
}
