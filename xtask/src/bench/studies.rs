//! Tables for the papers that print none.

use super::Options;
use super::papers::{REAL, statistics};
use crate::Result;
use crate::answer::{self, Answer};
use crate::data::Record;
use crate::solver::{CLUSTER, ISOLATE, Solver};
use crate::table::{Table, cell, figure, time};

/// The size of the subdivision tree with and without Newton steps.
pub fn newton(solver: &Solver, options: &Options) -> Result<()> {
    const FULL: &str = "mignotte:16:16 mignotte:16:64 mignotte:16:256 mignotte:32:16 mignotte:32:64 \
                        mignotte:32:256 mignotte:64:16 mignotte:64:64 mignotte:128:16 \
                        wilkinson:32 chebyshev:32";
    const COLUMNS: [&str; 6] = [
        "descartes",
        "descartes --no-newton",
        "sturm",
        "sturm --no-newton",
        "eval",
        "eval --no-newton",
    ];
    let mut table =
        Table::new(&solver.out.join("newton"), "Newton-Isol against bisection", &COLUMNS);
    table.notes = "Nodes of the subdivision tree; a dash marks the time limit. The logarithm is \
                   binary, and n is the degree."
        .into();
    for name in options.rows(FULL.split(' '), "mignotte:8:8 mignotte:16:32 chebyshev:16") {
        let input = solver.row(name)?;
        solver.share(options.row_limit, COLUMNS.len());
        let answers = solver.compare(&input, ISOLATE, &COLUMNS)?;
        answer::check(name, &answers, None)?;
        let degree = input.poly.degree() as f64;
        let mut row = vec![cell("row", name), cell("n log n", figure(degree * degree.log2()))];
        let nodes = answers.iter().map(|answer| figure(stat(answer, "nodes")));
        row.extend(COLUMNS.iter().zip(nodes).map(|(title, nodes)| cell(title, nodes)));
        table.push(row)?;
    }
    table.finish()
}

/// The time of Newton-Isol at high degree, beside the times that Table 2 gives for ANewDsc.
pub fn predicates(solver: &Solver, options: &Options) -> Result<()> {
    const FULL: &str =
        "bernoulli:256 bernoulli:512 wilkinson:256 wilkinson:512 grid:10 mignotte:512:256";
    let plotted = &["descartes", "eval"];
    let mut table =
        Table::new(&solver.out.join("predicates"), "Newton-Isol at high degree", plotted);
    table.notes = "Seconds on one thread. ANewDsc's are the paper's, from a Core i7-8700.".into();
    for name in options.rows(FULL.split(' '), "wilkinson:12 bernoulli:128") {
        let (input, paper) = (solver.row(name)?, Record::find(REAL.data, name));
        solver.share(options.row_limit, plotted.len());
        let answers = solver.compare(&input, ISOLATE, plotted)?;
        answer::check(
            name,
            &answers,
            paper.get("real roots").and_then(|roots| roots.parse().ok()),
        )?;
        let mut row = vec![cell("row", name)];
        let times = answers.iter().map(|answer| time(seconds(answer), solver.limit()));
        row.extend(plotted.iter().zip(times).map(|(title, time)| cell(title, time)));
        row.push(cell("ANewDsc (paper)", paper.get("t4").unwrap_or("-")));
        table.push(row)?;
    }
    table.finish()
}

/// How many roots Pan's grid finds, and at what cost.
pub fn grid(solver: &Solver, options: &Options) -> Result<()> {
    const FULL: &str = "random:8:8 random:16:8 random:32:8 random:64:8 bernoulli:32 wilkinson:32 \
                        grid:3 mignotte:32:32 mandelbrot:5 chebyshev:32";
    let plotted = &["radii-grid", "ccluster", "auto"];
    let mut table = Table::new(&solver.out.join("grid"), "Pan's grid", plotted);
    table.notes =
        "A success is a polynomial all of whose roots came from the grid. The other columns \
                   are means; times are seconds on one thread."
            .into();
    for name in options.rows(FULL.split(' '), "random:6:8 random:16:8 mandelbrot:4") {
        let mut runs: Vec<Vec<Option<Answer>>> = Vec::new();
        let mut shares: Vec<f64> = Vec::new();
        let instances = options.instances(name);
        solver.share(options.row_limit, instances.len() * plotted.len());
        for instance in instances {
            let input = solver.row(&instance)?;
            let answers = solver.compare(&input, CLUSTER, plotted)?;
            answer::check(&instance, &answers, Some(input.poly.degree()))?;
            // Roots at 0 are split off before the grid.
            let sought = input.poly.split_zero_roots().1.degree();
            shares.push(100.0 * stat(&answers[0], "grid_roots") / sought as f64);
            runs.push(answers);
        }
        let mean = |k: usize, read: fn(&Option<Answer>) -> f64| -> f64 {
            statistics(&runs.iter().map(|answers| read(&answers[k])).collect::<Vec<_>>()).0
        };
        let successes = shares.iter().filter(|&&share| share == 100.0).count();
        let mut row = vec![
            cell("row", name),
            cell("successes", format!("{successes} of {}", shares.len())),
            cell("roots from the grid %", figure(statistics(&shares).0)),
            cell("bits", figure(mean(0, |answer| stat(answer, "max_precision")))),
        ];
        let times = (0..plotted.len()).map(|k| time(mean(k, seconds), solver.limit()));
        row.extend(plotted.iter().zip(times).map(|(title, time)| cell(title, time)));
        table.push(row)?;
    }
    table.finish()
}

/// The time for a box, as it takes in more roots.
pub fn locality(solver: &Solver, options: &Options) -> Result<()> {
    let plotted = &["ccluster", "auto"];
    let mut table =
        Table::new(&solver.out.join("locality"), "Time against roots in the box", plotted);
    table.notes = "Boxes about 0, in seconds on one thread. Roots and tests are Ccluster's.".into();
    for name in options.rows(["grid:10", "wilkinson:256", "bernoulli:256"], "grid:1 grid:4") {
        let input = solver.row(name)?;
        solver.share(options.row_limit, plotted.len());
        let solve =
            |width: u64| solver.compare(&input, &format!("{CLUSTER} --box 0,0,{width}"), plotted);
        // A box may report roots up to twice its width, so it is checked against all the roots.
        let all = solver.compare(&input, CLUSTER, &["auto"])?;
        answer::check(name, &all, Some(input.poly.degree()))?;
        for width in (1..12).map(|power| (1 << power) - 1) {
            let answers = solve(width)?;
            if let Some(all) = &all[0]
                && !answers.iter().flatten().all(|answer| answer.is_part_of(all, width))
            {
                return Err(format!("{name}: wrong roots in the box of width {width}").into());
            }
            let total = answers[0].as_ref().map(Answer::total);
            table.push(vec![
                cell("row and width", format!("{name} {width}")),
                cell("roots", figure(total.map_or(f64::NAN, |total| total as f64))),
                cell("exclusion tests", figure(stat(&answers[0], "exclusion_tests"))),
                cell(plotted[0], time(seconds(&answers[0]), solver.limit())),
                cell(plotted[1], time(seconds(&answers[1]), solver.limit())),
            ])?;
            if total.is_none_or(|total| total == input.poly.degree()) {
                break;
            }
        }
    }
    table.finish()
}

fn stat(answer: &Option<Answer>, key: &str) -> f64 {
    answer.as_ref().map_or(f64::NAN, |answer| answer.stat(key))
}

fn seconds(answer: &Option<Answer>) -> f64 {
    answer.as_ref().map_or(f64::NAN, |answer| answer.seconds)
}
