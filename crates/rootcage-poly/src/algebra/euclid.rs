//! The modular gcd: images modulo many primes, Chinese remainders, and proof by exact division.

use malachite::base::num::arithmetic::traits::{DivRem, Gcd};
use malachite::base::num::basic::traits::{One, Zero};
use malachite::{Integer, Rational};
use rootcage_ball::{Monitor, Stop};

use super::field::Field;
use crate::ExactPoly;

/// A greatest common divisor, and both polynomials divided by its monic multiple.
pub(super) struct Split {
    pub common: ExactPoly,
    pub first: ExactPoly,
    pub second: ExactPoly,
}

/// The least multiple with Gaussian integer coefficients and a positive integer leading one.
pub(super) fn normalised(poly: &ExactPoly) -> ExactPoly {
    match (poly.re().last(), poly.im().last()) {
        (Some(re), Some(im)) if *im != 0u32 => {
            poly.mul(&ExactPoly::from_gaussian_integers(vec![re.clone()], vec![-im])).primitive()
        }
        (Some(re), _) if *re < 0u32 => poly.neg().primitive(),
        _ => poly.primitive(),
    }
}

/// Splits two polynomials that are not zero.
///
/// Modulo a prime that spares the leading coefficients the gcd's degree can only rise, so a common
/// divisor with the degree of an image is the greatest.
pub(super) fn split(a: &ExactPoly, b: &ExactPoly, monitor: &Monitor) -> Result<Split, Stop> {
    let (u, v) = (a.primitive(), b.primitive());
    let real = u.is_real() && v.is_real();
    // The true leading coefficient divides this, so the gcd scaled to it has integer parts.
    let (re, im) = (&u.re()[u.degree()], &u.im()[u.degree()]);
    let re = match real {
        true => re.unsigned_abs_ref().gcd(v.re()[v.degree()].unsigned_abs_ref()).into(),
        false => re.clone(),
    };
    let mut lift = Lift::new(u.degree().min(v.degree()) + 1);
    for field in Field::all() {
        monitor.check()?;
        let mut images = Vec::new();
        let pairs = field.images(&u).into_iter().zip(field.images(&v)).zip([field.i, -field.i]);
        for ((x, y), i) in pairs.take(if real { 1 } else { 2 }) {
            if x.len() > u.degree() && y.len() > v.degree() {
                let mut image = field.gcd(x, y, monitor)?;
                let leading = field.reduce(field.residue(&re) + i * field.residue(im));
                let scale = field.reduce(leading * field.inverse(image[image.len() - 1]));
                image.iter_mut().for_each(|c| *c = field.reduce(*c * scale));
                images.push(image);
            }
        }
        let (image, conjugate) = match &images[..] {
            [image, ..] if image.len() == 1 => {
                let common = ExactPoly::from_integers([1]);
                return Ok(Split { common, first: a.clone(), second: b.clone() });
            }
            [image] if real => (image, image),
            [image, conjugate] if image.len() == conjugate.len() => (image, conjugate),
            _ => continue,
        };
        if image.len() < lift.re.len() {
            lift = Lift::new(image.len());
        }
        if image.len() == lift.re.len() && !lift.absorb(field, image, conjugate) {
            let common =
                normalised(&ExactPoly::from_gaussian_integers(lift.re.clone(), lift.im.clone()));
            if let Some(first) = divide(a, &common, monitor)?
                && let Some(second) = divide(b, &common, monitor)?
            {
                return Ok(Split { common, first, second });
            }
        }
    }
    Err(Stop::PrecisionLimit)
}

/// Gaussian integers known by their least residues modulo a product of primes.
struct Lift {
    re: Vec<Integer>,
    im: Vec<Integer>,
    modulus: Integer,
}

impl Lift {
    fn new(length: usize) -> Lift {
        let zeros = vec![Integer::ZERO; length];
        Lift { re: zeros.clone(), im: zeros, modulus: Integer::ONE }
    }

    /// Adds a prime, and tells whether any value changed.
    fn absorb(&mut self, field: Field, image: &[f64], conjugate: &[f64]) -> bool {
        let inverse = field.inverse(field.residue(&self.modulus));
        let (half, half_over_i) = (field.inverse(2.0), field.inverse(field.reduce(2.0 * field.i)));
        let mut changed = false;
        for (k, (x, y)) in image.iter().zip(conjugate).enumerate() {
            let parts =
                [(&mut self.re[k], (x + y) * half), (&mut self.im[k], (x - y) * half_over_i)];
            for (value, residue) in parts {
                let digit = field.reduce(field.reduce(residue - field.residue(value)) * inverse);
                changed |= digit != 0.0;
                *value += &self.modulus * Integer::from(digit as i64);
            }
        }
        self.modulus *= Integer::from(field.prime);
        changed
    }
}

/// `poly` over the monic multiple of a normalised `divisor`, if it divides. By Gauss's lemma the
/// quotient of the numerator then has Gaussian integer coefficients.
pub(super) fn divide(
    poly: &ExactPoly,
    divisor: &ExactPoly,
    monitor: &Monitor,
) -> Result<Option<ExactPoly>, Stop> {
    let (degree, support) = (divisor.degree(), divisor.support().collect::<Vec<usize>>());
    let leading = &divisor.re()[degree];
    let [mut re, mut im] =
        [poly.re(), poly.im()].map(|part| part.iter().map(|c| c * leading).collect::<Vec<_>>());
    for top in (degree..re.len()).rev() {
        monitor.check()?;
        let ((x, x_rest), (y, y_rest)) = ((&re[top]).div_rem(leading), (&im[top]).div_rem(leading));
        if x_rest != 0u32 || y_rest != 0u32 {
            return Ok(None);
        }
        for &k in &support[..support.len() - 1] {
            let (c, d) = (&divisor.re()[k], &divisor.im()[k]);
            re[top - degree + k] -= &x * c - &y * d;
            im[top - degree + k] -= &x * d + &y * c;
        }
        (re[top], im[top]) = (x, y);
    }
    let quotient = ExactPoly::from_gaussian_integers(re.split_off(degree), im.split_off(degree));
    let scale = Rational::ONE / Rational::from(poly.denominator());
    let exact = re.iter().chain(&im).all(|c| *c == 0u32);
    Ok(exact.then(|| quotient.mul(&ExactPoly::from_rationals(&[scale], &[]))))
}
