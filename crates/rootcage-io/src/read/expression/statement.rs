//! What stands around an expression: definitions, equations, and brackets that make a list.
//!
//! ```text
//! statements = statement {(";" | new line) statement}
//! statement  = [head] [lambda] equation
//! equation   = operand ["=" sum]
//! operand    = list | object | string | wrapper "(" operand {"," argument} ")" | sum
//! ```

use super::doubt::split_lost_power;
use super::lexer::{self, Kind};
use super::parser::Parser;
use super::{Operand, call, has_variable};
use crate::read::dialect;
use crate::read::error::{At, Fault, Parsed, excerpt};
use crate::read::list::{self, Frame, List};
use crate::read::literal::Notation;
use crate::read::scan;

/// What a pattern of [`dialect::HEADS`] or [`dialect::LAMBDAS`] has found.
#[derive(Clone, Copy, Default)]
struct Head<'a> {
    name: Option<&'a str>,
    variable: Option<&'a str>,
    /// Whether its mark could also be that of an equation.
    equates: bool,
}

fn after_head<'a>(pattern: &str, mut text: &'a str) -> Option<(Head<'a>, &'a str)> {
    let (mut head, mut in_word) = (Head::default(), false);
    for wanted in pattern.chars() {
        if !std::mem::replace(&mut in_word, wanted.is_ascii_lowercase()) || !in_word {
            text = lexer::skip_blanks(text).0;
        }
        let one_of = |marks: &[&str]| marks.iter().find_map(|mark| text.strip_prefix(mark));
        text = match wanted {
            'N' | 'V' => {
                let (token, rest) = Some(lexer::next(text, Notation::Plain))
                    .filter(|next| next.0.kind == Kind::Name)?;
                match wanted {
                    'N' => head.name = Some(token.text),
                    // Mathematica writes a parameter as `x_`.
                    _ => head.variable = Some(token.text.trim_end_matches('_')),
                }
                rest
            }
            '=' => {
                head.equates = !text.starts_with('<');
                one_of(dialect::ASSIGNMENTS)?
            }
            '>' => one_of(dialect::ARROWS)?,
            ' ' => text,
            _ => text.strip_prefix(wanted)?,
        };
    }
    (head.name.is_none() || head.name != head.variable).then_some((head, text))
}

impl<'a> Parser<'a, '_, '_> {
    /// A definition may be followed by statements that use it whole, as in `p = [1 2]; roots(p)`.
    pub fn statements(&mut self) -> Parsed<'a, Operand<'a>> {
        const MOST_STATEMENTS: usize = 8;
        let mut start = self.token;
        for _ in 0..MOST_STATEMENTS {
            let (name, operand) = self.statement()?;
            let mut is_ended = self.token.starts_line;
            while self.take(';') {
                is_ended = true;
            }
            if self.defined.is_some() {
                break;
            }
            if self.token.kind == Kind::End {
                return Ok(operand);
            }
            if !is_ended {
                return self.expected("an operator");
            }
            start = self.token;
            let Some(name) = name else { break };
            self.defined = Some((name, operand));
        }
        let message = match start.starts_line {
            true => {
                "this line does not continue the one above; is the input a batch, one polynomial a line?"
            }
            false => "a second statement; either could be the polynomial, so give only one",
        };
        Err(Fault::ambiguous(start.text, message))
    }

    fn head(&mut self, patterns: &[&str]) -> Option<Head<'a>> {
        let is_mark = |byte: u8| b"=:<>@(\\".contains(&byte) || !byte.is_ascii();
        if !self.ahead().bytes().take(256).any(is_mark) {
            return None;
        }
        let is_lambda_word = |head: &Head| head.name == Some("lambda") && !head.equates;
        let mut found = patterns.iter().filter_map(|pattern| after_head(pattern, self.ahead()));
        let (head, body) = found.find(|(head, _)| !is_lambda_word(head))?;
        if let Some(name) =
            head.name.filter(|name| head.variable.is_some() && call::member(name).is_some())
        {
            // `T_5(x) = 0` is an equation.
            if !has_variable(body) {
                return None;
            }
            self.job
                .note(name, format!("`{}` is read as the name of what follows it", excerpt(name)));
        }
        self.seek(body);
        Some(head)
    }

    /// The name that the statement defines, if any, and its value.
    fn statement(&mut self) -> Parsed<'a, (Option<&'a str>, Operand<'a>)> {
        let (place, before, uses_earlier) =
            (self.token.text, self.mentions, self.defined.is_some());
        let head = self.head(dialect::HEADS).unwrap_or_default();
        let lambda = self.head(dialect::LAMBDAS);
        let declared = lambda.and_then(|lambda| lambda.variable).or(head.variable);
        self.variable = self.variable.or(declared);
        let operand = self.equation()?;
        let (Some(name), None) = (head.name, head.variable.or(declared)) else {
            if lambda.is_some() && self.mentions == before {
                return Err(Fault::malformed(place, "the variable of this function is never used"));
            }
            return Ok((head.name, operand));
        };
        let is_polynomial = self.mentions > before && self.variable != Some(name);
        match operand {
            Operand::Expression(body) if !is_polynomial && !uses_earlier && head.equates => {
                Ok((None, Operand::Expression(self.mention(name)?.minus(body, name))))
            }
            Operand::Expression(_) if !is_polynomial && !uses_earlier => Err(Fault::malformed(
                name,
                format!("`{}` is not given a polynomial", excerpt(name)),
            )),
            _ if self.variable.is_some() && split_lost_power(name) == self.variable => {
                let message = format!(
                    "`{}` may be the name of the polynomial or a power; a power needs `^`",
                    excerpt(name)
                );
                Err(Fault::ambiguous(name, message))
            }
            operand => {
                self.job.labels.push(name);
                Ok((Some(name), operand))
            }
        }
    }

    pub fn equation(&mut self) -> Parsed<'a, Operand<'a>> {
        let operand = self.operand()?;
        let place = self.token.text;
        match operand {
            Operand::Expression(left) if self.take('=') => {
                Ok(Operand::Expression(left.minus(self.sum()?, place)))
            }
            operand => Ok(operand),
        }
    }

    pub fn operand(&mut self) -> Parsed<'a, Operand<'a>> {
        let (name, ahead) = (self.token.text, self.ahead());
        if let Some((_, operand)) = self.defined.take_if(|defined| defined.0 == name) {
            self.advance();
            return Ok(operand);
        }
        if let Some(string) = scan::words(ahead).next().filter(|_| ahead.starts_with(['"', '\''])) {
            let string = string.trim_end_matches(';');
            if scan::unquoted(string) != string {
                let operand = self.within(scan::unquoted(string), Parser::equation)?;
                self.seek(&ahead[string.len()..]);
                return Ok(operand);
            }
        }
        match self.bracketed()? {
            Some(operand) => Ok(operand),
            None => self.wrapper()?.map_or_else(|| self.sum().map(Operand::Expression), Ok),
        }
    }

    /// A list or an object, if its brackets hold all of the operand.
    fn bracketed(&mut self) -> Parsed<'a, Option<Operand<'a>>> {
        let ahead = self.ahead();
        let found = match ahead.strip_prefix('<') {
            Some(rest) => rest.split_once('>'),
            None => scan::bracket(ahead),
        };
        let Some((mut inner, after)) = found else {
            let unclosed = Fault::malformed(ahead, "this `[` is never closed");
            return if ahead.starts_with('[') { Err(unclosed) } else { Ok(None) };
        };
        self.job.budget.spend(inner.len() as f64 * SCAN_COST).at(ahead)?;
        let transposed = [".'", "'", "~", ".T"].iter().find_map(|mark| after.strip_prefix(mark));
        if !self.ends_operand(transposed.unwrap_or(after)) {
            return Ok(None);
        }
        let is_list = || {
            scan::has(inner, b',')
                || !has_variable(inner)
                    && scan::words(inner).nth(1).is_some()
                    && !inner.contains(" + ")
                    && !inner.contains(" - ")
        };
        let frame = match ahead.as_bytes()[0] {
            b'{' if let Some(operand) = self.object(inner)? => {
                self.seek(after);
                return Ok(Some(operand));
            }
            b'(' if let Some(cells) =
                inner.strip_prefix('/').and_then(|rest| rest.strip_suffix('/')) =>
            {
                inner = cells;
                Frame::Brackets
            }
            b'{' if scan::has(inner, b',') => Frame::Braces,
            b'(' | b'{' if !is_list() => return Ok(None),
            _ => Frame::Brackets,
        };
        let list = self.list(inner, frame)?;
        if after.starts_with('\'') && !list.is_real() {
            return Err(Fault::ambiguous(
                after,
                "`'` may conjugate these values or not; take it out",
            ));
        }
        self.seek(transposed.unwrap_or(after));
        Ok(Some(Operand::List(list)))
    }

    fn object(&mut self, inner: &'a str) -> Parsed<'a, Option<Operand<'a>>> {
        self.job.nested(inner, |job| list::object(inner, job))
    }

    pub fn list(&mut self, inner: &'a str, frame: Frame) -> Parsed<'a, List<'a>> {
        self.job.nested(inner, |job| List::framed(inner, frame, job))
    }

    /// Whether nothing in `after` can go on with what is before it.
    pub fn ends_operand(&self, after: &str) -> bool {
        let token = lexer::next(after, Notation::Plain).0;
        let is_operator = matches!(token.kind, Kind::Symbol('+' | '-' | '*' | '/' | '^' | '='));
        matches!(token.kind, Kind::End | Kind::Symbol(';')) || token.starts_line && !is_operator
    }
}

/// The steps for each byte of looking for a bracket's mate, which is done again at each depth.
pub(super) const SCAN_COST: f64 = 40.0;
