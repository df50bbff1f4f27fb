//! Rational functions, and the polynomials that have their zeros.

use malachite::base::num::conversion::traits::IsInteger;
use rootcage_ball::Monitor;
use rootcage_poly::algebra;

use super::product::Product;
use super::shifted::Shifted;
use super::sum::Sum;
use super::term::Term;
use super::value::Value;
use crate::budget::Budget;
use crate::limits::Limit;
use crate::read::error::Cause;
use crate::read::tree::Function;

/// `above / (x^pole * below)`, not always in lowest terms. The power of `x` is kept apart so that
/// the terms of a filter in `z^-1` share one denominator.
#[derive(Clone)]
pub(super) struct Ratio {
    pub above: Value,
    pole: usize,
    /// Neither a constant nor zero.
    below: Option<Box<Value>>,
}

impl From<Value> for Ratio {
    fn from(above: Value) -> Ratio {
        Ratio { above, pole: 0, below: None }
    }
}

fn monomial(power: usize) -> Value {
    Value::Term(Term { power, ..Term::ONE })
}

fn product_of(
    factors: impl IntoIterator<Item = Value>,
    budget: &mut Budget,
) -> Result<Value, Limit> {
    let mut product = Product::new();
    factors.into_iter().try_for_each(|factor| product.multiply(factor, budget))?;
    product.finish(budget)
}

impl Ratio {
    pub fn is_polynomial(&self) -> bool {
        self.pole == 0 && self.below.is_none()
    }

    /// How many nodes of inexact formulas a copy of it takes.
    pub fn nodes(&self) -> usize {
        let parts = [&self.above].into_iter().chain(self.below.as_deref());
        parts.map(|part| if let Value::Inexact(formula) = part { formula.nodes } else { 0 }).sum()
    }

    /// The value if this is a constant, and else one that is not.
    fn into_argument(self) -> Value {
        if self.is_polynomial() { self.above } else { monomial(1) }
    }

    pub fn neg(self, budget: &mut Budget) -> Result<Ratio, Limit> {
        Ok(Ratio { above: self.above.neg(budget)?, ..self })
    }

    pub fn apply(self, function: Function, budget: &mut Budget) -> Result<Ratio, Cause> {
        self.into_argument().apply(function, budget).map(Ratio::from)
    }

    pub fn reciprocal(self, budget: &mut Budget) -> Result<Ratio, Cause> {
        let (factor, pole, below) = match self.above {
            Value::Term(term) => (
                Value::Term(Term { power: 0, ..term.clone() }).reciprocal(budget)?,
                term.power,
                None,
            ),
            constant if constant.degree() == 0 => (constant.reciprocal(budget)?, 0, None),
            Value::Inexact(formula) => {
                (monomial(0), 0, Some(Value::Inexact(formula.checked(budget)?).into()))
            }
            exact => (monomial(0), 0, Some(exact.into())),
        };
        let above = match (self.pole, self.below) {
            (0, None) => factor,
            (power, old) => product_of(
                [factor, monomial(power)].into_iter().chain(old.map(|old| *old)),
                budget,
            )?,
        };
        Ok(Ratio { above, pole, below })
    }

    pub fn pow(self, exponent: Ratio, budget: &mut Budget) -> Result<Ratio, Cause> {
        let exponent = exponent.into_argument();
        let whole = exponent.real_constant().filter(|real| real.is_integer());
        if whole.is_some_and(|whole| *whole < 0u32) {
            return self.reciprocal(budget)?.pow(exponent.neg(budget)?.into(), budget);
        }
        if self.is_polynomial() {
            return self.above.pow(exponent, budget).map(Ratio::from);
        }
        let count = monomial(1).pow(exponent.clone(), budget)?.degree();
        Limit::Degree.check(self.pole as f64 * count as f64)?;
        let below = self.below.filter(|_| count > 0);
        let below = below.map(|below| below.pow(exponent.clone(), budget)).transpose()?;
        let above = self.above.pow(exponent, budget)?;
        Ok(Ratio { above, pole: self.pole * count, below: below.map(Box::new) })
    }

    fn add(self, other: Ratio, budget: &mut Budget) -> Result<Ratio, Limit> {
        let (pole, mut sum) = (self.pole.max(other.pole), Sum::default());
        let [own, theirs] = [self.below, other.below].map(|below| below.map(|below| *below));
        for (above, power, cross) in
            [(self.above, self.pole, theirs.clone()), (other.above, other.pole, own.clone())]
        {
            let factors = [above, monomial(pole - power)].into_iter().chain(cross);
            sum.add(product_of(factors, budget)?, budget)?;
        }
        let below = product_of(own.into_iter().chain(theirs), budget)?;
        Ok(Ratio {
            above: sum.finish(budget)?,
            pole,
            below: (below.degree() > 0).then(|| below.into()),
        })
    }

    /// The numerator in lowest terms, up to a constant. None of its roots is a pole.
    pub fn zeros(self, budget: &mut Budget) -> Result<Value, Cause> {
        if self.is_polynomial() || self.above.degree() == 0 {
            return Ok(self.above);
        }
        let (mut pole, mut below) = (self.pole, self.below.map_or(monomial(0), |below| *below));
        if matches!(self.above, Value::Inexact(_)) || matches!(below, Value::Inexact(_)) {
            let above = self.above.clone().into_formula(budget)?;
            let proved = Value::Inexact(above.over(pole, &below.into_formula(budget)?, budget)?);
            if matches!(self.above, Value::Inexact(_)) {
                return Ok(proved);
            }
            (pole, below) = (self.above.degree() - proved.degree(), monomial(0));
        }
        let [above, below] = [self.above, below].map(|part| part.into_exact(budget));
        let (above, below) = above?.zip(below?).expect("only a formula is inexact");
        if below.degree() > 0 {
            // One Euclidean algorithm for each word of the common factor.
            let words = 1.0 + above.bit_size().min(below.bit_size()) as f64 / 64.0;
            let length = (above.degree() + below.degree()) as f64;
            budget.spend(length * words * (below.degree().min(above.degree()) as f64 + words))?;
        }
        let reduced = algebra::cofactor(&above, &below, &Monitor::default());
        let (order, poly) = reduced.expect("the monitor has no limit").split_zero_roots();
        Ok(Value::from_exact(Shifted { shift: order.saturating_sub(pole), poly }, budget)?)
    }
}

#[derive(Default)]
pub(super) struct RatioSum {
    polynomial: Sum,
    /// The numerators that are only over a power of the variable, with that power.
    over_powers: Vec<(Value, usize)>,
    fractions: Vec<Ratio>,
}

impl RatioSum {
    pub fn add(&mut self, term: Ratio, budget: &mut Budget) -> Result<(), Limit> {
        match term {
            Ratio { above, pole: 0, below: None } => self.polynomial.add(above, budget)?,
            Ratio { above, pole, below: None } => self.over_powers.push((above, pole)),
            fraction => self.fractions.push(fraction),
        }
        Ok(())
    }

    pub fn finish(mut self, budget: &mut Budget) -> Result<Ratio, Limit> {
        let mut total = Ratio::from(self.polynomial.finish(budget)?);
        if let Some(pole) = self.over_powers.iter().map(|term| term.1).max() {
            let mut sum = Sum::default();
            for (above, power) in self.over_powers.into_iter().chain([(total.above, 0)]) {
                sum.add(product_of([above, monomial(pole - power)], budget)?, budget)?;
            }
            total = Ratio { above: sum.finish(budget)?, pole, below: None };
        }
        if self.fractions.is_empty() {
            return Ok(total);
        }
        self.fractions.push(total);
        balanced_sum(self.fractions, budget)
    }
}

fn balanced_sum(mut terms: Vec<Ratio>, budget: &mut Budget) -> Result<Ratio, Limit> {
    if terms.len() == 1 {
        return Ok(terms.remove(0));
    }
    let right = terms.split_off(terms.len() / 2);
    balanced_sum(terms, budget)?.add(balanced_sum(right, budget)?, budget)
}

pub(super) struct RatioProduct {
    above: Product,
    pole: usize,
    below: Vec<Value>,
}

impl RatioProduct {
    pub fn new() -> RatioProduct {
        RatioProduct { above: Product::new(), pole: 0, below: Vec::new() }
    }

    pub fn multiply(&mut self, factor: Ratio, budget: &mut Budget) -> Result<(), Limit> {
        self.pole += factor.pole;
        Limit::Degree.check(self.pole as f64)?;
        self.below.extend(factor.below.map(|below| *below));
        self.above.multiply(factor.above, budget)
    }

    pub fn finish(self, budget: &mut Budget) -> Result<Ratio, Limit> {
        let below = (!self.below.is_empty()).then(|| product_of(self.below, budget)).transpose()?;
        Ok(Ratio { above: self.above.finish(budget)?, pole: self.pole, below: below.map(Box::new) })
    }
}
