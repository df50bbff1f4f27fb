//! Rational roots: ruled out modulo a prime, proved by exact division.

use malachite::base::num::arithmetic::traits::{DivRem, DivisibleBy};
use malachite::base::num::basic::traits::Zero;
use malachite::{Integer, Rational};
use rootcage_ball::{Monitor, Stop};

use super::field::Field;
use crate::{ExactPoly, root_bound};

/// Integer roots are sought up to this many times the degree, which keeps the search quadratic.
const SEARCH_PER_DEGREE: i64 = 4;

/// Whether `poly` vanishes at `point`. A no nearly always takes time linear in the input.
pub fn is_root(poly: &ExactPoly, point: &Rational) -> bool {
    let field = Field::LARGEST;
    let numerator = Integer::from_sign_and_abs_ref(*point >= 0u32, point.numerator_ref());
    let denominator = Integer::from(point.denominator_ref());
    // The denominator of a root divides the leading coefficient.
    let leading = poly.re().last().into_iter().chain(poly.im().last());
    if leading.into_iter().any(|c| !c.divisible_by(&denominator)) {
        return false;
    }
    let scale = field.residue(&denominator);
    if scale != 0.0 {
        let residue = field.reduce(field.residue(&numerator) * field.inverse(scale));
        if field.evaluate(&field.images(poly)[0], residue) != 0.0 {
            return false;
        }
    }
    [poly.re(), poly.im()].iter().all(|part| deflated(part, &numerator, &denominator).is_some())
}

/// The nonzero integer roots of a real square-free polynomial that are at most a few times its
/// degree, and a multiple of the polynomial without them.
pub fn split_integer_roots(
    poly: &ExactPoly,
    monitor: &Monitor,
) -> Result<(Vec<i64>, ExactPoly), Stop> {
    let mut roots = Vec::new();
    let Some(lowest) = poly.support().next().filter(|_| poly.is_real()) else {
        return Ok((roots, poly.clone()));
    };
    let field = Field::LARGEST;
    let [image, _] = field.images(poly);
    let reach = 1 << root_bound(poly, monitor)?.clamp(0, 62);
    let mut rest = poly.re().to_vec();
    for size in 1..=(SEARCH_PER_DEGREE * poly.degree() as i64).min(reach) {
        monitor.check()?;
        for candidate in [size, -size] {
            if (&rest[lowest]).divisible_by(Integer::from(size))
                && field.evaluate(&image, field.reduce(candidate as f64)) == 0.0
                && let Some(quotient) = deflated(&rest, &candidate.into(), &1.into())
            {
                roots.push(candidate);
                rest = quotient;
            }
        }
    }
    Ok((roots, ExactPoly::from_gaussian_integers(rest, Vec::new())))
}

/// The quotient by `denominator x - numerator`, if that divides; the two must be coprime.
fn deflated(poly: &[Integer], numerator: &Integer, denominator: &Integer) -> Option<Vec<Integer>> {
    let mut quotient = Vec::with_capacity(poly.len());
    let mut carry = Integer::ZERO;
    for c in poly.iter().skip(1).rev() {
        let mut term = carry + c;
        if *denominator != 1u32 {
            let (whole, rest) = term.div_rem(denominator);
            term = (rest == 0u32).then_some(whole)?;
        }
        carry = &term * numerator;
        quotient.push(term);
    }
    quotient.reverse();
    poly.first().is_none_or(|c| carry + c == 0u32).then_some(quotient)
}
