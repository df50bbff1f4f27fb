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
mod control;
mod error;
mod forms;
mod options;
mod polynomial;
mod real_value;
mod region;
pub mod small;
#[cfg(test)]
mod tests;

pub use answer::{Algebraic, RealRoots, Roots, ToDouble};
pub use coefficient::Coefficient;
pub use control::Control;
pub use error::Error;
pub use options::{RealOptions, RootsOptions};
pub use polynomial::Polynomial;
pub use real_value::RealValue;
pub use region::{Region, Side};

pub use malachite::{Integer, Natural, Rational};
pub use num_complex::Complex64;
pub use rootcage_ball::{ComplexBall, ComplexDyadic, Dyadic, Mag, Progress, RealBall};
pub use rootcage_io::read::{
    Basis, Cause, Coefficients, Formula, Order, ReadError, Reader, Reading, SeriesReader, Syntax,
    Warning, Written,
};
pub use rootcage_io::write::{
    CertifyReport, Count, Disc, Interval, JudgedPoint, OrderReport, RadiiReport, RealReport,
    Report, Ring, RootsReport, SharedRoot, SignReport, SignedRoot, Span, Stats, Status, Stopped,
    Tile, TreeNode, TreeReport, Verdict,
};
#[cfg(feature = "plot")]
pub use rootcage_io::write::{Plot, Scale, Shape};
pub use rootcage_io::{Number, limits};
pub use rootcage_poly::{BallPoly, ExactPoly, FnOracle, Oracle};
pub use rootcage_predicates::{Cluster, RealRoot};
pub use rootcage_solve::{Algorithm, RealAlgorithm};

/// The real root isolator and its predicates, for plugging in predicates of your own.
pub mod plug_in {
    pub use rootcage_ball::{Monitor, Stop};
    pub use rootcage_predicates::real as predicates;
    pub use rootcage_subdivision::isolate;
}

#[cfg(doctest)]
#[doc = include_str!("../README.md")]
struct Readme;
