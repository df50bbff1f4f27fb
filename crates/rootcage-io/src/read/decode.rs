//! From bytes to plain text.

use std::borrow::Cow;

use super::error::{Cause, ReadError};
use crate::limits::Limit;

pub(super) fn check_length(bytes: &[u8]) -> Result<(), ReadError> {
    Limit::InputBytes.check(bytes.len() as f64).map_err(|limit| at_start(limit.into()))
}

/// Decodes UTF-16 or UTF-8. Invalid bytes become U+FFFD, which only comments and titles may hold.
pub(super) fn decode(bytes: &[u8]) -> Result<Cow<'_, str>, ReadError> {
    check_length(bytes)?;
    let unit: fn([u8; 2]) -> u16 = match bytes {
        [0xff, 0xfe, 0, 0, ..] | [0, 0, ..] => {
            return Err(refusal("the input is UTF-32 or binary; save it as UTF-8"));
        }
        [0xff, 0xfe, ..] | [_, 0, ..] => u16::from_le_bytes,
        [0xfe, 0xff, ..] | [0, _, ..] => u16::from_be_bytes,
        _ => {
            return Ok(
                str::from_utf8(bytes).map_or_else(|_| String::from_utf8_lossy(bytes), Cow::from)
            );
        }
    };
    let (pairs, []) = bytes.as_chunks() else {
        return Err(refusal("the UTF-16 input ends in the middle of a character"));
    };
    let characters = char::decode_utf16(pairs.iter().copied().map(unit));
    Ok(characters.map(|c| c.unwrap_or(char::REPLACEMENT_CHARACTER)).collect())
}

fn refusal(message: &str) -> ReadError {
    at_start(Cause::Malformed(message.into()))
}

fn at_start(cause: Cause) -> ReadError {
    ReadError { line: 1, column: 1, cause }
}

const ESCAPE: char = '\u{1b}';

/// The pieces of `text` between a terminal's colour codes, which gp writes even to a file.
fn without_colours(text: &str) -> impl Iterator<Item = &str> {
    let mut rest = Some(text);
    std::iter::from_fn(move || {
        let text = rest.take()?;
        let Some(at) = text.find("\u{1b}[") else { return Some(text) };
        let code = text[at + 2..].trim_start_matches(|c: char| c.is_ascii_digit() || c == ';');
        let (piece, after) =
            code.strip_prefix('m').map_or(text.split_at(at + 2), |after| (&text[..at], after));
        rest = Some(after);
        Some(piece)
    })
}

/// Gives line ends, spaces, minus signs and quotes one spelling each, keeping lines and columns.
pub(super) fn normalise(text: &str) -> Cow<'_, str> {
    // Ctrl-Z ends a DOS file.
    let text = text.trim_start_matches('\u{feff}').trim_end_matches('\u{1a}');
    if text.is_ascii() && !text.contains('\r') && !text.contains(ESCAPE) {
        return text.into();
    }
    let plain = |c: char| match c {
        '\r' | '\u{85}' | '\u{2028}' | '\u{2029}' => '\n',
        '−' | '–' | '—' | '‒' | '‐' | '‑' => '-',
        'ⅈ' => 'i',
        'ⅇ' | 'ℯ' => 'e',
        '𝜋' => 'π',
        // Word and MathML set variables in mathematical italics.
        '𝑎'..='𝑧' => char::from(b'a' + (c as u32 - '𝑎' as u32) as u8),
        '\u{2061}' | '\u{2062}' => ' ',
        '“' | '”' => '"',
        '‘' | '’' => '\'',
        '\u{feff}' | '\u{200b}' => ' ',
        '！'..='～' => char::from((c as u32 - 0xfee0) as u8),
        _ if !c.is_ascii() && c.is_whitespace() => ' ',
        _ => c,
    };
    let (mut normal, mut previous) = (String::with_capacity(text.len()), ' ');
    for c in without_colours(text).flat_map(str::chars) {
        if (std::mem::replace(&mut previous, c), c) != ('\r', '\n') {
            normal.push(if c.is_ascii() && c != '\r' { c } else { plain(c) });
        }
    }
    normal.into()
}
