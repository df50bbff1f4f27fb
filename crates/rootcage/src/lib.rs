//! Finds the roots of a polynomial and proves every answer.
//!
//! ```
//! let polynomial: rootcage::Polynomial = "x^5 - x - 1".parse()?;
//! let roots = polynomial.roots()?;
//! println!("{roots}");
//! # assert_eq!(roots.clusters.len(), 5);
//! # Ok::<(), rootcage::Error>(())
//! ```
//!
//! Everything starts from a [`Polynomial`]. A run that reaches a limit is no error: it returns
//! what it has proved, and its [`Status`] says that the answer is incomplete.

mod answer;
mod coefficient;
mod count;
mod error;
mod grid;
mod options;
mod polynomial;
mod radii;
mod real;
mod roots;
#[cfg(test)]
mod tests;
mod tree;

pub use answer::{Algebraic, RealRoots, Roots, ToDouble};
pub use coefficient::Coefficient;
pub use count::{Region, Side};
pub use error::Error;
pub use options::{Control, RealOptions, RootsOptions};
pub use polynomial::Polynomial;
pub use real::RealAlgorithm;
pub use roots::Algorithm;

pub use malachite::{Integer, Natural, Rational};
pub use num_complex::Complex64;
pub use rootcage_ball::{ComplexBall, ComplexDyadic, Dyadic, Mag, Progress, RealBall};
pub use rootcage_io::read::{
    Cause, Coefficients, Formula, Order, ReadError, Reader, Reading, Syntax, Warning,
};
pub use rootcage_io::write::{
    Count, Disc, Interval, OrderReport, Plot, RadiiReport, RealReport, Report, Ring, RootsReport,
    Shape, SharedRoot, SignReport, SignedRoot, Span, Stats, Status, Stopped, Tile, TreeNode,
    TreeReport,
};
pub use rootcage_io::{Number, limits};
pub use rootcage_poly::{BallPoly, ExactPoly, FnOracle, Oracle};

/// The real root isolator and its predicates, for plugging in predicates of your own.
pub mod plug_in {
    pub use rootcage_ball::{Monitor, Stop};
    pub use rootcage_predicates::real as predicates;
    pub use rootcage_subdivision::isolate;
}

#[cfg(doctest)]
#[doc = include_str!("../README.md")]
struct Readme;
