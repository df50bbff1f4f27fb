//! `p(x) = q(x^k)`: finding `q`, and the `k`th roots that lead back from its roots.

use std::f64::consts::TAU;

use malachite::base::num::arithmetic::traits::Gcd;
use num_complex::Complex64;
use rootcage_ball::{ComplexBall, ComplexDyadic, Dyadic, Mag, Monitor, Stop, WideComplex};
use rootcage_poly::{BallPoly, Oracle};

/// `q`, for an oracle whose other coefficients are exactly zero.
struct Thinned<'a> {
    outer: &'a dyn Oracle,
    power: usize,
}

impl Thinned<'_> {
    fn thin(&self, balls: BallPoly) -> BallPoly {
        BallPoly::new(balls.coefficients.into_iter().step_by(self.power).collect())
    }
}

impl Oracle for Thinned<'_> {
    fn degree(&self) -> usize {
        self.outer.degree() / self.power
    }

    fn approximate(&self, precision: u64) -> BallPoly {
        self.thin(self.outer.approximate(precision))
    }

    fn try_approximate(&self, precision: u64, monitor: &Monitor) -> Result<BallPoly, Stop> {
        self.outer.try_approximate(precision, monitor).map(|balls| self.thin(balls))
    }

    fn quick_root_bound(&self) -> Option<i64> {
        self.outer.quick_root_bound()?.checked_mul(self.power as i64)
    }

    fn is_real(&self) -> bool {
        self.outer.is_real()
    }
}

/// The largest `k`, and `q`.
pub(crate) struct Powers<'a> {
    pub power: usize,
    pub inner: Box<dyn Oracle + 'a>,
}

/// `None` unless `k` is above 1 and 0 is proved to be no root.
pub(crate) fn find<'a>(
    oracle: &'a dyn Oracle,
    monitor: &Monitor,
) -> Result<Option<Powers<'a>>, Stop> {
    if let Some(exact) = oracle.exact() {
        let (power, inner) = exact.deflate();
        let applies = power > 1 && exact.support().next() == Some(0);
        return Ok(applies.then(|| Powers { power, inner: Box::new(inner) }));
    }
    let balls = oracle.try_approximate(128, monitor)?.coefficients;
    let power = (0..balls.len()).filter(|&k| !balls[k].is_zero()).fold(oracle.degree(), Gcd::gcd);
    let applies = power > 1 && !balls[0].may_be_zero();
    Ok(applies.then(|| Powers { power, inner: Box::new(Thinned { outer: oracle, power }) }))
}

/// A guess at a `k`th root of some `w`, and how good it is.
pub(crate) struct Root {
    pub point: ComplexDyadic,
    /// A bound on `|point^k - w|`.
    pub residual: Mag,
    /// Bounds on `|point^k|`, from below and from above.
    pub size: [Mag; 2],
}

impl Root {
    /// The principal root of `w`, which is not zero, to about `bits` bits. It is real if `w` is positive.
    pub fn of(w: &ComplexDyadic, power: usize, bits: u64) -> Root {
        let (wide, k) = (WideComplex::from_dyadic(w), power as i64);
        let log2 = wide.exponent().rem_euclid(k) as f64 + wide.mantissa().norm().log2();
        let guess =
            Complex64::from_polar((log2 / k as f64).exp2(), wide.mantissa().arg() / k as f64);
        Root::from_guess(WideComplex::new(guess, wide.exponent().div_euclid(k)), w, power, bits)
    }

    /// By Newton's method, which about doubles the bits with each step.
    fn from_guess(guess: WideComplex, w: &ComplexDyadic, power: usize, bits: u64) -> Root {
        let lost = u64::from(power.ilog2()) + 2;
        let mut point = guess.to_dyadic().unwrap_or(ComplexDyadic::ONE);
        let mut known: u64 = 48;
        loop {
            let next = (2 * known - lost).min(bits).max(known);
            let working = next + lost + 8;
            point = point.round_to_unit(guess.exponent() - working as i64).0;
            let raised = ComplexBall::from(point.clone()).pow(power as u64, working);
            let miss = raised.sub(&ComplexBall::from(w.clone()), working);
            if known >= bits {
                return Root {
                    point,
                    residual: miss.mag(),
                    size: [raised.mag_down(), raised.mag()],
                };
            }
            let gain = next - known + 16;
            let slope = raised.round(gain).mul(&(power as i64).into(), gain);
            let step =
                miss.div(&slope, gain).mul(&ComplexBall::from(point.clone()).round(gain), gain);
            (point, known) = (&point - &step.mid, next);
        }
    }

    /// A disc around a root of each number within `radius` of `w`. Such a number is
    /// `point^k (1 + e)`, and `|(1 + e)^(1/k) - 1| <= |e| / (k (1 - |e|))`.
    pub fn disc(&self, radius: Mag, power: usize) -> ComplexBall {
        let e = (self.residual + radius) / self.size[0];
        let spread = e / Mag::ONE.sub_down(e).mul_down(Mag::from_f64(power as f64));
        ComplexBall::new(self.point.clone(), self.point.mag() * spread)
    }
}

/// A disc around `exp(2πi / k)`, of about `bits` bits.
pub(crate) fn root_of_unity(power: usize, bits: u64) -> ComplexBall {
    match power {
        2 => return (-1).into(),
        4 => return ComplexDyadic::new(Dyadic::ZERO, Dyadic::ONE).into(),
        _ => {}
    }
    let guess = Complex64::from_polar(1.0, TAU / power as f64);
    let disc =
        Root::from_guess(guess.into(), &ComplexDyadic::ONE, power, bits).disc(Mag::ZERO, power);
    // Above the axis, the jth root is 2 sin(jπ/k) >= 4j/k from 1, so only the first is within 7/k.
    let is_first = disc.im().sign().is_some_and(|sign| sign.is_gt())
        && disc.sub(&ComplexBall::ONE, 53).mag() * Mag::from_f64(power as f64) < Mag::from_f64(7.0);
    if is_first { disc } else { ComplexBall::UNKNOWN }
}
