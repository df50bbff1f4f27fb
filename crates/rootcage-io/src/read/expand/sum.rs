//! A sum, gathered term by term so that its memory follows its degree and not its length.

use std::collections::BTreeMap;
use std::collections::btree_map::Entry;

use malachite::base::num::logic::traits::SignificantBits;

use super::formula::Formula;
use super::shifted::Shifted;
use super::term::Term;
use super::value::Value;
use crate::budget::{Budget, SLOT_COST, gcd_cost, odd_bits};
use crate::limits::Limit;

/// Over a longer denominator, a gcd for each coefficient costs more than adding polynomials whole.
const SHORT_DENOMINATOR_BITS: u64 = 256;

fn is_short(exact: &Shifted) -> bool {
    exact.poly.denominator().significant_bits() <= SHORT_DENOMINATOR_BITS
}

#[derive(Default)]
pub(super) struct Sum {
    terms: BTreeMap<usize, Term>,
    term_bits: f64,
    whole: Option<Shifted>,
    formulas: Vec<Formula>,
}

impl Sum {
    pub fn add(&mut self, value: Value, budget: &mut Budget) -> Result<(), Limit> {
        match value {
            Value::Term(term) => self.add_term(term, budget)?,
            Value::Exact(exact) if is_short(&exact) && !self.is_filled_by(&exact) => {
                let terms = exact.poly.support().count() as f64;
                // Each term is reduced here, and again when it meets another of its power.
                let below = odd_bits(exact.poly.denominator());
                let reductions = 3.0 * gcd_cost(below, below);
                budget.spend(exact.pass_cost(0.0) + terms * (4.0 * SLOT_COST + reductions))?;
                for index in exact.poly.support() {
                    self.add_term(exact.term(index, budget)?, budget)?;
                }
            }
            Value::Exact(exact) => self.add_whole(exact, budget)?,
            Value::Inexact(formula) => self.formulas.push(formula),
        }
        Ok(())
    }

    /// Whether adding it whole touches little more than its own terms.
    fn is_filled_by(&self, exact: &Shifted) -> bool {
        let whole = self.whole.as_ref().unwrap_or(exact);
        let span = whole.degree().max(exact.degree()) - whole.shift.min(exact.shift);
        is_short(whole)
            && whole.poly.bit_size() <= 2 * exact.poly.bit_size() + SHORT_DENOMINATOR_BITS
            && span < 2 * exact.poly.support().count()
    }

    fn add_term(&mut self, term: Term, budget: &mut Budget) -> Result<(), Limit> {
        let total = match self.terms.entry(term.power) {
            Entry::Vacant(slot) => slot.insert(term),
            Entry::Occupied(slot) => {
                let total = slot.into_mut();
                self.term_bits -= total.bits();
                total.add(term, budget)?;
                total
            }
        };
        self.term_bits += total.bits();
        Limit::TotalBits.check(self.term_bits)
    }

    fn add_whole(&mut self, exact: Shifted, budget: &mut Budget) -> Result<(), Limit> {
        self.whole = Some(match self.whole.take() {
            Some(whole) => whole.add(exact, budget)?,
            None => exact,
        });
        Ok(())
    }

    pub fn finish(mut self, budget: &mut Budget) -> Result<Value, Limit> {
        self.terms.retain(|_, term| !term.is_zero());
        let mut terms = std::mem::take(&mut self.terms).into_values();
        if terms.len() > usize::from(self.whole.is_none()) {
            self.add_whole(Shifted::from_terms(terms.by_ref(), budget)?, budget)?;
        }
        let exact = match self.whole {
            Some(whole) => Value::from_exact(whole, budget)?,
            None => Value::Term(terms.next().unwrap_or_default()),
        };
        exact.join(self.formulas, Formula::sum, budget)
    }
}
