//! From files and flags to polynomials.

use std::fs::File;
use std::io::{self, IsTerminal, Read};
use std::ops::ControlFlow;
use std::path::Path;

use rootcage::{
    Control, Error, Polynomial, Reader, Reading, SeriesReader, Syntax, Warning, limits,
};

use crate::args::Input;
use crate::failure::{Failure, tell};

/// Whether an argument has a power in it.
pub fn has_power(argument: &str) -> bool {
    argument.contains(['^', '²', '³', '⁴', '⁵', '⁶', '⁷', '⁸', '⁹', '¹']) || argument.contains("**")
}

impl Input {
    /// The text of `-p`, or of an argument that has a power and names no file.
    fn expression(&self) -> Option<&str> {
        let argument = || self.file.as_deref()?.to_str().filter(|text| has_power(text));
        self.polynomial.as_deref().or_else(|| argument().filter(|text| !Path::new(text).exists()))
    }

    fn path(&self) -> Option<&Path> {
        self.file.as_deref().filter(|path| *path != "-" && self.expression().is_none())
    }

    /// What messages call the input.
    fn name(&self) -> String {
        match (self.expression(), self.path()) {
            (Some(_), _) if self.polynomial.is_some() => "-p".into(),
            (Some(_), _) => "the expression".into(),
            (_, Some(path)) => path.display().to_string(),
            _ => "standard input".into(),
        }
    }

    /// What a picture calls the input.
    pub fn title(&self) -> String {
        self.expression().map_or_else(|| self.name(), String::from)
    }

    /// The one polynomial of the input's `bytes`, in the form that it is written in.
    pub fn polynomial(&self, bytes: &[u8], control: &Control) -> Result<Polynomial, Failure> {
        self.on_threads(bytes, control, || {
            let written = self.reader().bytes_as_written(bytes)?;
            warn(&written.warnings, &self.name());
            Ok(written.try_into()?)
        })
    }

    /// Gives `visit` each polynomial of the input's `bytes`, multiplied out, with its line in a batch.
    pub fn each_reading(
        &self,
        bytes: &[u8],
        control: &Control,
        mut visit: impl FnMut(usize, Reading) -> Result<(), Failure> + Send,
    ) -> Result<(), Failure> {
        let verdict = self.on_threads(bytes, control, || {
            if !self.batch {
                return Ok(visit(1, self.reader().bytes(bytes)?));
            }
            let mut verdict = Ok(());
            self.reader().each_line(bytes, |line, reading| {
                verdict = visit(line, reading);
                if verdict.is_ok() { ControlFlow::Continue(()) } else { ControlFlow::Break(()) }
            })?;
            Ok(verdict)
        });
        verdict?
    }

    /// Shows the warnings of a reading.
    pub fn warn_of(&self, reading: &Reading) {
        if !reading.warnings.is_empty() {
            warn(&reading.warnings, &self.name());
        }
    }

    /// The polynomial of one line of a batch.
    pub fn of_line(&self, line: usize, reading: Reading) -> Result<Polynomial, Failure> {
        let placed = |error: Error| Failure::from(error).within(format!("line {line}"));
        reading.try_into().map_err(|error| placed(error).within(self.name()))
    }

    fn on_threads<T: Send>(
        &self,
        bytes: &[u8],
        control: &Control,
        parse: impl FnOnce() -> Result<T, Failure> + Send,
    ) -> Result<T, Failure> {
        /// A longer input may be read in parallel, and so must be read on the threads asked for.
        const SHORT_BYTES: usize = 1 << 16;
        let read = match bytes.len() {
            ..=SHORT_BYTES => parse(),
            _ => control.install(parse)?,
        };
        read.map_err(|failure| failure.within(self.name()))
    }

    pub fn bytes(&self) -> Result<Vec<u8>, Failure> {
        if self.polynomial.is_none() && self.file.is_none() && io::stdin().is_terminal() {
            return Err(Failure::bad_input("give a FILE, - for standard input, or -p EXPR"));
        }
        let bytes = match (self.expression(), self.path()) {
            (Some(text), _) => Ok(text.into()),
            (_, Some(path)) => read_file(path),
            _ => read_all(io::stdin(), 0),
        };
        bytes.map_err(|failure| failure.within(self.name()))
    }

    pub fn reader(&self) -> SeriesReader {
        let is_ccl = self
            .path()
            .and_then(Path::extension)
            .is_some_and(|end| end.eq_ignore_ascii_case("ccl"));
        let syntax = self.syntax.or(is_ccl.then_some(Syntax::Ccl));
        Reader::default().syntax(syntax).order(self.order).series(self.basis, self.domain.clone())
    }
}

/// The polynomial that is the value of `flag`.
pub fn from_flag(text: &str, flag: &str) -> Result<Polynomial, Failure> {
    let written = Reader::default().syntax(Syntax::Expression).text_as_written(text);
    let written = written.inspect(|written| warn(&written.warnings, flag)).map_err(Failure::from);
    let polynomial = written.and_then(|written| Ok(written.try_into()?));
    polynomial.map_err(|failure| failure.within(flag))
}

fn warn(warnings: &[Warning], name: &str) {
    warnings.iter().for_each(|warning| tell(format!("warning: {name}: {warning}")));
}

pub fn read_file(path: &Path) -> Result<Vec<u8>, Failure> {
    let file = File::open(path).map_err(|error| {
        let is_expression = path.to_string_lossy().contains(['^', '*', '+', '=', '[']);
        let advice = if is_expression { "; put -p before an expression" } else { "" };
        Failure::bad_input(format!("{error}{advice}"))
    })?;
    let length = file.metadata().map_or(0, |metadata| metadata.len());
    read_all(file, length)
}

fn read_all(source: impl Read, expected: u64) -> Result<Vec<u8>, Failure> {
    let check = |length: u64| limits::Limit::InputBytes.check(length as f64).map_err(Error::from);
    check(expected)?;
    let mut bytes = Vec::with_capacity(expected as usize + 1);
    source.take(limits::INPUT_BYTES + 1).read_to_end(&mut bytes).map_err(Failure::bad_input)?;
    check(bytes.len() as u64)?;
    Ok(bytes)
}
