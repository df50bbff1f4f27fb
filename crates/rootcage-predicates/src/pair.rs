//! A cluster of two roots, solved as a quadratic equation.

use rootcage_ball::{ComplexBall, ComplexDyadic, Counter, Dyadic, Mag, Monitor, Stop, WideComplex};
use rootcage_poly::eval::Evaluate;

use crate::Cluster;

/// Each step knows the Taylor coefficients to at least this many bits.
const LEAST_BITS: i64 = 48;
/// The pulls of the other roots mostly cancel, so a centre is about this many bits better than its bound.
const OFFSET_BITS: i64 = 8;

/// Whether [`split_pairs`] converges from this cluster, of a polynomial of this degree. It may still
/// leave a pair whose roots are nearly as far apart as the radius.
pub fn is_tight_pair(cluster: &Cluster, degree: usize) -> bool {
    cluster.multiplicity == 2 && cluster.radius * pull(cluster, degree) < Mag::pow2(-4)
}

/// Whether it is so tight that [`split_pairs`] will not leave it.
pub fn is_very_tight_pair(cluster: &Cluster, degree: usize) -> bool {
    let radius = cluster.radius * Mag::from_f64(degree as f64).mul_pow2(6);
    is_tight_pair(&Cluster { radius, ..cluster.clone() }, degree)
}

/// A bound on `Σ 1 / |centre - root|` over the roots outside a pair.
fn pull(cluster: &Cluster, degree: usize) -> Mag {
    Mag::from_f64(degree.saturating_sub(2).max(1) as f64)
        / cluster.clearance.min(Mag::pow2(1 << 40))
}

/// A pair that is still wider than its goal.
struct Open {
    index: usize,
    /// About the modulus of `p'' / 2` there.
    curvature: Mag,
    /// About the distance from the centre to the point halfway between the roots.
    offset: Mag,
    /// Its radius before the first step.
    first_radius: Mag,
}

impl Open {
    /// The relative error that a step can afford. The cubic term is about `offset * pull` of the
    /// quadratic one, and no step aims at much more than twice the bits gained so far.
    fn tolerance(&self, pull: Mag) -> Mag {
        let least = (self.offset / self.first_radius).mul_pow2(-LEAST_BITS);
        (self.offset * pull).max(least).min(Mag::pow2(-LEAST_BITS))
    }
}

/// Narrows each tight pair until its radius is at most `goal` of it, or replaces it by its two
/// roots. Each pays for its own precision alone, which grows geometrically. A pair stays
/// if the coefficients are too coarse. On a stop, every cluster is still proved.
pub fn split_pairs(
    clusters: &mut Vec<Cluster>,
    goal: &dyn Fn(&Cluster) -> Mag,
    form: &mut dyn Evaluate,
    monitor: &Monitor,
) -> Result<(), Stop> {
    let degree = form.degree();
    let is_open =
        |cluster: &Cluster| is_tight_pair(cluster, degree) && cluster.radius > goal(cluster);
    let mut open: Vec<Open> = Vec::new();
    for (index, cluster) in clusters.iter().enumerate().filter(|(_, cluster)| is_open(cluster)) {
        // Eight radii away, the slope is about sixteen radii times the curvature.
        let step = Dyadic::pow2(cluster.radius.exponent() + 3);
        let beside = (&cluster.centre + &step.clone().into()).round_to_unit(step.top() - 5).0;
        let curvature = form.slope_size(&beside, monitor)? / step.mag().mul_pow2(1);
        open.push(Open { index, curvature, offset: cluster.radius, first_radius: cluster.radius });
    }
    while !open.is_empty() {
        monitor.ran("pairs");
        monitor.count(Counter::NewtonSteps, open.len() as u64);
        let mut sample = |order: usize, tolerance: &dyn Fn(usize, &Open) -> Mag| {
            let request = |(k, pair): (usize, &Open)| {
                (&clusters[pair.index].centre, pair.curvature * tolerance(k, pair))
            };
            form.sample(order, &Vec::from_iter(open.iter().enumerate().map(request)), monitor)
        };
        let fine = |pair: &Open, power: u64| {
            pair.offset.pow(power) * pair.tolerance(pull(&clusters[pair.index], degree))
        };
        let values = sample(0, &|_, pair| fine(pair, 2))?;
        // Once the value shows the roots to be well outside the offset, few bits of the rest will do.
        let enough = |k: usize, pair: &Open, power: u64| match (values[k].mag_down()
            / pair.curvature)
            .sqrt()
        {
            spread if spread > pair.offset.mul_pow2(OFFSET_BITS + 2) => {
                spread.pow(power).mul_pow2(-LEAST_BITS)
            }
            _ => fine(pair, power),
        };
        let slopes = sample(1, &|k, pair| enough(k, pair, 1))?;
        let curvatures = sample(2, &|k, pair| enough(k, pair, 0))?;
        let mut still_open: Vec<Open> = Vec::new();
        for (k, &Open { index, .. }) in open.iter().enumerate() {
            let taylor = [&values[k], &slopes[k], &curvatures[k]];
            match step(&clusters[index], taylor, &open[k], degree) {
                Some(Step::Split([first, second])) => {
                    clusters[index] = first;
                    clusters.push(second);
                }
                Some(Step::Narrowed(cluster, offset)) => {
                    let curvature = curvatures[k].mag_down();
                    let gains = offset < open[k].offset.mul_pow2(-1);
                    still_open.extend((gains && is_open(&cluster)).then_some(Open {
                        curvature,
                        offset,
                        ..open[k]
                    }));
                    clusters[index] = cluster;
                }
                None => {}
            }
        }
        open = still_open;
    }
    Ok(())
}

enum Step {
    Split([Cluster; 2]),
    /// With its likely offset.
    Narrowed(Cluster, Mag),
}

/// About the centre, `p = (h^2 + b h + c) g_0 (1 + g_1 h + g_2 h^2 + ...)`, where the other roots
/// give `|g_1| <= t` and `|g_2| <= t^2 / 2`. So the Taylor coefficients of `p` are `p_0 = g_0 c`,
/// `p_1 = g_0 (b + c g_1)` and `p_2 = g_0 (1 + e)`, with `|e| <= |b| t + |c| t^2 / 2`. That gives
/// `c = (1 + e) p_0 / p_2` and `b = (1 + e) p_1 / p_2 - c g_1`, first from `|b| <= 2r` and `|c| <= r^2`,
/// and then again from the bounds so found. The roots are `-b/2 ± sqrt(b^2/4 - c)`.
fn step(cluster: &Cluster, taylor: [&ComplexBall; 3], pair: &Open, degree: usize) -> Option<Step> {
    let t = pull(cluster, degree);
    let tolerance = pair.tolerance(t);
    let (bits, finest) = (tolerance.exponent().unsigned_abs() + 16, pair.offset * tolerance);
    let [c0, b0] = [0, 1].map(|order| taylor[order].round(bits).div(&taylor[2].round(bits), bits));
    let (mut b, mut c) = (b0.clone(), c0.clone());
    // Both roots may be on the rim, on one side.
    let (mut b_bound, mut c_bound) = (cluster.radius.mul_pow2(1), cluster.radius * cluster.radius);
    for _ in 0..3 {
        // This bounds `b g_1 + c g_2`.
        let e = b_bound * t + (c_bound * t * t).mul_pow2(-1);
        c.rad = c0.rad + c0.mag() * e;
        c_bound = c_bound.min(c.mag());
        b.rad = b0.rad + b0.mag() * e + c_bound * t;
        b_bound = b_bound.min(b.mag());
    }
    let half = b.mul_pow2(-1).neg();
    let discriminant = half.mul(&half, bits).sub(&c, bits);
    if !discriminant.rad.is_finite() {
        return None;
    }
    // A long step costs the square of its bits, and the last one overshoots. So the centre keeps
    // only two thirds of what it could gain, which makes the sum of all steps least.
    let gain = (2 * tolerance.exponent() / 3).min(-2 * LEAST_BITS);
    let offset = half.rad.mul_pow2(-OFFSET_BITS).max(finest).max(pair.offset.mul_pow2(gain));
    let moved = |by: &ComplexDyadic, radius: Mag, others: Mag, multiplicity| -> Option<Cluster> {
        let unit = offset.exponent() - 4;
        let (centre, rounding) = (&cluster.centre + by).round_to_unit(unit);
        let clearance = cluster.clearance.sub_down(by.mag()).min(others).sub_down(rounding);
        let radius = radius + rounding;
        let real = cluster.real.filter(|&real| !real || multiplicity == 2);
        (radius * Mag::from_f64(Cluster::CLEARANCE_RATIO) <= clearance).then_some(Cluster {
            centre,
            radius,
            clearance,
            multiplicity,
            real,
        })
    };
    if let Some(root) = square_root(&discriminant) {
        let radius = root.rad + half.rad;
        let gap = root.mid.mag_down().mul_pow2(1).sub_down(radius);
        let [first, second] =
            [&half.mid + &root.mid, &half.mid - &root.mid].map(|by| moved(&by, radius, gap, 1));
        // Newton steps can go on only from a radius that is far below the gap over the degree.
        let is_narrow = (radius * Mag::from_f64(degree as f64)).mul_pow2(5) < gap;
        if let Some(both) = first.zip(second).filter(|_| is_narrow) {
            return Some(Step::Split(both.into()));
        }
    }
    let narrowed = moved(&half.mid, half.rad + discriminant.mag().sqrt(), Mag::INFINITY, 2)?;
    // From a centre that happens to be exact, the radius falls far below the expected offset.
    let offset = offset.min(narrowed.radius);
    (narrowed.radius < cluster.radius).then_some(Step::Narrowed(narrowed, offset))
}

/// A disc around one square root of each point of `ball`, if that is narrow. For any `s`, the two
/// roots of `w` have `|s - r| |s + r| = |s^2 - w|`, and the farther is at least `|s|` away.
fn square_root(ball: &ComplexBall) -> Option<ComplexBall> {
    if ball.rad.mul_pow2(6) >= ball.mid.mag_down() {
        return None;
    }
    let wide = WideComplex::from_dyadic(&ball.mid);
    let mantissa = (wide.mantissa() * (1 + wide.exponent().rem_euclid(2)) as f64).sqrt();
    let root = WideComplex::new(mantissa, wide.exponent().div_euclid(2)).to_dyadic()?;
    let residual = (&(&root * &root) - &ball.mid).mag() + ball.rad;
    let radius = residual / root.mag_down();
    Some(ComplexBall::new(root, radius))
}

#[cfg(test)]
mod tests;
