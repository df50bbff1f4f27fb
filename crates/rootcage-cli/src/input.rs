//! From files and flags to polynomials.

use std::fs::File;
use std::io::{self, IsTerminal, Read};
use std::path::Path;

use rootcage::{
    Control, Error, Polynomial, Reader, Reading, SeriesReader, Syntax, Warning, limits,
};

use crate::args::Input;
use crate::failure::{Failure, tell};

/// What was made of each polynomial, and its line in a batch.
type Numbered<T> = (Vec<usize>, Vec<T>);

type Convert<T> = fn(Reading) -> Result<T, Failure>;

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

    /// The polynomials of the input's `bytes`, each with its line in a batch.
    pub fn polynomials(
        &self,
        bytes: &[u8],
        control: &Control,
    ) -> Result<Numbered<Polynomial>, Failure> {
        if self.batch {
            return self.read_as(bytes, control, |reading| Ok(reading.try_into()?));
        }
        self.on_threads(bytes, control, || {
            let written = self.reader().bytes_as_written(bytes)?;
            warn(&written.warnings, &self.name());
            Ok((vec![1], vec![written.try_into()?]))
        })
    }

    /// What `convert` makes of each reading of the input's `bytes`.
    pub fn read_as<T: Send>(
        &self,
        bytes: &[u8],
        control: &Control,
        convert: Convert<T>,
    ) -> Result<Numbered<T>, Failure> {
        self.on_threads(bytes, control, || self.parse(bytes, convert))
    }

    fn on_threads<T: Send>(
        &self,
        bytes: &[u8],
        control: &Control,
        parse: impl Fn() -> Result<T, Failure> + Sync,
    ) -> Result<T, Failure> {
        /// A longer input may be read in parallel, and so must be read on the threads asked for.
        const SHORT_BYTES: usize = 1 << 16;
        let read = match bytes.len() {
            ..=SHORT_BYTES => parse(),
            _ => control.batch(&[()], |(), _| Ok(parse()))?.remove(0),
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

    fn parse<T>(&self, bytes: &[u8], convert: Convert<T>) -> Result<Numbered<T>, Failure> {
        let (reader, name) = (self.reader(), self.name());
        if !self.batch {
            return Ok((vec![1], vec![convert(warned(reader.bytes(bytes)?, &name))?]));
        }
        let numbered = |(line, reading)| match convert(warned(reading, &name)) {
            Ok(polynomial) => Ok((line, polynomial)),
            Err(failure) => Err(failure.within(format!("line {line}"))),
        };
        reader.lines(bytes)?.into_iter().map(numbered).collect()
    }
}

/// The polynomial that is the value of `flag`.
pub fn from_flag(text: &str, flag: &str) -> Result<Polynomial, Failure> {
    let written = Reader::default().syntax(Syntax::Expression).text_as_written(text);
    let written = written.inspect(|written| warn(&written.warnings, flag)).map_err(Failure::from);
    let polynomial = written.and_then(|written| Ok(written.try_into()?));
    polynomial.map_err(|failure| failure.within(flag))
}

fn warned(reading: Reading, name: &str) -> Reading {
    warn(&reading.warnings, name);
    reading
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
