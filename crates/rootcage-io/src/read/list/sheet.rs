//! Lists without brackets: a row, a column, or what MATLAB, Julia and R print of one.

use super::List;
use super::row::{self, Frame};
use super::{header, table};
use crate::limits::{self, Limit};
use crate::read::dialect::{self, after_pattern};
use crate::read::error::{At, Fault, Parsed, offset};
use crate::read::literal::is_decimal;
use crate::read::tree::Node;
use crate::read::{Job, expression, scan};

/// What a program prints around the numbers.
enum Decoration<'a> {
    Length(usize),
    /// A factor of all the numbers.
    Scale(&'a str),
    /// The places, from 1, of the first and last number of the next row.
    Block(usize, usize),
    /// The place of the first number of this row, and the row.
    Index(usize, &'a str),
}

fn decoration(line: &str) -> Option<Decoration<'_>> {
    let line = line.trim();
    if let Some(scale) = line.strip_suffix(['*', '×']).map(str::trim_end) {
        return (is_decimal(scale) && scale.contains(['e', 'E']))
            .then_some(Decoration::Scale(scale));
    }
    if line.starts_with('[') {
        let (index, row) = after_pattern("[9]", line)?;
        return row.starts_with(' ').then(|| Decoration::Index(index[0], row));
    }
    if !line.starts_with(|c: char| c.is_ascii_digit() || c == 'C' || c == 'c') {
        return None;
    }
    if line.starts_with(['C', 'c']) {
        let (places, rest) =
            dialect::BLOCK_HEADS.iter().find_map(|head| after_pattern(head, line))?;
        // `Column 1` is what a spreadsheet calls a column.
        let is_head = rest == ":" || rest.is_empty() && places != [1];
        return is_head.then(|| Decoration::Block(places[0], places[places.len() - 1]));
    }
    let (sizes, kind) = dialect::SIZE_LINES.iter().find_map(|size| after_pattern(size, line))?;
    let names_type = ["vector", "Vector", "Matrix", "matrix", "Array", "array"];
    let length = sizes.iter().try_fold(1usize, |length, &size| length.checked_mul(size))?;
    let is_bare = kind.is_empty() && line.starts_with("1×");
    (is_bare || names_type.iter().any(|name| kind.contains(name)))
        .then_some(Decoration::Length(length))
}

pub(in crate::read) fn is_decoration(line: &str) -> bool {
    decoration(line).is_some()
}

/// The name in `p = …` or `Coefficients: …` with its mark, and what follows it.
fn split_label(text: &str) -> Option<(&str, &str)> {
    let rest = text.trim_start_matches(|c: char| c.is_alphanumeric() || " \t_.()$".contains(c));
    let body = ["=", ":=", "<-", ":"].iter().find_map(|mark| rest.strip_prefix(mark))?;
    let label = &text[..offset(text, body)];
    (text.starts_with(char::is_alphabetic) && !is_decoration(label)).then_some((label, body))
}

/// Whether `text` is numbers without brackets around them, and not an expression.
pub(in crate::read) fn is_sheet(text: &str, job: &mut Job) -> bool {
    let (label, body) = split_label(text).unwrap_or(("", text));
    let is_below_label = body.trim_start_matches([' ', '\t']).starts_with('\n');
    let body = body.trim_start();
    if header::is_table(text) || body.lines().next().is_some_and(is_decoration) {
        return true;
    }
    // Room for the longest numerator and denominator.
    let sample = &body[..body.floor_char_boundary(limits::COEFFICIENT_BITS as usize * 2 / 3)];
    if sample.starts_with(['[', '{', '<']) || sample.starts_with("(/") {
        return false;
    }
    let is_gap = |byte: u8| byte.is_ascii_whitespace() || b",;|".contains(&byte);
    // One word is never a list.
    if !is_below_label && !sample.bytes().any(is_gap) {
        return false;
    }
    let cells = scan::pieces(sample, is_gap).filter(|cell| !cell.is_empty()).map(scan::unquoted);
    let cells: Vec<&str> = cells.take(64).collect();
    let numbers = cells.iter().filter(|cell| cell.split('/').all(is_decimal)).count();
    let has_operator = cells.iter().any(|cell| ["+", "-", "*", "/", "^", "="].contains(cell));
    if expression::has_variable(sample) {
        // Then a stray word is more likely a bad cell than a variable.
        let mostly_numbers = numbers >= 2
            && (cells[..2].iter().all(|cell| is_decimal(cell))
                || 2 * numbers >= cells.len() && !has_operator);
        return mostly_numbers && !expression::is_well_formed(text, job);
    }
    let row = scan::trimmed(sample).trim_end_matches(';');
    let is_separated = b",;|\n\t".iter().any(|&mark| scan::has(row, mark));
    match label.ends_with('=') {
        // `x = 2 pi` and `x = 1 - 3` are equations.
        true => {
            is_below_label
                || is_separated
                || numbers > 1
                    && row::spaced_cells(row, Frame::None)
                        .map_or(!has_operator, |cells| cells.len() > 1)
        }
        false if cells.len() == 1 || cells.contains(&"=") => is_separated,
        false => {
            is_separated
                || !has_operator
                || row::spaced_cells(row, Frame::None).map_or(true, |cells| cells.len() > 1)
        }
    }
}

/// The numbers so far, and what the decorations have promised.
#[derive(Default)]
struct Rows<'a> {
    cells: Vec<&'a str>,
    /// The lines that nothing marks as parts of one row.
    count: usize,
    /// The first of them with several cells, and how many it has.
    wide: Option<(&'a str, usize)>,
    /// The head of the current block, and the place of its last number.
    block: Option<(&'a str, usize)>,
    length: Option<(&'a str, usize)>,
    scale: Option<&'a str>,
}

impl<'a> Rows<'a> {
    fn check(&self, promise: Option<(&'a str, usize)>) -> Parsed<'a, ()> {
        let Some((line, count)) = promise.filter(|promise| promise.1 != self.cells.len()) else {
            return Ok(());
        };
        let found = self.cells.len();
        let message = format!("this line implies {count} values of one row, but there are {found}");
        Err(Fault::malformed(line.trim_start(), message))
    }

    /// Takes in the decoration of `line`, and returns the rest, and whether that goes on with a row.
    fn undecorated(&mut self, line: &'a str) -> Parsed<'a, (&'a str, bool)> {
        let is_first = self.cells.is_empty();
        match decoration(line) {
            Some(Decoration::Length(length)) if is_first => self.length = Some((line, length)),
            Some(Decoration::Scale(scale)) if is_first && self.scale.is_none() => {
                self.scale = Some(scale)
            }
            Some(Decoration::Block(first, last)) => {
                self.check(self.block)?;
                self.check(Some((line, first.saturating_sub(1))))?;
                self.block = Some((line, last));
            }
            Some(Decoration::Index(first, row)) => {
                self.check(Some((line, first.saturating_sub(1))))?;
                return Ok((row, !is_first));
            }
            _ => return Ok((line, self.block.is_some())),
        }
        Ok((&line[..0], true))
    }
}

/// The numbers of a text that has one row, one column, or a table with a header.
pub(in crate::read) fn sheet<'a>(text: &'a str, job: &mut Job<'a, '_>) -> Parsed<'a, List<'a>> {
    if header::is_table(text) {
        return table::table(text, job);
    }
    let (label, body) = split_label(text).unwrap_or((&text[..0], text));
    job.labels.push(label);
    let mut rows = Rows::default();
    // The blank line after the last value, which is how a spreadsheet saves an empty cell of a column.
    let mut blank: Option<&str> = None;
    // A row goes on after a comma, unless all its lines could be records of a table.
    let (mut hanging, mut last_line) = (None, body);
    for line in body.lines() {
        // Most lines of a long column are just a number.
        let is_number = is_decimal(line);
        let (row, is_marked) =
            if is_number { (line, rows.block.is_some()) } else { rows.undecorated(line)? };
        let cells = if is_number { vec![line] } else { row::cells(row, Frame::None)? };
        if cells.is_empty() {
            let is_gap = !rows.cells.is_empty() && line.trim().is_empty() && rows.block.is_none();
            blank = blank.or(is_gap.then_some(line));
            continue;
        }
        if let Some(place) = blank.take().filter(|_| !is_marked) {
            job.note(place, "blank lines between values are skipped; write 0 for a missing term");
        }
        let is_wrapped = hanging.take().is_some_and(|width| cells.len() <= width);
        last_line = if is_number { row } else { scan::trimmed(row) };
        hanging = (last_line.ends_with(',') && !last_line.ends_with(",,")).then_some(cells.len());
        rows.count += usize::from(!is_marked && !is_wrapped);
        rows.wide = rows.wide.or((cells.len() > 1).then(|| (cells[0], cells.len())));
        rows.cells.extend(cells);
        Limit::Degree.check(rows.cells.len() as f64 - 1.0).at(line)?;
        if let Some((place, count)) = rows.wide.filter(|_| {
            rows.count > 1
                || is_wrapped
                    && hanging.is_some()
                    && body[offset(body, line) + line.len()..].trim().is_empty()
        }) {
            if job.wants_points && count == 2 {
                return table::pairs(body, job);
            }
            let message = format!(
                "expected one row or one column, but this line is one of several and has {count} \
                 values; put brackets around a wrapped row, or a header such as power,coefficient \
                 above a table; for a decimal comma, write a point; for one polynomial a line, \
                 read a batch"
            );
            return Err(Fault::ambiguous(place, message));
        }
    }
    if last_line.strip_suffix(',').is_some_and(|row| row.contains(',')) {
        job.note(last_line, "empty last cells are ignored");
    }
    rows.check(rows.block)?;
    rows.check(rows.length)?;
    let mut list = List::of_cells(body.trim_start(), &rows.cells, Frame::None, job)?;
    if let Some(scale) = rows.scale {
        job.note(scale, "under a common factor, the print has lost digits of the small values");
        list.scale = Some(Node::Decimal.at(scale));
    }
    Ok(list)
}
