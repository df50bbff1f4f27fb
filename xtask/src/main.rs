//! Benchmark tables and races, which run the `rootcage` binary as a user would, and soak and fuzz
//! tests of the library.

mod answer;
mod bench;
mod data;
mod dice;
mod fuzz;
mod guard;
mod plot;
mod process;
mod race;
mod shapes;
mod soak;
mod soak_small;
mod solver;
mod table;

use std::path::PathBuf;
use std::process::ExitCode;

use clap::{Args, Parser, Subcommand};

type Result<T> = std::result::Result<T, Box<dyn std::error::Error>>;

#[derive(Parser)]
#[command(name = "cargo xtask")]
struct Cli {
    #[command(subcommand)]
    task: Task,
    #[command(flatten)]
    settings: Settings,
}

#[derive(Subcommand)]
enum Task {
    /// Regenerate the papers' tables
    Bench(bench::Options),
    /// Time rootcage beside MPSolve, FLINT, PARI, Sage, msolve and Ccluster
    Race(race::Options),
    /// Check every algorithm on hard polynomials with known roots
    Soak(soak::Options),
    /// Check batches of small polynomials in doubles
    SoakSmall(soak_small::Options),
    /// Feed the readers mutated input
    Fuzz(fuzz::Options),
}

#[derive(Args)]
struct Settings {
    /// Seconds allowed for each run of rootcage on one input
    #[arg(long, global = true, default_value = "30", value_parser = seconds)]
    limit: f64,
    /// Where the Markdown, CSV and SVG files go, and the inputs that fail
    #[arg(long, global = true, default_value = "target/tables")]
    out: PathBuf,
    /// Use this binary instead of building the release one
    #[arg(long, global = true)]
    binary: Option<PathBuf>,
}

fn seconds(text: &str) -> std::result::Result<f64, &'static str> {
    let limit = text.parse().ok().filter(|limit: &f64| limit.is_finite() && *limit > 0.0);
    limit.ok_or("expected a positive number of seconds")
}

fn run(cli: Cli) -> Result<()> {
    match cli.task {
        Task::Bench(options) => bench::run(&solver::Solver::new(cli.settings)?, &options),
        Task::Race(options) => race::run(&solver::Solver::new(cli.settings)?, &options),
        Task::SoakSmall(options) => soak_small::run(&options),
        Task::Fuzz(options) => fuzz::run(&cli.settings, &options),
        Task::Soak(options) => soak::run(&cli.settings, &options),
    }
}

fn main() -> ExitCode {
    match run(Cli::parse()) {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) => {
            eprintln!("error: {error}");
            ExitCode::FAILURE
        }
    }
}
