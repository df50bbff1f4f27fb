//! Messages and exit statuses.

use std::fmt::Display;
use std::io::Write;

use rootcage::{Cause, Error, ReadError, Stopped};

const BAD_INPUT: u8 = 2;
const LIMIT: u8 = 3;
const INTERRUPTED: u8 = 130;

/// Why the exit status is not 0.
pub struct Failure {
    pub message: String,
    pub status: u8,
}

impl Failure {
    pub fn bad_input(message: impl Display) -> Failure {
        Failure { message: message.to_string(), status: BAD_INPUT }
    }

    /// Says which input the failure is about.
    pub fn within(self, place: impl Display) -> Failure {
        Failure { message: format!("{place}: {}", self.message), ..self }
    }
}

impl From<Error> for Failure {
    fn from(error: Error) -> Failure {
        let (status, advice) = match &error {
            Error::Stopped(Stopped::Cancelled) => (INTERRUPTED, ""),
            Error::Stopped(Stopped::PrecisionLimit) => (
                LIMIT,
                "; --max-precision raises it. If a coefficient is inexact, no precision may be \
                 enough: it cannot show that two roots are equal, or that one is on a boundary",
            ),
            Error::Stopped(_)
            | Error::Limit(_)
            | Error::Read(ReadError { cause: Cause::Limit(_), .. }) => (LIMIT, ""),
            Error::Read(ReadError { cause: Cause::OrderNeeded, .. }) => {
                (BAD_INPUT, "; pass --order asc or --order desc")
            }
            _ => (BAD_INPUT, ""),
        };
        Failure { message: format!("{error}{advice}"), status }
    }
}

impl From<ReadError> for Failure {
    fn from(error: ReadError) -> Failure {
        Error::Read(error).into()
    }
}

/// Writes a line to standard error. If that is closed, there is nobody left to tell.
pub fn tell(message: impl Display) {
    _ = writeln!(std::io::stderr(), "rootcage: {message}");
}
