//! Columns aligned on their decimal points.

/// Cells longer than this stick out, so that one long number does not pad every row.
const WIDEST: usize = 60;

/// The width of a cell before its decimal point, and from there on.
fn halves(cell: &str) -> (usize, usize) {
    let numeric = cell.contains(|c: char| c.is_ascii_digit())
        && !cell.starts_with(|c: char| c.is_alphabetic() || c == '±');
    let point =
        if numeric { cell.find(['.', 'e', '/', 'i', ',', ']']).unwrap_or(cell.len()) } else { 0 };
    (cell[..point].chars().count(), cell[point..].chars().count())
}

/// One indented line for each row.
pub(super) fn align<const N: usize>(rows: &[[String; N]]) -> String {
    let mut widths = [(0, 0); N];
    for row in rows {
        for (width, (before, after)) in widths.iter_mut().zip(row.iter().map(|cell| halves(cell))) {
            if before + after <= WIDEST {
                *width = (width.0.max(before), width.1.max(after));
            }
        }
    }
    let mut text = String::new();
    for row in rows {
        let mut line = String::new();
        for (cell, width) in
            row.iter().zip(widths).filter(|(cell, width)| *width != (0, 0) || !cell.is_empty())
        {
            let (before, after) = halves(cell);
            line += &" ".repeat(2 + width.0.saturating_sub(before));
            line += cell;
            line += &" ".repeat(width.1.saturating_sub(after));
        }
        text += line.trim_end();
        text.push('\n');
    }
    text
}
