//! Lists of coefficients: lines, commas, JSON, a CSV row or column, NumPy's printed arrays.

use rootcage_poly::ExactPoly;

use super::comment::{skip_comments, starts_comment};
use super::error::{At, Cause, Fault, Parsed, excerpt, offset};
use super::expression;
use super::literal::{self, Complex, ZERO};
use super::{Note, Order};
use crate::budget::Budget;
use crate::limits::{self, Limit};

const COMMA_ADVICE: &str = "write decimals with a point, and no thousands separator";

pub(super) fn read<'a>(
    text: &'a str,
    order: Option<Order>,
    notes: &mut Vec<Note<'a>>,
    budget: &mut Budget,
) -> Parsed<'a, ExactPoly> {
    let bracketed = unwrap(text)?;
    let cells = match bracketed {
        Some(inner) => join_numpy_parts(inner, split(inner)?)?,
        None => row_or_column(text, notes)?,
    };
    Limit::Degree.check(cells.len() as f64 - 1.0).at(text)?;
    let (mut numbers, mut bits) = (Vec::with_capacity(cells.len()), 0.0);
    for cell in cells {
        let number = value(cell, budget)?;
        bits += literal::expanded_bits(&number);
        Limit::TotalBits.check(bits).at(cell)?;
        numbers.push(number);
    }
    match order {
        _ if numbers.is_empty() => return Err(Fault::malformed(text, "the list is empty")),
        None if numbers.len() > 1 => return Err(Fault::new(text, Cause::OrderNeeded)),
        Some(Order::Descending) => numbers.reverse(),
        _ => {}
    }
    literal::polynomial(numbers.into_iter().enumerate().collect(), budget).at(text)
}

/// What is inside `[…]`, `(…, …)`, `array([…], dtype=…)`, `p = […]` or `{"key": […]}`.
fn unwrap(text: &str) -> Parsed<'_, Option<&str>> {
    let Some((before, rest)) = text.split_once('[') else {
        let inner = text.trim_end().strip_prefix('(').and_then(|rest| rest.strip_suffix(')'));
        return Ok(inner.filter(|inner| inner.contains(',') && !inner.contains('(')));
    };
    let (inner, after) = rest
        .trim_start_matches(['[', ' ', '\n'])
        .split_once(']')
        .ok_or_else(|| Fault::malformed(&text[before.len()..], "this `[` is never closed"))?;
    let is_name = |c: char| c.is_alphanumeric() || c.is_whitespace() || "_.\"'".contains(c);
    let named = before.trim_end().ends_with(['=', ':', '(']) || before.trim().is_empty();
    if !named || !before.chars().all(|c| is_name(c) || "={:(".contains(c)) {
        return Err(Fault::malformed(text, "`[` starts a list; use round brackets to group terms"));
    }
    let mut after = after.trim_start_matches([']', ',', ' ', '\n']);
    if let Some(kind) = after.strip_prefix("dtype=") {
        after = kind.trim_start_matches(is_name);
    }
    let after = after.trim_start_matches(|c: char| c.is_whitespace() || ")};".contains(c));
    if !skip_comments(after).is_empty() {
        return Err(Fault::ambiguous(after, "expected one flat list, but more follows it"));
    }
    Ok(Some(inner))
}

/// The cells of a text that has one row or one column.
fn row_or_column<'a>(text: &'a str, notes: &mut Vec<Note<'a>>) -> Parsed<'a, Vec<&'a str>> {
    let uncommented = |line: &'a str| {
        let comment = line.match_indices(['#', '`']).find(|&(at, _)| starts_comment(&line[at..]));
        &line[..comment.map_or(line.len(), |(at, _)| at)]
    };
    let (mut cells, mut rest) = (Vec::new(), text);
    // The first line with several cells, and how many it has.
    let (mut wide, mut rows) = (None, 0);
    let mut warn_once = |place: &'a str, message: &'static str| {
        if notes.iter().all(|note| note.1 != message) {
            notes.push((place, message));
        }
    };
    // The blank line after the last value, which is how a spreadsheet saves an empty cell of a column.
    let mut blank: Option<&str> = None;
    while !rest.is_empty() {
        let (line, after) = rest.split_once('\n').unwrap_or((rest, &rest[rest.len()..]));
        rest = after.trim_start();
        let line = uncommented(line);
        let row = split(line)?;
        let ends_empty = line.trim_end().strip_suffix(',').is_some_and(|row| row.contains(','));
        if !row.is_empty() {
            if ends_empty {
                warn_once(line, "empty last cells are ignored");
            }
            if let Some(place) = blank {
                warn_once(
                    place,
                    "blank lines between values are skipped; write 0 for a missing term",
                );
            }
            blank = after[..offset(after, rest)].contains('\n').then_some(after);
        }
        rows += usize::from(!row.is_empty());
        wide = wide.or((row.len() > 1).then(|| (row[0], row.len())));
        if let Some((place, count)) = wide.filter(|_| rows > 1) {
            let message = format!(
                "expected one row or one column, but this line is one of several and has {count} \
                 values; if that is a decimal comma, {COMMA_ADVICE}"
            );
            return Err(Fault::ambiguous(place, message));
        }
        cells.extend(row);
        Limit::Degree.check(cells.len() as f64 - 1.0).at(line)?;
    }
    Ok(cells)
}

/// Splits at semicolons, else commas, else tabs between cells, else spaces.
fn split(row: &str) -> Parsed<'_, Vec<&str>> {
    let row = row.trim_end_matches(|c: char| c.is_whitespace() || ",;".contains(c)).trim_start();
    let Some(separator) = [';', ',', '\t'].into_iter().find(|&c| row.contains(c)) else {
        let words = bounded(row.split_whitespace())?;
        let one_number = matches!(words[..], [_, "+" | "-", _]);
        return Ok(if one_number { vec![row] } else { words });
    };
    let cells = bounded(row.split(separator))?;
    if separator == ',' {
        check_commas(&cells)?;
    }
    Ok(cells.into_iter().map(str::trim).collect())
}

/// The cells, unless there are too many for any polynomial.
fn bounded<'a>(mut cells: impl Iterator<Item = &'a str>) -> Parsed<'a, Vec<&'a str>> {
    // NumPy may print a coefficient as two cells.
    let taken = cells.by_ref().take(2 * (limits::DEGREE as usize + 1)).collect();
    cells.next().map_or(Ok(taken), |surplus| Err(Fault::new(surplus, Limit::Degree)))
}

/// Refuses commas that may be inside numbers: `1,5, 2,5`, `1,000` and `"1,5"`.
fn check_commas<'a>(cells: &[&'a str]) -> Parsed<'a, ()> {
    let spaced = cells[1..].iter().any(|cell| cell.starts_with(' '));
    let inside_number = |pair: &&[&str]| {
        let tight = pair[0].ends_with(|c: char| c.is_ascii_digit());
        match pair[1].as_bytes() {
            [b'0', b'0'..=b'9', ..] => tight,
            [b'0'..=b'9', ..] => tight && (spaced || pair[0].matches('"').count() == 1),
            _ => false,
        }
    };
    let Some(pair) = cells.windows(2).find(inside_number) else { return Ok(()) };
    let (left, right) = (pair[0].trim(), pair[1].trim());
    let number = format!("{},{}", excerpt(left), excerpt(right));
    Err(Fault::ambiguous(left, format!("`{number}` may be one number or two; {COMMA_ADVICE}")))
}

/// NumPy pads inside complex numbers, as in `[1. +2.j 0.5-1.j]`, and prints both parts of each.
fn join_numpy_parts<'a>(inner: &'a str, cells: Vec<&'a str>) -> Parsed<'a, Vec<&'a str>> {
    let imaginary = |cell: &str| cell.ends_with(['j', 'J']);
    let lone = |cell: &str| cell.strip_suffix(['j', 'J']).is_some_and(literal::is_decimal);
    if inner.contains([',', ';']) || !cells.iter().any(|cell| lone(cell)) {
        return Ok(cells);
    }
    let join = |parts: &[&'a str]| match *parts {
        [whole] if imaginary(whole) && !lone(whole) => Ok(whole),
        [re, im] if re.contains('.') && lone(im) && im.starts_with(['+', '-']) => {
            Ok(&inner[offset(inner, re)..offset(inner, im) + im.len()])
        }
        _ => Err(Fault::ambiguous(parts[0], "separate complex coefficients with commas")),
    };
    cells.split_inclusive(|cell| imaginary(cell)).map(join).collect()
}

fn value<'a>(cell: &'a str, budget: &mut Budget) -> Parsed<'a, Complex> {
    let unquoted = |quote| cell.strip_prefix(quote)?.strip_suffix(quote);
    let cell = unquoted('"').or_else(|| unquoted('\'')).unwrap_or(cell).trim();
    let bracketed = cell.strip_prefix('(').and_then(|rest| rest.strip_suffix(')'));
    if bracketed.is_some_and(|inner| !inner.starts_with('-') && literal::is_decimal(inner)) {
        return Err(Fault::ambiguous(cell, "brackets may mark a negative number; write its sign"));
    }
    // NumPy 2 prints the scalars of a list as `np.float64(1.5)`.
    let cell =
        cell.strip_prefix("np.").and_then(|call| Some(&call[call.find('(')?..])).unwrap_or(cell);
    match cell {
        "" => Err(Fault::ambiguous(cell, "an empty cell; write 0 for a missing term")),
        "..." | "…" => {
            Err(Fault::malformed(cell, "`...` stands for coefficients left out in print"))
        }
        _ => match literal::real(cell) {
            Ok(re) => Ok([re, ZERO]),
            Err(cause) if cell.starts_with('#') => Err(Fault::new(cell, cause)),
            // What is no plain number may be `1+2j` or `2^-53`. Without a letter or a power,
            // a sum is more likely a date or two cells run together.
            Err(Cause::Malformed(_)) if cell.contains(['i', 'I', 'j', 'J', '^', '*', '(']) => {
                expression::constant(cell, budget)
            }
            Err(cause) => Err(Fault::new(cell, cause)),
        },
    }
}
