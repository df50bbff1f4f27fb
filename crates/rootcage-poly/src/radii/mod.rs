//! The distances of all roots from a centre, by root squaring (Imbach and Pan's `SolveRRC`).
//!
//! ```
//! use malachite::Rational;
//! use rootcage_ball::{Mag, Monitor};
//! use rootcage_poly::{ExactPoly, radii::annuli_cover};
//!
//! // (x^2 + 1)(x - 5)
//! let poly = ExactPoly::from_integers([-5, 1, -5, 1]);
//! let zero = Rational::from(0);
//! let cover = annuli_cover(&poly, (&zero, &zero), Mag::pow2(-10), &Monitor::default())?;
//! assert_eq!(cover.iter().map(|annulus| annulus.count).collect::<Vec<_>>(), [2, 1]);
//! # Ok::<(), rootcage_ball::Stop>(())
//! ```

#[cfg(test)]
mod bound_tests;
mod centred;
mod columns;
mod loss;
mod powers;
mod squaring;
mod sums;
mod terms;
#[cfg(test)]
mod tests;

use std::iter::repeat_n;
use std::time::Instant;

use malachite::base::num::arithmetic::traits::{CeilingLogBase2, DivRound};
use malachite::base::rounding_modes::RoundingMode;
use malachite::{Integer, Rational};
use rootcage_ball::{Counter, Dyadic, Mag, Monitor, Stop};

use crate::algebra::square_free;
use crate::{BallPoly, ExactPoly, Oracle};
use centred::Centred;
use loss::expected_loss;
use powers::fractional_powers;
use squaring::Iterate;

/// An oracle that guides a search is asked for at most this many bits a root, and as many again
/// for each of eight roots more.
const GUIDE_BITS_PER_ROOT: u64 = 64;

/// Enough bits for well-conditioned roots.
const FIRST_PRECISION: u64 = 174;
/// From this degree, an estimate of the precision costs less than the tries that it spares.
const ESTIMATE_DEGREE: usize = 150;
/// So many first steps take over three quarters of that estimate, so later ones keep fewer bits.
const LOSSY_STEPS: u64 = 3;
/// What a step loses beyond that estimate, which itself falls short by up to a fifth.
const BITS_PER_STEP: u64 = 7;

/// The points whose distance from a centre is between two radii.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Annulus {
    /// The inner radius. It is zero only for roots at the centre, and then so is the outer one.
    pub inner: Dyadic,
    /// The outer radius.
    pub outer: Dyadic,
    /// The number of roots it stands for, with multiplicity.
    pub count: usize,
}

/// Bounds on the distances of the roots from `centre`, with `outer <= (1 + delta)^2 inner`.
///
/// Taken by rising distance, the first `count` roots lie in the first annulus, the next in the
/// second, and so on, strictly inside unless at the centre. The annuli may overlap.
///
/// Stops at the precision limit if `delta` is zero, or if inexact coefficients leave open whether
/// the centre is a root.
pub fn root_radii(
    oracle: &dyn Oracle,
    centre: (&Rational, &Rational),
    delta: Mag,
    monitor: &Monitor,
) -> Result<Vec<Annulus>, Stop> {
    radii_within(oracle, centre, delta, u64::MAX, monitor)?.ok_or(Stop::PrecisionLimit)
}

/// The connected components of [`root_radii`]: disjoint annuli by rising radius, each with exactly
/// `count` roots.
pub fn annuli_cover(
    oracle: &dyn Oracle,
    centre: (&Rational, &Rational),
    delta: Mag,
    monitor: &Monitor,
) -> Result<Vec<Annulus>, Stop> {
    root_radii(oracle, centre, delta, monitor).map(merge)
}

/// The paper's relative width for a polynomial of this degree, `1 / degree^2`.
pub fn default_delta(degree: usize) -> Mag {
    Mag::ONE.div_down(Mag::from_f64(degree.max(1) as f64).pow(2))
}

/// The cover at [`default_delta`], for a search that can do without it. It is `None` where it
/// costs too many bits, as when inexact coefficients may have a root at the centre.
pub fn guiding_cover(
    oracle: &dyn Oracle,
    centre: (&Rational, &Rational),
    monitor: &Monitor,
) -> Result<Option<Vec<Annulus>>, Stop> {
    guiding_cover_at(oracle, centre, default_delta(oracle.degree()), monitor)
}

/// [`guiding_cover`] at any relative width.
#[doc(hidden)]
pub fn guiding_cover_at(
    oracle: &dyn Oracle,
    centre: (&Rational, &Rational),
    delta: Mag,
    monitor: &Monitor,
) -> Result<Option<Vec<Annulus>>, Stop> {
    let budget = match oracle.exact() {
        Some(_) => u64::MAX,
        None => GUIDE_BITS_PER_ROOT * (oracle.degree() as u64 + 8),
    };
    Ok(radii_within(oracle, centre, delta, budget, monitor)?.map(merge))
}

fn merge(annuli: Vec<Annulus>) -> Vec<Annulus> {
    let mut merged: Vec<Annulus> = Vec::with_capacity(annuli.len());
    for annulus in annuli {
        match merged.last_mut() {
            Some(last) if annulus.inner <= last.outer => {
                last.count += annulus.count;
                last.outer = annulus.outer.max(last.outer.clone());
            }
            _ => merged.push(annulus),
        }
    }
    merged
}

/// `SolveRRC`, or `None` if it needs more bits than `budget` or the monitor allows.
fn radii_within(
    oracle: &dyn Oracle,
    centre: (&Rational, &Rational),
    delta: Mag,
    budget: u64,
    monitor: &Monitor,
) -> Result<Option<Vec<Annulus>>, Stop> {
    let started = Instant::now();
    let radii = solve_rrc(oracle, centre, delta, budget.min(monitor.precision_limit()), monitor);
    monitor.count(Counter::RadiiNanos, started.elapsed().as_nanos() as u64);
    radii
}

fn solve_rrc(
    oracle: &dyn Oracle,
    centre: (&Rational, &Rational),
    delta: Mag,
    budget: u64,
    monitor: &Monitor,
) -> Result<Option<Vec<Annulus>>, Stop> {
    let mut centred = Centred::new(oracle, centre, monitor)?;
    let count = centred.roots_at_centre();
    let mut annuli = Vec::new();
    if count > 0 {
        annuli.push(Annulus { inner: Dyadic::ZERO, outer: Dyadic::ZERO, count });
    }
    if count == oracle.degree() {
        return Ok(Some(annuli));
    }
    let slack = slack(oracle.degree());
    // The bounds are 2^((2 slack + 2) / 2^steps) apart, and log2(1 + delta) >= min(delta, 1).
    let ratio = Mag::from_f64(slack as f64 + 1.0) / delta.min(Mag::ONE);
    let steps = (ratio.exponent() as u64).saturating_add(1);
    if !ratio.is_finite() || steps > budget {
        return Ok(None);
    }
    let mut precision = monitor.use_precision(budget.min(FIRST_PRECISION))?;
    let mut balls = centred.try_approximate(precision, monitor)?;
    let free = centred.square_for_free(&mut balls, steps);
    let is_bounded = balls.coefficients.iter().all(|ball| ball.rad.is_finite())
        && !balls.coefficients[centred.degree()].may_be_zero();
    let mut may_estimate = is_bounded && centred.degree() >= ESTIMATE_DEGREE && precision < budget;
    let mut unfactored = oracle.exact();
    let mut later = precision;
    let edges = loop {
        // Seen from another point than 0, many roots are nearly always ill-conditioned.
        if (!may_estimate || centred.is_origin())
            && let Some(edges) = squared_edges(&balls, steps - free, [precision, later], monitor)?
        {
            break edges;
        }
        // A root of multiplicity m costs m bits with every step, and its factor does not. Factoring
        // works on whole coefficients, so it waits until the steps nearly do.
        if let Some(exact) = unfactored.take_if(|exact| exact.bit_size() / 4 <= precision) {
            let factors = square_free(exact, monitor)?;
            if factors.iter().any(|(_, multiplicity)| *multiplicity > 1) {
                return of_product(&factors, |factor| {
                    solve_rrc(factor, centre, delta, budget, monitor)
                });
            }
        }
        if precision == budget {
            return Ok(None);
        }
        let mut next = precision.saturating_add(precision / 2);
        later = u64::MAX;
        if std::mem::take(&mut may_estimate) {
            let loss = expected_loss(&centred, budget / 2, monitor)?;
            next = next.max(loss + loss / 5 + BITS_PER_STEP * steps);
            later = next / 4 + BITS_PER_STEP * steps;
        }
        precision = monitor.use_precision(budget.min(next))?;
        balls = centred.try_approximate(precision, monitor)?;
    };
    let slack = Integer::from(slack);
    let ranges = edges.iter().map(|(log2_radius, _)| [log2_radius - &slack, log2_radius + &slack]);
    for ([inner, outer], &(_, count)) in
        fractional_powers(ranges, steps, monitor)?.into_iter().zip(&edges)
    {
        annuli.push(Annulus { inner, outer, count: count << free });
    }
    Ok(Some(annuli))
}

/// The radii of a product, from those of its factors. The `k`th least distance is between the `k`th
/// least inner and the `k`th least outer radius, and their ratio is at most the largest of any root.
fn of_product(
    factors: &[(ExactPoly, usize)],
    radii: impl Fn(&ExactPoly) -> Result<Option<Vec<Annulus>>, Stop>,
) -> Result<Option<Vec<Annulus>>, Stop> {
    let (mut inner, mut outer): (Vec<Dyadic>, Vec<Dyadic>) = (Vec::new(), Vec::new());
    for (factor, multiplicity) in factors {
        let Some(annuli) = radii(factor)? else { return Ok(None) };
        for annulus in annuli {
            inner.extend(repeat_n(annulus.inner, annulus.count * multiplicity));
            outer.extend(repeat_n(annulus.outer, annulus.count * multiplicity));
        }
    }
    inner.sort();
    outer.sort();
    let bounds: Vec<(Dyadic, Dyadic)> = inner.into_iter().zip(outer).collect();
    let annulus = |same: &[(Dyadic, Dyadic)]| -> Annulus {
        let (inner, outer) = same[0].clone();
        Annulus { inner, outer, count: same.len() }
    };
    Ok(Some(bounds.chunk_by(|a, b| a == b).map(annulus).collect()))
}

/// The bits by which a root's modulus may differ from the radius of its edge.
///
/// A radius is within 2d of the true polygon's (Proposition 5), whose slopes are within 2 bits
/// of the computed ones (Proposition 6), which are rounded by less than one more.
fn slack(degree: usize) -> u64 {
    (2 * degree as u64).ceiling_log_base_2() + 3
}

/// `SolveRRC*` after `steps` root squarings: for each edge of the Newton polygon, the binary
/// logarithm of its radius and its length. `None` if the precision runs out on the way. After the
/// first steps it is at most `later`.
fn squared_edges(
    balls: &BallPoly,
    steps: u64,
    [precision, later]: [u64; 2],
    monitor: &Monitor,
) -> Result<Option<Vec<(Integer, usize)>>, Stop> {
    let mut iterate = Iterate::new(&balls.coefficients, precision);
    for step in 0..steps {
        let Some(current) = iterate else { return Ok(None) };
        let kept = if step < LOSSY_STEPS { precision } else { precision.min(later) };
        iterate = current.square_roots(kept, monitor)?;
    }
    Ok(iterate.map(|iterate| {
        let edge = |(fall, length): (Integer, usize)| -> (Integer, usize) {
            (fall.div_round(Integer::from(length), RoundingMode::Floor).0, length)
        };
        iterate.edges().map(edge).collect()
    }))
}
