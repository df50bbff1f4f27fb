//! The state that all rules of the grammar share, and the moves from token to token.

use super::Operand;
use super::lexer::{self, Kind, Token};
use super::program::Definitions;
use crate::limits::Limit;
use crate::read::error::{At, Fault, Parsed, excerpt};
use crate::read::literal::Notation;
use crate::read::{Job, scan};

pub(super) struct Parser<'a, 'b, 'c> {
    pub job: &'c mut Job<'a, 'b>,
    /// All that is being read, and the part of it after the token.
    pub text: &'a str,
    pub rest: &'a str,
    pub token: Token<'a>,
    notation: Notation,
    pub variable: Option<&'a str>,
    /// How often the variable has come.
    pub mentions: usize,
    /// An `e` or an `i`, which the writer may have meant as the variable.
    pub letter_constant: Option<&'a str>,
    /// The first number such as `2d-1`, whose letter the writer may have meant as the variable.
    pub lettered_number: Option<&'a str>,
    /// The names that were read as functions.
    pub called: Vec<&'a str>,
    /// What the statement before has defined, until it is used.
    pub defined: Option<(&'a str, Operand<'a>)>,
    /// The names of a program, while one is read.
    pub definitions: Option<Box<Definitions<'a>>>,
    /// Whether the text has a `**`, so that its `//` may be Python's.
    pub has_python_power: bool,
}

type Rule<'a, 'b, 'c, T> = fn(&mut Parser<'a, 'b, 'c>) -> Parsed<'a, T>;

impl<'a, 'b, 'c> Parser<'a, 'b, 'c> {
    pub fn new(text: &'a str, job: &'c mut Job<'a, 'b>) -> Self {
        // Where `d` is the variable, `2d-1` is no number of Fortran.
        let mut names = lexer::tokens(text).take(256).filter(|(token, _)| token.kind == Kind::Name);
        let is_mark = |(token, rest): (Token, &str)| {
            ["d", "D", "f", "q", "Q"].contains(&token.text)
                && !rest.trim_start().starts_with(['(', '[', '=', ':', '<'])
                && !rest.starts_with([')', ','])
        };
        let notation =
            if text.bytes().take(4096).any(|b| b"dDfqQ".contains(&b)) && names.any(is_mark) {
                Notation::Spaced
            } else {
                Notation::Printed
            };
        let (token, rest) = lexer::next(text, notation);
        Parser {
            job,
            text,
            rest,
            token,
            notation,
            variable: None,
            mentions: 0,
            letter_constant: None,
            lettered_number: None,
            called: Vec::new(),
            defined: None,
            definitions: None,
            has_python_power: text.contains("**"),
        }
    }

    /// Reads all the text by `rule`, and tells what may have been meant otherwise.
    pub fn whole(mut self, rule: Rule<'a, 'b, 'c, Operand<'a>>) -> Parsed<'a, Operand<'a>> {
        let operand = self.within(self.text, rule)?;
        self.check_names()?;
        Ok(operand)
    }

    /// The text from the token on.
    pub fn ahead(&self) -> &'a str {
        let start = if self.token.kind == Kind::End { self.rest } else { self.token.text };
        scan::span(self.text, start, self.rest)
    }

    pub fn seek(&mut self, text: &'a str) {
        (self.token, self.rest) = lexer::next(text, self.notation);
    }

    pub fn advance(&mut self) -> Token<'a> {
        let token = self.token;
        self.seek(self.rest);
        token
    }

    pub fn take(&mut self, symbol: char) -> bool {
        let found = self.token.kind == Kind::Symbol(symbol);
        if found {
            self.advance();
        }
        found
    }

    pub fn expected<T>(&self, wanted: &str) -> Parsed<'a, T> {
        let found = match self.token.kind {
            Kind::Stray => return lexer::stray(self.token.text),
            Kind::End => "the end".into(),
            _ => format!("`{}`", excerpt(self.token.text)),
        };
        Err(Fault::malformed(self.token.text, format!("expected {wanted}, found {found}")))
    }

    pub fn nested<T>(&mut self, rule: Rule<'a, 'b, 'c, T>) -> Parsed<'a, T> {
        self.job.depth += 1;
        let value = Limit::Nesting
            .check(self.job.depth.into())
            .at(self.token.text)
            .and_then(|()| rule(self));
        self.job.depth -= 1;
        value
    }

    /// Reads all of `part`, a slice of the text, and then goes on where it was.
    pub fn within<T>(&mut self, part: &'a str, rule: Rule<'a, 'b, 'c, T>) -> Parsed<'a, T> {
        let (token, rest) = (self.token, self.rest);
        self.seek(part);
        let value = if self.job.depth == 0 && std::ptr::eq(part, self.text) {
            rule(self)?
        } else {
            self.nested(rule)?
        };
        if self.token.kind != Kind::End {
            return self.expected("an operator");
        }
        (self.token, self.rest) = (token, rest);
        Ok(value)
    }
}

pub(super) fn is_integer(text: &str) -> bool {
    !text.is_empty() && text.bytes().all(|b| b.is_ascii_digit())
}
