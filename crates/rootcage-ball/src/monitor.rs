//! The precision ladder, and the limits and counters of one computation.

use std::sync::atomic::{AtomicBool, AtomicU64, Ordering::Relaxed};
use std::sync::{Arc, Mutex, PoisonError};
use std::time::{Duration, Instant};

use smallvec::SmallVec;

/// Why a computation ended early.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Stop {
    /// The cancel flag was set.
    #[error("cancelled")]
    Cancelled,
    /// The deadline passed.
    #[error("the time limit was reached")]
    Timeout,
    /// More bits were needed than the limit allows, or than the coefficients have.
    #[error("the precision limit was reached")]
    PrecisionLimit,
    /// The question needs the coefficients of a form, and they are past the limits.
    #[error("this needs the coefficients, and the polynomial is too large to multiply out")]
    TooLarge,
}

/// What a [`Monitor`] counts.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Counter {
    /// Nodes of the subdivision tree.
    Nodes,
    /// Exclusion tests.
    ExclusionTests,
    /// Counting tests.
    CountingTests,
    /// Newton steps.
    NewtonSteps,
    /// Roots, with multiplicity, that Pan's grid found.
    GridRoots,
    /// Nanoseconds spent on root radii.
    RadiiNanos,
    /// Evaluations of the polynomial for the Gershgorin certificate.
    Evaluations,
}

const COUNTERS: usize = Counter::Evaluations as usize + 1;

/// How far a computation is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Progress {
    /// Roots proved so far.
    pub done: usize,
    /// An upper bound on the roots sought.
    pub total: usize,
}

/// The limits and counters that the threads of one computation share.
pub struct Monitor {
    precision_limit: u64,
    deadline: Option<Instant>,
    cancel: Option<Arc<AtomicBool>>,
    progress: Option<Arc<dyn Fn(Progress) + Send + Sync>>,
    counters: [AtomicU64; COUNTERS],
    max_precision: AtomicU64,
    methods: Mutex<SmallVec<[&'static str; 4]>>,
}

impl Default for Monitor {
    fn default() -> Monitor {
        Monitor {
            precision_limit: Monitor::DEFAULT_PRECISION_LIMIT,
            deadline: None,
            cancel: None,
            progress: None,
            counters: Default::default(),
            max_precision: AtomicU64::new(0),
            methods: Mutex::default(),
        }
    }
}

impl Monitor {
    /// The limit on working precision, in bits, unless another is set.
    pub const DEFAULT_PRECISION_LIMIT: u64 = 1 << 24;

    /// Sets the limit on working precision, in bits.
    pub fn with_precision_limit(self, bits: u64) -> Monitor {
        Monitor { precision_limit: bits, ..self }
    }

    /// Sets a time limit, counted from now.
    pub fn with_timeout(self, limit: Duration) -> Monitor {
        Monitor { deadline: Instant::now().checked_add(limit), ..self }
    }

    /// Sets a flag that stops the computation once it is true.
    pub fn with_cancel(self, flag: Arc<AtomicBool>) -> Monitor {
        Monitor { cancel: Some(flag), ..self }
    }

    /// Sets the function that hears of progress, from any thread.
    pub fn with_progress(self, callback: Arc<dyn Fn(Progress) + Send + Sync>) -> Monitor {
        Monitor { progress: Some(callback), ..self }
    }

    /// Fails once the computation is cancelled or out of time.
    pub fn check(&self) -> Result<(), Stop> {
        if self.cancel.as_ref().is_some_and(|flag| flag.load(Relaxed)) {
            Err(Stop::Cancelled)
        } else if self.deadline.is_some_and(|deadline| Instant::now() >= deadline) {
            Err(Stop::Timeout)
        } else {
            Ok(())
        }
    }

    /// The limit on working precision, in bits.
    pub fn precision_limit(&self) -> u64 {
        self.precision_limit
    }

    /// Records work at `precision` bits. Fails above the limit, or as [`Monitor::check`] does.
    pub fn use_precision(&self, precision: u64) -> Result<u64, Stop> {
        self.check()?;
        if precision > self.precision_limit {
            return Err(Stop::PrecisionLimit);
        }
        if precision > self.max_precision() {
            self.max_precision.fetch_max(precision, Relaxed);
        }
        Ok(precision)
    }

    /// The next rung of the ladder: twice `precision`, or the limit if that comes first.
    pub fn next_precision(&self, precision: u64) -> Result<u64, Stop> {
        self.use_precision(
            precision.saturating_mul(2).min(self.precision_limit).max(precision.saturating_add(1)),
        )
    }

    /// Climbs the ladder from `start` bits until `attempt` answers.
    pub fn climb<T>(
        &self,
        start: u64,
        mut attempt: impl FnMut(u64) -> Result<Option<T>, Stop>,
    ) -> Result<T, Stop> {
        let mut precision = self.use_precision(start.min(self.precision_limit))?;
        loop {
            if let Some(answer) = attempt(precision)? {
                return Ok(answer);
            }
            precision = self.next_precision(precision)?;
        }
    }

    /// The highest precision recorded.
    pub fn max_precision(&self) -> u64 {
        self.max_precision.load(Relaxed)
    }

    /// Adds to a counter.
    pub fn count(&self, counter: Counter, amount: u64) {
        self.counters[counter as usize].fetch_add(amount, Relaxed);
    }

    /// Reads a counter.
    pub fn counted(&self, counter: Counter) -> u64 {
        self.counters[counter as usize].load(Relaxed)
    }

    /// Records that the method of this name ran.
    pub fn ran(&self, method: &'static str) {
        let mut methods = self.methods.lock().unwrap_or_else(PoisonError::into_inner);
        if let Err(place) = methods.binary_search(&method) {
            methods.insert(place, method);
        }
    }

    /// The names of the methods that ran, in the order of the alphabet, which threads cannot change.
    pub fn methods(&self) -> Vec<&'static str> {
        self.methods.lock().unwrap_or_else(PoisonError::into_inner).to_vec()
    }

    /// Tells the callback that `done` of at most `total` roots are proved.
    pub fn report(&self, done: usize, total: usize) {
        if let Some(callback) = &self.progress {
            callback(Progress { done, total });
        }
    }
}
