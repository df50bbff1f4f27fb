//! Tables whose columns have names: powers and coefficients, or real and imaginary parts.

use super::header::{
    Names, cells, check_numbering, is_remark, lines, monomial_powers, names, role, word_roles,
};
use super::row::{self, Frame};
use super::{List, keys};
use crate::limits::Limit;
use crate::read::dialect::{self, Role};
use crate::read::error::{At, Fault, Parsed, excerpt};
use crate::read::literal::{self, ZERO, is_decimal};
use crate::read::{Job, Order, scan};

struct Column<'a> {
    name: &'a str,
    role: Option<Role>,
    cells: Vec<&'a str>,
}

impl<'a> Column<'a> {
    fn new(name: &'a str, cells: Vec<&'a str>) -> Column<'a> {
        Column { name, role: role(name), cells }
    }

    fn wholes(&self) -> Option<Vec<usize>> {
        let whole = |cell: &&str| {
            let cell = scan::unquoted(cell);
            let digits = cell.split_once('.').filter(|parts| parts.1.bytes().all(|b| b == b'0'));
            digits.map_or(cell, |parts| parts.0).parse().ok()
        };
        self.cells.iter().map(whole).collect()
    }
}

pub(super) fn table<'a>(text: &'a str, job: &mut Job<'a, '_>) -> Parsed<'a, List<'a>> {
    let (names, separator) =
        names(text).ok_or_else(|| Fault::malformed(text, "expected a table"))?;
    let mut rows = lines(text).map(|line| cells(line, separator));
    let header = rows.next().unwrap_or(Ok(Vec::new()))?;
    let mut columns: Vec<Column> = match names {
        Names::Above => header.iter().map(|name| Column::new(name, Vec::new())).collect(),
        Names::Left => vec![Column::new(header[0], header[1..].to_vec())],
        Names::EachTerm => Vec::new(),
    };
    for (count, row) in rows.enumerate() {
        let row = row?;
        let Some(&start) = row.first() else { continue };
        Limit::Degree.check(count as f64).at(start)?;
        // pandas and R print the numbers of the rows without a name.
        if names == Names::Above && count == 0 && separator.is_none() && row.len() > columns.len() {
            columns.insert(0, Column::new(&text[..0], Vec::new()));
        }
        let width = if names == Names::Above { columns.len() } else { header.len() };
        if row.len() != width {
            let message = format!("expected {width} cells as in the header, found {}", row.len());
            return Err(Fault::malformed(start, message));
        }
        match names {
            Names::Above => {
                columns.iter_mut().zip(row).for_each(|(column, cell)| column.cells.push(cell))
            }
            Names::Left => columns.push(Column::new(start, row[1..].to_vec())),
            Names::EachTerm => {
                let (remarks, terms): (Vec<_>, Vec<_>) =
                    header.iter().copied().zip(row).partition(|(name, cell)| is_remark(name, cell));
                let (names, cells) = terms.into_iter().unzip();
                columns.push(Column { name: start, role: Some(Role::Coefficient), cells });
                columns.push(Column { name: &text[..0], role: None, cells: names });
                columns.extend(remarks.into_iter().map(|(name, cell)| Column {
                    name,
                    role: None,
                    cells: vec![cell],
                }));
            }
        }
    }
    from_columns(text, columns, matches!(separator, Some(b';' | b'\t')), job)
}

/// A JSON list of objects, which all have the same keys.
pub(super) fn records<'a>(
    place: &'a str,
    records: &[&'a str],
    job: &mut Job<'a, '_>,
) -> Parsed<'a, List<'a>> {
    let mut columns: Vec<Column> = Vec::new();
    for (count, record) in records.iter().enumerate() {
        let unlike = || Fault::malformed(record, "expected an object with the keys of the first");
        for entry in scan::split(scan::enclosed(record, '{').ok_or_else(unlike)?, b',').take(64) {
            let (key, value) = keys::named(entry).ok_or_else(unlike)?;
            match columns.iter_mut().find(|column| column.name == key) {
                Some(column) => column.cells.push(value),
                None if role(key).is_none() => return Err(keys::unknown(key)),
                None => columns.push(Column::new(key, vec![value])),
            }
        }
        if columns.iter().any(|column| column.cells.len() != count + 1) {
            return Err(unlike());
        }
    }
    from_columns(place, columns, false, job)
}

/// Points as two columns without a header.
pub(super) fn pairs<'a>(text: &'a str, job: &mut Job<'a, '_>) -> Parsed<'a, List<'a>> {
    let mut parts = [Vec::new(), Vec::new()];
    for line in lines(text) {
        let [re, im] = row::cells(line, Frame::None)?[..] else {
            return Err(Fault::malformed(line, "expected a real and an imaginary part"));
        };
        parts[0].push(re);
        parts[1].push(im);
    }
    let [re, im] = parts.map(|cells| List::of_cells(text, &cells, Frame::None, job));
    re?.with_imaginary(im?)
}

fn from_columns<'a>(
    place: &'a str,
    columns: Vec<Column<'a>>,
    may_have_decimal_commas: bool,
    job: &mut Job<'a, '_>,
) -> Parsed<'a, List<'a>> {
    let has = |role| columns.iter().any(|column| column.role == Some(role));
    let takes_value = !has(Role::Coefficient) && !has(Role::Re);
    let (mut re, mut im, mut powers) = (None, None, None);
    for column in &columns {
        let taken = match column.role {
            Some(Role::Im) => im.replace(column).is_some(),
            Some(Role::Re | Role::Coefficient) => re.replace(column).is_some(),
            Some(Role::Value) if takes_value => re.replace(column).is_some(),
            _ => powers_in(column, job)?.is_some_and(|found| powers.replace(found).is_some()),
        };
        if taken {
            let message = format!(
                "`{}` and an earlier column say the same thing; either could be meant, so keep one",
                excerpt(column.name)
            );
            return Err(Fault::ambiguous(column.name, message));
        }
    }
    let re =
        re.ok_or_else(|| Fault::malformed(place, "no column is named `coefficient` or `re`"))?;
    let all = || {
        [Some(re), im]
            .into_iter()
            .flatten()
            .flat_map(|column| &column.cells)
            .map(|cell| scan::unquoted(cell))
    };
    // `1,000` alone could be a thousand, but not beside `2,5`.
    let shows_comma = |cell: &str| {
        cell.split_once(',').is_some_and(|(whole, places)| {
            places.len() != 3 || whole.trim_start_matches('-') == "0"
        })
    };
    let has_commas =
        may_have_decimal_commas && all().any(shows_comma) && !all().any(|cell| cell.contains('.'));
    let mut read = |column: &Column<'a>| {
        if !has_commas {
            return List::of_cells(place, &column.cells, Frame::None, job);
        }
        job.note(place, "commas are read as decimal points");
        let mut list = List::new(place);
        for cell in &column.cells {
            list.push(
                [literal::real(&scan::unquoted(cell).replacen(',', ".", 1)).at(cell)?, ZERO],
                cell,
            )?;
        }
        Ok(list)
    };
    let list = match im {
        Some(im) => read(re)?.with_imaginary(read(im)?)?,
        None => read(re)?,
    };
    Ok(List { powers, ..list })
}

/// The powers that `column` gives, or `None` if it can be ignored.
fn powers_in<'a>(column: &Column<'a>, job: &mut Job<'a, '_>) -> Parsed<'a, Option<Vec<usize>>> {
    let (name, wholes) = (excerpt(column.name), column.wholes());
    let counts_rows = wholes.as_ref().is_some_and(|wholes| {
        wholes.windows(2).all(|pair| pair[0].checked_add(1) == Some(pair[1]))
    });
    let unclear = || {
        let message = format!(
            "the column `{name}` may hold the powers or not; name it `power`, or take it out"
        );
        Fault::ambiguous(column.name, message)
    };
    let is_summary = |cell: &&&str| {
        dialect::among(
            dialect::SUMMARIES,
            &scan::unquoted(cell).trim_end_matches(':').to_lowercase(),
        )
    };
    if let Some(cell) = column.cells.iter().find(is_summary) {
        return Err(Fault::ambiguous(
            cell,
            "this row may be a coefficient or a summary of the others; take it out",
        ));
    }
    job.labels.extend(column.role.is_none().then_some(column.name));
    let powers = match (column.role, monomial_powers(&column.cells), wholes) {
        _ if job.wants_points => return Ok(None),
        (_, Some(powers), _) | (Some(Role::Power), _, Some(powers)) => powers,
        (Some(Role::Power), ..) => {
            let is_bad = |cell: &&&str| Column { cells: vec![cell], ..*column }.wholes().is_none();
            let cell = column.cells.iter().find(is_bad).unwrap_or(&column.name);
            return Err(Fault::malformed(cell, "a power must be a whole number, and not negative"));
        }
        (Some(Role::Subscript), _, Some(powers)) if !counts_rows => powers,
        (Some(Role::Subscript), _, Some(wholes)) if wholes.first() != Some(&0) => {
            return Err(unclear());
        }
        // As powers, these numbers would give the other order.
        (None | Some(Role::Subscript), _, Some(wholes))
            if counts_rows
                && wholes.starts_with(&[0, 1])
                && job.settings.reader.order == Some(Order::Descending) =>
        {
            return Err(unclear());
        }
        (Some(Role::Subscript | Role::Index), ..) if counts_rows => return Ok(None),
        (Some(Role::Index), _, Some(_)) => return Err(unclear()),
        (_, _, Some(wholes))
            if !counts_rows && wholes.contains(&0) && repeated(&wholes).is_none() =>
        {
            return Err(unclear());
        }
        _ => {
            let modifies =
                dialect::among(dialect::MODIFIERS, &scan::unquoted(column.name).to_lowercase());
            let telling = [Some(Role::Im), Some(Role::Power)];
            let is_numeric = column.cells.iter().all(|cell| is_decimal(scan::unquoted(cell)));
            if modifies
                || is_numeric
                    && (column.role == Some(Role::Subscript)
                        || word_roles(column.name).iter().any(|role| telling.contains(role)))
                || column.cells.iter().any(|cell| {
                    cell.len() < 12
                        && cell.replace("**", "^").contains(['^', '²', '³'])
                        && cell.contains(char::is_numeric)
                })
            {
                let message = format!(
                    "the column `{name}` may change the polynomial; keep only `power`, `coefficient`, `re` and `im`"
                );
                return Err(Fault::ambiguous(column.name, message));
            }
            check_numbering(column.cells.iter().map(|cell| scan::unquoted(cell)), job)?;
            if !column.name.is_empty() {
                job.note(column.name, format!("the column `{name}` is ignored"));
            }
            return Ok(None);
        }
    };
    match repeated(&powers) {
        Some(index) => Err(Fault::ambiguous(column.cells[index], "this power comes twice")),
        None => Ok(Some(powers)),
    }
}

/// The index of the first value that came before.
pub(super) fn repeated(values: &[usize]) -> Option<usize> {
    let mut seen = std::collections::HashSet::new();
    values.iter().position(|value| !seen.insert(value))
}
