//! Multiplies out a [`Tree`], within the limits.

mod basis;
mod formula;
mod print;
mod product;
mod ratio;
mod scope;
mod shifted;
mod sum;
mod term;
mod value;

pub use formula::Formula;
pub(super) use scope::Scope;

use malachite::base::num::basic::traits::Zero;
use malachite::{Integer, Rational};
use rootcage_poly::form::Gaussian;

use super::error::{At, Fault, Parsed};
use super::literal::{self, Complex, Notation};
use super::tree::{Node, Tree};
use super::{Coefficients, Note};
use crate::Number;
use crate::budget::{Budget, gcd_cost, odd_bits};
use ratio::{Ratio, RatioProduct, RatioSum};
use shifted::Shifted;
use term::Term;
use value::Value;

/// The polynomial that `tree` stands for; for a rational function, the one with the same zeros.
pub(super) fn expand<'a>(
    tree: Tree<'a>,
    notes: &mut Vec<Note<'a>>,
    budget: &mut Budget,
) -> Parsed<'a, Coefficients> {
    let place = tree.place;
    let ratio = evaluate(tree, &Scope::default(), budget)?;
    if !ratio.is_polynomial() {
        let message = "the variable is in a denominator, so the answer gives the zeros of the \
                       rational function in lowest terms, and not its poles";
        notes.push((place, message.into()));
    }
    coefficients(ratio, place, budget)
}

/// As [`expand`], for a part of a program; `None` for a rational function.
pub(super) fn polynomial<'a>(
    tree: Tree<'a>,
    scope: &Scope,
    budget: &mut Budget,
) -> Parsed<'a, Option<Coefficients>> {
    let (place, ratio) = (tree.place, evaluate(tree, scope, budget)?);
    ratio.is_polynomial().then(|| coefficients(ratio, place, budget)).transpose()
}

fn coefficients<'a>(ratio: Ratio, place: &'a str, budget: &mut Budget) -> Parsed<'a, Coefficients> {
    let exact = match ratio.zeros(budget).at(place)? {
        Value::Inexact(formula) => {
            return formula.checked(budget).map(Coefficients::Inexact).at(place);
        }
        value => value.into_exact(budget).at(place)?,
    };
    Ok(Coefficients::Exact(exact.expect("only a formula is inexact")))
}

/// The value of a tree without the variable, if it is a Gaussian rational.
pub(super) fn gaussian<'a>(
    tree: &Tree<'a>,
    scope: &Scope,
    budget: &mut Budget,
) -> Parsed<'a, Option<Gaussian>> {
    if let Some(value) = short_integer(tree) {
        return Ok(Some((value.into(), Rational::ZERO)));
    }
    let Value::Term(term) = evaluate(tree.clone(), scope, budget)?.above else { return Ok(None) };
    Ok(Some((term.re, term.im)))
}

/// Each step of a recurrence has several such values, as `2k - 1`, and they need no fractions.
fn short_integer(tree: &Tree) -> Option<i64> {
    match &tree.node {
        Node::Integer(value) => Some(*value),
        Node::Decimal => tree.place.parse().ok(),
        Node::Neg(inner) => short_integer(inner)?.checked_neg(),
        Node::Sum(all) => all.iter().try_fold(0i64, |sum, x| sum.checked_add(short_integer(x)?)),
        Node::Product(all) => {
            all.iter().try_fold(1i64, |so_far, x| so_far.checked_mul(short_integer(x)?))
        }
        _ => None,
    }
}

/// The value of a tree without names, if it is an integer.
pub(super) fn whole<'a>(tree: &Tree<'a>, budget: &mut Budget) -> Parsed<'a, Option<Integer>> {
    let real = gaussian(tree, &Scope::default(), budget)?.filter(|(_, im)| *im == 0u32);
    Ok(real.and_then(|(re, _)| Integer::try_from(re).ok()))
}

/// As [`gaussian`], for a tree without names.
pub(super) fn constant<'a>(tree: &Tree<'a>, budget: &mut Budget) -> Parsed<'a, Option<Complex>> {
    let place = tree.place;
    let Some((re, im)) = gaussian(tree, &Scope::default(), budget)? else { return Ok(None) };
    // A `Number` forgets that it is in lowest terms, so its user will reduce it again.
    for part in [&re, &im] {
        let cost = gcd_cost(odd_bits(part.numerator_ref()), odd_bits(part.denominator_ref()));
        budget.spend(cost).at(place)?;
    }
    Ok(Some([re, im].map(Number::from_fraction)))
}

fn evaluate<'a>(
    Tree { place, node }: Tree<'a>,
    scope: &Scope,
    budget: &mut Budget,
) -> Parsed<'a, Ratio> {
    match node {
        Node::Neg(inner) => evaluate(*inner, scope, budget)?.neg(budget).at(place),
        Node::Reciprocal(inner) => evaluate(*inner, scope, budget)?.reciprocal(budget).at(place),
        Node::Sum(terms) => sum(terms, place, scope, budget),
        Node::Product(factors) => product(factors, place, scope, budget),
        Node::Power(operands) => {
            let [base, exponent] = *operands;
            evaluate(base, scope, budget)?.pow(evaluate(exponent, scope, budget)?, budget).at(place)
        }
        Node::Call(function, inner) => {
            evaluate(*inner, scope, budget)?.apply(function, budget).at(place)
        }
        Node::Earlier(k) => scope.get(k, budget).at(place),
        Node::Program(program) => {
            let mut scope = Scope::default();
            scope.extend(&program.0, |_| true, budget)?;
            evaluate(program.1, &scope, budget)
        }
        node => leaf(node, place, scope, budget).map(Ratio::from),
    }
}

fn sum<'a>(
    terms: Box<[Tree<'a>]>,
    place: &'a str,
    scope: &Scope,
    budget: &mut Budget,
) -> Parsed<'a, Ratio> {
    let mut sum = RatioSum::default();
    for term in terms {
        let place = term.place;
        sum.add(evaluate(term, scope, budget)?, budget).at(place)?;
    }
    sum.finish(budget).at(place)
}

fn product<'a>(
    factors: Box<[Tree<'a>]>,
    place: &'a str,
    scope: &Scope,
    budget: &mut Budget,
) -> Parsed<'a, Ratio> {
    let mut product = RatioProduct::new();
    for factor in factors {
        let place = factor.place;
        product.multiply(evaluate(factor, scope, budget)?, budget).at(place)?;
    }
    product.finish(budget).at(place)
}

fn leaf<'a>(
    node: Node<'a>,
    place: &'a str,
    scope: &Scope,
    budget: &mut Budget,
) -> Parsed<'a, Value> {
    let poly = match node {
        Node::Decimal => {
            let number = literal::decimal(place, Notation::Printed).at(place)?;
            return Ok(Value::Term(Term::real(term::rational(number, budget).at(place)?)));
        }
        Node::Integer(value) => return Ok(Value::Term(Term::real(value.into()))),
        Node::I => return Ok(Value::Term(Term::I)),
        Node::Pi => return Formula::pi(budget).map(Value::Inexact).at(place),
        Node::Series(series) => basis::expand(*series, budget),
        Node::Secular(numbers) => basis::secular(&numbers, budget),
        Node::Member(family, index, argument) => {
            let argument = evaluate(*argument, scope, budget)?;
            let is_polynomial = argument.is_polynomial();
            let exact = argument.above.into_exact(budget).at(place)?.filter(|_| is_polynomial);
            let message = "the argument of a basis polynomial must be an exact polynomial";
            let inner = exact.ok_or_else(|| Fault::malformed(place, message))?;
            basis::member(family, index as usize, &inner, budget)
        }
        _ => return Ok(Value::Term(Term::VARIABLE)),
    };
    poly.and_then(|poly| Value::from_exact(Shifted { shift: 0, poly }, budget)).at(place)
}
