//! What the binary printed, read as exact numbers.

use malachite::Rational;
use malachite::base::num::arithmetic::traits::Abs;
use malachite::base::num::conversion::traits::FromSciString;
use serde_json::Value;

use crate::Result;

/// A closed disc; an interval is the disc that has it as a diameter.
pub struct Disc {
    pub re: Rational,
    pub im: Rational,
    pub radius: Rational,
    pub multiplicity: usize,
}

impl Disc {
    fn parse(item: &Value) -> Option<Disc> {
        let number = |key: &str| -> Option<Rational> {
            let text = item[key].as_str()?;
            if text.contains('/') { text.parse().ok() } else { Rational::from_sci_string(text) }
        };
        let multiplicity = item["multiplicity"].as_u64()? as usize;
        let (re, im, radius) = match number("lo").zip(number("hi")) {
            Some((lo, hi)) => ((&lo + &hi) >> 1u32, 0.into(), (hi - lo) >> 1u32),
            None => (number("re")?, number("im")?, number("radius")?),
        };
        Some(Disc { re, im, radius, multiplicity })
    }

    /// Whether the point is at most `reach` from the centre.
    pub fn is_near(&self, re: &Rational, im: &Rational, reach: &Rational) -> bool {
        let (x, y) = (&self.re - re, &self.im - im);
        &x * &x + &y * &y <= reach * reach
    }

    fn meets(&self, other: &Disc) -> bool {
        self.is_near(&other.re, &other.im, &(&self.radius + &other.radius))
    }
}

/// A complete answer of `roots` or `real`.
pub struct Answer {
    pub discs: Vec<Disc>,
    pub seconds: f64,
    pub megabytes: Option<f64>,
    stats: Value,
}

impl Answer {
    pub fn parse(run: &crate::process::Finished) -> Result<Answer> {
        let json: Value = serde_json::from_str(&run.stdout)?;
        let items = json["clusters"].as_array().or(json["roots"].as_array());
        let discs = items.and_then(|items| items.iter().map(Disc::parse).collect());
        let discs = discs.filter(|_| json["complete"] == true).ok_or("no complete answer")?;
        let stats = json["stats"].clone();
        Ok(Answer { discs, seconds: run.seconds, megabytes: run.megabytes, stats })
    }

    /// The number of roots, with multiplicity.
    pub fn total(&self) -> usize {
        self.discs.iter().map(|disc| disc.multiplicity).sum()
    }

    /// A figure of `--stats`, or NaN if it is missing.
    pub fn stat(&self, key: &str) -> f64 {
        self.stats[key].as_f64().unwrap_or(f64::NAN)
    }

    /// Whether these are roots of `all`, and include those in the box of this width about 0.
    pub fn is_part_of(&self, all: &Answer, width: u64) -> bool {
        let inside = |disc: &&Disc| -> bool {
            [&disc.re, &disc.im].iter().all(|part| (part.abs() + &disc.radius) << 1u32 <= width)
        };
        let found = |disc: &Disc| self.discs.iter().any(|ours| ours.meets(disc));
        self.is_met_by(all) && all.discs.iter().filter(inside).all(found)
    }

    /// Whether every disc meets one of the other answer.
    fn is_met_by(&self, other: &Answer) -> bool {
        // Both lists are sorted, so the search starts where the match is likely.
        let meets = |(k, disc): (usize, &Disc)| -> bool {
            let (before, after) = other.discs.split_at(k.saturating_sub(32).min(other.discs.len()));
            after.iter().chain(before).any(|theirs| disc.meets(theirs))
        };
        self.discs.iter().enumerate().all(meets)
    }
}

/// Fails unless all the answers hold the same roots, and `expected` many.
pub fn check(name: &str, answers: &[Option<Answer>], expected: Option<usize>) -> Result<()> {
    let Some(first) = answers.iter().flatten().next() else { return Ok(()) };
    let expected = expected.unwrap_or(first.total());
    for (k, answer) in answers.iter().flatten().enumerate() {
        if answer.total() != expected {
            return Err(format!("{name}: {} roots instead of {expected}", answer.total()).into());
        }
        if k > 0 && !(answer.is_met_by(first) && first.is_met_by(answer)) {
            return Err(format!("{name}: two runs disagree on where the roots are").into());
        }
    }
    Ok(())
}

#[cfg(test)]
mod tests {
    use super::*;

    fn interval(lo: &str, hi: &str) -> Option<Answer> {
        let disc = Disc::parse(&serde_json::json!({"lo": lo, "hi": hi, "multiplicity": 1}))?;
        Some(Answer { discs: vec![disc], seconds: 0.0, megabytes: None, stats: Value::Null })
    }

    #[test]
    fn a_wrong_total_or_place_fails() {
        let pair = |hi: &str| [interval("1/3", "1/3"), None, interval("3e-1", hi)];
        assert!(check("row", &pair("0.34"), Some(1)).is_ok());
        assert!(check("row", &pair("0.34"), Some(2)).is_err());
        assert!(check("row", &pair("0.33"), None).is_err());
    }
}
