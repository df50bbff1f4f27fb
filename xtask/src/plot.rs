//! Dot plots on a logarithmic axis.

use crate::table::{Row, value_of};

const COLOURS: [&str; 6] = ["#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#000000"];
const LEFT: f64 = 240.0;
const WIDTH: f64 = 500.0;
const LINE: usize = 22;

pub struct Dot {
    pub value: f64,
    /// It is drawn hollow if the value is only a lower bound.
    pub is_bound: bool,
    /// Its place in the legend.
    pub series: usize,
}

/// One line for each row, with a dot for each of `columns` that starts with a positive number.
pub fn of_table(title: &str, rows: &[Row], columns: &[&str]) -> String {
    let dots = |row: &Row| -> Vec<Dot> {
        let dot = |(series, column): (usize, &&str)| -> Option<Dot> {
            let (value, is_bound) = value_of(&row.iter().find(|cell| cell.0 == *column)?.1)?;
            Some(Dot { value, is_bound, series })
        };
        columns.iter().enumerate().filter_map(dot).collect()
    };
    svg(title, &Vec::from_iter(rows.iter().map(|row| (&*row[0].1, dots(row)))), columns)
}

/// Each line has a label and its dots.
pub fn svg(title: &str, lines: &[(&str, Vec<Dot>)], legend: &[&str]) -> String {
    let logs = || lines.iter().flat_map(|line| &line.1).map(|dot| dot.value.log10());
    let low = logs().reduce(f64::min).unwrap_or(0.0).floor();
    let high = logs().fold(low + 1.0, f64::max).ceil();
    let x = |log: f64| -> f64 { (LEFT + WIDTH * (log - low) / (high - low)).round() };
    let y = |line: usize| -> usize { LINE * (line + 2) };
    let text = |x: f64, y: usize, style: &str, words: &str| -> String {
        format!("<text x='{x}' y='{}' {style}>{words}</text>\n", y + 4)
    };
    let bottom = y(lines.len());
    let mut body = text(10.0, 14, "font-weight='bold'", title);
    for power in low as i32..=high as i32 {
        let (x, colour) = (x(power.into()), if power == 0 { "#555" } else { "#ddd" });
        body += &format!("<path d='M{x} 30V{}' stroke='{colour}'/>\n", bottom - 10);
        body += &text(
            x,
            bottom,
            "text-anchor='middle'",
            &format!("1e{power}").parse().unwrap_or(0.0).to_string(),
        );
    }
    for (k, (name, colour)) in legend.iter().zip(COLOURS).enumerate() {
        body += &text(LEFT + WIDTH + 30.0, y(k), &format!("fill='{colour}'"), name);
    }
    for (line, (label, dots)) in lines.iter().enumerate() {
        body += &text(10.0, y(line), "", label);
        for Dot { value, is_bound, series } in dots {
            let (x, y, colour) = (x(value.log10()), y(line), COLOURS[series % COLOURS.len()]);
            let fill = if *is_bound { "none" } else { colour };
            body += &format!(
                "<circle cx='{x}' cy='{y}' r='4' fill='{fill}' fill-opacity='.7' stroke='{colour}'/>\n"
            );
        }
    }
    format!(
        "<svg xmlns='http://www.w3.org/2000/svg' width='{}' height='{}' font-family='sans-serif' \
         font-size='12'>\n<rect width='100%' height='100%' fill='white'/>\n{body}</svg>\n",
        LEFT + WIDTH + if legend.is_empty() { 40.0 } else { 220.0 },
        bottom.max(y(legend.len())) + LINE
    )
}
