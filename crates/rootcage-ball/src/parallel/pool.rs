//! Pools of threads, which are kept from one call to the next.

use std::sync::{Mutex, OnceLock};

use rayon::{ThreadPool, ThreadPoolBuilder};

/// Idle pools beyond this many are ended, oldest first.
const MOST_IDLE: usize = 8;

/// The pools that no call is using, each with the process that started it. A call has its pool to
/// itself, so that callers on different threads do not wait for each other.
static IDLE: Mutex<Vec<(u32, ThreadPool)>> = Mutex::new(Vec::new());

/// Runs `work` on a worker of a pool of this many threads, or of rayon's current pool. From there,
/// handing out tasks takes no system call. Fails with the reason if threads cannot be started.
pub fn in_pool<T: Send>(
    threads: Option<usize>,
    work: impl FnOnce() -> T + Send,
) -> Result<T, String> {
    let process = std::process::id();
    let cores = || std::thread::available_parallelism().map_or(1, usize::from);
    let Some(count) = threads.or_else(|| is_forked().then(cores)) else {
        return Ok(rayon::scope(|_| work()));
    };
    // Never waiting for the lock is safe after a fork too, where its holder may be gone.
    let kept = IDLE.try_lock().ok().and_then(|mut idle| {
        // A fork copies the pools but not their threads, so they can be neither used nor ended.
        idle.extract_if(.., |(owner, _)| *owner != process).for_each(std::mem::forget);
        let place = idle.iter().rposition(|(_, pool)| pool.current_num_threads() == count)?;
        Some(idle.remove(place).1)
    });
    let start = || ThreadPoolBuilder::new().num_threads(count).build();
    let pool = kept.map_or_else(start, Ok).map_err(|error| error.to_string())?;
    let result = pool.install(work);
    if let Ok(mut idle) = IDLE.try_lock() {
        if idle.len() == MOST_IDLE {
            idle.remove(0);
        }
        idle.push((process, pool));
    }
    Ok(result)
}

/// Whether this thread would hand its tasks to a global pool whose threads a fork left behind.
pub fn is_forked() -> bool {
    static FIRST: OnceLock<u32> = OnceLock::new();
    rayon::current_thread_index().is_none()
        && *FIRST.get_or_init(std::process::id) != std::process::id()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn later_calls_use_the_threads_of_earlier_ones() {
        let worker = |_| in_pool(Some(1), || std::thread::current().id()).unwrap();
        let workers: std::collections::HashSet<_> = (0..100).map(worker).collect();
        assert!(workers.len() < 10, "{}", workers.len());
    }
}
