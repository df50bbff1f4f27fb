//! What to compute, and within which limits.

use std::fmt;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering::Relaxed};
use std::time::{Duration, Instant};

use malachite::Rational;
use rayon::prelude::*;
use rootcage_ball::{Monitor, Progress, Stop};
use rootcage_io::limits::Limit;
use rootcage_predicates::Square;

use crate::roots::Accuracy;
use crate::{Algorithm, Error, Polynomial, RealAlgorithm, Status, real, roots};

const DEFAULT_DIGITS: u64 = 16;

/// The threads, limits and reporting of a run. No setting changes a complete answer's roots.
#[derive(Clone, Default)]
pub struct Control {
    threads: Option<usize>,
    timeout: Option<Duration>,
    precision_limit: Option<u64>,
    cancel: Option<Arc<AtomicBool>>,
    progress: Option<Arc<dyn Fn(Progress) + Send + Sync>>,
    stats: bool,
}

impl Control {
    /// Runs on a pool of this many threads, not on rayon's current pool.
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
        self.on_pool(|| items.par_iter().map(ask).collect::<Vec<_>>())?.into_iter().collect()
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
        let default_limit = match polynomial.exact() {
            Some(_) => u64::MAX,
            None if polynomial.is_measured() => MEASURED_BASE_BITS + accuracy_bits,
            None => INEXACT_BASE_BITS + accuracy_bits,
        };
        let monitor = self.monitor(default_limit.min(Monitor::DEFAULT_PRECISION_LIMIT));
        monitor.report(0, polynomial.degree());
        // From inside the pool, handing out work takes no system call.
        let on_worker = self.threads.is_none() && polynomial.degree() >= THREADED_DEGREE;
        self.on_pool(|| if on_worker { rayon::scope(|_| work(&monitor)) } else { work(&monitor) })?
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

    fn on_pool<T: Send>(&self, work: impl FnOnce() -> T + Send) -> Result<T, Error> {
        const MOST_THREADS: usize = 1024;
        match self.threads {
            None => Ok(work()),
            Some(0) => Err(Error::NotPositive("the number of threads")),
            Some(count) if count > MOST_THREADS => {
                Err(Error::Threads(format!("the limit is {MOST_THREADS}")))
            }
            Some(count) => {
                let pool = rayon::ThreadPoolBuilder::new().num_threads(count).build();
                Ok(pool.map_err(|error| Error::Threads(error.to_string()))?.install(work))
            }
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

/// The options of [`Polynomial::roots_with`]. By default each distinct root gets 16 digits.
#[derive(Clone, Debug)]
pub struct RootsOptions {
    /// If `eps` is set, the digits that it stands for at a root of modulus 1.
    pub(crate) digits: u64,
    pub(crate) eps: Option<Rational>,
    pub(crate) region: Option<Square>,
    pub(crate) algorithm: Algorithm,
    pub(crate) control: Control,
}

impl Default for RootsOptions {
    fn default() -> RootsOptions {
        let (algorithm, control) = (Algorithm::Auto, Control::default());
        RootsOptions { digits: DEFAULT_DIGITS, eps: None, region: None, algorithm, control }
    }
}

impl RootsOptions {
    /// Gives each distinct root a disc of radius at most `10^-digits` of its centre's modulus.
    pub fn digits(self, digits: u64) -> RootsOptions {
        RootsOptions { digits, eps: None, ..self }
    }

    /// Gives natural clusters of radius at most `eps`; close roots may share one.
    pub fn eps(self, eps: impl Into<Rational>) -> RootsOptions {
        let eps = eps.into();
        let bits = if eps > 0u32 { -eps.floor_log_base_2_abs() } else { 0 };
        let digits = (bits as f64 * std::f64::consts::LOG10_2) as u64;
        RootsOptions { digits, eps: Some(eps), ..self }
    }

    /// Covers every root in this closed square, and only roots in the square of twice the width.
    pub fn in_box(
        self,
        re: impl Into<Rational>,
        im: impl Into<Rational>,
        width: impl Into<Rational>,
    ) -> RootsOptions {
        RootsOptions {
            region: Some(Square { re: re.into(), im: im.into(), width: width.into() }),
            ..self
        }
    }

    /// Sets the method.
    pub fn algorithm(self, algorithm: Algorithm) -> RootsOptions {
        RootsOptions { algorithm, ..self }
    }

    /// Sets the threads, limits and reporting.
    pub fn control(self, control: Control) -> RootsOptions {
        RootsOptions { control, ..self }
    }

    pub(crate) fn request(&self) -> Result<roots::Request, Error> {
        if self.eps.as_ref().is_some_and(|eps| *eps <= 0u32) {
            return Err(Error::NotPositive("eps"));
        }
        if self.region.as_ref().is_some_and(|square| square.width <= 0u32) {
            return Err(Error::NotPositive("the width of the box"));
        }
        let accuracy = self.eps.clone().map_or(Accuracy::Digits(self.digits), Accuracy::Eps);
        Ok(roots::Request { accuracy, region: self.region.clone(), algorithm: self.algorithm })
    }
}

/// The options of [`Polynomial::real_roots_with`]. By default each real root gets 16 digits.
#[derive(Clone, Debug)]
pub struct RealOptions {
    pub(crate) digits: u64,
    pub(crate) lo: Option<Rational>,
    pub(crate) hi: Option<Rational>,
    algorithm: RealAlgorithm,
    newton: bool,
    pub(crate) control: Control,
}

impl Default for RealOptions {
    fn default() -> RealOptions {
        let (algorithm, control) = (RealAlgorithm::Auto, Control::default());
        RealOptions { digits: DEFAULT_DIGITS, lo: None, hi: None, algorithm, newton: true, control }
    }
}

impl RealOptions {
    /// Makes each interval at most `2 * 10^-digits` of its larger end wide. Zero only isolates.
    pub fn digits(self, digits: u64) -> RealOptions {
        RealOptions { digits, ..self }
    }

    /// Seeks only roots at or above `lo`.
    pub fn at_least(self, lo: impl Into<Rational>) -> RealOptions {
        RealOptions { lo: Some(lo.into()), ..self }
    }

    /// Seeks only roots at or below `hi`.
    pub fn at_most(self, hi: impl Into<Rational>) -> RealOptions {
        RealOptions { hi: Some(hi.into()), ..self }
    }

    /// Sets the method.
    pub fn algorithm(self, algorithm: RealAlgorithm) -> RealOptions {
        RealOptions { algorithm, ..self }
    }

    /// Whether isolation takes Newton steps towards clusters, as it does by default, or only bisects.
    pub fn newton(self, newton: bool) -> RealOptions {
        RealOptions { newton, ..self }
    }

    /// Sets the threads, limits and reporting.
    pub fn control(self, control: Control) -> RealOptions {
        RealOptions { control, ..self }
    }

    pub(crate) fn request(&self) -> Result<real::Request, Error> {
        let RealOptions { digits, lo, hi, algorithm, newton, .. } = self.clone();
        match (&lo, &hi) {
            (Some(lo), Some(hi)) if lo > hi => Err(Error::ReversedInterval),
            _ => Ok(real::Request { digits, lo, hi, algorithm, newton }),
        }
    }
}
