//! A product, whose size is checked factor by factor before anything long is multiplied.

use rootcage_poly::ExactPoly;

use super::formula::Formula;
use super::shifted::Shifted;
use super::term::Term;
use super::value::Value;
use crate::bounded::ProductSize;
use crate::budget::Budget;
use crate::limits::Limit;

pub(super) struct Product {
    term: Term,
    polys: Vec<ExactPoly>,
    size: ProductSize,
    formulas: Vec<Formula>,
}

impl Product {
    pub fn new() -> Product {
        let size = ProductSize::default();
        Product { term: Term::ONE, polys: Vec::new(), size, formulas: Vec::new() }
    }

    pub fn multiply(&mut self, value: Value, budget: &mut Budget) -> Result<(), Limit> {
        let term = match value {
            Value::Term(term) => term,
            Value::Exact(Shifted { shift, poly }) => {
                self.polys.push(poly);
                // A lone polynomial is only scaled, so it need not fit as a dense product.
                let unsized_from = if self.polys.len() == 2 { 0 } else { self.polys.len() - 1 };
                if self.polys.len() > 1 {
                    let mut new = self.polys[unsized_from..].iter();
                    new.try_for_each(|poly| self.size.include(poly, 1.0))?;
                }
                Term { power: shift, ..Term::ONE }
            }
            Value::Inexact(formula) => {
                self.formulas.push(formula);
                return Ok(());
            }
        };
        self.term = std::mem::take(&mut self.term).mul(term, budget)?;
        Ok(())
    }

    pub fn finish(mut self, budget: &mut Budget) -> Result<Value, Limit> {
        if self.term.is_zero() {
            return Ok(Value::Term(self.term));
        }
        let exact = if self.polys.is_empty() {
            Value::Term(self.term)
        } else {
            budget.spend(self.size.cost())?;
            let product = Shifted { shift: 0, poly: balanced_product(self.polys) };
            Value::Exact(product.scale(self.term, budget)?)
        };
        if let (Value::Term(term), 1) = (&exact, self.formulas.len())
            && term.is_monic()
            && term.power == 0
        {
            return Ok(Value::Inexact(self.formulas.remove(0)));
        }
        exact.join(self.formulas, Formula::product, budget)
    }
}

fn balanced_product(mut factors: Vec<ExactPoly>) -> ExactPoly {
    if factors.len() == 1 {
        return factors.remove(0);
    }
    let right = factors.split_off(factors.len() / 2);
    balanced_product(factors).mul(&balanced_product(right))
}
