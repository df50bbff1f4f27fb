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
    if growth.exponent() - lowest >= BITS - 2 {
        shift.on_integers()
    } else if centre.im.is_zero() && poly.has_real_midpoints() {
        shift.on_digits::<1>(lowest)
    } else {
        shift.on_digits::<2>(lowest)
    }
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
        self.centre.nonzero_parts().map(Dyadic::exponent).min()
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

    /// For a centre and radius that are single digits in units of `2^lowest`, with `PARTS` 1 where
    /// all is real and else 2. The unit moves by whole digits only.
    ///
    /// A step adds under 2 units a term for the dropped digit, under 2 for the coefficient's floor,
    /// and the size of each term dropped.
    fn on_digits<const PARTS: usize>(
        &self,
        lowest: i64,
    ) -> Result<(Vec<ComplexDyadic>, Mag), Stop> {
        let radius = Dyadic::pow2(self.exponent);
        let factors = [&self.centre.re, &self.centre.im, &radius].map(|part| {
            part.sign() as i64 * split::<BITS>(&part.floor_scaled(lowest)).next().unwrap_or(0)
        });
        let (mut weight, mut error) = (self.first_weight, Mag::ZERO);
        let mut unit = weight.exponent();
        // The terms from `used` on are empty, and only keep their memory.
        let (mut terms, mut used): (Vec<Term<PARTS>>, usize) = (Vec::new(), 0);
        for coefficient in self.poly.coefficients.iter().rev() {
            self.monitor.check()?;
            weight = weight * self.growth;
            let drops = unit + lowest + BITS <= weight.exponent();
            unit += lowest + if drops { BITS } else { 0 };
            used += 1;
            terms.resize_with(terms.len().max(used), Vec::new);
            for j in (0..used).rev() {
                let (lower, rest) = terms.split_at_mut(j);
                multiply(&mut rest[0], lower.last().map_or(&[], Vec::as_slice), factors, drops);
            }
            let parts = [&coefficient.mid.re, &coefficient.mid.im];
            for (side, part) in parts.into_iter().take(PARTS).enumerate() {
                for (place, digit) in split::<BITS>(&part.floor_scaled(unit)).enumerate() {
                    if place == terms[0].len() {
                        terms[0].push([0; PARTS]);
                    }
                    terms[0][place][side] += digit * part.sign() as i64;
                }
            }
            error = error * self.growth + coefficient.rad + Mag::new((2 * used + 2) as f64, unit);
            while let Some(size) = terms[..used].last().and_then(|last| short_size(last, unit))
                && size <= weight.mul_pow2(2)
            {
                used -= 1;
                terms[used].clear();
                error += size;
            }
        }
        let point = |term: &Term<PARTS>| -> ComplexDyadic {
            let part = |side: usize| -> Dyadic {
                let digits = term.iter().filter_map(|digit| digit.get(side).copied());
                Dyadic::new(join::<BITS>(&digits.collect::<Vec<i64>>()), unit)
            };
            ComplexDyadic::new(part(0), part(1))
        };
        Ok((terms[..used].iter().map(point).collect(), error))
    }
}

/// Signed digits, least first, of the real part and perhaps the imaginary part.
type Term<const PARTS: usize> = Vec<[i64; PARTS]>;

/// A bound on the modulus of a term of at most one digit.
fn short_size<const PARTS: usize>(term: &Term<PARTS>, unit: i64) -> Option<Mag> {
    let sum = || term.iter().flatten().map(|digit| digit.unsigned_abs()).sum::<u64>();
    // The factor undoes the rounding to a double.
    (term.len() <= 1).then(|| Mag::new(sum() as f64 * (1.0 + 2.0 * f64::EPSILON), unit))
}

/// `term (x + iy) + below s`, less the lowest digit if `drops`. Digits come in at most 2^61 in size,
/// and `|x + iy| + s <= 2^58`, so each carry is below 2^60, and so is each digit that goes out.
#[inline(always)]
fn multiply<const PARTS: usize>(
    term: &mut Term<PARTS>,
    below: &[[i64; PARTS]],
    [x, y, s]: [i64; 3],
    drops: bool,
) {
    let length = term.len().max(below.len());
    if length == 0 {
        return;
    }
    term.resize(length, [0; PARTS]);
    let (mut carry, skip) = ([0i64; PARTS], usize::from(drops));
    let digits = &mut term[..length];
    for k in 0..length {
        let (own, lower) = (digits[k], below.get(k).copied().unwrap_or([0; PARTS]));
        // With a digit to drop, the second column overwrites the first.
        digits[k.saturating_sub(skip)] = std::array::from_fn(|side| {
            let mut sum = wide(own[side], x) + wide(lower[side], s) + i128::from(carry[side]);
            if PARTS == 2 {
                sum += wide(own[PARTS - 1 - side], if side == 0 { -y } else { y });
            }
            carry[side] = (sum >> BITS) as i64;
            sum as i64 & MASK
        });
    }
    term.truncate(length - skip);
    // Leading digits that only carry the sign fold into the next.
    while carry.iter().all(|digit| matches!(digit, 0 | -1))
        && let Some(next) = term.pop()
    {
        carry = std::array::from_fn(|side| next[side] + (carry[side] << BITS));
    }
    term.push(carry);
}
