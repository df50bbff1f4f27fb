//! `cargo xtask race`: the release binary beside its peers.

mod forms;
mod peers;
mod score;
mod summary;

use clap::{Args, ValueEnum};

use crate::answer::{self, Answer};
use crate::data::{Record, select};
use crate::solver::{CLUSTER, ISOLATE, Solver};
use crate::table::{Row, Table, cell, figure, time, value_of};
use crate::{Result, process, shapes};
use peers::{Mark, Peer, Question};
use score::Score;

#[derive(Args)]
pub struct Options {
    /// The tables to run
    #[arg(
        long,
        value_delimiter = ',',
        default_value = "complex,real,box,complex-shapes,real-shapes,interval,forms"
    )]
    table: Vec<Kind>,
    /// Families or polynomials, such as bernoulli,mignotte:64:32, in place of the usual rows
    #[arg(long, value_delimiter = ',')]
    rows: Vec<String>,
    /// Seconds allowed for each run of a peer
    #[arg(long, default_value = "25", value_parser = crate::seconds)]
    peer_limit: f64,
    /// Leave out the runs on all threads
    #[arg(long)]
    one_thread: bool,
    /// Give each peer its whole limit, and not just a little more than the fastest before it took
    #[arg(long)]
    patient: bool,
    /// Run no peer
    #[arg(long)]
    alone: bool,
    /// Allow each run of a peer at most a second
    #[arg(long)]
    quick: bool,
}

impl Options {
    fn peer_seconds(&self) -> f64 {
        if self.quick { self.peer_limit.min(1.0) } else { self.peer_limit }
    }
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
enum Kind {
    Complex,
    Real,
    Box,
    ComplexShapes,
    RealShapes,
    Interval,
    Forms,
}

struct Course {
    file: &'static str,
    title: &'static str,
    data: &'static str,
    task: &'static str,
    peers: &'static [Peer],
}

impl Kind {
    fn course(self) -> Course {
        match self {
            Kind::Complex => Course {
                file: "race-complex",
                title: "All complex roots",
                data: include_str!("../../data/race-complex.csv"),
                task: CLUSTER,
                peers: &[Peer::MpSolve, Peer::Flint, Peer::Ccluster],
            },
            Kind::Real => Course {
                file: "race-real",
                title: "Real roots",
                data: include_str!("../../data/race-real.csv"),
                task: "real --digits 19",
                peers: &[Peer::Pari, Peer::Risolate],
            },
            Kind::Box => Course {
                file: "race-box",
                title: "Clusters in a box",
                data: include_str!("../../data/race-box.csv"),
                task: CLUSTER,
                peers: &[Peer::Ccluster],
            },
            Kind::ComplexShapes => Course {
                file: "race-complex-shapes",
                title: "All complex roots of other shapes",
                data: include_str!("../../data/race-complex-shapes.csv"),
                task: "roots",
                peers: &[Peer::MpSolve],
            },
            Kind::RealShapes => Course {
                file: "race-real-shapes",
                title: "Real isolation on other shapes",
                data: include_str!("../../data/race-real-shapes.csv"),
                task: ISOLATE,
                peers: &[
                    Peer::FlintReal,
                    Peer::Pari,
                    Peer::Sage,
                    Peer::Msolve,
                    Peer::MpSolve,
                    Peer::Risolate,
                ],
            },
            Kind::Interval => Course {
                file: "race-interval",
                title: "Real roots in an interval",
                data: include_str!("../../data/race-interval.csv"),
                task: "real --digits 19",
                peers: &[Peer::Pari, Peer::Risolate],
            },
            Kind::Forms => Course {
                file: "race-forms",
                title: "Series, powers and recurrences",
                data: include_str!("../../data/race-forms.csv"),
                task: "roots",
                peers: &[Peer::MpSolve],
            },
        }
    }
}

pub fn run(solver: &Solver, options: &Options) -> Result<()> {
    options.table.iter().try_for_each(|&kind| match kind {
        Kind::Forms => forms::race(solver, options),
        _ => race(solver, options, kind),
    })?;
    summary::write(&solver.out)
}

fn race(solver: &Solver, options: &Options, kind: Kind) -> Result<()> {
    let course = kind.course();
    let plotted = &["rootcage", "MPSolve", "FLINT", "PARI", "Ccluster 1.1.8, recorded"];
    let mut table = Table::new(&solver.out.join(course.file), course.title, plotted);
    let peers = if options.alone { &[] } else { course.peers };
    let limit = options.peer_seconds();
    let thread_counts = if options.one_thread { vec![1] } else { vec![1, process::cores()] };
    let [mut serial, mut parallel, mut recorded] = <[Score; 3]>::default();
    let (mut remarks, mut summaries) = (String::new(), String::new());
    for name in select(Record::all(course.data).map(Record::name), &options.rows) {
        let record = Record::find(course.data, name);
        let place = if kind == Kind::Interval { "interval" } else { "box" };
        let region = record.get(place).map(|region| region.replace(' ', ","));
        if matches!(kind, Kind::Box | Kind::Interval) && region.is_none() {
            continue;
        }
        eprintln!("{name}");
        let Some(poly) = shapes::from_name(name)? else {
            remarks += &format!("- The row {name} is missing: `pip install python-flint`.\n");
            table.notes = notes(&course) + &remarks + &summaries;
            continue;
        };
        let input = solver.input(name, poly)?;
        let flag = region.as_ref().map_or(String::new(), |region| format!(" --{place}={region}"));
        let solve = |threads: &usize| {
            let arguments = format!("{}{flag} --threads {threads}", course.task);
            solver.solve(&input, &arguments, process::run_best)
        };
        let answers: Vec<Option<Answer>> =
            thread_counts.iter().map(solve).collect::<Result<_>>()?;
        let expected = match kind {
            Kind::Complex | Kind::ComplexShapes => Some(input.poly.degree()),
            _ => record.get("count").map(str::parse).transpose()?,
        };
        answer::check(name, &answers, expected)?;
        let total = answers.iter().flatten().next().map(Answer::total);
        let ours = |k: usize| answers[k].as_ref().map_or(f64::NAN, |answer| answer.seconds);
        let our_cell = |k: usize| match &answers[k] {
            Some(answer) => timing(answer.seconds, answer.megabytes),
            None => time(f64::NAN, solver.limit()),
        };

        // Roots just outside a box may be reported or not.
        let roots = expected.or(total).filter(|_| kind != Kind::Box);
        let question =
            Question { input: &input, region: region.as_deref(), roots, threads: 1, limit };
        let mut marks: Vec<Mark> = Vec::new();
        for peer in peers {
            let best = fastest(&marks).filter(|_| !options.patient);
            let limit = best.map_or(limit, |(seconds, _)| limit.min(seconds + 0.1));
            marks.push(peer.run(solver, &Question { limit, ..question })?);
            if let Some(Mark::Failed) = marks.last() {
                remarks +=
                    &format!("- {} failed on {name}, and is not in its ratio.\n", peer.name());
            }
        }
        let mut row: Row = vec![cell("row", name)];
        row.extend(region.as_ref().map(|region| cell(place, region)));
        row.push(cell("roots", total.map_or("-".into(), |total| total.to_string())));
        row.push(cell("rootcage", our_cell(0)));
        row.extend(peers.iter().zip(&marks).map(|(peer, &m)| cell(peer.name(), text(m))));
        row.push(cell("ratio", serial.add(name, fastest(&marks), ours(0))));
        if let Some(&threads) = thread_counts.get(1) {
            row.push(cell("rootcage, all threads", our_cell(1)));
            if let Some(k) = peers.iter().position(|&peer| peer == Peer::MpSolve) {
                marks[k] = Peer::MpSolve.run(solver, &Question { threads, ..question })?;
                row.push(cell("MPSolve, all threads", text(marks[k])));
            }
            let ratio = parallel.add(name, fastest(&marks), ours(1));
            row.push(cell("ratio, all threads", ratio));
        }
        let then = record.get("recorded").unwrap_or("-");
        let theirs = value_of(then);
        row.push(cell("Ccluster 1.1.8, recorded", then));
        row.push(cell("ratio to recorded", recorded.add(name, theirs, ours(0))));
        summaries = serial.summary("One thread")
            + &parallel.summary("All threads")
            + &recorded.summary("Against the recorded times");
        table.notes = notes(&course) + &remarks + &summaries;
        table.push(row)?;
    }
    table.finish()
}

fn notes(course: &Course) -> String {
    let missing = |peer: &Peer| -> Option<String> {
        Some(format!("- {} is missing and not counted: {}.\n", peer.name(), peer.missing()?))
    };
    format!(
        "Seconds and peak memory of the whole process, for `rootcage {}`. Below 0.3 s it is the \
         best of three runs. FLINT and Sage are timed once and without Python's start. \
         A ratio is the fastest peer's time over ours, and `>` marks a time limit or a bound \
         that follows from one. Recorded times are from an earlier run on a 2-core AMD EPYC (Zen 3), \
         with other random coefficients; for real roots they only isolate.\n\n{}",
        course.task,
        course.peers.iter().filter_map(missing).collect::<String>()
    )
}

/// The least time of any peer, and whether it is only a lower bound.
fn fastest(marks: &[Mark]) -> Option<(f64, bool)> {
    let time = |mark: &Mark| match *mark {
        Mark::Solved { seconds, .. } => Some((seconds, false)),
        Mark::TooSlow { limit } => Some((limit, true)),
        Mark::Failed | Mark::Missing => None,
    };
    marks.iter().filter_map(time).min_by(|a, b| a.0.total_cmp(&b.0))
}

fn text(mark: Mark) -> String {
    match mark {
        Mark::Solved { seconds, megabytes } => timing(seconds, megabytes),
        Mark::TooSlow { limit } => time(f64::NAN, limit),
        Mark::Failed => "failed".into(),
        Mark::Missing => "missing".into(),
    }
}

fn timing(seconds: f64, megabytes: Option<f64>) -> String {
    figure(seconds) + &megabytes.map_or(String::new(), |size| format!(" ({size:.0} MB)"))
}
