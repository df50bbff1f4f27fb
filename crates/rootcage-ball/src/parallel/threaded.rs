//! Tasks on rayon's current pool.

use std::cmp::Ordering;

pub use rayon::current_num_threads;
use rayon::iter::IntoParallelIterator;
pub use rayon::iter::{IndexedParallelIterator as Tasks, ParallelIterator as _};
use rayon::slice::{ParallelSlice, ParallelSliceMut};

use super::SharedSlice;
use crate::float_mode::{Mode, in_standard_mode};

/// Ranges and vectors, dealt out.
pub trait IntoTasks {
    type Item;

    fn into_par_iter(self) -> impl Tasks<Item = Self::Item>;
}

impl<C: IntoParallelIterator<Iter: Tasks>> IntoTasks for C {
    type Item = C::Item;

    fn into_par_iter(self) -> impl Tasks<Item = C::Item> {
        // A worker holds the mode for as long as it takes items from its share.
        IntoParallelIterator::into_par_iter(self).map_init(Mode::standard, |_, item| item)
    }
}

impl<T> SharedSlice<T> for [T] {
    fn par_iter<'a>(&'a self) -> impl Tasks<Item = &'a T>
    where
        T: Sync + 'a,
    {
        IntoTasks::into_par_iter(self)
    }

    fn par_iter_mut<'a>(&'a mut self) -> impl Tasks<Item = &'a mut T>
    where
        T: Send + 'a,
    {
        IntoTasks::into_par_iter(self)
    }

    fn par_chunks<'a>(&'a self, size: usize) -> impl Tasks<Item = &'a [T]>
    where
        T: Sync + 'a,
    {
        IntoTasks::into_par_iter(ParallelSlice::par_chunks(self, size))
    }

    fn par_chunks_mut<'a>(&'a mut self, size: usize) -> impl Tasks<Item = &'a mut [T]>
    where
        T: Send + 'a,
    {
        IntoTasks::into_par_iter(ParallelSliceMut::par_chunks_mut(self, size))
    }

    fn par_sort_by(&mut self, order: impl Fn(&T, &T) -> Ordering + Sync)
    where
        T: Send,
    {
        ParallelSliceMut::par_sort_by(self, order);
    }
}

/// Runs both, perhaps at once.
pub fn join<A: Send, B: Send>(
    a: impl FnOnce() -> A + Send,
    b: impl FnOnce() -> B + Send,
) -> (A, B) {
    rayon::join(|| in_standard_mode(a), || in_standard_mode(b))
}
