//! Rows of doubles, and the way from each to the method that answers it.

use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use malachite::Rational;
use num_complex::Complex64;
use pulp::bytemuck;
use rootcage_ball::parallel::*;
use rootcage_ball::{Monitor, Stop};
use rootcage_poly::ExactPoly;
use rootcage_poly::limits::Limit;
use smallvec::{SmallVec, smallvec};

use super::MAX_DEGREE;
use super::questions::Question;
use super::table::{Group, Table, Width};

mod sealed {
    pub trait Sealed: pulp::bytemuck::Pod {}
    impl Sealed for f64 {}
    impl Sealed for num_complex::Complex64 {}
}

/// A coefficient in hardware doubles: `f64` or `Complex64`. It stands for its exact binary value.
pub trait Double: sealed::Sealed {}
impl Double for f64 {}
impl Double for Complex64 {}

/// Why one polynomial has no answer.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
pub enum RowError {
    /// A coefficient is NaN or infinite.
    #[error("the number at index {index} is NaN or infinite")]
    NotFinite {
        /// The first such place in the row.
        index: usize,
    },
    /// Every coefficient is zero.
    #[error("every number is a root of the zero polynomial")]
    ZeroPolynomial,
    /// A limit of time or precision was reached first, or the run was cancelled.
    #[error(transparent)]
    Stopped(#[from] Stop),
    /// The polynomial is too large.
    #[error(transparent)]
    Limit(#[from] Limit),
}

/// Polynomials with the same number of coefficients, one after another.
#[derive(Clone, Copy, Debug)]
pub struct Rows<'a> {
    table: Table<'a>,
    /// The coefficients in a row.
    columns: usize,
    count: usize,
    pub(super) width: Width,
}

/// The answers to some rows. Those to one polynomial of degree up to [`MAX_DEGREE`] need no allocation.
#[derive(Clone, Debug)]
pub struct Answers<T> {
    pub(super) items: SmallVec<[T; MAX_DEGREE]>,
    /// Where the items of each row start and end.
    spans: SmallVec<[[u32; 2]; 1]>,
    /// The rows that have no answer, in order.
    errors: SmallVec<[(usize, RowError); 1]>,
}

/// The span of a row that has no answer, or none yet.
const OPEN: [u32; 2] = [u32::MAX, 0];

impl<T> Default for Answers<T> {
    fn default() -> Answers<T> {
        Answers { items: SmallVec::new(), spans: SmallVec::new(), errors: SmallVec::new() }
    }
}

impl<T> Answers<T> {
    /// Whether every row has an answer.
    pub fn is_complete(&self) -> bool {
        !self.spans.contains(&OPEN)
    }

    /// The answer to a row, once [`Rows::finish`] has run or all are complete.
    ///
    /// # Panics
    /// If there is no such row.
    #[inline]
    pub fn row(&self, row: usize) -> Result<&[T], RowError> {
        match self.spans[row] {
            OPEN => Err(self.errors[self.errors.partition_point(|error| error.0 < row)].1),
            [start, end] => Ok(&self.items[start as usize..end as usize]),
        }
    }

    /// Makes the items from `start` on the answer to `row`.
    #[inline]
    pub(super) fn close(&mut self, row: usize, start: usize) {
        self.spans[row] = [start as u32, self.items.len() as u32];
    }

    pub(super) fn spans_and_items(&mut self) -> (&mut [[u32; 2]], &mut SmallVec<[T; MAX_DEGREE]>) {
        (&mut self.spans, &mut self.items)
    }

    /// Leaves `row` to the general solver.
    pub(super) fn reopen(&mut self, row: usize) {
        self.spans[row] = OPEN;
    }
}

/// Rows that are `x^zeros` times the polynomials of a group.
#[derive(Clone, Copy)]
pub struct Members<'a> {
    pub(super) group: Group<'a>,
    pub(super) rows: &'a [usize],
    pub(super) zeros: usize,
}

impl<'a> Rows<'a> {
    /// Rows of `columns` coefficients, unless `coefficients` is no whole number of them.
    pub fn new<C: Double>(coefficients: &'a [C], columns: usize, ascending: bool) -> Option<Self> {
        let count = coefficients.len().checked_div(columns)?;
        let parts = size_of::<C>() / size_of::<f64>();
        let table = Table {
            values: bytemuck::cast_slice(coefficients),
            step: if ascending { parts as isize } else { -(parts as isize) },
            imaginary: (parts == 2).then_some(1),
            low: None,
        };
        let rows = Rows { table, columns, count, width: Width::default() };
        (count * columns == coefficients.len()).then_some(rows)
    }

    /// The number of rows.
    pub fn count(&self) -> usize {
        self.count
    }

    /// The highest degree that a row can have.
    pub fn degree(&self) -> usize {
        self.columns - 1
    }

    /// How many rows make one task: enough to fill the lanes, and few enough to stay in the cache.
    pub fn task_length(&self) -> usize {
        if self.columns > MAX_DEGREE + 1 { 4 } else { 256 }
    }

    /// Whether the kernels would finish sooner than another thread could start.
    pub fn is_one_task(&self) -> bool {
        self.count <= self.task_length() && self.columns <= MAX_DEGREE + 1
    }

    /// Asks `question` of all rows, and returns the answers of each task in order.
    pub fn answer_all<Q: Question>(
        &self,
        question: &Q,
        monitor: &Monitor,
    ) -> Vec<Answers<Q::Item>> {
        let tasks = vec![(); self.count.div_ceil(self.task_length())];
        self.answer_each(question, monitor, tasks, |(), answers| answers)
    }

    /// As [`Rows::answer_all`], but each task hands its answers to `take`, with its item of `shares`.
    pub fn answer_each<Q: Question, S: Send, T: Send>(
        &self,
        question: &Q,
        monitor: &Monitor,
        shares: Vec<S>,
        take: impl Fn(S, Answers<Q::Item>) -> T + Sync,
    ) -> Vec<T> {
        let done = AtomicUsize::new(0);
        let run = |(task, share): (usize, S)| -> T {
            let (rows, mut answers) = (self.task(task), Answers::default());
            if monitor.check().is_ok() {
                rows.in_lanes(question, &mut answers);
            }
            rows.finish(question, monitor, &mut answers);
            monitor.report(done.fetch_add(rows.count, Relaxed) + rows.count, self.count);
            take(share, answers)
        };
        if self.is_one_task() {
            shares.into_iter().enumerate().map(run).collect()
        } else {
            shares.into_par_iter().enumerate().map(run).collect()
        }
    }

    fn task(&self, task: usize) -> Rows<'a> {
        let first = task * self.task_length();
        let count = self.task_length().min(self.count - first);
        let values = &self.table.values[first * self.stride()..][..count * self.stride()];
        Rows { table: Table { values, ..self.table }, count, ..*self }
    }

    /// Gives the general solver each row of one task that has no answer yet.
    pub fn finish<Q: Question>(
        &self,
        question: &Q,
        monitor: &Monitor,
        answers: &mut Answers<Q::Item>,
    ) {
        answers.spans.resize(self.count, OPEN);
        let mut next: usize = 0;
        while let Some(skipped) = answers.spans[next..].iter().position(|span| *span == OPEN) {
            let (row, start) = (next + skipped, answers.items.len());
            match self.in_general(row, question, monitor) {
                Ok(items) => {
                    answers.items.extend(items);
                    answers.close(row, start);
                }
                Err(error) => answers.errors.push((row, error)),
            }
            next = row + 1;
        }
    }

    /// Gives the kernels the rows of one task, those of each shape together, for `answers` that are
    /// empty. They prove nothing of a NaN or an infinity.
    pub fn in_lanes<Q: Question>(&self, question: &Q, answers: &mut Answers<Q::Item>) {
        answers.spans = smallvec![OPEN; self.count];
        let mut solve = |rows: &[usize], zeros: usize, degree: usize| {
            if !rows.is_empty() && degree <= MAX_DEGREE {
                let mut starts: SmallVec<[usize; 1]> = SmallVec::from_slice(rows);
                starts.iter_mut().for_each(|start| *start = self.place(*start, zeros));
                let group = Group { table: self.table, degree, starts: &starts, width: self.width };
                question.in_lanes(Members { group, rows, zeros }, answers);
            }
        };
        let is_used = |row: usize, power: usize| -> bool {
            self.table.coefficient(self.place(row, power)) != Complex64::ZERO
        };
        let mut rows: SmallVec<[usize; 1]> = smallvec![0; self.count];
        let (slots, mut full): (&mut [usize], usize) = (&mut rows, 0);
        let mut others: SmallVec<[((usize, usize), usize); 1]> = SmallVec::new();
        for row in 0..self.count {
            if is_used(row, 0) && is_used(row, self.columns - 1) {
                slots[full] = row;
                full += 1;
            } else if let Some(top) = (0..self.columns).rfind(|&power| is_used(row, power)) {
                let zeros = (0..top).take_while(|&power| !is_used(row, power)).count();
                others.push(((zeros, top - zeros), row));
            }
        }
        solve(&slots[..full], 0, self.columns - 1);
        others.sort_unstable();
        for alike in others.chunk_by(|a, b| a.0 == b.0) {
            slots.iter_mut().zip(alike).for_each(|(slot, (_, row))| *slot = *row);
            let (zeros, degree) = alike[0].0;
            solve(&slots[..alike.len()], zeros, degree);
        }
    }

    fn in_general<Q: Question>(
        &self,
        row: usize,
        question: &Q,
        monitor: &Monitor,
    ) -> Result<Vec<Q::Item>, RowError> {
        let values = &self.table.values[row * self.stride()..][..self.stride()];
        if let Some(place) = values.iter().position(|value| !value.is_finite()) {
            return Err(RowError::NotFinite { index: place / self.table.step.unsigned_abs() });
        }
        if values.iter().all(|value| *value == 0.0) {
            return Err(RowError::ZeroPolynomial);
        }
        Limit::Degree.check(self.columns as f64 - 1.0)?;
        monitor.check()?;
        let part = |of: fn(Complex64) -> f64| -> Vec<Rational> {
            let value = |power: usize| of(self.table.coefficient(self.place(row, power)));
            (0..self.columns).map(|k| Rational::try_from(value(k)).expect("it is finite")).collect()
        };
        monitor.ran("general");
        question.in_general(&ExactPoly::from_rationals(&part(|c| c.re), &part(|c| c.im)), monitor)
    }

    /// The doubles in a row.
    fn stride(&self) -> usize {
        self.columns * self.table.step.unsigned_abs()
    }

    #[inline(always)]
    fn place(&self, row: usize, power: usize) -> usize {
        let column = if self.table.step > 0 { power } else { self.columns - 1 - power };
        (row * self.columns + column) * self.table.step.unsigned_abs()
    }
}
