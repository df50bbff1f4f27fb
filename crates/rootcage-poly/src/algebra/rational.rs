//! Rational roots: ruled out modulo a prime, proved in exact arithmetic.

use malachite::base::num::arithmetic::traits::{AddMulAssign, DivisibleBy, SubMulAssign};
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
    poly.evaluate(point, &Rational::ZERO) == (Rational::ZERO, Rational::ZERO)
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
                && divide_out(&mut rest, candidate)
            {
                roots.push(candidate);
            }
        }
    }
    Ok((roots, ExactPoly::from_gaussian_integers(rest, Vec::new())))
}

/// Divides by `x - root` if that leaves no remainder, and tells whether it did.
fn divide_out(poly: &mut Vec<Integer>, root: i64) -> bool {
    let root = Integer::from(root);
    for k in (1..poly.len()).rev() {
        let (lower, upper) = poly.split_at_mut(k);
        lower[k - 1].add_mul_assign(&upper[0], &root);
    }
    let divides = poly[0] == 0u32;
    if divides {
        poly.remove(0);
    } else {
        for k in 1..poly.len() {
            let (lower, upper) = poly.split_at_mut(k);
            lower[k - 1].sub_mul_assign(&upper[0], &root);
        }
    }
    divides
}
