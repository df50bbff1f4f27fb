//! Exact algebra: greatest common divisors, square-free factors, rational roots and shifts.
//!
//! ```
//! use rootcage_ball::Monitor;
//! use rootcage_poly::{ExactPoly, algebra::square_free};
//!
//! let (simple, double) = (ExactPoly::from_integers([-2, 0, 1]), ExactPoly::from_integers([1, 3]));
//! let factors = square_free(&simple.mul(&double.pow(2)), &Monitor::default())?;
//! assert_eq!(factors, [(simple, 1), (double, 2)]);
//! # Ok::<(), rootcage_ball::Stop>(())
//! ```

mod euclid;
mod field;
mod rational;
mod shift;
#[cfg(test)]
mod tests;

use rootcage_ball::{Monitor, Stop};

use crate::ExactPoly;
use euclid::{Split, normalised, split};
use field::Field;
pub use rational::{among_roots, divide_out, is_root, rational_share, split_integer_roots};
pub use shift::{recentre, shift_by_one};

/// The greatest common divisor, as the least multiple with Gaussian integer coefficients and a
/// positive integer leading one. It is zero only if both arguments are.
pub fn gcd(a: &ExactPoly, b: &ExactPoly, monitor: &Monitor) -> Result<ExactPoly, Stop> {
    if a.is_zero() || b.is_zero() {
        return Ok(normalised(if a.is_zero() { b } else { a }));
    }
    Ok(split(a, b, monitor)?.common)
}

/// `a` divided by its monic gcd with `b`.
pub fn cofactor(a: &ExactPoly, b: &ExactPoly, monitor: &Monitor) -> Result<ExactPoly, Stop> {
    if a.is_zero() || b.is_zero() {
        let (re, im) = a.coefficient(a.degree());
        return Ok(ExactPoly::from_rationals(&[re], &[im]));
    }
    Ok(split(a, b, monitor)?.first)
}

/// Square-free, pairwise coprime, non-constant factors by rising multiplicity, whose powers
/// multiply to `poly` up to a constant. A constant has none.
///
/// Square-free input is returned as it is, nearly always after one gcd modulo a small prime.
pub fn square_free(poly: &ExactPoly, monitor: &Monitor) -> Result<Vec<(ExactPoly, usize)>, Stop> {
    if poly.degree() == 0 {
        return Ok(Vec::new());
    }
    if is_square_free_modulo_a_prime(poly, monitor)? {
        return Ok(vec![(poly.clone(), 1)]);
    }
    // Yun: with f the product of f_j^j, at step i `rest` is the product of the f_j for j >= i, and
    // `slope / rest` is the sum of (j - i + 1) f_j' / f_j.
    let Split { first: mut rest, second: mut slope, .. } =
        split(poly, &poly.derivative(), monitor)?;
    let mut factors = Vec::new();
    for multiplicity in 1.. {
        let excess = slope.sub(&rest.derivative());
        if excess.is_zero() {
            factors.push((normalised(&rest), multiplicity));
            break;
        }
        let Split { common, first, second } = split(&rest, &excess, monitor)?;
        if common.degree() > 0 {
            factors.push((common, multiplicity));
        }
        (rest, slope) = (first, second);
    }
    Ok(factors)
}

/// A repeated factor keeps its degree modulo any prime that spares the leading coefficient.
fn is_square_free_modulo_a_prime(poly: &ExactPoly, monitor: &Monitor) -> Result<bool, Stop> {
    let field = Field::LARGEST;
    let [image, _] = field.images(poly);
    if image.len() <= poly.degree() {
        return Ok(false);
    }
    let derivative = field.derivative(&image);
    Ok(field.gcd(image, derivative, monitor)?.len() == 1)
}
