//! What every question shares: limits, the progress bar and output.

use std::io::{self, IsTerminal, Write};
use std::sync::LazyLock;
use std::time::Duration;

use indicatif::{ProgressBar, ProgressDrawTarget, ProgressStyle};
use rootcage::{Control, Error, Polynomial, Report, Stopped};

use crate::args::{Common, Format};
use crate::failure::{Failure, tell};
use crate::watch;

/// Shorter runs show no progress bar.
const PATIENCE: Duration = Duration::from_millis(500);

impl Common {
    /// Reads the input, asks `question` of each polynomial, and prints the answers.
    pub fn answer<R: Report + Send>(
        &self,
        question: impl Fn(&Polynomial, Control) -> Result<R, Error> + Sync,
    ) -> Result<(), Failure> {
        if self.input.batch {
            return self.answer_lines(&question, &|_, _, _| ());
        }
        let control = self.control();
        let polynomial = self.input.polynomial(&self.input.bytes()?, &control)?;
        let control = watch::hand_over(control);
        let answer = with_bar(|bar| {
            let report = |control: Control, bar: &ProgressBar| {
                let bar = bar.clone();
                control.progress(move |progress| {
                    bar.set_length(progress.total as u64);
                    bar.set_position(progress.done as u64);
                })
            };
            question(&polynomial, bar.into_iter().fold(control, report))
        })?;
        print(&match self.format {
            Format::Json => answer.json(),
            Format::Text => text(&answer),
            Format::Csv => {
                // Stats have no place among the records.
                answer.status().stats.iter().for_each(tell);
                answer.csv()
            }
        })?;
        verdict(answer.status().stopped)
    }

    pub fn control(&self) -> Control {
        let mut control = Control::default().stats(self.stats);
        if let Some(count) = self.threads {
            control = control.threads(count);
        }
        if let Some(limit) = self.timeout {
            control = control.timeout(limit);
        }
        if let Some(bits) = self.max_precision {
            control = control.precision_limit(bits);
        }
        control
    }
}

/// The text that suits standard output.
pub fn text(answer: &impl Report) -> String {
    static IS_TERMINAL: LazyLock<bool> = LazyLock::new(|| io::stdout().is_terminal());
    if *IS_TERMINAL { answer.text_for_terminal() } else { answer.text() }
}

/// Fails if the answer was stopped.
pub fn verdict(stop: Option<Stopped>) -> Result<(), Failure> {
    let incomplete = |stop| Failure::from(Error::Stopped(stop)).within("the answer is incomplete");
    stop.map(incomplete).map_or(Ok(()), Err)
}

/// Runs `work`. If standard error is a terminal, it gets a progress bar that shows if it takes long.
pub fn with_bar<T>(work: impl FnOnce(Option<&ProgressBar>) -> T) -> T {
    if !io::stderr().is_terminal() {
        return work(None);
    }
    let style = ProgressStyle::with_template("{spinner} {elapsed} {wide_bar} {pos}/{len}");
    let bar = ProgressBar::hidden().with_style(style.expect("the template is valid"));
    let shared = bar.clone();
    let (running, finished) = std::sync::mpsc::channel::<()>();
    std::thread::scope(|scope| {
        scope.spawn(move || {
            let mut wait = PATIENCE;
            while finished.recv_timeout(wait) == Err(std::sync::mpsc::RecvTimeoutError::Timeout) {
                if std::mem::replace(&mut wait, PATIENCE / 5) == PATIENCE {
                    bar.set_draw_target(ProgressDrawTarget::stderr());
                }
                bar.tick();
            }
            bar.finish_and_clear();
        });
        let _running = running;
        work(Some(&shared))
    })
}

/// Writes to standard output. A reader that has gone, as `head` does, is no failure.
pub fn print(text: &str) -> Result<(), Failure> {
    let mut out = io::stdout().lock();
    match out.write_all(text.as_bytes()).and_then(|()| out.flush()) {
        Err(error) if error.kind() != io::ErrorKind::BrokenPipe => {
            Err(Failure::bad_input(error).within("standard output"))
        }
        _ => Ok(()),
    }
}
