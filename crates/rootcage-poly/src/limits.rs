//! The sizes past which input is refused.

/// The most bytes of input.
pub const INPUT_BYTES: u64 = 1 << 27;
/// The most polynomials in a batch.
pub const BATCH: u64 = 1_000_000;
/// The highest degree.
pub const DEGREE: u64 = 1_000_000;
/// The highest degree of a form that is not multiplied out. Recurrences that double the degree reach it.
pub const FORM_DEGREE: u64 = 1 << 20;
/// The largest decimal exponent, either way.
pub const EXPONENT: u64 = 1_000_000;
/// The most bits in one numerator or denominator.
pub const COEFFICIENT_BITS: u64 = 1 << 24;
/// The most bits in all coefficients over their common denominator.
pub const TOTAL_BITS: u64 = 1 << 29;
/// The most steps, of about a nanosecond each, that multiplying out an input may take, as estimated
/// before each operation. Each byte of the input adds [`WORK_PER_BYTE`].
pub const WORK: u64 = 1_000_000_000;
/// What each byte of an input adds to [`WORK`].
pub const WORK_PER_BYTE: u64 = 512;
/// The deepest nesting of brackets, signs, powers and functions.
pub const NESTING: u64 = 200;
/// The most definitions and terms of recurrences in one input, and the largest index of a term.
pub const STEPS: u64 = 100_000;
/// The highest degree of an expression with inexact constants.
pub const INEXACT_DEGREE: u64 = 10_000;
/// The most inexact constants, and operations on them, in one input.
pub const INEXACT_OPERATIONS: u64 = 1_000_000;
/// The most digits that can be asked of a root.
pub const DIGITS: u64 = 1_000_000;
/// The most that the degree times the digits can be when all complex roots are sought.
pub const TOTAL_DIGITS: u64 = 200_000_000;
/// The most decimal places in the relative width asked of root radii.
pub const DELTA_DIGITS: u64 = 10_000;
/// The most bits that can be set as the limit on working precision.
pub const PRECISION: u64 = 1 << 28;

/// A limit that was passed.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Limit {
    /// [`INPUT_BYTES`].
    #[error("the input is longer than the limit of {INPUT_BYTES} bytes")]
    InputBytes,
    /// [`BATCH`].
    #[error("the batch is longer than the limit of {BATCH} polynomials")]
    Batch,
    /// [`DEGREE`].
    #[error("the degree is above the limit of {DEGREE}")]
    Degree,
    /// [`EXPONENT`].
    #[error("the decimal exponent is beyond the limit of {EXPONENT}")]
    Exponent,
    /// [`COEFFICIENT_BITS`].
    #[error("the estimated size of a coefficient is above the limit of {COEFFICIENT_BITS} bits")]
    CoefficientBits,
    /// [`TOTAL_BITS`].
    #[error("the estimated size of all coefficients is above the limit of {TOTAL_BITS} bits")]
    TotalBits,
    /// [`WORK`].
    #[error("the estimated work of multiplying out the input is above the limit of {WORK} steps")]
    Work,
    /// [`NESTING`].
    #[error("the nesting is deeper than the limit of {NESTING}")]
    Nesting,
    /// [`INEXACT_DEGREE`].
    #[error("the degree is above the limit of {INEXACT_DEGREE} for inexact constants")]
    InexactDegree,
    /// [`INEXACT_OPERATIONS`].
    #[error("the operations on inexact constants are more than the limit of {INEXACT_OPERATIONS}")]
    InexactOperations,
    /// [`DIGITS`].
    #[error("the accuracy asked is above the limit of {DIGITS} digits")]
    Digits,
    /// [`TOTAL_DIGITS`].
    #[error("the degree times the digits asked is above the limit of {TOTAL_DIGITS}")]
    TotalDigits,
    /// [`DELTA_DIGITS`].
    #[error("delta is below the limit of 1e-{DELTA_DIGITS}")]
    DeltaDigits,
    /// [`PRECISION`].
    #[error("the working precision asked is above the limit of {PRECISION} bits")]
    Precision,
    /// [`STEPS`].
    #[error("the program takes more than the limit of {STEPS} steps")]
    Steps,
}

impl Limit {
    /// Fails if `size`, which may be an estimate too large for any integer type, is past the limit.
    pub fn check(self, size: f64) -> Result<(), Limit> {
        let bound = match self {
            Limit::InputBytes => INPUT_BYTES,
            Limit::Batch => BATCH,
            Limit::Degree => DEGREE,
            Limit::Exponent => EXPONENT,
            Limit::CoefficientBits => COEFFICIENT_BITS,
            Limit::TotalBits => TOTAL_BITS,
            Limit::Work => WORK,
            Limit::Nesting => NESTING,
            Limit::Steps => STEPS,
            Limit::InexactDegree => INEXACT_DEGREE,
            Limit::InexactOperations => INEXACT_OPERATIONS,
            Limit::Digits => DIGITS,
            Limit::TotalDigits => TOTAL_DIGITS,
            Limit::DeltaDigits => DELTA_DIGITS,
            Limit::Precision => PRECISION,
        };
        if size <= bound as f64 { Ok(()) } else { Err(self) }
    }
}
