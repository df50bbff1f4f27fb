//! Reads polynomials and writes their certified roots.
