//! The cells of one row of numbers, and their values.

use crate::limits::{self, Limit};
use crate::read::error::{At, Cause, Fault, Parsed, excerpt, offset};
use crate::read::literal::{self, Complex, Notation, ZERO, is_decimal};
use crate::read::tree::Tree;
use crate::read::{Job, expand, expression, scan};

const COMMA_ADVICE: &str = "write decimals with a point, and no thousands separator";
const LEFT_OUT: &str = "`...` stands for coefficients left out in print";

/// What is around a row.
#[derive(Clone, Copy, PartialEq)]
pub(in crate::read) enum Frame {
    None,
    /// Square or round brackets.
    Brackets,
    /// Mathematica's, in which a space is a product.
    Braces,
}

/// The mark between the cells of `row`, unless that is a blank.
pub(super) fn separator(row: &str, frame: Frame) -> Option<u8> {
    let marks: &[u8] = if frame == Frame::None { b";|\t," } else { b";," };
    // A tab beside a comma only lines the cells up.
    let is_padding = |mark| mark == b'\t' && (row.contains(",\t") || row.contains("\t,"));
    marks.iter().copied().find(|&mark| scan::has(row, mark) && !is_padding(mark))
}

/// The cells of `row`, without the empty ones at its end.
pub(super) fn cells(row: &str, frame: Frame) -> Parsed<'_, Vec<&str>> {
    let row = scan::trimmed(row);
    let Some(separator) = separator(row, frame) else { return spaced_cells(row, frame) };
    let mut cells = bounded(scan::split(row.strip_prefix('|').unwrap_or(row), separator))?;
    while cells.pop_if(|cell| cell.is_empty()).is_some() {}
    match cells[..] {
        [single] => return spaced_cells(single, frame),
        _ if separator == b',' => check_commas(row, &cells)?,
        _ => {}
    }
    let may_be_several = |cell: &&&str| frame != Frame::Braces && cell.contains([' ', '\n', '\t']);
    for cell in cells.iter().filter(may_be_several) {
        if spaced_cells(scan::unquoted(cell), Frame::Brackets)?.len() > 1
            && cell.contains(|c: char| c.is_ascii_digit())
        {
            let message = format!(
                "`{}` may be one value or several; expected one flat list, with one kind of separator",
                excerpt(&cell.replace(['\n', '\t'], " "))
            );
            return Err(Fault::ambiguous(cell, message));
        }
    }
    Ok(cells)
}

/// The cells, unless there are too many for any polynomial.
pub(super) fn bounded<'a>(mut cells: impl Iterator<Item = &'a str>) -> Parsed<'a, Vec<&'a str>> {
    // A complex coefficient may be printed as three words.
    let taken = cells.by_ref().take(3 * (limits::DEGREE as usize + 1)).collect();
    cells.next().map_or(Ok(taken), |surplus| Err(Fault::new(surplus, Limit::Degree)))
}

fn is_imaginary(word: &str) -> bool {
    word.ends_with(['i', 'j', 'I', 'J']) && !word.ends_with("pi") && !word.ends_with("Pi")
        || word.ends_with("im")
}

/// Splits at blanks, except inside `1.5 E-7`, `1 + 2i` and the like.
pub(super) fn spaced_cells(row: &str, frame: Frame) -> Parsed<'_, Vec<&str>> {
    const OPERATORS: [char; 5] = ['+', '-', '*', '/', '^'];
    let mut cells: Vec<&str> = Vec::new();
    let words = join_exponents(row, bounded(scan::words(row))?)?;
    for (index, &word) in words.iter().enumerate() {
        let Some(cell) = cells.last_mut() else {
            cells.push(word);
            continue;
        };
        let joined = scan::span(row, cell, word);
        let is_unit = |word: &&str| ["I", "im", "i"].contains(word);
        let continues = cell.ends_with(OPERATORS)
            || word.trim_start_matches(OPERATORS).is_empty()
            || is_unit(&word)
                && index > 1
                && ["+", "-"].contains(&words[index - 2])
                && !is_imaginary(cell);
        if !continues || joined[cell.len()..].contains('\n') {
            cells.push(word);
            continue;
        }
        if let Some(left) = cell.strip_suffix(['+', '-', '*']).map(str::trim_end) {
            let is_plain = |text: &str| text.split('/').all(is_decimal);
            let is_real = is_plain(word) && !words.get(index + 1).is_some_and(is_unit);
            if is_imaginary(left) && !cell.ends_with('*') || is_real && is_plain(left) {
                let message = format!(
                    "`{}` may be one value or two; close the gap after a sign, or add brackets",
                    excerpt(joined)
                );
                return Err(Fault::ambiguous(cell, message));
            }
        }
        *cell = joined;
    }
    let cells = join_padded_parts(row, cells)?;
    // NumPy leaves three at each end, and its dots may end a line as MATLAB's continuation does.
    match row.find("...").filter(|_| frame != Frame::None && cells.len() == 6) {
        Some(at) if offset(row, cells[2]) < at && at < offset(row, cells[3]) => {
            let message =
                "`...` may continue the line, or stand for coefficients left out in print";
            Err(Fault::ambiguous(&row[at..], message))
        }
        _ => Ok(cells),
    }
}

/// Joins gp's `1.5 E-7`, and refuses `1 000`.
fn join_exponents<'a>(row: &'a str, words: Vec<&'a str>) -> Parsed<'a, Vec<&'a str>> {
    let mut joined: Vec<&str> = Vec::with_capacity(words.len());
    for word in words {
        let is_near =
            |last: &&mut &str| row[offset(row, last) + last.len()..offset(row, word)] == *" ";
        match (joined.last_mut().filter(is_near), word.as_bytes()) {
            (Some(last), [b'e' | b'E', b'+' | b'-' | b'0'..=b'9', ..]) => {
                *last = scan::span(row, last, word)
            }
            (
                Some(last),
                [b'0', b'0'..=b'9', b'0'..=b'9'] | [b'0', b'0'..=b'9', b'0'..=b'9', b'.', ..],
            ) => {
                let number = excerpt(scan::span(row, last, word));
                return Err(Fault::ambiguous(
                    last,
                    format!("`{number}` may be one number or two; {COMMA_ADVICE}"),
                ));
            }
            _ => joined.push(word),
        }
    }
    Ok(joined)
}

/// NumPy pads inside complex numbers, as in `[1. +2.j 0.5-1.j]`, and prints both parts of each.
fn join_padded_parts<'a>(row: &'a str, cells: Vec<&'a str>) -> Parsed<'a, Vec<&'a str>> {
    let lone = |cell: &str, units| cell.strip_suffix::<[char; 2]>(units).is_some_and(is_decimal);
    let unclear = |cell| {
        let message = "a real and an imaginary number may be one coefficient or two; separate \
                       complex coefficients with commas";
        Fault::ambiguous(cell, message)
    };
    if cells.len() > 1 && cells.iter().any(|cell| lone(cell, ['j', 'J']) && cell.contains('.')) {
        let join = |parts: &[&'a str]| match *parts {
            [whole] if is_imaginary(whole) && !lone(whole, ['j', 'J']) => Ok(whole),
            [re, im] if re.contains('.') && lone(im, ['j', 'J']) && im.starts_with(['+', '-']) => {
                Ok(scan::span(row, re, im))
            }
            _ => Err(unclear(parts[0])),
        };
        return cells.split_inclusive(|cell| is_imaginary(cell)).map(join).collect();
    }
    let is_pair = |pair: &[&str]| matches!(pair, [re, im] if is_decimal(re) && lone(im, ['i', 'j']) && im.starts_with(['+', '-']));
    let has_plus = cells.windows(2).any(|pair| is_pair(pair) && pair[1].starts_with('+'));
    if has_plus || cells.len() > 2 && cells.chunks(2).all(is_pair) {
        return Err(unclear(cells[0]));
    }
    Ok(cells)
}

/// Refuses commas that may be inside numbers: `1,5, 2,5` and `1,000`.
fn check_commas<'a>(row: &'a str, cells: &[&'a str]) -> Parsed<'a, ()> {
    let gap = |pair: &[&str]| &row[offset(row, pair[0]) + pair[0].len()..offset(row, pair[1])];
    let spaced = cells.windows(2).any(|pair| gap(pair).starts_with(", "));
    let inside_number = |pair: &&[&str]| {
        let tight = gap(pair) == "," && pair[0].ends_with(|c: char| c.is_ascii_digit());
        match pair[1].as_bytes() {
            [b'0', b'0'..=b'9', ..] => tight,
            [b'0'..=b'9', ..] => tight && spaced,
            _ => false,
        }
    };
    let Some(pair) = cells.windows(2).find(inside_number) else { return Ok(()) };
    let number = format!("{},{}", excerpt(pair[0]), excerpt(pair[1]));
    Err(Fault::ambiguous(pair[0], format!("`{number}` may be one number or two; {COMMA_ADVICE}")))
}

pub(super) enum Value<'a> {
    Exact(Complex),
    Inexact(Tree<'a>),
}

pub(super) fn value<'a>(
    cell: &'a str,
    frame: Frame,
    job: &mut Job<'a, '_>,
) -> Parsed<'a, Value<'a>> {
    let mut cell = scan::unquoted(cell);
    // A row of a matrix with one column.
    if let Some(inner) = scan::enclosed(cell, '[').or_else(|| scan::enclosed(cell, '{')) {
        cell = inner.trim();
        if scan::has(cell, b',') || spaced_cells(cell, frame)?.len() > 1 {
            return Err(Fault::ambiguous(
                cell,
                "expected one flat list, but this is a list in a list",
            ));
        }
    }
    // R marks an integer with `L`.
    let plain = cell.strip_suffix('L').filter(|digits| is_decimal(digits)).unwrap_or(cell);
    let cause = match literal::real_in(plain, Notation::Printed) {
        Ok(re) => return Ok(Value::Exact([re, ZERO])),
        Err(cause) => cause,
    };
    if let Some(inner) = scan::enclosed(cell, '(') {
        if !inner.starts_with('-') && is_decimal(inner) {
            return Err(Fault::ambiguous(
                cell,
                "brackets may mark a negative number; write its sign",
            ));
        }
        if let Some((re, im)) = inner.split_once(',').filter(|_| scan::has(inner, b',')) {
            // Fortran prints a complex number so, and always with points.
            if !job.wants_points && (frame != Frame::None || !re.contains('.') || !im.contains('.'))
            {
                let message = "a pair may be a complex number, or a power and its coefficient; \
                               write 1+2i, or a table with a header";
                return Err(Fault::ambiguous(cell, message));
            }
            let [re, im] =
                [re, im].map(|part| literal::real_in(part.trim(), Notation::Printed).at(part));
            return Ok(Value::Exact([re?, im?]));
        }
    }
    let repeats = |(count, value): (&str, &str)| count.parse::<u32>().is_ok() && is_decimal(value);
    match cell {
        "" => Err(Fault::ambiguous(cell, "an empty cell; write 0 for a missing term")),
        "..." | "…" | "⋮" | "⋯" => Err(Fault::malformed(cell, LEFT_OUT)),
        _ if frame == Frame::None && cell.split_once('*').is_some_and(repeats) => {
            Err(Fault::ambiguous(
                cell,
                "this may be a product, or Fortran's repeated value; write it out",
            ))
        }
        // What is no plain number may be `1+2j` or `2^-53`. Without a letter or a power,
        // a sum is more likely a date or two cells run together.
        _ if matches!(cause, Cause::Malformed(_) | Cause::Ambiguous(_))
            && !cell.starts_with('#')
            && (cell.contains(['i', 'I', 'j', 'J', '^', '*', '(', '[', '\\'])
                || cell.contains("//")
                || ["e", "E"].contains(&cell.trim_start_matches('-'))
                || !cell.is_ascii()) =>
        {
            let Some(tree) = expression::constant(cell, job)? else {
                return Err(Fault::new(cell, cause));
            };
            Ok(expand::constant(&tree, job.budget)?.map_or(Value::Inexact(tree), Value::Exact))
        }
        _ => Err(Fault::new(cell, cause)),
    }
}
