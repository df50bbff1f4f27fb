//! The multiplied-out values of a program's statements.

use super::ratio::Ratio;
use super::value::Value;
use crate::budget::Budget;
use crate::limits::Limit;
use crate::read::error::{At, Cause, Parsed};
use crate::read::tree::{Node, Statement, Tree};

/// An entry for each statement that has been worked out.
#[derive(Default)]
pub(in crate::read) struct Scope(Vec<Option<Known>>);

struct Known {
    value: Ratio,
    /// An inexact value is a tree that each use copies. These bound its nodes and its depth.
    size: [f64; 2],
}

impl Scope {
    /// Works out those of the statements that are `wanted`, which must include all that they use.
    pub fn extend<'a>(
        &mut self,
        statements: &[Statement<'a>],
        wanted: impl Fn(usize) -> bool,
        budget: &mut Budget,
    ) -> Parsed<'a, ()> {
        self.0.resize_with(statements.len(), || None);
        for (k, Statement { term, tree }) in statements.iter().enumerate() {
            if !wanted(k) || self.0[k].is_some() {
                continue;
            }
            let value = super::evaluate(tree.clone(), self, budget).map_err(|mut fault| {
                if let (Cause::Malformed(message), Some(_)) = (&mut fault.cause, term.index) {
                    *message = format!("{message}, in `{term}`");
                }
                fault
            })?;
            let is_flat = value.is_polynomial() && !matches!(value.above, Value::Inexact(_));
            let size = if is_flat { [0.0; 2] } else { self.unfolded(tree) };
            Limit::Nesting.check(size[1]).at(tree.place)?;
            self.0[k] = Some(Known { value, size });
        }
        Ok(())
    }

    fn unfolded(&self, tree: &Tree) -> [f64; 2] {
        if let Node::Earlier(k) = tree.node {
            return self.known(k).size;
        }
        let sizes = tree.operands().iter().map(|operand| self.unfolded(operand));
        sizes.fold([1.0; 2], |all, own| [all[0] + own[0], all[1].max(own[1] + 1.0)])
    }

    fn known(&self, k: usize) -> &Known {
        self.0[k].as_ref().expect("a statement is worked out before its uses")
    }

    /// A copy of the value of statement `k`.
    pub(super) fn get(&self, k: usize, budget: &mut Budget) -> Result<Ratio, Limit> {
        let known = self.known(k);
        let nodes = known.value.nodes().max(known.size[0] as usize);
        (0..nodes).try_for_each(|_| budget.count_inexact_operation())?;
        Ok(known.value.clone())
    }
}
