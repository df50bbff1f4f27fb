//! Where the data starts.

use super::comment::skip_comments;
use super::dialect::{self, Role};
use super::error::{Parsed, offset};
use super::literal::is_decimal;
use super::{Job, expression, list, pol, scan};

/// Skips comments and the first lines of words, such as a title and the header of a CSV file.
pub(super) fn skip_title<'a>(text: &'a str, job: &mut Job<'a, '_>) -> Parsed<'a, &'a str> {
    const MOST_LINES: usize = 4;
    let mut text = skip_empty_rows(text);
    let mut last = "";
    for _ in 0..MOST_LINES {
        let Some((line, rest)) = split_title(text, job) else { break };
        job.notes.push((line, "skipped as a title".into()));
        job.labels.push(line);
        // Right under a column's name, words such as `n/a` stand for a value.
        let skipped = &text[..offset(text, rest)];
        (text, last) = (rest, line);
        let is_padded = skipped.trim_end().ends_with([',', ';']);
        if skipped.lines().count() == 1 && !skipped.contains([' ', '=']) && !is_padded {
            break;
        }
    }
    list::check_numbering(cells(last), job).map(|()| text)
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

/// The first line and the rest, if that line is a title.
fn split_title<'a>(text: &'a str, job: &mut Job) -> Option<(&'a str, &'a str)> {
    let (line, rest) = text.split_once('\n').filter(|_| !pol::has_header(text))?;
    let rest = skip_empty_rows(rest);
    if matches!(line, "sep=," | "sep=;") {
        return Some((line, rest));
    }
    let words = line.trim_start_matches(['"', '\'', '|', ' ']);
    let first = words.split(|c: char| !c.is_alphanumeric()).next().unwrap_or(words);
    let is_continued = rest.starts_with(['*', '/', '^', '=', ')'])
        || rest.starts_with("+ ")
        || rest.starts_with("- ");
    if rest.is_empty()
        || !first.starts_with(char::is_alphabetic)
        || expression::is_reserved(first)
        || first == "def"
        || is_continued
        || holds_data(line)
        || list::is_decoration(line)
        || list::is_table(text)
    {
        return None;
    }
    // One letter alone is a column's name above numbers, but a term above `+1`.
    let is_label = first == scan::unquoted(line.trim_end_matches([',', ';', '.', ' ', '\t']))
        && (first.chars().count() > 1
            || rest.trim_end().contains('\n') && list::is_sheet(rest, job));
    (is_label || !expression::is_well_formed(line, job)).then_some((line, rest))
}

/// Whether `line` may be part of an expression or a list, even if it is not well formed.
fn holds_data(line: &str) -> bool {
    let words = || line.split(|c: char| !c.is_alphabetic()).filter(|word| !word.is_empty());
    let is_formula = words().all(|word| word.chars().count() < 3) && line.contains(['-', '²', '³']);
    let is_open = line.matches('(').count() != line.matches(')').count();
    let cells: Vec<&str> = cells(line.trim_end().trim_end_matches(')')).collect();
    let is_number = |cell: &&&str| cell.trim_end_matches(['i', 'j']).split('/').all(is_decimal);
    let is_year = |cell: &&str| matches!(cell.parse(), Ok(1900..2100));
    let names_coefficients = words().all(|word| {
        let role = dialect::find(dialect::COLUMNS, &word.to_lowercase());
        word.chars().count() == 1 || matches!(role, Some(Role::Coefficient | Role::Value))
    });
    let ends_in_values = match cells.iter().rev().take_while(is_number).count() {
        0 => false,
        1 => names_coefficients,
        count => count > 2 || !cells.last().is_some_and(is_year),
    };
    line.contains(['^', '*', '+', '=', '[', '\\'])
        || line.contains("<-")
        || is_formula
        || is_open
        || ends_in_values
}

fn cells(text: &str) -> impl Iterator<Item = &str> + Clone {
    let cells = text.split(|c: char| c.is_whitespace() || ",;\"'|(".contains(c));
    cells.filter(|cell| !cell.is_empty())
}
