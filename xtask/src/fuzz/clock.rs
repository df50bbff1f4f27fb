//! Time that a busy machine does not stretch.

use std::sync::LazyLock;
use std::time::{Duration, Instant};

/// The processor time of this thread on Linux, and elsewhere the time since the first call.
pub fn processor_time() -> Duration {
    static START: LazyLock<Instant> = LazyLock::new(Instant::now);
    let figures = std::fs::read_to_string("/proc/thread-self/schedstat").unwrap_or_default();
    let nanoseconds = figures.split(' ').next().and_then(|figure| figure.parse().ok());
    nanoseconds.filter(|&time| time > 0).map_or_else(|| START.elapsed(), Duration::from_nanos)
}
