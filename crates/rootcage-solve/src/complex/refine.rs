//! Narrowing clusters that are already proved.

use std::collections::HashSet;

use malachite::Rational;
use malachite::base::num::arithmetic::traits::{Abs, Pow};
use rootcage_ball::parallel::*;
use rootcage_ball::{ComplexBall, Dyadic, Mag, Monitor, RealBall, Stop};
use rootcage_poly::eval::evaluator;
use rootcage_poly::{ExactPoly, Oracle};
use rootcage_predicates::newton::newton_steps;
use rootcage_predicates::{Cluster, Index, Square, distinct};

use super::conjugates::twin;
use super::factors::may_meet;
use super::search::Search;
use super::{Request, by_pieces, form, order, root_count};
use crate::goal::Goal;
use crate::tuning::{MOST_PIECEWISE_BITS, NEWTON_STEPS_FOR_A_PASS};
use crate::{Accuracy, Algorithm};

fn rational(size: Mag) -> Rational {
    Dyadic::from_mag(size).expect("a proved radius is finite").to_rational()
}

/// By subdivision, since `Auto` may find all roots again for each square.
fn solve_in(
    oracle: &dyn Oracle,
    region: Option<Square>,
    accuracy: Accuracy,
    monitor: &Monitor,
) -> Result<Vec<Cluster>, Stop> {
    let request = Request { region, algorithm: Algorithm::Ccluster, ..Request::new(accuracy) };
    let outcome = super::solve(oracle, &request, monitor);
    outcome.stop.map_or(Ok(outcome.found), Err)
}

/// The square around a cluster. The square of twice its width lies within 2√2 radii of the centre,
/// less than the clearance, so a search in it finds the cluster's roots and no others.
pub(super) fn square_around(cluster: &Cluster) -> Option<Square> {
    let (re, im) = (cluster.centre.re.to_rational(), cluster.centre.im.to_rational());
    Some(Square { re, im, width: rational(cluster.radius) << 1u32 })
}

/// The radius that leaves `digits` digits after printing.
fn goal(cluster: &Cluster, digits: u64) -> Mag {
    cluster.centre.mag_down().div_down(Mag::from_f64(10.0).pow(digits) * Mag::from_f64(1.25))
}

/// All roots from a form, or by the piecewise method where it suits. That costs less than a step for each.
fn afresh(
    oracle: &dyn Oracle,
    digits: u64,
    monitor: &Monitor,
) -> Result<Option<Vec<Cluster>>, Stop> {
    let request = Request::new(Accuracy::Digits(digits));
    if let Some(all) = oracle.form().and_then(|kept| form::solve(kept, &request, monitor)) {
        return all.stop.map_or(Ok(Some(all.found)), Err);
    }
    let goal = Goal::new(oracle, &request.accuracy, monitor);
    let search = Search::new(goal, monitor);
    by_pieces(oracle, search).map(|all| all.stop.map_or(Ok(all.found), Err)).transpose()
}

/// Narrows every cluster to `digits` digits. After a stop, the clusters are still proved.
pub fn narrow(
    oracle: &dyn Oracle,
    clusters: &mut Vec<Cluster>,
    digits: u64,
    monitor: &Monitor,
) -> Result<(), Stop> {
    if let Some(kept) = oracle.form()
        && form::narrow(kept, clusters, digits, monitor)?
    {
        return Ok(());
    }
    let oracle = crate::form::multiplied_out(oracle);
    let wide = clusters.iter().filter(|cluster| cluster.radius > goal(cluster, digits)).count();
    let is_within_reach = digits as f64 * std::f64::consts::LOG2_10 < MOST_PIECEWISE_BITS as f64;
    if wide > NEWTON_STEPS_FOR_A_PASS
        && is_within_reach
        && let Some(all) = afresh(oracle, digits, monitor)?
    {
        let index = Index::new(&all);
        for cluster in clusters.iter_mut() {
            if let Some(fresh) = twin(cluster, &all, &index).filter(|c| c.radius < cluster.radius) {
                *cluster = fresh.clone();
            }
        }
    }
    let result = by_halves(oracle, clusters, |half| narrow_each(oracle, half, digits, monitor));
    order::sort(clusters);
    result
}

/// Of two mirror images only the upper is narrowed, so that they stay exact mirror images.
pub(super) fn by_halves(
    oracle: &dyn Oracle,
    clusters: &mut Vec<Cluster>,
    mut narrow: impl FnMut(&mut Vec<Cluster>) -> Result<(), Stop>,
) -> Result<(), Stop> {
    let images: HashSet<_> = clusters.iter().map(|c| (c.centre.conj(), c.radius)).collect();
    // Asking takes a pass over the coefficients.
    let is_real = oracle.is_real();
    let has_image = |c: &mut Cluster| {
        is_real && !c.centre.im.is_zero() && images.contains(&(c.centre.clone(), c.radius))
    };
    let mut upper: Vec<Cluster> =
        clusters.extract_if(.., has_image).filter(|c| c.centre.im.sign().is_gt()).collect();
    let result = narrow(&mut upper).and_then(|()| narrow(clusters));
    clusters.extend(upper.into_iter().flat_map(|cluster| [cluster.conj(), cluster]));
    result
}

pub(super) fn newton(
    oracle: &dyn Oracle,
    clusters: &mut [Cluster],
    goal: &dyn Fn(&Cluster) -> Mag,
    monitor: &Monitor,
) -> Result<(), Stop> {
    if !clusters.iter().any(|cluster| cluster.multiplicity == 1 && cluster.radius > goal(cluster)) {
        return Ok(());
    }
    monitor.ran("newton");
    // The numerators have the same roots, and unlike decimals they are short and exact in binary.
    let exact = oracle.form().is_none().then(|| oracle.exact()).flatten();
    let whole = exact.filter(|poly| *poly.denominator() != 1u32).map(ExactPoly::primitive);
    let oracle = whole.as_ref().map_or(oracle, |whole| whole);
    newton_steps(clusters, goal, &mut *evaluator(oracle, monitor)?, monitor)
}

/// By Newton steps, or else by a search in the cluster's square.
fn narrow_each(
    oracle: &dyn Oracle,
    clusters: &mut Vec<Cluster>,
    digits: u64,
    monitor: &Monitor,
) -> Result<(), Stop> {
    // A disc that may hold zero has no relative accuracy to aim at, so it is left to the search.
    let aim =
        |c: &Cluster| if c.centre.mag_down() > c.radius { goal(c, digits) } else { Mag::INFINITY };
    newton(oracle, clusters, &aim, monitor)?;
    let search = |cluster: &Cluster| {
        let may_be_real = cluster.real.is_none() && oracle.is_real() && oracle.exact().is_some();
        let is_open = cluster.multiplicity > 1 || may_be_real;
        if cluster.radius.is_zero() || cluster.radius <= goal(cluster, digits) && !is_open {
            return Ok(vec![cluster.clone()]);
        }
        solve_in(oracle, square_around(cluster), Accuracy::Digits(digits), monitor)
    };
    *clusters = clusters.par_iter().map(search).collect::<Result<Vec<_>, Stop>>()?.concat();
    Ok(())
}

/// All roots, from searches in `squares`, the squares around the discs of an earlier answer; `None`
/// if they miss a root. For real coefficients, those below the axis mirror those above.
pub fn saved(
    oracle: &dyn Oracle,
    squares: impl IntoIterator<Item = Square>,
    digits: u64,
    monitor: &Monitor,
) -> Result<Option<Vec<Cluster>>, Stop> {
    if let Some(mut all) = afresh(oracle, digits, monitor)? {
        let (index, mut is_met) = (Index::new(&all), vec![false; all.len()]);
        for square in squares {
            monitor.check()?;
            let centre = ComplexBall::from_rationals(&square.re, &square.im, 64);
            let reach = RealBall::from_rational(&square.width, 30).mag() + centre.rad;
            index.near(&centre.mid, reach.mul_pow2(1), |k| {
                is_met[k] = is_met[k] || may_meet(&all[k], &square);
                reach.mul_pow2(1)
            });
        }
        order::sort(&mut all);
        return Ok(is_met.iter().all(|&is_met| is_met).then_some(all));
    }
    let mut clusters = Vec::new();
    for Square { re, im, mut width } in squares {
        if oracle.is_real() && im < -(&width >> 1u32) {
            continue;
        } else if width <= 0u32 {
            // An exact root says nothing of its neighbours. If the square meets one, it is found twice.
            let size = (&re).abs() + (&im).abs();
            width = Rational::from(10).pow(-(digits as i64) - 1)
                * if size == 0u32 { 1.into() } else { size };
        }
        let square = Some(Square { re, im, width });
        for cluster in solve_in(oracle, square, Accuracy::Digits(digits), monitor)? {
            clusters.extend(oracle.is_real().then(|| cluster.conj()));
            clusters.push(cluster);
        }
    }
    // Disjoint discs hold different roots, so with the right total they hold them all.
    let mut distinct = distinct(clusters);
    order::sort(&mut distinct);
    Ok((root_count(distinct.iter()) == oracle.degree()).then_some(distinct))
}
