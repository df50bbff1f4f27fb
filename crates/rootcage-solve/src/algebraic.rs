//! Real roots as exact numbers: their order, and the signs of other polynomials at them.

use std::cmp::Ordering;
use std::fmt;

use malachite::Rational;
use malachite::base::num::arithmetic::traits::Sign;
use malachite::base::num::basic::traits::Zero;
use rootcage_ball::{Monitor, RealBall, Stop};
use rootcage_poly::algebra::gcd;
use rootcage_poly::form::Shared;
use rootcage_poly::{ExactPoly, Oracle};
use rootcage_predicates::RealRoot;

use crate::real;

/// The digits that a root first gets when its interval is too wide to decide a question.
pub const FIRST_DIGITS: u64 = 20;

/// A form without coefficients cannot show two numbers to be equal, so it gives up past these digits.
const MOST_DIGITS_OF_A_FORM: u64 = 80;

/// One real root of an exact polynomial, or of a form.
#[derive(Clone)]
pub struct Algebraic {
    poly: Shared,
    root: RealRoot,
}

impl fmt::Debug for Algebraic {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Algebraic").field("root", &self.root).finish_non_exhaustive()
    }
}

/// Exact polynomials that have all the roots between them, if there are any within the limits.
fn exact_factors(oracle: &dyn Oracle) -> Option<Vec<&ExactPoly>> {
    let typed = oracle
        .form()
        .and_then(|form| form.factors().iter().map(|(factor, _)| factor.exact()).collect());
    typed.or_else(|| oracle.exact().map(|exact| vec![exact]))
}

fn order_if_apart(a: &RealRoot, b: &RealRoot) -> Option<Ordering> {
    (a.hi < b.lo || b.hi < a.lo).then(|| a.lo.cmp(&b.lo))
}

impl Algebraic {
    /// A root that [`real::solve`] found for `poly`.
    pub fn new(poly: Shared, root: RealRoot) -> Algebraic {
        Algebraic { poly, root }
    }

    /// The exact order of two roots, of the same polynomial or not.
    pub fn compare(&self, other: &Algebraic, monitor: &Monitor) -> Result<Ordering, Stop> {
        if let Some(order) = order_if_apart(&self.root, &other.root) {
            return Ok(order);
        }
        if self.root.lo == self.root.hi && other.root.lo == other.root.hi {
            return Ok(Ordering::Equal);
        }
        // Each interval holds one root of its polynomial, so a common root in both is both numbers.
        let (lo, hi) = ((&self.root.lo).max(&other.root.lo), (&self.root.hi).min(&other.root.hi));
        if self.shares_root(&*other.poly, lo, hi, monitor)? {
            return Ok(Ordering::Equal);
        }
        let (mut a, mut b, mut digits) = (self.root.clone(), other.root.clone(), FIRST_DIGITS);
        loop {
            a = self.refined(&a, digits, monitor)?;
            b = other.refined(&b, digits, monitor)?;
            if let Some(order) = order_if_apart(&a, &b) {
                return Ok(order);
            }
            digits = monitor.next_precision(digits)?;
        }
    }

    /// How the real part of `other` at this root compares with zero. Only exact coefficients can
    /// prove that it is zero.
    pub fn sign_of(&self, other: &dyn Oracle, monitor: &Monitor) -> Result<Ordering, Stop> {
        if let Some(exact) = other.exact().filter(|_| self.root.lo == self.root.hi) {
            return Ok(exact.evaluate(&self.root.lo, &Rational::ZERO).0.sign());
        }
        let (mut root, mut digits) = (self.root.clone(), FIRST_DIGITS);
        loop {
            let precision = monitor.use_precision(4 * digits)?;
            let balls = other.try_approximate(precision, monitor)?;
            let sign_on = |root: &RealRoot| -> Option<Ordering> {
                let lo = RealBall::from_rational(&root.lo, precision);
                let width = RealBall::from_rational(&(&root.hi - &root.lo), precision);
                let around = RealBall::new(lo.mid, lo.rad + width.mag());
                balls.evaluate(&around.into(), precision).re().sign()
            };
            // Narrowing one root of a form costs as much as finding them all.
            if let Some(sign) = sign_on(&root) {
                return Ok(sign);
            }
            root = self.refined(&root, digits, monitor)?;
            if let Some(sign) = sign_on(&root) {
                return Ok(sign);
            }
            if digits == FIRST_DIGITS && self.shares_root(other, &root.lo, &root.hi, monitor)? {
                return Ok(Ordering::Equal);
            }
            digits *= 2;
        }
    }

    /// From the coefficients where there are any, since those narrow one root alone.
    fn refined(&self, root: &RealRoot, digits: u64, monitor: &Monitor) -> Result<RealRoot, Stop> {
        match (self.poly.exact(), self.poly.form()) {
            (Some(exact), _) => real::refine(exact, root, digits, monitor),
            (_, Some(form)) if digits > MOST_DIGITS_OF_A_FORM && exact_factors(form).is_none() => {
                Err(form.lack())
            }
            _ => real::refine(&*self.poly, root, digits, monitor),
        }
    }

    /// True only if both polynomials vanish at a point from `lo` to `hi`. Without exact coefficients
    /// it is false.
    fn shares_root(
        &self,
        other: &dyn Oracle,
        lo: &Rational,
        hi: &Rational,
        monitor: &Monitor,
    ) -> Result<bool, Stop> {
        let (ours, theirs) =
            exact_factors(&*self.poly).zip(exact_factors(other)).unwrap_or_default();
        for (a, b) in ours.iter().flat_map(|a| theirs.iter().map(move |b| (a, b))) {
            if !real::isolate_between(&gcd(a, b, monitor)?, Some(lo), Some(hi), monitor)?.is_empty()
            {
                return Ok(true);
            }
        }
        Ok(false)
    }
}

#[cfg(test)]
mod tests {
    use rootcage_ball::{ComplexBall, Mag};
    use rootcage_poly::FnOracle;

    use super::*;

    #[test]
    fn signs_and_orders_allow_for_the_whole_interval() {
        let monitor = Monitor::default();
        let number = |slope: i64, lo: Rational, hi: Rational| {
            let root = RealRoot { lo, hi, multiplicity: 1 };
            Algebraic::new(std::sync::Arc::new(ExactPoly::from_integers([-1, slope])), root)
        };
        let [below, above] = [(0, 1), (1, 2)].map(|(lo, hi)| number(1, lo.into(), hi.into()));
        assert_eq!(below.compare(&above, &monitor), Ok(Ordering::Equal));
        // The nearest short number to 1/3 is on either side of it, as the precision goes.
        for denominator in [3, 5, 7, 11] {
            let point = Rational::from_signeds(1, denominator);
            let root = number(denominator, point.clone(), point);
            for sign in [1, -1] {
                let other = FnOracle::new(1, |bits| {
                    let constant = ComplexBall::from(sign).mul_pow2(-200).add(&(-1).into(), bits);
                    let blur = constant.rad + Mag::pow2(-2 * bits as i64);
                    vec![ComplexBall::new(constant.mid, blur), denominator.into()]
                });
                assert_eq!(root.sign_of(&other, &monitor).map(|order| order as i64), Ok(sign));
            }
        }
    }
}
