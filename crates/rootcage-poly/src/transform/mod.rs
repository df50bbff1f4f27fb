//! Products, Taylor shifts and Graeffe steps of ball polynomials.
//!
//! Each takes quadratic time on short polynomials. On long ones it takes quasi-linear time, times
//! the square of the number of blocks that coefficients of very different size are cut into.

#[cfg(test)]
mod bound_tests;
mod convolution;
pub(crate) mod exact;
mod local;
#[cfg(test)]
mod tests;

use rootcage_ball::{ComplexBall, Dyadic, Mag, RealBall};

use crate::BallPoly;
use convolution::convolve;
pub use exact::exact_graeffe;
pub use local::local_expansion;

/// Up to this many coefficients, products in balls beat the conversion to integers.
const SCHOOLBOOK_LENGTH: usize = 6;
/// Up to this many coefficients, Horner's scheme beats splitting a Taylor shift.
const HORNER_LENGTH: usize = 24;
/// Bits to which radii are multiplied.
const RADIUS_BITS: u64 = 30;

/// The product, with midpoints of `precision` bits.
pub fn product(a: &BallPoly, b: &BallPoly, precision: u64) -> BallPoly {
    let (left, right) = (&a.coefficients, &b.coefficients);
    if left.is_empty() || right.is_empty() {
        return BallPoly::default();
    }
    let mut sums = vec![ComplexBall::ZERO; left.len() + right.len() - 1];
    if left.len().min(right.len()) <= SCHOOLBOOK_LENGTH
        || left.iter().chain(right).any(|c| !c.mag().is_finite())
    {
        for (i, x) in left.iter().enumerate() {
            for (sum, y) in sums[i..].iter_mut().zip(right) {
                *sum = sum.add(&x.mul(y, precision), precision);
            }
        }
        return BallPoly::new(sums);
    }
    type Part = fn(&ComplexBall) -> Dyadic;
    let parts = |x: Part, y: Part, bits: u64| -> Vec<RealBall> {
        convolve(
            &left.iter().map(x).collect::<Vec<Dyadic>>(),
            &right.iter().map(y).collect::<Vec<Dyadic>>(),
            bits,
        )
    };
    fn exact(mag: Mag) -> Dyadic {
        Dyadic::from_mag(mag).unwrap_or_default()
    }
    let (re, im, rad): (Part, Part, Part) =
        (|c| c.mid.re.clone(), |c| c.mid.im.clone(), |c| exact(c.rad));
    let [re_re, im_im, re_im, im_re] =
        [(re, re), (im, im), (re, im), (im, re)].map(|(x, y)| parts(x, y, precision));
    // (a + d)(b + e) - ab = ae + d(b + e), coefficient by coefficient.
    let spreads = [
        parts(|c| exact(c.mid.mag()), rad, RADIUS_BITS),
        parts(rad, |c| exact(c.mag()), RADIUS_BITS),
    ];
    for (k, sum) in sums.iter_mut().enumerate() {
        *sum = ComplexBall::from_parts(
            re_re[k].sub(&im_im[k], precision),
            re_im[k].add(&im_re[k], precision),
        );
        sum.rad += spreads[0][k].mag() + spreads[1][k].mag();
    }
    BallPoly::new(sums)
}

/// The polynomial `p(x + centre)`.
pub fn taylor_shift(poly: &BallPoly, centre: &ComplexBall, precision: u64) -> BallPoly {
    // (x + centre)^(2^k) for each k that a split needs.
    let mut powers = vec![BallPoly::new(vec![centre.clone(), ComplexBall::ONE])];
    while poly.coefficients.len() > HORNER_LENGTH.max(1 << powers.len()) {
        let last = &powers[powers.len() - 1];
        powers.push(product(last, last, precision));
    }
    BallPoly::new(shift_halves(&poly.coefficients, centre, &powers, precision))
}

fn shift_halves(
    coefficients: &[ComplexBall],
    centre: &ComplexBall,
    powers: &[BallPoly],
    precision: u64,
) -> Vec<ComplexBall> {
    let length = coefficients.len();
    if length <= HORNER_LENGTH {
        let mut c = coefficients.to_vec();
        for done in 1..length {
            for k in (done..length).rev() {
                c[k - 1] = c[k - 1].add(&c[k].mul(centre, precision), precision);
            }
        }
        return c;
    }
    let level = (length - 1).ilog2() as usize;
    let (low, high) = coefficients.split_at(1 << level);
    let high = BallPoly::new(shift_halves(high, centre, powers, precision));
    let mut sums = product(&high, &powers[level], precision).coefficients;
    for (sum, term) in sums.iter_mut().zip(shift_halves(low, centre, powers, precision)) {
        *sum = sum.add(&term, precision);
    }
    sums
}

/// The polynomial `q` with `q(x^2) = p(x) p(-x)`, whose roots are the squares of those of `p`.
pub fn graeffe(poly: &BallPoly, precision: u64) -> BallPoly {
    let [even, odd] = [0, 1].map(|parity| {
        let half =
            BallPoly::new(poly.coefficients.iter().skip(parity).step_by(2).cloned().collect());
        product(&half, &half, precision).coefficients
    });
    let mut result = even;
    result.resize(poly.coefficients.len(), ComplexBall::ZERO);
    for (sum, term) in result.iter_mut().skip(1).zip(odd) {
        *sum = sum.sub(&term, precision);
    }
    BallPoly::new(result)
}
