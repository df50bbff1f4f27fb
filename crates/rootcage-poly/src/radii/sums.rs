//! The sums of products in one root squaring.
//!
//! Each step doubles the bends of the Newton polygon, so ever fewer products matter to a
//! coefficient; the rest are only bounded. A few are summed digit by digit. Where very many matter,
//! blocks of coefficients come from products of integer polynomials.

use std::ops::Range;

use malachite::Integer;
use malachite::base::num::basic::traits::Zero;
use malachite::base::polynomial::Polynomial;
use malachite::integer_polynomial::IntegerPolynomial;
use rootcage_ball::parallel::*;
use rootcage_ball::{ComplexBall, ComplexDyadic, Dyadic, Mag, Monitor, Stop};

use super::columns::{Columns, LONGEST};
use super::squaring::FAR;
use super::terms::{BITS, GUARD, Term, Terms};
use crate::transform::exact::complex_square;

/// With fewer products for each coefficient, a block never pays.
const BLOCK_REACH: usize = 32;
/// Coefficients for one task of a thread.
const BATCH: usize = 128;

/// How one coefficient is summed. Its magnitudes are relative to the square of its frame.
pub(super) struct Plan {
    /// The products `a_(j-i) a_(j+i)` with `i` up to this are computed.
    pub(super) reach: usize,
    /// The place of the last bit that is worth having.
    pub(super) unit: i64,
    /// What the other products and the radii of the factors may add.
    pub(super) rad: Mag,
}

/// For each `j`, the sum of `(-1)^k a_k a_(2j-k)` over all `k`. The frames must be those of a polygon.
pub(super) fn graeffe_sums(
    factors: &Terms,
    precision: u64,
    monitor: &Monitor,
) -> Result<Terms, Stop> {
    let bounds: Vec<Bounds> = factors.list.iter().map(Bounds::new).collect();
    let plan = |j: usize| plan(&bounds, j, precision as i64);
    let plans: Vec<Plan> =
        (0..bounds.len()).into_par_iter().with_min_len(BATCH).map(plan).collect();
    let empty = || Terms::new(precision, factors.planes == 1);
    let sums = |(block, is_wide): (Range<usize>, bool)| -> Result<Terms, Stop> {
        monitor.check()?;
        let mut sums = empty();
        if factors.stride > LONGEST || is_wide && block_pays(&plans[block.clone()]) {
            block_sums(factors, &plans, block, &mut sums);
        } else {
            let mut columns = Columns::new(factors);
            block.for_each(|j| columns.sum(j, &plans[j], &mut sums));
        }
        Ok(sums)
    };
    let parts: Result<Vec<Terms>, Stop> =
        blocks(factors, &plans).into_par_iter().map(sums).collect();
    let mut all = empty();
    parts?.into_iter().for_each(|part| all.append(part));
    Ok(all)
}

/// A term's magnitudes, for sums that round once and not with each product.
pub(super) struct Bounds {
    frame: i128,
    /// Zero, or no less than `2^-100`.
    size: f64,
    rad_mantissa: f64,
    rad_exponent: i64,
}

impl Bounds {
    pub(super) fn new(&Term { frame, size, rad, .. }: &Term) -> Bounds {
        Bounds {
            frame,
            size: if size.is_zero() { 0.0 } else { size.max(Mag::pow2(-100)).to_f64() },
            rad_mantissa: if rad.is_zero() { 0.0 } else { rad.mantissa() },
            rad_exponent: rad.exponent().max(-4 * FAR),
        }
    }
}

pub(super) fn plan(bounds: &[Bounds], j: usize, precision: i64) -> Plan {
    // The square of the middle factor already has about the radius of that factor.
    let unit = (bounds[j].rad_exponent - GUARD).max(-precision) - GUARD;
    let (middle, most) = (&bounds[j], j.min(bounds.len() - 1 - j));
    // How far the polygon's bound on a product is below that on the square, in bits.
    let gap = |a: &Bounds, b: &Bounds| -> i128 { 2 * middle.frame - a.frame - b.frame };
    let (mut reach, mut beyond) = (0, most + 1);
    while reach + 1 < beyond {
        let i = reach.midpoint(beyond);
        *(if gap(&bounds[j - i], &bounds[j + i]) > i128::from(-unit) {
            &mut beyond
        } else {
            &mut reach
        }) = i;
    }
    // The polygon is concave, so each later product is below 2^-gap too, and counts twice. A block
    // may take in the product of its midpoints, and then errs by no more than that of the sizes.
    let left_out =
        (reach < most).then(|| gap(&bounds[j - beyond], &bounds[j + beyond]).min(FAR.into()));
    let rad = left_out.map_or(Mag::ZERO, |gap| Mag::new((most - reach) as f64, 1 - gap as i64));
    // (a + d)(b + e) - ab = ae + (b + e)d, and each pair but the square comes in both orders.
    let power = |exponent: i64| f64::from_bits(((1023 + exponent.max(-800)) as u64) << 52);
    let (mut sum, mut top) = (middle.size * middle.rad_mantissa, middle.rad_exponent);
    for (a, b) in bounds[j - reach..j].iter().rev().zip(&bounds[j + 1..]) {
        let gap = gap(a, b) as i64;
        let (first, second) = (a.rad_exponent - gap, b.rad_exponent - gap);
        if first.max(second) > top + 50 {
            // The sum is raised first, if need be, so that it cannot underflow.
            sum =
                if sum > 0.0 { sum.max(power(-100)) * power(top - first.max(second)) } else { 0.0 };
            top = first.max(second);
        }
        sum += b.size * a.rad_mantissa * power(first - top)
            + a.size * b.rad_mantissa * power(second - top);
    }
    // No term is negative or underflows, so each loses under `reach + 4` roundings of 2^-53.
    Plan {
        reach,
        unit,
        rad: rad + Mag::new(sum * (1.0 + (reach + 4) as f64 * f64::EPSILON), top + 1),
    }
}

/// Runs of coefficients with few products each, and wide runs: those with many, whose part of the
/// polygon is straight enough for one fixed point.
fn blocks(factors: &Terms, plans: &[Plan]) -> Vec<(Range<usize>, bool)> {
    let is_wide = |j: usize| factors.stride > LONGEST || plans[j].reach >= BLOCK_REACH;
    let frame = |k: usize| factors.list[k].frame;
    let (mut blocks, mut start) = (Vec::new(), 0);
    while start < plans.len() {
        let fits = |&last: &usize| -> bool {
            let sag =
                2 * frame((start + last) / 2) - frame(start) - frame(last - (last - start) % 2);
            match (is_wide(start), is_wide(last)) {
                (true, true) => {
                    plans[last].reach > 0
                        && plans[last - 1].reach > 0
                        && sag <= i128::from(-plans[last].unit)
                }
                (false, false) => last - start < BATCH,
                _ => false,
            }
        };
        let end = start + 1 + (start + 1..plans.len()).take_while(fits).count();
        blocks.push((start..end, is_wide(start)));
        start = end;
    }
    blocks
}

/// Compares the two kernels by their measured costs, for numbers of `n` digits: `70 + n^2` for each
/// product, and `800 n` for each factor that a block takes in.
fn block_pays(plans: &[Plan]) -> bool {
    let digits = |plan: &Plan| (3 - plan.unit / BITS) as usize;
    let (first, last) = (&plans[0], &plans[plans.len() - 1]);
    let single: usize = plans.iter().map(|plan| plan.reach * (70 + digits(plan).pow(2))).sum();
    single > 800 * digits(first).max(digits(last)) * (first.reach + plans.len() + last.reach)
}

/// The sums of a block, from the squares of the even and the odd part of the factors it needs.
///
/// Some products beyond a plan's reach come in too. Each is then wrong by at most the product of its
/// factors' sizes, which the plan allows for.
pub(super) fn block_sums(factors: &Terms, plans: &[Plan], block: Range<usize>, sums: &mut Terms) {
    let first = block.clone().map(|j| j - plans[j].reach).min().unwrap_or(0);
    let last = block.clone().map(|j| j + plans[j].reach).max().unwrap_or(0);
    // Scaling the variable by a power of two levels the block, and cancels in each sum.
    let frame = |k: usize| factors.list[k].frame;
    let (from, to) = if block.len() > 1 { (block.start, block.end - 1) } else { (first, last) };
    let run = (to - from).max(1) as i128;
    let slope = (frame(to) - frame(from) + run / 2).div_euclid(run);
    let level = |k: usize| (frame(k) - frame(from) - slope * (k as i128 - from as i128)) as i64;
    let top = (first..=last).map(level).max().unwrap_or(0);
    let finest = block.clone().map(|j| 2 * level(j) + plans[j].unit).min().unwrap_or(0);
    let unit = (finest - top).min(top) - GUARD - i64::from((last + 1 - first).ilog2());
    let mut inexact: u32 = 0;
    let [even, odd] = [0, 1].map(|parity| {
        let [re, im] = [0, 1].map(|plane| {
            let fixed = |k: usize| -> Integer {
                let part = factors.part(k, plane);
                inexact += u32::from(!part.is_zero() && part.exponent() < unit - level(k));
                part.floor_scaled(unit - level(k))
            };
            let coefficients = (first + parity..=last).step_by(2).map(fixed).collect();
            IntegerPolynomial::from_coefficients_asc(coefficients)
        });
        complex_square(re, im)
    });
    // Each inexact part moves a factor by under a unit, and meets one factor in each order, which
    // is under 2^top before it is moved and 2^(top + 1) after.
    let error = Mag::new(inexact.into(), unit + top + 2);
    for j in block {
        let [re, im] = [0, 1].map(|part| {
            let at = |square: &[Integer], k: usize| square.get(k).cloned().unwrap_or_default();
            let from_odd = (j - first).checked_sub(1).map_or(Integer::ZERO, |k| at(&odd[part], k));
            let sum = at(&even[part], j - first) - from_odd;
            Dyadic::new(if first % 2 == 1 { -sum } else { sum }, 2 * (unit - level(j)))
        });
        let rad = plans[j].rad + error.mul_pow2(-2 * level(j));
        sums.push_ball(&ComplexBall::new(ComplexDyadic::new(re, im), rad), 2 * frame(j));
    }
}
