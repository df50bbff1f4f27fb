//! Reading text to a form.

use std::sync::Arc;

use super::{Held, Kept, Written, keep, shared};
use crate::read::{ReadError, Reader, SeriesReader, decode, expand};

impl Reader {
    /// As [`Reader::text`], but a long product, series or recurrence is not multiplied out, which
    /// would make its roots much harder to find. The result converts to a polynomial.
    pub fn text_as_written(&self, text: &str) -> Result<Written, ReadError> {
        self.series(None, None).text_as_written(text)
    }

    /// As [`Reader::text_as_written`], from UTF-8 or UTF-16.
    pub fn bytes_as_written(&self, bytes: &[u8]) -> Result<Written, ReadError> {
        self.series(None, None).bytes_as_written(bytes)
    }
}

impl SeriesReader {
    /// As [`Reader::text_as_written`].
    pub fn text_as_written(&self, text: &str) -> Result<Written, ReadError> {
        decode::check_length(text.as_bytes())?;
        self.written(text)
    }

    /// As [`Reader::bytes_as_written`].
    pub fn bytes_as_written(&self, bytes: &[u8]) -> Result<Written, ReadError> {
        self.written(&decode::decode(bytes)?)
    }

    fn written(&self, text: &str) -> Result<Written, ReadError> {
        let (held, warnings) = self.read(text, false, |_, body, job| {
            let tree = job.tree(body)?;
            match keep(&tree, text.len())? {
                Some(kept) => Ok(self.form_of(kept, text.into())),
                None => expand::expand(tree, &mut job.notes, job.budget).map(Held::Coefficients),
            }
        })?;
        Ok(Written { held, warnings })
    }

    fn form_of(&self, kept: Kept, text: Arc<str>) -> Held {
        // The text is read again, so the coefficients are just those that `whole` gives.
        let (reader, again) = (self.clone(), text.clone());
        let form = kept.into_form(move || Some(shared(reader.whole(&again).ok()?.coefficients)));
        // A list that needs the reader's settings would not read back the same.
        let is_bare = self.basis.is_none() && self.domain.is_none() && self.reader.order.is_none();
        let shown = (is_bare || !form.is_exact()).then_some(text);
        Held::Form(form.into(), shown)
    }
}
