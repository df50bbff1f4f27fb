//! Figures that others measured, from the files in `data/`.

/// A line of a CSV file without quoting, whose first column names the polynomial.
#[derive(Clone, Copy, Default)]
pub struct Record<'a> {
    header: &'a str,
    line: &'a str,
}

impl<'a> Record<'a> {
    pub fn all(csv: &'a str) -> impl Iterator<Item = Record<'a>> {
        let header = csv.lines().next().unwrap_or_default();
        csv.lines().skip(1).map(move |line| Record { header, line })
    }

    /// The record of this polynomial, or an empty one.
    pub fn find(csv: &'a str, name: &str) -> Record<'a> {
        Record::all(csv).find(|record| record.name() == name).unwrap_or_default()
    }

    pub fn name(self) -> &'a str {
        self.line.split(',').next().unwrap_or_default()
    }

    pub fn get(self, column: &str) -> Option<&'a str> {
        let mut cells = self.header.split(',').zip(self.line.split(','));
        cells.find(|(title, cell)| *title == column && !cell.is_empty()).map(|(_, cell)| cell)
    }
}

/// The rows to run: `usual`, unless some are `wanted`. A wanted family stands for its usual rows.
pub fn select<'a>(usual: impl IntoIterator<Item = &'a str>, wanted: &'a [String]) -> Vec<&'a str> {
    let usual: Vec<&str> = usual.into_iter().collect();
    let expand = |want: &'a String| -> Vec<&'a str> {
        if want.contains(':') {
            return vec![want];
        }
        usual.iter().copied().filter(|row| row.split(':').next() == Some(want)).collect()
    };
    if wanted.is_empty() { usual } else { wanted.iter().flat_map(expand).collect() }
}
