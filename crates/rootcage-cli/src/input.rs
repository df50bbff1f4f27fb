//! From files and flags to polynomials.

use std::fs::File;
use std::io::{self, IsTerminal, Read};
use std::path::Path;

use rootcage::{Control, Error, Polynomial, Reader, Reading, Syntax, limits};

use crate::args::Input;
use crate::failure::{Failure, tell};

impl Input {
    fn path(&self) -> Option<&Path> {
        self.file.as_deref().filter(|path| *path != "-")
    }

    /// What messages call the input.
    fn name(&self) -> String {
        match (&self.polynomial, self.path()) {
            (Some(_), _) => "-p".into(),
            (_, Some(path)) => path.display().to_string(),
            _ => "standard input".into(),
        }
    }

    /// What a picture calls the input.
    pub fn title(&self) -> String {
        self.polynomial.clone().unwrap_or_else(|| self.name())
    }

    /// The polynomials, each with its line in a batch.
    pub fn read(&self, control: &Control) -> Result<(Vec<usize>, Vec<Polynomial>), Failure> {
        if self.polynomial.is_none() && self.file.is_none() && io::stdin().is_terminal() {
            return Err(Failure::bad_input("give a FILE, - for standard input, or -p EXPR"));
        }
        self.load(control).map_err(|failure| failure.within(self.name()))
    }

    fn load(&self, control: &Control) -> Result<(Vec<usize>, Vec<Polynomial>), Failure> {
        /// A longer input may be read in parallel, and so must be read on the threads asked for.
        const SHORT_BYTES: usize = 1 << 16;
        let bytes = match (&self.polynomial, self.path()) {
            (Some(text), _) => text.clone().into_bytes(),
            (_, Some(path)) => read_file(path)?,
            _ => read_all(io::stdin(), 0)?,
        };
        if bytes.len() <= SHORT_BYTES {
            return self.parse(&bytes);
        }
        control.batch(&[bytes], |bytes, _| Ok(self.parse(bytes)))?.remove(0)
    }

    fn parse(&self, bytes: &[u8]) -> Result<(Vec<usize>, Vec<Polynomial>), Failure> {
        let is_ccl = self
            .path()
            .and_then(Path::extension)
            .is_some_and(|end| end.eq_ignore_ascii_case("ccl"));
        let syntax = self.syntax.or(is_ccl.then_some(Syntax::Ccl));
        let reader = Reader::default().syntax(syntax).order(self.order);
        let name = self.name();
        if !self.batch {
            return Ok((vec![1], vec![accept(reader.bytes(bytes)?, &name)?]));
        }
        let numbered = |(line, reading)| match accept(reading, &name) {
            Ok(polynomial) => Ok((line, polynomial)),
            Err(failure) => Err(failure.within(format!("line {line}"))),
        };
        reader.lines(bytes)?.into_iter().map(numbered).collect()
    }
}

/// The polynomial that is the value of `flag`.
pub fn from_flag(text: &str, flag: &str) -> Result<Polynomial, Failure> {
    let reading = Reader::default().syntax(Syntax::Expression).text(text).map_err(Failure::from);
    reading.and_then(|reading| accept(reading, flag)).map_err(|failure| failure.within(flag))
}

fn accept(reading: Reading, name: &str) -> Result<Polynomial, Failure> {
    reading.warnings.iter().for_each(|warning| tell(format!("warning: {name}: {warning}")));
    Ok(reading.try_into()?)
}

pub fn read_file(path: &Path) -> Result<Vec<u8>, Failure> {
    let file = File::open(path).map_err(|error| {
        let is_expression = path.to_string_lossy().contains(['^', '*', '+']);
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
