//! The real roots of `q(x^k)` from those of `q`.

use malachite::Rational;
use malachite::base::num::arithmetic::traits::{Abs, CheckedRoot};
use malachite::base::num::basic::traits::Zero;
use rootcage_ball::{Dyadic, Mag, Monitor};
use rootcage_predicates::real::Interval;
use rootcage_predicates::{Outcome, RealRoot};

use super::piece::bits_of;
use super::{Isolated, Request, Span, solve_factors};
use crate::reduce::powers::{Powers, Root};

/// The range of `q` is wider than it need be by a part in 2^20, and its intervals have at least
/// this many digits. So one that meets the range of `x` is far from any root that was not sought.
const LEAST_DIGITS: u64 = 7;

/// Closed intervals for the roots in `range`, and some that lie wholly outside it.
pub(super) fn isolate(
    Powers { power, inner }: &Powers,
    range: &Interval,
    request: &Request,
    monitor: &Monitor,
) -> Isolated {
    let (power, digits) = (*power, request.digits.max(LEAST_DIGITS));
    let [lo, hi] = image(range, power);
    let request = Request { digits, lo, hi, is_centred: false, ..request.clone() };
    let inner = match solve_factors(Vec::new(), [(&**inner, 1)], &request, monitor) {
        Ok(inner) => inner,
        Err(stop) => {
            return Outcome {
                found: Vec::new(),
                unresolved: vec![range.to_rationals()],
                stop: Some(stop),
            };
        }
    };
    // Each end moves by under an eighth of its distance from the next, so the intervals stay apart.
    let spans = inner.found.iter().map(|root| [&root.lo, &root.hi]);
    let mut ends =
        Vec::from_iter(spans.chain(inner.unresolved.iter().map(|(lo, hi)| [lo, hi])).flatten());
    ends.sort();
    ends.dedup();
    let root_of = |end: &Rational, direction: isize| -> Span {
        let place = ends.partition_point(|other| *other < end).checked_add_signed(direction);
        let beside = place.and_then(|place| ends.get(place));
        let size = if *end == 0u32 { 0 } else { end.floor_log_base_2_abs() };
        let shared = beside.map(|other| size - (*other - end).floor_log_base_2_abs());
        // The distance is over 2^-(shared + 1) of the end, so six more bits make the move a 32nd of it.
        around_root(end, power, (shared.unwrap_or(0).max(0) as u64).max(bits_of(digits)) + 6)
    };
    let span_of = |lo: &Rational, hi: &Rational| -> Span {
        if lo == hi
            && let Some(root) = lo.checked_root(power as u64)
        {
            return (root.clone(), root);
        }
        (root_of(lo, -1).0, root_of(hi, 1).1)
    };
    let with_mirror = |(lo, hi): Span| {
        power.is_multiple_of(2).then(|| (-&hi, -&lo)).into_iter().chain([(lo, hi)])
    };
    let mut outer: Isolated =
        Outcome { found: Vec::new(), unresolved: Vec::new(), stop: inner.stop };
    for RealRoot { lo, hi, multiplicity } in &inner.found {
        let spans = with_mirror(span_of(lo, hi));
        // Moving an end that an open segment shares could step over a root there.
        if inner.unresolved.iter().any(|open| open.0 <= *hi && *lo <= open.1) {
            outer.unresolved.extend(spans);
        } else {
            outer.found.extend(spans.map(|(lo, hi)| RealRoot {
                lo,
                hi,
                multiplicity: *multiplicity,
            }));
        }
    }
    outer
        .unresolved
        .extend(inner.unresolved.iter().flat_map(|(lo, hi)| with_mirror(span_of(lo, hi))));
    outer
}

/// Bounds on `x^power` over a range, each moved out by a part in 2^20.
fn image(Interval { lo, hi }: &Interval, power: usize) -> [Option<Rational>; 2] {
    // No root of a polynomial within the limits is as far from 1, and longer ends would cost memory.
    const MOST_BITS: i64 = 1 << 26;
    let slack = Mag::from_f64(1.0 + 1.0 / f64::from(1 << 20));
    let exactly = |size: Mag| Dyadic::from_mag(size).map(|size| size.to_rational());
    let above = |x: &Dyadic| match x.mag().pow(power as u64) * slack {
        size if size > Mag::pow2(MOST_BITS) => None,
        size if size.is_zero() => exactly(size),
        size => exactly(size.max(Mag::pow2(-MOST_BITS))),
    };
    let below = |x: &Dyadic| {
        let size = x.mag_down().pow_down(power as u64).div_down(slack).min(Mag::pow2(MOST_BITS));
        exactly(if size < Mag::pow2(-MOST_BITS) { Mag::ZERO } else { size })
    };
    let negated = |end: Option<Rational>| end.map(|end| -end);
    match (power.is_multiple_of(2), lo.sign().is_lt(), hi.sign().is_gt()) {
        (_, false, _) => [below(lo), above(hi)],
        (true, true, false) => [below(hi), above(lo)],
        (true, true, true) => [Some(Rational::ZERO), above(&lo.abs().max(hi.clone()))],
        (false, true, false) => [negated(above(lo)), negated(below(hi))],
        (false, true, true) => [negated(above(lo)), above(hi)],
    }
}

/// A segment around the real root of a number, whose ends have powers within `2^-bits` of it,
/// relative to its size.
fn around_root(value: &Rational, power: usize, bits: u64) -> Span {
    if *value == 0u32 {
        return (Rational::ZERO, Rational::ZERO);
    }
    let mut working = bits + u64::from(power.ilog2()) + 8;
    let (centre, radius) = loop {
        let (near, error) = Dyadic::from_rational(&value.abs(), working);
        let disc = Root::of(&near.into(), power, working).disc(error, power);
        // A step that is a power of two keeps the ends short.
        let unit = disc.mid.re.top() - (bits + u64::from(power.ilog2()) + 4) as i64;
        // The disc holds the root of `value`, not just that of `near`. With half a unit for the disc
        // and half for rounding its centre, so does the segment.
        if disc.rad < Mag::pow2(unit - 1) {
            break (disc.mid.re.round_to_unit(unit).0, Dyadic::pow2(unit));
        }
        working += working / 8 + 4;
    };
    let (lo, hi) = ((&centre - &radius).to_rational(), (&centre + &radius).to_rational());
    if *value < 0u32 { (-hi, -lo) } else { (lo, hi) }
}

#[cfg(test)]
mod tests;
