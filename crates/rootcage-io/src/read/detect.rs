//! Where the data starts, and in which syntax it is.

use super::comment::skip_comments;
use super::error::{Fault, Parsed};
use super::{Note, Syntax, error, expression, literal, pol};
use crate::budget::Budget;
use crate::limits;

/// Skips comments and the first lines of words, such as a title and the header of a CSV file.
pub(super) fn skip_title<'a>(
    text: &'a str,
    notes: &mut Vec<Note<'a>>,
    budget: &mut Budget,
) -> &'a str {
    const MOST_LINES: usize = 4;
    let mut text = skip_comments(text);
    while let Some(rest) = after_title_line(text, budget).filter(|_| notes.len() < MOST_LINES) {
        notes.push((text, "skipped as a title"));
        // Right under a column's name, words such as `n/a` stand for a value.
        let skipped = &text[..error::offset(text, rest)];
        text = rest;
        let is_padded = skipped.trim_end().ends_with([',', ';']);
        if skipped.lines().count() == 1 && !skipped.contains([' ', '=']) && !is_padded {
            break;
        }
    }
    text
}

/// Skips comments, and the rows that a spreadsheet writes for a blank line. A lone `""` stays unless
/// words follow, since that is how pandas writes a missing value.
fn skip_empty_rows(mut text: &str) -> &str {
    let mut missing: Option<&str> = None;
    loop {
        text = skip_comments(text);
        missing = missing.or(text.starts_with("\"\"\n").then_some(text));
        match text.trim_start_matches([',', ';', '"', ' ', '\t']).strip_prefix('\n') {
            Some(rest) => text = rest,
            None if text.trim_start_matches('"').starts_with(char::is_alphabetic) => return text,
            None => return missing.unwrap_or(text),
        }
    }
}

/// Refuses a header such as `a2,a0,a1`, under which neither order is right.
pub(super) fn check_header(title: &str) -> Parsed<'_, ()> {
    let line = title.lines().next().unwrap_or(title);
    let name = cells(line).next().unwrap_or(line).trim_end_matches(|c: char| c.is_ascii_digit());
    let indices = cells(line).map(|cell| cell.strip_prefix(name)?.parse().ok());
    let indices: Vec<u32> = indices.collect::<Option<_>>().unwrap_or_default();
    let steps_by = |step| indices.windows(2).all(|w| w[0].checked_add_signed(step) == Some(w[1]));
    if steps_by(1) || steps_by(-1) {
        return Ok(());
    }
    Err(Fault::ambiguous(
        line,
        "the numbers of these columns skip or turn; give every coefficient in order",
    ))
}

fn after_title_line<'a>(text: &'a str, budget: &mut Budget) -> Option<&'a str> {
    let (line, rest) = text.split_once('\n').filter(|_| !pol::has_header(text))?;
    let rest = skip_empty_rows(rest);
    let words = line.trim_start_matches(['"', '\'']);
    let first = words.split(|c: char| !c.is_alphanumeric()).next().unwrap_or(words);
    let is_prose = first.starts_with(char::is_alphabetic)
        && !expression::is_reserved(first)
        && !line.contains(['^', '*', '+', '=', '['])
        && !expression::is_well_formed(line, budget);
    // One word alone is a column's name above a number, but a term above `+ 1`.
    let is_label = first == line.trim_end()
        && first.starts_with(char::is_alphabetic)
        && !expression::is_reserved(first)
        && (first.len() > 1
            || detect(rest, budget) == Syntax::List && rest.trim_end().contains('\n'));
    let is_excel_hint = matches!(line, "sep=," | "sep=;");
    (!rest.is_empty() && (is_prose || is_label || is_excel_hint)).then_some(rest)
}

pub(super) fn detect(text: &str, budget: &mut Budget) -> Syntax {
    if pol::has_header(text) {
        return Syntax::Pol;
    }
    if text.contains('[') {
        return Syntax::List;
    }
    let sample = sample(text);
    let first_cells: Vec<bool> = cells(sample).take(64).map(literal::is_decimal).collect();
    let numbers = first_cells.iter().filter(|&&is_number| is_number).count();
    // Then a stray word is more likely a bad cell than a variable.
    let mostly_numbers = first_cells.starts_with(&[true; 2])
        || numbers >= 2
            && 2 * numbers >= first_cells.len()
            && !cells(sample).take(64).any(is_operator);
    let is_list = !expression::has_variable(sample) && {
        let separated = text.trim_end().trim_end_matches(';').contains([',', ';', '\n', '\t']);
        separated || !cells(sample).any(is_operator) && cells(sample).nth(1).is_some()
    };
    if is_list || mostly_numbers && !expression::is_well_formed(text, budget) {
        Syntax::List
    } else {
        Syntax::Expression
    }
}

fn is_operator(cell: &str) -> bool {
    ["+", "-", "*", "/", "^", "="].contains(&cell)
}

fn cells(text: &str) -> impl Iterator<Item = &str> {
    let cells = text.split(|c: char| c.is_whitespace() || matches!(c, ',' | ';' | '"' | '\''));
    cells.filter(|cell| !cell.is_empty())
}

/// Enough of `text` to tell its syntax: room for the longest numerator and denominator.
fn sample(text: &str) -> &str {
    &text[..text.floor_char_boundary(limits::COEFFICIENT_BITS as usize * 2 / 3)]
}
