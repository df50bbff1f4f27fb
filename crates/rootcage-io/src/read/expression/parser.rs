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

use super::formula::{Formula, Function};
use super::lexer::{self, Kind, Token};
use super::value::{Budget, Value};
use crate::limits::Limit;
use crate::read::error::{At, Fault, Parsed, excerpt};
use crate::read::literal::ZERO;

pub(super) struct Parser<'a, 'b> {
    token: Token<'a>,
    rest: &'a str,
    budget: &'b mut Budget,
    depth: u32,
    variable: Option<&'a str>,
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
            let right = self.sum()?.neg();
            value = Value::sum(vec![value, right], self.budget).at(place)?;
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
        let place = self.token.text;
        let mut terms = vec![self.product()?];
        while let Kind::Symbol(sign @ ('+' | '-')) = self.token.kind {
            let token = self.advance()?;
            if token.starts_line && sign == '-' && self.depth == 0 {
                self.continued.get_or_insert(token.text);
            }
            let term = self.product()?;
            terms.push(if sign == '-' { term.neg() } else { term });
        }
        Value::sum(terms, self.budget).at(place)
    }

    fn product(&mut self) -> Parsed<'a, Value> {
        let start = self.token.text;
        let mut factors = vec![self.signed()?];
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
                return Value::product(factors, self.budget).at(start);
            };
            factors.push(factor);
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
        if self.take('-')? {
            Ok(self.nested(Self::signed)?.neg())
        } else if self.take('+')? {
            self.nested(Self::signed)
        } else {
            self.power()
        }
    }

    fn power(&mut self) -> Parsed<'a, Value> {
        let base = self.atom()?;
        let place = self.token.text;
        let exponent = if let Kind::Superscript(exponent) = self.token.kind.clone() {
            self.advance()?;
            Value::number([exponent, ZERO], self.budget).at(place)?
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
        if matches!(self.token.kind, Kind::Symbol(_) | Kind::Superscript(_) | Kind::End) {
            return Err(self.expected("a number, a name or `(`"));
        }
        if matches!(self.token.kind, Kind::E | Kind::I) {
            self.letter_constant = Some(place);
        }
        match self.advance()?.kind {
            Kind::Real(re) => Value::number([re, ZERO], self.budget).at(place),
            Kind::Imaginary(im) => Value::number([ZERO, im], self.budget).at(place),
            Kind::I => Ok(Value::i()),
            Kind::Pi => Ok(Value::Inexact(Formula::pi())),
            Kind::E => Value::integer(1).apply(Function::Exp).at(place),
            Kind::Function(function) => self.nested(Self::atom)?.apply(function).at(place),
            _ => self.variable(place),
        }
    }

    fn variable(&mut self, name: &'a str) -> Parsed<'a, Value> {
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
        Ok(Value::variable())
    }

    /// Whether a bracket follows `name` that does not start with it again, as in `sin(x)`.
    fn is_call(&self, name: &str) -> bool {
        self.token.kind == Kind::Symbol('(')
            && lexer::tokens(self.rest).next().is_some_and(|token| token.text != name)
    }
}
