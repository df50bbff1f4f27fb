//! Many polynomials at once, from the caller's arrays into the caller's arrays.

use std::ffi::c_int;
use std::mem::MaybeUninit;

use rootcage::small::{Batch, Region};
use rootcage::{Complex64, Error};

use crate::count::Count;
use crate::options::Options;
use crate::pointers::{Complex, array, choice, given, order_of, output};
use crate::status::{Failure, Status, guard, status_of};

/// A region for a batch: moduli below 1.
pub const ROOTCAGE_UNIT_DISC: c_int = 31;
/// A region for a batch: negative real parts.
pub const ROOTCAGE_LEFT_HALF_PLANE: c_int = 32;

/// Polynomials in the rows of one array.
///
/// Each row gets a status in the array `statuses`, and a row that fails does not harm the others.
/// The call returns the status of the first row that fails. A row whose highest coefficients are
/// zero has fewer roots. The timeout is for the whole batch.
#[repr(C)]
pub struct Rows {
    /// The rows, one after another.
    pub coefficients: *const f64,
    /// The number of polynomials.
    pub rows: usize,
    /// The coefficients in a row: one more than the degree.
    pub columns: usize,
    /// `ROOTCAGE_ASCENDING` or `ROOTCAGE_DESCENDING`.
    pub order: c_int,
    /// If not 0, a coefficient is two doubles: its real and its imaginary part.
    pub is_complex: c_int,
}

/// Asks `question` of the batch, with the number of its rows and of the roots that they may have.
/// It returns the rows that failed. The pointers must be as the header asks.
unsafe fn ask(
    batch: Option<&Rows>,
    options: Option<&Options>,
    statuses: *mut Status,
    question: impl FnOnce(Batch, &Options, usize, usize) -> Result<Vec<(usize, Error)>, Failure>,
) -> Status {
    guard(|| {
        let &Rows { coefficients, rows, columns, order, is_complex } = given("batch", batch)?;
        let (options, order) = (given("options", options)?, order_of(order)?);
        let (name, length) = ("coefficients", rows.saturating_mul(columns));
        // SAFETY: the header asks for so many values, a `Complex64` is two doubles in C's layout,
        // and a `MaybeUninit` may hold anything.
        let (batch, statuses) = unsafe {
            let batch = match is_complex {
                0 => Batch::new(array(name, coefficients, length)?, columns, order)?,
                _ => Batch::new(
                    array(name, coefficients.cast::<Complex64>(), length)?,
                    columns,
                    order,
                )?,
            };
            (batch, output("statuses", statuses.cast::<MaybeUninit<Status>>(), rows)?)
        };
        let failures =
            question(batch.control(options.control.clone()), options, rows, length - rows)?;
        statuses.fill(MaybeUninit::new(Status::Ok));
        failures.iter().for_each(|(row, error)| _ = statuses[*row].write(status_of(error)));
        let first = failures.into_iter().next();
        first.map_or(Ok(()), |(row, error)| Err(Failure::from(error).within(format!("row {row}"))))
    })
}

/// The complex roots of each row, by the real and then the imaginary part, with a proved radius.
///
/// `centers` and `radii` have `columns - 1` places for each row, and `counts` and `statuses` one.
/// A multiple root is repeated. The first `counts[row]` places hold roots, and the others NaN.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn rootcage_batch_roots(
    batch: Option<&Rows>,
    options: Option<&Options>,
    centers: *mut Complex,
    radii: *mut f64,
    counts: *mut usize,
    statuses: *mut Status,
) -> Status {
    // SAFETY: the header asks for arrays of these lengths that do not overlap.
    unsafe {
        ask(batch, options, statuses, |batch, _, rows, places| {
            let centers = output("centers", centers.cast::<Complex64>(), places)?;
            let (radii, counts) =
                (output("radii", radii, places)?, output("counts", counts, rows)?);
            Ok(batch.roots_into(centers, radii, counts)?)
        })
    }
}

/// As `rootcage_batch_roots`, for the real roots in the interval of the options, ascending. Each
/// lies between its places in `lo` and `hi`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn rootcage_batch_real_roots(
    batch: Option<&Rows>,
    options: Option<&Options>,
    lo: *mut f64,
    hi: *mut f64,
    counts: *mut usize,
    statuses: *mut Status,
) -> Status {
    // SAFETY: the header asks for arrays of these lengths that do not overlap.
    unsafe {
        ask(batch, options, statuses, |batch, options, rows, places| {
            let (lo, hi) = (output("lo", lo, places)?, output("hi", hi, places)?);
            let counts = output("counts", counts, rows)?;
            Ok(batch.real_roots_into(options.interval.clone(), lo, hi, counts)?)
        })
    }
}

/// Counts the roots of each row in a region. `counts` and `statuses` have a place for each row. A
/// row that fails has counts of zero.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn rootcage_batch_count(
    batch: Option<&Rows>,
    options: Option<&Options>,
    region: c_int,
    counts: *mut Count,
    statuses: *mut Status,
) -> Status {
    let regions =
        [(ROOTCAGE_UNIT_DISC, Region::UnitDisc), (ROOTCAGE_LEFT_HALF_PLANE, Region::LeftHalfPlane)];
    // SAFETY: the header asks for arrays of these lengths that do not overlap.
    unsafe {
        ask(batch, options, statuses, |batch, _, rows, _| {
            let region = choice("region", region, &regions)?;
            let (counts, mut failures) = (output("counts", counts, rows)?, Vec::new());
            for (row, count) in batch.count(region)?.into_iter().enumerate() {
                let rootcage::small::Count { inside, boundary, outside, .. } =
                    count.map_err(|error| failures.push((row, error))).unwrap_or_default();
                counts[row] = Count { inside, boundary, outside, undecided: 0 };
            }
            Ok(failures)
        })
    }
}
