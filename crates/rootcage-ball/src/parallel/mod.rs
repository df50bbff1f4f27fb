//! Sharing work among threads, for the rootcage crates. Not a stable interface.
//!
//! It has rayon's names. With the `threads` feature each task runs on rayon, in the standard
//! floating-point mode; without it the same calls are plain iterators. So use only the adapters
//! that both kinds have, and combine doubles after collecting them.

#[cfg(feature = "threads")]
mod pool;
#[cfg(not(feature = "threads"))]
mod serial;
#[cfg(feature = "threads")]
mod threaded;

#[cfg(not(feature = "threads"))]
pub use serial::*;
#[cfg(feature = "threads")]
pub use {pool::*, threaded::*};

/// The ways to deal out a slice.
pub trait SharedSlice<T> {
    fn par_iter<'a>(&'a self) -> impl Tasks<Item = &'a T>
    where
        T: Sync + 'a;

    fn par_iter_mut<'a>(&'a mut self) -> impl Tasks<Item = &'a mut T>
    where
        T: Send + 'a;

    fn par_chunks<'a>(&'a self, size: usize) -> impl Tasks<Item = &'a [T]>
    where
        T: Sync + 'a;

    fn par_chunks_mut<'a>(&'a mut self, size: usize) -> impl Tasks<Item = &'a mut [T]>
    where
        T: Send + 'a;

    /// A stable sort. The order must not depend on the floating-point mode; `total_cmp` does not.
    fn par_sort_by(&mut self, order: impl Fn(&T, &T) -> std::cmp::Ordering + Sync)
    where
        T: Send;
}
