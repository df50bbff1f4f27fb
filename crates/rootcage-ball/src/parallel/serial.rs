//! The same calls on the caller's thread alone.

use std::cmp::Ordering;

use super::SharedSlice;

/// Iterators, with the adapters that only rayon has.
pub trait Tasks: ExactSizeIterator + DoubleEndedIterator + Sized {
    fn with_min_len(self, _: usize) -> Self {
        self
    }

    fn with_max_len(self, _: usize) -> Self {
        self
    }

    fn flat_map_iter<I: IntoIterator>(
        self,
        items: impl Fn(Self::Item) -> I,
    ) -> impl Iterator<Item = I::Item> {
        self.flat_map(items)
    }

    fn map_init<S, T>(
        self,
        start: impl Fn() -> S,
        work: impl Fn(&mut S, Self::Item) -> T,
    ) -> impl Tasks<Item = T> {
        let mut state = start();
        self.map(move |item| work(&mut state, item))
    }
}

impl<I: ExactSizeIterator + DoubleEndedIterator> Tasks for I {}

/// Ranges and vectors, in turn.
pub trait IntoTasks: IntoIterator<IntoIter: Tasks> + Sized {
    fn into_par_iter(self) -> Self::IntoIter {
        self.into_iter()
    }
}

impl<C: IntoIterator<IntoIter: Tasks>> IntoTasks for C {}

impl<T> SharedSlice<T> for [T] {
    fn par_iter<'a>(&'a self) -> impl Tasks<Item = &'a T>
    where
        T: 'a,
    {
        self.iter()
    }

    fn par_iter_mut<'a>(&'a mut self) -> impl Tasks<Item = &'a mut T>
    where
        T: 'a,
    {
        self.iter_mut()
    }

    fn par_chunks<'a>(&'a self, size: usize) -> impl Tasks<Item = &'a [T]>
    where
        T: 'a,
    {
        self.chunks(size)
    }

    fn par_chunks_mut<'a>(&'a mut self, size: usize) -> impl Tasks<Item = &'a mut [T]>
    where
        T: 'a,
    {
        self.chunks_mut(size)
    }

    fn par_sort_by(&mut self, order: impl Fn(&T, &T) -> Ordering) {
        self.sort_by(order);
    }
}

pub fn join<A, B>(a: impl FnOnce() -> A, b: impl FnOnce() -> B) -> (A, B) {
    (a(), b())
}

pub fn current_num_threads() -> usize {
    1
}

pub fn in_pool<T>(_: Option<usize>, work: impl FnOnce() -> T) -> Result<T, String> {
    Ok(work())
}

pub fn is_forked() -> bool {
    false
}
