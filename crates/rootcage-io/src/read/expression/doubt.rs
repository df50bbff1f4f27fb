//! Text that keeps the grammar, but that its writer may have meant otherwise.

use super::call::member;
use super::has_variable;
use super::lexer::{self, Kind};
use super::parser::{Parser, is_integer};
use crate::read::error::{Fault, Parsed, excerpt, offset};
use crate::read::literal::{Notation, after_decimal};
use crate::read::scan;
use crate::read::tree::{Node, Tree};

impl<'a> Parser<'a, '_, '_> {
    /// The doubts about letters that only the whole text can settle.
    pub fn check_names(&mut self) -> Parsed<'a, ()> {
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
            (Some(name), _) if member(name).is_some() => {
                let name_shown = excerpt(name);
                let message = format!(
                    "`{name_shown}` is taken as the name of the variable; for the member of a \
                     basis, write `{name_shown}(x)`"
                );
                self.job.note(name, message);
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
        Ok(())
    }

    /// Julia's `1//3` is a third, but Python's is 0.
    pub fn check_julia_quotient(
        &self,
        place: &'a str,
        divided: bool,
        left: &Tree,
    ) -> Parsed<'a, ()> {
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
    pub fn check_juxtaposition(&self, left: &Tree<'a>) -> Parsed<'a, ()> {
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

    /// Whether a bracket follows `name` that cannot be a factor, as in `sin(x)` or `f(1, 2)`.
    pub fn is_unknown_call(&self, name: &str) -> bool {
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

/// The `x` of a name such as `x2`, which may be a power that has lost its mark.
pub(super) fn split_lost_power(name: &str) -> Option<&str> {
    let stem = name.trim_end_matches(|c: char| c.is_ascii_digit());
    (stem != name && stem.ends_with(char::is_alphabetic)).then_some(stem)
}
