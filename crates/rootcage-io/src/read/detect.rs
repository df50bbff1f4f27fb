//! Where the data starts, and in which syntax it is.

use super::comment::skip_comments;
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
        if skipped.lines().count() == 1 && !skipped.contains([' ', '=']) {
            break;
        }
    }
    text
}

fn after_title_line<'a>(text: &'a str, budget: &mut Budget) -> Option<&'a str> {
    let (line, rest) = text.split_once('\n').filter(|_| !pol::has_header(text))?;
    let rest = skip_comments(rest);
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
    let starts_with_numbers = cells(sample).take(2).filter(|c| literal::is_decimal(c)).count() == 2;
    let is_list = !expression::has_variable(sample) && {
        let separated = text.trim_end().trim_end_matches(';').contains([',', ';', '\n', '\t']);
        let is_operator = |cell: &str| ["+", "-", "*", "/", "^", "="].contains(&cell);
        separated || !cells(sample).any(is_operator) && cells(sample).nth(1).is_some()
    };
    if is_list || starts_with_numbers && !expression::is_well_formed(text, budget) {
        Syntax::List
    } else {
        Syntax::Expression
    }
}

fn cells(text: &str) -> impl Iterator<Item = &str> {
    let cells = text.split(|c: char| c.is_whitespace() || matches!(c, ',' | ';' | '"' | '\''));
    cells.filter(|cell| !cell.is_empty())
}

/// Enough of `text` to tell its syntax: room for the longest numerator and denominator.
fn sample(text: &str) -> &str {
    &text[..text.floor_char_boundary(limits::COEFFICIENT_BITS as usize * 2 / 3)]
}
