//! From doubles to doubles, for one small polynomial or for millions.
//!
//! Each coefficient stands for its exact binary value, and every answer is proved. Up to degree
//! [`MAX_DEGREE`] the work is done in hardware doubles, one polynomial in each SIMD lane. A
//! polynomial that they cannot settle, such as one with a multiple root or of higher degree, goes to
//! the general solver by itself and gets the same kind of answer.
//!
//! ```
//! use rootcage::{Order, small};
//!
//! let roots = small::roots(&[1.0, 0.0, -2.0], Order::Descending)?;
//! assert_eq!(roots[1].center.re, 2f64.sqrt());
//! assert!(roots[1].radius < 1e-15);
//!
//! // Three rows of three coefficients: x² - 1/4, x + 3, and one that is no polynomial.
//! let rows = [-0.25, 0.0, 1.0, 3.0, 1.0, 0.0, 1.0, f64::NAN, 1.0];
//! let hits = small::Batch::new(&rows, 3, Order::Ascending)?.real_roots_in(0.0..=1.0)?;
//! assert_eq!(hits.row(0)?[0].lo, 0.5);
//! assert!(hits.row(1)?.is_empty() && hits.row(2).is_err());
//! # Ok::<(), rootcage::Error>(())
//! ```

mod flat;
#[doc(hidden)]
pub mod lines;

use std::fmt;
use std::ops::{Deref, RangeInclusive};

use rootcage_ball::in_standard_mode;
use rootcage_solve::small::{self, AllRoots, Question, RealRootsIn, RowError, Rows};
pub use rootcage_solve::small::{Count, Double, MAX_DEGREE, RealRoot, Region, Root};

use crate::{Control, Error, Order};

const WHOLE_LINE: RangeInclusive<f64> = f64::NEG_INFINITY..=f64::INFINITY;

/// Each distinct root, by the real and then the imaginary part of its centre. For real
/// coefficients, a real root has a real centre and conjugates are exact mirror images.
///
/// It costs `O(d²)` operations on doubles, and allocates only if it needs the general solver.
pub fn roots<C: Double>(coefficients: &[C], order: Order) -> Result<List<Root>, Error> {
    ask(coefficients, order, || Ok(AllRoots))
}

/// Each distinct real root, ascending. It costs less than [`roots`], and allocates as rarely.
pub fn real_roots<C: Double>(coefficients: &[C], order: Order) -> Result<List<RealRoot>, Error> {
    real_roots_in(coefficients, order, WHOLE_LINE)
}

/// As [`real_roots`], in a closed interval whose ends may be infinite.
pub fn real_roots_in<C: Double>(
    coefficients: &[C],
    order: Order,
    interval: RangeInclusive<f64>,
) -> Result<List<RealRoot>, Error> {
    ask(coefficients, order, || within(interval))
}

/// Counts the roots inside `region`, on its boundary and outside it. It costs what [`roots`] does,
/// unless a root is on the boundary or within rounding of it.
///
/// ```
/// use rootcage::{Order, small};
///
/// let poles = small::count(&[1.0, -1.6, 0.7], Order::Descending, small::Region::UnitDisc)?;
/// assert_eq!(poles.inside, 2);
/// # Ok::<(), rootcage::Error>(())
/// ```
pub fn count<C: Double>(coefficients: &[C], order: Order, region: Region) -> Result<Count, Error> {
    Ok(ask(coefficients, order, || Ok(region))?[0])
}

fn within(interval: RangeInclusive<f64>) -> Result<RealRootsIn, Error> {
    let (lo, hi) = interval.into_inner();
    RealRootsIn::new(lo, hi).ok_or(match lo > hi {
        true => Error::ReversedInterval,
        false => Error::NotAnInterval,
    })
}

fn ask<C: Double, Q: Question>(
    coefficients: &[C],
    order: Order,
    question: impl FnOnce() -> Result<Q, Error>,
) -> Result<List<Q::Item>, Error> {
    let rows = Rows::new(coefficients, coefficients.len(), order == Order::Ascending);
    let (rows, mut answers) = (rows.ok_or(Error::ZeroPolynomial)?, small::Answers::default());
    let question = in_standard_mode(|| question().inspect(|q| rows.in_lanes(q, &mut answers)))?;
    if !answers.is_complete() {
        let finish = |monitor: &_| rows.finish(&question, monitor, &mut answers);
        Control::default().run_rows(!rows.is_one_task(), finish)?;
        answers.row(0)?;
    }
    Ok(List(answers))
}

/// The roots of one polynomial. It dereferences to a slice.
#[derive(Clone)]
pub struct List<T>(small::Answers<T>);

impl<T> Deref for List<T> {
    type Target = [T];

    fn deref(&self) -> &[T] {
        self.0.row(0).unwrap_or_default()
    }
}

impl<'a, T> IntoIterator for &'a List<T> {
    type Item = &'a T;
    type IntoIter = std::slice::Iter<'a, T>;

    fn into_iter(self) -> Self::IntoIter {
        self.iter()
    }
}

impl<T: fmt::Debug> fmt::Debug for List<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.deref().fmt(f)
    }
}

/// Polynomials in the rows of a flat slice, to be solved across SIMD lanes and threads.
///
/// A row gets the very answer that it would get alone, whatever its place and the thread count. A
/// row may have zeros for its highest coefficients, and then has fewer roots.
#[derive(Clone, Debug)]
#[must_use]
pub struct Batch<'a> {
    rows: Rows<'a>,
    control: Control,
}

impl<'a> Batch<'a> {
    /// Rows of `columns` coefficients each, one after another.
    pub fn new<C: Double>(
        coefficients: &'a [C],
        columns: usize,
        order: Order,
    ) -> Result<Batch<'a>, Error> {
        let rows = Rows::new(coefficients, columns, order == Order::Ascending)
            .ok_or(Error::RaggedRows { length: coefficients.len(), columns })?;
        Ok(Batch { rows, control: Control::default() })
    }

    /// Sets the threads, limits and reporting. The timeout is for the whole batch, and progress
    /// counts rows. After a stop, each row that is still open has [`Error::Stopped`].
    pub fn control(self, control: Control) -> Batch<'a> {
        Batch { control, ..self }
    }

    /// [`roots`] of each row.
    pub fn roots(&self) -> Result<Answers<Root>, Error> {
        self.ask(&AllRoots)
    }

    /// [`real_roots`] of each row.
    pub fn real_roots(&self) -> Result<Answers<RealRoot>, Error> {
        self.real_roots_in(WHOLE_LINE)
    }

    /// [`real_roots_in`] of each row.
    pub fn real_roots_in(&self, interval: RangeInclusive<f64>) -> Result<Answers<RealRoot>, Error> {
        self.ask(&in_standard_mode(|| within(interval))?)
    }

    /// [`count`] of each row.
    pub fn count(&self, region: Region) -> Result<Vec<Result<Count, Error>>, Error> {
        Ok(self.ask(&region)?.iter().map(|row| Ok(row?[0])).collect())
    }

    fn ask<Q: Question>(&self, question: &Q) -> Result<Answers<Q::Item>, Error> {
        let rows = &self.rows;
        let tasks = self
            .control
            .run_rows(!rows.is_one_task(), |monitor| rows.answer_all(question, monitor))?;
        Ok(Answers { tasks, task_length: rows.task_length(), rows: rows.count() })
    }
}

/// The roots of each row of a [`Batch`], or why it has none.
#[derive(Clone)]
#[must_use]
pub struct Answers<T> {
    tasks: Vec<small::Answers<T>>,
    task_length: usize,
    rows: usize,
}

impl<T> Answers<T> {
    /// The number of rows.
    pub fn len(&self) -> usize {
        self.rows
    }

    /// Whether the batch had no rows.
    pub fn is_empty(&self) -> bool {
        self.rows == 0
    }

    /// The roots of a row. It fails with [`Error::NotFinite`], [`Error::ZeroPolynomial`],
    /// [`Error::Stopped`] or [`Error::Limit`].
    ///
    /// # Panics
    /// If there is no such row.
    pub fn row(&self, row: usize) -> Result<&[T], Error> {
        assert!(row < self.rows, "row {row} of a batch of {}", self.rows);
        Ok(self.tasks[row / self.task_length].row(row % self.task_length)?)
    }

    /// Each row in turn.
    pub fn iter(&self) -> impl ExactSizeIterator<Item = Result<&[T], Error>> {
        (0..self.rows).map(|row| self.row(row))
    }
}

impl<T: fmt::Debug> fmt::Debug for Answers<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_list().entries(self.iter()).finish()
    }
}

impl From<RowError> for Error {
    fn from(error: RowError) -> Error {
        match error {
            RowError::NotFinite { index } => Error::NotFinite { index },
            RowError::ZeroPolynomial => Error::ZeroPolynomial,
            RowError::Stopped(stop) => stop.into(),
            RowError::Limit(limit) => limit.into(),
        }
    }
}
