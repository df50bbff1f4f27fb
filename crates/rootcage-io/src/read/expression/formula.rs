//! Polynomials with inexact constants, evaluated in balls to any precision.

use dashu_float::round::mode::HalfEven;
use dashu_float::{Context, FBig, FpResult, Repr};
use rootcage_ball::{ComplexBall, Dyadic, Mag, RealBall};
use rootcage_poly::{BallPoly, ExactPoly, Oracle, transform};

use crate::dashu::{from_ibig, to_ibig};
use crate::limits::{self, Limit};
use crate::read::error::Cause;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Function {
    Sqrt,
    Exp,
    Ln,
}

#[derive(Clone, Debug)]
enum Node {
    Exact(ExactPoly),
    Pi,
    Neg(Box<Formula>),
    Sum(Vec<Formula>),
    Product(Vec<Formula>),
    Power(Box<Formula>, u64),
    Reciprocal(Box<Formula>),
    /// The argument of a root or logarithm is proved positive.
    Call(Function, Box<Formula>),
}

/// A polynomial whose coefficients involve `pi`, `e`, `sqrt`, `exp` or `ln`.
#[derive(Clone, Debug)]
pub struct Formula {
    node: Node,
    degree: usize,
    real: bool,
}

/// The precisions at which a constant gets to show that it is not zero.
const PROBES: [u64; 3] = [64, 512, 4096];
const GUARD_BITS: u64 = 32;

impl Formula {
    fn new(node: Node, degree: usize, real: bool) -> Result<Formula, Cause> {
        Limit::InexactDegree.check(degree as f64)?;
        Ok(Formula { node, degree, real })
    }

    pub(super) fn exact(poly: ExactPoly) -> Result<Formula, Cause> {
        let (degree, real) = (poly.degree(), poly.is_real());
        Formula::new(Node::Exact(poly), degree, real)
    }

    pub(super) fn pi() -> Formula {
        Formula { node: Node::Pi, degree: 0, real: true }
    }

    /// The degree if no leading terms cancel.
    pub(super) fn formal_degree(&self) -> usize {
        self.degree
    }

    pub(super) fn neg(self) -> Formula {
        Formula { degree: self.degree, real: self.real, node: Node::Neg(self.into()) }
    }

    pub(super) fn sum(terms: Vec<Formula>) -> Result<Formula, Cause> {
        let degree = terms.iter().map(|term| term.degree).max().unwrap_or(0);
        let real = terms.iter().all(|term| term.real);
        Formula::new(Node::Sum(terms), degree, real)
    }

    pub(super) fn product(factors: Vec<Formula>) -> Result<Formula, Cause> {
        let degree = factors.iter().map(|factor| factor.degree).sum();
        let real = factors.iter().all(|factor| factor.real);
        Formula::new(Node::Product(factors), degree, real)
    }

    pub(super) fn pow(self, exponent: u64) -> Result<Formula, Cause> {
        Limit::InexactDegree.check(self.degree as f64 * exponent as f64)?;
        let (degree, real) = (self.degree * exponent as usize, self.real);
        Formula::new(Node::Power(self.into(), exponent), degree, real)
    }

    pub(super) fn reciprocal(self) -> Result<Formula, Cause> {
        self.nonzero_leading("the divisor")?;
        let real = self.real;
        Formula::new(Node::Reciprocal(self.into()), 0, real)
    }

    pub(super) fn apply(self, function: Function) -> Result<Formula, Cause> {
        let real = self.real;
        if function == Function::Exp {
            let size = self.balls(PROBES[0])[0].mid.mag().to_f64();
            Limit::Exponent.check(size * std::f64::consts::LOG10_E)?;
        } else if !real {
            return Err(Cause::Malformed("roots and logarithms need a real argument".into()));
        } else if self.nonzero_leading("the argument")?.mid.re.sign().is_lt() {
            if function == Function::Ln {
                let message = "a logarithm or fractional power needs a positive argument";
                return Err(Cause::Malformed(message.into()));
            }
            let i = ExactPoly::from_gaussian_integers(Vec::new(), vec![1.into()]);
            return Formula::product(vec![self.neg().apply(function)?, Formula::exact(i)?]);
        }
        Formula::new(Node::Call(function, self.into()), 0, real)
    }

    /// This formula, once its degree is proved and its coefficients are within the limits.
    pub(super) fn checked(self) -> Result<Formula, Cause> {
        self.nonzero_leading("the leading coefficient")?;
        Ok(self)
    }

    fn nonzero_leading(&self, what: &str) -> Result<ComplexBall, Cause> {
        for precision in PROBES {
            let mut balls = self.balls(precision);
            let largest = balls.iter().map(|ball| ball.mag().log2()).fold(0.0, f64::max);
            let leading = balls.swap_remove(self.degree);
            if !leading.may_be_zero() {
                let range = largest.max(-leading.mag().log2());
                Limit::Exponent.check(range * std::f64::consts::LOG10_2)?;
                return Ok(leading);
            }
        }
        Err(Cause::Ambiguous(format!("{what} cannot be told from zero, or is out of range")))
    }

    /// `degree + 1` balls around the coefficients.
    fn balls(&self, precision: u64) -> Vec<ComplexBall> {
        let constant = |formula: &Formula| formula.balls(precision).swap_remove(0);
        let mut balls = match &self.node {
            Node::Exact(poly) => poly.to_balls(precision).coefficients,
            Node::Pi => vec![enclose(Ok(context(precision).pi(None)), precision).into()],
            Node::Neg(inner) => inner.balls(precision).iter().map(ComplexBall::neg).collect(),
            Node::Sum(terms) => {
                let mut total = vec![ComplexBall::ZERO; self.degree + 1];
                for term in terms {
                    let pairs = total.iter_mut().zip(term.balls(precision));
                    for (sum, ball) in pairs.filter(|(_, ball)| !ball.is_zero()) {
                        *sum = sum.add(&ball, precision);
                    }
                }
                total
            }
            Node::Product(factors) => product(factors, precision),
            Node::Power(base, exponent) => {
                let base = base.balls(precision);
                (0..u64::BITS - exponent.leading_zeros()).rev().fold(
                    vec![ComplexBall::ONE],
                    |power, bit| {
                        let square = multiply(&power, &power, precision);
                        if exponent >> bit & 1 == 1 {
                            multiply(&square, &base, precision)
                        } else {
                            square
                        }
                    },
                )
            }
            Node::Reciprocal(inner) => vec![ComplexBall::ONE.div(&constant(inner), precision)],
            Node::Call(function, argument) => vec![call(*function, &constant(argument), precision)],
        };
        balls.resize(self.degree + 1, ComplexBall::ZERO);
        balls
    }
}

impl Oracle for Formula {
    fn degree(&self) -> usize {
        self.degree
    }

    fn approximate(&self, precision: u64) -> BallPoly {
        BallPoly::new(self.balls(precision + GUARD_BITS)).round(precision)
    }

    fn is_real(&self) -> bool {
        self.real
    }
}

fn product(factors: &[Formula], precision: u64) -> Vec<ComplexBall> {
    match factors {
        [] => vec![ComplexBall::ONE],
        [single] => single.balls(precision),
        _ => {
            let (left, right) = factors.split_at(factors.len() / 2);
            multiply(&product(left, precision), &product(right, precision), precision)
        }
    }
}

fn multiply(left: &[ComplexBall], right: &[ComplexBall], precision: u64) -> Vec<ComplexBall> {
    let [left, right] = [left, right].map(|balls| BallPoly::new(balls.to_vec()));
    transform::product(&left, &right, precision).coefficients
}

fn context(precision: u64) -> Context<HalfEven> {
    Context::new(precision as usize)
}

fn repr(value: &Dyadic) -> Repr<2> {
    Repr::new(to_ibig(value.mantissa()), value.exponent() as isize)
}

/// A ball around a value that dashu rounded to `precision` bits. That is off by at most
/// 2^-precision of itself; the radius allows sixteen times as much.
fn enclose(rounded: FpResult<FBig<HalfEven>>, precision: u64) -> RealBall {
    let Ok(rounded) = rounded else { return RealBall::UNKNOWN };
    let (mantissa, exponent) = rounded.value().into_repr().into_parts();
    let mid = Dyadic::new(from_ibig(&mantissa), exponent as i64);
    let rad = mid.mag().mul_pow2(4 - precision as i64);
    RealBall::new(mid, rad)
}

/// The function at the midpoint, widened by the radius times a bound on the derivative.
fn call(function: Function, argument: &ComplexBall, precision: u64) -> ComplexBall {
    /// Beyond this, the exponential is far outside the limits of the input.
    const LARGEST_EXPONENT: f64 = 4.0 * limits::EXPONENT as f64;
    let context = context(precision);
    let (re, least) = (repr(&argument.mid.re), argument.re().mag_down());
    let (value, slope) = match function {
        Function::Exp if argument.rad > Mag::ONE || argument.mag().to_f64() > LARGEST_EXPONENT => {
            return ComplexBall::UNKNOWN;
        }
        Function::Exp => {
            let modulus = ComplexBall::from(enclose(context.exp(&re, None), precision));
            let (sin, cos) = context.sin_cos(&repr(&argument.mid.im), None);
            let turn = ComplexBall::from_parts(enclose(cos, precision), enclose(sin, precision));
            // Within 1 of the midpoint m, |exp| is at most e |exp m| < 4 |exp m|.
            (modulus.mul(&turn, precision), modulus.mag().mul_pow2(2))
        }
        _ if argument.re().sign() != Some(std::cmp::Ordering::Greater) => {
            return ComplexBall::UNKNOWN;
        }
        // Both derivatives fall, so they are largest at the least point of the ball.
        Function::Sqrt => {
            (enclose(context.sqrt(&re), precision).into(), Mag::ONE / least.sqrt_down())
        }
        Function::Ln => (enclose(context.ln(&re, None), precision).into(), Mag::ONE / least),
    };
    ComplexBall::new(value.mid, value.rad + slope * argument.rad)
}
