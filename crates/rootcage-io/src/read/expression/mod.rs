//! Expressions as people type them, or paste them from Python, PARI, Sage or a paper.

mod formula;
mod function;
mod lexer;
mod parser;
mod product;
mod shifted;
mod sum;
mod term;
mod value;

pub use formula::Formula;

use super::error::{At, Fault, Parsed};
use super::literal::{self, Complex};
use super::{Coefficients, Note};
use crate::budget::{Budget, gcd_cost, odd_bits};
use lexer::{Kind, Token};
use parser::Parser;
use shifted::Shifted;
use value::Value;

pub(super) fn read<'a>(
    text: &'a str,
    notes: &mut Vec<Note<'a>>,
    budget: &mut Budget,
) -> Parsed<'a, Coefficients> {
    if text.trim_end().chars().all(char::is_alphabetic)
        && text.trim_end().chars().count() > 2
        && !is_reserved(text.trim_end())
    {
        return Err(Fault::ambiguous(text, "the input is one word, like a header without data"));
    }
    let (declared, body) = definition(text).unwrap_or((None, text));
    let mut parser = Parser::new(body, declared, budget)?;
    let value = parser.equation()?;
    notes.extend(parser.continued.map(|place| (place, "read as continuing the line above")));
    if let Some(letter) = parser.letter_constant.filter(|_| !parser.met_variable) {
        notes.push((letter, "`e` and `i` are constants, so there is no variable"));
    }
    let exact = match value {
        Value::Term(term) => Shifted::from_terms([term], budget),
        Value::Exact(exact) => Ok(exact),
        Value::Inexact(formula) => {
            return formula.checked(budget).map(Coefficients::Inexact).at(text);
        }
    };
    exact.and_then(|exact| exact.lowered(0, budget)).map(Coefficients::Exact).at(text)
}

/// The value of an expression for a Gaussian rational.
pub(super) fn constant<'a>(text: &'a str, budget: &mut Budget) -> Parsed<'a, Complex> {
    let mut parser = Parser::new(text, None, budget)?;
    let (Value::Term(term), false) = (parser.equation()?, parser.met_variable) else {
        let message = format!("`{}` is not an exact number", super::error::excerpt(text));
        return Err(Fault::malformed(text, message));
    };
    // A `Number` forgets that it is in lowest terms, so its user will reduce it again.
    for part in [&term.re, &term.im] {
        let cost = gcd_cost(odd_bits(part.numerator_ref()), odd_bits(part.denominator_ref()));
        budget.spend(cost).at(text)?;
    }
    Ok([term.re, term.im].map(crate::Number::from_fraction))
}

/// The variable and the right side of `p(x) = …`, or of `p = …` where that is in another variable.
fn definition(text: &str) -> Option<(Option<&str>, &str)> {
    let (head, body) = text.split_once('=')?;
    let body = body.strip_prefix('=').unwrap_or(body);
    let head = head.trim_end_matches(':').trim_end();
    let (name, argument) = match head.strip_suffix(')').and_then(|call| call.split_once('(')) {
        Some((name, argument)) => (name.trim_end(), Some(argument.trim())),
        None => (head, None),
    };
    let is_name = |word: &str| {
        word.starts_with(char::is_alphabetic)
            && word.chars().all(lexer::is_name_part)
            && !is_reserved(word)
    };
    let defines = match argument {
        Some(argument) => is_name(argument) && argument != name,
        None => variables(body).next().is_some_and(|variable| variable.text != name),
    };
    (is_name(name) && defines).then_some((argument, body))
}

fn variables(text: &str) -> impl Iterator<Item = Token<'_>> {
    lexer::tokens(text).filter(|token| token.kind == Kind::Variable)
}

/// Whether `text` names a variable, outside comments.
pub(super) fn has_variable(text: &str) -> bool {
    text.split([',', '"', '\'']).any(|part| variables(part).next().is_some())
}

/// Whether `name` is a constant or a function.
pub(super) fn is_reserved(name: &str) -> bool {
    lexer::reserved(name).is_some() || literal::is_not_finite(name)
}

/// Whether `text` reads as an expression, as far as the limits let it be read.
pub(super) fn is_well_formed(text: &str, budget: &mut Budget) -> bool {
    read(text, &mut Vec::new(), budget).err().is_none_or(|fault| fault.is_limit())
}
