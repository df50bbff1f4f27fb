//! The roots in a picture: a dot each, shades for many, and arrows for those out of frame.

use std::collections::BTreeMap;
use std::f64::consts::LOG10_2;

use super::{Mark, SIDE, View, circle, label};

/// More roots than this get smaller dots.
const FEW: usize = 200;
/// More than this are counted in cells.
const MANY: usize = 5000;
/// The side of a cell.
const CELL: f64 = 2.0;
/// The opacities of cells, from the emptiest to the fullest.
const SHADES: [f64; 4] = [0.55, 0.7, 0.85, 1.0];
/// More labels than this would cover each other.
const MOST_LABELS: usize = 40;
/// Arrows are at least this far apart.
const ARROW_GAP: f64 = 14.0;
/// More arrows than this get no labels.
const LABELLED_ARROWS: usize = 6;

pub(super) struct Dots<'a> {
    view: &'a dyn View,
    inside: Vec<([f64; 2], &'a Mark)>,
    outside: Vec<([f64; 2], &'a Mark)>,
}

fn class_of(is_real: bool) -> &'static str {
    if is_real { "real" } else { "root" }
}

impl<'a> Dots<'a> {
    pub fn new(roots: &'a [Mark], view: &'a dyn View) -> Dots<'a> {
        let placed = roots.iter().map(|mark| (view.place(mark), mark));
        let (mut inside, outside): (Vec<_>, _) =
            placed.partition(|(at, _)| at.iter().all(|x| (0.0..SIDE).contains(x)));
        // Real roots go on top.
        inside.sort_by_key(|(_, mark)| mark.real);
        Dots { view, inside, outside }
    }

    pub fn outliers(&self) -> usize {
        self.outside.len()
    }

    pub fn inside(&self) -> String {
        let size = if self.inside.len() > FEW { 1.8 } else { 3.5 };
        let dot = |&(at, mark): &([f64; 2], &Mark)| circle(class_of(mark.real), at, size) + "\n";
        let mut text = if self.inside.len() > MANY {
            self.shades()
        } else {
            self.inside.iter().map(dot).collect()
        };
        let reaches = self.inside.iter().map(|&(at, mark)| (at, mark, self.view.reach(mark)));
        for (at, mark, reach) in reaches.filter(|entry| entry.2 > size).take(MANY) {
            text += &circle(&format!("{} wide", class_of(mark.real)), at, reach);
        }
        let multiple = Vec::from_iter(self.inside.iter().filter(|(_, mark)| mark.multiplicity > 1));
        for ([x, y], mark) in multiple.iter().filter(|_| multiple.len() <= MOST_LABELS) {
            text += &label([x + 5.0, y - 5.0], "start", &format!("×{}", mark.multiplicity));
        }
        text
    }

    /// One path for each kind and shade, with a stroke of no length for each cell.
    fn shades(&self) -> String {
        let mut counts: BTreeMap<(bool, [u16; 2]), usize> = BTreeMap::new();
        for (at, mark) in &self.inside {
            *counts.entry((mark.real, at.map(|x| (x / CELL).round() as u16))).or_default() +=
                mark.multiplicity;
        }
        let fullest = counts.values().max().map_or(0.0, |&count| (count as f64).ln());
        let mut paths: BTreeMap<(bool, usize), String> = BTreeMap::new();
        for ((is_real, cell), count) in counts {
            // Real roots are few among many, and must not fade.
            let share = if is_real || fullest == 0.0 { 1.0 } else { (count as f64).ln() / fullest };
            let [x, y] = cell.map(|k| f64::from(k) * CELL);
            let shade = (share * (SHADES.len() - 1) as f64).round() as usize;
            *paths.entry((is_real, shade)).or_default() += &format!("M{x} {y}h0");
        }
        let path = |((is_real, shade), cells): ((bool, usize), String)| {
            let (class, opacity, width) =
                (class_of(is_real), SHADES[shade], if is_real { 4.0 } else { 1.45 * CELL });
            format!(
                r#"<path class="{class}" stroke="currentColor" stroke-width="{width}" stroke-linecap="round" stroke-opacity="{opacity}" d="{cells}"/>"#
            ) + "\n"
        };
        paths.into_iter().map(path).collect()
    }

    /// An arrow where the way from the middle to each outlier leaves the frame.
    pub fn at_the_edge(&self) -> String {
        let mut arrows: BTreeMap<[i32; 2], ([f64; 2], &Mark, usize)> = BTreeMap::new();
        for &(at, mark) in &self.outside {
            let way = at.map(|x| x - SIDE / 2.0);
            let tip = way.map(|x| SIDE / 2.0 * (1.0 + x / way[0].abs().max(way[1].abs())));
            arrows
                .entry(tip.map(|x| (x / ARROW_GAP).round() as i32))
                .or_insert((tip, mark, 0))
                .2 += 1;
        }
        let arrow = |&([x, y], mark, count): &([f64; 2], &Mark, usize)| {
            let (class, angle) = (class_of(mark.real), (y - SIDE / 2.0).atan2(x - SIDE / 2.0));
            let mut text = format!(
                r#"<path class="{class}" d="M0 0L-11 -5V5Z" transform="translate({x:.1} {y:.1}) rotate({:.0})"/>"#,
                angle.to_degrees()
            );
            if arrows.len() <= LABELLED_ARROWS {
                let name = if count == 1 { modulus(mark) } else { format!("{count} roots") };
                let (shift, anchor) = if x > SIDE / 2.0 { (-8.0, "end") } else { (8.0, "start") };
                text += &label([x + shift, (y - 9.0).clamp(24.0, SIDE - 16.0)], anchor, &name);
            }
            text
        };
        arrows.values().map(arrow).collect()
    }
}

/// To two digits, however large.
fn modulus(mark: &Mark) -> String {
    let log10 = mark.rough.mag().log2() * LOG10_2;
    match log10 {
        ..-1e18 => "0".into(),
        0.0..3.0 => format!("|z| ≈ {:.1}", 10f64.powf(log10)),
        _ => {
            let power = (log10 + 0.002).floor();
            format!("|z| ≈ {:.1}e{power}", 10f64.powf(log10 - power))
        }
    }
}
