//! Cutting text at separators that are outside brackets, quotes and comments.

use super::comment::starts_comment;

/// The length of the comment or the mark of a continued line at `at`, if there is one.
#[inline]
fn blank_length(text: &str, at: usize) -> Option<usize> {
    let bytes = text.as_bytes();
    let line = || bytes[at..].iter().take_while(|&&b| b != b'\n').count();
    let after_blank = || at == 0 || bytes[at - 1].is_ascii_whitespace();
    let ends_line = |length: usize| text[at + length..].trim_start_matches(' ').starts_with('\n');
    match bytes[at] {
        b'#' | b'`' if starts_comment(&text[at..]) => Some(line()),
        b'%' if after_blank() && starts_comment(&text[at..]) => Some(line()),
        b'.' if bytes[at..].starts_with(b"...") && ends_line(3) => Some(3),
        b'\\' if after_blank() && ends_line(1) => Some(1),
        b'&' => Some(1),
        _ => None,
    }
}

/// The length of the string at `at`, if one starts there. A cell of CSV may have several lines.
#[inline]
fn string_length(bytes: &[u8], at: usize) -> Option<usize> {
    let quote = Some(bytes[at]).filter(|b| matches!(b, b'"' | b'\''))?;
    // There it is a transpose or a thousands separator.
    if at > 0 && (bytes[at - 1].is_ascii_alphanumeric() || b")].".contains(&bytes[at - 1])) {
        return None;
    }
    let length =
        bytes[at + 1..].iter().position(|&b| b == quote || b == b'\n' && quote == b'\'')?;
    (bytes[at + 1 + length] == quote).then_some(length + 2)
}

/// The length of the bracket that starts `text`, if it is closed.
fn bracket_length(text: &str) -> Option<usize> {
    let (bytes, mut at, mut depth) = (text.as_bytes(), 0, 0usize);
    while at < bytes.len() {
        match bytes[at] {
            b'(' | b'[' | b'{' => depth += 1,
            b')' | b']' | b'}' if depth == 1 => return Some(at + 1),
            b')' | b']' | b'}' => depth -= 1,
            _ => {}
        }
        at += blank_length(text, at).or_else(|| string_length(bytes, at)).unwrap_or(1);
    }
    None
}

/// What is inside the bracket that starts `text`, and what follows it.
pub(super) fn bracket(text: &str) -> Option<(&str, &str)> {
    let close = match text.as_bytes().first()? {
        b'(' => ')',
        b'[' => ']',
        b'{' => '}',
        _ => return None,
    };
    let (whole, after) = text.split_at(bracket_length(text)?);
    Some((whole[1..].strip_suffix(close)?, after))
}

/// What is inside `open` and its mate, if they enclose all of `text`.
pub(super) fn enclosed(text: &str, open: char) -> Option<&str> {
    bracket(text).filter(|parts| text.starts_with(open) && parts.1.is_empty()).map(|parts| parts.0)
}

/// `text` without the quotes around all of it, if it has them.
pub(super) fn unquoted(text: &str) -> &str {
    let is_string = !text.is_empty() && string_length(text.as_bytes(), 0) == Some(text.len());
    if is_string { text[1..text.len() - 1].trim() } else { text }
}

/// The parts of `text` between separators, without the blanks and comments at their ends. No
/// separator may be a letter, a digit or a sign.
pub(super) fn pieces(
    text: &str,
    is_separator: impl Fn(u8) -> bool + Clone,
) -> impl Iterator<Item = &str> + Clone {
    let (bytes, mut at) = (text.as_bytes(), 0);
    std::iter::from_fn(move || {
        let (mut start, mut end) = (None, at);
        bytes.get(at..)?;
        while at < bytes.len() && !is_separator(bytes[at]) {
            if let Some(length) =
                blank_length(text, at).or(bytes[at].is_ascii_whitespace().then_some(1))
            {
                at += length;
                continue;
            }
            start.get_or_insert(at);
            at += match bytes[at] {
                b'(' | b'[' | b'{' => bracket_length(&text[at..]).unwrap_or(bytes.len() - at),
                _ => string_length(bytes, at).unwrap_or(1),
            };
            while bytes.get(at).is_some_and(|&byte| byte.is_ascii_alphanumeric() || byte == b'-') {
                at += 1;
            }
            end = at;
        }
        at += 1;
        Some(&text[start.unwrap_or(end)..end])
    })
}

/// The parts of `text` between one kind of separator.
pub(super) fn split(text: &str, separator: u8) -> impl Iterator<Item = &str> + Clone {
    pieces(text, move |byte| byte == separator)
}

/// Whether `separator` is in `text`, outside brackets, quotes and comments.
pub(super) fn has(text: &str, separator: u8) -> bool {
    text.as_bytes().contains(&separator) && split(text, separator).nth(1).is_some()
}

/// The parts of `text` between blanks.
pub(super) fn words(text: &str) -> impl Iterator<Item = &str> + Clone {
    pieces(text, |byte| byte.is_ascii_whitespace()).filter(|word| !word.is_empty())
}

/// `text` without the blanks and comments at its ends.
pub(super) fn trimmed(text: &str) -> &str {
    pieces(text, |_| false).next().unwrap_or(text)
}

/// The slice of `text` from the start of `first` to the end of `last`.
pub(super) fn span<'a>(text: &'a str, first: &str, last: &str) -> &'a str {
    let offset = |part| super::error::offset(text, part);
    &text[offset(first)..offset(last) + last.len()]
}
