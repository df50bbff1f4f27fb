//! A dot plot of some columns of a table, on a logarithmic axis.

use crate::table::Row;

const COLOURS: [&str; 6] = ["#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#000000"];
const LEFT: f64 = 190.0;
const WIDTH: f64 = 560.0;
const LINE: usize = 20;

/// One line for each row, with a dot for each of `columns` that starts with a positive number.
pub fn svg(title: &str, rows: &[Row], columns: &[&str]) -> String {
    let log = |row: &Row, column: &str| -> Option<f64> {
        let text = &row.iter().find(|cell| cell.0 == column)?.1;
        Some(text.split(' ').next()?.parse::<f64>().ok()?.log10()).filter(|log| log.is_finite())
    };
    let logs = || rows.iter().flat_map(|row| columns.iter().filter_map(|column| log(row, column)));
    let low = logs().reduce(f64::min).unwrap_or(0.0).floor();
    let high = logs().fold(low + 1.0, f64::max).ceil();
    let x = |log: f64| -> f64 { (LEFT + WIDTH * (log - low) / (high - low)).round() };
    let y = |line: usize| -> usize { LINE * (line + 2) };
    let text = |x: f64, y: usize, colour: &str, words: &str| -> String {
        format!("<text x='{x}' y='{}' fill='{colour}'>{words}</text>\n", y + 4)
    };
    let bottom = y(rows.len());
    let mut body = text(10.0, 14, "black", title);
    for power in low as i32..=high as i32 {
        let x = x(power.into());
        body += &format!("<path d='M{x} 30V{}' stroke='#ccc'/>\n", bottom - 10);
        body += &text(x - 10.0, bottom, "black", &format!("1e{power}"));
    }
    for (line, row) in rows.iter().enumerate() {
        body += &text(10.0, y(line), "black", &row[0].1);
    }
    for (k, (column, colour)) in columns.iter().zip(COLOURS).enumerate() {
        body += &text(LEFT + WIDTH + 30.0, y(k), colour, column);
        for (line, row) in rows.iter().enumerate() {
            if let Some(x) = log(row, column).map(x) {
                body += &format!("<circle cx='{x}' cy='{}' r='4' fill='{colour}'/>\n", y(line));
            }
        }
    }
    format!(
        "<svg xmlns='http://www.w3.org/2000/svg' width='960' height='{}' font-family='sans-serif' \
         font-size='12'>\n<rect width='100%' height='100%' fill='white'/>\n{body}</svg>\n",
        bottom.max(y(columns.len())) + LINE
    )
}
