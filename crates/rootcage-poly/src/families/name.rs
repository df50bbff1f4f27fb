//! Names such as `mignotte:512:256`.

use crate::ExactPoly;

/// The most bits that the coefficients of a named polynomial may be expected to take together.
const SIZE_LIMIT: u64 = 1 << 30;

/// Why a name stands for no polynomial.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum NameError {
    /// It is not a family followed by that family's numbers.
    #[error(
        "`{0}` is none of bernoulli:D, wilkinson:D, chebyshev:D, grid:N, mandelbrot:DEPTH, \
         mignotte:D:BITS and random:D:BITS[:SEED]"
    )]
    Unknown(String),
    /// The polynomial would be too large.
    #[error("`{0}` is too large: its coefficients would take over 2^30 bits")]
    TooLarge(String),
}

/// The polynomial named by a function of this module and its arguments, joined by colons.
/// The seed of `random` is 1 unless given.
pub fn from_name(name: &str) -> Result<ExactPoly, NameError> {
    let unknown = || NameError::Unknown(name.to_owned());
    let (family, numbers) = name.split_once(':').ok_or_else(unknown)?;
    let numbers: Vec<u64> =
        numbers.split(':').map(str::parse).collect::<Result<_, _>>().map_err(|_| unknown())?;
    let fit = |number: u64, size: f64| -> Result<usize, NameError> {
        let fits = size <= SIZE_LIMIT as f64;
        fits.then_some(number as usize).ok_or_else(|| NameError::TooLarge(name.to_owned()))
    };
    // The coefficients of the classical families have about d log d bits each.
    let classical = |degree: f64| -> f64 { degree * degree * (degree + 1.0).log2() };
    let dense = |degree: u64, bits: u64| -> f64 { (degree as f64 + 1.0) * (bits as f64 + 64.0) };
    Ok(match (family, &numbers[..]) {
        ("bernoulli", &[d]) => super::bernoulli(fit(d, classical(d as f64))?),
        ("wilkinson", &[d]) => super::wilkinson(fit(d, classical(d as f64))?),
        ("chebyshev", &[d]) => super::chebyshev(fit(d, classical(d as f64))?),
        ("grid", &[n]) => super::grid(fit(n, classical((2.0 * n as f64 + 1.0).powi(2)))?),
        ("mandelbrot", &[k]) => super::mandelbrot(fit(k, classical((k as f64).exp2()))? as u32),
        ("mignotte", &[d, bits]) => super::mignotte(fit(d, dense(d, 0) + dense(2, bits))?, bits),
        ("random", &[d, bits]) => super::random(fit(d, dense(d, bits))?, bits, 1),
        ("random", &[d, bits, seed]) => super::random(fit(d, dense(d, bits))?, bits, seed),
        _ => return Err(unknown()),
    })
}
