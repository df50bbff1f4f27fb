//! The answers of a batch in the caller's flat arrays, as NumPy and C hold them.

use std::ops::RangeInclusive;

use num_complex::Complex64;
use rootcage_ball::in_standard_mode;
use rootcage_solve::small::{AllRoots, Question};

use super::{Batch, within};
use crate::Error;

impl Batch<'_> {
    /// As [`Batch::roots`], into arrays with `columns - 1` places for each row. A multiple root is
    /// repeated. `counts` says how many places of each row hold a root, and the others hold NaN.
    /// Returns the rows that have no answer, in order.
    ///
    /// ```
    /// use rootcage::{Complex64, Error, Order, small::Batch};
    ///
    /// let rows = [1.0, -2.0, 1.0, 0.0, 0.0, 0.0, 0.0, 2.0, -1.0];
    /// let (mut centers, mut radii, mut counts) = ([Complex64::ZERO; 6], [0.0; 6], [0; 3]);
    /// let batch = Batch::new(&rows, 3, Order::Descending)?;
    /// let failures = batch.roots_into(&mut centers, &mut radii, &mut counts)?;
    /// assert_eq!((counts, failures), ([2, 0, 1], vec![(1, Error::ZeroPolynomial)]));
    /// assert!(centers[1].re == 1.0 && centers[4].re == 0.5 && radii[5].is_nan());
    /// # Ok::<(), rootcage::Error>(())
    /// ```
    ///
    /// # Panics
    /// If an array has the wrong length.
    pub fn roots_into(
        &self,
        centers: &mut [Complex64],
        radii: &mut [f64],
        counts: &mut [usize],
    ) -> Result<Vec<(usize, Error)>, Error> {
        let blank = Complex64::new(f64::NAN, f64::NAN);
        self.fill(&AllRoots, (centers, radii, counts), blank, |root| {
            (root.center, root.radius, root.multiplicity)
        })
    }

    /// As [`Batch::roots_into`], for the ends of the intervals of [`Batch::real_roots_in`].
    pub fn real_roots_into(
        &self,
        interval: RangeInclusive<f64>,
        lo: &mut [f64],
        hi: &mut [f64],
        counts: &mut [usize],
    ) -> Result<Vec<(usize, Error)>, Error> {
        let question = in_standard_mode(|| within(interval))?;
        self.fill(&question, (lo, hi, counts), f64::NAN, |root| {
            (root.lo, root.hi, root.multiplicity)
        })
    }

    /// Each task writes its own answers while they are in the cache, and then frees them.
    fn fill<Q: Question, T: Copy + Send + Sync>(
        &self,
        question: &Q,
        (mut first, mut second, counts): (&mut [T], &mut [f64], &mut [usize]),
        blank: T,
        split: impl Fn(&Q::Item) -> (T, f64, u32) + Sync,
    ) -> Result<Vec<(usize, Error)>, Error> {
        let (rows, degree) = (&self.rows, self.rows.degree());
        let (lengths, places) = ([first.len(), second.len(), counts.len()], rows.count() * degree);
        assert_eq!(lengths, [places, places, rows.count()], "the lengths of the arrays");
        let shares = counts.chunks_mut(rows.task_length()).enumerate().map(|(task, counts)| {
            let share = ..counts.len() * degree;
            let both = first.split_off_mut(share).zip(second.split_off_mut(share));
            (task * rows.task_length(), both.expect("the lengths are checked"), counts)
        });
        let shares = shares.collect();
        let failures = self.control.run_rows(!rows.is_one_task(), |monitor| {
            rows.answer_each(
                question,
                monitor,
                shares,
                |(start, (first, second), counts), answers| {
                    let mut failures = Vec::new();
                    for (row, count) in counts.iter_mut().enumerate() {
                        let found = answers.row(row);
                        let found =
                            found.map_err(|error| failures.push((start + row, error.into())));
                        let mut place = row * degree;
                        for (a, b, multiplicity) in found.unwrap_or_default().iter().map(&split) {
                            for _ in 0..multiplicity {
                                (first[place], second[place]) = (a, b);
                                place += 1;
                            }
                        }
                        *count = place - row * degree;
                        first[place..(row + 1) * degree].fill(blank);
                        second[place..(row + 1) * degree].fill(f64::NAN);
                    }
                    failures
                },
            )
        })?;
        Ok(failures.into_iter().flatten().collect())
    }
}
