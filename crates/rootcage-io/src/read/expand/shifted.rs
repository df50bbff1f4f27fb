//! Exact polynomials whose low terms are zero.

use malachite::Integer;
use malachite::base::num::arithmetic::traits::{DivExact, Pow};
use malachite::base::num::basic::traits::Zero;
use malachite::base::num::logic::traits::SignificantBits;
use rootcage_poly::ExactPoly;

use super::term::Term;
use crate::bounded::{self, ProductSize, fraction, numerator_bits};
use crate::budget::{Budget, SLOT_COST, gcd_cost, odd_bits, product_cost};
use crate::limits::Limit;

/// `x^shift * poly`, so that a part of a long sum takes room only for its own terms.
#[derive(Clone, Debug)]
pub(super) struct Shifted {
    pub shift: usize,
    pub poly: ExactPoly,
}

impl Shifted {
    /// The sum of `terms`, whose powers ascend.
    pub fn from_terms(
        terms: impl IntoIterator<Item = Term>,
        budget: &mut Budget,
    ) -> Result<Shifted, Limit> {
        let mut terms = terms.into_iter().filter(|term| !term.is_zero()).peekable();
        let shift = terms.peek().map_or(0, |term| term.power);
        let parts = terms.map(|Term { re, im, power }| (power - shift, [re, im].map(fraction)));
        Ok(Shifted { shift, poly: bounded::from_terms(parts.collect(), budget)? })
    }

    pub fn degree(&self) -> usize {
        self.shift + self.poly.degree()
    }

    /// The term of `poly` at this index, in lowest terms.
    pub fn term(&self, index: usize, budget: &mut Budget) -> Result<Term, Limit> {
        let below = odd_bits(self.poly.denominator());
        for part in self.poly.numerator(index) {
            budget.spend(gcd_cost(part.significant_bits() as f64, below))?;
        }
        let (re, im) = self.poly.coefficient(index);
        Ok(Term { re, im, power: self.shift + index })
    }

    /// The cost of one pass that multiplies by a number of this many bits and reduces.
    pub fn pass_cost(&self, factor_bits: f64) -> f64 {
        let (slots, longest) = (self.poly.degree() as f64 + 1.0, self.poly.bit_size() as f64);
        let terms = self.poly.support().count() as f64;
        // Copies and fresh memory cost about a step for two bits.
        slots * SLOT_COST
            + terms * product_cost(longest, factor_bits)
            + numerator_bits(&self.poly) / 2.0
    }

    /// The quotient by `x^shift`, where that is at most the own shift.
    pub fn lowered(self, shift: usize, budget: &mut Budget) -> Result<ExactPoly, Limit> {
        let zeros = self.shift - shift;
        if zeros == 0 {
            return Ok(self.poly);
        }
        budget.spend(zeros as f64 * SLOT_COST + self.pass_cost(0.0))?;
        Ok(self.poly.mul_power(zeros))
    }

    pub fn add(self, other: Shifted, budget: &mut Budget) -> Result<Shifted, Limit> {
        let shift = self.shift.min(other.shift);
        let cost = self.scaling_cost(&other)? + other.scaling_cost(&self)?;
        budget.spend(cost)?;
        let poly = self.lowered(shift, budget)?.add(&other.lowered(shift, budget)?);
        bounded::check(&poly)?;
        Ok(Shifted { shift: if poly.is_zero() { 0 } else { shift }, poly })
    }

    /// The cost of bringing this over the denominator that it shares with `other`.
    fn scaling_cost(&self, other: &Shifted) -> Result<f64, Limit> {
        let (own, theirs) = (self.poly.denominator(), other.poly.denominator());
        let growth = if own == theirs { 0.0 } else { theirs.significant_bits() as f64 };
        self.check_growth(growth)?;
        Ok(self.pass_cost(growth) + gcd_cost(odd_bits(own), odd_bits(theirs) + odd_bits(own)))
    }

    fn check_growth(&self, bits: f64) -> Result<(), Limit> {
        let terms = self.poly.support().count() as f64;
        Limit::CoefficientBits.check(self.poly.bit_size() as f64 + bits)?;
        Limit::TotalBits.check(numerator_bits(&self.poly) + terms * bits)
    }

    /// The product with a term other than zero.
    pub fn scale(self, factor: Term, budget: &mut Budget) -> Result<Shifted, Limit> {
        let shift = self.shift + factor.power;
        Limit::Degree.check((shift + self.poly.degree()) as f64)?;
        if factor.is_monic() {
            return Ok(Shifted { shift, ..self });
        }
        let factor = Shifted::from_terms([factor], budget)?.poly;
        let growth = factor.bit_size() as f64;
        self.check_growth(growth)?;
        let below = odd_bits(self.poly.denominator()) + odd_bits(factor.denominator());
        let reduction = gcd_cost(self.poly.bit_size() as f64 + growth, below);
        budget.spend(2.0 * self.pass_cost(growth) + reduction)?;
        let poly = self.poly.mul(&factor);
        bounded::check(&poly)?;
        Ok(Shifted { shift, poly })
    }

    pub fn pow(self, exponent: u64, budget: &mut Budget) -> Result<Shifted, Limit> {
        Limit::Degree.check(self.degree() as f64 * exponent as f64)?;
        if exponent == 1 {
            return Ok(self);
        }
        // A power of q(x^step) is that power of q at x^step.
        let (step, base) = self.poly.deflate();
        let mut size = ProductSize::default();
        size.include(&base, exponent as f64)?;
        budget.spend((self.poly.degree() as f64 * exponent as f64) * SLOT_COST)?;
        let denominator = base.denominator();
        let poly = match base.re() {
            [low, high] if base.is_real() && *low != 0u32 => {
                budget.spend(size.binomial_cost(base.bit_size() as f64))?;
                let numerators = spread(binomial_power(low, high, exponent), step);
                ExactPoly::from_numerators(numerators, Vec::new(), denominator.pow(exponent))
            }
            _ => {
                budget.spend(size.cost())?;
                inflate(base.pow(exponent), step)
            }
        };
        Ok(Shifted { shift: self.shift * exponent as usize, poly })
    }
}

/// The coefficients of `(low + high x)^exponent`, each from the one before.
fn binomial_power(low: &Integer, high: &Integer, exponent: u64) -> Vec<Integer> {
    let mut terms = vec![low.pow(exponent)];
    for k in 0..exponent {
        let above = &terms[k as usize] * (high * Integer::from(exponent - k));
        terms.push(above.div_exact(low * Integer::from(k + 1)));
    }
    terms
}

/// The polynomial at `x^step`.
fn inflate(poly: ExactPoly, step: usize) -> ExactPoly {
    if step == 1 {
        return poly;
    }
    let [re, im] = [poly.re(), poly.im()].map(|part| spread(part.to_vec(), step));
    ExactPoly::from_numerators(re, im, poly.denominator().clone())
}

/// Puts `step - 1` zeros after each coefficient.
fn spread(coefficients: Vec<Integer>, step: usize) -> Vec<Integer> {
    let zeros = || std::iter::repeat_n(Integer::ZERO, step - 1);
    coefficients.into_iter().flat_map(|c| std::iter::once(c).chain(zeros())).collect()
}
