//! What to compute, and within which limits.

use std::mem::MaybeUninit;
use std::ops::RangeInclusive;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::time::Duration;

use rootcage::limits::Limit;
use rootcage::{Control, Error, RealOptions, Region, RootsOptions};

use crate::pointers::{cleared, given, handle};
use crate::status::{Failure, Status, guard};

/// What to compute, and within which limits. One set can serve any number of calls.
pub struct Options {
    pub(crate) complex: RootsOptions,
    pub(crate) real: RealOptions,
    pub(crate) interval: RangeInclusive<f64>,
    pub(crate) control: Control,
    cancel: Arc<AtomicBool>,
}

fn set(
    options: Option<&mut Options>,
    change: impl FnOnce(&mut Options) -> Result<(), Failure>,
) -> Status {
    guard(|| change(given("options", options)?))
}

/// The defaults: 16 digits, every root, a thread for each core, and no time limit.
#[unsafe(no_mangle)]
pub extern "C" fn rootcage_options_new(out: Option<&mut MaybeUninit<*mut Options>>) -> Status {
    guard(|| {
        let (out, cancel) = (cleared(out)?, Arc::<AtomicBool>::default());
        *out = handle(Options {
            complex: RootsOptions::default(),
            real: RealOptions::default(),
            interval: f64::NEG_INFINITY..=f64::INFINITY,
            control: Control::default().cancel(cancel.clone()),
            cancel,
        });
        Ok(())
    })
}

/// Bounds the error of each root by 10^-digits of its size. A batch always has those of a double.
#[unsafe(no_mangle)]
pub extern "C" fn rootcage_options_set_digits(
    options: Option<&mut Options>,
    digits: u64,
) -> Status {
    set(options, |options| {
        Limit::Digits.check(digits as f64).map_err(Error::from)?;
        options.complex = options.complex.clone().digits(digits);
        options.real = options.real.clone().digits(digits);
        Ok(())
    })
}

/// Makes `rootcage_roots` cover every root in this closed square, and only roots in the square of
/// twice the width.
#[unsafe(no_mangle)]
pub extern "C" fn rootcage_options_set_box(
    options: Option<&mut Options>,
    re: f64,
    im: f64,
    width: f64,
) -> Status {
    set(options, |options| {
        _ = Region::square(re, im, width)?;
        options.complex = options.complex.clone().in_box(re, im, width);
        Ok(())
    })
}

/// Seeks real roots, also in a batch, only in this closed interval. Its ends may be infinite.
#[unsafe(no_mangle)]
pub extern "C" fn rootcage_options_set_interval(
    options: Option<&mut Options>,
    lo: f64,
    hi: f64,
) -> Status {
    set(options, |options| {
        _ = Region::between(lo, hi)?;
        (options.real, options.interval) = (options.real.clone().between(lo, hi), lo..=hi);
        Ok(())
    })
}

/// Stops each call after this time, which may be infinite.
#[unsafe(no_mangle)]
pub extern "C" fn rootcage_options_set_timeout(
    options: Option<&mut Options>,
    seconds: f64,
) -> Status {
    set(options, |options| {
        if seconds.is_nan() || seconds < 0.0 {
            return Err(Failure::bad_input("the timeout must not be negative or NaN"));
        }
        let limit = Duration::try_from_secs_f64(seconds).unwrap_or(Duration::MAX);
        options.control = options.control.clone().timeout(limit);
        Ok(())
    })
}

/// Stops each call rather than work with more bits.
#[unsafe(no_mangle)]
pub extern "C" fn rootcage_options_set_max_precision(
    options: Option<&mut Options>,
    bits: u64,
) -> Status {
    set(options, |options| {
        Limit::Precision.check(bits as f64).map_err(Error::from)?;
        options.control = options.control.clone().precision_limit(bits);
        Ok(())
    })
}

/// Runs on this many threads, at least 1. A complete answer does not depend on it.
#[unsafe(no_mangle)]
pub extern "C" fn rootcage_options_set_threads(
    options: Option<&mut Options>,
    count: usize,
) -> Status {
    set(options, |options| {
        Control::check_threads(count)?;
        options.control = options.control.clone().threads(count);
        Ok(())
    })
}

/// Stops the calls that use these options, now and later. Another thread may call it meanwhile.
#[unsafe(no_mangle)]
pub extern "C" fn rootcage_options_cancel(options: Option<&Options>) -> Status {
    guard(|| given("options", options).map(|options| options.cancel.store(true, Relaxed)))
}

/// Frees a set of options.
#[unsafe(no_mangle)]
pub extern "C" fn rootcage_options_free(options: Option<Box<Options>>) {
    drop(options);
}
