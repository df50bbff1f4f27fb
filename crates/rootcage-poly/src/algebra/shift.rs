//! Exact Taylor shifts, by additions alone.
//!
//! Horner's rule for `p(1 + t)` only adds. So numbers are kept in two's complement, in digits that
//! leave the top of a word free, and a dozen steps run in SIMD registers between two carries.

use std::iter::successors;

use malachite::base::num::arithmetic::traits::{DivExactAssign, Pow};
use malachite::base::num::basic::traits::{One, Zero};
use malachite::base::num::logic::traits::SignificantBits;
use malachite::{Integer, Natural, Rational};
use pulp::{Arch, Simd, WithSimd, bytemuck};
use rootcage_ball::{Monitor, Stop, signed_numerator};

use crate::ExactPoly;

const BITS: usize = 51;
const MASK: u64 = (1 << BITS) - 1;
/// After a carry a digit is below `2^51 + 2^13`, and a step at most doubles it, so this many stay
/// below 2^64.
const STEPS: usize = 12;

/// The first `count` coefficients of `Σ a (1 + t)^k`, over the terms `(k, a)` by rising `k`.
pub fn shift_by_one(
    terms: &[(usize, Integer)],
    count: usize,
    monitor: &Monitor,
) -> Result<Vec<Integer>, Stop> {
    let length = terms.last().map_or(0, |term| term.0 + 1);
    let count = count.min(length);
    // A product by a binomial costs about as much as 64 additions in SIMD, and laying a number out
    // in planes as much as 64 more.
    if 64 * terms.len() * count < length * (count + 64) {
        by_binomials(terms, count, monitor)
    } else {
        Arch::new().dispatch(Additions { terms, count, monitor })
    }
}

fn by_binomials(
    terms: &[(usize, Integer)],
    count: usize,
    monitor: &Monitor,
) -> Result<Vec<Integer>, Stop> {
    let mut sums = vec![Integer::ZERO; count];
    for (power, coefficient) in terms {
        monitor.check()?;
        let mut term = coefficient.clone();
        for (order, sum) in sums.iter_mut().enumerate().take(power + 1) {
            *sum += &term;
            term *= Integer::from(power - order);
            term.div_exact_assign(Integer::from(order + 1));
        }
    }
    Ok(sums)
}

/// A number is `n` vectors, or planes, and lane `l` of plane `i` is its digit `l n + i`. So a carry
/// stays in its lane, but for the one out of the last plane.
struct Additions<'a> {
    terms: &'a [(usize, Integer)],
    count: usize,
    monitor: &'a Monitor,
}

impl WithSimd for Additions<'_> {
    type Output = Result<Vec<Integer>, Stop>;

    #[inline(always)]
    fn with_simd<S: Simd>(self, simd: S) -> Result<Vec<Integer>, Stop> {
        let Additions { mut terms, count, monitor } = self;
        let Some(&(degree, _)) = terms.last().filter(|_| count > 0) else { return Ok(Vec::new()) };
        let (lanes, zero) = (S::U64_LANES, simd.splat_u64s(0));
        let planes = bits_of_results(terms, count).div_ceil(BITS * lanes);
        let (mut sums, mut carries) = (vec![zero; planes * count], vec![zero; count]);
        let mut incoming: Vec<[S::u64s; STEPS]> = vec![[zero; STEPS]; planes];
        for lowest in (0..degree + 1).step_by(STEPS).rev() {
            if lowest % (16 * STEPS) == STEPS {
                monitor.check()?;
            }
            incoming.fill([zero; STEPS]);
            while let [below @ .., (power, coefficient)] = terms
                && *power >= lowest
            {
                let digits: &mut [u64] = bytemuck::cast_slice_mut(incoming.as_flattened_mut());
                let first = (lowest + STEPS - 1 - power) * lanes;
                lay_out(coefficient, &mut digits[first..], STEPS * lanes, lanes);
                terms = below;
            }
            let carries = &mut carries[..count.min(degree + 1 - lowest)];
            for (plane, first) in sums.chunks_exact_mut(count).zip(&incoming) {
                steps(simd, plane, *first, carries);
            }
            for (sum, carry) in sums.iter_mut().zip(carries) {
                let digits: &mut [u64] = bytemuck::cast_slice_mut(std::slice::from_mut(sum));
                let outgoing: &[u64] = bytemuck::cast_slice(std::slice::from_ref(carry));
                digits[1..].iter_mut().zip(outgoing).for_each(|(digit, carry)| *digit += carry);
                *carry = zero;
            }
        }
        let digits: &[u64] = bytemuck::cast_slice(&sums);
        Ok((0..count).map(|order| gather(&digits[order * lanes..], count * lanes, lanes)).collect())
    }
}

/// Only the results need to fit. For `l < count`, `C(k, l)` is below `2^k`, and below
/// `(3k / count)^count` once `k >= count`. The sum adds the logarithm of the number of terms, rounded
/// up, and one more bit holds the sign.
fn bits_of_results(terms: &[(usize, Integer)], count: usize) -> usize {
    let growth = |k: usize| match k {
        _ if k <= 3 * count => k,
        _ => k.min(count * ((3 * k / count + 1).ilog2() as usize + 1)),
    };
    let longest = terms.iter().map(|(k, a)| a.significant_bits() as usize + growth(*k)).max();
    longest.unwrap_or(0) + terms.len().ilog2() as usize + 2
}

/// [`STEPS`] steps of `q ← q (1 + t) + a` on one plane of each coefficient, and then a carry.
#[inline(always)]
fn steps<S: Simd>(
    simd: S,
    plane: &mut [S::u64s],
    mut below: [S::u64s; STEPS],
    carries: &mut [S::u64s],
) {
    let mask = simd.splat_u64s(MASK);
    for (sum, carry) in plane.iter_mut().zip(carries) {
        let mut value = *sum;
        for below in &mut below {
            value = simd.add_u64s(value, std::mem::replace(below, value));
        }
        *sum = simd.add_u64s(simd.and_u64s(value, mask), *carry);
        let digits: &mut [u64] = bytemuck::cast_slice_mut(std::slice::from_mut(&mut value));
        digits.iter_mut().for_each(|digit| *digit >>= BITS);
        *carry = value;
    }
}

/// Writes a number into planes that are `stride` apart.
fn lay_out(value: &Integer, digits: &mut [u64], stride: usize, lanes: usize) {
    let mut limbs = value.unsigned_abs_ref().as_limbs_asc().iter();
    let is_negative = *value < 0u32;
    let flip = if is_negative { MASK } else { 0 };
    let (mut pending, mut filled): (u128, usize) = (0, 0);
    for lane in 0..lanes {
        for digit in digits[lane..].iter_mut().step_by(stride) {
            if filled < BITS {
                pending |= u128::from(limbs.next().copied().unwrap_or(0)) << filled;
                filled += 64;
            }
            *digit = (pending as u64 & MASK) ^ flip;
            (pending, filled) = (pending >> BITS, filled - BITS);
        }
    }
    digits[0] += u64::from(is_negative);
}

/// The number whose planes are `stride` apart.
fn gather(digits: &[u64], stride: usize, lanes: usize) -> Integer {
    let mut limbs: Vec<u64> = Vec::with_capacity(digits.len().div_ceil(stride) * lanes);
    let (mut carry, mut pending, mut filled): (u64, u128, usize) = (0, 0, 0);
    for lane in 0..lanes {
        for digit in digits[lane..].iter().step_by(stride) {
            carry += digit;
            pending |= u128::from(carry & MASK) << filled;
            (carry, filled) = (carry >> BITS, filled + BITS);
            if filled > 64 {
                limbs.push(pending as u64);
                (pending, filled) = (pending >> 64, filled - 64);
            }
        }
    }
    limbs.push((((pending as u64) << (64 - filled)) as i64 >> (64 - filled)) as u64);
    Integer::from_owned_twos_complement_limbs_asc(limbs)
}

/// The primitive multiple of `p((y + u) / v)`, for `centre = u / v` in lowest terms. Its roots are
/// `v (x - centre)` for the roots `x` of `p`.
pub fn recentre(poly: &ExactPoly, centre: &Rational, monitor: &Monitor) -> Result<ExactPoly, Stop> {
    let u = signed_numerator(centre);
    if u == 0u32 {
        return Ok(poly.primitive());
    }
    let (v, degree): (&Natural, usize) = (centre.denominator_ref(), poly.degree());
    let powers: Vec<Integer> =
        successors(Some(Integer::ONE), |power| Some(power * &u)).take(degree + 1).collect();
    // With y = u t, v^d p((y + u) / v) is the sum of a_k u^k v^(d-k) (1 + t)^k.
    let shifted = |part: &[Integer]| -> Result<Vec<Integer>, Stop> {
        let term =
            |k: usize| (k, &part[k] * &powers[k] * Integer::from(v.pow((degree - k) as u64)));
        let terms = Vec::from_iter((0..part.len()).filter(|&k| part[k] != 0u32).map(term));
        let mut sums = shift_by_one(&terms, degree + 1, monitor)?;
        sums.iter_mut().zip(&powers).for_each(|(sum, power)| sum.div_exact_assign(power));
        Ok(sums)
    };
    Ok(ExactPoly::from_gaussian_integers(shifted(poly.re())?, shifted(poly.im())?).primitive())
}

#[cfg(test)]
mod tests {
    use quickcheck::{Arbitrary, Gen};

    use super::*;

    #[test]
    fn additions_agree_with_binomials_on_every_instruction_set() {
        let (random, monitor) = (&mut Gen::from_size_and_seed(100, 1), Monitor::default());
        for round in 0..300 {
            let (bits, gap) = (u64::arbitrary(random) % 700, 1 + round % 3);
            // Numbers of all ones, and of one sign, fill every digit and every spare bit.
            let term = |k: usize| -> (usize, Integer) {
                let factor = [1, -1, i64::arbitrary(random)][round / 3 % 3];
                (k * gap, ((Integer::ONE << bits) - Integer::ONE) * Integer::from(factor))
            };
            let terms = Vec::from_iter((0..1 + round % 70).map(term));
            let count = 1 + usize::arbitrary(random) % (terms[terms.len() - 1].0 + 1);
            for arch in [Arch::Scalar, Arch::new()] {
                let sums = arch.dispatch(Additions { terms: &terms, count, monitor: &monitor });
                assert_eq!(sums, by_binomials(&terms, count, &monitor), "{round}");
            }
        }
    }

    #[test]
    fn a_sum_may_be_longer_than_the_bound_on_each_term() {
        let monitor = Monitor::default();
        for bits in 40..60 {
            let ones = (Integer::ONE << bits) - Integer::ONE;
            let terms = Vec::from_iter((0..11usize).map(|k| (k, &ones >> k.min(5))));
            let sums =
                Arch::Scalar.dispatch(Additions { terms: &terms, count: 1, monitor: &monitor });
            assert_eq!(sums, Ok(vec![terms.iter().map(|term| &term.1).sum()]));
        }
    }

    #[test]
    fn recentring_moves_and_scales_the_roots() {
        let ratio = |p: i32, q: i32| Rational::from_signeds(p, q);
        let roots = Vec::from_iter((0..30).map(|k| (ratio(k, 7), ratio(k % 3, 2))));
        let centre = ratio(-5, 3);
        let moved = roots.iter().map(|(re, im)| ((re - &centre) * ratio(3, 1), im * ratio(3, 1)));
        let expected = ExactPoly::from_roots(&Vec::from_iter(moved)).primitive();
        let found = recentre(&ExactPoly::from_roots(&roots), &centre, &Monitor::default());
        assert_eq!(found, Ok(expected));
    }
}
