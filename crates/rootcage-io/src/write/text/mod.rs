//! Each answer as text, JSON and CSV.

use std::cmp::Ordering;
use std::fmt::{self, Write};

use malachite::base::num::logic::traits::SignificantBits;
use rootcage_ball::in_standard_mode;

use super::table::Table;
use super::{
    CertifyReport, Count, Disc, Interval, JudgedPoint, OrderReport, RadiiReport, RealReport,
    RootsReport, SignReport, Span, Stats, Status, TreeReport, Verdict,
};
use crate::Number;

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

    /// As [`Report::text`], for a screen: an interval is a value and its error, and a long answer
    /// ends with its first line again.
    fn text_for_terminal(&self) -> String {
        with_last_summary(self.text())
    }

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

/// From this many lines, the first has left a small screen.
const SCREEN_LINES: usize = 20;

fn with_last_summary(text: String) -> String {
    let is_long = text.lines().nth(SCREEN_LINES).is_some();
    let summary =
        text.split_inclusive('\n').next().filter(|_| is_long).unwrap_or_default().to_owned();
    text + &summary
}

/// A number and its noun, in the singular or the plural.
struct Counted(usize, &'static str, &'static str);

impl fmt::Display for Counted {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} {}", self.0, if self.0 == 1 { self.1 } else { self.2 })
    }
}

/// The headline, what `body` appends, and the stats if there are any.
fn page(status: &Status, summary: fmt::Arguments, body: impl FnOnce(&mut String)) -> String {
    let mut text = String::with_capacity(320);
    // Writing to a string cannot fail.
    _ = match status.stopped {
        None => writeln!(text, "degree {}: {summary} (proved)", status.degree),
        Some(why) => writeln!(text, "degree {}: {summary} (INCOMPLETE: {why})", status.degree),
    };
    body(&mut text);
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
        let mut text = String::new();
        Table::<2>::of(&rows, |(name, figure), table| {
            table.word(name);
            table.figure(|text| *text += figure, "");
        })
        .align(&mut text);
        write!(f, "stats:\n{text}  methods: {}", self.methods.join(", "))
    }
}

fn unresolved<const N: usize>(table: Table<N>, text: &mut String) {
    if !table.is_empty() {
        *text += "unresolved:\n";
        table.align(text);
    }
}

/// The page of an answer on the real line.
fn line_page<const N: usize>(
    status: &Status,
    summary: fmt::Arguments,
    roots: Table<N>,
    open: &[Span],
) -> String {
    page(status, summary, |text| {
        roots.align(text);
        unresolved(Table::<2>::of(open, |span, table| table.ends(&span.lo, &span.hi)), text);
    })
}

fn complex(re: &Number, im: &Number) -> String {
    Table::<2>::of([&()], |(), table| table.complex(re, im)).one_line()
}

/// How an interval is shown.
#[derive(Clone, Copy)]
enum Style {
    Ends,
    ValueAndError,
}

impl<const N: usize> Table<N> {
    fn complex(&mut self, re: &Number, im: &Number) {
        self.number("", "-", re, "");
        match im.sign() {
            Ordering::Less => self.number("- ", "", im, "i"),
            Ordering::Equal => self.word(""),
            Ordering::Greater => self.number("+ ", "", im, "i"),
        }
    }

    fn ends(&mut self, lo: &Number, hi: &Number) {
        self.number("[", "-", lo, ",");
        self.number("", "-", hi, "]");
    }

    fn multiplicity(&mut self, count: usize) {
        if count == 1 { self.word("") } else { self.word(&format!("multiplicity {count}")) }
    }
}

impl Disc {
    fn cells(&self, table: &mut Table<5>) {
        table.complex(&self.re, &self.im);
        if self.radius.sign().is_eq() {
            table.word("exact")
        } else {
            table.bound("± ", &self.radius)
        }
        table.word(if self.real == Some(true) { "real" } else { "" });
        table.multiplicity(self.multiplicity);
    }

    fn csv(&self) -> String {
        let mut text = String::with_capacity(80);
        for number in [&self.re, &self.im, &self.radius] {
            number.push_to(&mut text, "-");
            text.push(',');
        }
        text += itoa::Buffer::new().format(self.multiplicity);
        text + self.real.map_or(",", |real| if real { ",true" } else { ",false" })
    }
}

impl Interval {
    fn cells(&self, table: &mut Table<3>) {
        self.place(Style::Ends, table);
        table.multiplicity(self.multiplicity);
    }

    /// Adds two cells.
    fn place<const N: usize>(&self, style: Style, table: &mut Table<N>) {
        if self.lo == self.hi {
            table.number("", "-", &self.lo, "");
            table.word("exact");
        } else if let Style::ValueAndError = style
            && let Some([value, error]) = self.value_and_error()
        {
            table.number("", "-", &value, "");
            table.bound("± ", &error);
        } else {
            table.ends(&self.lo, &self.hi);
        }
    }

    /// The very same interval, unless its half width is no short decimal.
    fn value_and_error(&self) -> Option<[Number; 2]> {
        const SHORT_BITS: u64 = 20;
        let (lo, hi) = (self.lo.to_rational(), self.hi.to_rational());
        let [value, error] =
            in_standard_mode(|| [&lo + &hi, hi - lo].map(|x| Number::from(&(x >> 1u32))));
        let is_short =
            error.denominator == 1u32 && error.numerator.significant_bits() <= SHORT_BITS;
        is_short.then_some([value, error])
    }

    fn csv(&self) -> String {
        format!("{},{},{}", self.lo, self.hi, self.multiplicity)
    }
}

/// The two texts of a report whose `page` takes a [`Style`].
macro_rules! texts_of_intervals {
    () => {
        fn text(&self) -> String {
            self.page(Style::Ends)
        }

        fn text_for_terminal(&self) -> String {
            with_last_summary(self.page(Style::ValueAndError))
        }
    };
}

macro_rules! display {
    ($($item:ident in $report:ident.$list:ident),+) => {$(
        /// `{:.10}` rounds to ten places, and widens the bound to cover that.
        impl fmt::Display for $item {
            fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                let rounded = f.precision().map(|places| in_standard_mode(|| self.to_places(places)));
                f.write_str(&Table::of([rounded.as_ref().unwrap_or(self)], $item::cells).one_line())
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
        let grouped = match self.isolated {
            false => format!(" in {}", Counted(discs, "natural cluster", "natural clusters")),
            true if discs != roots => format!(", {discs} distinct"),
            true => String::new(),
        };
        page(&self.status, format_args!("{}{grouped}", Counted(roots, "root", "roots")), |text| {
            Table::of(&self.clusters, Disc::cells).align(text);
            let open = Table::<3>::of(&self.unresolved, |tile, table| {
                table.word(&format!("box of width {} at", tile.width));
                table.complex(&tile.re, &tile.im);
            });
            unresolved(open, text);
        })
    }

    fn csv_rows(&self) -> Vec<String> {
        self.clusters.iter().map(Disc::csv).collect()
    }
}

impl RealReport {
    fn page(&self, style: Style) -> String {
        let roots = Table::<3>::of(&self.roots, |root, table| {
            root.place(style, table);
            table.multiplicity(root.multiplicity);
        });
        let count = Counted(self.roots.len(), "distinct real root", "distinct real roots");
        line_page(&self.status, format_args!("{count}"), roots, &self.unresolved)
    }
}

impl Report for RealReport {
    const CSV_HEADER: &'static str = "lo,hi,multiplicity";

    fn status(&self) -> &Status {
        &self.status
    }

    texts_of_intervals!();

    fn csv_rows(&self) -> Vec<String> {
        self.roots.iter().map(Interval::csv).collect()
    }
}

impl SignReport {
    fn page(&self, style: Style) -> String {
        let roots = Table::<5>::of(&self.roots, |signed, table| {
            table.word(["negative", "zero", "positive"][(signed.sign.signum() + 1) as usize]);
            table.word("at");
            signed.root.place(style, table);
            table.multiplicity(signed.root.multiplicity);
        });
        let count = Counted(self.roots.len(), "real root", "real roots");
        line_page(&self.status, format_args!("signs at {count}"), roots, &self.unresolved)
    }
}

impl Report for SignReport {
    const CSV_HEADER: &'static str = "lo,hi,multiplicity,sign";

    fn status(&self) -> &Status {
        &self.status
    }

    texts_of_intervals!();

    fn csv_rows(&self) -> Vec<String> {
        self.roots.iter().map(|signed| format!("{},{}", signed.root.csv(), signed.sign)).collect()
    }
}

impl OrderReport {
    fn page(&self, style: Style) -> String {
        let roots = Table::<3>::of(&self.roots, |shared, table| {
            let (owner, root) = match (&shared.first, &shared.second) {
                (Some(root), Some(_)) => ("both", root),
                (Some(root), None) => ("first", root),
                (None, Some(root)) => ("second", root),
                (None, None) => return,
            };
            table.word(owner);
            root.place(style, table);
        });
        let count = Counted(self.roots.len(), "real root", "real roots");
        line_page(&self.status, format_args!("{count} in exact order"), roots, &self.unresolved)
    }
}

impl Report for OrderReport {
    const CSV_HEADER: &'static str =
        "first_lo,first_hi,first_multiplicity,second_lo,second_hi,second_multiplicity";

    fn status(&self) -> &Status {
        &self.status
    }

    texts_of_intervals!();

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
        let rings = Table::<3>::of(&self.annuli, |ring, table| {
            table.ends(&ring.inner, &ring.outer);
            let noun = if ring.count == 1 { " root" } else { " roots" };
            table.figure(|text| *text += &ring.count.to_string(), noun);
        });
        let (count, centre) =
            (Counted(self.annuli.len(), "annulus", "annuli"), complex(&self.re, &self.im));
        page(&self.status, format_args!("{count} about {centre}"), |text| rings.align(text))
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
            format!("{indent}{multiplicity} roots within {radius} of {}\n", complex(re, im))
        };
        let count = Counted(self.nodes.len(), "cluster", "clusters");
        page(&self.status, format_args!("a tree of {count}"), |text| {
            text.extend(self.nodes.iter().map(line))
        })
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
        page(&self.status, format_args!("{summary}"), |_| ())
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
        let points = Table::<4>::of(&self.points, |point, table| {
            table.word(point.word());
            table.complex(&point.re, &point.im);
            match &point.error {
                Some(error) => table.bound("± ", error),
                None => table.word(""),
            }
        });
        let roots = self.points.iter().filter(|point| point.verdict == Verdict::Proved).count();
        let count = Counted(self.points.len(), "point", "points");
        page(&self.status, format_args!("{roots} of {count} near a root"), |text| {
            points.align(text)
        })
    }

    fn csv_rows(&self) -> Vec<String> {
        let row = |point: &JudgedPoint| {
            let error = point.error.as_ref().map_or(String::new(), ToString::to_string);
            format!("{},{},{},{error}", point.re, point.im, point.word())
        };
        self.points.iter().map(row).collect()
    }
}
