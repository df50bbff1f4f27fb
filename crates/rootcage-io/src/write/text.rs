//! Each answer as text, JSON and CSV.

use std::fmt::{self, Write};

use rootcage_ball::in_standard_mode;

use super::table::align;
use super::{
    CertifyReport, Count, Disc, Interval, JudgedPoint, OrderReport, RadiiReport, RealReport,
    RootsReport, SignReport, Span, Stats, Status, TreeReport, Verdict,
};

#[cfg(feature = "serde")]
use serde::Serialize;

/// What [`Report`] asks for in place of serde's trait, when that is left out.
#[cfg(not(feature = "serde"))]
pub trait Serialize {}
#[cfg(not(feature = "serde"))]
impl<T> Serialize for T {}

/// An answer that can be written out.
pub trait Report: Serialize {
    /// The names of the CSV columns, with commas between them.
    const CSV_HEADER: &'static str;

    /// How the run ended.
    fn status(&self) -> &Status;

    /// Aligned lines for people.
    fn text(&self) -> String;

    /// The CSV records, without line ends.
    fn csv_rows(&self) -> Vec<String>;

    /// A header line and the records.
    fn csv(&self) -> String {
        let lines = std::iter::once(Self::CSV_HEADER.to_owned()).chain(self.csv_rows());
        lines.map(|line| line + "\n").collect()
    }

    /// One line of JSON.
    #[cfg(feature = "serde")]
    fn json(&self) -> String {
        serde_json::to_string(self).expect("reports have string keys") + "\n"
    }
}

fn counted(count: usize, one: &str, many: &str) -> String {
    format!("{count} {}", if count == 1 { one } else { many })
}

/// The headline, the body, and the stats if there are any.
fn page(status: &Status, summary: &str, body: &str) -> String {
    let mut text = String::with_capacity(summary.len() + body.len() + 32);
    _ = match status.stopped {
        None => write!(text, "degree {}: {summary} (proved)\n{body}", status.degree),
        Some(why) => {
            write!(text, "degree {}: {summary} (INCOMPLETE: {why})\n{body}", status.degree)
        }
    };
    text.extend(status.stats.iter().map(|stats| format!("{stats}\n")));
    text
}

/// A heading, and a line for each figure.
impl fmt::Display for Stats {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let rows = [
            ("counting_tests", self.counting_tests.to_string()),
            ("evaluations", self.evaluations.to_string()),
            ("exclusion_tests", self.exclusion_tests.to_string()),
            ("grid_roots", self.grid_roots.to_string()),
            ("max_precision", self.max_precision.to_string()),
            ("newton_steps", self.newton_steps.to_string()),
            ("nodes", self.nodes.to_string()),
            ("radii_seconds", format!("{:?}", self.radii_seconds)),
        ];
        let rows = rows.map(|(name, figure)| [name.to_owned(), figure]);
        write!(f, "stats:\n{}  methods: {}", align(&rows), self.methods.join(", "))
    }
}

fn unresolved<const N: usize>(rows: &[[String; N]]) -> String {
    if rows.is_empty() { String::new() } else { format!("unresolved:\n{}", align(rows)) }
}

fn open_spans(spans: &[Span]) -> String {
    let row = |span: &Span| [format!("[{},", span.lo), format!("{}]", span.hi)];
    unresolved(&spans.iter().map(row).collect::<Vec<_>>())
}

fn multiplicity(count: usize) -> String {
    if count == 1 { String::new() } else { format!("multiplicity {count}") }
}

fn complex(re: &crate::Number, im: &crate::Number) -> [String; 2] {
    let sign = if im.sign().is_lt() { "- " } else { "+ " };
    let im = if im.sign().is_eq() { String::new() } else { im.between(sign, "", "i") };
    [re.between("", "-", ""), im]
}

fn one_line(cells: &[String]) -> String {
    cells.iter().filter(|cell| !cell.is_empty()).map(String::as_str).collect::<Vec<_>>().join(" ")
}

impl Disc {
    fn cells(&self) -> [String; 5] {
        let [re, im] = complex(&self.re, &self.im);
        let radius = if self.radius.sign().is_eq() {
            "exact".into()
        } else {
            self.radius.between("± ", "-", "")
        };
        let real = if self.real == Some(true) { "real" } else { "" };
        [re, im, radius, real.into(), multiplicity(self.multiplicity)]
    }

    fn csv(&self) -> String {
        let real = self.real.map_or(String::new(), |real| real.to_string());
        format!("{},{},{},{},{real}", self.re, self.im, self.radius, self.multiplicity)
    }
}

impl Interval {
    fn cells(&self) -> [String; 3] {
        let multiplicity = multiplicity(self.multiplicity);
        if self.lo == self.hi {
            return [self.lo.to_string(), "exact".into(), multiplicity];
        }
        [self.lo.between("[", "-", ","), self.hi.between("", "-", "]"), multiplicity]
    }

    fn csv(&self) -> String {
        format!("{},{},{}", self.lo, self.hi, self.multiplicity)
    }
}

macro_rules! display {
    ($($item:ident in $report:ident.$list:ident),+) => {$(
        /// `{:.10}` rounds to ten places, and widens the bound to cover that.
        impl fmt::Display for $item {
            fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                let rounded = f.precision().map(|places| in_standard_mode(|| self.to_places(places)));
                f.write_str(&one_line(&rounded.as_ref().unwrap_or(self).cells()))
            }
        }

        /// As [`Report::text`]. `{:.10}` rounds to ten places, and widens each bound to cover that.
        impl fmt::Display for $report {
            fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                let Some(places) = f.precision() else { return f.write_str(self.text().trim_end()) };
                let rounded = self.$list.iter().map(|root| root.to_places(places));
                let $list = in_standard_mode(|| rounded.collect());
                f.write_str($report { $list, ..self.clone() }.text().trim_end())
            }
        }
    )+};
}

display!(Disc in RootsReport.clusters, Interval in RealReport.roots);

impl Report for RootsReport {
    const CSV_HEADER: &'static str = "re,im,radius,multiplicity,real";

    fn status(&self) -> &Status {
        &self.status
    }

    fn text(&self) -> String {
        let (discs, roots) =
            (self.clusters.len(), self.clusters.iter().map(|d| d.multiplicity).sum());
        let mut summary = counted(roots, "root", "roots");
        if !self.isolated {
            summary += &format!(" in {}", counted(discs, "natural cluster", "natural clusters"));
        } else if discs != roots {
            summary += &format!(", {discs} distinct");
        }
        let rows: Vec<_> = self.clusters.iter().map(Disc::cells).collect();
        let open = self.unresolved.iter().map(|tile| {
            let [re, im] = complex(&tile.re, &tile.im);
            [format!("box of width {} at", tile.width), re, im]
        });
        page(&self.status, &summary, &(align(&rows) + &unresolved(&open.collect::<Vec<_>>())))
    }

    fn csv_rows(&self) -> Vec<String> {
        self.clusters.iter().map(Disc::csv).collect()
    }
}

impl Report for RealReport {
    const CSV_HEADER: &'static str = "lo,hi,multiplicity";

    fn status(&self) -> &Status {
        &self.status
    }

    fn text(&self) -> String {
        let rows: Vec<_> = self.roots.iter().map(Interval::cells).collect();
        let summary = counted(rows.len(), "distinct real root", "distinct real roots");
        page(&self.status, &summary, &(align(&rows) + &open_spans(&self.unresolved)))
    }

    fn csv_rows(&self) -> Vec<String> {
        self.roots.iter().map(Interval::csv).collect()
    }
}

impl Report for SignReport {
    const CSV_HEADER: &'static str = "lo,hi,multiplicity,sign";

    fn status(&self) -> &Status {
        &self.status
    }

    fn text(&self) -> String {
        let row = |signed: &super::SignedRoot| {
            let [lo, hi, multiplicity] = signed.root.cells();
            let sign = ["negative", "zero", "positive"][(signed.sign.signum() + 1) as usize];
            [sign.into(), "at".into(), lo, hi, multiplicity]
        };
        let rows: Vec<_> = self.roots.iter().map(row).collect();
        let summary = format!("signs at {}", counted(rows.len(), "real root", "real roots"));
        page(&self.status, &summary, &(align(&rows) + &open_spans(&self.unresolved)))
    }

    fn csv_rows(&self) -> Vec<String> {
        self.roots.iter().map(|signed| format!("{},{}", signed.root.csv(), signed.sign)).collect()
    }
}

impl Report for OrderReport {
    const CSV_HEADER: &'static str =
        "first_lo,first_hi,first_multiplicity,second_lo,second_hi,second_multiplicity";

    fn status(&self) -> &Status {
        &self.status
    }

    fn text(&self) -> String {
        let row = |shared: &super::SharedRoot| {
            let (owner, root) = match (&shared.first, &shared.second) {
                (Some(root), Some(_)) => ("both", root),
                (Some(root), None) => ("first", root),
                (None, second) => ("second", second.as_ref()?),
            };
            let [lo, hi, _] = root.cells();
            Some([owner.into(), lo, hi])
        };
        let rows: Vec<_> = self.roots.iter().filter_map(row).collect();
        let summary = format!("{} in exact order", counted(rows.len(), "real root", "real roots"));
        page(&self.status, &summary, &(align(&rows) + &open_spans(&self.unresolved)))
    }

    fn csv_rows(&self) -> Vec<String> {
        let cells = |root: &Option<Interval>| root.as_ref().map_or(",,".into(), Interval::csv);
        self.roots
            .iter()
            .map(|root| format!("{},{}", cells(&root.first), cells(&root.second)))
            .collect()
    }
}

impl Report for RadiiReport {
    const CSV_HEADER: &'static str = "inner,outer,count";

    fn status(&self) -> &Status {
        &self.status
    }

    fn text(&self) -> String {
        let row = |ring: &super::Ring| {
            [
                format!("[{},", ring.inner),
                format!("{}]", ring.outer),
                counted(ring.count, "root", "roots"),
            ]
        };
        let rows: Vec<_> = self.annuli.iter().map(row).collect();
        let centre = one_line(&complex(&self.re, &self.im));
        let summary = format!("{} about {centre}", counted(rows.len(), "annulus", "annuli"));
        page(&self.status, &summary, &align(&rows))
    }

    fn csv_rows(&self) -> Vec<String> {
        self.annuli
            .iter()
            .map(|ring| format!("{},{},{}", ring.inner, ring.outer, ring.count))
            .collect()
    }
}

impl Report for TreeReport {
    const CSV_HEADER: &'static str = "depth,re,im,radius,multiplicity,real";

    fn status(&self) -> &Status {
        &self.status
    }

    fn text(&self) -> String {
        let line = |node: &super::TreeNode| {
            let indent = "  ".repeat(node.depth + 1);
            if node.children.is_empty() {
                return format!("{indent}{}\n", node.disc);
            }
            let Disc { re, im, radius, multiplicity, .. } = &node.disc;
            format!(
                "{indent}{multiplicity} roots within {radius} of {}\n",
                one_line(&complex(re, im))
            )
        };
        let summary = format!("a tree of {}", counted(self.nodes.len(), "cluster", "clusters"));
        page(&self.status, &summary, &self.nodes.iter().map(line).collect::<String>())
    }

    fn csv_rows(&self) -> Vec<String> {
        self.nodes.iter().map(|node| format!("{},{}", node.depth, node.disc.csv())).collect()
    }
}

impl Report for Count {
    const CSV_HEADER: &'static str = "inside,boundary,outside,undecided";

    fn status(&self) -> &Status {
        &self.status
    }

    fn text(&self) -> String {
        let Count { inside, boundary, outside, undecided, .. } = self;
        let mut summary = format!("{inside} inside, {boundary} on the boundary, {outside} outside");
        if *undecided > 0 {
            summary += &format!(", {undecided} undecided");
        }
        page(&self.status, &summary, "")
    }

    fn csv_rows(&self) -> Vec<String> {
        vec![format!("{},{},{},{}", self.inside, self.boundary, self.outside, self.undecided)]
    }
}

impl JudgedPoint {
    fn word(&self) -> &'static str {
        match self.verdict {
            Verdict::Proved => "proved",
            Verdict::Duplicate => "duplicate",
            Verdict::Rejected => "rejected",
            Verdict::Undecided => "undecided",
        }
    }
}

impl Report for CertifyReport {
    const CSV_HEADER: &'static str = "re,im,verdict,error";

    fn status(&self) -> &Status {
        &self.status
    }

    fn text(&self) -> String {
        let row = |point: &JudgedPoint| {
            let [re, im] = complex(&point.re, &point.im);
            let error = point.error.as_ref().map_or(String::new(), |error| format!("± {error}"));
            [point.word().into(), re, im, error]
        };
        let rows: Vec<_> = self.points.iter().map(row).collect();
        let roots = self.points.iter().filter(|point| point.verdict == Verdict::Proved).count();
        let summary = format!("{roots} of {} near a root", counted(rows.len(), "point", "points"));
        page(&self.status, &summary, &align(&rows))
    }

    fn csv_rows(&self) -> Vec<String> {
        let row = |point: &JudgedPoint| {
            let error = point.error.as_ref().map_or(String::new(), ToString::to_string);
            format!("{},{},{},{error}", point.re, point.im, point.word())
        };
        self.points.iter().map(row).collect()
    }
}
