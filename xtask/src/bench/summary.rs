//! What the rows of Table 2 or 3 add up to.

use crate::table::{figure, geometric_mean};

/// A figure of ours, and the paper's for the same row and column.
struct Cell {
    row: String,
    title: &'static str,
    ours: f64,
    theirs: f64,
}

#[derive(Default)]
pub struct Summary {
    cells: Vec<Cell>,
}

impl Summary {
    /// Leaves out what the paper does not give. Its figure may be followed by a deviation.
    pub fn add(&mut self, row: &str, title: &'static str, ours: f64, theirs: Option<&str>) {
        let theirs = theirs.and_then(|text| text.split(' ').next()?.parse().ok());
        self.cells.extend(theirs.map(|theirs| Cell { row: row.to_owned(), title, ours, theirs }));
    }

    /// A Markdown table, or nothing if no row is the paper's. A run at its time limit makes a dash.
    pub fn text(&self) -> String {
        let column =
            |title: &'static str| self.cells.iter().filter(move |cell| cell.title == title);
        if column("t2").next().is_none() {
            return String::new();
        }
        let mut text = String::from("\n\n| figure | geometric mean | worst row |\n|---|--:|---|\n");
        for title in ["t1", "t2"] {
            let gains = column(title).map(|cell| (cell, cell.theirs / cell.ours));
            text += &line(&format!("The paper's {title} over ours"), gains.collect(), -1.0);
        }
        let shares = || column("t2/t1 %").filter(|cell| !cell.row.starts_with("mignotte"));
        text += &line(
            "t2/t1 %, without Mignotte",
            shares().map(|cell| (cell, cell.ours)).collect(),
            1.0,
        );
        text +=
            &line("The same in the paper", shares().map(|cell| (cell, cell.theirs)).collect(), 1.0);
        text
    }
}

/// `worse` is the sign of a change for the worse.
fn line(label: &str, values: Vec<(&Cell, f64)>, worse: f64) -> String {
    let mean = geometric_mean(values.iter().map(|(_, value)| *value));
    let worst = values.iter().max_by(|a, b| (worse * a.1).total_cmp(&(worse * b.1)));
    let line = |(cell, value): &(&Cell, f64)| {
        format!("| {label} | {} | {}, {} |\n", figure(mean), figure(*value), cell.row)
    };
    worst.map(line).unwrap_or_default()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn means_are_geometric_and_shares_leave_out_mignotte() {
        let mut summary = Summary::default();
        for (row, seconds, share) in
            [("grid:6", 0.5, 90.0), ("grid:8", 2.0, 10.0), ("mignotte:9:9", 1.0, 500.0)]
        {
            summary.add(row, "t2", seconds, Some("8 (0.1)"));
            summary.add(row, "t2/t1 %", share, Some("30"));
        }
        let text = summary.text();
        assert!(text.contains("t2 over ours | 8") && text.contains("| 4, grid:8 |"), "{text}");
        assert!(text.contains("Mignotte | 30") && text.contains("| 90, grid:6 |"), "{text}");
    }
}
