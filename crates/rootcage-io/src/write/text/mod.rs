//! Each answer as text, JSON and CSV.

mod cells;
mod page;
mod reports;
mod table;

#[cfg(feature = "serde")]
use serde::Serialize;

use super::Status;
use page::with_last_summary;

/// What [`Report`] asks for in place of serde's trait, when that is left out.
#[cfg(not(feature = "serde"))]
pub trait Serialize {}
#[cfg(not(feature = "serde"))]
impl<T> Serialize for T {}

/// An answer that can be written out.
pub trait Report: Serialize {
    /// The names of the CSV columns, with commas between them.
    const CSV_HEADER: &'static str;

    /// How the run ended.
    fn status(&self) -> &Status;

    /// Aligned lines for people.
    fn text(&self) -> String;

    /// As [`Report::text`], for a screen: an interval is a value and its error, and a long answer
    /// ends with its first line again.
    fn text_for_terminal(&self) -> String {
        with_last_summary(self.text())
    }

    /// The CSV records, without line ends.
    fn csv_rows(&self) -> Vec<String>;

    /// A header line and the records.
    fn csv(&self) -> String {
        let lines = std::iter::once(Self::CSV_HEADER.to_owned()).chain(self.csv_rows());
        lines.map(|line| line + "\n").collect()
    }

    /// One line of JSON.
    #[cfg(feature = "serde")]
    fn json(&self) -> String {
        serde_json::to_string(self).expect("reports have string keys") + "\n"
    }
}
