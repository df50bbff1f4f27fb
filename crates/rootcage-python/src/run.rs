//! Running work without the GIL, where Ctrl-C, progress and panics are handled.
//!
//! Python runs signal handlers only on its main thread, while that holds the GIL. So the work goes
//! to a thread of its own, which never touches Python, and the caller wakes often to look for
//! signals and to report progress. Starting a thread costs more than a small solve, so small work
//! is first given a moment on the caller's thread.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering::Relaxed};
use std::sync::{Arc, mpsc};
use std::time::{Duration, Instant};

use pyo3::exceptions::{PyRuntimeError, PyValueError};
use pyo3::prelude::*;
use rootcage::{Cause, Control, Error, ReadError, Stopped};

pyo3::import_exception!(rootcage._errors, IncompleteError);

/// The longest that a caller goes without looking for signals.
const MOMENT: Duration = Duration::from_millis(20);
/// What a main thread has, whatever the caller's own.
const STACK_BYTES: usize = 8 << 20;

/// The keywords that every call takes, checked by the Python half.
#[derive(Default, FromPyObject)]
pub struct Settings<'py> {
    threads: Option<usize>,
    timeout: Option<f64>,
    max_precision: Option<u64>,
    stats: bool,
    progress: Option<Bound<'py, PyAny>>,
}

/// The exception for an error of the facade.
pub fn refusal(error: Error) -> PyErr {
    match &error {
        Error::Stopped(_) => IncompleteError::new_err(error.to_string()),
        Error::Read(ReadError { cause: Cause::OrderNeeded, .. }) => {
            PyValueError::new_err(format!("{error}; pass order=\"asc\" or order=\"desc\""))
        }
        _ => PyValueError::new_err(error.to_string()),
    }
}

/// The name of a stop, as in JSON.
pub fn stop_name(stop: Stopped) -> String {
    serde_json::json!(stop).as_str().unwrap_or_default().into()
}

/// The value that `name` stands for in the table of the argument called `what`.
pub fn choice<T: Copy>(what: &str, name: &str, named: &[(&str, T)]) -> PyResult<T> {
    named.iter().find(|entry| entry.0 == name).map(|entry| entry.1).ok_or_else(|| {
        let names: Vec<&str> = named.iter().map(|entry| entry.0).collect();
        PyValueError::new_err(format!("{what} must be one of {names:?}, not {name:?}"))
    })
}

fn caught<T>(work: impl FnOnce() -> T) -> PyResult<T> {
    catch_unwind(AssertUnwindSafe(work)).map_err(|panic| {
        let text = panic.downcast_ref::<String>().map(String::as_str);
        let text = text.or(panic.downcast_ref::<&str>().copied()).unwrap_or("no message");
        PyRuntimeError::new_err(format!("a bug in rootcage: {text}"))
    })
}

impl Settings<'_> {
    fn control(&self) -> Control {
        let control = Control::default().stats(self.stats);
        let control = self.threads.into_iter().fold(control, Control::threads);
        let control = self.max_precision.into_iter().fold(control, Control::precision_limit);
        let limit = self.timeout.and_then(|seconds| Duration::try_from_secs_f64(seconds).ok());
        limit.into_iter().fold(control, Control::timeout)
    }

    /// Asks a question that heeds its control. It `is_small` if each of its steps is short.
    pub fn ask<T: Send + 'static>(
        &self,
        py: Python,
        is_small: bool,
        stopped: fn(&T) -> Option<Stopped>,
        question: impl Fn(Control) -> Result<T, Error> + Send + Sync + 'static,
    ) -> PyResult<T> {
        let has_time = self.timeout.is_none_or(|seconds| seconds > 10.0 * MOMENT.as_secs_f64());
        if !is_small || !has_time || self.progress.is_some() {
            return self.on_own_thread(py, self.control(), stopped, question);
        }
        let (start, brief) = (Instant::now(), self.control().timeout(MOMENT));
        match py.detach(|| caught(|| question(brief)))? {
            Ok(answer) if stopped(&answer) != Some(Stopped::Timeout) => Ok(answer),
            Err(error) if error != Error::Stopped(Stopped::Timeout) => Err(refusal(error)),
            _ => self.on_own_thread(py, self.control().since(start), stopped, question),
        }
    }

    /// Does work that takes no control, such as reading and writing. It `is_short` if it ends
    /// within a moment.
    pub fn work<T: Send + 'static>(
        &self,
        py: Python,
        is_short: bool,
        work: impl Fn() -> Result<T, Error> + Send + Sync + 'static,
    ) -> PyResult<T> {
        if is_short {
            return caught(work)?.map_err(refusal);
        }
        // As a batch of one it runs on the threads asked for, and after a fork on live ones.
        let alone = Settings { threads: self.threads, ..Settings::default() };
        alone.on_own_thread(
            py,
            alone.control(),
            |_| None,
            move |control| Ok(control.batch(&[()], |(), _| work())?.remove(0)),
        )
    }

    /// If the wait ends in an exception, the work is cancelled and left to wind down by itself.
    fn on_own_thread<T: Send + 'static>(
        &self,
        py: Python,
        control: Control,
        stopped: fn(&T) -> Option<Stopped>,
        work: impl FnOnce(Control) -> Result<T, Error> + Send + 'static,
    ) -> PyResult<T> {
        let cancel = Arc::new(AtomicBool::new(false));
        let counts = Arc::new([AtomicUsize::new(0), AtomicUsize::new(0)]);
        let mut control = control.cancel(cancel.clone());
        if self.progress.is_some() {
            let counts = counts.clone();
            control = control.progress(move |progress| {
                counts[1].fetch_max(progress.total, Relaxed);
                counts[0].fetch_max(progress.done, Relaxed);
            });
        }
        let (sender, mut receiver) = mpsc::sync_channel(1);
        let builder = std::thread::Builder::new().name("rootcage".into()).stack_size(STACK_BYTES);
        builder.spawn(move || _ = sender.send(caught(|| work(control))))?;
        let mut told = None;
        let mut attend = || -> PyResult<()> {
            py.check_signals()?;
            let now = (counts[0].load(Relaxed), counts[1].load(Relaxed));
            match &self.progress {
                Some(callback) if now.1 > 0 && told.replace(now) != Some(now) => {
                    callback.call1(now).map(drop)
                }
                _ => Ok(()),
            }
        };
        loop {
            let waiting = &mut receiver;
            let outcome = py.detach(move || waiting.recv_timeout(MOMENT));
            // The total is only an upper bound, which a complete answer may not have reached.
            if matches!(&outcome, Ok(Ok(Ok(answer))) if stopped(answer).is_none()) {
                counts[0].store(counts[1].load(Relaxed), Relaxed);
            }
            attend().inspect_err(|_| cancel.store(true, Relaxed))?;
            match outcome {
                Ok(result) => return result?.map_err(refusal),
                Err(mpsc::RecvTimeoutError::Timeout) => {}
                Err(lost) => return Err(PyRuntimeError::new_err(lost.to_string())),
            }
        }
    }
}

/// Panics where a solve would run, so that a test can see what becomes of a bug.
#[cfg(debug_assertions)]
#[pyfunction]
pub fn panic(py: Python, is_small: bool) -> PyResult<()> {
    Settings::default().ask(py, is_small, |()| None, |_| panic!("on purpose"))
}
