//! What stands around the rows of an answer: the headline, the open regions and the stats.

use std::fmt::{self, Write};

use super::table::Table;
use crate::write::{Span, Stats, Status};

/// From this many lines, the first has left a small screen.
const SCREEN_LINES: usize = 20;

pub(super) fn with_last_summary(text: String) -> String {
    let is_long = text.lines().nth(SCREEN_LINES).is_some();
    let summary =
        text.split_inclusive('\n').next().filter(|_| is_long).unwrap_or_default().to_owned();
    text + &summary
}

/// A number and its noun, in the singular or the plural.
pub(super) struct Counted(pub usize, pub &'static str, pub &'static str);

impl fmt::Display for Counted {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} {}", self.0, if self.0 == 1 { self.1 } else { self.2 })
    }
}

/// The headline, what `body` appends, and the stats if there are any.
pub(super) fn page(
    status: &Status,
    summary: fmt::Arguments,
    body: impl FnOnce(&mut String),
) -> String {
    let mut text = String::with_capacity(320);
    // Writing to a string cannot fail.
    _ = match status.stopped {
        None => writeln!(text, "degree {}: {summary} (proved)", status.degree),
        Some(why) => writeln!(text, "degree {}: {summary} (INCOMPLETE: {why})", status.degree),
    };
    body(&mut text);
    text.extend(status.stats.iter().map(|stats| format!("{stats}\n")));
    text
}

/// A heading, and a line for each figure.
impl fmt::Display for Stats {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let rows = [
            ("counting_tests", self.counting_tests.to_string()),
            ("evaluations", self.evaluations.to_string()),
            ("exclusion_tests", self.exclusion_tests.to_string()),
            ("grid_roots", self.grid_roots.to_string()),
            ("max_precision", self.max_precision.to_string()),
            ("newton_steps", self.newton_steps.to_string()),
            ("nodes", self.nodes.to_string()),
            ("radii_seconds", format!("{:?}", self.radii_seconds)),
        ];
        let mut text = String::new();
        Table::<2>::of(&rows, |(name, figure), table| {
            table.word(name);
            table.figure(|text| *text += figure, "");
        })
        .align(&mut text);
        write!(f, "stats:\n{text}  methods: {}", self.methods.join(", "))
    }
}

pub(super) fn unresolved<const N: usize>(table: Table<N>, text: &mut String) {
    if !table.is_empty() {
        *text += "unresolved:\n";
        table.align(text);
    }
}

/// The page of an answer on the real line.
pub(super) fn line_page<const N: usize>(
    status: &Status,
    summary: fmt::Arguments,
    roots: Table<N>,
    open: &[Span],
) -> String {
    page(status, summary, |text| {
        roots.align(text);
        unresolved(Table::<2>::of(open, |span, table| table.ends(&span.lo, &span.hi)), text);
    })
}
