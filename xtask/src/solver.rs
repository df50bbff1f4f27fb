//! The binary under test, and its input files.

use std::cell::Cell;
use std::fs;
use std::path::PathBuf;
use std::process::Command;

use rootcage_poly::{ExactPoly, families};

use crate::answer::Answer;
use crate::process::{self, Finished};
use crate::{Result, Settings};

/// All complex roots, to the accuracy of the papers.
pub const CLUSTER: &str = "roots --eps 2^-53";
/// The real roots, isolated and no more.
pub const ISOLATE: &str = "real --digits 0";

pub struct Solver {
    binary: String,
    run_limit: f64,
    /// The part of a row's time that each of its runs may take.
    share: Cell<f64>,
    pub out: PathBuf,
    scratch: PathBuf,
}

/// A polynomial and its `.pol` file.
pub struct Input {
    pub name: String,
    pub poly: ExactPoly,
    pub path: String,
}

impl Solver {
    pub fn new(settings: Settings) -> Result<Solver> {
        let binary = settings.binary.map_or_else(build, |path| Ok(path.display().to_string()))?;
        let scratch = settings.out.join(format!("inputs-{}", std::process::id()));
        fs::create_dir_all(&scratch)?;
        Ok(Solver {
            binary,
            run_limit: settings.limit,
            share: f64::INFINITY.into(),
            out: settings.out,
            scratch,
        })
    }

    /// The seconds that a run may take.
    pub fn limit(&self) -> f64 {
        self.run_limit.min(self.share.get())
    }

    /// Divides the seconds of a row evenly among its runs, so that a slow one costs the others nothing.
    pub fn share(&self, seconds: f64, runs: usize) {
        self.share.set(seconds / runs as f64);
    }

    /// Writes a file that lasts until the next of that name, and gives its path.
    pub fn write(&self, name: &str, text: &str) -> Result<String> {
        let path = self.scratch.join(name);
        fs::write(&path, text)?;
        Ok(path.display().to_string())
    }

    /// Makes the row of this name the current input.
    pub fn row(&self, name: &str) -> Result<Input> {
        eprintln!("{name}");
        self.input(name, families::from_name(name)?)
    }

    /// Makes `poly` the current input.
    pub fn input(&self, name: &str, poly: ExactPoly) -> Result<Input> {
        let text = pol_text(&poly);
        Ok(Input { name: name.to_owned(), poly, path: self.write("input.pol", &text)? })
    }

    /// Solves on one thread with each of the algorithms.
    pub fn compare(
        &self,
        input: &Input,
        task: &str,
        names: &[&str],
    ) -> Result<Vec<Option<Answer>>> {
        let solve = |name: &&str| {
            self.solve(input, &format!("{task} --threads 1 --algorithm {name}"), process::run_best)
        };
        names.iter().map(solve).collect()
    }

    /// The answer to these arguments, or `None` at the time limit.
    pub fn solve(
        &self,
        input: &Input,
        arguments: &str,
        run: fn(&[&str], f64) -> Result<Option<Finished>>,
    ) -> Result<Option<Answer>> {
        self.solve_file(&input.name, &input.path, arguments, run)
    }

    /// As [`Solver::solve`], for any file.
    pub fn solve_file(
        &self,
        name: &str,
        path: &str,
        arguments: &str,
        run: fn(&[&str], f64) -> Result<Option<Finished>>,
    ) -> Result<Option<Answer>> {
        let mut words = vec![self.binary.as_str()];
        words.extend(arguments.split(' ').chain([path, "--format", "json", "--stats"]));
        match run(&words, self.limit())? {
            Some(run) if run.success => Answer::parse(&run).map(Some),
            Some(run) => Err(format!("{name}: `{arguments}` failed: {}", run.stderr).into()),
            None => Ok(None),
        }
    }
}

impl Drop for Solver {
    fn drop(&mut self) {
        // Leftover inputs do no harm.
        fs::remove_dir_all(&self.scratch).ok();
    }
}

/// The `.pol` file of the numerators of `poly`.
pub fn pol_text(poly: &ExactPoly) -> String {
    let real = poly.is_real();
    let field = if real { "Real" } else { "Complex" };
    let mut text = format!("Degree={};\nMonomial;\n{field};\nInteger;\n\n", poly.degree());
    for (re, im) in poly.re().iter().zip(poly.im()) {
        text += &if real { format!("{re}\n") } else { format!("{re} {im}\n") };
    }
    text
}

/// Builds the release binary, and gives its path.
fn build() -> Result<String> {
    let output = Command::new(std::env::var("CARGO").unwrap_or("cargo".into()))
        .args(["build", "--release", "--package", "rootcage-cli"])
        .arg("--message-format=json-render-diagnostics")
        .stderr(std::process::Stdio::inherit())
        .output()?;
    let executable = |line: &str| -> Option<String> {
        Some(serde_json::from_str::<serde_json::Value>(line).ok()?["executable"].as_str()?.into())
    };
    let path = String::from_utf8(output.stdout)?.lines().find_map(executable);
    Ok(path.ok_or("the binary did not build")?)
}
