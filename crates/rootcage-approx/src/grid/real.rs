//! The real variant, where the axis takes the place of two families of annuli.

use malachite::Rational;
use rootcage_ball::{Dyadic, Mag, Monitor, Stop};
use rootcage_poly::Oracle;
use rootcage_poly::eval::Evaluator;
use rootcage_poly::radii::annuli_cover;

/// Ascending intervals of relative width about `delta` around the well-conditioned real roots of a
/// real polynomial (section 1.3).
///
/// The annuli about zero cut the axis in at most two intervals for each root. Those over which the
/// sign changes are kept, and so is a root at zero. An even number of roots in one is missed.
pub fn real_intervals(
    oracle: &dyn Oracle,
    delta: Mag,
    monitor: &Monitor,
) -> Result<Vec<(Dyadic, Dyadic)>, Stop> {
    let zero = Rational::from(0);
    let mut open: Vec<(Dyadic, Dyadic)> = Vec::new();
    let mut kept: Vec<(Dyadic, Dyadic)> = Vec::new();
    for annulus in annuli_cover(oracle, (&zero, &zero), delta, monitor)? {
        if annulus.outer.is_zero() {
            kept.push((Dyadic::ZERO, Dyadic::ZERO));
        } else {
            open.extend([(-&annulus.outer, -&annulus.inner), (annulus.inner, annulus.outer)]);
        }
    }
    // No end is a root, so enough bits decide every sign.
    monitor.climb(64, |precision| {
        let evaluator = Evaluator::new(&oracle.approximate(precision));
        let sign = |point: &Dyadic| evaluator.at_real(point, precision).sign();
        for (lo, hi) in std::mem::take(&mut open) {
            monitor.check()?;
            match sign(&lo).zip(sign(&hi)) {
                None => open.push((lo, hi)),
                Some((left, right)) if left != right => kept.push((lo, hi)),
                Some(_) => {}
            }
        }
        Ok(open.is_empty().then_some(()))
    })?;
    kept.sort();
    Ok(kept)
}
