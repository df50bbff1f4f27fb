//! The state of reading one polynomial, and the choice of its syntax.

use std::borrow::Cow;

use super::error::{At, Fault, Parsed};
use super::expression::{self, Operand};
use super::list::{self, Meaning};
use super::tree::Tree;
use super::{Basis, Coefficients, SeriesReader, Syntax, Warning, expand, pol};
use crate::budget::Budget;
use crate::limits::Limit;

/// A warning, and the slice of the input that it is about.
pub(super) type Note<'a> = (&'a str, Cow<'static, str>);

/// The reading of one polynomial.
pub(super) struct Job<'a, 'b> {
    pub settings: &'b SeriesReader,
    pub budget: &'b mut Budget,
    /// The warnings about what came before the data.
    pub opening: Vec<Warning>,
    pub notes: Vec<Note<'a>>,
    /// The titles, commands and names that were passed over. They may say what a list means.
    pub labels: Vec<&'a str>,
    /// How deep in brackets and lists the reading is.
    pub depth: u32,
    /// Whether the basis and the domain of the settings have been used.
    pub has_series: bool,
    /// Whether a list is wanted as it stands, and not as coefficients.
    pub wants_points: bool,
}

impl<'a, 'b> Job<'a, 'b> {
    pub fn new(settings: &'b SeriesReader, budget: &'b mut Budget) -> Job<'a, 'b> {
        Job {
            settings,
            budget,
            opening: Vec::new(),
            notes: Vec::new(),
            labels: Vec::new(),
            depth: 0,
            has_series: false,
            wants_points: false,
        }
    }

    /// Adds a warning, unless it has been given or there are plenty.
    pub fn note(&mut self, place: &'a str, message: impl Into<Cow<'static, str>>) {
        const MOST_NOTES: usize = 16;
        let message = message.into();
        if self.notes.len() < MOST_NOTES && self.notes.iter().all(|note| note.1 != message) {
            self.notes.push((place, message));
        }
    }

    pub fn nested<T>(
        &mut self,
        place: &'a str,
        rule: impl FnOnce(&mut Self) -> Parsed<'a, T>,
    ) -> Parsed<'a, T> {
        /// A list takes this many times the stack that a bracket does.
        const LEVELS: u32 = 4;
        self.depth += LEVELS;
        let value = Limit::Nesting.check(self.depth.into()).at(place).and_then(|()| rule(self));
        self.depth -= LEVELS;
        value
    }

    pub fn coefficients(&mut self, text: &'a str) -> Parsed<'a, Coefficients> {
        let tree = self.tree(text)?;
        expand::expand(tree, &mut self.notes, self.budget)
    }

    pub fn tree(&mut self, text: &'a str) -> Parsed<'a, Tree<'a>> {
        let tree =
            match self.settings.reader.syntax.or(pol::has_header(text).then_some(Syntax::Pol)) {
                Some(Syntax::Pol) => pol::read_pol(text, &mut self.notes)?,
                Some(Syntax::Ccl) => pol::read_ccl(text, &mut self.notes)?,
                _ => match self.operand(text)? {
                    Operand::List(list) => list.series(Meaning::new(text), self)?,
                    Operand::Expression(tree) | Operand::Made(tree) => tree,
                },
            };
        let SeriesReader { basis, domain, .. } = self.settings;
        if !self.has_series && (basis.unwrap_or_default() != Basis::Monomial || domain.is_some()) {
            let message = "a basis or a domain is for a list of coefficients, and this is none";
            return Err(Fault::malformed(text, message));
        }
        Ok(tree)
    }

    pub fn operand(&mut self, text: &'a str) -> Parsed<'a, Operand<'a>> {
        let syntax = self.settings.reader.syntax;
        if syntax != Some(Syntax::Expression) && list::is_sheet(text, self) {
            return list::sheet(text, self).map(Operand::List);
        }
        match (syntax, expression::read(text, self)) {
            (Some(Syntax::List), Ok(Operand::Expression(_))) => {
                list::sheet(text, self).map(Operand::List)
            }
            (Some(Syntax::Expression), Ok(Operand::List(_))) => {
                Err(Fault::malformed(text, "expected an expression, found a list"))
            }
            (_, operand) => operand,
        }
    }
}
