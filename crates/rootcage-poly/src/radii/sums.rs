//! The sums of products in one root squaring.
//!
//! Each step doubles the bends of the Newton polygon, so ever fewer products matter to a
//! coefficient; the rest are only bounded. While many matter, blocks of coefficients come from
//! products of integer polynomials.

use std::ops::Range;

use malachite::Integer;
use malachite::base::num::basic::traits::Zero;
use malachite::base::polynomial::Polynomial;
use malachite::integer_polynomial::IntegerPolynomial;
use rootcage_ball::parallel::*;
use rootcage_ball::{ComplexBall, ComplexDyadic, Dyadic, Mag, Monitor, Stop};

use crate::transform::exact::complex_square;

/// A difference of exponents beyond every precision, yet far from overflow.
pub(super) const FAR: i64 = 1 << 40;
/// Bits kept below the radius of a ball.
pub(super) const GUARD: i64 = 12;
/// The products for each coefficient, and coefficients in a row, from which a block pays.
const BLOCK_REACH: usize = 24;
/// Coefficients for one task of a thread.
const BATCH: usize = 128;

/// A bound `mantissa * 2^exponent`, for sums that round once and not with each term.
#[derive(Clone, Copy)]
pub(super) struct Bound {
    pub(super) mantissa: f64,
    pub(super) exponent: i64,
}

impl From<Mag> for Bound {
    fn from(mag: Mag) -> Bound {
        let mantissa = if mag.is_zero() { 0.0 } else { mag.mantissa() };
        Bound { mantissa, exponent: mag.exponent().max(-4 * FAR) }
    }
}

/// A coefficient over `2^height`, as a ball around `(re + i im) 2^unit`.
pub(super) struct Factor {
    pub(super) re: Integer,
    pub(super) im: Integer,
    pub(super) unit: i64,
    /// Bounds the modulus on the whole ball.
    pub(super) size: Bound,
    pub(super) rad: Bound,
    /// Modulo `2^64`, which gives the sums of heights that are known to be small.
    pub(super) height: i64,
    /// Whether the polygon bends here by more than [`FAR`].
    pub(super) is_cliff: bool,
}

/// How one coefficient is summed.
pub(super) struct Plan {
    /// The products `a_(j-i) a_(j+i)` with `i` up to this are computed.
    pub(super) reach: usize,
    /// The place of the last bit that is worth having.
    unit: i64,
    /// What the other products and the radii of the factors may add.
    pub(super) rad: Mag,
}

/// For each `j`, the sum of `(-1)^k a_k a_(2j-k)` over all `k`, divided by `2^(2 height_j)`.
pub(super) fn graeffe_sums(
    factors: &[Factor],
    precision: i64,
    monitor: &Monitor,
) -> Result<Vec<ComplexBall>, Stop> {
    let plan = |j: usize| monitor.check().map(|()| plan(factors, j, precision));
    let indices = (0..factors.len()).into_par_iter().with_min_len(BATCH);
    let plans: Vec<Plan> = indices.map(plan).collect::<Result<_, Stop>>()?;
    let sums = |block: Range<usize>| -> Result<Vec<ComplexBall>, Stop> {
        monitor.check()?;
        Ok(if block.len() >= BLOCK_REACH && plans[block.start].reach >= BLOCK_REACH {
            block_sums(factors, &plans, block)
        } else {
            block.map(|j| single_sum(factors, &plans[j], j)).collect()
        })
    };
    let blocks = blocks(factors, &plans).into_par_iter().with_min_len(1 + BATCH / factors.len());
    Ok(blocks.map(sums).collect::<Result<Vec<_>, Stop>>()?.into_iter().flatten().collect())
}

/// How far the polygon's bound on `a_(j-i) a_(j+i)` is below that on `a_j^2`, in bits.
fn gap(factors: &[Factor], j: usize, i: usize) -> i64 {
    let [below, middle, above] = [j - i, j, j + i].map(|k| factors[k].height);
    middle.wrapping_mul(2).wrapping_sub(below).wrapping_sub(above)
}

pub(super) fn plan(factors: &[Factor], j: usize, precision: i64) -> Plan {
    // The square of the middle factor already has about the radius of that factor.
    let unit = (factors[j].rad.exponent - GUARD).max(-precision) - GUARD;
    let (most, mut rad) = (j.min(factors.len() - 1 - j), Mag::ZERO);
    let mut reach = 0;
    while reach < most {
        // The gap grows from one i to the next by the sum of the bends between the two factors.
        let is_cliff = factors[j - reach].is_cliff || factors[j + reach].is_cliff;
        let gap = if is_cliff { FAR / 2 } else { gap(factors, j, reach + 1) };
        if gap > -unit {
            // The polygon is concave, so each later product is below 2^-gap too, and counts twice.
            // A block may take in the product of its rounded midpoints, under 4 times as much.
            rad = Mag::new((most - reach) as f64, 4 - gap);
            break;
        }
        reach += 1;
    }
    // (a + d)(b + e) - ab = ae + (b + e)d, and each pair comes in both orders.
    let terms = (j - reach..j + reach + 1).map(|k| {
        let (size, rad) = (factors[k].size, factors[2 * j - k].rad);
        let gap = gap(factors, j, k.abs_diff(j));
        (size.mantissa * rad.mantissa, size.exponent + rad.exponent + 1 - gap)
    });
    let top = terms.clone().map(|(_, exponent)| exponent).max().unwrap_or(0);
    let scaled = |(mantissa, exponent): (f64, i64)| -> f64 {
        mantissa * f64::from_bits(((1023 + (exponent - top).max(-900)) as u64) << 52)
    };
    // No term is negative or underflows, so n of them lose under 2n roundings of 2^-53.
    let rounding = Mag::ONE + Mag::new((2 * reach + 1) as f64, -51);
    Plan { reach, unit, rad: rad + Mag::new(terms.map(scaled).sum(), top) * rounding }
}

/// Runs of coefficients with few products each, and runs with many whose part of the polygon is
/// straight enough for one fixed point.
fn blocks(factors: &[Factor], plans: &[Plan]) -> Vec<Range<usize>> {
    let (mut blocks, mut start) = (Vec::new(), 0);
    while start < plans.len() {
        let is_wide = |j: usize| plans[j].reach >= BLOCK_REACH;
        let fits = |&last: &usize| -> bool {
            let half = (last - start) / 2;
            match (is_wide(start), is_wide(last)) {
                (true, true) => gap(factors, start + half, half) <= -plans[last].unit,
                (false, false) => last - start < BLOCK_REACH,
                _ => false,
            }
        };
        let end = start + 1 + (start + 1..plans.len()).take_while(fits).count();
        blocks.push(start..end);
        start = end;
    }
    blocks
}

/// `value * 2^shift` rounded down, which adds one to `inexact` if it loses anything.
fn shifted(mut value: Integer, shift: i64, inexact: &mut u32) -> Integer {
    *inexact += u32::from(value.trailing_zeros().is_some_and(|zeros| (zeros as i64) < -shift));
    value <<= shift;
    value
}

fn single_sum(factors: &[Factor], plan: &Plan, j: usize) -> ComplexBall {
    let (mut re, mut im, mut inexact) = (Integer::ZERO, Integer::ZERO, 0);
    for i in 0..=plan.reach {
        let (a, b) = (&factors[j - i], &factors[j + i]);
        let shift = a.unit + b.unit + i64::from(i > 0) - gap(factors, j, i) - plan.unit;
        let mut accumulate = |sum: &mut Integer, x: &Integer, y: &Integer, negate: bool| {
            if *x != 0u32 && *y != 0u32 {
                let product = shifted(x * y, shift, &mut inexact);
                if negate { *sum -= product } else { *sum += product }
            }
        };
        let is_odd = (j - i) % 2 == 1;
        accumulate(&mut re, &a.re, &b.re, is_odd);
        accumulate(&mut re, &a.im, &b.im, !is_odd);
        accumulate(&mut im, &a.re, &b.im, is_odd);
        accumulate(&mut im, &a.im, &b.re, is_odd);
    }
    let mid = ComplexDyadic::new(Dyadic::new(re, plan.unit), Dyadic::new(im, plan.unit));
    ComplexBall::new(mid, plan.rad + Mag::new(inexact.into(), plan.unit))
}

/// The sums of a block, from the squares of the even and the odd part of the factors it needs.
///
/// Some products beyond a plan's reach come in too. Each is then wrong by at most its true value
/// plus that of its midpoints, which the plan allows for.
fn block_sums(factors: &[Factor], plans: &[Plan], block: Range<usize>) -> Vec<ComplexBall> {
    let first = block.clone().map(|j| j - plans[j].reach).min().unwrap_or(0);
    let last = block.clone().map(|j| j + plans[j].reach).max().unwrap_or(0);
    // Scaling the variable by a power of two levels the block, and cancels in each sum.
    let tilted = |k: usize, slope: i64| -> i64 {
        let rise = factors[k].height.wrapping_sub(factors[block.start].height);
        rise.wrapping_sub(slope.wrapping_mul(k as i64 - block.start as i64))
    };
    let steepest = tilted(block.start + 1, 0);
    let flattening = tilted(block.end - 1, steepest) as f64 / (block.len() - 1) as f64;
    let level = |k: usize| tilted(k, steepest.wrapping_add(flattening.round() as i64));
    let top = (first..=last).map(level).max().unwrap_or(0) + 1;
    let finest = block.clone().map(|j| 2 * level(j) + plans[j].unit).min().unwrap_or(0);
    let unit = (finest - top).min(top) - GUARD;
    let mut inexact = 0;
    let [even, odd] = [0, 1].map(|parity| {
        let mut part = |of: fn(&Factor) -> &Integer| -> IntegerPolynomial {
            let fixed = |k: usize| -> Integer {
                shifted(of(&factors[k]).clone(), factors[k].unit + level(k) - unit, &mut inexact)
            };
            let coefficients = (first + parity..=last).step_by(2).map(fixed).collect();
            IntegerPolynomial::from_coefficients_asc(coefficients)
        };
        complex_square(part(|factor| &factor.re), part(|factor| &factor.im))
    });
    // Each inexact part moves a factor by under a unit, and meets one factor in each order, which
    // is under 2^top before it is moved and 2^(top + 1) after.
    let error = Mag::new(inexact.into(), unit + top + 2);
    let sum = |j: usize| -> ComplexBall {
        let [re, im] = [0, 1].map(|part| {
            let at = |square: &[Integer], k: usize| square.get(k).cloned().unwrap_or_default();
            let from_odd = (j - first).checked_sub(1).map_or(Integer::ZERO, |k| at(&odd[part], k));
            let sum = at(&even[part], j - first) - from_odd;
            Dyadic::new(if first % 2 == 1 { -sum } else { sum }, 2 * (unit - level(j)))
        });
        ComplexBall::new(ComplexDyadic::new(re, im), plans[j].rad + error.mul_pow2(-2 * level(j)))
    };
    block.clone().map(sum).collect()
}
