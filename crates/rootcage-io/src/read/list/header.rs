//! The names of a table's columns, and where they stand.

use super::row::{self, Frame};
use crate::read::comment::skip_comments;
use crate::read::dialect::{self, Role};
use crate::read::error::{Fault, Parsed};
use crate::read::{Job, Order, expression, scan};

const CONSTANT_NAMES: &str = "1 const constant intercept (intercept)";

pub(super) fn word_roles(name: &str) -> Vec<Option<Role>> {
    let name = name.to_lowercase();
    let words = name.split(|c: char| !c.is_alphanumeric()).filter(|word| !word.is_empty());
    words.map(|word| dialect::find(dialect::COLUMNS, word)).collect()
}

/// The role of a column, if all the words of its name are known, apart from a unit in brackets.
pub(super) fn role(name: &str) -> Option<Role> {
    let of_words = |name| {
        let roles: Vec<Role> = word_roles(name).into_iter().collect::<Option<_>>()?;
        let first = dialect::COLUMNS.iter().map(|row| row.1).find(|role| roles.contains(role));
        Some(first.unwrap_or(Role::Index)).filter(|&role| role != Role::Filler)
    };
    let name = Some(scan::unquoted(name)).filter(|name| name.len() < 64)?;
    of_words(name).or_else(|| of_words(name.split_once(['(', '['])?.0))
}

/// The powers of cells such as `x^2`, `x` and `1`, if all are such and one has the variable.
pub(super) fn monomial_powers(cells: &[&str]) -> Option<Vec<usize>> {
    let mut variable = None;
    let power = |cell: &&str| {
        let cell = scan::unquoted(cell);
        if dialect::among(CONSTANT_NAMES, &cell.to_lowercase()) {
            return Some(0);
        }
        let letter = cell.chars().next().filter(|c| c.is_alphabetic())?;
        let rest = Some(&cell[letter.len_utf8()..])
            .filter(|_| *variable.get_or_insert(letter) == letter)?;
        match rest.strip_prefix('^').or(rest.strip_prefix("**")) {
            Some(digits) => digits.parse().ok(),
            None if rest.is_empty() => Some(1),
            None => expression::lowered(rest)?.try_into().ok(),
        }
    };
    let powers: Vec<usize> = cells.iter().map(power).collect::<Option<_>>()?;
    let differ = powers.iter().any(|&power| power != powers[0]);
    (variable.is_some() && differ).then_some(powers)
}

/// The lines that hold anything.
pub(super) fn lines(text: &str) -> impl Iterator<Item = &str> {
    let is_blank = |c: char| c.is_whitespace() || ",;|\"".contains(c);
    let mut rest = text;
    let records = std::iter::from_fn(move || {
        let line_end = |from: usize| rest[from..].find('\n').map_or(rest.len(), |at| from + at);
        let mut end = Some(line_end(0)).filter(|_| !rest.is_empty())?;
        // A quoted cell may have several lines.
        let is_open = |part: &str| part.matches('"').count() % 2 == 1;
        if is_open(&rest[..end])
            && !skip_comments(&rest[..end]).is_empty()
            && let Some(close) = rest[end..].find('"')
        {
            end = line_end(end + close);
        }
        let record = &rest[..end];
        rest = &rest[rest.len().min(end + 1)..];
        Some(record)
    });
    records.filter(move |line| !skip_comments(line).trim_matches(is_blank).is_empty())
}

pub(super) fn cells(line: &str, separator: Option<u8>) -> Parsed<'_, Vec<&str>> {
    match separator {
        Some(b'|') => row::bounded(scan::split(line.trim().trim_matches('|'), b'|')),
        Some(separator) => row::bounded(scan::split(line, separator)),
        None => row::spaced_cells(line, Frame::None),
    }
}

/// Where the names of a table are.
#[derive(PartialEq)]
pub(super) enum Names {
    Above,
    /// Above one row, and they are the powers of the variable or numbered, apart from remarks.
    EachTerm,
    Left,
}

pub(super) fn names(text: &str) -> Option<(Names, Option<u8>)> {
    // A table has several lines, or starts with a name.
    if !text.starts_with(['c', 'C', '"']) && !text.contains('\n') {
        return None;
    }
    let mut lines = lines(text);
    let first =
        lines.next().filter(|line| line.bytes().take(64).any(|b| b.is_ascii_alphabetic()))?;
    let start = &first[..first.floor_char_boundary(1 << 16)];
    let separator = row::separator(start, Frame::None);
    let header = cells(start, separator).ok().filter(|header| header.len() > 1)?;
    let below = lines.next().and_then(|line| cells(line, separator).ok()).unwrap_or_default();
    let is_number = |cell: &&str| {
        let digits = scan::unquoted(cell).trim_start_matches(['+', '-', '.', '(']);
        digits.starts_with(|c: char| c.is_ascii_digit())
    };
    let mut terms = header.clone();
    let mut values = below.iter();
    terms.retain(|name| !values.next().is_some_and(|cell| is_remark(name, cell)));
    let are_numbered = || terms.iter().all(|name| numbered(scan::unquoted(name)).is_some());
    let name_terms = monomial_powers(&terms).is_some()
        || terms.len() < header.len() && terms.len() > 1 && are_numbered();
    if name_terms && below.len() > 1 && below.iter().any(is_number) {
        return Some((Names::EachTerm, separator));
    }
    let are_enough = |names: &[&str]| {
        let roles: Vec<Role> = names.iter().filter_map(|name| role(name)).collect();
        let any = |wanted: &[Role]| roles.iter().any(|role| wanted.contains(role));
        any(&[Role::Im]) && any(&[Role::Re, Role::Coefficient])
            || any(&[Role::Power, Role::Subscript])
                && any(&[Role::Coefficient, Role::Value, Role::Re])
            || any(&[Role::Index]) && any(&[Role::Coefficient])
    };
    if header[1..].iter().all(|cell| cell.is_empty() || is_number(cell)) && is_number(&header[1]) {
        let is_alone = below.is_empty() && role(header[0]) == Some(Role::Coefficient);
        let is_named = below.first().is_some_and(|name| are_enough(&[header[0], name]));
        return (is_alone || is_named).then_some((Names::Left, separator));
    }
    let named = header.iter().position(|name| role(name) == Some(Role::Coefficient));
    let fits =
        below.len() == header.len() || separator.is_none() && below.len() == header.len() + 1;
    // A title can have the word too, so the rows must bear it out.
    let is_among_others = named.is_some_and(|at| {
        let is_padded = header.iter().filter(|name| !name.is_empty()).count() == 1 && at == 0;
        let has_rows =
            lines.next().is_some() && (!is_padded || below.get(at).is_some_and(is_number));
        separator.is_some()
            && has_rows
            && (!is_padded || below[1..].iter().all(|cell| cell.is_empty()))
    });
    let is_header = are_enough(&header) && (fits || separator.is_some() && below.len() > 1)
        || fits && is_among_others;
    is_header.then_some((Names::Above, separator))
}

/// Whether `text` starts with the names of a table.
pub(in crate::read) fn is_table(text: &str) -> bool {
    names(text).is_some()
}

/// The letters and the number of a name such as `a2`.
fn numbered(name: &str) -> Option<(&str, u32)> {
    let (stem, digits) = name.split_at(name.trim_end_matches(|c: char| c.is_ascii_digit()).len());
    Some((stem, digits.parse().ok()?)).filter(|_| stem.starts_with(char::is_alphabetic))
}

/// Whether `name`, above `cell` in a table of one row, heads a remark and not a coefficient.
pub(super) fn is_remark(name: &str, cell: &str) -> bool {
    let [name, cell] = [name, cell].map(scan::unquoted);
    let is_words = |text: &str| {
        text.chars().take(3).filter(|c| c.is_alphabetic()).count() == 3
            && !text.contains(['(', '['])
    };
    is_words(name)
        && numbered(name).is_none()
        && !dialect::among(CONSTANT_NAMES, &name.to_lowercase())
        && is_words(cell)
        && !expression::is_reserved(cell)
}

/// Refuses names such as `a2,a0,a1`, under which neither order is right.
pub(in crate::read) fn check_numbering<'a>(
    names: impl Iterator<Item = &'a str> + Clone,
    job: &mut Job<'a, '_>,
) -> Parsed<'a, ()> {
    let Some(first) = names.clone().next() else { return Ok(()) };
    let stem = numbered(first).map(|parts| parts.0);
    let indices =
        names.map(|name| numbered(name).filter(|parts| Some(parts.0) == stem).map(|parts| parts.1));
    let indices: Vec<u32> = indices.collect::<Option<_>>().unwrap_or_default();
    let steps_by = |step| indices.windows(2).all(|w| w[0].checked_add_signed(step) == Some(w[1]));
    let (rises, falls) = (steps_by(1), steps_by(-1));
    if !rises && !falls {
        let message =
            "the numbers of these columns or rows skip or turn; give every coefficient in order";
        return Err(Fault::ambiguous(first, message));
    }
    let opposite = if rises { Order::Descending } else { Order::Ascending };
    if rises != falls && indices.contains(&0) && job.settings.reader.order == Some(opposite) {
        job.note(
            first,
            "by the order given, the name with 0 is that of the highest power, not of the constant",
        );
    }
    Ok(())
}
