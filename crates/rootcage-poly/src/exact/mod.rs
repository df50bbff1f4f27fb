//! Polynomials over the Gaussian rationals.

mod numerators;
#[doc(hidden)]
pub mod twos;

use malachite::base::num::arithmetic::traits::{DivExact, Gcd, ShrRound};
use malachite::base::num::basic::traits::{One, Zero};
use malachite::base::num::logic::traits::SignificantBits;
use malachite::base::polynomial::Polynomial;
use malachite::base::rounding_modes::RoundingMode::Nearest;
use malachite::integer_polynomial::IntegerPolynomial;
use malachite::{Integer, Natural, Rational};
use rootcage_ball::{ComplexBall, ComplexDyadic, Dyadic, Mag};

use crate::BallPoly;
use numerators::{Numerators, Term};

/// A polynomial with Gaussian rational coefficients: Gaussian integers over one denominator, in
/// lowest terms and ascending order. Clones share their coefficients. One that is made from few terms
/// takes room only for those, until a method needs a number for each power.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct ExactPoly {
    numerators: Numerators,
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

    /// The sum of `(re + i im) x^power / denominator` over the terms `(power, [re, im])`.
    ///
    /// # Panics
    /// If the denominator is zero, or the powers do not ascend.
    pub fn from_terms(mut terms: Vec<(usize, [Integer; 2])>, denominator: Natural) -> ExactPoly {
        assert!(denominator != 0u32, "the denominator of a polynomial is zero");
        assert!(terms.is_sorted_by(|a, b| a.0 < b.0), "the powers of a polynomial do not ascend");
        let denominator = cancel(terms.iter_mut().flat_map(|term| &mut term.1), denominator);
        ExactPoly { numerators: Numerators::from_terms(terms), denominator }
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
        let denominator = re
            .iter()
            .chain(im)
            .fold(Natural::ONE, |lcm, value| twos::lcm(&lcm, value.denominator_ref()));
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

    fn trimmed(re: Vec<Integer>, im: Vec<Integer>, denominator: Natural) -> ExactPoly {
        ExactPoly { numerators: Numerators::from_parts(re, im), denominator }
    }

    fn reduced(mut re: Vec<Integer>, mut im: Vec<Integer>, denominator: Natural) -> ExactPoly {
        let denominator = cancel(re.iter_mut().chain(&mut im), denominator);
        ExactPoly::trimmed(re, im, denominator)
    }

    /// The same coefficients at other powers, which keep their order.
    fn with_powers(&self, power_of: impl Fn(usize) -> usize) -> ExactPoly {
        let moved = |(k, parts): (usize, [&Integer; 2])| (power_of(k), parts.map(Integer::clone));
        let terms: Vec<Term> = self.terms().map(moved).collect();
        let (numerators, denominator) = (Numerators::from_terms(terms), self.denominator.clone());
        ExactPoly { numerators, denominator }
    }

    /// The real parts of the numerators: one for each coefficient, and none for the zero polynomial.
    #[inline]
    pub fn re(&self) -> &[Integer] {
        &self.numerators.parts()[0]
    }

    /// The imaginary parts of the numerators, as many as [`ExactPoly::re`].
    #[inline]
    pub fn im(&self) -> &[Integer] {
        &self.numerators.parts()[1]
    }

    /// Each power whose coefficient is not zero, ascending, with the two parts of its numerator.
    pub fn terms(&self) -> impl DoubleEndedIterator<Item = (usize, [&Integer; 2])> + Clone {
        self.numerators.terms()
    }

    /// The two parts of the numerator of the coefficient of `x^power`.
    pub fn numerator(&self, power: usize) -> [&Integer; 2] {
        static ZERO: Integer = Integer::ZERO;
        self.numerators.at(power).unwrap_or([&ZERO; 2])
    }

    /// The common denominator.
    pub fn denominator(&self) -> &Natural {
        &self.denominator
    }

    /// The real and imaginary part of the coefficient of `x^power`.
    pub fn coefficient(&self, power: usize) -> (Rational, Rational) {
        let over = |c: &Integer| twos::fraction(c.clone(), self.denominator.clone());
        self.numerator(power).map(over).into()
    }

    /// The degree; zero for the zero polynomial.
    pub fn degree(&self) -> usize {
        self.numerators.len().saturating_sub(1)
    }

    /// Whether every coefficient is zero.
    pub fn is_zero(&self) -> bool {
        self.numerators.len() == 0
    }

    /// Whether every coefficient is real.
    pub fn is_real(&self) -> bool {
        self.terms().all(|(_, [_, im])| *im == 0u32)
    }

    /// The length in bits of the longest numerator.
    pub fn bit_size(&self) -> u64 {
        let bits = |[re, im]: [&Integer; 2]| re.significant_bits().max(im.significant_bits());
        self.terms().fold(0, |most, (_, parts)| most.max(bits(parts)))
    }

    /// The powers whose coefficient is not zero, ascending.
    pub fn support(&self) -> impl Iterator<Item = usize> {
        self.terms().map(|(power, _)| power)
    }

    /// The multiplicity of the root 0, and the polynomial without it.
    pub fn split_zero_roots(&self) -> (usize, ExactPoly) {
        let order = self.support().next().unwrap_or(0);
        (order, if order == 0 { self.clone() } else { self.with_powers(|k| k - order) })
    }

    /// The product with `x^order`.
    pub fn mul_power(&self, order: usize) -> ExactPoly {
        self.with_powers(|k| k + order)
    }

    /// The largest `k`, and the `q`, with `self(x) = q(x^k)`; `k` is 1 for a constant.
    pub fn deflate(&self) -> (usize, ExactPoly) {
        let step = self.support().fold(0, Gcd::gcd).max(1);
        (step, if step == 1 { self.clone() } else { self.with_powers(|k| k / step) })
    }

    /// The positive multiple whose coefficients are Gaussian integers without a common integer factor.
    pub fn primitive(&self) -> ExactPoly {
        let content = common_factor(Natural::ZERO, self.terms().rev().flat_map(|term| term.1));
        if content <= 1u32 {
            return ExactPoly { denominator: Natural::ONE, ..self.clone() };
        }
        ExactPoly::reduced(self.re().to_vec(), self.im().to_vec(), content)
    }

    /// The derivative.
    pub fn derivative(&self) -> ExactPoly {
        let derive = |part: &[Integer]| -> Vec<Integer> {
            part.iter().enumerate().skip(1).map(|(k, c)| c * Integer::from(k)).collect()
        };
        ExactPoly::reduced(derive(self.re()), derive(self.im()), self.denominator.clone())
    }

    /// The negation.
    pub fn neg(&self) -> ExactPoly {
        let negated = self.terms().map(|(power, parts)| (power, parts.map(|c| -c)));
        let numerators = Numerators::from_terms(negated.collect());
        ExactPoly { numerators, denominator: self.denominator.clone() }
    }

    /// The sum.
    pub fn add(&self, other: &ExactPoly) -> ExactPoly {
        let denominator = twos::lcm(&self.denominator, &other.denominator);
        let length = self.numerators.len().max(other.numerators.len());
        let (mut re, mut im) = (vec![Integer::ZERO; length], vec![Integer::ZERO; length]);
        for term in [self, other] {
            let factor = Integer::from((&denominator).div_exact(&term.denominator));
            for (k, [real, imaginary]) in term.terms() {
                re[k] += real * &factor;
                im[k] += imaginary * &factor;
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
        let [a, b, c, d] = [self.re(), self.im(), other.re(), other.im()]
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
        let (a, b, q) = (&point.re()[0], &point.im()[0], &point.re()[1]);
        let (mut x, mut y, mut scale) = (Integer::ZERO, Integer::ZERO, Integer::ONE);
        for (c, d) in self.re().iter().zip(self.im()).rev() {
            scale *= q;
            (x, y) = (&x * a - &y * b + c * &scale, x * b + y * a + d * &scale);
        }
        scale *= Integer::from(&self.denominator);
        (Rational::from_integers(x, scale.clone()), Rational::from_integers(y, scale))
    }

    /// Balls around the coefficients, with midpoints of `precision` bits.
    pub fn to_balls(&self, precision: u64) -> BallPoly {
        let mut balls = vec![ComplexBall::ZERO; self.numerators.len()];
        self.terms_in_balls(precision).for_each(|(power, ball)| balls[power] = ball);
        BallPoly::new(balls)
    }

    pub(crate) fn terms_in_balls(
        &self,
        precision: u64,
    ) -> impl Iterator<Item = (usize, ComplexBall)> {
        let denominator = Dyadic::from(Integer::from(&self.denominator));
        let part = move |c: &Integer| -> (Dyadic, Mag) {
            let cut = c.significant_bits().saturating_sub(precision.max(1));
            if cut == 0 || self.denominator != 1u32 {
                return Dyadic::from(c.clone()).div_rounded(&denominator, precision);
            }
            // The same result, without copying a long integer.
            let (kept, direction) = c.shr_round(cut, Nearest);
            let error = if direction.is_eq() { Mag::ZERO } else { Mag::pow2(cut as i64 - 1) };
            (Dyadic::new(kept, cut as i64), error)
        };
        self.terms().map(move |(power, [re, im])| {
            let ((re, re_error), (im, im_error)) = (part(re), part(im));
            (power, ComplexBall::new(ComplexDyadic::new(re, im), re_error + im_error))
        })
    }
}

/// Divides the numerators by what they share with the denominator, and returns the rest of that.
fn cancel<'a>(numerators: impl Iterator<Item = &'a mut Integer>, denominator: Natural) -> Natural {
    if denominator == 1u32 {
        return denominator;
    }
    let numerators: Vec<&mut Integer> = numerators.filter(|c| **c != 0u32).collect();
    let common = common_factor(denominator.clone(), numerators.iter().map(|c| &**c));
    if common != 1u32 {
        let divisor = Integer::from(&common);
        numerators.into_iter().for_each(|c| *c = (&*c).div_exact(&divisor));
    }
    denominator.div_exact(common)
}

fn common_factor<'a>(mut common: Natural, values: impl Iterator<Item = &'a Integer>) -> Natural {
    for value in values {
        if common == 1u32 {
            break;
        }
        common = twos::gcd(&common, value.unsigned_abs_ref());
    }
    common
}
