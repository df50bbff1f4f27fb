//! Schröder's step towards a cluster. It only proposes; a Pellet test must confirm it.

use rootcage_ball::{Dyadic, Mag, Monitor, RealBall, Stop};
use rootcage_poly::Oracle;
use rootcage_poly::eval::Evaluator;

use super::component::Component;

/// Two segments, about where the `count` roots near `component` seem to be, or `None` if they do
/// not seem to fit into a much narrower one.
pub(super) fn propose(
    oracle: &dyn Oracle,
    component: &Component,
    count: usize,
    monitor: &Monitor,
) -> Result<Option<Component>, Stop> {
    // Half a segment outside the component, the start is well away from its roots.
    let start = component.point(-1);
    let aim = component.level - component.speed;
    let span = (start.top() - component.level).max(0) as u64;
    let first = 64 + component.speed as u64 + span.saturating_mul(count.min(2) as u64);
    // The start may be a multiple root outside the query, where no precision gives a step.
    let last = 4 * first * count as u64 + 16 * oracle.degree() as u64;
    monitor.climb(first, |precision| {
        if precision > last {
            return Ok(Some(None));
        }
        let balls = oracle.try_approximate(precision, monitor)?;
        let values = Evaluator::new(&balls);
        let value = values.at_real(&start, precision);
        let slope = Evaluator::new(&balls.derivative(precision)).at_real(&start, precision);
        let working = 64 + component.speed as u64;
        let weighted = value.mul(&RealBall::from(count as i64), working);
        // A step this long leaves the component, so the slope need not be known any better.
        if weighted.mag_down() > slope.mag() * component.width().mag().mul_pow2(2) {
            return Ok(Some(None));
        }
        let step = weighted.div(&slope, working);
        if step.rad > Mag::pow2(aim - 4) {
            return Ok(None);
        }
        let (target, _) = (&start - &step.mid).round_to_unit(aim - 3);
        // Near a cluster |p| goes as the distance to the power `count`, which tells how far from
        // the target its roots are. Aiming below that would only waste the Pellet test.
        let residual = values.at_real(&target, precision);
        let level_for = |size: Mag| -> i64 {
            let distance = step.mag().log2() + (size / value.mag_down()).log2() / count as f64;
            // A pair is just that far; of more roots, some may be farther.
            ((distance + if count == 2 { 0.6 } else { 2.0 }).ceil() as i64).max(aim)
        };
        let level = level_for(residual.mag());
        if level > level_for(residual.mag_down()).saturating_add(1) {
            return Ok(None);
        }
        Ok(Some(around(component, target, level)))
    })
}

/// The two segments of width `2^level` that meet nearest to `target`, if that is a gain.
fn around(component: &Component, target: Dyadic, level: i64) -> Option<Component> {
    if level >= component.level {
        return None;
    }
    let level = level.min(component.level - 2);
    let (centre, _) = target.round_to_unit(level - 2);
    let gain = component.level - level;
    let narrow = Component::new(&centre - &Dyadic::pow2(level), level, 2, 2 * gain);
    (component.lo <= narrow.lo && narrow.hi() <= component.hi()).then_some(narrow)
}
