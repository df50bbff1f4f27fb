//! Answers that were saved as JSON.

use rootcage_ball::in_standard_mode;

use super::decode::decode;
use super::{Cause, ReadError};
use crate::write::RootsReport;

impl RootsReport {
    /// Reads a saved answer from UTF-8 or UTF-16.
    pub fn from_json(bytes: &[u8]) -> Result<RootsReport, ReadError> {
        let text = decode(bytes)?;
        let report = in_standard_mode(|| serde_json::from_str(text.trim_start_matches('\u{feff}')));
        report.map_err(|error| {
            let (line, column, message) = (error.line(), error.column(), error.to_string());
            let message = message.rsplit_once(" at line ").map_or(&*message, |parts| parts.0);
            let cause = format!("not the JSON answer of `roots`: {message:.200}");
            ReadError { line: line.max(1), column: column.max(1), cause: Cause::Malformed(cause) }
        })
    }
}

impl std::str::FromStr for RootsReport {
    type Err = ReadError;

    fn from_str(json: &str) -> Result<RootsReport, ReadError> {
        RootsReport::from_json(json.as_bytes())
    }
}
