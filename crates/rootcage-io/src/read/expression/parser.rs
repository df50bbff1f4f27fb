//! Recursive descent that computes as it reads.
//!
//! ```text
//! equation = sum ["=" sum] [";"]
//! sum      = product {("+" | "-") product}
//! product  = signed {("*" | "/") signed | power}
//! signed   = ("+" | "-") signed | power
//! power    = atom [superscript | "^" signed]
//! atom     = number | name | function atom | "(" sum ")" | "{" sum "}"
//! ```

use super::formula::Formula;
use super::function::Function;
use super::lexer::{self, Kind, Token};
use super::product::Product;
use super::sum::Sum;
use super::term::{self, Term};
use super::value::Value;
use crate::budget::Budget;
use crate::limits::Limit;
use crate::read::error::{At, Fault, Parsed, excerpt};
use crate::read::literal;

pub(super) struct Parser<'a, 'b> {
    token: Token<'a>,
    rest: &'a str,
    budget: &'b mut Budget,
    depth: u32,
    variable: Option<&'a str>,
    pub met_variable: bool,
    /// The first line that starts with a sign, and so could be a polynomial of its own.
    pub continued: Option<&'a str>,
    /// An `e` or an `i`, which the writer may have meant as the variable.
    pub letter_constant: Option<&'a str>,
}

impl<'a, 'b> Parser<'a, 'b> {
    pub fn new(
        text: &'a str,
        variable: Option<&'a str>,
        budget: &'b mut Budget,
    ) -> Parsed<'a, Self> {
        let (token, rest) = lexer::next(text)?;
        Ok(Parser {
            token,
            rest,
            budget,
            depth: 0,
            variable,
            met_variable: false,
            continued: None,
            letter_constant: None,
        })
    }

    fn advance(&mut self) -> Parsed<'a, Token<'a>> {
        let token;
        (token, self.rest) = lexer::next(self.rest)?;
        Ok(std::mem::replace(&mut self.token, token))
    }

    fn take(&mut self, symbol: char) -> Parsed<'a, bool> {
        let found = self.token.kind == Kind::Symbol(symbol);
        if found {
            self.advance()?;
        }
        Ok(found)
    }

    fn expected(&self, wanted: &str) -> Fault<'a> {
        let found = match self.token.kind {
            Kind::End => "the end".into(),
            _ => format!("`{}`", excerpt(self.token.text)),
        };
        Fault::malformed(self.token.text, format!("expected {wanted}, found {found}"))
    }

    fn nested(&mut self, rule: fn(&mut Self) -> Parsed<'a, Value>) -> Parsed<'a, Value> {
        self.depth += 1;
        Limit::Nesting.check(self.depth.into()).at(self.token.text)?;
        let value = rule(self);
        self.depth -= 1;
        value
    }

    pub fn equation(&mut self) -> Parsed<'a, Value> {
        let mut value = self.sum()?;
        let place = self.token.text;
        if self.take('=')? {
            let right = self.sum()?.neg(self.budget).at(place)?;
            let mut sum = Sum::default();
            [value, right].into_iter().try_for_each(|side| sum.add(side, self.budget)).at(place)?;
            value = sum.finish(self.budget).at(place)?;
        }
        self.take(';')?;
        match self.token.kind {
            Kind::End => Ok(value),
            _ if self.token.starts_line => Err(Fault::ambiguous(
                self.token.text,
                "this line does not continue the one above; is the input a batch, one polynomial a line?",
            )),
            _ => Err(self.expected("an operator")),
        }
    }

    fn sum(&mut self) -> Parsed<'a, Value> {
        let start = self.token.text;
        let first = self.product()?;
        if !matches!(self.token.kind, Kind::Symbol('+' | '-')) {
            return Ok(first);
        }
        let mut sum = Sum::default();
        sum.add(first, self.budget).at(start)?;
        while let Kind::Symbol(sign @ ('+' | '-')) = self.token.kind {
            let token = self.advance()?;
            if token.starts_line && sign == '-' && self.depth == 0 {
                self.continued.get_or_insert(token.text);
            }
            let term = self.product()?;
            let term = if sign == '-' { term.neg(self.budget) } else { Ok(term) };
            term.and_then(|term| sum.add(term, self.budget)).at(token.text)?;
        }
        sum.finish(self.budget).at(start)
    }

    fn product(&mut self) -> Parsed<'a, Value> {
        let start = self.token.text;
        let first = self.signed()?;
        if !matches!(self.token.kind, Kind::Symbol('*' | '/')) && !self.implies_product() {
            return Ok(first);
        }
        let mut product = Product::new();
        product.multiply(first, self.budget).at(start)?;
        let mut divided = false;
        loop {
            let place = self.token.text;
            let factor = if self.take('*')? {
                divided = false;
                self.signed()?
            } else if self.take('/')? {
                divided = true;
                self.signed()?.reciprocal(self.budget).at(place)?
            } else if self.implies_product() {
                // `1/2x` can only be `x/2` in a polynomial, but `x/2pi` has two readings.
                let factor = self.power()?;
                if std::mem::take(&mut divided) && factor.degree() == 0 {
                    let message = "this factor may be above or below the `/`; add brackets or `*`";
                    return Err(Fault::ambiguous(place, message));
                }
                factor
            } else {
                return product.finish(self.budget).at(start);
            };
            product.multiply(factor, self.budget).at(place)?;
        }
    }

    fn implies_product(&self) -> bool {
        use Kind::{E, I, Pi, Symbol, Variable};
        !self.token.starts_line
            && matches!(
                self.token.kind,
                Variable | I | Pi | E | Kind::Function(_) | Symbol('(' | '{')
            )
    }

    fn signed(&mut self) -> Parsed<'a, Value> {
        let place = self.token.text;
        if self.take('-')? {
            self.nested(Self::signed)?.neg(self.budget).at(place)
        } else if self.take('+')? {
            self.nested(Self::signed)
        } else {
            self.power()
        }
    }

    fn power(&mut self) -> Parsed<'a, Value> {
        let base = self.atom()?;
        let place = self.token.text;
        let exponent = if self.token.kind == Kind::Superscript {
            self.advance()?;
            self.number(&lexer::lowered(place), Term::real, place)?
        } else if self.take('^')? {
            self.nested(Self::signed)?
        } else {
            return Ok(base);
        };
        base.pow(exponent, self.budget).at(place)
    }

    fn atom(&mut self) -> Parsed<'a, Value> {
        let place = self.token.text;
        if let Kind::Symbol(open @ ('(' | '{')) = self.token.kind {
            self.advance()?;
            let value = self.nested(Self::sum)?;
            let close = if open == '(' { ')' } else { '}' };
            return if self.take(close)? {
                Ok(value)
            } else {
                Err(self.expected(&format!("`{close}`")))
            };
        }
        if matches!(self.token.kind, Kind::Symbol(_) | Kind::Superscript | Kind::End) {
            return Err(self.expected("a number, a name or `(`"));
        }
        if matches!(self.token.kind, Kind::E | Kind::I) {
            self.letter_constant = Some(place);
        }
        match self.advance()?.kind {
            Kind::Real => self.number(place, Term::real, place),
            Kind::Imaginary => self.number(&place[..place.len() - 1], Term::imaginary, place),
            Kind::I => Ok(Value::Term(Term::I)),
            Kind::Pi => Formula::pi(self.budget).map(Value::Inexact).at(place),
            Kind::E => Value::Term(Term::ONE).apply(Function::Exp, self.budget).at(place),
            Kind::Function(function) => {
                self.nested(Self::atom)?.apply(function, self.budget).at(place)
            }
            _ => self.variable(place),
        }
    }

    fn number(
        &mut self,
        decimal: &str,
        term: fn(malachite::Rational) -> Term,
        place: &'a str,
    ) -> Parsed<'a, Value> {
        let number = literal::decimal(decimal).at(place)?;
        Ok(Value::Term(term(term::rational(number, self.budget).at(place)?)))
    }

    fn variable(&mut self, name: &'a str) -> Parsed<'a, Value> {
        self.met_variable = true;
        let shown = || excerpt(name);
        match self.variable {
            Some(known) if known == name => {}
            Some(known) => {
                let known = excerpt(known);
                let message = format!(
                    "two unknown names, `{known}` and `{}`; one variable is allowed",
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
            None if name.chars().count() > 2 && self.is_call(name) => {
                let message = format!("unknown function `{}`; known are sqrt, exp and ln", shown());
                return Err(Fault::malformed(name, message));
            }
            None => self.variable = Some(name),
        }
        Ok(Value::Term(Term::VARIABLE))
    }

    /// Whether a bracket follows `name` that does not start with it again, as in `sin(x)`.
    fn is_call(&self, name: &str) -> bool {
        self.token.kind == Kind::Symbol('(')
            && lexer::tokens(self.rest).next().is_some_and(|token| token.text != name)
    }
}
