//! All roots of a square-free polynomial, from those of an easier one.

use malachite::{Integer, Rational};
use rootcage_ball::parallel::*;
use rootcage_ball::{ComplexBall, ComplexDyadic, Dyadic, Mag, RealBall, Stop, signed_numerator};
use rootcage_poly::algebra::{divide_out, recentre};
use rootcage_poly::eval::evaluator;
use rootcage_poly::{ExactPoly, Oracle, root_bound};
use rootcage_predicates::{Cluster, RealRoot};

use super::conjugates::mark_real;
use super::iterate::narrow;
use super::search::Search;
use super::{factors, root_count};
use crate::goal::Goal;
use crate::plan::{self, Reduction};
use crate::real;
use crate::reduce::powers::{Powers, Root, root_of_unity};
use crate::tuning::{CENTRED_SPARE_BITS, MOST_MODEL_BITS, RATIONAL_SHARE};

type Found = (Vec<Cluster>, Option<Stop>);

/// Leaves the clusters in `proved`, and tells whether a reduction applied.
pub(super) fn solve(
    search: Search,
    oracle: &dyn Oracle,
    proved: &mut Vec<Cluster>,
) -> Result<bool, Stop> {
    let Search { goal, monitor, .. } = search;
    let found = match (plan::reduction(oracle, search.is_centred, monitor)?, oracle.exact()) {
        (Some(Reduction::Powers(powers)), _) => Some(from_powers(search, oracle, &powers)?),
        (Some(Reduction::Centre(centre)), Some(exact)) => Some(about(search, exact, &centre)?),
        (_, Some(exact)) if plan::looks_to_the_line(exact) => from_the_line(search, exact)?,
        _ => None,
    };
    let Some((found, stop)) = found else { return Ok(false) };
    *proved = found;
    stop.map_or(Ok(()), Err)?;
    if !proved.iter().all(|cluster| goal.is_met(cluster)) {
        let is_symmetric = oracle.is_real() && root_count(proved.iter()) == oracle.degree();
        narrow(proved, goal, is_symmetric, &mut *evaluator(oracle, monitor)?, monitor)?;
    }
    Ok(true)
}

/// The radius over the modulus that meets the goal for every root.
fn relative_goal(search: Search, oracle: &dyn Oracle) -> Result<Mag, Stop> {
    let Goal { absolute, relative, widest, .. } = search.goal;
    let bound = root_bound(oracle, search.monitor)?;
    Ok(relative.max(absolute.mul_pow2(-bound)).min(widest.mul_pow2(-bound)).min(Mag::pow2(-10)))
}

fn natural(ball: ComplexBall, clearance: Mag, multiplicity: usize) -> Option<Cluster> {
    let ComplexBall { mid: centre, rad: radius } = ball;
    (!clearance.is_zero() && radius * Mag::from_f64(Cluster::CLEARANCE_RATIO) <= clearance)
        .then_some(Cluster { centre, radius, clearance, multiplicity, real: None })
}

/// Each cluster of `q` gives `k` of `q(x^k)`.
///
/// Let `z^k` be within `D` of the cluster's centre, whose clearance is `C`. For `|x - z| <= s |z|`
/// with `k s <= 1/2`, `|x^k - z^k| <= 2 k s |z^k|`. If that is at most `C - D`, a root `x` belongs
/// to this cluster of `q`. And no two such `x` share their power: those are `4 |x| / k` apart or more.
fn from_powers(search: Search, oracle: &dyn Oracle, powers: &Powers) -> Result<Found, Stop> {
    let (power, relative) = (powers.power, relative_goal(search, oracle)?);
    let goal = Goal { absolute: Mag::ZERO, relative, widest: Mag::INFINITY, ..search.goal };
    let inner = Search { goal, is_centred: false, ..search }.run(&*powers.inner);
    let spare = 2 * u64::from(power.ilog2()) + 16;
    // Past the limit, the discs come out wider, and narrowing them stops the run.
    let most = search.monitor.precision_limit().min(1 << 40) as i64;
    let bits_of = |cluster: &Cluster| -> u64 {
        let radius = cluster.radius.max(goal.radius(cluster).mul_pow2(-4));
        (cluster.centre.mag() / radius).exponent().clamp(0, most) as u64 + spare
    };
    let turn = root_of_unity(power, inner.found.iter().map(bits_of).max().unwrap_or(0));
    let branches = |cluster: &Cluster| -> Vec<Cluster> {
        if cluster.centre.is_zero() {
            return Vec::new();
        }
        let bits = bits_of(cluster);
        let root = Root::of(&cluster.centre, power, bits);
        // This is (C - D) / |z^k|, since the power of the guess misses the centre by its residual.
        let room = cluster.clearance.sub_down(root.residual).div_down(root.size[1]).min(Mag::ONE);
        let reach =
            root.point.mag_down().mul_down(room).div_down(Mag::from_f64(2.0 * power as f64));
        let (radius, turn) = (root.disc(cluster.radius, power).rad, turn.round(bits));
        let turned = std::iter::successors(Some(ComplexBall::from(root.point)), |z| {
            Some(z.mul(&turn, bits))
        });
        // Each is within its own radius of an exact rotation of the first, about which the radius and
        // the reach hold.
        let branch = |z: ComplexBall| {
            natural(
                ComplexBall::new(z.mid, z.rad + radius),
                reach.sub_down(z.rad),
                cluster.multiplicity,
            )
        };
        turned.take(power).filter_map(branch).collect()
    };
    let found = inner.found.par_iter().with_min_len(1 + 512 / power).flat_map_iter(branches);
    Ok((found.collect(), inner.stop))
}

/// By the roots `y = v (x - centre)`, where `v` is the centre's denominator.
fn about(search: Search, poly: &ExactPoly, centre: &Rational) -> Result<Found, Stop> {
    let scale = RealBall::from(Dyadic::from(Integer::from(centre.denominator_ref())));
    let numerator = ComplexDyadic::from(Dyadic::from(signed_numerator(centre)));
    let outer = search.goal.tightened(CENTRED_SPARE_BITS);
    let [absolute, widest] =
        [outer.absolute, outer.widest.mul_pow2(-1)].map(|size| size.mul_down(scale.mag_down()));
    let goal = Goal { absolute, widest, ..outer };
    let inner = factors::solve(
        &recentre(poly, centre, search.monitor)?,
        Search { goal, is_centred: true, ..search },
    );
    let moved = |cluster: &Cluster| -> Option<Cluster> {
        let sum = Cluster { centre: &cluster.centre + &numerator, ..*cluster };
        let radius = cluster.radius.max(goal.radius(&sum).mul_pow2(-4));
        let bits = (sum.centre.mag() / radius).exponent().clamp(0, 1 << 40) as u64 + 12;
        let quotient = ComplexBall::from(sum.centre).div(&scale.clone().into(), bits);
        // Rounding the quotient moves the centre, perhaps towards another root.
        let clearance = cluster.clearance.div_down(scale.mag()).sub_down(quotient.rad);
        let ball = ComplexBall::new(quotient.mid, quotient.rad + cluster.radius / scale.mag_down());
        natural(ball, clearance, cluster.multiplicity)
    };
    Ok((inner.found.iter().filter_map(moved).collect(), inner.stop))
}

/// If all roots are real, the search of the line has found them. If many are rational, the others
/// are easier without them.
fn from_the_line(search: Search, poly: &ExactPoly) -> Result<Option<Found>, Stop> {
    let bits = relative_goal(search, poly)?.exponent().unsigned_abs();
    let request = real::Request::new(bits.min(MOST_MODEL_BITS - 8) * 10 / 33 + 1);
    let real = real::solve_square_free(poly, &request, search.monitor);
    if real.found.len() == poly.degree() {
        let found = (0..real.found.len()).filter_map(|k| among_real_roots(&real.found, k, bits));
        return Ok(Some((found.collect(), None)));
    }
    let exact = real.found.into_iter().filter(|root| root.lo == root.hi);
    let fractions = Vec::from_iter(exact.map(|root| root.lo));
    if RATIONAL_SHARE * fractions.len() < poly.degree() {
        return Ok(None);
    }
    let Some(rest) = divide_out(poly, &fractions, search.monitor)? else { return Ok(None) };
    let roots = Vec::from_iter(fractions.into_iter().map(|root| (root, Rational::from(0))));
    let factors = [(ExactPoly::from_roots(&roots).primitive(), 1), (rest, 1)];
    Ok(Some(factors::combine(0, &factors, search)))
}

/// The disc of one of these intervals, which hold all the roots. An exact one gets `bits` bits.
fn among_real_roots(roots: &[RealRoot], k: usize, bits: u64) -> Option<Cluster> {
    let RealRoot { lo, hi, .. } = &roots[k];
    let (middle, size) = ((lo + hi) >> 1u32, |gap: Rational| RealBall::from_rational(&gap, 30));
    let below = k.checked_sub(1).map(|j| &middle - &roots[j].hi);
    let gaps = below.into_iter().chain(roots.get(k + 1).map(|next| &next.lo - &middle));
    let gap = gaps.map(|gap| size(gap).mag_down()).fold(Mag::INFINITY, Mag::min);
    let shared = (size(middle.clone()).mag() / gap).exponent().clamp(0, 1 << 40) as u64;
    let centre = RealBall::from_rational(&middle, bits.max(shared + 32) + 12);
    let ball = ComplexBall::new(centre.mid.into(), centre.rad + size(hi - &middle).mag());
    // A root may be at the end of the next interval, and rounding may move the centre towards it.
    let mut cluster = natural(ball, gap.mul_down(Mag::from_f64(0.99)).sub_down(centre.rad), 1)?;
    mark_real(&mut cluster, true);
    Some(cluster)
}

#[cfg(test)]
mod tests;
