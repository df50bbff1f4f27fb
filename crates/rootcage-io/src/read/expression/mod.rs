//! The one grammar of everything that has operators or brackets, whichever program it comes from.

mod arithmetic;
mod call;
mod doubt;
mod lexer;
mod parser;
mod program;
mod statement;

pub(super) use lexer::{SUPERSCRIPTS, lowered};

use super::error::{Cause, Fault, Parsed};
use super::list::List;
use super::tree::Tree;
use super::{Job, dialect, literal};
use lexer::Kind;
use parser::Parser;

/// What a statement or an argument stands for.
pub(super) enum Operand<'a> {
    /// Numbers whose meaning is still open.
    List(List<'a>),
    Expression(Tree<'a>),
    /// A polynomial that a name around it has made. To its own program it may be an array, so it
    /// takes no part in arithmetic.
    Made(Tree<'a>),
}

/// A whole input: an expression, an equation, a program, or a list in brackets.
pub(super) fn read<'a>(text: &'a str, job: &mut Job<'a, '_>) -> Parsed<'a, Operand<'a>> {
    let word = text.trim_end();
    if word.chars().all(char::is_alphabetic) && word.chars().count() > 2 && !is_reserved(word) {
        return Err(Fault::ambiguous(text, "the input is one word, like a header without data"));
    }
    let text = dialect::METHODS.iter().find_map(|method| word.strip_suffix(method)).unwrap_or(text);
    let notes = job.notes.len();
    match Parser::new(text, job).whole(Parser::statements) {
        Err(fault) if !matches!(fault.cause, Cause::Limit(_)) && program::is_program(text) => {
            job.notes.truncate(notes);
            Parser::new(text, job).whole(Parser::program)
        }
        operand => operand,
    }
}

/// The value of a key.
pub(super) fn operand<'a>(text: &'a str, job: &mut Job<'a, '_>) -> Parsed<'a, Operand<'a>> {
    Parser::new(text, job).whole(Parser::operand)
}

/// An expression without a variable; `None` if `text` is not one.
pub(super) fn constant<'a>(text: &'a str, job: &mut Job<'a, '_>) -> Parsed<'a, Option<Tree<'a>>> {
    let mut parser = Parser::new(text, job);
    match parser.within(text, Parser::sum) {
        Ok(tree) => Ok((parser.mentions == 0).then_some(tree)),
        Err(_) if parser.mentions > 0 => Ok(None),
        Err(fault) => Err(fault),
    }
}

/// Whether `text` has a name that is neither a constant nor a function of numbers.
pub(super) fn has_variable(text: &str) -> bool {
    // R writes an integer as `6L`.
    lexer::tokens(text).any(|(token, rest)| {
        token.kind == Kind::Name
            && !(rest.starts_with(['(', '[']) && call::operation(token.text).is_some())
            && (token.text != "L"
                || token.follows_blank
                || rest.trim_start().starts_with(['^', '+', '*']))
    })
}

/// Whether `name` is a constant, a function, or a word for a missing value.
pub(super) fn is_reserved(name: &str) -> bool {
    lexer::reserved(name).is_some() || literal::is_not_finite(name)
}

/// Whether `text` keeps the rules of the grammar, as far as the limits let it be read.
pub(super) fn is_well_formed(text: &str, job: &mut Job) -> bool {
    let fault = read(text, &mut Job::new(job.settings, job.budget)).err();
    fault.is_none_or(|fault| matches!(fault.cause, Cause::Limit(_) | Cause::OrderNeeded))
}
