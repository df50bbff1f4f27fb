//! Shortcuts past a long program, for the forms that have one.

use super::{Legendre, Secular};

/// What else is known of a program's polynomial, with its roots at 0.
#[non_exhaustive]
pub enum Guide {
    /// It is a Legendre series, so nearly a Chebyshev series.
    Legendre(Legendre),
    /// It is a secular equation.
    Secular(Secular),
}
