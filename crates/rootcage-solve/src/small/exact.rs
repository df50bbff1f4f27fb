//! The kernels as the first try of the general solver, on an exact polynomial and for few digits.

use malachite::Integer;
use malachite::base::num::logic::traits::SignificantBits;
use rootcage_ball::{Counter, Monitor, scale_by_power_of_two};
use rootcage_poly::ExactPoly;
use rootcage_poly::algebra::is_root;
use rootcage_predicates::{Cluster, RealRoot};
use smallvec::SmallVec;

use super::MAX_DEGREE;
use super::balls::{DiscGoal, IntervalGoal};
use super::table::{Group, Table, Width};
use crate::goal::Goal;
use crate::real::Request;

/// The bits of two doubles.
pub(super) const PRECISION: u64 = 106;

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
        if !(1..=MAX_DEGREE).contains(&(poly.degree() - zeros)) {
            return None;
        }
        let (re, im) = (&poly.re()[zeros..], &poly.im()[zeros..]);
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

/// All roots, if those other than 0 are simple and the kernels take them to the goal. Real ones are
/// marked, and conjugates are mirror images.
pub(crate) fn clusters(poly: &ExactPoly, goal: Goal, monitor: &Monitor) -> Option<Vec<Cluster>> {
    let (goal, mut found) = (DiscGoal::new(goal)?, None);
    let split = Split::new(poly, monitor)?;
    goal.solve(split.group(), split.zeros, |_, clusters| found = Some(clusters));
    monitor.count(Counter::Evaluations, split.parts.len() as u64 - 1);
    found.inspect(|_| {
        monitor.ran("small");
        monitor.report(poly.degree(), poly.degree());
    })
}

/// The real roots asked for, if the request leaves the method free, those other than 0 are simple,
/// and the kernels prove their digits.
pub(crate) fn real_roots(
    poly: &ExactPoly,
    request: &Request,
    monitor: &Monitor,
) -> Option<Vec<RealRoot>> {
    let (goal, mut found) = (IntervalGoal::new(request)?, None);
    let split = Split::new(poly, monitor)?;
    let is_root = |_, point: &_| is_root(poly, point);
    goal.solve(split.group(), split.zeros, is_root, |_, roots| found = Some(roots));
    found.inspect(|_| monitor.ran("small"))
}
