//! Columns aligned on their decimal points.

/// Cells longer than this stick out, so that one long number does not pad every row.
const WIDEST: usize = 60;

/// The width of a cell before its decimal point, and from there on.
fn halves(cell: &str) -> (usize, usize) {
    let numeric = !cell.starts_with(|c: char| c == '±' || c.is_alphabetic())
        && cell.bytes().any(|byte| byte.is_ascii_digit());
    let is_mark = |byte: u8| matches!(byte, b'.' | b'e' | b'/' | b'i' | b',' | b']');
    let point = if numeric { cell.bytes().position(is_mark).unwrap_or(cell.len()) } else { 0 };
    if cell.is_ascii() {
        return (point, cell.len() - point);
    }
    (cell[..point].chars().count(), cell[point..].chars().count())
}

/// One indented line for each row.
pub(super) fn align<const N: usize>(rows: &[[String; N]]) -> String {
    const SPACES: &str = "                                                                ";
    let measure = |row: &[String; N]| row.each_ref().map(|cell| halves(cell));
    let sizes: Vec<[(usize, usize); N]> = rows.iter().map(measure).collect();
    let mut widths = [(0, 0); N];
    for row in &sizes {
        for (width, &(before, after)) in widths.iter_mut().zip(row) {
            if before + after <= WIDEST {
                *width = (width.0.max(before), width.1.max(after));
            }
        }
    }
    let line: usize = widths.iter().map(|width| 2 + width.0 + width.1).sum();
    let mut text = String::with_capacity(rows.len() * (line + 2));
    for (row, sizes) in rows.iter().zip(sizes) {
        let start = text.len();
        for ((cell, (before, after)), width) in row.iter().zip(sizes).zip(widths) {
            if width != (0, 0) || !cell.is_empty() {
                text += &SPACES[..2 + width.0.saturating_sub(before)];
                text += cell;
                text += &SPACES[..width.1.saturating_sub(after)];
            }
        }
        text.truncate(start + text[start..].trim_end().len());
        text.push('\n');
    }
    text
}
