//! Polynomials, from text, from doubles and from strings.

use std::ffi::{CString, c_char, c_int};
use std::mem::MaybeUninit;

use rootcage::limits::Limit;
use rootcage::{Coefficient, Complex64, Error, Order, Reader};

use crate::pointers::{Complex, array, cleared, given, handle, order_of, string};
use crate::status::{Failure, Status, guard};

/// A polynomial in one variable, other than zero.
pub struct Polynomial {
    pub(crate) inner: rootcage::Polynomial,
    warnings: CString,
}

fn from_list(coefficients: &[impl Coefficient], order: c_int) -> Result<*mut Polynomial, Failure> {
    let inner = match order_of(order)? {
        Order::Ascending => rootcage::Polynomial::from_ascending(coefficients)?,
        Order::Descending => rootcage::Polynomial::from_descending(coefficients)?,
    };
    Ok(handle(Polynomial { inner, warnings: CString::default() }))
}

/// Reads an expression such as "x^5 - x - 1", or the text of a .pol file. Decimals are exact.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn rootcage_polynomial_parse(
    text: *const c_char,
    out: Option<&mut MaybeUninit<*mut Polynomial>>,
) -> Status {
    guard(|| {
        let out = cleared(out)?;
        // SAFETY: the header asks for a string that ends in a zero byte.
        let text = unsafe { string("text", text) }?;
        let reading = Reader::default().bytes_as_written(text).map_err(Error::Read)?;
        let lines: String = reading.warnings.iter().map(|note| format!("{note}\n")).collect();
        let warnings = CString::new(lines).map_err(Failure::bad_input)?;
        *out = handle(Polynomial { inner: reading.try_into()?, warnings });
        Ok(())
    })
}

/// From `length` real coefficients. Each stands for the binary fraction that it is.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn rootcage_polynomial_from_doubles(
    coefficients: *const f64,
    length: usize,
    order: c_int,
    out: Option<&mut MaybeUninit<*mut Polynomial>>,
) -> Status {
    guard(|| {
        let out = cleared(out)?;
        // SAFETY: the header asks for `length` values.
        *out = from_list(unsafe { array("coefficients", coefficients, length) }?, order)?;
        Ok(())
    })
}

/// From `length` complex coefficients.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn rootcage_polynomial_from_complex(
    coefficients: *const Complex,
    length: usize,
    order: c_int,
    out: Option<&mut MaybeUninit<*mut Polynomial>>,
) -> Status {
    guard(|| {
        let (out, start) = (cleared(out)?, coefficients.cast::<Complex64>());
        // SAFETY: the header asks for `length` values, and both types are two doubles in C's layout.
        *out = from_list(unsafe { array("coefficients", start, length) }?, order)?;
        Ok(())
    })
}

/// From `length` exact numbers of any size, such as "0.1", "-1/3", "2^-53" or "1+2i".
#[unsafe(no_mangle)]
pub unsafe extern "C" fn rootcage_polynomial_from_strings(
    coefficients: *const *const c_char,
    length: usize,
    order: c_int,
    out: Option<&mut MaybeUninit<*mut Polynomial>>,
) -> Status {
    guard(|| {
        let out = cleared(out)?;
        Limit::Degree.check(length as f64 - 1.0).map_err(Error::Limit)?;
        // SAFETY: the header asks for `length` pointers.
        let starts = unsafe { array("coefficients", coefficients, length) }?;
        let text = |(index, &start): (usize, _)| {
            let name = format!("coefficients[{index}]");
            // SAFETY: the header asks for strings that end in a zero byte.
            let bytes = unsafe { string(&name, start) }?;
            str::from_utf8(bytes).map_err(|error| Failure::bad_input(error).within(name))
        };
        let texts = starts.iter().enumerate().map(text).collect::<Result<Vec<_>, _>>()?;
        *out = from_list(&texts, order)?;
        Ok(())
    })
}

/// The degree.
#[unsafe(no_mangle)]
pub extern "C" fn rootcage_polynomial_degree(
    polynomial: Option<&Polynomial>,
    out: Option<&mut MaybeUninit<usize>>,
) -> Status {
    guard(|| {
        given("out", out)?.write(given("polynomial", polynomial)?.inner.degree());
        Ok(())
    })
}

/// What was skipped or assumed in its text, a line for each; mostly empty. The polynomial owns it.
#[unsafe(no_mangle)]
pub extern "C" fn rootcage_polynomial_warnings(
    polynomial: Option<&Polynomial>,
    out: Option<&mut MaybeUninit<*const c_char>>,
) -> Status {
    guard(|| {
        given("out", out)?.write(given("polynomial", polynomial)?.warnings.as_ptr());
        Ok(())
    })
}

/// Frees a polynomial. Its answers stay valid.
#[unsafe(no_mangle)]
pub extern "C" fn rootcage_polynomial_free(polynomial: Option<Box<Polynomial>>) {
    drop(polynomial);
}
