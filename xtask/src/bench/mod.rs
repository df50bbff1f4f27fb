//! `cargo xtask bench`: the papers' tables, and tables for the claims that they only prove.

mod papers;
mod studies;
mod summary;

use clap::{Args, ValueEnum};

use crate::Result;
use crate::data::select;
use crate::solver::Solver;

#[derive(Args)]
pub struct Options {
    /// The tables to run
    #[arg(long, value_delimiter = ',', default_value = "1,2,3,newton,predicates,grid,locality")]
    table: Vec<Kind>,
    /// Families or polynomials, such as bernoulli,mignotte:64:32, in place of the usual rows
    #[arg(long, value_delimiter = ',')]
    rows: Vec<String>,
    /// Small rows of every family, with every algorithm
    #[arg(long)]
    quick: bool,
    /// One very small row in each table, to see that it works
    #[arg(long, conflicts_with = "quick")]
    tiny: bool,
    /// The number of polynomials behind a random row [default: 10, or 2 if quick or tiny]
    #[arg(long, value_parser = clap::value_parser!(u64).range(1..))]
    seeds: Option<u64>,
    /// Seconds allowed for each row, divided evenly among its runs
    #[arg(long, default_value = "300", value_parser = crate::seconds)]
    row_limit: f64,
}

#[derive(Clone, Copy, ValueEnum)]
enum Kind {
    #[value(name = "1")]
    Overview,
    #[value(name = "2")]
    Real,
    #[value(name = "3")]
    Complex,
    Newton,
    Predicates,
    Grid,
    Locality,
}

impl Options {
    /// The rows to run. `quick` lists the small ones, with the tiny one first.
    fn rows<'a>(&'a self, full: impl IntoIterator<Item = &'a str>, quick: &'a str) -> Vec<&'a str> {
        match (self.tiny, self.quick) {
            (true, _) => select(quick.split(' ').take(1), &self.rows),
            (_, true) => select(quick.split(' '), &self.rows),
            _ => select(full, &self.rows),
        }
    }

    /// The polynomials behind a row: one for each seed if it is random and names none.
    fn instances(&self, row: &str) -> Vec<String> {
        if !row.starts_with("random:") || row.split(':').count() != 3 {
            return vec![row.to_owned()];
        }
        let seeds = self.seeds.unwrap_or(if self.quick || self.tiny { 2 } else { 10 });
        (1..=seeds).map(|seed| format!("{row}:{seed}")).collect()
    }
}

pub fn run(solver: &Solver, options: &Options) -> Result<()> {
    options.table.iter().try_for_each(|kind| match kind {
        Kind::Overview => papers::run(solver, options, &papers::OVERVIEW),
        Kind::Real => papers::run(solver, options, &papers::REAL),
        Kind::Complex => papers::run(solver, options, &papers::COMPLEX),
        Kind::Newton => studies::newton(solver, options),
        Kind::Predicates => studies::predicates(solver, options),
        Kind::Grid => studies::grid(solver, options),
        Kind::Locality => studies::locality(solver, options),
    })
}
