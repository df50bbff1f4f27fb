//! The clock and Ctrl-C, from the start of the process.
//!
//! A solver is asked to stop, and answers with what it has proved. While the input is being read
//! nothing is proved yet, so the process just ends.

use std::sync::atomic::{AtomicBool, Ordering::SeqCst};
use std::sync::{Arc, LazyLock};
use std::time::{Duration, Instant};

use rootcage::{Control, Error, Stopped};

use crate::failure::{Failure, tell};

/// Reading may always take this long, so that a short timeout still gives a partial answer.
const LEAST_READING_TIME: Duration = Duration::from_millis(500);

static START: LazyLock<Instant> = LazyLock::new(Instant::now);
static CANCEL: LazyLock<Arc<AtomicBool>> = LazyLock::new(Arc::default);
static READING: AtomicBool = AtomicBool::new(true);

pub fn start(timeout: Option<Duration>) {
    LazyLock::force(&START);
    // If the handler cannot be set, Ctrl-C ends the process by itself.
    _ = ctrlc::set_handler(|| {
        if CANCEL.swap(true, SeqCst) || READING.load(SeqCst) {
            end(Stopped::Cancelled);
        }
    });
    if let Some(limit) = timeout {
        std::thread::spawn(move || {
            std::thread::sleep(limit.max(LEAST_READING_TIME));
            if READING.load(SeqCst) {
                end(Stopped::Timeout);
            }
        });
    }
}

/// Leaves the rest of the time, and Ctrl-C, to the solver.
pub fn hand_over(control: Control) -> Control {
    READING.store(false, SeqCst);
    control.cancel(CANCEL.clone()).since(*START)
}

fn end(stop: Stopped) {
    let place = if READING.load(SeqCst) { "while reading the input" } else { "no answer" };
    let failure = Failure::from(Error::Stopped(stop)).within(place);
    tell(failure.message);
    std::process::exit(failure.status.into());
}
