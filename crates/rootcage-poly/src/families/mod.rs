//! The benchmark polynomials.
