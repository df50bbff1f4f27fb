//! The values of subexpressions, and their powers, reciprocals and functions.

use malachite::Rational;
use malachite::base::num::arithmetic::traits::CheckedSqrt;
use malachite::base::num::conversion::traits::IsInteger;
use rootcage_poly::{ExactPoly, Oracle};

use super::formula::Formula;
use super::product::Product;
use super::shifted::Shifted;
use super::term::Term;
use crate::budget::{BIT_COST, Budget};
use crate::limits::Limit;
use crate::read::error::Cause;
use crate::read::tree::Function;

#[derive(Clone, Debug)]
pub(super) enum Value {
    Term(Term),
    /// Never a constant.
    Exact(Shifted),
    Inexact(Formula),
}

fn malformed<T>(message: &str) -> Result<T, Cause> {
    Err(Cause::Malformed(message.into()))
}

impl Value {
    pub fn from_exact(exact: Shifted, budget: &mut Budget) -> Result<Value, Limit> {
        match exact.poly.degree() {
            0 => exact.term(0, budget).map(Value::Term),
            _ => Ok(Value::Exact(exact)),
        }
    }

    pub fn degree(&self) -> usize {
        match self {
            Value::Term(term) => term.power,
            Value::Exact(exact) => exact.degree(),
            Value::Inexact(formula) => formula.degree(),
        }
    }

    pub fn real_constant(&self) -> Option<&Rational> {
        match self {
            Value::Term(Term { re, im, power: 0 }) if *im == 0u32 => Some(re),
            _ => None,
        }
    }

    /// The coefficients, unless they are inexact.
    pub fn into_exact(self, budget: &mut Budget) -> Result<Option<ExactPoly>, Limit> {
        match self {
            Value::Term(term) => Shifted::from_terms([term], budget)?.lowered(0, budget).map(Some),
            Value::Exact(exact) => exact.lowered(0, budget).map(Some),
            Value::Inexact(_) => Ok(None),
        }
    }

    pub fn into_formula(self, budget: &mut Budget) -> Result<Formula, Limit> {
        match self {
            Value::Term(term) => Formula::exact(Shifted::from_terms([term], budget)?, budget),
            Value::Exact(exact) => Formula::exact(exact, budget),
            Value::Inexact(formula) => Ok(formula),
        }
    }

    /// Combines this exact operand with the inexact ones, if there are any.
    pub fn join(
        self,
        mut formulas: Vec<Formula>,
        combine: fn(Vec<Formula>, &mut Budget) -> Result<Formula, Limit>,
        budget: &mut Budget,
    ) -> Result<Value, Limit> {
        if formulas.is_empty() {
            return Ok(self);
        }
        formulas.push(self.into_formula(budget)?);
        combine(formulas, budget).map(Value::Inexact)
    }

    pub fn neg(self, budget: &mut Budget) -> Result<Value, Limit> {
        Ok(match self {
            Value::Term(term) => Value::Term(term.neg()),
            Value::Exact(exact) => {
                budget.spend(exact.pass_cost(0.0))?;
                Value::Exact(Shifted { poly: exact.poly.neg(), ..exact })
            }
            Value::Inexact(formula) => Value::Inexact(formula.neg(budget)?),
        })
    }

    /// The reciprocal of a constant.
    pub fn reciprocal(self, budget: &mut Budget) -> Result<Value, Cause> {
        match self {
            Value::Term(term) if term.is_zero() => malformed("division by zero"),
            Value::Term(term) => Ok(Value::Term(term.reciprocal(budget)?)),
            _ => self.into_formula(budget)?.reciprocal(budget).map(Value::Inexact),
        }
    }

    /// A power, whose exponent is not a negative integer.
    pub fn pow(self, exponent: Value, budget: &mut Budget) -> Result<Value, Cause> {
        if exponent.degree() > 0 {
            return malformed("the variable in an exponent does not give a polynomial");
        }
        match exponent.real_constant() {
            Some(whole) if whole.is_integer() => {
                let limit = if self.degree() > 0 { Limit::Degree } else { Limit::CoefficientBits };
                let count = u64::try_from(whole.numerator_ref()).map_err(|_| limit)?;
                Ok(self.whole_power(count, budget)?)
            }
            _ if self.degree() > 0 => malformed("a power of the variable must be a whole number"),
            Some(half) if *half == Rational::from_signeds(1, 2) => {
                self.apply(Function::Sqrt, budget)
            }
            _ => {
                let mut product = Product::new();
                product.multiply(self.apply(Function::Ln, budget)?, budget)?;
                product.multiply(exponent, budget)?;
                product.finish(budget)?.apply(Function::Exp, budget)
            }
        }
    }

    fn whole_power(self, exponent: u64, budget: &mut Budget) -> Result<Value, Limit> {
        let base = match self {
            Value::Term(term) if term.im == 0u32 => {
                return term.real_power(exponent, budget).map(Value::Term);
            }
            Value::Term(term) => Shifted::from_terms([term], budget)?,
            Value::Exact(exact) => exact,
            Value::Inexact(base) => return base.pow(exponent, budget).map(Value::Inexact),
        };
        Value::from_exact(base.pow(exponent, budget)?, budget)
    }

    pub fn apply(self, function: Function, budget: &mut Budget) -> Result<Value, Cause> {
        if self.degree() > 0 {
            return malformed("a function of the variable does not give a polynomial");
        }
        if let Value::Term(term) = &self {
            budget.spend(2.0 * term.bits() * BIT_COST)?;
        }
        let exact = self.real_constant().and_then(|re| match function {
            Function::Sqrt if *re < 0u32 => (-re).checked_sqrt().map(Term::imaginary),
            Function::Sqrt => re.checked_sqrt().map(Term::real),
            Function::Exp | Function::Cos => (*re == 0u32).then_some(Term::ONE),
            Function::Sin => (*re == 0u32).then(Term::default),
            Function::Ln => (*re == 1u32).then(Term::default),
        });
        match exact {
            Some(term) => Ok(Value::Term(term)),
            None => self.into_formula(budget)?.apply(function, budget).map(Value::Inexact),
        }
    }
}
