//! Counting the roots in a region.

use std::ffi::c_int;
use std::mem::MaybeUninit;

use rootcage::{Region, Side};

use crate::options::Options;
use crate::pointers::{choice, given};
use crate::polynomial::Polynomial;
use crate::status::{Failure, Status, completed, guard};

/// A side: smaller real parts.
pub const ROOTCAGE_LEFT: c_int = 21;
/// A side: larger real parts.
pub const ROOTCAGE_RIGHT: c_int = 22;
/// A side: smaller imaginary parts.
pub const ROOTCAGE_LOWER: c_int = 23;
/// A side: larger imaginary parts.
pub const ROOTCAGE_UPPER: c_int = 24;

/// Where the roots lie in relation to a region, with multiplicity.
#[repr(C)]
#[derive(Clone, Copy, Default)]
pub struct Count {
    /// Roots strictly inside.
    pub inside: usize,
    /// Roots exactly on the boundary.
    pub boundary: usize,
    /// Roots strictly outside.
    pub outside: usize,
    /// Roots that were not placed; none if the count is complete.
    pub undecided: usize,
}

fn count_in(
    polynomial: Option<&Polynomial>,
    options: Option<&Options>,
    out: Option<&mut MaybeUninit<Count>>,
    region: impl FnOnce() -> Result<Region, Failure>,
) -> Status {
    guard(|| {
        let (polynomial, out) = (&given("polynomial", polynomial)?.inner, given("out", out)?);
        let out = out.write(Count { undecided: polynomial.degree(), ..Count::default() });
        let rootcage::Count { status, inside, boundary, outside, undecided, .. } =
            polynomial.count(&region()?, &given("options", options)?.control)?;
        *out = Count { inside, boundary, outside, undecided };
        completed(status.stopped)
    })
}

/// Counts the roots in the disc about re + i im.
#[unsafe(no_mangle)]
pub extern "C" fn rootcage_count_in_disc(
    polynomial: Option<&Polynomial>,
    options: Option<&Options>,
    re: f64,
    im: f64,
    radius: f64,
    out: Option<&mut MaybeUninit<Count>>,
) -> Status {
    count_in(polynomial, options, out, || Ok(Region::disc(re, im, radius)?))
}

/// Counts the roots in the square about re + i im.
#[unsafe(no_mangle)]
pub extern "C" fn rootcage_count_in_box(
    polynomial: Option<&Polynomial>,
    options: Option<&Options>,
    re: f64,
    im: f64,
    width: f64,
    out: Option<&mut MaybeUninit<Count>>,
) -> Status {
    count_in(polynomial, options, out, || Ok(Region::square(re, im, width)?))
}

/// Counts the roots in a real interval. Its ends, which may be infinite, are its boundary.
#[unsafe(no_mangle)]
pub extern "C" fn rootcage_count_in_interval(
    polynomial: Option<&Polynomial>,
    options: Option<&Options>,
    lo: f64,
    hi: f64,
    out: Option<&mut MaybeUninit<Count>>,
) -> Status {
    count_in(polynomial, options, out, || Ok(Region::between(lo, hi)?))
}

/// Counts the roots on one side of the line where the real part, or the imaginary part, is `at`.
#[unsafe(no_mangle)]
pub extern "C" fn rootcage_count_in_half_plane(
    polynomial: Option<&Polynomial>,
    options: Option<&Options>,
    side: c_int,
    at: f64,
    out: Option<&mut MaybeUninit<Count>>,
) -> Status {
    let sides = [
        (ROOTCAGE_LEFT, Side::Left),
        (ROOTCAGE_RIGHT, Side::Right),
        (ROOTCAGE_LOWER, Side::Lower),
        (ROOTCAGE_UPPER, Side::Upper),
    ];
    count_in(polynomial, options, out, || Ok(Region::half_plane(choice("side", side, &sides)?, at)))
}
