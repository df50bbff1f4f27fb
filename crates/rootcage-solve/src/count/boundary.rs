//! The exact number of roots on a boundary. Each piece of it is a rational curve `z(t)`, and the
//! roots on it are the real roots of the numerator of `p(z(t))`, with the same multiplicities.

use malachite::Rational;
use malachite::base::num::basic::traits::{One, Zero};
use rootcage_ball::{Monitor, Stop};
use rootcage_poly::ExactPoly;
use rootcage_poly::limits::Limit;

use super::{Error, Range, Region};
use crate::real::isolate_between;

/// The multiplicity of `re + i im` as a root.
fn order_at(
    poly: &ExactPoly,
    re: &Rational,
    im: &Rational,
    monitor: &Monitor,
) -> Result<usize, Stop> {
    let (mut derivative, mut order) = (poly.clone(), 0);
    while derivative.evaluate(re, im) == (Rational::ZERO, Rational::ZERO) {
        monitor.check()?;
        (derivative, order) = (derivative.derivative(), order + 1);
    }
    Ok(order)
}

/// `sum c_k u^k v^(n-1-k)` over the `n` coefficients with these powers, by halving.
fn substitute(
    poly: &ExactPoly,
    powers: std::ops::Range<usize>,
    [u, v]: [&ExactPoly; 2],
    monitor: &Monitor,
) -> Result<ExactPoly, Stop> {
    monitor.check()?;
    let (start, end) = (powers.start, powers.end);
    if powers.len() == 1 {
        return Ok(ExactPoly::from_gaussian_integers(
            poly.re()[powers.clone()].to_vec(),
            poly.im()[powers].to_vec(),
        ));
    }
    let middle = start.midpoint(end);
    let low = substitute(poly, start..middle, [u, v], monitor)?.mul(&v.pow((end - middle) as u64));
    let high = substitute(poly, middle..end, [u, v], monitor)?.mul(&u.pow((middle - start) as u64));
    Ok(low.add(&high))
}

/// The numerator of `p(u(t) / v(t))`, for `u` and `v` of degree at most 1.
fn pull_back(
    poly: &ExactPoly,
    u: &ExactPoly,
    v: &ExactPoly,
    monitor: &Monitor,
) -> Result<ExactPoly, Error> {
    let degree = poly.degree() as f64;
    Limit::TotalBits.check(degree * degree * u.bit_size().max(v.bit_size()) as f64)?;
    Ok(substitute(poly, 0..poly.degree() + 1, [u, v], monitor)?.primitive())
}

pub(super) fn roots_in(
    poly: &ExactPoly,
    [lo, hi]: &Range,
    monitor: &Monitor,
) -> Result<usize, Stop> {
    let roots = isolate_between(poly, lo.as_ref(), hi.as_ref(), monitor)?;
    Ok(roots.iter().map(|root| root.multiplicity).sum())
}

/// The number of roots on the boundary of a region, with multiplicity.
pub(super) fn roots_on(
    poly: &ExactPoly,
    region: &Region,
    monitor: &Monitor,
) -> Result<usize, Error> {
    let (zero, one) = (Rational::ZERO, Rational::ONE);
    let linear = |re: [&Rational; 2], im: [&Rational; 2]| {
        ExactPoly::from_rationals(&re.map(Clone::clone), &im.map(Clone::clone))
    };
    let mut total = 0;
    match region {
        _ if region.is_unit_disc() => total += super::circle::roots_on(poly, region, monitor)?,
        Region::Disc { re, im, radius } => {
            // z = c + r (1 + it) / (1 - it) runs over the circle. Its last point, c - r, is at
            // t = ∞, where each root lowers the degree by one.
            let u = linear([&(re + radius), im], [im, &(radius - re)]);
            let image = pull_back(poly, &u, &linear([&one, &zero], [&zero, &-&one]), monitor)?;
            total += roots_in(&image, &[None, None], monitor)? + poly.degree() - image.degree();
        }
        Region::Rectangle { re, im } => {
            let upright = re.iter().flatten().map(|x| (linear([x, &zero], [&zero, &one]), im));
            let level = im.iter().flatten().map(|y| (linear([&zero, &one], [y, &zero]), re));
            for (line, range) in upright.chain(level) {
                let image = pull_back(poly, &line, &ExactPoly::from_integers([1]), monitor)?;
                total += roots_in(&image, range, monitor)?;
            }
            // Each corner is on two sides.
            for x in re.iter().flatten() {
                for y in im.iter().flatten() {
                    total -= order_at(poly, x, y, monitor)?;
                }
            }
        }
        Region::Interval([lo, hi]) => {
            for end in lo.iter().chain(hi.iter().filter(|_| lo != hi)) {
                total += order_at(poly, end, &zero, monitor)?;
            }
        }
    }
    Ok(total)
}
