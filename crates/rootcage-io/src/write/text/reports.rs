//! The rows of each kind of answer.

use std::fmt;

use rootcage_ball::in_standard_mode;

use super::Report;
use super::cells::{Style, complex};
use super::page::{Counted, line_page, page, unresolved, with_last_summary};
use super::table::Table;
use crate::write::{
    CertifyReport, Count, Disc, Interval, JudgedPoint, OrderReport, RadiiReport, RealReport,
    RootsReport, SignReport, Status, TreeNode, TreeReport, Verdict,
};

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

macro_rules! display_as_text {
    ($($report:ident),+) => {$(
        /// As [`Report::text`].
        impl fmt::Display for $report {
            fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                f.write_str(self.text().trim_end())
            }
        }
    )+};
}

display_as_text!(CertifyReport, Count, OrderReport, RadiiReport, SignReport, TreeReport);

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
        let roots = Table::<3>::of(&self.roots, |root, table| root.styled(style, table));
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
            signed.root.styled(style, table);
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
        let line = |node: &TreeNode| {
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
