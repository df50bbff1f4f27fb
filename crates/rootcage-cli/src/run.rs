//! What every question shares: limits, the progress bar, batches and output.

use std::io::{self, IsTerminal, Write};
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
        let control = self.control();
        let (lines, polynomials) = self.input.read(&control)?;
        let control = watch::hand_over(control);
        let answers = with_progress(control, |control| match self.input.batch {
            true => control.batch(&polynomials, &question),
            false => question(&polynomials[0], control).map(|answer| vec![answer]),
        })?;
        print(&self.render(&lines, &answers))?;
        let stops = answers.iter().filter_map(|answer| answer.status().stopped);
        match stops.max_by_key(|stop| *stop == Stopped::Cancelled) {
            Some(stop) => {
                Err(Failure::from(Error::Stopped(stop)).within("the answer is incomplete"))
            }
            None => Ok(()),
        }
    }

    fn control(&self) -> Control {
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

    fn render<R: Report>(&self, lines: &[usize], answers: &[R]) -> String {
        let batch = self.input.batch;
        let one = |(line, answer): (&usize, &R)| match self.format {
            Format::Json => answer.json(),
            Format::Text if batch => format!("line {line}, {}", answer.text()),
            Format::Text => answer.text(),
            Format::Csv => {
                // Stats have no place among the records.
                answer.status().stats.iter().for_each(tell);
                let prefix = if batch { format!("{line},") } else { String::new() };
                answer.csv_rows().iter().map(|row| format!("{prefix}{row}\n")).collect()
            }
        };
        let header = match self.format {
            Format::Csv => format!("{}{}\n", if batch { "line," } else { "" }, R::CSV_HEADER),
            _ => String::new(),
        };
        std::iter::once(header).chain(lines.iter().zip(answers).map(one)).collect()
    }
}

/// Runs `work`, with a progress bar if it takes long and standard error is a terminal.
fn with_progress<T>(control: Control, work: impl FnOnce(Control) -> T) -> T {
    if !io::stderr().is_terminal() {
        return work(control);
    }
    let style = ProgressStyle::with_template("{spinner} {elapsed} {wide_bar} {pos}/{len}");
    let bar = ProgressBar::hidden().with_style(style.expect("the template is valid"));
    let shared = bar.clone();
    let control = control.progress(move |progress| {
        shared.set_length(progress.total as u64);
        shared.set_position(progress.done as u64);
    });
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
        work(control)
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
