//! New nodes for a cluster, which simultaneous iterations approach only linearly.

use rootcage_ball::{ComplexBall, ComplexDyadic, Counter, Mag, Monitor, Stop};
use rootcage_poly::NewtonPolygon;
use rootcage_poly::eval::Evaluate;
use rootcage_predicates::Cluster;

use crate::start::on_circles;

/// Approaches a cluster of `k` roots by Newton's method on the `(k - 1)`th derivative, down to the
/// cluster's own size or to `least_radius`, and returns `k` nodes from the Newton polygon there.
/// `None` if the roots are about as spread as the disc. `leading` estimates the modulus of the `k`th
/// Taylor coefficient in the disc.
pub fn restart(
    cluster: &Cluster,
    leading: Mag,
    least_radius: Mag,
    sampler: &mut dyn Evaluate,
    monitor: &Monitor,
) -> Result<Option<Vec<ComplexDyadic>>, Stop> {
    let k = cluster.multiplicity;
    let (mut centre, mut radius) = (cluster.centre.clone(), cluster.radius);
    let mut best: Option<(ComplexDyadic, NewtonPolygon)> = None;
    while radius > least_radius {
        let target = aim(cluster, radius, least_radius);
        // The step is at most about the radius, so its divisor needs only as many bits as it gains.
        let top = [
            taylor(&centre, k - 1, leading * target, sampler, monitor)?,
            taylor(&centre, k, leading * target / radius, sampler, monitor)?,
        ];
        let bits = radius.exponent().abs_diff(target.exponent()) + 16;
        let step = top[0].round(bits).div(&top[1].mul(&(k as i64).into(), bits), bits);
        monitor.count(Counter::NewtonSteps, 1);
        centre = (&centre - &step.mid).round_to_unit(target.exponent() - 8).0;
        let precise = |order: usize| {
            taylor(&centre, order, leading * target.pow((k - order) as u64), sampler, monitor)
        };
        let coefficients: Vec<ComplexBall> = (0..=k).map(precise).collect::<Result<_, Stop>>()?;
        // Terms are raised to what a cluster of the target's size would have: less is not resolved.
        let size = |(j, c): (usize, &ComplexBall)| -> Mag {
            if j == 0 { c.mag() + leading * target.pow(k as u64) } else { c.mag() }
        };
        let polygon =
            NewtonPolygon::new(&coefficients.iter().enumerate().map(size).collect::<Vec<Mag>>());
        let outermost = polygon.edges().next_back().filter(|edge| edge.end == k);
        let Some(spread) = outermost
            .map(|edge| Mag::pow2(edge.log2_radius as i64))
            .filter(|&spread| spread < radius.mul_pow2(-4))
        else {
            break;
        };
        radius = spread;
        best = Some((centre.clone(), polygon));
        if radius <= least_radius.mul_pow2(2) {
            break;
        }
    }
    Ok(best.and_then(|(centre, polygon)| {
        let place = |offset: ComplexDyadic| -> ComplexDyadic {
            (&centre + &offset).round_to_unit(offset.mag().exponent() - 32).0
        };
        on_circles(&polygon).into_iter().map(|offset| offset.to_dyadic().map(place)).collect()
    }))
}

/// The radius that a step from `radius` may reach: the gain so far, doubled.
fn aim(cluster: &Cluster, radius: Mag, least_radius: Mag) -> Mag {
    let scale = cluster.clearance.min(cluster.centre.mag().max(cluster.radius));
    (radius * (radius / scale).min(Mag::ONE)).mul_pow2(-32).max(least_radius)
}

/// The Taylor coefficient of this order, with an error well below `size`.
fn taylor(
    centre: &ComplexDyadic,
    order: usize,
    size: Mag,
    sampler: &mut dyn Evaluate,
    monitor: &Monitor,
) -> Result<ComplexBall, Stop> {
    Ok(sampler.sample(order, &[(centre, size.mul_pow2(-8))], monitor)?.remove(0))
}
