//! Columns aligned on their decimal points.

use crate::Number;

/// Cells longer than this stick out, so that one long number does not pad every row.
const WIDEST: usize = 60;

/// Rows of `N` cells, all in one buffer.
pub(super) struct Table<const N: usize> {
    text: String,
    cells: Vec<Cell>,
}

#[derive(Clone, Copy)]
struct Cell {
    /// Where its text ends in the buffer.
    end: usize,
    /// Its width before its decimal point, and from there on.
    halves: (usize, usize),
}

impl<const N: usize> Table<N> {
    /// One row for each item, whose cells `row` adds.
    pub fn of<'a, T: 'a>(
        items: impl IntoIterator<Item = &'a T>,
        row: impl Fn(&T, &mut Table<N>),
    ) -> Table<N> {
        let items = items.into_iter();
        let cells = N * items.size_hint().0;
        let mut table =
            Table { text: String::with_capacity(16 * cells), cells: Vec::with_capacity(cells) };
        items.for_each(|item| row(item, &mut table));
        table
    }

    /// Adds a cell that is aligned on its left.
    pub fn word(&mut self, word: &str) {
        self.text += word;
        self.cells.push(Cell { end: self.text.len(), halves: (0, word.len()) });
    }

    /// Adds a number after a mark, aligned on their left.
    pub fn bound(&mut self, before: &str, number: &Number) {
        let start = self.text.len();
        self.text += before;
        number.push_to(&mut self.text, "-");
        let width = self.text.len() - start - before.len() + before.chars().count();
        self.cells.push(Cell { end: self.text.len(), halves: (0, width) });
    }

    /// Adds a number between two marks, with `minus` for the sign of a negative one.
    pub fn number(&mut self, before: &str, minus: &str, number: &Number, after: &str) {
        let write = |text: &mut String| {
            *text += before;
            number.push_to(text, minus);
        };
        self.figure(write, after);
    }

    /// Adds the number that `write` appends, and a mark after it.
    pub fn figure(&mut self, write: impl FnOnce(&mut String), after: &str) {
        let start = self.text.len();
        write(&mut self.text);
        let (cell, is_mark) = (&self.text.as_bytes()[start..], |byte: &u8| b".e/".contains(byte));
        let point = cell.iter().position(is_mark).unwrap_or(cell.len());
        self.text += after;
        let end = self.text.len();
        self.cells.push(Cell { end, halves: (point, end - start - point) });
    }

    /// The cells that are not empty, with a space between them.
    pub fn one_line(&self) -> String {
        let starts = std::iter::once(0).chain(self.cells.iter().map(|cell| cell.end));
        let cells = starts.zip(&self.cells).map(|(start, cell)| &self.text[start..cell.end]);
        cells.filter(|cell| !cell.is_empty()).collect::<Vec<_>>().join(" ")
    }

    pub fn is_empty(&self) -> bool {
        self.cells.is_empty()
    }

    /// Appends one indented line for each row.
    pub fn align(&self, text: &mut String) {
        const SPACES: &str = "                                                                ";
        let (rows, mut widths) = (self.cells.as_chunks::<N>().0, [(0, 0); N]);
        for row in rows {
            for (width, &Cell { halves: (before, after), .. }) in widths.iter_mut().zip(row) {
                if before + after <= WIDEST {
                    *width = (width.0.max(before), width.1.max(after));
                }
            }
        }
        let line: usize = widths.iter().map(|width| 2 + width.0 + width.1).sum();
        text.reserve(rows.len() * (line + 2));
        let mut start = 0;
        for row in rows {
            // Spaces wait for the next cell that has text, so that none ends a line.
            let mut owed = 0;
            for (&Cell { end, halves: (before, after) }, width) in row.iter().zip(widths) {
                if start < end {
                    owed += 2 + width.0.saturating_sub(before);
                    while owed > 0 {
                        let spaces = owed.min(SPACES.len());
                        *text += &SPACES[..spaces];
                        owed -= spaces;
                    }
                    *text += &self.text[std::mem::replace(&mut start, end)..end];
                    owed = width.1.saturating_sub(after);
                } else if width != (0, 0) {
                    owed += 2 + width.0 + width.1;
                }
            }
            text.push('\n');
        }
    }
}
