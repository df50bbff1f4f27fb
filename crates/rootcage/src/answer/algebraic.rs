//! Real roots as exact numbers.

use std::cmp::Ordering;

use malachite::Rational;
use malachite::base::num::arithmetic::traits::Sign;
use malachite::base::num::basic::traits::Zero;
use rootcage_ball::{Monitor, RealBall};
use rootcage_poly::ExactPoly;
use rootcage_poly::algebra::gcd;
use rootcage_predicates::RealRoot;

use crate::count::real_roots_between;
use crate::{Control, Error, Polynomial, real};

/// One real root of an exact polynomial, from [`RealRoots::algebraic`](crate::RealRoots::algebraic).
#[derive(Clone, Debug)]
pub struct Algebraic {
    pub(super) polynomial: Polynomial,
    pub(super) root: RealRoot,
}

const FIRST_DIGITS: u64 = 20;

impl Algebraic {
    /// The exact order of two roots, of the same polynomial or not.
    pub fn compare(&self, other: &Algebraic, control: &Control) -> Result<Ordering, Error> {
        let apart =
            |a: &RealRoot, b: &RealRoot| (a.hi < b.lo || b.hi < a.lo).then(|| a.lo.cmp(&b.lo));
        if let Some(order) = apart(&self.root, &other.root) {
            return Ok(order);
        }
        control.run(&self.polynomial, 0, |monitor| {
            // Each interval holds one root of its polynomial, so a common root in both is both numbers.
            let (lo, hi) =
                ((&self.root.lo).max(&other.root.lo), (&self.root.hi).min(&other.root.hi));
            if self.shares_root(&other.polynomial, lo, hi, monitor)? {
                return Ok(Ordering::Equal);
            }
            let (mut a, mut b, mut digits) = (self.root.clone(), other.root.clone(), FIRST_DIGITS);
            loop {
                a = real::refine(self.polynomial.oracle(), &a, digits, monitor)?;
                b = real::refine(other.polynomial.oracle(), &b, digits, monitor)?;
                if let Some(order) = apart(&a, &b) {
                    return Ok(order);
                }
                digits = monitor.next_precision(digits)?;
            }
        })
    }

    /// How the value of `other`, a real polynomial, at this root compares with zero. Only exact
    /// coefficients can prove that it is zero.
    pub fn sign_of(&self, other: &Polynomial, control: &Control) -> Result<Ordering, Error> {
        if !other.oracle().is_real() {
            return Err(Error::NeedsReal);
        }
        control.run(other, FIRST_DIGITS, |monitor| {
            if let Some(exact) = other.exact().filter(|_| self.root.lo == self.root.hi) {
                return Ok(exact.evaluate(&self.root.lo, &Rational::ZERO).0.sign());
            }
            let (mut root, mut digits) = (self.root.clone(), FIRST_DIGITS);
            loop {
                let precision = monitor.use_precision(4 * digits)?;
                root = real::refine(self.polynomial.oracle(), &root, digits, monitor)?;
                let lo = RealBall::from_rational(&root.lo, precision);
                let width = RealBall::from_rational(&(&root.hi - &root.lo), precision);
                let around = RealBall::new(lo.mid, lo.rad + width.mag());
                let value =
                    other.oracle().approximate(precision).evaluate(&around.into(), precision);
                if let Some(sign) = value.re().sign() {
                    return Ok(sign);
                }
                if digits == FIRST_DIGITS
                    && other.exact().is_some()
                    && self.shares_root(other, &root.lo, &root.hi, monitor)?
                {
                    return Ok(Ordering::Equal);
                }
                digits *= 2;
            }
        })
    }

    fn shares_root(
        &self,
        other: &Polynomial,
        lo: &Rational,
        hi: &Rational,
        monitor: &Monitor,
    ) -> Result<bool, Error> {
        let [a, b]: [Result<&ExactPoly, Error>; 2] =
            [&self.polynomial, other].map(|p| p.exact().ok_or(Error::NeedsExact));
        let common = gcd(a?, b?, monitor)?;
        Ok(!real_roots_between(&common, Some(lo), Some(hi), monitor)?.is_empty())
    }
}
