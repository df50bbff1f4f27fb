//! Polynomials that are solved in the form that they come in.

use std::collections::BTreeMap;
use std::sync::Arc;

use malachite::Rational;
use rootcage_ball::{ComplexBall, in_standard_mode};
use rootcage_io::limits::Limit;
use rootcage_io::read::{Basis, Written};
use rootcage_poly::form::{Factor, Form, Valued};

use crate::coefficient::exact_values;
use crate::{Coefficient, Error, Polynomial};

impl Polynomial {
    /// The sum of `coefficient x^power` over the pairs `(power, coefficient)`, which may come in any
    /// order and repeat a power. Real roots then cost nothing for the powers that are missing.
    ///
    /// ```
    /// let sparse = rootcage::Polynomial::from_terms(&[(1_000_000, 1), (1, -3), (0, 1)])?;
    /// assert_eq!(sparse.real_roots()?.len(), 2);
    /// # Ok::<(), rootcage::Error>(())
    /// ```
    pub fn from_terms(terms: &[(usize, impl Coefficient)]) -> Result<Polynomial, Error> {
        let values = exact_values(&Vec::from_iter(terms.iter().map(|term| &term.1)))?;
        let mut sums: BTreeMap<usize, (Rational, Rational)> = BTreeMap::new();
        for (&(power, _), (re, im)) in terms.iter().zip(values) {
            let sum = sums.entry(power).or_default();
            *sum = (re + &sum.0, im + &sum.1);
        }
        in_standard_mode(|| Written::of_terms(sums.into_iter().collect())?.try_into())
    }

    /// From the exact coefficients of a series in `basis`, lowest first. `domain` is the interval
    /// that is mapped to the basis's own: `[-1, 1]`, or `[0, 1]` for Bernstein's.
    ///
    /// ```
    /// use rootcage::{Basis, Polynomial};
    ///
    /// let t2 = Polynomial::from_series(Basis::Chebyshev, &[0, 0, 1], Some([0.into(), 2.into()]))?;
    /// assert_eq!(t2.to_string(), "2*x^2 - 4*x + 1");
    /// # Ok::<(), rootcage::Error>(())
    /// ```
    pub fn from_series(
        basis: Basis,
        ascending: &[impl Coefficient],
        domain: Option<[Rational; 2]>,
    ) -> Result<Polynomial, Error> {
        if domain.as_ref().is_some_and(|[lo, hi]| lo == hi) {
            return Err(Error::EmptyDomain);
        }
        in_standard_mode(|| Written::of_series(basis, exact_values(ascending)?, domain)?.try_into())
    }

    /// The product of powers of polynomials, each given by its exact coefficients, constant first.
    ///
    /// ```
    /// let product = rootcage::Polynomial::from_factors(&[(&[3, 1], 900_000), (&[-9, 0, 1], 1)])?;
    /// assert_eq!(product.roots()?[0].multiplicity, 900_001);
    /// # Ok::<(), rootcage::Error>(())
    /// ```
    pub fn from_factors<C: Coefficient>(factors: &[(&[C], u32)]) -> Result<Polynomial, Error> {
        let exact = |&(ascending, power): &(&[C], u32)| Ok((exact_values(ascending)?, power));
        let factors = factors.iter().map(exact).collect::<Result<_, Error>>()?;
        in_standard_mode(|| Written::of_factors(factors)?.try_into())
    }

    /// The numerator of `1 - Σ a / (x - b)`, over the product of all `x - b`, from the pairs `[a, b]`.
    ///
    /// ```
    /// let secular = rootcage::Polynomial::from_secular(&[[1, 0], [1, 2]])?;
    /// assert_eq!(secular.to_string(), "x^2 - 4*x + 2");
    /// # Ok::<(), rootcage::Error>(())
    /// ```
    pub fn from_secular(pairs: &[[impl Coefficient; 2]]) -> Result<Polynomial, Error> {
        in_standard_mode(|| Written::of_secular(exact_values(pairs.as_flattened())?)?.try_into())
    }

    /// The last of `p_k = (a x + b) p_(k-1) + c p_(k-2)`, from `p_0 = 1` and the steps `[a, b, c]`. The
    /// first `c` multiplies zero. For other recurrences, `parse` a program.
    ///
    /// ```
    /// let t3 = rootcage::Polynomial::from_recurrence(&[[1, 0, 0], [2, 0, -1], [2, 0, -1]])?;
    /// assert_eq!(t3.to_string(), "4*x^3 - 3*x");
    /// # Ok::<(), rootcage::Error>(())
    /// ```
    pub fn from_recurrence(steps: &[[impl Coefficient; 3]]) -> Result<Polynomial, Error> {
        in_standard_mode(|| Written::of_recurrence(exact_values(steps.as_flattened())?)?.try_into())
    }

    /// From a closure that maps a ball and a precision in bits to balls around `p` and `p'`.
    ///
    /// The answers are proved if the caller keeps these promises:
    /// - `p` is one polynomial of exactly this degree, with real coefficients if `is_real` is set;
    /// - the two balls hold `p(z)` and `p'(z)` for every `z` in the given ball, however large.
    ///
    /// A run completes if the balls at a point shrink as the precision grows, and the roots are
    /// simple; those that agree to the digits asked may share a cluster. There are no coefficients,
    /// so the questions are those about roots, real roots, a box, a count, a tree and signs, by the
    /// default algorithm.
    ///
    /// ```
    /// use rootcage::{ComplexBall, Polynomial};
    ///
    /// let polynomial = Polynomial::from_evaluator(5, true, |z, bits| {
    ///     let value = z.pow(5, bits).sub(&ComplexBall::from(2), bits);
    ///     (value, z.pow(4, bits).mul(&ComplexBall::from(5), bits))
    /// })?;
    /// assert_eq!((polynomial.roots()?.len(), polynomial.real_roots()?.len()), (5, 1));
    /// # Ok::<(), rootcage::Error>(())
    /// ```
    pub fn from_evaluator(
        degree: usize,
        is_real: bool,
        values: impl Fn(&ComplexBall, u64) -> (ComplexBall, ComplexBall) + Send + Sync + 'static,
    ) -> Result<Polynomial, Error> {
        Limit::Degree.check(degree as f64)?;
        if degree == 0 {
            return Err(Error::NotPositive("the degree of an evaluator"));
        }
        let valued = in_standard_mode(|| Valued::of_closure(degree, is_real, Box::new(values)));
        let factor = Factor::Valued(Arc::new(valued.ok_or(Error::WrongDegree(degree))?));
        Ok(Polynomial::of_form(Form::new(vec![(factor, 1)], &[], || None).into()))
    }
}
