//! Comparison that may call near numbers equal, and so always ends.

use std::cmp::Ordering;

use rootcage_ball::{Mag, Monitor, RealBall, Stop};

/// Compares two non-negative numbers, not both zero, each given to any precision asked. `Less` and
/// `Greater` are true; `Equal` means that each is below 3/2 of the other.
pub fn soft_compare(
    left: impl Fn(u64) -> RealBall,
    right: impl Fn(u64) -> RealBall,
    monitor: &Monitor,
) -> Result<Ordering, Stop> {
    let bounds = |ball: RealBall| -> (Mag, Mag) { (ball.mag_down(), ball.mag()) };
    monitor.climb(8, |precision| Ok(soft_order(bounds(left(precision)), bounds(right(precision)))))
}

/// [`soft_compare`] from lower and upper bounds; `None` if they are too wide.
pub(super) fn soft_order(left: (Mag, Mag), right: (Mag, Mag)) -> Option<Ordering> {
    let half_more = |mag: Mag| -> Mag { mag.mul_down(Mag::from_f64(1.5)) };
    if left.0 > right.1 {
        Some(Ordering::Greater)
    } else if left.1 < right.0 {
        Some(Ordering::Less)
    } else {
        (left.1 < half_more(right.0) && right.1 < half_more(left.0)).then_some(Ordering::Equal)
    }
}
