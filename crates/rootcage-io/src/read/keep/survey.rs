//! What can be told of a tree without multiplying it out.

use malachite::Integer;
use rootcage_poly::form::Gaussian;

use crate::budget::Budget;
use crate::read::error::Parsed;
use crate::read::expand::{self, Scope};
use crate::read::tree::{Basis, Node, Statement, Tree};

/// Whether a series of this degree is solved sooner from its coefficients.
fn is_mild(basis: Basis, degree: usize) -> bool {
    match basis {
        Basis::Monomial => true,
        Basis::Bernstein => degree < 640,
        Basis::Hermite | Basis::HermiteE => degree < 400,
        Basis::Laguerre => degree < 256,
        _ => false,
    }
}

#[derive(Clone, Copy, Default)]
pub(super) struct Measure {
    /// How many sums are multiplied together in it. Its coefficients cancel by about a bit for each.
    pub tangle: f64,
    /// Whether it may have a constant such as `pi`.
    pub is_inexact: bool,
    varies: bool,
}

pub(super) struct Survey<'a, 'b> {
    pub statements: &'b [Statement<'a>],
    /// Has the values of the constant statements.
    pub scope: Scope,
    pub budget: Budget,
    varies: Vec<bool>,
    measures: Vec<Measure>,
}

impl<'a, 'b> Survey<'a, 'b> {
    pub fn new(statements: &'b [Statement<'a>], budget: Budget) -> Parsed<'a, Self> {
        let (scope, varies, measures) = (Scope::default(), Vec::new(), Vec::new());
        let mut survey = Survey { statements, scope, budget, varies, measures };
        for statement in statements {
            survey.varies.push(survey.varies(&statement.tree));
        }
        survey.scope.extend(statements, |k| !survey.varies[k], &mut survey.budget)?;
        for statement in statements {
            let measure = survey.measure(&statement.tree)?;
            survey.measures.push(measure);
        }
        Ok(survey)
    }

    /// Whether the variable is in it.
    pub fn varies(&self, tree: &Tree) -> bool {
        match &tree.node {
            Node::Variable | Node::Series(_) | Node::Secular(_) => true,
            Node::Earlier(k) => self.varies[*k],
            _ => tree.operands().iter().any(|operand| self.varies(operand)),
        }
    }

    /// The value of a tree without the variable, if it is exact.
    pub fn constant(&mut self, tree: &Tree<'a>) -> Parsed<'a, Option<Gaussian>> {
        expand::gaussian(tree, &self.scope, &mut self.budget)
    }

    /// The value of an exponent, if it is a whole number that is not negative.
    pub fn count(&mut self, tree: &Tree<'a>) -> Parsed<'a, Option<u64>> {
        let value = if self.varies(tree) { None } else { self.constant(tree)? };
        let whole =
            value.filter(|(_, im)| *im == 0u32).and_then(|(re, _)| Integer::try_from(re).ok());
        Ok(whole.and_then(|whole| u64::try_from(&whole).ok()))
    }

    pub fn measure(&mut self, tree: &Tree<'a>) -> Parsed<'a, Measure> {
        let (mut all, mut total, mut tangled) = (Measure::default(), 0.0, 0);
        for operand in tree.operands() {
            let own = self.measure(operand)?;
            (all.varies, all.is_inexact) =
                (all.varies || own.varies, all.is_inexact || own.is_inexact);
            (all.tangle, total) = (all.tangle.max(own.tangle), total + own.tangle);
            tangled += usize::from(own.tangle > 0.0);
        }
        let leaf =
            |tangle: usize| Measure { tangle: tangle as f64, is_inexact: false, varies: true };
        let tangle = match &tree.node {
            Node::Variable => return Ok(leaf(0)),
            Node::Earlier(k) => return Ok(self.measures[*k]),
            Node::Secular(numbers) => return Ok(leaf(numbers.len() / 2)),
            Node::Series(series) => {
                let last = series.terms.last().map_or(0, |term| term.0);
                return Ok(leaf(if is_mild(series.basis, last) { 1 } else { last }));
            }
            Node::Pi | Node::Call(..) => return Ok(Measure { is_inexact: true, ..all }),
            // A sum of sums is how a recurrence gets its cancellation.
            Node::Sum(_) if all.varies => (all.tangle + f64::from(tangled > 1)).max(1.0),
            Node::Product(_) => total,
            Node::Member(basis, index, _)
                if all.varies && all.tangle == 0.0 && is_mild(*basis, *index as usize) =>
            {
                1.0
            }
            Node::Member(_, index, _) if all.varies => f64::from(*index) * all.tangle.max(1.0),
            Node::Power(operands) if all.tangle > 0.0 => {
                all.tangle * self.count(&operands[1])?.unwrap_or(0) as f64
            }
            Node::Power(operands) => {
                let is_whole = matches!(operands[1].node, Node::Decimal | Node::Integer(_))
                    && !operands[1].place.contains('.');
                return Ok(Measure {
                    is_inexact: all.is_inexact || !all.varies && !is_whole,
                    ..all
                });
            }
            _ => all.tangle,
        };
        Ok(Measure { tangle: tangle.min(1e18), ..all })
    }

    /// The factors of a product as it was typed, with their powers.
    pub fn factors(&mut self, tree: &'b Tree<'a>) -> Parsed<'a, Vec<(&'b Tree<'a>, f64)>> {
        let (mut factors, mut powers) = (Vec::new(), vec![0.0; self.statements.len()]);
        self.split(tree, 1.0, &mut factors, &mut powers)?;
        for (k, statement) in self.statements.iter().enumerate().rev() {
            if powers[k] > 0.0 {
                self.split(&statement.tree, powers[k], &mut factors, &mut powers)?;
            }
        }
        Ok(factors)
    }

    fn split(
        &mut self,
        tree: &'b Tree<'a>,
        power: f64,
        factors: &mut Vec<(&'b Tree<'a>, f64)>,
        powers: &mut [f64],
    ) -> Parsed<'a, ()> {
        match &tree.node {
            _ if !self.varies(tree) => factors.push((tree, power)),
            Node::Earlier(k) => powers[*k] += power,
            Node::Neg(_) | Node::Product(_) => {
                for factor in tree.operands() {
                    self.split(factor, power, factors, powers)?;
                }
            }
            Node::Power(operands) if let Some(count @ 1..) = self.count(&operands[1])? => {
                self.split(&operands[0], power * count as f64, factors, powers)?;
            }
            _ => factors.push((tree, power)),
        }
        Ok(())
    }

    /// For each statement, whether one of `trees` depends on it.
    pub fn used_by(&self, trees: impl Iterator<Item = &'b Tree<'a>>) -> Vec<bool> {
        let mut used = vec![false; self.statements.len()];
        trees.for_each(|tree| tree.each_earlier(&mut |k| used[k] = true));
        for (k, statement) in self.statements.iter().enumerate().rev() {
            if used[k] {
                statement.tree.each_earlier(&mut |k| used[k] = true);
            }
        }
        used
    }
}
