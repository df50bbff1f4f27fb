//! Annuli about a centre that cover the roots.

use malachite::Rational;
use rootcage_ball::{Monitor, RealBall, Stop};
use rootcage_poly::Oracle;
use rootcage_poly::radii::{Annulus, annuli_cover, default_delta};

/// Why there is no cover.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Failure {
    NonPositiveDelta,
    Stopped(Stop),
}

/// The disjoint annuli about `centre`, from radii of relative width `delta`, by default `1/d^2`.
pub(crate) fn solve(
    oracle: &dyn Oracle,
    centre: (&Rational, &Rational),
    delta: Option<&Rational>,
    monitor: &Monitor,
) -> Result<Vec<Annulus>, Failure> {
    let delta = match delta {
        None => default_delta(oracle.degree()),
        Some(delta) if *delta > 0u32 => RealBall::from_rational(delta, 53).mag_down(),
        Some(_) => return Err(Failure::NonPositiveDelta),
    };
    annuli_cover(oracle, centre, delta, monitor).map_err(Failure::Stopped)
}
