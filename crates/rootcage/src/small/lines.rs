//! The lines of a plain batch, solved together. It serves the command line, and is not a stable
//! interface.

pub use rootcage_io::read::{PlainPart, PlainRows};
use rootcage_solve::small::PairRows;

use crate::{Disc, Interval, RealOptions, RealReport, RootsOptions, RootsReport, Status};

/// Takes the index of a row and its report.
pub type Sink<'a, R> = &'a mut (dyn FnMut(usize, R) + Send);

/// Gives `sink`, in order, what `roots_with` would report of each row that the kernels settle,
/// without stats. Bad options settle none.
pub fn roots(rows: &PlainRows, options: &RootsOptions, sink: Sink<RootsReport>) {
    // Starting points, which the kernels do not take, fail for a constant.
    let Ok(request) = options.request(0) else { return };
    _ = options.control.run_rows(false, |monitor| {
        let found = PairRows::new(&rows.pairs(), &rows.spans).clusters(&request, monitor);
        for (row, found) in settled(found) {
            let (isolated, discs) = (options.eps.is_none(), Disc::round_all(&found));
            sink(row, RootsReport::new(status(rows, row), isolated, discs, Vec::new()));
        }
    });
}

/// As [`roots`], for `real_roots_with`.
pub fn real_roots(rows: &PlainRows, options: &RealOptions, sink: Sink<RealReport>) {
    let Ok(request) = options.request() else { return };
    _ = options.control.run_rows(false, |monitor| {
        let exact = |row: usize| rows.exact(row);
        let found = PairRows::new(&rows.pairs(), &rows.spans).real_roots(request, &exact, monitor);
        for (row, found) in settled(found) {
            let (lo, hi) = (request.lo.as_ref(), request.hi.as_ref());
            let roots = Interval::round_all(&found, lo, hi, request.digits);
            sink(row, RealReport::new(status(rows, row), roots, Vec::new()));
        }
    });
}

fn settled<T>(found: Vec<Option<T>>) -> impl Iterator<Item = (usize, T)> {
    found.into_iter().enumerate().filter_map(|(row, found)| Some((row, found?)))
}

fn status(rows: &PlainRows, row: usize) -> Status {
    Status::new(rows.spans[row].len() - 1, None, None)
}
