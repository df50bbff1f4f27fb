//! A polynomial that is kept as it was written is solved factor by factor.

use std::sync::Arc;

use rootcage_ball::{Monitor, Stop};
use rootcage_poly::algebra::{cofactor, gcd, square_free};
use rootcage_poly::form::{Factor, Form};
use rootcage_poly::{ExactPoly, Oracle};

/// A form that cannot be multiplied out gets up to this many bits more than were asked, to part
/// close roots.
const MOST_EXTRA_BITS: u64 = 1024;

/// Calls `attempt` with the factors and more and more extra bits, until it tells all roots apart.
/// Returns false if the form had better be multiplied out, as for a multiple root inside a factor.
pub(crate) fn by_factors(
    form: &Form,
    monitor: &Monitor,
    mut attempt: impl FnMut(&[(Factor, usize)], u64) -> Result<bool, Stop>,
) -> Result<bool, Stop> {
    monitor.ran("factors");
    let (mut factors, mut extra_bits) = (form.factors().to_vec(), 0);
    // Once those share no root, they come apart in the end.
    let are_exact = factors.iter().all(|(factor, _)| factor.exact().is_some());
    loop {
        let is_stuck = match attempt(&factors, extra_bits) {
            Ok(true) => return Ok(true),
            Ok(false) => false,
            Err(Stop::PrecisionLimit) if !are_exact => true,
            Err(stop) => return Err(stop),
        };
        let is_late = is_stuck || extra_bits > 0 || factors.len() == 1;
        if !are_exact && is_late && form.multiplied_out().is_some() {
            monitor.ran("multiplied-out");
            return Ok(false);
        } else if !are_exact && (is_stuck || extra_bits >= MOST_EXTRA_BITS) {
            return Err(form.lack());
        } else if extra_bits == 0 {
            factors = coprime(factors, monitor)?;
        }
        extra_bits = monitor.next_precision(extra_bits.max(16))?;
    }
}

/// The coefficients of a form, if they are within the limits, and else the polynomial as it is.
pub(crate) fn multiplied_out(oracle: &dyn Oracle) -> &dyn Oracle {
    oracle.form().and_then(Form::multiplied_out).map_or(oracle, |plain| plain)
}

/// The same roots, where no two factors with exact coefficients share one.
fn coprime(factors: Vec<(Factor, usize)>, monitor: &Monitor) -> Result<Vec<(Factor, usize)>, Stop> {
    let (mut others, mut basis) = (Vec::new(), Vec::<(ExactPoly, usize)>::new());
    for (factor, power) in factors {
        let Some(exact) = factor.exact() else {
            others.push((factor, power));
            continue;
        };
        for (part, multiplicity) in square_free(exact, monitor)? {
            include(&mut basis, part, multiplicity * power, monitor)?;
        }
    }
    others.extend(basis.into_iter().map(|(poly, power)| (Factor::Plain(Arc::new(poly)), power)));
    Ok(others)
}

/// Adds a square-free polynomial to square-free ones that share no root.
fn include(
    basis: &mut Vec<(ExactPoly, usize)>,
    poly: ExactPoly,
    power: usize,
    monitor: &Monitor,
) -> Result<(), Stop> {
    monitor.check()?;
    // Each is normalised, so that linear ones share their root only if they are equal.
    let normalised = |poly: &ExactPoly| gcd(poly, &ExactPoly::from_integers([0]), monitor);
    let mut rest = normalised(&poly)?;
    for k in 0..basis.len() {
        let (old, old_power) = &basis[k];
        if rest.degree() == 0 || rest.degree() == 1 && old.degree() == 1 && rest != *old {
            continue;
        }
        let shared = (gcd(&rest, old, monitor)?, old_power + power);
        if shared.0.degree() > 0 {
            rest = normalised(&cofactor(&rest, &shared.0, monitor)?)?;
            basis[k].0 = normalised(&cofactor(old, &shared.0, monitor)?)?;
            basis.push(shared);
        }
    }
    basis.push((rest, power));
    basis.retain(|(poly, _)| poly.degree() > 0);
    Ok(())
}
