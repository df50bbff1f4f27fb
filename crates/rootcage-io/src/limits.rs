//! The sizes past which input is refused.

/// The highest degree.
pub const DEGREE: u64 = 1_000_000;
/// The largest decimal exponent, either way.
pub const EXPONENT: u64 = 1_000_000;
/// The most bits in all coefficients over their common denominator, and in all the products and
/// powers of one expression.
pub const TOTAL_BITS: u64 = 1 << 29;
/// The deepest nesting of brackets, signs, powers and functions.
pub const NESTING: u64 = 200;
/// The most bytes of input.
pub const INPUT_BYTES: u64 = 1 << 27;
/// The most digits that can be asked of a root.
pub const DIGITS: u64 = 1_000_000;
/// The highest degree of an expression with inexact constants.
pub const INEXACT_DEGREE: u64 = 10_000;

/// A limit that was passed.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Limit {
    /// [`DEGREE`].
    #[error("the degree is above the limit of {DEGREE}")]
    Degree,
    /// [`EXPONENT`].
    #[error("the decimal exponent is beyond the limit of {EXPONENT}")]
    Exponent,
    /// [`TOTAL_BITS`].
    #[error("the estimated size of the coefficients is above the limit of {TOTAL_BITS} bits")]
    TotalBits,
    /// [`NESTING`].
    #[error("the nesting is deeper than the limit of {NESTING}")]
    Nesting,
    /// [`INPUT_BYTES`].
    #[error("the input is longer than the limit of {INPUT_BYTES} bytes")]
    InputBytes,
    /// [`DIGITS`].
    #[error("the accuracy asked is above the limit of {DIGITS} digits")]
    Digits,
    /// [`INEXACT_DEGREE`].
    #[error("the degree is above the limit of {INEXACT_DEGREE} for inexact constants")]
    InexactDegree,
}

impl Limit {
    /// Fails if `size`, which may be an estimate too large for any integer type, is past the limit.
    pub fn check(self, size: f64) -> Result<(), Limit> {
        let bound = match self {
            Limit::Degree => DEGREE,
            Limit::Exponent => EXPONENT,
            Limit::TotalBits => TOTAL_BITS,
            Limit::Nesting => NESTING,
            Limit::InputBytes => INPUT_BYTES,
            Limit::Digits => DIGITS,
            Limit::InexactDegree => INEXACT_DEGREE,
        };
        if size <= bound as f64 { Ok(()) } else { Err(self) }
    }
}
