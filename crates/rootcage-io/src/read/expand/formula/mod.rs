//! Polynomials with inexact constants, evaluated in balls to any precision.

use std::f64::consts::{LOG2_E, LOG10_E, PI};
use std::fmt;
use std::sync::OnceLock;

use malachite::base::num::logic::traits::SignificantBits;
use rootcage_ball::{ComplexBall, Mag, Monitor, Stop};
use rootcage_poly::{BallPoly, ExactPoly, Oracle};

use super::envelope::Envelope;
use super::shifted::Shifted;
use super::{balls, function, print};
use crate::budget::Budget;
use crate::limits::Limit;
use crate::read::error::Cause;
use crate::read::tree::Function;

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

/// A polynomial whose coefficients involve `pi`, `e`, `sqrt`, `exp` or `ln`. Its leading
/// coefficient is proved not to be zero.
#[derive(Clone, Debug)]
pub struct Formula {
    node: Node,
    shape: Shape,
    /// The bits that cancellation costs, once an evaluation has shown that it costs some.
    lost: OnceLock<u64>,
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
    /// The cost of the leading coefficient at [`PROBE`] bits.
    cost: f64,
    /// The cost of all coefficients at that precision.
    work: f64,
    /// The ranges of all the constants inside, summed. More bits than a few times that seldom cancel.
    spread: f64,
}

/// Which coefficients to evaluate.
#[derive(Clone, Copy, PartialEq)]
enum Part {
    Leading,
    FromLow,
}

/// The first precision at which a constant gets to show that it is not zero.
const PROBE: u64 = 64;
/// The most steps that one evaluation may take in looking for the size of what cancels.
const CANCELLATION_WORK: f64 = 4e9;
const GUARD_BITS: u64 = 32;
/// The costs, at [`PROBE`] bits, of an operation on two balls and of a function.
const BALL_COST: f64 = 1000.0;
const CALL_COST: f64 = 20_000.0;

/// How much dearer an evaluation is at this precision than at [`PROBE`] bits.
fn dearness(precision: u64) -> f64 {
    (precision as f64 / PROBE as f64).powf(1.5)
}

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
            work: self.work + other.work,
            spread: self.spread + other.spread,
        }
    }

    fn product(self, other: Shape) -> Shape {
        Shape {
            low: self.low + other.low,
            degree: self.degree + other.degree,
            real: self.real && other.real,
            range: self.range + other.range,
            cost: self.cost + other.cost + BALL_COST,
            work: self.work + other.work,
            spread: self.spread + other.spread,
        }
    }

    /// The precisions at which to look for the first digit of a value, lowest first.
    fn probes(self) -> impl Iterator<Item = u64> {
        let most = 4096.0 + 8.0 * self.spread;
        let ladder = std::iter::successors(Some(PROBE), |bits| bits.checked_mul(4));
        ladder.take_while(move |&bits| bits as f64 <= most)
    }
}

impl Formula {
    fn new(node: Node, mut shape: Shape, budget: &mut Budget) -> Result<Formula, Limit> {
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
        shape.work += (shape.degree - shape.low) as f64 * slot_cost + BALL_COST;
        Ok(Formula { node, shape, lost: OnceLock::new() })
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

    /// The lowest power in `part`.
    fn first(&self, part: Part) -> usize {
        if part == Part::Leading { self.shape.degree } else { self.shape.low }
    }

    fn unstopped(&self, part: Part, precision: u64) -> Vec<ComplexBall> {
        self.balls(part, precision, &Monitor::default()).expect("the monitor has no limit")
    }

    /// Balls around the coefficients from [`Formula::first`] to the degree.
    fn balls(
        &self,
        part: Part,
        precision: u64,
        monitor: &Monitor,
    ) -> Result<Vec<ComplexBall>, Stop> {
        monitor.check()?;
        let of = |formula: &Formula| formula.balls(part, precision, monitor);
        let first = self.first(part);
        let length = self.shape.degree - first + 1;
        let mut balls = match &self.node {
            Node::Exact(poly) => {
                poly.to_balls(precision).coefficients.split_off(first - self.shape.low)
            }
            Node::Pi => vec![function::pi(precision)],
            Node::Neg(inner) => of(inner)?.iter().map(ComplexBall::neg).collect(),
            Node::Sum(terms) => {
                let mut total = vec![ComplexBall::ZERO; length];
                for term in terms.iter().filter(|term| term.shape.degree >= first) {
                    let pairs = total[term.first(part) - first..].iter_mut().zip(of(term)?);
                    for (sum, ball) in pairs.filter(|(_, ball)| !ball.is_zero()) {
                        *sum = sum.add(&ball, precision);
                    }
                }
                total
            }
            Node::Product(factors) => balls::product(
                factors.iter().map(of).collect::<Result<_, _>>()?,
                precision,
                monitor,
            )?,
            Node::Power(base, exponent) => balls::power(&of(base)?, *exponent, precision, monitor)?,
            Node::Reciprocal(inner) => vec![ComplexBall::ONE.div(&of(inner)?[0], precision)],
            Node::Lowered(inner) => of(inner)?,
            Node::Call(name, inner) => vec![function::call(*name, &of(inner)?[0], precision)],
        };
        balls.resize(length, ComplexBall::ZERO);
        Ok(balls)
    }

    fn envelope(&self) -> Envelope {
        match &self.node {
            Node::Exact(poly) => Envelope::of(&poly.to_balls(PROBE).mags()),
            Node::Neg(inner) | Node::Lowered(inner) => inner.envelope(),
            Node::Sum(terms) => {
                let gap = |term: &Formula| self.shape.degree - term.shape.degree;
                Envelope::sum(terms.iter().map(|term| (gap(term), term.envelope())).collect())
            }
            Node::Product(factors) => factors
                .iter()
                .map(Formula::envelope)
                .fold(Envelope::of(&[Mag::ONE]), Envelope::times),
            Node::Power(base, exponent) => base.envelope().pow(*exponent),
            _ => Envelope::of(&[self.unstopped(Part::Leading, PROBE)[0].mag()]),
        }
    }

    /// The most bits that any coefficient loses to cancellation. That hardly depends on the
    /// precision, so it is found once. A coefficient that never leaves zero counts for nothing.
    fn lost_bits(&self, monitor: &Monitor) -> Result<u64, Stop> {
        if let Some(&lost) = self.lost.get() {
            return Ok(lost);
        }
        let affordable = |&bits: &u64| self.shape.work * dearness(bits) <= CANCELLATION_WORK;
        let mut lost = 0;
        for precision in self.shape.probes().take_while(affordable) {
            let balls = self.balls(Part::FromLow, precision, monitor)?;
            let losses: Vec<Option<u64>> = balls.iter().map(|ball| loss(ball, precision)).collect();
            lost = losses.iter().flatten().fold(lost, |most, &loss| most.max(loss));
            if losses.iter().all(Option::is_some) {
                break;
            }
        }
        Ok(*self.lost.get_or_init(|| lost))
    }
}

/// By how many bits `ball` is less accurate than `precision`, unless its size is still unknown.
fn loss(ball: &ComplexBall, precision: u64) -> Option<u64> {
    if ball.rad.is_zero() {
        return Some(0);
    }
    let accuracy = || ball.mag_down().exponent() - ball.rad.exponent();
    (!ball.may_be_zero()).then(|| precision.saturating_add_signed(-accuracy()))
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
        self.try_approximate(precision, &Monitor::default()).expect("the monitor has no limit")
    }

    fn try_approximate(&self, precision: u64, monitor: &Monitor) -> Result<BallPoly, Stop> {
        let evaluate = |extra| self.balls(Part::FromLow, precision + GUARD_BITS + extra, monitor);
        let mut balls = evaluate(0)?;
        if balls.iter().any(|ball| loss(ball, precision) != Some(0))
            && let lost @ GUARD_BITS.. = self.lost_bits(monitor)?
        {
            balls = evaluate(lost)?;
        }
        balls.splice(..0, vec![ComplexBall::ZERO; self.shape.low]);
        Ok(BallPoly::new(balls).round(precision))
    }

    fn quick_root_bound(&self) -> Option<i64> {
        /// Below this, the coefficients come soon, and give a tighter bound.
        const SLOW_WORK: f64 = 2e7;
        if self.shape.work < SLOW_WORK {
            return None;
        }
        self.envelope().root_bound(self.unstopped(Part::Leading, PROBE)[0].mag_down())
    }

    fn is_real(&self) -> bool {
        self.shape.real
    }
}

/// The formula as an expression in `x`, with its exact parts multiplied out.
impl fmt::Display for Formula {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        // Only a sum has spaces outside brackets.
        let bracketed = |formula: &Formula, marks: &[char]| {
            let (text, mut depth) = (formula.to_string(), 0);
            let is_loose = text.chars().any(|c| {
                depth += i32::from(c == '(') - i32::from(c == ')');
                depth == 0 && marks.contains(&c)
            });
            if is_loose { format!("({text})") } else { text }
        };
        let factor = |formula: &Formula| bracketed(formula, &[' ', '-']);
        let atom = |formula: &Formula| bracketed(formula, &[' ', '-', '*', '/', '^']);
        match &self.node {
            Node::Exact(poly) => f.write_str(&print::exact(poly, self.shape.low)),
            Node::Pi => f.write_str("pi"),
            Node::Neg(inner) => write!(f, "-{}", factor(inner)),
            Node::Sum(terms) => f.write_str(&print::sum(terms.iter().map(Formula::to_string))),
            Node::Product(factors) => {
                let factors: Vec<String> =
                    factors.iter().map(factor).filter(|f| f != "1").collect();
                f.write_str(&factors.join("*"))
            }
            Node::Power(base, exponent) => write!(f, "{}^{exponent}", atom(base)),
            Node::Reciprocal(inner) => write!(f, "1/{}", atom(inner)),
            Node::Lowered(inner) => {
                write!(f, "{}/x^{}", factor(inner), inner.shape.low - self.shape.low)
            }
            Node::Call(Function::Sqrt, inner) => write!(f, "sqrt({inner})"),
            Node::Call(Function::Exp, inner) => write!(f, "exp({inner})"),
            Node::Call(Function::Ln, inner) => write!(f, "ln({inner})"),
        }
    }
}
