//! Polynomials with inexact constants, evaluated in balls to any precision.

use std::f64::consts::{LOG2_E, LOG10_E, PI};

use malachite::base::num::logic::traits::SignificantBits;
use rootcage_ball::ComplexBall;
use rootcage_poly::{BallPoly, ExactPoly, Oracle, transform};

use super::function::{self, Function};
use super::shifted::Shifted;
use crate::budget::Budget;
use crate::limits::Limit;
use crate::read::error::Cause;

#[derive(Clone, Debug)]
enum Node {
    Exact(Box<ExactPoly>),
    Pi,
    Neg(Box<Formula>),
    Sum(Vec<Formula>),
    Product(Vec<Formula>),
    Power(Box<Formula>, u64),
    Reciprocal(Box<Formula>),
    /// The argument of a root or logarithm is proved positive.
    Call(Function, Box<Formula>),
}

/// A polynomial whose coefficients involve `pi`, `e`, `sqrt`, `exp` or `ln`. Its leading
/// coefficient is proved not to be zero.
#[derive(Clone, Debug)]
pub struct Formula {
    node: Node,
    shape: Shape,
}

/// What is known of a formula without evaluating it.
#[derive(Clone, Copy, Debug)]
struct Shape {
    /// The terms below this power are zero.
    low: usize,
    /// The degree if no leading terms cancel.
    degree: usize,
    real: bool,
    /// About how many bits the coefficients are from 1, either way.
    range: f64,
    /// The cost of the leading coefficient at the first of the [`PROBES`].
    cost: f64,
}

/// Which coefficients to evaluate.
#[derive(Clone, Copy, PartialEq)]
enum Part {
    Leading,
    FromLow,
}

/// The precisions at which a constant gets to show that it is not zero.
const PROBES: [u64; 3] = [64, 512, 4096];
const GUARD_BITS: u64 = 32;
/// The costs, at the first of the [`PROBES`], of an operation on two balls and of a function.
const BALL_COST: f64 = 1000.0;
const CALL_COST: f64 = 20_000.0;

impl Shape {
    fn of_all(operands: &[Formula], combine: fn(Shape, Shape) -> Shape) -> Shape {
        let shapes = operands.iter().map(|operand| operand.shape);
        shapes.reduce(combine).expect("a sum or a product has an inexact operand")
    }

    fn sum(self, other: Shape) -> Shape {
        let degree = self.degree.max(other.degree);
        let cost = |term: Shape| if term.degree == degree { term.cost + BALL_COST } else { 0.0 };
        Shape {
            low: self.low.min(other.low),
            degree,
            real: self.real && other.real,
            range: self.range.max(other.range),
            cost: cost(self) + cost(other),
        }
    }

    fn product(self, other: Shape) -> Shape {
        Shape {
            low: self.low + other.low,
            degree: self.degree + other.degree,
            real: self.real && other.real,
            range: self.range + other.range,
            cost: self.cost + other.cost + BALL_COST,
        }
    }
}

impl Formula {
    fn new(node: Node, shape: Shape, budget: &mut Budget) -> Result<Formula, Limit> {
        Limit::InexactDegree.check(shape.degree as f64)?;
        Limit::CoefficientBits.check(shape.range)?;
        budget.count_inexact_operation()?;
        // The solver will evaluate every node, so one evaluation is paid for here.
        let is_long = |factor: &&Formula| factor.shape.degree > factor.shape.low;
        let slot_cost = match &node {
            Node::Power(..) => CALL_COST,
            Node::Product(factors) if factors.iter().filter(is_long).count() > 1 => CALL_COST,
            _ => BALL_COST,
        };
        budget.spend((shape.degree - shape.low) as f64 * slot_cost)?;
        Ok(Formula { node, shape })
    }

    pub(super) fn exact(exact: Shifted, budget: &mut Budget) -> Result<Formula, Limit> {
        let (low, degree, poly) = (exact.shift, exact.degree(), exact.poly);
        let range = poly.bit_size().max(poly.denominator().significant_bits()) as f64;
        let cost = poly.re().len() as f64 * (BALL_COST + range / 8.0);
        let shape = Shape { low, degree, real: poly.is_real(), range, cost };
        Formula::new(Node::Exact(poly.into()), shape, budget)
    }

    pub(super) fn pi(budget: &mut Budget) -> Result<Formula, Limit> {
        let shape = Shape { low: 0, degree: 0, real: true, range: PI.log2(), cost: CALL_COST };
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
        let Shape { low, degree, real, mut range, cost } = self.shape;
        Limit::InexactDegree.check(degree as f64 * exponent as f64)?;
        if degree == 0 {
            range = distance_from_one(&self.leading(PROBES[0], budget)?);
        }
        let shape = Shape {
            low: low * exponent as usize,
            degree: degree * exponent as usize,
            real,
            range: range * exponent as f64,
            cost: cost + 2.0 * BALL_COST * exponent.significant_bits() as f64,
        };
        Formula::new(Node::Power(self.into(), exponent), shape, budget)
    }

    pub(super) fn reciprocal(self, budget: &mut Budget) -> Result<Formula, Cause> {
        let range = distance_from_one(&self.nonzero_leading("the divisor", budget)?);
        let shape = Shape { range, cost: self.shape.cost + BALL_COST, ..self.shape };
        Ok(Formula::new(Node::Reciprocal(self.into()), shape, budget)?)
    }

    pub(super) fn apply(self, function: Function, budget: &mut Budget) -> Result<Formula, Cause> {
        let mut shape = Shape { cost: self.shape.cost + CALL_COST, ..self.shape };
        if function == Function::Exp {
            let size = self.leading(PROBES[0], budget)?.mid.mag().to_f64();
            Limit::Exponent.check(size * LOG10_E)?;
            shape.range = size * LOG2_E;
        } else if !shape.real {
            return Err(Cause::Malformed("roots and logarithms need a real argument".into()));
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

    /// This formula, once its degree is proved.
    pub(super) fn checked(self, budget: &mut Budget) -> Result<Formula, Cause> {
        self.nonzero_leading("the leading coefficient", budget)?;
        Ok(self)
    }

    fn leading(&self, precision: u64, budget: &mut Budget) -> Result<ComplexBall, Limit> {
        budget.spend(self.shape.cost * (precision as f64 / PROBES[0] as f64).powf(1.5))?;
        Ok(self.balls(Part::Leading, precision).swap_remove(0))
    }

    fn nonzero_leading(&self, what: &str, budget: &mut Budget) -> Result<ComplexBall, Cause> {
        for precision in PROBES {
            let leading = self.leading(precision, budget)?;
            if !leading.may_be_zero() {
                return Ok(leading);
            }
        }
        Err(Cause::Ambiguous(format!("{what} cannot be told from zero, or is out of range")))
    }

    /// The lowest power in `part`.
    fn first(&self, part: Part) -> usize {
        if part == Part::Leading { self.shape.degree } else { self.shape.low }
    }

    /// Balls around the coefficients from [`Formula::first`] to the degree.
    fn balls(&self, part: Part, precision: u64) -> Vec<ComplexBall> {
        let constant = |formula: &Formula| formula.balls(part, precision).swap_remove(0);
        let first = self.first(part);
        let length = self.shape.degree - first + 1;
        let mut balls = match &self.node {
            Node::Exact(poly) => {
                poly.to_balls(precision).coefficients.split_off(first - self.shape.low)
            }
            Node::Pi => vec![function::pi(precision)],
            Node::Neg(inner) => inner.balls(part, precision).iter().map(ComplexBall::neg).collect(),
            Node::Sum(terms) => {
                let mut total = vec![ComplexBall::ZERO; length];
                for term in terms.iter().filter(|term| term.shape.degree >= first) {
                    let slots = total[term.first(part) - first..].iter_mut();
                    let pairs = slots.zip(term.balls(part, precision));
                    for (sum, ball) in pairs.filter(|(_, ball)| !ball.is_zero()) {
                        *sum = sum.add(&ball, precision);
                    }
                }
                total
            }
            Node::Product(factors) => product(factors, part, precision),
            Node::Power(base, exponent) => {
                power(&base.balls(part, precision), *exponent, precision)
            }
            Node::Reciprocal(inner) => vec![ComplexBall::ONE.div(&constant(inner), precision)],
            Node::Call(name, inner) => vec![function::call(*name, &constant(inner), precision)],
        };
        balls.resize(length, ComplexBall::ZERO);
        balls
    }
}

/// In bits, either way; 0 for zero.
fn distance_from_one(ball: &ComplexBall) -> f64 {
    if ball.is_zero() { 0.0 } else { ball.mag().log2().abs() }
}

impl Oracle for Formula {
    fn degree(&self) -> usize {
        self.shape.degree
    }

    fn approximate(&self, precision: u64) -> BallPoly {
        let mut balls = vec![ComplexBall::ZERO; self.shape.low];
        balls.extend(self.balls(Part::FromLow, precision + GUARD_BITS));
        BallPoly::new(balls).round(precision)
    }

    fn is_real(&self) -> bool {
        self.shape.real
    }
}

fn product(factors: &[Formula], part: Part, precision: u64) -> Vec<ComplexBall> {
    match factors {
        [single] => single.balls(part, precision),
        _ => {
            let (left, right) = factors.split_at(factors.len() / 2);
            multiply(&product(left, part, precision), &product(right, part, precision), precision)
        }
    }
}

fn power(base: &[ComplexBall], exponent: u64, precision: u64) -> Vec<ComplexBall> {
    (0..exponent.significant_bits()).rev().fold(vec![ComplexBall::ONE], |power, bit| {
        let square = multiply(&power, &power, precision);
        if exponent >> bit & 1 == 1 { multiply(&square, base, precision) } else { square }
    })
}

fn multiply(left: &[ComplexBall], right: &[ComplexBall], precision: u64) -> Vec<ComplexBall> {
    let [left, right] = [left, right].map(|balls| BallPoly::new(balls.to_vec()));
    transform::product(&left, &right, precision).coefficients
}
