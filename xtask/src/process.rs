//! Timed runs of other programs.

use std::process::{Command, Output, Stdio};
use std::sync::LazyLock;
use std::time::Instant;

use crate::Result;

/// A run that ended in time.
pub struct Finished {
    pub seconds: f64,
    /// Peak resident memory, where GNU time is installed.
    pub megabytes: Option<f64>,
    pub success: bool,
    pub stdout: String,
    pub stderr: String,
}

/// Whether the command exists and succeeds.
pub fn works(words: &[&str]) -> bool {
    timed(words).is_ok_and(|(output, _)| output.status.success())
}

/// Runs the command under coreutils' `timeout`; `None` if that had to end it.
pub fn run(words: &[&str], limit: f64) -> Result<Option<Finished>> {
    const MEASURE: [&str; 4] = ["time", "-q", "-f", "\n%M"];
    static CAN_MEASURE: LazyLock<bool> =
        LazyLock::new(|| works(&[&MEASURE[..], &["true"]].concat()));
    let measure: &[&str] = if *CAN_MEASURE { &MEASURE } else { &[] };
    let limiter = ["timeout", "--foreground", "-s", "KILL", &limit.to_string()];
    let (output, seconds) = timed(&[measure, &limiter, words].concat())?;
    let stderr = String::from_utf8_lossy(&output.stderr);
    let measured = stderr.trim_end().rsplit_once('\n').filter(|_| *CAN_MEASURE);
    let (stderr, kilobytes) = measured.unwrap_or((&stderr, ""));
    Ok((seconds < limit).then(|| Finished {
        seconds,
        megabytes: kilobytes.parse().ok().map(|size: f64| size / 1024.0),
        success: output.status.success(),
        stdout: String::from_utf8_lossy(&output.stdout).into_owned(),
        stderr: stderr.trim().to_owned(),
    }))
}

/// As [`run`], but a short run takes the best time of three, the last two without any wrapper.
pub fn run_best(words: &[&str], limit: f64) -> Result<Option<Finished>> {
    let mut finished = run(words, limit)?;
    if let Some(first) =
        finished.as_mut().filter(|first| first.success && first.seconds < 0.3f64.min(limit / 3.0))
    {
        for _ in 0..2 {
            let (output, seconds) = timed(words)?;
            first.success &= output.status.success();
            if seconds < first.seconds {
                // The output goes with the time, since it may hold times of its own.
                (first.seconds, first.stdout) =
                    (seconds, String::from_utf8_lossy(&output.stdout).into_owned());
            }
        }
    }
    Ok(finished)
}

fn timed(words: &[&str]) -> Result<(Output, f64)> {
    let started = Instant::now();
    let output = Command::new(words[0]).args(&words[1..]).stdin(Stdio::null()).output();
    let output = output.map_err(|error| format!("cannot run {}: {error}", words[0]))?;
    Ok((output, started.elapsed().as_secs_f64()))
}

/// The number of threads that can run at once.
pub fn cores() -> usize {
    std::thread::available_parallelism().map_or(1, usize::from)
}
