//! The other root finders: how to find them, call them and count their answers.

use crate::Result;
use crate::process::{self, Finished};
use crate::solver::{Input, Solver};

#[derive(Clone, Copy, PartialEq)]
pub enum Peer {
    MpSolve,
    Flint,
    Pari,
    Ccluster,
    Risolate,
}

/// How a peer did on a row.
#[derive(Clone, Copy)]
pub enum Mark {
    Solved {
        seconds: f64,
        megabytes: Option<f64>,
    },
    TooSlow,
    /// It stopped with an error, or with the wrong number of roots.
    Failed,
    Missing,
}

/// What a peer is asked.
pub struct Question<'a> {
    pub input: &'a Input,
    /// The box as `re,im,width`, if any.
    pub region: Option<&'a str>,
    /// The number of roots it must report, where that is known.
    pub roots: Option<usize>,
    pub threads: usize,
    pub limit: f64,
}

impl Peer {
    pub fn name(self) -> &'static str {
        match self {
            Peer::MpSolve => "MPSolve",
            Peer::Flint => "FLINT",
            Peer::Pari => "PARI",
            Peer::Ccluster => "Ccluster",
            Peer::Risolate => "Risolate",
        }
    }

    /// How to install the peer, if it is missing.
    pub fn missing(self) -> Option<&'static str> {
        const SOURCE: &str = "build https://github.com/rimbach/Ccluster and put it on PATH";
        let (probe, remedy) = match self {
            Peer::MpSolve => ("command -v mpsolve", "`apt-get install mpsolve`"),
            Peer::Flint => ("python3 -c 'import flint'", "`pip install python-flint`"),
            Peer::Pari => ("command -v gp", "`apt-get install pari-gp`"),
            Peer::Ccluster => ("command -v ccluster", SOURCE),
            Peer::Risolate => ("command -v risolate", SOURCE),
        };
        (!process::works(&["sh", "-c", probe])).then_some(remedy)
    }

    pub fn run(self, solver: &Solver, question: &Question) -> Result<Mark> {
        if self.missing().is_some() {
            return Ok(Mark::Missing);
        }
        let Question { input, limit, .. } = *question;
        let list = |separator: &str| -> String {
            input.poly.re().iter().map(ToString::to_string).collect::<Vec<_>>().join(separator)
        };
        let last_word = |text: &str| text.split_whitespace().last()?.parse::<usize>().ok();
        Ok(match self {
            Peer::MpSolve => mpsolve(question)?,
            Peer::Flint => {
                let path = solver.write("input.txt", &list(" "))?;
                let mut run = process::run(&["python3", "-c", FLINT, &path], limit)?;
                if let Some(run) = &mut run {
                    let call = run.stdout.split(' ').next().and_then(|time| time.parse().ok());
                    run.seconds = call.unwrap_or(run.seconds);
                }
                mark(run, question, last_word)
            }
            Peer::Pari => {
                let script = format!(
                    "default(realprecision,19);\nprint(#polrootsreal(Polrev([{}])));\n",
                    list(",")
                );
                let path = solver.write("input.gp", &script)?;
                let words = ["gp", "-q", "-f", "-s", "64M", "-D", "parisizemax=1G", &path];
                mark(process::run_best(&words, limit)?, question, last_word)
            }
            Peer::Ccluster | Peer::Risolate => {
                let text = format!("{}  {}\n", input.poly.degree() + 1, list(" "));
                let path = solver.write("input.ccl", &text)?;
                let mut words = match self {
                    Peer::Ccluster => vec!["ccluster", &path, "-e", "-53"],
                    _ => vec!["risolate", &path],
                };
                words.extend(question.region.into_iter().flat_map(|region| ["-d", region]));
                mark(process::run_best(&words, limit)?, question, |text| {
                    let line = text.lines().find(|line| line.contains("solutions"))?;
                    line.split_whitespace().find_map(|word| word.parse().ok())
                })
            }
        })
    }
}

/// Prints the seconds of the call alone, and the number of roots.
const FLINT: &str = "import sys, time, flint
p = flint.fmpz_poly([flint.fmpz(c) for c in open(sys.argv[1]).read().split()])
start = time.perf_counter()
roots = p.complex_roots()
print(time.perf_counter() - start, sum(m for _, m in roots))";

/// The fastest of MPSolve's modes. Each has only as long as the best before it took.
fn mpsolve(question: &Question) -> Result<Mark> {
    let threads = format!("-j{}", question.threads);
    let (mut best, mut limit) = (Mark::Failed, question.limit);
    for [algorithm, goal] in [["-as", "-Gi"], ["-as", "-Ga"], ["-au", "-Ga"]] {
        let words = ["mpsolve", algorithm, goal, "-o16", &threads, &question.input.path];
        let count = |text: &str| Some(text.lines().filter(|line| line.starts_with('(')).count());
        let next = mark(process::run_best(&words, limit)?, question, count);
        best = match (best, next) {
            (Mark::Solved { seconds: old, .. }, Mark::Solved { seconds, .. }) if seconds < old => {
                next
            }
            (Mark::Solved { .. }, _) | (_, Mark::Failed) => best,
            _ => next,
        };
        if let Mark::Solved { seconds, .. } = best {
            limit = limit.min(seconds + 0.1);
        }
    }
    Ok(best)
}

fn mark(run: Option<Finished>, question: &Question, count: impl Fn(&str) -> Option<usize>) -> Mark {
    let Some(Finished { seconds, megabytes, success, stdout, .. }) = run else {
        return Mark::TooSlow;
    };
    let right = count(&stdout).is_some_and(|found| question.roots.is_none_or(|n| n == found));
    if success && right { Mark::Solved { seconds, megabytes } } else { Mark::Failed }
}
