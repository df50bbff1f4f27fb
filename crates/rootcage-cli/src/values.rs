//! The values of flags.

use std::time::Duration;

use clap::builder::{PossibleValuesParser, TypedValueParser};
use rootcage::{Number, Rational, ReadError, Side};

/// The ends of an interval; `None` is infinite.
pub type Ends = [Option<Rational>; 2];

/// One of the named values.
pub fn choice<T: Copy + Send + Sync>(
    named: &'static [(&'static str, T)],
) -> impl TypedValueParser<Value = T> {
    PossibleValuesParser::new(named.iter().map(|entry| entry.0))
        .try_map(move |name| value_named(named, &name).ok_or("unknown name"))
}

fn value_named<T: Copy>(named: &[(&str, T)], name: &str) -> Option<T> {
    named.iter().find(|entry| entry.0.eq_ignore_ascii_case(name)).map(|entry| entry.1)
}

fn exact(text: &str) -> Result<Number, String> {
    text.parse().map_err(|error: ReadError| error.cause.to_string())
}

pub fn number(text: &str) -> Result<Rational, String> {
    Ok(exact(text)?.to_rational())
}

/// A number too large for the type is its largest, so that the refusal names the true limit.
pub fn whole(text: &str) -> Result<u64, String> {
    match number(text)? {
        count if count >= 0u32 && *count.denominator_ref() == 1u32 => {
            Ok(u64::try_from(&count).unwrap_or(u64::MAX))
        }
        _ => Err("expected a whole number, not negative".into()),
    }
}

pub fn seconds(text: &str) -> Result<Duration, String> {
    match exact(text)? {
        time if time.sign().is_gt() => {
            Ok(Duration::try_from_secs_f64(time.to_f64()).unwrap_or(Duration::MAX))
        }
        _ => Err("the time must be positive".into()),
    }
}

pub fn numbers<const N: usize>(text: &str) -> Result<[Rational; N], String> {
    let all = text.split(',').map(number).collect::<Result<Vec<_>, _>>()?;
    all.try_into().map_err(|_| format!("expected {N} numbers with commas between them"))
}

pub fn ends(text: &str) -> Result<Ends, String> {
    let (lo, hi) = text.split_once(',').ok_or("expected two ends with a comma between them")?;
    let end = |text: &str, signs: &[&str]| {
        let text = text.trim().to_ascii_lowercase();
        match ["inf", "infinity", "oo"].iter().find_map(|name| text.strip_suffix(name)) {
            Some(sign) if signs.contains(&sign) => Ok(None),
            Some(_) => Err("the lower end may be -inf, and the upper end inf".into()),
            None => number(&text).map(Some),
        }
    };
    Ok([end(lo, &["-"])?, end(hi, &["", "+"])?])
}

pub fn half_plane(text: &str) -> Result<(Side, Rational), String> {
    let (side, at) = text.split_once(',').unwrap_or((text, "0"));
    let side =
        value_named(Side::NAMED, side).ok_or("the side must be left, right, lower or upper")?;
    Ok((side, number(at)?))
}
