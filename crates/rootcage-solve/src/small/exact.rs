//! The kernels as the first try of the general solver, on an exact polynomial and for few digits.

use std::f64::consts::LOG2_10;

use malachite::base::num::conversion::traits::RoundingFrom;
use malachite::base::num::logic::traits::SignificantBits;
use malachite::base::rounding_modes::RoundingMode::{Ceiling, Floor};
use malachite::{Integer, Rational};
use rootcage_ball::{ComplexDyadic, Counter, Dyadic, Mag, Monitor, scale_by_power_of_two};
use rootcage_poly::ExactPoly;
use rootcage_poly::algebra::is_root;
use rootcage_predicates::{Cluster, RealRoot};
use smallvec::SmallVec;

use super::MAX_DEGREE;
use super::complex::{self, Disc};
use super::real::{self, Enclosure, Found};
use super::table::{Group, Table, Width};
use crate::goal::Goal;
use crate::real::Request;

/// The bits of two doubles.
const PRECISION: u64 = 106;
/// The kernels prove no more bits than this.
const MOST_BITS: i64 = 96;
/// On a grid of this many bits, the interval of a root cannot reach another root.
const PARTING_BITS: i64 = 55;

/// A multiple of a polynomial without its roots at 0, in pairs of doubles.
struct Split {
    /// For each coefficient, the high and low real part and the high and low imaginary part.
    parts: SmallVec<[[f64; 4]; MAX_DEGREE + 1]>,
    zeros: usize,
    is_real: bool,
}

impl Split {
    /// Fails for a degree that the kernels do not take, or a limit that they would pass.
    fn new(poly: &ExactPoly, monitor: &Monitor) -> Option<Split> {
        /// Sizes within this many bits of their middle leave both doubles of a pair normal.
        const REACH: u64 = 800;
        let zeros = poly.support().next()?;
        let (re, im) = (&poly.re()[zeros..], &poly.im()[zeros..]);
        if !(2..=MAX_DEGREE + 1).contains(&re.len()) {
            return None;
        }
        let sizes =
            re.iter().chain(im).map(SignificantBits::significant_bits).filter(|&bits| bits > 0);
        let (least, most) = sizes.fold((u64::MAX, 0), |(a, b), bits| (a.min(bits), b.max(bits)));
        if most - least > 2 * REACH {
            return None;
        }
        monitor.use_precision(PRECISION).ok()?;
        let shift = least.midpoint(most) as i64;
        let mut split = Split { parts: SmallVec::new(), zeros, is_real: poly.is_real() };
        for (re, im) in re.iter().zip(im) {
            let ([a, b], [c, d]) = (pair(re, shift), pair(im, shift));
            split.parts.push([a, b, c, d]);
        }
        Some(split)
    }

    fn group(&self) -> Group<'_> {
        let (values, imaginary) = (self.parts.as_flattened(), (!self.is_real).then_some(2));
        let table = Table { values, step: 4, imaginary, low: Some(1) };
        Group { table, degree: self.parts.len() - 1, starts: &[0], width: Width::default() }
    }
}

/// `value / 2^shift` as two doubles. Keeping 126 bits and rounding `low` err by under `2u²` of it.
fn pair(value: &Integer, shift: i64) -> [f64; 2] {
    let bits = value.significant_bits();
    if bits <= u64::from(f64::MANTISSA_DIGITS) {
        let whole = i64::try_from(value).expect("it is short");
        return [scale_by_power_of_two(whole as f64, -shift), 0.0];
    }
    let dropped = bits.saturating_sub(126);
    let top =
        if dropped == 0 { i128::try_from(value) } else { i128::try_from(&(value >> dropped)) };
    let top = top.expect("it has 126 bits");
    let high = top as f64;
    [high, (top - high as i128) as f64]
        .map(|part| scale_by_power_of_two(part, dropped as i64 - shift))
}

/// The exponent of a normal number.
fn exponent(value: f64) -> i64 {
    (value.abs().to_bits() >> 52) as i64 - 1023
}

/// All roots, if those other than 0 are simple and the kernels take them to the goal.
pub(crate) fn clusters(poly: &ExactPoly, goal: Goal, monitor: &Monitor) -> Option<Vec<Cluster>> {
    // An absolute goal is taken for a relative one here, and checked below.
    let bits = (1 - goal.relative.max(goal.absolute).exponent().max(-MOST_BITS)).max(PARTING_BITS);
    let split = (bits <= MOST_BITS).then(|| Split::new(poly, monitor))??;
    let mut found: Vec<Cluster> = Vec::new();
    complex::solve(split.group(), scale_by_power_of_two(1.0, -bits), &mut |_, discs| {
        found.reserve_exact(discs.len() + usize::from(split.zeros > 0));
        found.extend(discs.iter().map(|disc| cluster(disc, bits)));
    });
    monitor.count(Counter::Evaluations, split.parts.len() as u64 - 1);
    if split.zeros > 0 {
        // Half of a centre's modulus is far more than its radius, and leaves 0 and its root apart.
        let halves = found.iter_mut().map(|cluster| {
            let half = cluster.centre.mag_down().mul_pow2(-1);
            cluster.clearance = cluster.clearance.min(half);
            half
        });
        let (clearance, multiplicity) = (halves.min()?, split.zeros);
        let (centre, radius) = (ComplexDyadic::ZERO, Mag::ZERO);
        found.push(Cluster { centre, radius, clearance, multiplicity, real: Some(true) });
    }
    let is_met = |cluster: &Cluster| cluster.radius.is_zero() || goal.is_met(cluster);
    (!found.is_empty() && found.iter().all(is_met)).then(|| {
        monitor.ran("small");
        monitor.report(poly.degree(), poly.degree());
        found
    })
}

/// The disc, with its centre cut to some more than `bits` bits.
fn cluster(disc: &Disc, bits: i64) -> Cluster {
    /// With these, 16 digits still fit one limb.
    const SPARE_BITS: i64 = 8;
    let unit = exponent(disc.high.re.abs().max(disc.high.im.abs())) - bits - SPARE_BITS;
    // Each cast drops less than a unit, so the centre moves by less than 2√2 units.
    let part = |high: f64, low: f64| -> Dyadic {
        let [high, low] = [high, low].map(|part| scale_by_power_of_two(part, -unit) as i128);
        Dyadic::new(Integer::from(high + low), unit)
    };
    let moved = Mag::new(3.0, unit);
    Cluster {
        centre: ComplexDyadic::new(
            part(disc.high.re, disc.low.re),
            part(disc.high.im, disc.low.im),
        ),
        radius: Mag::from_f64(disc.radius) + moved,
        clearance: Mag::from_f64(disc.clearance).sub_down(moved),
        multiplicity: 1,
        real: None,
    }
}

/// The real roots asked for, if those other than 0 are simple and the kernels prove their digits.
pub(crate) fn real_roots(
    poly: &ExactPoly,
    request: &Request,
    monitor: &Monitor,
) -> Option<Vec<RealRoot>> {
    /// A grid of up to this many bits is coarser than the ends of an interval in doubles.
    const COARSE_BITS: i64 = 50;
    const LEAST_BITS: i64 = 12;
    // An interval is at most two steps wide, and a step at most 2^-bits of the root.
    let bits = (request.digits as f64 * LOG2_10 + 2.01) as i64;
    let fine = bits.max(PARTING_BITS);
    let split = (fine < MOST_BITS).then(|| Split::new(poly, monitor))??;
    let lo = request.lo.as_ref().map_or(f64::NEG_INFINITY, |lo| f64::rounding_from(lo, Floor).0);
    let hi = request.hi.as_ref().map_or(f64::INFINITY, |hi| f64::rounding_from(hi, Ceiling).0);
    let mut found = Found::default();
    real::solve(split.group(), [lo, hi], scale_by_power_of_two(1.0, -fine - 2), &mut found);
    if found.failed[0] {
        return None;
    }
    if split.zeros > 0 {
        found.add_origins();
    }
    let on_grid = |bits: i64| -> Option<Vec<RealRoot>> {
        let mut roots: Vec<RealRoot> = Vec::with_capacity(found.roots.len());
        for enclosure in &found.roots {
            let (mut lo, mut hi) = ends(poly, enclosure, bits);
            let (least, most) = (request.lo.as_ref(), request.hi.as_ref());
            if least.is_some_and(|least| hi < *least) || most.is_some_and(|most| *most < lo) {
                continue;
            }
            if let Some(end) =
                least.filter(|least| lo < **least).or(most.filter(|most| **most < hi))
            {
                (bits == fine && is_root(poly, end)).then_some(())?;
                (lo, hi) = (end.clone(), end.clone());
            }
            (bits == fine || roots.last().is_none_or(|last| last.hi < lo)).then_some(())?;
            let multiplicity = if enclosure.high == 0.0 { split.zeros } else { 1 };
            roots.push(RealRoot { lo, hi, multiplicity });
        }
        Some(roots)
    };
    let coarse = (bits <= COARSE_BITS).then(|| on_grid(bits.max(LEAST_BITS))).flatten();
    coarse.or_else(|| on_grid(fine)).inspect(|_| monitor.ran("small"))
}

/// The root itself if it is a double, or else its interval rounded outward to `bits` bits.
fn ends(poly: &ExactPoly, root: &Enclosure, bits: i64) -> (Rational, Rational) {
    if root.may_be_exact() {
        let point = Rational::try_from(root.high).expect("it is finite");
        if point == 0u32 || is_root(poly, &point) {
            return (point.clone(), point);
        }
    }
    let unit = exponent(root.high) - bits;
    let steps = |value: f64| -> f64 { scale_by_power_of_two(value, -unit) };
    // On a fine grid, `high` is a whole number of steps.
    let (base, [below, above]) = match bits < PARTING_BITS {
        true => (0, root.ends()),
        false => (steps(root.high) as i128, [root.low - root.radius, root.low + root.radius]),
    };
    let end = |offset: f64| Rational::from(base + i128::from(offset as i64)) << unit;
    (end(steps(below).floor()), end(steps(above).ceil()))
}
