//! Polynomials over the Gaussian rationals.

use std::sync::Arc;

use malachite::base::num::arithmetic::traits::{DivExact, Gcd, Lcm, ShrRound};
use malachite::base::num::basic::traits::{One, Zero};
use malachite::base::num::logic::traits::SignificantBits;
use malachite::base::polynomial::Polynomial;
use malachite::base::rounding_modes::RoundingMode::Nearest;
use malachite::integer_polynomial::IntegerPolynomial;
use malachite::{Integer, Natural, Rational};
use rootcage_ball::{ComplexBall, ComplexDyadic, Dyadic, Mag};

use crate::BallPoly;

/// A polynomial with Gaussian rational coefficients: Gaussian integers over one denominator, in
/// lowest terms and ascending order. Clones share their coefficients.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct ExactPoly {
    re: Arc<[Integer]>,
    im: Arc<[Integer]>,
    denominator: Natural,
}

impl ExactPoly {
    /// The polynomial with coefficients `re[k] + i im[k]`; missing entries are zero.
    pub fn from_gaussian_integers(re: Vec<Integer>, im: Vec<Integer>) -> ExactPoly {
        ExactPoly::reduced(re, im, Natural::ONE)
    }

    /// The polynomial with coefficients `(re[k] + i im[k]) / denominator`; missing entries are zero.
    ///
    /// # Panics
    /// If the denominator is zero.
    pub fn from_numerators(re: Vec<Integer>, im: Vec<Integer>, denominator: Natural) -> ExactPoly {
        assert!(denominator != 0u32, "the denominator of a polynomial is zero");
        ExactPoly::reduced(re, im, denominator)
    }

    /// The polynomial with these integer coefficients, constant first.
    pub fn from_integers<T: Into<Integer>>(ascending: impl IntoIterator<Item = T>) -> ExactPoly {
        ExactPoly::from_gaussian_integers(
            ascending.into_iter().map(Into::into).collect(),
            Vec::new(),
        )
    }

    /// The polynomial with coefficients `re[k] + i im[k]`; missing entries are zero.
    pub fn from_rationals(re: &[Rational], im: &[Rational]) -> ExactPoly {
        let denominator =
            re.iter().chain(im).fold(Natural::ONE, |lcm, value| lcm.lcm(value.denominator_ref()));
        let numerator = |value: &Rational| -> Integer {
            let factor = (&denominator).div_exact(value.denominator_ref());
            Integer::from_sign_and_abs(*value >= 0u32, factor * value.numerator_ref())
        };
        let (re, im) = (re.iter().map(numerator).collect(), im.iter().map(numerator).collect());
        ExactPoly::trimmed(re, im, denominator)
    }

    /// The monic polynomial with these roots, each a real and an imaginary part.
    pub fn from_roots(roots: &[(Rational, Rational)]) -> ExactPoly {
        match roots {
            [] => ExactPoly::from_integers([1]),
            [(re, im)] => ExactPoly::from_rationals(&[-re, Rational::ONE], &[-im]),
            _ => {
                let (left, right) = roots.split_at(roots.len() / 2);
                ExactPoly::from_roots(left).mul(&ExactPoly::from_roots(right))
            }
        }
    }

    fn trimmed(mut re: Vec<Integer>, mut im: Vec<Integer>, denominator: Natural) -> ExactPoly {
        let used = |part: &[Integer]| -> usize {
            part.iter().rposition(|c| *c != 0u32).map_or(0, |k| k + 1)
        };
        let length = used(&re).max(used(&im));
        re.resize(length, Integer::ZERO);
        im.resize(length, Integer::ZERO);
        ExactPoly { re: re.into(), im: im.into(), denominator }
    }

    fn reduced(mut re: Vec<Integer>, mut im: Vec<Integer>, denominator: Natural) -> ExactPoly {
        let common = common_factor(denominator.clone(), re.iter().chain(&im));
        if common == 1u32 {
            return ExactPoly::trimmed(re, im, denominator);
        }
        let divisor = Integer::from(&common);
        re.iter_mut().chain(&mut im).for_each(|c| *c = (&*c).div_exact(&divisor));
        ExactPoly::trimmed(re, im, denominator.div_exact(common))
    }

    /// The real parts of the numerators: one for each coefficient, and none for the zero polynomial.
    pub fn re(&self) -> &[Integer] {
        &self.re
    }

    /// The imaginary parts of the numerators, as many as [`ExactPoly::re`].
    pub fn im(&self) -> &[Integer] {
        &self.im
    }

    /// The common denominator.
    pub fn denominator(&self) -> &Natural {
        &self.denominator
    }

    /// The real and imaginary part of the coefficient of `x^power`.
    pub fn coefficient(&self, power: usize) -> (Rational, Rational) {
        let part = |numerators: &[Integer]| -> Rational {
            numerators.get(power).map_or(Rational::ZERO, |c| {
                Rational::from_integers(c.clone(), (&self.denominator).into())
            })
        };
        (part(&self.re), part(&self.im))
    }

    /// The degree; zero for the zero polynomial.
    pub fn degree(&self) -> usize {
        self.re.len().saturating_sub(1)
    }

    /// Whether every coefficient is zero.
    pub fn is_zero(&self) -> bool {
        self.re.is_empty()
    }

    /// Whether every coefficient is real.
    pub fn is_real(&self) -> bool {
        self.im.iter().all(|c| *c == 0u32)
    }

    /// The length in bits of the longest numerator.
    pub fn bit_size(&self) -> u64 {
        self.re.iter().chain(self.im()).map(SignificantBits::significant_bits).max().unwrap_or(0)
    }

    /// The powers whose coefficient is not zero, ascending.
    pub fn support(&self) -> impl Iterator<Item = usize> {
        (0..self.re.len()).filter(|&k| self.re[k] != 0u32 || self.im[k] != 0u32)
    }

    /// The multiplicity of the root 0, and the polynomial without it.
    pub fn split_zero_roots(&self) -> (usize, ExactPoly) {
        let order = self.support().next().unwrap_or(0);
        if order == 0 {
            return (0, self.clone());
        }
        let [re, im] = [&self.re, &self.im].map(|part| part[order..].to_vec());
        (order, ExactPoly::trimmed(re, im, self.denominator.clone()))
    }

    /// The largest `k`, and the `q`, with `self(x) = q(x^k)`; `k` is 1 for a constant.
    pub fn deflate(&self) -> (usize, ExactPoly) {
        let step = self.support().fold(0, Gcd::gcd).max(1);
        if step == 1 {
            return (1, self.clone());
        }
        let thin =
            |part: &[Integer]| -> Vec<Integer> { part.iter().step_by(step).cloned().collect() };
        (step, ExactPoly::trimmed(thin(&self.re), thin(&self.im), self.denominator.clone()))
    }

    /// The positive multiple whose coefficients are Gaussian integers without a common integer factor.
    pub fn primitive(&self) -> ExactPoly {
        let content = common_factor(Natural::ZERO, self.re.iter().rev().chain(self.im()));
        if content <= 1u32 {
            return ExactPoly { denominator: Natural::ONE, ..self.clone() };
        }
        ExactPoly::reduced(self.re.to_vec(), self.im.to_vec(), content)
    }

    /// The derivative.
    pub fn derivative(&self) -> ExactPoly {
        let derive = |part: &[Integer]| -> Vec<Integer> {
            part.iter().enumerate().skip(1).map(|(k, c)| c * Integer::from(k)).collect()
        };
        ExactPoly::reduced(derive(&self.re), derive(&self.im), self.denominator.clone())
    }

    /// The negation.
    pub fn neg(&self) -> ExactPoly {
        let negate = |part: &[Integer]| -> Vec<Integer> { part.iter().map(|c| -c).collect() };
        ExactPoly::trimmed(negate(&self.re), negate(&self.im), self.denominator.clone())
    }

    /// The sum.
    pub fn add(&self, other: &ExactPoly) -> ExactPoly {
        let denominator = (&self.denominator).lcm(&other.denominator);
        let length = self.re.len().max(other.re.len());
        let (mut re, mut im) = (vec![Integer::ZERO; length], vec![Integer::ZERO; length]);
        for term in [self, other] {
            let factor = Integer::from((&denominator).div_exact(&term.denominator));
            for k in term.support() {
                re[k] += &term.re[k] * &factor;
                im[k] += &term.im[k] * &factor;
            }
        }
        ExactPoly::reduced(re, im, denominator)
    }

    /// The difference.
    pub fn sub(&self, other: &ExactPoly) -> ExactPoly {
        self.add(&other.neg())
    }

    /// The product, in quasi-linear time.
    pub fn mul(&self, other: &ExactPoly) -> ExactPoly {
        let [a, b, c, d] = [&self.re, &self.im, &other.re, &other.im]
            .map(|part| IntegerPolynomial::from_coefficients_asc(part.to_vec()));
        let (re, im) = (&a * &c - &b * &d, &a * &d + &b * &c);
        ExactPoly::reduced(
            re.into_coefficients_asc(),
            im.into_coefficients_asc(),
            &self.denominator * &other.denominator,
        )
    }

    /// A power, by repeated squaring.
    pub fn pow(&self, exponent: u64) -> ExactPoly {
        (0..exponent.significant_bits()).rev().fold(ExactPoly::from_integers([1]), |power, bit| {
            let square = power.mul(&power);
            if exponent >> bit & 1 == 1 { square.mul(self) } else { square }
        })
    }

    /// The exact value at `re + i im`.
    pub fn evaluate(&self, re: &Rational, im: &Rational) -> (Rational, Rational) {
        // With the point as (a + ib)/q, Horner's rule on the homogeneous form stays in integers.
        let point =
            ExactPoly::from_rationals(&[re.clone(), Rational::ONE], std::slice::from_ref(im));
        let (a, b, q) = (&point.re[0], &point.im[0], &point.re[1]);
        let (mut x, mut y, mut scale) = (Integer::ZERO, Integer::ZERO, Integer::ONE);
        for (c, d) in self.re.iter().zip(self.im()).rev() {
            scale *= q;
            (x, y) = (&x * a - &y * b + c * &scale, x * b + y * a + d * &scale);
        }
        scale *= Integer::from(&self.denominator);
        (Rational::from_integers(x, scale.clone()), Rational::from_integers(y, scale))
    }

    /// Balls around the coefficients, with midpoints of `precision` bits.
    pub fn to_balls(&self, precision: u64) -> BallPoly {
        let denominator = Dyadic::from(Integer::from(&self.denominator));
        let part = |c: &Integer| -> (Dyadic, Mag) {
            let cut = c.significant_bits().saturating_sub(precision.max(1));
            if cut == 0 || self.denominator != 1u32 {
                return Dyadic::from(c.clone()).div_rounded(&denominator, precision);
            }
            // The same result, without copying a long integer.
            let (kept, direction) = c.shr_round(cut, Nearest);
            let error = if direction.is_eq() { Mag::ZERO } else { Mag::pow2(cut as i64 - 1) };
            (Dyadic::new(kept, cut as i64), error)
        };
        let ball = |(re, im): (&Integer, &Integer)| -> ComplexBall {
            let ((re, re_error), (im, im_error)) = (part(re), part(im));
            ComplexBall::new(ComplexDyadic::new(re, im), re_error + im_error)
        };
        BallPoly::new(self.re.iter().zip(self.im()).map(ball).collect())
    }
}

fn common_factor<'a>(mut common: Natural, values: impl Iterator<Item = &'a Integer>) -> Natural {
    for value in values {
        if common == 1u32 {
            break;
        }
        common = common.gcd(value.unsigned_abs_ref());
    }
    common
}
