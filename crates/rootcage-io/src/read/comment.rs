//! Comments, which every syntax allows.

/// Whether `text` starts with `#`, `//` or a Markdown fence. A spreadsheet's `#DIV/0!` stands for a
/// value, so it is no comment.
pub(super) fn starts_comment(text: &str) -> bool {
    const ERRORS: [&str; 7] = ["#DIV/0", "#N/A", "#NAME?", "#NULL!", "#NUM!", "#REF!", "#VALUE!"];
    let starts = |prefix: &&str| text.starts_with(prefix);
    ["#", "//", "```"].iter().any(starts) && !ERRORS.iter().any(starts)
}

/// Skips white space, and comments to the end of their line, also those that start with `!`.
pub(super) fn skip_comments(mut text: &str) -> &str {
    loop {
        text = text.trim_start();
        if !text.starts_with('!') && !starts_comment(text) {
            return text;
        }
        text = &text[text.find('\n').unwrap_or(text.len())..];
    }
}
