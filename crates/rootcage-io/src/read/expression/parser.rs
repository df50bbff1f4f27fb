//! Arithmetic, by recursive descent.
//!
//! ```text
//! sum     = product {("+" | "-") product}
//! product = signed {("*" | "/") signed | power}
//! signed  = ("+" | "-") signed | power
//! power   = atom [superscript | "^" signed]
//! atom    = number | name | call | function atom | "\frac" atom atom | bracket sum bracket
//! ```

use super::lexer::{self, Kind, Token};
use super::program::Definitions;
use super::{Operand, has_variable};
use crate::limits::Limit;
use crate::read::error::{At, Fault, Parsed, excerpt, offset};
use crate::read::literal::{Notation, after_decimal, is_decimal};
use crate::read::tree::{Function, Node, Tree};
use crate::read::{Job, scan};

pub(super) struct Parser<'a, 'b, 'c> {
    pub job: &'c mut Job<'a, 'b>,
    /// All that is being read, and the part of it after the token.
    text: &'a str,
    pub rest: &'a str,
    pub token: Token<'a>,
    notation: Notation,
    pub variable: Option<&'a str>,
    /// How often the variable has come.
    pub mentions: usize,
    /// An `e` or an `i`, which the writer may have meant as the variable.
    letter_constant: Option<&'a str>,
    /// The first number such as `2d-1`, whose letter the writer may have meant as the variable.
    lettered_number: Option<&'a str>,
    /// The names that were read as functions.
    pub called: Vec<&'a str>,
    /// What the statement before has defined, until it is used.
    pub defined: Option<(&'a str, Operand<'a>)>,
    /// The names of a program, while one is read.
    pub definitions: Option<Box<Definitions<'a>>>,
    has_python_power: bool,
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
        match (self.variable.filter(|_| self.mentions > 0), self.lettered_number) {
            (variable, Some(number)) if variable.is_none_or(|name| number.contains(name)) => {
                let message = format!(
                    "`{}` may be one number or hold the variable; write `e` for an exponent, or add `*`",
                    excerpt(number)
                );
                return Err(Fault::ambiguous(number, message));
            }
            (Some(name), _) if self.called.contains(&name) => {
                let message =
                    format!("`{}` is both a function and the variable; add `*`", excerpt(name));
                return Err(Fault::ambiguous(name, message));
            }
            (Some(name), _) if split_lost_power(name).is_some() => {
                let message = format!(
                    "`{}` is taken as the name of the variable; a power needs `^`",
                    excerpt(name)
                );
                self.job.note(name, message);
            }
            (_, Some(number)) if !number.contains('.') && number.contains(['+', '-']) => {
                self.job.note(
                    number,
                    format!("`{}` is read as one number, with an exponent", excerpt(number)),
                );
            }
            (None, _) if let Some(letter) = self.letter_constant => {
                self.job.note(letter, "`e` and `i` are constants, so there is no variable");
            }
            _ => {}
        }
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

    fn nested<T>(&mut self, rule: Rule<'a, 'b, 'c, T>) -> Parsed<'a, T> {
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

    pub fn sum(&mut self) -> Parsed<'a, Tree<'a>> {
        let start = self.token.text;
        let first = self.product()?;
        if !matches!(self.token.kind, Kind::Symbol('+' | '-')) {
            return Ok(first);
        }
        let (mut terms, mut after_cell) = (vec![first], false);
        while let Kind::Symbol(sign @ ('+' | '-')) = self.token.kind {
            let operator = self.advance();
            if operator.starts_line && sign == '-' && self.job.depth == 0 {
                self.job.note(operator.text, "read as continuing the line above");
            }
            let is_spaced_as_cell = operator.follows_blank && !self.token.follows_blank;
            let term = self.product()?;
            let is_cell = is_spaced_as_cell && matches!(term.node, Node::Decimal);
            if std::mem::replace(&mut after_cell, is_cell) && is_cell {
                let message = "these numbers may be terms of a sum or a list; put a space after each sign of a sum";
                return Err(Fault::ambiguous(operator.text, message));
            }
            terms.push(if sign == '-' { term.neg(operator.text) } else { term });
        }
        Ok(Node::Sum(terms.into()).at(start))
    }

    fn product(&mut self) -> Parsed<'a, Tree<'a>> {
        let (start, before) = (self.token.text, self.mentions);
        let first = self.signed()?;
        if !matches!(self.token.kind, Kind::Symbol('*' | '/')) && !self.implies_product() {
            return Ok(first);
        }
        let (mut factors, mut divided) = (vec![first], false);
        loop {
            let (operator, so_far) = (self.token, self.mentions);
            let place = operator.text;
            let factor = if self.take('*') {
                divided = false;
                self.signed()?
            } else if self.take('/') {
                if place == "//" {
                    self.check_julia_quotient(place, divided, &factors[factors.len() - 1])?;
                }
                divided = true;
                Node::Reciprocal(self.signed()?.into()).at(place)
            } else if self.implies_product() {
                self.check_juxtaposition(&factors[factors.len() - 1])?;
                let factor = self.power()?;
                // `1/2x` is half of x, but `x/2pi` and `(x+1)/2x` have two readings.
                if std::mem::take(&mut divided) && (self.mentions == so_far || so_far > before) {
                    let message = "this factor may be above or below the `/`; add brackets or `*`";
                    return Err(Fault::ambiguous(place, message));
                }
                factor
            } else {
                return Ok(Node::Product(factors.into()).at(start));
            };
            factors.push(factor);
        }
    }

    /// Julia's `1//3` is a third, but Python's is 0.
    fn check_julia_quotient(&self, place: &'a str, divided: bool, left: &Tree) -> Parsed<'a, ()> {
        let left = if let Node::Neg(inner) = &left.node { inner } else { left };
        let right = self.token.text.trim_start_matches('-');
        if divided
            || self.has_python_power
            || !is_integer(left.place)
            || !is_integer(right) && !right.is_empty()
        {
            let message = "`//` may be an exact quotient, a rounded one or a comment; write `/`";
            return Err(Fault::ambiguous(place, message));
        }
        Ok(())
    }

    /// Refuses what only looks like a product with the factor that comes next.
    fn check_juxtaposition(&self, left: &Tree<'a>) -> Parsed<'a, ()> {
        let left = if let Node::Neg(inner) = &left.node { inner } else { left };
        let is_number = matches!(left.node, Node::Decimal);
        let next = || lexer::tokens(self.rest).map(|(token, _)| token);
        let texts = |count| next().take(count).map(|token| token.text).collect::<Vec<_>>();
        let message = match self.token.kind {
            Kind::E
                if is_number
                    && matches!(texts(3)[..], ["+" | "-", digits, ..] if is_integer(digits))
                    && (left.place.contains('.')
                        || self
                            .rest
                            .trim_start_matches(['+', '-'])
                            .starts_with(|c: char| c.is_ascii_digit())) =>
            {
                "this may be a decimal exponent or the constant e; close the gaps, or add `*`"
            }
            Kind::Frac
                if is_number
                    && is_integer(left.place)
                    && (matches!(texts(6)[..], ["{", a, "}", "{", b, "}"] if is_integer(a) && is_integer(b))
                        || texts(1).iter().all(|text| is_integer(text))) =>
            {
                "this may be a mixed number or a product; add `+` or `\\cdot`"
            }
            Kind::Symbol('(')
                if self.token.follows_blank
                    && matches!(texts(3)[..], [label, ")"] if after_decimal(label, Notation::Plain) == Some("")) =>
            {
                "this may be a factor or the number of the equation; add `*`, or take it out"
            }
            Kind::Symbol('(')
                if matches!(left.node, Node::Variable)
                    && scan::span(self.text, left.place, self.token.text).len()
                        == left.place.len() + 1
                    && matches!(texts(2)[..], [index, ")"] if is_integer(index)) =>
            {
                "this may be a factor or an index; add `*`, or take it out"
            }
            _ => return Ok(()),
        };
        Err(Fault::ambiguous(self.token.text, message))
    }

    fn implies_product(&self) -> bool {
        use Kind::{E, Frac, I, Name, Pi, Symbol};
        let starts_factor = matches!(
            self.token.kind,
            Name | I | Pi | E | Frac | Kind::Function(_) | Symbol('(' | '[' | '{')
        );
        // Mathematica and Maple print `2.5 10^-3`.
        let is_scale = || {
            let before = self.text[..offset(self.text, self.token.text)].strip_suffix(' ');
            before.is_some_and(|before| {
                before.trim_end_matches(|c: char| c.is_ascii_digit()).ends_with('.')
            }) && (self.rest.starts_with('^') || self.rest.starts_with(lexer::SUPERSCRIPTS))
        };
        !self.token.starts_line && (starts_factor || self.token.text == "10" && is_scale())
    }

    fn signed(&mut self) -> Parsed<'a, Tree<'a>> {
        let place = self.token.text;
        if self.take('-') {
            Ok(self.nested(Self::signed)?.neg(place))
        } else if self.take('+') {
            self.nested(Self::signed)
        } else {
            self.power()
        }
    }

    fn power(&mut self) -> Parsed<'a, Tree<'a>> {
        let base = self.atom()?;
        let place = self.token.text;
        let exponent = if self.token.kind == Kind::Superscript {
            let Some(value) = lexer::lowered(place) else {
                return self.expected("a whole exponent");
            };
            Limit::CoefficientBits.check(value.unsigned_abs() as f64).at(place)?;
            self.advance();
            Node::Integer(value).at(place)
        } else if self.take('^') {
            self.nested(Self::signed)?
        } else {
            return Ok(base);
        };
        Ok(base.pow(exponent, place))
    }

    fn atom(&mut self) -> Parsed<'a, Tree<'a>> {
        let place = self.token.text;
        self.job.budget.count_atom().at(place)?;
        let integer = |value: u8| Node::Integer(value.into()).at(place);
        let tree = match self.token.kind {
            Kind::Symbol('(' | '{') => return self.group(),
            Kind::Symbol('[') => {
                let before = self.mentions;
                let group = self.group()?;
                let message =
                    "`[` may start a list or an index; use round brackets to group numbers";
                return if self.mentions > before {
                    Ok(group)
                } else {
                    Err(Fault::ambiguous(place, message))
                };
            }
            Kind::Name => return self.name(),
            Kind::Function(function) => return self.function(function),
            Kind::Frac => {
                self.advance();
                return Ok(self
                    .nested(Self::tex_argument)?
                    .over(self.nested(Self::tex_argument)?, place));
            }
            Kind::Decimal => {
                if place.contains(['d', 'D', 'f', 'q', 'Q'])
                    && after_decimal(place, Notation::Spaced) != Some("")
                {
                    self.lettered_number.get_or_insert(place);
                }
                Node::Decimal.at(place)
            }
            Kind::Imaginary => {
                Node::Decimal.at(&place[..place.len() - 1]).times(Node::I.at(place), place)
            }
            Kind::Vulgar([above, below]) => integer(above).over(integer(below), place),
            Kind::Pi => Node::Pi.at(place),
            Kind::I => Node::I.at(place),
            Kind::E => Node::Call(Function::Exp, integer(1).into()).at(place),
            _ => return self.expected("a number, a name or `(`"),
        };
        if matches!(self.token.kind, Kind::E | Kind::I) {
            self.letter_constant = Some(place);
        }
        self.advance();
        Ok(tree)
    }

    fn group(&mut self) -> Parsed<'a, Tree<'a>> {
        let close = match self.advance().kind {
            Kind::Symbol('(') => ')',
            Kind::Symbol('[') => ']',
            _ => '}',
        };
        let start = self.token.text;
        let mut tree = self.nested(Self::sum)?;
        // Fortran's `(1.0, 2.0)`, whose points show that the comma is no decimal one.
        let has_point = |text: &str| text.contains('.') && is_decimal(text.trim());
        if close == ')'
            && self.token.text == ","
            && has_point(&self.text[offset(self.text, start)..offset(self.text, self.token.text)])
            && self.rest.split_once(')').is_some_and(|parts| has_point(parts.0))
        {
            let comma = self.advance().text;
            tree = tree.plus_i_times(self.signed()?, comma);
        }
        if self.take(close) { Ok(tree) } else { self.expected(&format!("`{close}`")) }
    }

    fn function(&mut self, function: Function) -> Parsed<'a, Tree<'a>> {
        let place = self.advance().text;
        if self.token.kind != Kind::Symbol('[') {
            return Ok(Node::Call(function, self.nested(Self::atom)?.into()).at(place));
        }
        let inner = self.group()?;
        if place != "\\sqrt" {
            return Ok(Node::Call(function, inner.into()).at(place));
        }
        let exponent = Node::Reciprocal(inner.into()).at(place);
        Ok(self.nested(Self::tex_argument)?.pow(exponent, place))
    }

    /// As TeX takes it: `\frac12` is a half.
    fn tex_argument(&mut self) -> Parsed<'a, Tree<'a>> {
        let ahead = self.ahead();
        if !ahead.starts_with(|c: char| c.is_ascii_digit()) {
            return self.atom();
        }
        self.seek(&ahead[1..]);
        Ok(Node::Decimal.at(&ahead[..1]))
    }

    fn name(&mut self) -> Parsed<'a, Tree<'a>> {
        if let Some(tree) = self.reference()? {
            return Ok(tree);
        }
        if let Some(tree) = self.call()? {
            return Ok(tree);
        }
        let name = self.token.text;
        if self.variable != Some(name) && self.is_unknown_call(name) || name.contains('.') {
            return Err(super::call::not_understood(name));
        }
        self.advance();
        self.mention(name)
    }

    /// Whether a bracket follows `name` that cannot be a factor, as in `sin(x)` or `f(1, 2)`.
    fn is_unknown_call(&self, name: &str) -> bool {
        let rest = self.rest.trim_start_matches(' ');
        let Some((inner, after)) = scan::bracket(rest).filter(|_| !rest.starts_with('{')) else {
            return false;
        };
        let is_whole_text = offset(self.text, name) == 0 && after.trim().is_empty();
        name.chars().count() > 2 && !name.starts_with('\\') && !inner.trim_start().starts_with(name)
            || inner.trim_start().starts_with('[')
            || scan::has(inner, b',')
            || is_whole_text && !has_variable(inner)
    }

    /// The variable, which `name` must be.
    pub fn mention(&mut self, name: &'a str) -> Parsed<'a, Tree<'a>> {
        self.mentions += 1;
        let shown = || excerpt(name);
        let is_slot = |name| ["#", "#1"].contains(&name);
        match self.variable {
            Some(known) if known == name || is_slot(known) && is_slot(name) => {}
            Some(known) => {
                let has_lost_power =
                    [known, name].iter().any(|name| split_lost_power(name).is_some());
                let advice = if has_lost_power { ", and a power needs `^`" } else { "" };
                let message = format!(
                    "two unknown names, `{}` and `{}`; one variable is allowed{advice}",
                    excerpt(known),
                    shown()
                );
                return Err(Fault::malformed(name, message));
            }
            None if ["ix", "iz", "ex", "pix", "piz"]
                .iter()
                .any(|run| run.eq_ignore_ascii_case(name)) =>
            {
                let message = format!("`{}` may be a name or a product; add `*`", shown());
                return Err(Fault::ambiguous(name, message));
            }
            None if name.starts_with(['e', 'E'])
                && is_integer(&name[1..])
                && self.text[..offset(self.text, name)]
                    .trim_end()
                    .ends_with(|c: char| c.is_ascii_digit()) =>
            {
                let message = format!(
                    "`{}` may be a name or a decimal exponent; close the gap, or add `*`",
                    shown()
                );
                return Err(Fault::ambiguous(name, message));
            }
            None => self.variable = Some(name),
        }
        Ok(Node::Variable.at(name))
    }
}

pub(super) fn is_integer(text: &str) -> bool {
    !text.is_empty() && text.bytes().all(|b| b.is_ascii_digit())
}

/// The `x` of a name such as `x2`, which may be a power that has lost its mark.
pub(super) fn split_lost_power(name: &str) -> Option<&str> {
    let stem = name.trim_end_matches(|c: char| c.is_ascii_digit());
    (stem != name && stem.ends_with(char::is_alphabetic)).then_some(stem)
}
