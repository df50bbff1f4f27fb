//! Newton steps that carry their own proof.

use rootcage_ball::{ComplexBall, ComplexDyadic, Counter, Mag, Monitor, Stop};
use rootcage_poly::eval::{Evaluate, SHORT_BITS};

use crate::Cluster;

/// Narrows each cluster of one root until its radius is at most `goal` of it, doubling the digits
/// with each step. A cluster stays wider if its clearance is not well above the degree times its
/// radius, or if the coefficients are too coarse. On a stop, every cluster is still proved.
pub fn newton_steps(
    clusters: &mut [Cluster],
    goal: &dyn Fn(&Cluster) -> Mag,
    sampler: &mut dyn Evaluate,
    monitor: &Monitor,
) -> Result<(), Stop> {
    let others = Mag::from_f64(sampler.degree().saturating_sub(1) as f64);
    let is_open =
        |cluster: &Cluster| -> bool { cluster.multiplicity == 1 && cluster.radius > goal(cluster) };
    let mut open: Vec<usize> = (0..clusters.len()).filter(|&k| is_open(&clusters[k])).collect();
    let mut slopes: Vec<Mag> = vec![Mag::ZERO; clusters.len()];
    let points = Vec::from_iter(open.iter().map(|&k| point_for_slope(&clusters[k], others)));
    for (&k, slope) in open.iter().zip(sampler.slope_sizes(&points, monitor)?) {
        slopes[k] = slope;
    }
    while !open.is_empty() {
        let aims: Vec<Mag> =
            open.iter().map(|&k| aim(&clusters[k], goal(&clusters[k]), others)).collect();
        let requests = |order: usize| -> Vec<(&ComplexDyadic, Mag)> {
            let tolerance = |k: usize, aim: Mag| -> Mag {
                slopes[k] * if order == 0 { aim } else { aim / clusters[k].radius }
            };
            open.iter()
                .zip(&aims)
                .map(|(&k, &aim)| (&clusters[k].centre, tolerance(k, aim).mul_pow2(-3)))
                .collect()
        };
        let values = sampler.sample(0, &requests(0), monitor)?;
        let derivatives = sampler.sample(1, &requests(1), monitor)?;
        monitor.count(Counter::NewtonSteps, open.len() as u64);
        let mut still_open: Vec<usize> = Vec::new();
        for (slot, &k) in open.iter().enumerate() {
            if let Some(next) =
                step(&clusters[k], &values[slot], &derivatives[slot], aims[slot], others)
            {
                slopes[k] = derivatives[slot].mag_down();
                clusters[k] = next;
                still_open.extend(is_open(&clusters[k]).then_some(k));
            }
        }
        open = still_open;
    }
    Ok(())
}

/// The centre, or a point that is short enough for SIMD if the slope there is much the same.
fn point_for_slope(cluster: &Cluster, others: Mag) -> ComplexDyadic {
    let unit = cluster.centre.mag().exponent().saturating_sub(SHORT_BITS - 2);
    match !cluster.centre.is_zero() && Mag::pow2(unit + 4) * others < cluster.clearance {
        true => cluster.centre.clone().round_to_unit(unit).0,
        false => cluster.centre.clone(),
    }
}

/// The radius that one step can reach, or the one needed if that is larger.
fn aim(cluster: &Cluster, goal: Mag, others: Mag) -> Mag {
    let radius = cluster.radius;
    let reachable = radius * radius * others / cluster.clearance;
    // A goal relative to a centre near zero says nothing yet; gain a fixed number of bits instead.
    let floor = if goal.is_zero() && reachable.is_zero() {
        radius.mul_pow2(-64)
    } else {
        goal.mul_pow2(-1)
    };
    reachable.max(floor).min(radius.mul_pow2(-4))
}

/// With the root `ζ`, `p'/p (c) = 1/(c - ζ) + θ`, where `|θ| <= t = (d - 1) / clearance` sums over the
/// other roots. For `N = p/p' (c)` this gives `c - ζ = N / (1 - Nθ)`, so `ζ` is within
/// `|N|^2 t / (1 - |N| t)` of `c - N`.
fn step(
    cluster: &Cluster,
    value: &ComplexBall,
    slope: &ComplexBall,
    aim: Mag,
    others: Mag,
) -> Option<Cluster> {
    let bits = cluster.radius.exponent().abs_diff(aim.exponent()) + 8;
    let newton = value.round(bits).div(&slope.round(bits), bits);
    let pull = newton.mag() * others / cluster.clearance;
    let (centre, rounding) = (&cluster.centre - &newton.mid).round_to_unit(aim.exponent() - 3);
    let radius = newton.rad + rounding + newton.mag() * pull / Mag::ONE.sub_down(pull);
    let clearance = cluster.clearance.sub_down(newton.mid.mag() + rounding);
    let better = radius <= cluster.radius.mul_pow2(-1)
        && radius * Mag::from_f64(Cluster::CLEARANCE_RATIO) <= clearance;
    better.then_some(Cluster { centre, radius, clearance, ..*cluster })
}

#[cfg(test)]
mod tests;
