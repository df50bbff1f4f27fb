//! Tables that are saved after every row, so that an interrupted run keeps them.

use std::fs;
use std::path::{Path, PathBuf};

use crate::{Result, plot, process};

/// One line: pairs of a column's title and its text. All lines of a table have the same titles.
pub type Row = Vec<(String, String)>;

pub struct Table {
    stem: PathBuf,
    title: &'static str,
    /// The columns to plot.
    plotted: &'static [&'static str],
    rows: Vec<Row>,
    /// The text below the table.
    pub notes: String,
}

impl Table {
    pub fn new(stem: &Path, title: &'static str, plotted: &'static [&'static str]) -> Table {
        Table { stem: stem.to_owned(), title, plotted, rows: Vec::new(), notes: String::new() }
    }

    pub fn push(&mut self, row: Row) -> Result<()> {
        let cells: Vec<String> =
            row.iter().map(|(title, text)| format!("{title} {text}")).collect();
        eprintln!("  {}", cells[1..].join(" | "));
        self.rows.push(row);
        self.save()
    }

    /// Saves the table a last time, and prints it.
    pub fn finish(self) -> Result<()> {
        if self.rows.is_empty() {
            eprintln!("{}: no row was chosen", self.title);
            return Ok(());
        }
        println!("{}", self.markdown());
        self.save()
    }

    fn save(&self) -> Result<()> {
        let csv: String =
            self.lines().map(|cells| format!("\"{}\"\n", cells.join("\",\""))).collect();
        let svg = plot::of_table(self.title, &self.rows, self.plotted);
        for (extension, text) in [("md", self.markdown()), ("csv", csv), ("svg", svg)] {
            fs::write(self.stem.with_extension(extension), text)?;
        }
        Ok(())
    }

    fn lines(&self) -> impl Iterator<Item = Vec<&str>> {
        let titles = self.rows.first().map(|row| row.iter().map(|cell| &*cell.0).collect());
        let texts = self.rows.iter().map(|row| row.iter().map(|cell| &*cell.1).collect());
        titles.into_iter().chain(texts)
    }

    fn markdown(&self) -> String {
        let mut lines: Vec<String> =
            self.lines().map(|cells| format!("| {} |\n", cells.join(" | "))).collect();
        lines.insert(1, format!("|---|{}\n", "--:|".repeat(self.rows[0].len() - 1)));
        let command = std::env::args().skip(1).collect::<Vec<_>>().join(" ");
        format!(
            "## {}\n\n`cargo xtask {command}` on {}, {} cores.\n\n{}\n{}\n",
            self.title,
            processor(),
            process::cores(),
            lines.concat(),
            self.notes
        )
    }
}

fn processor() -> String {
    let info = fs::read_to_string("/proc/cpuinfo").unwrap_or_default();
    let model = info.lines().find_map(|line| line.strip_prefix("model name")?.split_once(": "));
    model.map_or(std::env::consts::ARCH, |(_, name)| name).to_owned()
}

pub fn geometric_mean(values: impl ExactSizeIterator<Item = f64>) -> f64 {
    let count = values.len() as f64;
    (values.map(f64::ln).sum::<f64>() / count).exp()
}

/// Three significant digits, or all of a whole number; a dash for NaN.
pub fn figure(value: f64) -> String {
    if !value.is_finite() {
        return "-".into();
    }
    let decimals = if value.fract() == 0.0 { 0.0 } else { 2.0 - value.log10().floor() };
    format!("{value:.*}", decimals.clamp(0.0, 6.0) as usize)
}

/// A time, where NaN stands for a run that reached the limit.
pub fn time(seconds: f64, limit: f64) -> String {
    if seconds.is_nan() { format!(">{}", figure(limit)) } else { figure(seconds) }
}

/// The positive number that starts a cell, and whether it is only a lower bound.
pub fn value_of(cell: &str) -> Option<(f64, bool)> {
    let value: f64 = cell.trim_start_matches('>').split(' ').next()?.parse().ok()?;
    (value > 0.0 && value.is_finite()).then_some((value, cell.starts_with('>')))
}

/// The rows of a table that was saved under this stem, if there is one.
pub fn saved(stem: &Path) -> Vec<Row> {
    let text = fs::read_to_string(stem.with_extension("csv")).unwrap_or_default();
    let mut lines = text.lines().map(|line| Vec::from_iter(line.trim_matches('"').split("\",\"")));
    let titles = lines.next().unwrap_or_default();
    lines
        .map(|cells| titles.iter().zip(cells).map(|(title, text)| cell(title, text)).collect())
        .collect()
}

/// A cell of a [`Row`].
pub fn cell(title: &str, text: impl ToString) -> (String, String) {
    (title.to_owned(), text.to_string())
}
