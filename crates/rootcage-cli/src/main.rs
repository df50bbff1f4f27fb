//! The `rootcage` command: a thin shell over the library.

mod args;
mod batch;
mod failure;
mod input;
mod points;
mod questions;
mod read;
mod run;
mod values;
mod watch;

use std::process::ExitCode;

use clap::CommandFactory;

use args::Command;

fn main() -> ExitCode {
    let command = Command::from_arguments();
    watch::start(command.common().and_then(|common| common.timeout));
    let verdict = match command {
        Command::Roots(args) => questions::roots(args),
        Command::Real(args) => questions::real(args),
        Command::Count(args) => questions::count(*args),
        Command::Radii(args) => questions::radii(args),
        Command::Tree(args) => questions::tree(args),
        Command::Refine(args) => questions::refine(args),
        Command::Certify(args) => questions::certify(args),
        Command::Sign(args) => questions::sign(args),
        Command::Compare(args) => questions::compare(args),
        Command::Read(input) => read::read(&input),
        Command::Completions { shell } => {
            let mut script = Vec::new();
            clap_complete::generate(shell, &mut Command::command(), "rootcage", &mut script);
            run::print(&String::from_utf8_lossy(&script))
        }
    };
    verdict.map_or_else(
        |failure| {
            failure::tell(failure.message);
            failure.status.into()
        },
        |()| ExitCode::SUCCESS,
    )
}
