//! From the caller's pointers and codes to checked values.

use std::ffi::{CStr, c_char, c_int};
use std::mem::MaybeUninit;

use rootcage::Order;

use crate::status::{Failure, Status};

/// An order of coefficients: the constant comes first.
pub const ROOTCAGE_ASCENDING: c_int = 1;
/// An order of coefficients: the constant comes last.
pub const ROOTCAGE_DESCENDING: c_int = 2;

/// A complex number, laid out as C's `double _Complex` and C++'s `std::complex<double>` are.
#[repr(C)]
#[derive(Clone, Copy)]
pub struct Complex {
    /// The real part.
    pub re: f64,
    /// The imaginary part.
    pub im: f64,
}

/// The value that the argument called `name` has the code of.
/// No two codes are equal, so one that is meant for another argument is refused.
pub fn choice<T: Copy>(name: &str, code: c_int, values: &[(c_int, T)]) -> Result<T, Failure> {
    let value = values.iter().find(|entry| entry.0 == code).map(|entry| entry.1);
    value.ok_or_else(|| Failure::bad_input(format!("{code} is not a code for `{name}`")))
}

pub fn order_of(code: c_int) -> Result<Order, Failure> {
    choice(
        "order",
        code,
        &[(ROOTCAGE_ASCENDING, Order::Ascending), (ROOTCAGE_DESCENDING, Order::Descending)],
    )
}

/// The argument called `name`, unless it is null.
pub fn given<T>(name: &str, pointer: Option<T>) -> Result<T, Failure> {
    pointer.ok_or_else(|| Failure::new(Status::NullPointer, format!("`{name}` is a null pointer")))
}

/// The place for a new handle, which holds null until there is one.
pub fn cleared<T>(out: Option<&mut MaybeUninit<*mut T>>) -> Result<&mut *mut T, Failure> {
    Ok(given("out", out)?.write(std::ptr::null_mut()))
}

pub fn handle<T>(value: T) -> *mut T {
    Box::into_raw(Box::new(value))
}

fn check_array<T>(name: &str, start: *const T, length: usize) -> Result<(), Failure> {
    given(name, (!start.is_null()).then_some(()))?;
    match std::alloc::Layout::array::<T>(length) {
        Err(_) => Err(Failure::new(Status::TooLarge, format!("`{name}` is longer than memory"))),
        Ok(_) if !start.is_aligned() => Err(Failure::bad_input(format!("`{name}` is not aligned"))),
        Ok(_) => Ok(()),
    }
}

/// The array called `name`. Unless `start` is null, it must have `length` values that do not change.
pub unsafe fn array<'a, T>(name: &str, start: *const T, length: usize) -> Result<&'a [T], Failure> {
    check_array(name, start, length)?;
    // SAFETY: it is aligned, not null and not too long, and the caller vouches for the values.
    Ok(unsafe { std::slice::from_raw_parts(start, length) })
}

/// As [`array`], for an output that nothing else uses. It is written and never read.
pub unsafe fn output<'a, T>(
    name: &str,
    start: *mut T,
    length: usize,
) -> Result<&'a mut [T], Failure> {
    check_array(name, start, length)?;
    // SAFETY: it is aligned, not null and not too long, and the caller vouches for the room.
    Ok(unsafe { std::slice::from_raw_parts_mut(start, length) })
}

/// The string called `name`. Unless `start` is null, it must end in a zero byte.
pub unsafe fn string<'a>(name: &str, start: *const c_char) -> Result<&'a [u8], Failure> {
    check_array(name, start, 1)?;
    // SAFETY: it is not null, and the caller vouches for its end.
    Ok(unsafe { CStr::from_ptr(start) }.to_bytes())
}
