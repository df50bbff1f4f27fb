//! Real roots, from the discs of the methods for all roots.

use rootcage_ball::{Dyadic, Monitor, Stop};
use rootcage_poly::Oracle;
use rootcage_predicates::Cluster;
use rootcage_predicates::real::Interval;

use super::conjugates::mark_real;
use super::iterate::iterate;
use super::piecewise::Survey;
use super::{order, root_count};
use crate::count::{Range, Region};
use crate::goal::Goal;

/// An interval is four radii wide.
fn goal_for(bits: u64) -> Goal {
    Goal::of_bits(bits.saturating_add(3))
}

/// Disjoint ascending intervals for the real roots in `range` other than 0, and perhaps for some just
/// outside it. Each has one simple root strictly inside, and as near to `bits` bits as two doubles allow.
///
/// It costs `O(d)`, and the polynomial need not be square-free. `None` if the coefficients are not real,
/// the degree is low, or a root on or near the range is multiple, crowded or ill-conditioned.
pub(crate) fn by_series(
    oracle: &dyn Oracle,
    range: Range,
    bits: u64,
    monitor: &Monitor,
) -> Result<Option<Vec<Interval>>, Stop> {
    let line = Region::Interval(range);
    let survey =
        oracle.is_real().then(|| Survey::new(oracle, Some(&line), goal_for(bits), monitor));
    let Some((mut found, stop)) = survey.flatten().map(Survey::clusters) else { return Ok(None) };
    stop.map_or(Ok(()), Err)?;
    found.retain(|cluster| !cluster.radius.is_zero() && line.holds(cluster) != Some(false));
    Ok(intervals(found))
}

/// As [`by_series`], for all real roots of a square-free real polynomial. An interval may be a point.
/// `None` if the iteration does not tell every root apart.
pub(crate) fn by_iteration(
    oracle: &dyn Oracle,
    bits: u64,
    monitor: &Monitor,
) -> Result<Option<Vec<Interval>>, Stop> {
    let (goal, mut found) = (Goal { isolate: true, ..goal_for(bits) }, Vec::new());
    match iterate(oracle, &[], goal, &mut found, monitor) {
        Err(Stop::PrecisionLimit) => return Ok(None),
        other => other?,
    }
    let is_whole = root_count(found.iter().filter(|disc| goal.is_met(disc))) == oracle.degree();
    found.iter_mut().for_each(|cluster| mark_real(cluster, true));
    Ok(intervals(found).filter(|_| is_whole))
}

/// `None` if a disc may or may not hold a real root. Twice the radius leaves each root strictly inside,
/// and the clearances keep the intervals apart.
fn intervals(mut discs: Vec<Cluster>) -> Option<Vec<Interval>> {
    discs.retain(|disc| disc.real != Some(false));
    order::sort(&mut discs);
    let interval = |disc: &Cluster| -> Option<Interval> {
        let reach = Dyadic::from_mag(disc.radius.mul_pow2(1))?;
        let (lo, hi) = (&disc.centre.re - &reach, &disc.centre.re + &reach);
        (disc.real == Some(true)).then_some(Interval { lo, hi })
    };
    discs.iter().map(interval).collect()
}
