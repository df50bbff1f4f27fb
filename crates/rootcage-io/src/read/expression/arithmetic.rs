//! Arithmetic, by recursive descent.
//!
//! ```text
//! sum     = product {("+" | "-") product}
//! product = signed {("*" | "/") signed | power}
//! signed  = ("+" | "-") signed | power
//! power   = atom [superscript | "^" signed]
//! atom    = number | name | call | function atom | "\frac" atom atom | bracket sum bracket
//! ```

use super::lexer::{self, Kind};
use super::parser::Parser;
use crate::limits::Limit;
use crate::read::error::{At, Fault, Parsed, offset};
use crate::read::literal::{Notation, after_decimal, is_decimal};
use crate::read::tree::{Function, Node, Tree};

impl<'a> Parser<'a, '_, '_> {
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
}
