//! Expressions as people type them, or paste them from Python, PARI, Sage or a paper.

mod formula;
mod lexer;
mod parser;
mod value;

pub use formula::Formula;
pub(super) use value::{Budget, stored_bits};

use super::error::{At, Fault, Parsed};
use super::literal::{self, Complex};
use super::{Coefficients, Note};
use lexer::{Kind, Token};
use parser::Parser;
use value::Value;

pub(super) fn read<'a>(text: &'a str, notes: &mut Vec<Note<'a>>) -> Parsed<'a, Coefficients> {
    if text.trim_end().chars().all(char::is_alphabetic)
        && text.trim_end().chars().count() > 2
        && !is_reserved(text.trim_end())
    {
        return Err(Fault::ambiguous(text, "the input is one word, like a header without data"));
    }
    let mut budget = Budget::default();
    let (declared, body) = definition(text).unwrap_or((None, text));
    let mut parser = Parser::new(body, declared, &mut budget)?;
    let value = parser.equation()?;
    notes.extend(parser.continued.map(|place| (place, "read as continuing the line above")));
    if let Some(letter) = parser.letter_constant.filter(|_| !has_variable(body)) {
        notes.push((letter, "`e` and `i` are constants, so there is no variable"));
    }
    Ok(match value {
        Value::Exact(exact) => Coefficients::Exact(exact.expand()),
        Value::Inexact(formula) => Coefficients::Inexact(formula.checked().at(text)?),
    })
}

/// The value of an expression for a Gaussian rational.
pub(super) fn constant<'a>(text: &'a str, budget: &mut Budget) -> Parsed<'a, Complex> {
    let value = Parser::new(text, None, budget)?.equation()?;
    match value.constant().filter(|_| !has_variable(text)) {
        Some((re, im)) => Ok([(&re).into(), (&im).into()]),
        None => {
            let message = format!("`{}` is not an exact number", super::error::excerpt(text));
            Err(Fault::malformed(text, message))
        }
    }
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

/// Whether `text` reads as an expression.
pub(super) fn is_well_formed(text: &str) -> bool {
    read(text, &mut Vec::new()).is_ok()
}
