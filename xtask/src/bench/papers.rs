//! Tables 1 to 3 of Imbach and Pan, "Root radii and subdivision for polynomial root-finding".

use super::Options;
use super::summary::Summary;
use crate::Result;
use crate::answer::{self, Answer};
use crate::data::Record;
use crate::solver::{CLUSTER, ISOLATE, Input, Solver};
use crate::table::{Row, Table, cell, figure, time};

pub struct Layout {
    file: &'static str,
    title: &'static str,
    pub data: &'static str,
    quick: &'static str,
    columns: &'static [(&'static str, Column)],
    /// The solver whose times are only copied from the paper.
    rival: Option<&'static str>,
    plotted: &'static [&'static str],
    legend: &'static str,
}

#[derive(Clone, Copy, PartialEq)]
enum Problem {
    Real,
    Complex,
}

/// A figure of one run. The number is the algorithm: plain, with root radii, or `auto`.
#[derive(Clone, Copy)]
enum Column {
    Seconds(Problem, usize),
    Stat(Problem, usize, &'static [&'static str]),
    RealRoots,
    RadiiShare(Problem),
    TimeShare(Problem),
}

use Column::{RadiiShare, RealRoots, Seconds, Stat, TimeShare};
use Problem::{Complex, Real};

const EXCLUSIONS: &[&str] = &["exclusion_tests"];
const COUNTS: &[&str] = &["counting_tests"];
const SHIFTS: &[&str] = &["exclusion_tests", "counting_tests"];
const RADII: &[&str] = &["radii_seconds"];

pub const OVERVIEW: Layout = Layout {
    file: "table1",
    title: "Table 1: four solvers on two polynomials",
    data: include_str!("../../data/table1.csv"),
    quick: "bernoulli:12 bernoulli:64 mignotte:64:32",
    columns: &[
        ("real roots", RealRoots),
        ("Risolate t", Seconds(Real, 0)),
        ("Risolate n", Stat(Real, 0, SHIFTS)),
        ("RisolateR t", Seconds(Real, 1)),
        ("RisolateR n", Stat(Real, 1, SHIFTS)),
        ("RisolateR t'", Stat(Real, 1, RADII)),
        ("real auto", Seconds(Real, 2)),
        ("Ccluster t", Seconds(Complex, 0)),
        ("Ccluster n", Stat(Complex, 0, SHIFTS)),
        ("CclusterR t", Seconds(Complex, 1)),
        ("CclusterR n", Stat(Complex, 1, SHIFTS)),
        ("CclusterR t'", Stat(Complex, 1, RADII)),
        ("roots auto", Seconds(Complex, 2)),
    ],
    rival: None,
    plotted: &["Risolate t", "RisolateR t", "real auto", "Ccluster t", "CclusterR t", "roots auto"],
    legend: "t is the time, n the number of tests, and t' the time for root radii.",
};

pub const REAL: Layout = Layout {
    file: "table2",
    title: "Table 2: real root isolation",
    data: include_str!("../../data/table2.csv"),
    quick: "wilkinson:12 random:64:1024 bernoulli:256 wilkinson:256 grid:8 mignotte:64:64",
    columns: &[
        ("real roots", RealRoots),
        ("t1", Seconds(Real, 0)),
        ("n1", Stat(Real, 0, EXCLUSIONS)),
        ("n1'", Stat(Real, 0, COUNTS)),
        ("t2", Seconds(Real, 1)),
        ("n2", Stat(Real, 1, EXCLUSIONS)),
        ("n2'", Stat(Real, 1, COUNTS)),
        ("t3/t2 %", RadiiShare(Real)),
        ("t2/t1 %", TimeShare(Real)),
        ("auto", Seconds(Real, 2)),
    ],
    rival: Some("ANewDsc (paper)"),
    plotted: &["t1", "t2", "auto", "ANewDsc (paper)"],
    legend: "1 is Risolate and 2 RisolateR: t is the time, n the exclusion tests and n' the counting \
             tests. t3 is the time for root radii.",
};

pub const COMPLEX: Layout = Layout {
    file: "table3",
    title: "Table 3: complex root clustering",
    data: include_str!("../../data/table3.csv"),
    quick: "grid:1 random:64:64 bernoulli:128 wilkinson:128 grid:6 mignotte:64:64",
    columns: &[
        ("t1", Seconds(Complex, 0)),
        ("n1", Stat(Complex, 0, EXCLUSIONS)),
        ("t2", Seconds(Complex, 1)),
        ("n2", Stat(Complex, 1, EXCLUSIONS)),
        ("t3/t2 %", RadiiShare(Complex)),
        ("t2/t1 %", TimeShare(Complex)),
        ("auto", Seconds(Complex, 2)),
    ],
    rival: Some("MPSolve (paper)"),
    plotted: &["t1", "t2", "auto", "MPSolve (paper)"],
    legend: "1 is Ccluster and 2 CclusterR: t is the time and n the exclusion tests. t3 is the time \
             for root radii.",
};

impl Column {
    fn problem(self) -> Problem {
        match self {
            Seconds(problem, _) | Stat(problem, ..) | RadiiShare(problem) | TimeShare(problem) => {
                problem
            }
            RealRoots => Real,
        }
    }

    /// The figure, unless a run that it needs reached the time limit.
    fn read(self, answers: &[Option<Answer>]) -> Option<f64> {
        let run = |k: usize| answers[k].as_ref();
        Some(match self {
            Seconds(_, k) => run(k)?.seconds,
            Stat(_, k, keys) => {
                keys.iter().map(|key| Some(run(k)?.stat(key))).sum::<Option<_>>()?
            }
            RealRoots => answers.iter().flatten().next()?.total() as f64,
            RadiiShare(_) => 100.0 * run(1)?.stat(RADII[0]) / run(1)?.seconds,
            TimeShare(_) => 100.0 * run(1)?.seconds / run(0)?.seconds,
        })
    }
}

pub fn run(solver: &Solver, options: &Options, layout: &Layout) -> Result<()> {
    let mut table = Table::new(&solver.out.join(layout.file), layout.title, layout.plotted);
    table.notes = format!(
        "{} Times are seconds of the whole process on one thread. The paper's figures, from a Core \
         i7-8700, are in square brackets. Random rows give means, with the deviation in round \
         brackets, and end at the first polynomial that reaches the time limit.",
        layout.legend
    );
    let mut summary = Summary::default();
    for name in options.rows(Record::all(layout.data).map(Record::name), layout.quick) {
        let paper = Record::find(layout.data, name);
        let mut samples: Vec<Vec<f64>> = Vec::new();
        let (mut degree, mut bits) = (0, 0);
        let instances = options.instances(name);
        let timed = layout.columns.iter().filter(|(_, column)| matches!(column, Seconds(..)));
        solver.share(options.row_limit, instances.len() * timed.count());
        for instance in instances {
            let input = solver.row(&instance)?;
            (degree, bits) = (input.poly.degree(), bits.max(input.poly.bit_size()));
            // The paper's random polynomials are not ours.
            let known = paper.get("real roots").filter(|_| instance == name);
            samples.push(measure(solver, &input, layout, known.map(str::parse).transpose()?)?);
            if samples.iter().flatten().any(|value| value.is_nan()) {
                break;
            }
        }
        let beside = |title: &str, ours: String| match paper.get(title) {
            Some(theirs) => cell(title, format!("{ours} [{theirs}]")),
            None => cell(title, ours),
        };
        let mut row: Row = vec![
            cell("row", name),
            beside("d", degree.to_string()),
            beside("bits", bits.to_string()),
        ];
        for (k, &(title, column)) in layout.columns.iter().enumerate() {
            let (mean, deviation) = statistics(&samples.iter().map(|s| s[k]).collect::<Vec<_>>());
            let text = match column {
                Seconds(..) if deviation > 0.0 => {
                    format!("{} ({})", figure(mean), figure(deviation))
                }
                Seconds(..) => time(mean, solver.limit()),
                _ => figure(mean),
            };
            row.push(beside(title, text));
            summary.add(name, title, mean, paper.get(title));
        }
        row.extend(layout.rival.map(|title| cell(title, paper.get("t4").unwrap_or("-"))));
        table.push(row)?;
    }
    table.notes += &summary.text();
    table.finish()
}

/// The checked figures of one polynomial, NaN where the time ran out.
fn measure(
    solver: &Solver,
    input: &Input,
    layout: &Layout,
    real_roots: Option<usize>,
) -> Result<Vec<f64>> {
    let solve = |problem: Problem, task: &str, algorithms: [&str; 3], roots: Option<usize>| {
        if layout.columns.iter().all(|(_, column)| column.problem() != problem) {
            return Ok(Vec::new());
        }
        let answers = solver.compare(input, task, &algorithms)?;
        answer::check(&input.name, &answers, roots).map(|()| answers)
    };
    let real = solve(Real, ISOLATE, ["risolate", "risolate-radii", "auto"], real_roots)?;
    let degree = Some(input.poly.degree());
    let complex = solve(Complex, CLUSTER, ["ccluster", "ccluster-radii", "auto"], degree)?;
    let read = |(_, column): &(&str, Column)| {
        column.read(if column.problem() == Real { &real } else { &complex }).unwrap_or(f64::NAN)
    };
    Ok(layout.columns.iter().map(read).collect())
}

/// The mean and the standard deviation.
pub fn statistics(values: &[f64]) -> (f64, f64) {
    let count = values.len() as f64;
    let mean = values.iter().sum::<f64>() / count;
    (mean, (values.iter().map(|value| (value - mean).powi(2)).sum::<f64>() / count).sqrt())
}
