//! Every job against its best peer, from the tables that the races have saved.

use std::path::Path;

use clap::ValueEnum;

use super::Kind;
use crate::Result;
use crate::plot::{self, Dot};
use crate::table::{Row, figure, geometric_mean, saved, value_of};

const TITLE: &str =
    "Times faster than the best peer, with a dot for each polynomial (hollow: at least)";

/// Against the fastest peer, whether it ran or was recorded.
fn ratio(row: &Row) -> Option<(f64, bool)> {
    let columns = row.iter().filter(|cell| ["ratio", "ratio to recorded"].contains(&&*cell.0));
    columns.filter_map(|cell| value_of(&cell.1)).min_by(|a, b| a.0.total_cmp(&b.0))
}

pub fn write(out: &Path) -> Result<()> {
    let mut text =
        String::from("| job | rows | geometric mean | worst | on |\n|---|--:|--:|--:|---|\n");
    let mut lines: Vec<(&str, Vec<Dot>)> = Vec::new();
    for course in Kind::value_variants().iter().map(|kind| kind.course()) {
        let rows = saved(&out.join(course.file));
        let ratios = Vec::from_iter(rows.iter().filter_map(|row| Some((ratio(row)?, &row[0].1))));
        let Some(((worst, is_bound), name)) = ratios.iter().min_by(|a, b| a.0.0.total_cmp(&b.0.0))
        else {
            continue;
        };
        let mean = geometric_mean(ratios.iter().map(|((value, _), _)| *value));
        let sign = |is_bound: bool| if is_bound { ">" } else { "" };
        let (count, some) = (ratios.len(), sign(ratios.iter().any(|((_, is_bound), _)| *is_bound)));
        let (mean, worst) = (figure(mean), sign(*is_bound).to_owned() + &figure(*worst));
        text += &format!("| {} | {count} | {some}{mean} | {worst} | {name} |\n", course.title);
        let dots = ratios.iter().map(|&((value, is_bound), _)| Dot { value, is_bound, series: 0 });
        lines.push((course.title, dots.collect()));
    }
    println!("{text}");
    std::fs::write(out.join("race.md"), text)?;
    Ok(std::fs::write(out.join("race.svg"), plot::svg(TITLE, &lines, &[]))?)
}
