//! The compiled half of the Python package, `rootcage._native`.
//!
//! It takes a few plain types and calls the facade. The Python half, under `python/`, knows the
//! types of other libraries, and makes the objects that users see.
#![cfg(feature = "extension")]

mod answer;
mod batch;
mod numbers;
mod polynomial;
mod questions;
mod run;

#[pyo3::pymodule]
mod _native {
    #[pymodule_export]
    use crate::answer::{Answer, load, plot};
    #[pymodule_export]
    use crate::batch::{batch_count, batch_real_roots, batch_roots};
    #[pymodule_export]
    use crate::numbers::{parts, ratio};
    #[pymodule_export]
    use crate::polynomial::{Polynomial, from_balls, from_roots, from_series, read};
    #[pymodule_export]
    use crate::questions::{certify, compare, count, radii, real, refine, roots, sign, tree};
    #[cfg(debug_assertions)]
    #[pymodule_export]
    use crate::run::panic;

    #[pymodule_export]
    const VERSION: &str = env!("CARGO_PKG_VERSION");
    #[pymodule_export]
    const COEFFICIENT_BITS: u64 = rootcage::limits::COEFFICIENT_BITS;
    #[pymodule_export]
    const DEGREE: u64 = rootcage::limits::DEGREE;
    #[pymodule_export]
    const INPUT_BYTES: u64 = rootcage::limits::INPUT_BYTES;
}
