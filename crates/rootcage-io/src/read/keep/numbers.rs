//! Forms whose numbers come with no text.

use std::sync::Arc;

use malachite::Rational;
use rootcage_ball::in_standard_mode;
use rootcage_poly::form::Gaussian;

use super::{Held, Written, keep, shared};
use crate::Number;
use crate::bounded::written_bytes;
use crate::budget::Budget;
use crate::limits::Limit;
use crate::read::literal::Complex;
use crate::read::tree::{Basis, Node, Series, Statement, Term, Tree};
use crate::read::{Cause, expand};

/// The place of every node, as there is no text.
const NOWHERE: &str = "";

fn number((re, im): Gaussian) -> Complex {
    [re, im].map(Number::from_fraction)
}

fn series(basis: Basis, ascending: Vec<Gaussian>, domain: Option<[Rational; 2]>) -> Tree<'static> {
    Series { basis, domain, terms: ascending.into_iter().map(number).enumerate().collect() }
        .at(NOWHERE)
}

/// Constructors for the facade. Numbers alone can break no rule but a limit.
#[doc(hidden)]
impl Written {
    /// What a list of these coefficients, lowest first, would be read as. The ends must differ.
    pub fn of_series(
        basis: Basis,
        ascending: Vec<Gaussian>,
        domain: Option<[Rational; 2]>,
    ) -> Result<Written, Limit> {
        let bytes = written_bytes(&ascending);
        Written::of_tree(series(basis, ascending, domain), bytes)
    }

    /// A sum of terms, whose powers ascend.
    pub fn of_terms(terms: Vec<(usize, Gaussian)>) -> Result<Written, Limit> {
        let (powers, numbers): (Vec<usize>, Vec<Gaussian>) = terms.into_iter().unzip();
        let bytes = written_bytes(&numbers);
        let terms = powers.into_iter().zip(numbers.into_iter().map(number)).collect();
        Written::of_tree(Series { basis: Basis::Monomial, domain: None, terms }.at(NOWHERE), bytes)
    }

    /// The numerator of `1 - sum a / (x - b)`, from `a, b, a, b, …`.
    pub fn of_secular(numbers: Vec<Gaussian>) -> Result<Written, Limit> {
        let bytes = written_bytes(&numbers);
        Written::of_tree(
            Node::Secular(numbers.into_iter().map(number).collect()).at(NOWHERE),
            bytes,
        )
    }

    /// A product of powers, each of a list of coefficients, lowest first.
    pub fn of_factors(factors: Vec<(Vec<Gaussian>, u32)>) -> Result<Written, Limit> {
        let bytes = factors.iter().map(|factor| written_bytes(&factor.0)).sum();
        let raised = |(ascending, power): (Vec<Gaussian>, u32)| {
            series(Basis::Monomial, ascending, None)
                .pow(Node::Integer(power.into()).at(NOWHERE), NOWHERE)
        };
        Written::of_tree(
            Node::Product(factors.into_iter().map(raised).collect()).at(NOWHERE),
            bytes,
        )
    }

    /// The last of `p_k = (a x + b) p_(k-1) + c p_(k-2)`, from `p_0 = 1`, `p_-1 = 0` and `a, b, c, a, …`.
    pub fn of_recurrence(numbers: Vec<Gaussian>) -> Result<Written, Limit> {
        let (bytes, steps) = (written_bytes(&numbers), numbers.as_chunks::<3>().0);
        Limit::Steps.check(steps.len() as f64)?;
        let starts = [0, 1].map(|value| Node::Integer(value).at(NOWHERE));
        let step = |(k, [a, b, c]): (usize, &[Gaussian; 3])| {
            let terms =
                [(vec![b.clone(), a.clone()], k + 1), (vec![c.clone()], k)].map(|(weight, k)| {
                    series(Basis::Monomial, weight, None)
                        .times(Node::Earlier(k).at(NOWHERE), NOWHERE)
                });
            Node::Sum(terms.into()).at(NOWHERE)
        };
        let trees = starts.into_iter().chain(steps.iter().enumerate().map(step));
        let statements =
            trees.map(|tree| Statement { term: Term { name: NOWHERE, index: None }, tree });
        let program = (statements.collect(), Node::Earlier(steps.len() + 1).at(NOWHERE));
        Written::of_tree(Node::Program(program.into()).at(NOWHERE), bytes)
    }

    fn of_tree(tree: Tree<'static>, bytes: usize) -> Result<Written, Limit> {
        let multiply_out = move |tree: Tree<'static>| {
            in_standard_mode(|| expand::expand(tree, &mut Vec::new(), &mut Budget::new(bytes)))
        };
        let held = keep(&tree, bytes).and_then(|kept| match kept {
            Some(kept) => {
                let form = kept.into_form(move || multiply_out(tree.clone()).ok().map(shared));
                Ok(Held::Form(Arc::new(form), None))
            }
            None => multiply_out(tree).map(Held::Coefficients),
        });
        let held = held.map_err(|fault| match fault.cause {
            Cause::Limit(limit) => limit,
            cause => unreachable!("numbers alone gave: {cause}"),
        })?;
        Ok(Written { held, warnings: Vec::new() })
    }
}
