//! Reading polynomials: expressions, lists of coefficients, and `.pol` and `.ccl` files.

mod comment;
mod constant;
mod decode;
mod detect;
mod dialect;
mod digits;
mod error;
mod expand;
mod expression;
mod job;
mod keep;
mod list;
pub(crate) mod literal;
mod plain;
mod pol;
mod reader;
#[cfg(feature = "serde")]
mod saved;
mod scan;
mod screen;
#[cfg(test)]
mod tests;
mod tree;

use std::borrow::Cow;
use std::fmt;

use rootcage_poly::ExactPoly;

pub use constant::complex;
pub use error::{Cause, ReadError};
pub use expand::Formula;
#[doc(hidden)]
pub use keep::Held;
pub use keep::Written;
#[doc(hidden)]
pub use plain::{PlainPart, PlainRows};
pub use reader::{Reader, SeriesReader};
pub use tree::Basis;

use job::{Job, Note};

/// The order of a list of coefficients.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Order {
    /// The constant comes first.
    Ascending,
    /// The constant comes last.
    Descending,
}

impl Order {
    /// Each order with its name, as flags spell it.
    pub const NAMED: &[(&str, Order)] = &[("asc", Order::Ascending), ("desc", Order::Descending)];
}

/// A way to write a polynomial.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Syntax {
    /// An expression or equation in one variable.
    Expression,
    /// A list of coefficients.
    List,
    /// MPSolve's format, with either header.
    Pol,
    /// Ccluster's format. It looks like a list, so it is never detected.
    Ccl,
}

impl Syntax {
    /// Every syntax with its name, as flags spell it.
    pub const NAMED: &[(&str, Syntax)] = &[
        ("expression", Syntax::Expression),
        ("list", Syntax::List),
        ("pol", Syntax::Pol),
        ("ccl", Syntax::Ccl),
    ];
}

/// The coefficients that were read. They print as an expression in `x` that reads back the same.
#[derive(Clone, Debug)]
pub enum Coefficients {
    /// Gaussian rationals.
    Exact(ExactPoly),
    /// An expression with constants such as `pi`.
    Inexact(Formula),
}

/// A polynomial that was read.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Reading {
    /// The coefficients.
    pub coefficients: Coefficients,
    /// What was skipped or assumed, for the user to see.
    pub warnings: Vec<Warning>,
}

/// Something that was skipped or assumed.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Warning {
    /// The line, from 1.
    pub line: usize,
    message: Cow<'static, str>,
}

impl fmt::Display for Warning {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "line {}: {}", self.line, self.message)
    }
}
