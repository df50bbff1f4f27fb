//! `--batch`: one polynomial a line.
//!
//! The whole input is checked before any answer is printed. A long one is then read again, solved
//! and printed a few lines at a time, so that memory holds little but the input.

use std::fmt::Write;
use std::time::Instant;

use indicatif::ProgressBar;
use rootcage::small::lines::{PlainPart, PlainRows, Sink};
use rootcage::{Control, Error, Polynomial, Report, Stopped};

use crate::args::{Common, Format};
use crate::failure::{Failure, tell};
use crate::run::{self, print, with_bar};
use crate::watch;

/// Each thread has this many parts to work on between two prints.
const PARTS_A_THREAD: usize = 32;
/// So many coefficients, with a few more for each line, are kept from the first reading.
const KEPT_COEFFICIENTS: usize = 1 << 19;
/// So many lines that are not plain are solved between two prints.
const LINES_A_PRINT: usize = 4096;

/// Answers some of the rows together, in order. The others are asked one by one.
type Shortcut<'a, R> = &'a (dyn Fn(&PlainRows, Control, Sink<R>) + Sync);

type Question<'a, R> = &'a (dyn Fn(&Polynomial, Control) -> Result<R, Error> + Sync);

/// Some answers, ready to print.
#[derive(Default)]
struct Page {
    text: String,
    /// The stats of CSV, which have no place among the records.
    notes: Vec<String>,
    stop: Option<Stopped>,
}

impl Page {
    fn add(&mut self, format: Format, line: usize, answer: &impl Report) {
        // Writing to a string cannot fail.
        match format {
            Format::Json => self.text += &answer.json(),
            Format::Text => {
                _ = write!(self.text, "line {line}, ");
                self.text += &run::text(answer);
            }
            Format::Csv => {
                self.notes.extend(answer.status().stats.iter().map(ToString::to_string));
                answer.csv_rows().iter().for_each(|row| _ = writeln!(self.text, "{line},{row}"));
            }
        }
        self.stop = gravest(self.stop, answer.status().stopped);
    }
}

fn gravest(a: Option<Stopped>, b: Option<Stopped>) -> Option<Stopped> {
    a.into_iter().chain(b).max_by_key(|stop| *stop == Stopped::Cancelled)
}

/// The run of one batch.
struct Job<'a, R> {
    format: Format,
    question: Question<'a, R>,
    shortcut: Shortcut<'a, R>,
    bar: Option<&'a ProgressBar>,
}

impl Common {
    /// Reads the input, asks `question` of each polynomial, and prints the answers in order.
    pub fn answer_lines<R: Report + Send>(
        &self,
        question: Question<R>,
        shortcut: Shortcut<R>,
    ) -> Result<(), Failure> {
        let (control, bytes) = (self.control(), self.input.bytes()?);
        let reader = self.input.reader();
        let parts = control.install(|| reader.plain_parts(&bytes))?.unwrap_or_default();
        let (mut total, mut size) = (parts.iter().map(|part| part.rows).sum::<usize>(), 0);
        let mut kept: Vec<(usize, Polynomial)> = Vec::new();
        if parts.is_empty() {
            self.input.each_reading(&bytes, &control, |line, reading| {
                self.input.warn_of(&reading);
                let polynomial = self.input.of_line(line, reading)?;
                (total, size) = (total + 1, size + polynomial.degree() + 5);
                kept.extend((size <= KEPT_COEFFICIENTS).then_some((line, polynomial)));
                Ok(())
            })?;
        }
        let start = Instant::now();
        let control = watch::hand_over(control);
        let shortcut: Shortcut<R> = if self.stats { &|_, _, _| () } else { shortcut };
        let stop = with_bar(|bar| -> Result<Option<Stopped>, Failure> {
            bar.inspect(|bar| bar.set_length(total as u64));
            let job = Job { format: self.format, question, shortcut, bar };
            let mut header =
                matches!(self.format, Format::Csv).then(|| format!("line,{}\n", R::CSV_HEADER));
            let mut stop: Option<Stopped> = None;
            let mut show = |pages: Vec<Page>| -> Result<(), Failure> {
                stop = pages.iter().map(|page| page.stop).fold(stop, gravest);
                job.show(header.take(), pages)
            };
            let mut solve = |lines| show(job.general(lines, &control.since(start))?);
            let next = kept.last().map_or(0, |(line, _)| line + 1);
            let has_more = parts.is_empty() && kept.len() < total;
            if parts.is_empty() {
                solve(kept)?;
            }
            if has_more {
                let mut lines: Vec<(usize, Polynomial)> = Vec::new();
                self.input.each_reading(&bytes, &control, |line, reading| {
                    if line >= next {
                        lines.push((line, self.input.of_line(line, reading)?));
                    }
                    if lines.len() < LINES_A_PRINT {
                        Ok(())
                    } else {
                        solve(std::mem::take(&mut lines))
                    }
                })?;
                solve(lines)?;
            }
            let cores = || std::thread::available_parallelism().map_or(1, usize::from);
            for parts in parts.chunks(PARTS_A_THREAD * self.threads.unwrap_or_else(cores)) {
                show(
                    control.since(start).batch(parts, |part, control| job.plain(part, &control))?,
                )?;
            }
            Ok(stop)
        })?;
        run::verdict(stop)
    }
}

impl<R: Report + Send> Job<'_, R> {
    fn general(
        &self,
        polynomials: Vec<(usize, Polynomial)>,
        control: &Control,
    ) -> Result<Vec<Page>, Error> {
        control.batch(&polynomials, |(line, polynomial), control| {
            let mut page = Page::default();
            page.add(self.format, *line, &(self.question)(polynomial, control)?);
            self.advance(1);
            Ok(page)
        })
    }

    fn plain(&self, part: &PlainPart, control: &Control) -> Result<Page, Error> {
        let (rows, start, mut settled) = (part.read(), Instant::now(), Page::default());
        // Each row that the shortcut passes over, and where its text belongs.
        let (mut open, mut next): (Vec<(usize, usize)>, usize) = (Vec::new(), 0);
        (self.shortcut)(&rows, control.clone(), &mut |row, answer| {
            open.extend((next..row).map(|row| (row, settled.text.len())));
            settled.add(self.format, rows.lines[row], &answer);
            next = row + 1;
        });
        open.extend((next..part.rows).map(|row| (row, settled.text.len())));
        self.advance(part.rows - open.len());
        if open.is_empty() {
            return Ok(settled);
        }
        let answers = control.since(start).batch(&open, |&(row, _), control| {
            (self.question)(&rows.exact(row).try_into()?, control).inspect(|_| self.advance(1))
        })?;
        let (mut page, mut copied) = (Page::default(), 0);
        for ((row, place), answer) in open.into_iter().zip(answers) {
            page.text += &settled.text[std::mem::replace(&mut copied, place)..place];
            page.add(self.format, rows.lines[row], &answer);
        }
        page.text += &settled.text[copied..];
        Ok(page)
    }

    fn advance(&self, rows: usize) {
        self.bar.inspect(|bar| bar.inc(rows as u64));
    }

    fn show(&self, header: Option<String>, pages: Vec<Page>) -> Result<(), Failure> {
        /// Short pages are joined, to spare system calls.
        const LEAST_BYTES: usize = 1 << 14;
        let write = || -> Result<(), Failure> {
            let mut text = header.unwrap_or_default();
            for page in pages {
                page.notes.iter().for_each(tell);
                text = if text.is_empty() { page.text } else { text + &page.text };
                if text.len() >= LEAST_BYTES {
                    print(&std::mem::take(&mut text))?;
                }
            }
            print(&text)
        };
        match self.bar {
            Some(bar) => bar.suspend(write),
            None => write(),
        }
    }
}
