//! Turns a panic into a fault, and a hang into the end of the process.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::{Arc, Mutex};
use std::time::{Duration, Instant};

use crate::Result;

/// The name and the start of the work under way.
pub struct Guard(Arc<Mutex<Option<(String, Instant)>>>);

impl Guard {
    /// A thread cannot be killed, so work that takes longer than `limit` ends the process.
    pub fn new(limit: Duration) -> Guard {
        let guard = Guard(Arc::default());
        let watched = Arc::downgrade(&guard.0);
        std::thread::spawn(move || {
            while let Some(current) = watched.upgrade() {
                if let Ok(Some((name, start))) = current.lock().as_deref()
                    && start.elapsed() > limit
                {
                    eprintln!("error: a hang of over {limit:?}: {name}");
                    std::process::exit(1);
                }
                std::thread::sleep(Duration::from_millis(200));
            }
        });
        guard
    }

    pub fn run(&self, name: String, work: impl FnOnce() -> Result<()>) -> Result<()> {
        let set = |current| *self.0.lock().expect("the lock is not held during work") = current;
        set(Some((name, Instant::now())));
        let outcome = catch_unwind(AssertUnwindSafe(work));
        set(None);
        // The panic hook has printed the message and the place.
        outcome.unwrap_or_else(|_| Err("a panic".into()))
    }
}
