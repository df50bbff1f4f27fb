//! Ratios of times, and their summary.

use crate::table::{figure, geometric_mean};

#[derive(Default)]
pub struct Score {
    ratios: Vec<(f64, String)>,
    /// Whether a ratio is only a lower bound.
    bounded: bool,
    /// The rows on which rootcage reached its limit.
    unfinished: Vec<String>,
}

impl Score {
    /// Adds a row and gives its ratio as text. `theirs` is a time and whether it is only a lower
    /// bound; `ours` is NaN at the time limit.
    pub fn add(&mut self, row: &str, theirs: Option<(f64, bool)>, ours: f64) -> String {
        let Some((seconds, bounded)) = theirs else { return "-".into() };
        if ours.is_nan() {
            self.unfinished.push(row.to_owned());
            return "-".into();
        }
        let text = format!("{}{}", if bounded { ">" } else { "" }, figure(seconds / ours));
        self.ratios.push((seconds / ours, format!("{row} at {text}")));
        self.bounded |= bounded;
        text
    }

    /// A list item with the geometric mean and the worst row. There is no mean over unfinished rows.
    pub fn summary(&self, label: &str) -> String {
        if !self.unfinished.is_empty() {
            return format!("- {label}: rootcage did not finish {}.\n", self.unfinished.join(", "));
        }
        let Some((_, worst)) = self.ratios.iter().min_by(|a, b| a.0.total_cmp(&b.0)) else {
            return String::new();
        };
        let count = self.ratios.len();
        let mean = geometric_mean(self.ratios.iter().map(|ratio| ratio.0));
        let sign = if self.bounded { ">" } else { "" };
        format!(
            "- {label}: geometric mean {sign}{} over {count} rows; worst {worst}.\n",
            figure(mean)
        )
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_missing_peer_is_no_win_and_our_timeout_voids_the_mean() {
        let mut score = Score::default();
        assert_eq!(score.add("a", Some((1.0, false)), 2.0), "0.500");
        assert_eq!(score.add("b", None, 1.0), "-");
        assert_eq!(score.add("c", Some((2.0, true)), 1.0), ">2");
        assert_eq!(score.summary("x"), "- x: geometric mean >1 over 2 rows; worst a at 0.500.\n");
        score.add("d", Some((1.0, false)), f64::NAN);
        assert_eq!(score.summary("x"), "- x: rootcage did not finish d.\n");
    }
}
