//! Names with arguments: each is understood, or refused by name.

use super::Operand;
use super::lexer::Kind;
use super::parser::{Parser, is_integer};
use super::statement::SCAN_COST;
use crate::limits::Limit;
use crate::read::Order;
use crate::read::dialect::{self, Operation, Wrapper, among, find, unqualified};
use crate::read::error::{At, Fault, Parsed, excerpt};
use crate::read::list::{Frame, Meaning, named};
use crate::read::scan;
use crate::read::tree::{Basis, Node, Tree};

pub(super) fn operation(name: &str) -> Option<Operation> {
    find(dialect::OPERATIONS, unqualified(name))
}

/// The basis and the index of a name such as `T_3`, `T_{3}` or `T₃`.
pub(super) fn member(name: &str) -> Option<(Basis, u32)> {
    let name = name.replace(['{', '}'], "");
    let (letters, subscript) = name.split_at(name.find(|c: char| !c.is_ascii_alphabetic())?);
    let digits: String = match subscript.strip_prefix('_') {
        Some(digits) => digits.into(),
        None => subscript
            .chars()
            .map(|c| char::from_digit((c as u32).wrapping_sub('₀' as u32), 10))
            .collect::<Option<_>>()?,
    };
    Some((find(dialect::MEMBER_LETTERS, letters)?, digits.parse().ok()?))
}

pub(super) fn not_understood(name: &str) -> Fault<'_> {
    let shown = excerpt(name);
    let message = match find(dialect::WRAPPERS, unqualified(name)) {
        Some(_) => format!(
            "`{shown}` is understood only around the whole polynomial, with its usual arguments"
        ),
        None => format!(
            "unknown function `{shown}`; it could change the polynomial, so give its result"
        ),
    };
    Fault::malformed(name, message)
}

/// A name and the bracket after it.
struct Call<'a> {
    name: &'a str,
    is_square: bool,
    inner: &'a str,
    after: &'a str,
}

impl<'a> Call<'a> {
    fn arguments(&self) -> impl Iterator<Item = &'a str> + use<'a> {
        scan::split(self.inner, b',').filter(|argument| !argument.is_empty())
    }

    fn refusal(&self, argument: &'a str) -> Fault<'a> {
        let message = format!(
            "`{}` is not understood as an argument of `{}`, and could change the polynomial",
            excerpt(&argument.replace('\n', " ")),
            excerpt(self.name)
        );
        Fault::malformed(argument, message)
    }
}

impl<'a> Parser<'a, '_, '_> {
    fn has_bracket_ahead(&self) -> bool {
        self.rest.trim_start_matches(' ').starts_with(['(', '[', '{', '\\'])
    }

    fn call_ahead(&mut self) -> Parsed<'a, Option<Call<'a>>> {
        let name = self.token.text;
        // Julia's types have parameters, as in `Polynomial{Float64}(…)`.
        let typed = scan::bracket(self.rest)
            .filter(|parts| self.rest.starts_with('{') && parts.0.starts_with(char::is_uppercase));
        let (rest, breaks) = super::lexer::skip_blanks(typed.map_or(self.rest, |parts| parts.1));
        let found = scan::bracket(rest)
            .filter(|_| !breaks && !rest.starts_with('{') && self.variable != Some(name));
        let Some((inner, after)) = found.filter(|parts| {
            parts.0.split(|c: char| !c.is_alphanumeric()).next() != Some(name) || name.len() > 1
        }) else {
            return Ok(None);
        };
        self.job.budget.spend(inner.len() as f64 * SCAN_COST).at(name)?;
        let inner = inner.strip_suffix("\\right").unwrap_or(inner);
        Ok(Some(Call { name, is_square: rest.starts_with('['), inner, after }))
    }

    /// The value of a function inside an expression, if one starts here.
    pub fn call(&mut self) -> Parsed<'a, Option<Tree<'a>>> {
        let name = self.token.text;
        if !self.has_bracket_ahead() || self.variable == Some(name) {
            return Ok(None);
        }
        let (operation, member) = (operation(name), member(name));
        let Some(call) =
            (if operation.is_some() || member.is_some() { self.call_ahead()? } else { None })
        else {
            return Ok(None);
        };
        if !self.called.contains(&name) && member.is_none() {
            self.called.push(name);
        }
        let mut texts: Vec<&str> = Vec::new();
        for argument in call.arguments() {
            match (named(argument), operation, texts.len()) {
                (None, ..) => texts.push(scan::unquoted(argument)),
                (Some(("precision" | "kind", _)), ..) => {}
                (Some(("real", value)), Some(Operation::Complex), 0)
                | (Some(("imag" | "imaginary", value)), Some(Operation::Complex), 1) => {
                    texts.push(scan::unquoted(value))
                }
                _ => return Err(call.refusal(argument)),
            }
        }
        let mut arguments = texts
            .iter()
            .map(|text| self.within(text, Parser::sum))
            .collect::<Result<Vec<_>, _>>()?;
        let surplus =
            || texts.last().map_or_else(|| not_understood(name), |last| call.refusal(last));
        let tree = match (operation, member, &texts[..]) {
            (Some(Operation::Sum), _, [_, ..]) => Node::Sum(arguments.into()).at(name),
            (Some(Operation::Product), _, [_, ..]) => Node::Product(arguments.into()).at(name),
            (Some(Operation::Same | Operation::Quotient | Operation::Complex), _, [_]) => {
                arguments.remove(0)
            }
            (Some(Operation::Whole), _, [whole]) if is_integer(whole.trim_start_matches('-')) => {
                arguments.remove(0)
            }
            (Some(Operation::Call(function)), _, [_]) => {
                Node::Call(function, arguments.remove(0).into()).at(name)
            }
            (None, Some((basis, index)), [_]) => {
                if basis != Basis::Chebyshev {
                    self.job.note(
                        name,
                        format!(
                            "names such as `{}_k` are read as the {} basis",
                            name.split(|c: char| !c.is_ascii_alphabetic())
                                .find(|s| !s.is_empty())
                                .unwrap_or(name),
                            basis.name()
                        ),
                    );
                }
                Node::Member(basis, index, arguments.remove(0).into()).at(name)
            }
            (Some(operation), _, [index, _]) => {
                let (second, first) = (arguments.remove(1), arguments.remove(0));
                match operation {
                    Operation::Quotient => first.over(second, name),
                    Operation::Power => first.pow(second, name),
                    Operation::Complex => first.plus_i_times(second, name),
                    Operation::Member(basis) if is_integer(index) => Node::Member(
                        basis,
                        index.parse().map_err(|_| Limit::Degree).at(index)?,
                        second.into(),
                    )
                    .at(name),
                    _ => return Err(surplus()),
                }
            }
            _ => return Err(surplus()),
        };
        self.seek(call.after);
        Ok(Some(tree))
    }

    /// What a name around all of an operand makes of it, if one starts here.
    pub fn wrapper(&mut self) -> Parsed<'a, Option<Operand<'a>>> {
        if self.token.kind != Kind::Name || !self.has_bracket_ahead() {
            return Ok(None);
        }
        let name = unqualified(self.token.text);
        // The module may settle what the name alone leaves open.
        let dots = self.token.text.rmatch_indices('.').nth(1).map_or(0, |found| found.0 + 1);
        let in_module =
            find(dialect::WRAPPERS, &self.token.text[dots..]).filter(|_| name != self.token.text);
        let (wrapper, is_type) =
            (in_module.or(find(dialect::WRAPPERS, name)), among(dialect::ELEMENT_TYPES, name));
        if wrapper.is_none() && !is_type {
            return Ok(None);
        }
        let Some(call) = self.call_ahead()?.filter(|call| self.ends_operand(call.after)) else {
            return Ok(None);
        };
        let starts_with_index =
            call.arguments().next().is_some_and(is_integer) && operation(name).is_some();
        let operand = match wrapper {
            None if call.is_square => Operand::List(self.list(call.inner, Frame::Brackets)?),
            Some(Wrapper::Cells) => Operand::List(self.list(call.inner, Frame::Brackets)?),
            // `ChebyshevT(5, x)` is one member of the basis.
            Some(wrapper) if !starts_with_index => self.unwrap(wrapper, &call)?,
            _ => return Ok(None),
        };
        self.seek(call.after);
        Ok(Some(operand))
    }

    fn unwrap(&mut self, wrapper: Wrapper, call: &Call<'a>) -> Parsed<'a, Operand<'a>> {
        let mut arguments = call.arguments();
        let first = arguments.next().ok_or_else(|| not_understood(call.name))?;
        let first = named(first)
            .filter(|(key, _)| among("coef coeffs c_or_r", key))
            .map_or(first, |parts| parts.1);
        let mut operand = self.within(first, Parser::equation)?;
        if wrapper == Wrapper::Equation {
            let (Operand::Expression(left), Some(right)) = (operand, arguments.next()) else {
                return Err(not_understood(call.name));
            };
            operand = Operand::Expression(left.minus(self.within(right, Parser::sum)?, call.name));
        }
        let has_variable = self.mentions > 0;
        let mut meaning = match wrapper {
            Wrapper::Series(basis, order) => Meaning::of_class(call.name, basis, order),
            Wrapper::Roots(order) => Meaning::of_class(call.name, Basis::Monomial, order),
            _ => Meaning::new(call.name),
        };
        let list = match &operand {
            Operand::List(list) => Some(list),
            _ => None,
        };
        if call.name == "roots" && list.is_some() && self.job.settings.reader.order.is_none() {
            self.job.note(call.name, "`roots` is read as MATLAB's, with the constant last");
        }
        for argument in arguments {
            let symbol = argument.trim_start_matches([':', '\'']);
            let is_symbol =
                symbol.chars().all(char::is_alphabetic) && !among("True TRUE true", symbol);
            match (named(argument), wrapper) {
                (Some((key, value)), Wrapper::Array) if key == "dtype" => {
                    meaning.take(key, value, list, self.job)?
                }
                (Some((key, value)), Wrapper::Series(..)) => {
                    meaning.take(key, value, list, self.job)?
                }
                (None, Wrapper::Array) if list.is_some() => meaning
                    .take("dtype", argument, list, self.job)
                    .map_err(|_| call.refusal(argument))?,
                // With a variable after it, the list is SymPy's.
                (None, Wrapper::Series(_, order)) if list.is_some() && is_symbol => {
                    meaning.order = order.or((symbol == argument).then_some(Order::Descending));
                }
                (None, _) if list.is_none() && self.variable == Some(argument) => {}
                _ => return Err(call.refusal(argument)),
            }
        }
        Ok(match (wrapper, operand) {
            (Wrapper::Show | Wrapper::Equation, operand)
            | (Wrapper::Array, operand @ Operand::List(_)) => operand,
            (Wrapper::Array, operand) if operation(call.name).is_some() => operand,
            (Wrapper::Series(..) | Wrapper::Roots(_), Operand::List(list)) => {
                Operand::Made(list.series(meaning, self.job)?)
            }
            // Of a matrix, `poly` is the characteristic polynomial.
            (Wrapper::FromRoots, Operand::List(list))
                if list.place.contains(',') || !list.place.contains('\n') =>
            {
                Operand::Made(list.roots()?)
            }
            (Wrapper::Roots(_) | Wrapper::Solve, Operand::Made(tree)) => Operand::Made(tree),
            (
                Wrapper::Series(..) | Wrapper::FromRoots | Wrapper::Roots(_) | Wrapper::Solve,
                Operand::Expression(tree),
            ) if has_variable => Operand::Made(tree),
            _ => return Err(call.refusal(first)),
        })
    }
}
