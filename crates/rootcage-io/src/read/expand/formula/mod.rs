//! Polynomials with inexact constants, evaluated in balls to any precision.

mod balls;
mod display;
mod envelope;
mod evaluate;
mod function;
mod shape;

use std::f64::consts::{LOG2_E, LOG10_E, PI};
use std::sync::OnceLock;

use malachite::base::num::logic::traits::SignificantBits;
use rootcage_ball::ComplexBall;
use rootcage_poly::ExactPoly;

use super::shifted::Shifted;
use crate::budget::Budget;
use crate::limits::Limit;
use crate::read::error::Cause;
use crate::read::tree::Function;
use evaluate::Part;
use shape::{BALL_COST, CALL_COST, PROBE, Shape, dearness};

#[derive(Clone, Debug)]
enum Node {
    Exact(Box<ExactPoly>),
    Pi,
    Neg(Box<Formula>),
    Sum(Vec<Formula>),
    Product(Vec<Formula>),
    Power(Box<Formula>, u64),
    Reciprocal(Box<Formula>),
    /// The quotient by a power of the variable that divides it.
    Lowered(Box<Formula>),
    /// The argument of a root or logarithm is proved positive.
    Call(Function, Box<Formula>),
}

/// A polynomial whose coefficients involve `pi`, `e`, `sqrt`, `exp`, `ln`, `cos` or `sin`. Its leading
/// coefficient is proved not to be zero.
#[derive(Clone, Debug)]
pub struct Formula {
    node: Node,
    shape: Shape,
    /// How many nodes a copy of it takes.
    pub(super) nodes: usize,
    /// The bits that cancellation costs, once an evaluation has shown that it costs some.
    lost: OnceLock<u64>,
}

impl Formula {
    fn new(node: Node, mut shape: Shape, budget: &mut Budget) -> Result<Formula, Limit> {
        Limit::InexactDegree.check(shape.degree as f64)?;
        Limit::CoefficientBits.check(shape.range)?;
        budget.count_inexact_operation()?;
        // Sums of fractions copy their denominators, so the tree can outgrow its text.
        let nodes = 1 + match &node {
            Node::Exact(_) | Node::Pi => 0,
            Node::Sum(parts) | Node::Product(parts) => parts.iter().map(|part| part.nodes).sum(),
            Node::Neg(inner)
            | Node::Power(inner, _)
            | Node::Reciprocal(inner)
            | Node::Lowered(inner)
            | Node::Call(_, inner) => inner.nodes,
        };
        Limit::InexactOperations.check(nodes as f64)?;
        // The solver will evaluate every node, so one evaluation is paid for here.
        let is_long = |factor: &&Formula| factor.shape.degree > factor.shape.low;
        let slot_cost = match &node {
            Node::Power(..) => CALL_COST,
            Node::Product(factors) if factors.iter().filter(is_long).count() > 1 => CALL_COST,
            _ => BALL_COST,
        };
        budget.spend((shape.degree - shape.low) as f64 * slot_cost)?;
        shape.work += (shape.degree - shape.low) as f64 * slot_cost + BALL_COST;
        Ok(Formula { node, shape, nodes, lost: OnceLock::new() })
    }

    pub(super) fn exact(exact: Shifted, budget: &mut Budget) -> Result<Formula, Limit> {
        let (low, degree, poly) = (exact.shift, exact.degree(), exact.poly);
        let range = poly.bit_size().max(poly.denominator().significant_bits()) as f64;
        let cost = poly.re().len() as f64 * (BALL_COST + range / 8.0);
        let shape =
            Shape { low, degree, real: poly.is_real(), range, cost, work: 0.0, spread: range };
        Formula::new(Node::Exact(poly.into()), shape, budget)
    }

    pub(super) fn pi(budget: &mut Budget) -> Result<Formula, Limit> {
        let shape = Shape {
            low: 0,
            degree: 0,
            real: true,
            range: PI.log2(),
            cost: CALL_COST,
            work: CALL_COST,
            spread: 2.0,
        };
        Formula::new(Node::Pi, shape, budget)
    }

    pub(super) fn neg(self, budget: &mut Budget) -> Result<Formula, Limit> {
        let shape = self.shape;
        Formula::new(Node::Neg(self.into()), shape, budget)
    }

    pub(super) fn sum(mut terms: Vec<Formula>, budget: &mut Budget) -> Result<Formula, Limit> {
        terms.retain(|term| !matches!(&term.node, Node::Exact(poly) if poly.is_zero()));
        let shape = Shape::of_all(&terms, Shape::sum);
        Formula::new(Node::Sum(terms), shape, budget)
    }

    pub(super) fn product(factors: Vec<Formula>, budget: &mut Budget) -> Result<Formula, Limit> {
        let shape = Shape::of_all(&factors, Shape::product);
        Formula::new(Node::Product(factors), shape, budget)
    }

    pub(super) fn pow(self, exponent: u64, budget: &mut Budget) -> Result<Formula, Limit> {
        let Shape { low, degree, real, mut range, cost, work, spread } = self.shape;
        Limit::InexactDegree.check(degree as f64 * exponent as f64)?;
        if degree == 0 {
            range = distance_from_one(&self.leading(PROBE, budget)?);
        }
        let shape = Shape {
            low: low * exponent as usize,
            degree: degree * exponent as usize,
            real,
            range: range * exponent as f64,
            cost: cost + 2.0 * BALL_COST * exponent.significant_bits() as f64,
            work,
            spread: spread + range * exponent as f64,
        };
        Formula::new(Node::Power(self.into(), exponent), shape, budget)
    }

    pub(super) fn reciprocal(self, budget: &mut Budget) -> Result<Formula, Cause> {
        let range = distance_from_one(&self.nonzero_leading("the divisor", budget)?);
        let shape = Shape { range, cost: self.shape.cost + BALL_COST, ..self.shape };
        Ok(Formula::new(Node::Reciprocal(self.into()), shape, budget)?)
    }

    pub(super) fn apply(self, function: Function, budget: &mut Budget) -> Result<Formula, Cause> {
        let mut shape = self.shape;
        shape.cost += CALL_COST;
        shape.work += CALL_COST;
        if function == Function::Exp {
            let size = self.leading(PROBE, budget)?.mid.mag().to_f64();
            Limit::Exponent.check(size * LOG10_E)?;
            shape.range = size * LOG2_E;
            shape.spread += shape.range;
        } else if !shape.real {
            let message = "roots, logarithms, `cos` and `sin` need a real argument";
            return Err(Cause::Malformed(message.into()));
        } else if matches!(function, Function::Cos | Function::Sin) {
            if self.leading(PROBE, budget)?.mid.mag().to_f64() > function::LARGEST_ANGLE {
                return Err(Cause::Malformed("an angle may be at most 10^15".into()));
            }
        } else if self.nonzero_leading("the argument", budget)?.mid.re.sign().is_lt() {
            if function == Function::Ln {
                let message = "a logarithm or fractional power needs a positive argument";
                return Err(Cause::Malformed(message.into()));
            }
            let poly = ExactPoly::from_gaussian_integers(Vec::new(), vec![1.into()]);
            let i = Formula::exact(Shifted { shift: 0, poly }, budget)?;
            return Ok(Formula::product(
                vec![self.neg(budget)?.apply(function, budget)?, i],
                budget,
            )?);
        }
        Ok(Formula::new(Node::Call(function, self.into()), shape, budget)?)
    }

    /// The numerator of `self / (x^pole below)`, once it is proved to share no root with the rest.
    pub(super) fn over(
        self,
        pole: usize,
        below: &Formula,
        budget: &mut Budget,
    ) -> Result<Formula, Cause> {
        let (shape, pole) = (self.shape, pole + below.shape.low);
        let common = pole.min(shape.low);
        let lowered = Shape { low: shape.low - common, degree: shape.degree - common, ..shape };
        let above = match common {
            0 => self,
            _ => Formula::new(Node::Lowered(self.into()), lowered, budget)?,
        };
        let steps = (shape.degree - shape.low + 1) * (below.shape.degree - below.shape.low + 1);
        let cost = shape.work + below.shape.work + steps as f64 * BALL_COST;
        for precision in [PROBE, 8 * PROBE, 64 * PROBE] {
            budget.spend(cost * dearness(precision))?;
            let [first, second] =
                [&above, below].map(|part| part.unstopped(Part::FromLow, precision));
            // Each is without the power of the variable that is known to divide it.
            let zero_is_clear = (pole == common || !first[0].may_be_zero())
                && (lowered.low == 0 || !second[0].may_be_zero());
            if zero_is_clear && balls::are_coprime(first, second, precision) {
                return Ok(above);
            }
        }
        let message = "with inexact constants, a root of the numerator cannot be told from a \
                       pole; give the numerator in lowest terms";
        Err(Cause::Ambiguous(message.into()))
    }

    /// This formula, once its degree is proved.
    pub(super) fn checked(self, budget: &mut Budget) -> Result<Formula, Cause> {
        self.nonzero_leading("the leading coefficient", budget)?;
        Ok(self)
    }

    fn leading(&self, precision: u64, budget: &mut Budget) -> Result<ComplexBall, Limit> {
        budget.spend(self.shape.cost * dearness(precision))?;
        Ok(self.unstopped(Part::Leading, precision).swap_remove(0))
    }

    fn nonzero_leading(&self, what: &str, budget: &mut Budget) -> Result<ComplexBall, Cause> {
        for precision in self.shape.probes() {
            let leading = self.leading(precision, budget)?;
            if !leading.may_be_zero() {
                return Ok(leading);
            }
        }
        Err(Cause::Ambiguous(format!("{what} cannot be told from zero, or is out of range")))
    }
}

/// In bits, either way; 0 for zero.
fn distance_from_one(ball: &ComplexBall) -> f64 {
    if ball.is_zero() { 0.0 } else { ball.mag().log2().abs() }
}
