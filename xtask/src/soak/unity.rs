//! Roots of unity, in exact arithmetic that owes nothing to the solver.

use std::f64::consts::TAU;

use malachite::base::num::basic::traits::{One, Zero};
use malachite::{Integer, Rational};

/// A point of [`root_of_unity`] is within `2^-ERROR_BITS` of the root.
pub const ERROR_BITS: u64 = 1000;
/// The binary places of the fixed-point numbers.
const PLACES: u64 = 1024;

type Gaussian = (Integer, Integer);

fn mul((a, b): &Gaussian, (c, d): &Gaussian) -> Gaussian {
    (a * c - b * d, a * d + b * c)
}

/// `exp(2 pi i index / order)`, exactly if that is a power of `i`.
pub fn root_of_unity(index: u64, order: u64) -> (Rational, Rational) {
    let (sin, cos) = (TAU * index as f64 / order as f64).sin_cos();
    if (4 * index).is_multiple_of(order) {
        return ((cos.round() as i64).into(), (sin.round() as i64).into());
    }
    let fixed = |x: f64| Integer::from((x * 2f64.powi(52)) as i64) << (PLACES - 52);
    let product = |a: &Gaussian, b: &Gaussian| {
        let (re, im) = mul(a, b);
        (re >> PLACES, im >> PLACES)
    };
    let mut z = (fixed(cos), fixed(sin));
    // Newton's step for z^-n = 1 is z - z (z^n - 1) / n. Five take 45 bits past 1024.
    for _ in 0..5 {
        let (re, im) = (1..order).fold(z.clone(), |power, _| product(&power, &z));
        let (re, im) = product(&z, &(re - (Integer::ONE << PLACES), im));
        z = (z.0 - re / Integer::from(order), z.1 - im / Integer::from(order));
    }
    // A root of p lies within n |p / p'| of z, here |z^n - 1| / |z|^(n-1). If both parts of
    // z^n - 1 are below e / 4, that is below e.
    let (re, im) = (0..order).fold((Integer::ONE, Integer::ZERO), |power, _| mul(&power, &z));
    let bound = Integer::ONE << (PLACES * order - ERROR_BITS - 2);
    let residual = [re - (Integer::ONE << (PLACES * order)), im];
    assert!(residual.iter().all(|part| part.unsigned_abs_ref() < bound.unsigned_abs_ref()));
    (Rational::from(z.0) >> PLACES, Rational::from(z.1) >> PLACES)
}
