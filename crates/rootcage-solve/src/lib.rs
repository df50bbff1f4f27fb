//! Plans and runs a solve: polynomials in, balls out.
//!
//! Every solve takes the same steps. It reduces the polynomial exactly, chooses a method, proposes
//! roots, proves them, and falls back on subdivision for any that resist.
//!
//! ```
//! use rootcage_ball::Monitor;
//! use rootcage_poly::ExactPoly;
//! use rootcage_solve::{Accuracy, complex};
//!
//! let poly = ExactPoly::from_integers([-2, 0, 1]);
//! let request = complex::Request::new(Accuracy::Digits(30));
//! let outcome = complex::solve(&poly, &request, &Monitor::default());
//! assert!(outcome.stop.is_none() && outcome.found.iter().all(|root| root.real == Some(true)));
//! ```

pub mod algebraic;
mod algorithm;
pub mod certify;
pub mod complex;
pub mod count;
pub mod real;
pub mod small;

mod form;
mod goal;
mod plan;
mod reduce;
#[cfg(test)]
mod testing;
mod tuning;

pub use algorithm::{Algorithm, RealAlgorithm};
pub use goal::Accuracy;
