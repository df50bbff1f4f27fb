//! The roots of a Legendre series, from balls around its Chebyshev series.

use rootcage_ball::{ComplexDyadic, Mag, Monitor, Stop};
use rootcage_poly::form::Legendre;
use rootcage_poly::{BallPoly, FnOracle};
use rootcage_predicates::Cluster;

use super::chebyshev::{bits_of_w, images};
use super::form::of_factor;
use super::piecewise::Survey;
use crate::Accuracy;
use crate::goal::Goal;
use crate::tuning::MOST_PIECEWISE_BITS;

pub(super) enum Roots {
    /// One disc for each, though perhaps wider than the goal.
    Proved(Vec<Cluster>),
    /// A guess at each, or at fewer.
    Guessed(Vec<ComplexDyadic>),
}

/// The `count` roots other than 0.
pub(super) fn roots(
    series: &Legendre,
    count: usize,
    goal: Goal,
    monitor: &Monitor,
) -> Result<Roots, Stop> {
    let palindrome = series.palindrome(monitor)?;
    if let Some(mut found) = simple_roots(series, &palindrome, goal, monitor)? {
        // If 0 is a root, it is the one in the disc that may hold it.
        if count < found.len() {
            found.retain(|root| root.centre.mag_down() > root.radius);
        }
        if count == found.len() {
            monitor.ran("legendre");
            return Ok(Roots::Proved(found));
        }
    }
    let mut points: Vec<ComplexDyadic> = Vec::new();
    for (factor, power) in series.stand_in(&palindrome) {
        for root in of_factor(&factor, &Accuracy::Digits(13), 0, Mag::INFINITY, &[], monitor).found
        {
            points.extend(vec![root.centre; root.multiplicity * power]);
        }
    }
    points.sort_by_cached_key(ComplexDyadic::mag);
    Ok(Roots::Guessed(points.split_off(points.len().saturating_sub(count))))
}

/// All roots, if the piecewise method alone tells them apart. Other methods would ask the balls for
/// more bits than they have.
fn simple_roots(
    series: &Legendre,
    palindrome: &BallPoly,
    goal: Goal,
    monitor: &Monitor,
) -> Result<Option<Vec<Cluster>>, Stop> {
    let ([lo, hi], degree) = (&series.domain, palindrome.degree() / 2);
    let (middle, half) = ((lo + hi) >> 1u32, (hi - lo) >> 1u32);
    let bits = bits_of_w(goal, &half, degree).min(MOST_PIECEWISE_BITS);
    let oracle = FnOracle::new(palindrome.degree(), |_| palindrome.coefficients.clone());
    let oracle = if series.is_real() { oracle.real() } else { oracle };
    let Some(survey) = Survey::new(&oracle, None, Goal::of_bits(bits), monitor) else {
        return Ok(None);
    };
    let (discs, stop) = survey.clusters();
    stop.map_or(Ok(()), Err)?;
    let is_alone = |root: &Cluster| {
        root.multiplicity == 1 && root.radius.mul_pow2(Goal::CLEARANCE_BITS + 1) < root.clearance
    };
    Ok(images(&discs, degree, [&middle, &half], bits).filter(|found| found.iter().all(is_alone)))
}
