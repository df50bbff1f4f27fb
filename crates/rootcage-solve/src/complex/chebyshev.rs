//! The roots of a Chebyshev series, from those of its palindromic polynomial.

use malachite::Rational;
use malachite::base::num::basic::traits::Zero;
use rootcage_ball::parallel::*;
use rootcage_ball::{ComplexBall, Dyadic, Mag, RealBall};
use rootcage_poly::form::Chebyshev;
use rootcage_predicates::{Cluster, Outcome, Square};

use super::form::keep_clear;
use super::search::Search;
use super::{reduce_and_search, root_count, tidy};
use crate::goal::Goal;
use crate::tuning::CLUSTERS_PER_TASK;

/// One disc for each distinct root, or none after a stop.
pub(super) fn solve(series: &Chebyshev, search: Search) -> Outcome<Cluster, Square> {
    let Search { goal, monitor, .. } = search;
    monitor.ran("chebyshev");
    let (palindrome, degree) = (&series.palindrome, series.palindrome.degree() / 2);
    let mut bits = bits_of_w(goal, &series.half, degree);
    loop {
        let goal_of_w = Goal { isolate: true, ..Goal::of_bits(bits) };
        let inner = reduce_and_search(palindrome, Search { goal: goal_of_w, ..search });
        if let Some(stop) = inner.stop {
            return Outcome { found: Vec::new(), unresolved: Vec::new(), stop: Some(stop) };
        }
        let mut lacking = bits as f64;
        if let Some(found) = images(&inner.found, degree, [&series.middle, &series.half], bits) {
            let excess = |root: &Cluster| {
                let allowed = goal.radius(root).min(root.clearance.mul_pow2(-Goal::CLEARANCE_BITS));
                root.radius / allowed
            };
            let worst = found.iter().map(excess).max().unwrap_or_default();
            if worst <= Mag::ONE {
                // The palindrome stands in for the series: only whether it is real matters.
                let mut all = tidy(Outcome::complete(found), palindrome, goal);
                // The one distinct root of a disc about the axis is its own conjugate.
                let is_real = palindrome.is_real();
                let on_axis = all.found.iter_mut().filter(|root| root.centre.im.is_zero());
                on_axis.filter(|_| is_real).for_each(|root| root.real = Some(true));
                return all;
            }
            lacking = lacking.min(worst.log2() + 4.0);
        }
        match monitor.use_precision(bits + lacking as u64) {
            Ok(more) => bits = more,
            Err(stop) => {
                return Outcome { found: Vec::new(), unresolved: Vec::new(), stop: Some(stop) };
            }
        }
    }
}

/// The bits of `w` that are likely to meet the goal, on a domain of this half length.
pub(super) fn bits_of_w(goal: Goal, half: &Rational, degree: usize) -> u64 {
    let half = RealBall::from_rational(half, 30).mag();
    // If the roots are spread over the domain, the one nearest to its middle is about this small.
    let least = half / Mag::from_f64(2.0 * degree as f64);
    let wanted = goal.absolute.max(goal.relative.mul_down(least)).min(goal.widest);
    (half / wanted).log2().max(32.0) as u64 + 2
}

/// Discs for all `degree` roots of a series, from discs of `w` of about `bits` bits, and the middle and
/// the half length of the domain. They are proved only if each is narrower than its clearance.
pub(super) fn images(
    discs: &[Cluster],
    degree: usize,
    domain: [&Rational; 2],
    bits: u64,
) -> Option<Vec<Cluster>> {
    let image = imager(domain, bits + 32);
    let chosen: Vec<&Cluster> = discs.iter().filter(|w| stands_for_pair(w)).collect();
    let mut found: Vec<Cluster> =
        chosen.par_iter().with_min_len(CLUSTERS_PER_TASK).map(|w| image(w)).collect();
    // Each disc holds a root of its multiplicity. If they are disjoint and the multiplicities
    // add up to the degree, there is no other root.
    (root_count(found.iter()) == degree && found.iter().all(|root| root.radius.is_finite()))
        .then_some(())?;
    keep_clear(&mut found, |a, b| a != b);
    Some(found)
}

/// Of `w` and `1/w`, the one outside the unit circle, or else the one above the axis.
fn stands_for_pair(w: &Cluster) -> bool {
    let beyond = &w.centre.norm_sqr() - &Dyadic::ONE;
    let is_off = beyond.mag() > w.radius * (w.centre.mag() + Mag::ONE).mul_pow2(1);
    if is_off { beyond.sign() } else { w.centre.im.sign() }.is_gt()
}

/// From a disc of `w` to a disc of `x`, whose clearance is not yet known.
///
/// For `|w - c| <= r`, `w + 1/w` differs from its value at `c` by `(w - c)(c - 1/c + w - c) / w`, which
/// is at most `r (|c - 1/c| + r) / (|c| - r)`.
fn imager(
    [middle, half]: [&Rational; 2],
    bits: u64,
) -> impl Fn(&Cluster) -> Cluster + Sync + use<> {
    let [middle, quarter] = [middle.clone(), half >> 1u32]
        .map(|value| ComplexBall::from_rationals(&value, &Rational::ZERO, bits));
    move |w| {
        let centre = ComplexBall::from(w.centre.clone());
        let inverse = ComplexBall::ONE.div(&centre, bits);
        let mut sum = centre.add(&inverse, bits);
        let slope = centre.sub(&inverse, 64).mag() + w.radius;
        sum.rad += w.radius * slope / centre.mag_down().sub_down(w.radius);
        let ComplexBall { mid, rad } = sum.mul(&quarter, bits).add(&middle, bits);
        let (clearance, multiplicity) = (Mag::INFINITY, w.multiplicity);
        Cluster { centre: mid, radius: rad, clearance, multiplicity, real: None }
    }
}
