//! The threads, limits and reporting of a run.

use std::fmt;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering::Relaxed};
use std::time::{Duration, Instant};

use rootcage_ball::parallel::*;
use rootcage_ball::{Monitor, Progress, Stop, in_standard_mode};
use rootcage_io::limits::Limit;

use crate::{Error, Polynomial, Status};

/// The threads, limits and reporting of a run. No setting changes a complete answer's roots.
#[derive(Clone, Default)]
#[must_use]
pub struct Control {
    threads: Option<usize>,
    timeout: Option<Duration>,
    precision_limit: Option<u64>,
    cancel: Option<Arc<AtomicBool>>,
    progress: Option<Arc<dyn Fn(Progress) + Send + Sync>>,
    stats: bool,
}

impl Control {
    /// Runs on a pool of this many threads, not on rayon's current pool. The pool is kept for
    /// later calls. Without the `threads` feature, all work stays on the caller's thread.
    pub fn threads(self, count: usize) -> Control {
        Control { threads: Some(count), ..self }
    }

    /// Stops each call after this time.
    pub fn timeout(self, limit: Duration) -> Control {
        Control { timeout: Some(limit), ..self }
    }

    /// Stops rather than work with more bits. The default is 2^24 for exact coefficients. Inexact
    /// ones may never decide a question, so theirs is lower, and grows with degree and accuracy.
    pub fn precision_limit(self, bits: u64) -> Control {
        Control { precision_limit: Some(bits), ..self }
    }

    /// Stops once `flag` is true.
    pub fn cancel(self, flag: Arc<AtomicBool>) -> Control {
        Control { cancel: Some(flag), ..self }
    }

    /// Calls `callback`, from any thread, as roots are proved.
    pub fn progress(self, callback: impl Fn(Progress) + Send + Sync + 'static) -> Control {
        Control { progress: Some(Arc::new(callback)), ..self }
    }

    /// Whether the [`Status`] of an answer has [`Stats`](crate::Stats).
    pub fn stats(self, stats: bool) -> Control {
        Control { stats, ..self }
    }

    /// This control with what is left of a timeout that began at `start`, for calls that share one.
    pub fn since(&self, start: Instant) -> Control {
        Control {
            timeout: self.timeout.map(|limit| limit.saturating_sub(start.elapsed())),
            ..self.clone()
        }
    }

    /// Asks `question` of all items, such as polynomials, in parallel, and returns the answers in
    /// order. The question gets the control to use. The timeout is for the whole batch, and
    /// progress counts items.
    pub fn batch<I: Sync, T: Send>(
        &self,
        items: &[I],
        question: impl Fn(&I, Control) -> Result<T, Error> + Sync,
    ) -> Result<Vec<T>, Error> {
        let (start, monitor, done) = (Instant::now(), self.monitor(0), AtomicUsize::new(0));
        let ask = |item: &I| {
            let answer =
                question(item, Control { threads: None, progress: None, ..self.since(start) });
            monitor.report(done.fetch_add(1, Relaxed) + 1, items.len());
            answer
        };
        // Collecting first makes the error that of the earliest item, whatever the threads do.
        self.on_threads(true, || items.par_iter().map(ask).collect::<Vec<_>>())?
            .into_iter()
            .collect()
    }

    /// Runs `work` so that all it shares out, such as the reading of a long file, goes to this
    /// control's threads.
    #[doc(hidden)]
    pub fn install<T: Send>(&self, work: impl FnOnce() -> T + Send) -> Result<T, Error> {
        self.on_threads(true, work)
    }

    /// Runs `work` on `polynomial`, for an answer of about `digits` digits.
    pub(crate) fn run<T: Send>(
        &self,
        polynomial: &Polynomial,
        digits: u64,
        work: impl FnOnce(&Monitor) -> Result<T, Error> + Send,
    ) -> Result<T, Error> {
        const THREADED_DEGREE: usize = 64;
        const INEXACT_BASE_BITS: u64 = 1 << 14;
        const MEASURED_BASE_BITS: u64 = 1 << 10;
        Limit::Digits.check(digits as f64)?;
        Limit::Precision.check(self.precision_limit.unwrap_or(0) as f64)?;
        // A root of multiplicity m needs m times the bits asked of it.
        let accuracy_bits = (4 * digits + 32) * polynomial.degree() as u64;
        let default_limit = match polynomial.is_exact() {
            true => u64::MAX,
            false if polynomial.is_measured() => MEASURED_BASE_BITS + accuracy_bits,
            false => INEXACT_BASE_BITS + accuracy_bits,
        };
        let monitor = self.monitor(default_limit.min(Monitor::DEFAULT_PRECISION_LIMIT));
        monitor.report(0, polynomial.degree());
        self.on_threads(polynomial.degree() >= THREADED_DEGREE, || work(&monitor))?
    }

    /// Runs `work` on rows of doubles, which are exact.
    pub(crate) fn run_rows<T: Send>(
        &self,
        is_large: bool,
        work: impl FnOnce(&Monitor) -> T + Send,
    ) -> Result<T, Error> {
        Limit::Precision.check(self.precision_limit.unwrap_or(0) as f64)?;
        let monitor = self.monitor(Monitor::DEFAULT_PRECISION_LIMIT);
        self.on_threads(is_large, || work(&monitor))
    }

    pub(crate) fn status(
        &self,
        polynomial: &Polynomial,
        stop: Option<Stop>,
        monitor: &Monitor,
    ) -> Status {
        Status::new(polynomial.degree(), stop, self.stats.then(|| monitor.into()))
    }

    fn monitor(&self, default_limit: u64) -> Monitor {
        let mut monitor =
            Monitor::default().with_precision_limit(self.precision_limit.unwrap_or(default_limit));
        if let Some(limit) = self.timeout {
            monitor = monitor.with_timeout(limit);
        }
        if let Some(flag) = &self.cancel {
            monitor = monitor.with_cancel(flag.clone());
        }
        if let Some(callback) = &self.progress {
            monitor = monitor.with_progress(callback.clone());
        }
        monitor
    }

    pub(crate) fn threads_alone(&self) -> Control {
        Control { threads: self.threads, ..Control::default() }
    }

    /// Runs `work` in the standard floating-point mode, where its tasks go to this control's
    /// threads. Unless it `is_large`, moving to one of them would cost more than it saves.
    pub(crate) fn on_threads<T: Send>(
        &self,
        is_large: bool,
        work: impl FnOnce() -> T + Send,
    ) -> Result<T, Error> {
        self.threads.map(Control::check_threads).transpose()?;
        match self.threads {
            None if !is_large && !is_forked() => Ok(in_standard_mode(work)),
            threads => in_pool(threads, || in_standard_mode(work)).map_err(Error::Threads),
        }
    }

    /// Fails as a question on this many threads would.
    #[doc(hidden)]
    pub fn check_threads(count: usize) -> Result<(), Error> {
        const MOST_THREADS: usize = 1024;
        match count {
            0 => Err(Error::NotPositive("the number of threads")),
            1..=MOST_THREADS => Ok(()),
            _ => Err(Error::Threads(format!("the limit is {MOST_THREADS}"))),
        }
    }
}

impl fmt::Debug for Control {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Control")
            .field("threads", &self.threads)
            .field("timeout", &self.timeout)
            .field("precision_limit", &self.precision_limit)
            .finish_non_exhaustive()
    }
}
