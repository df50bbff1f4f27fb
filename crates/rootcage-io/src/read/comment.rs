//! Comments, which every syntax allows.

/// Whether `text` starts with `#`, `//`, MATLAB's `%` or a Markdown fence.
pub(super) fn starts_comment(text: &str) -> bool {
    /// A spreadsheet's errors stand for values, and Mathematica's slots for the variable.
    const VALUES: &[&str] = &[
        "#DIV/0", "#N/A", "#NAME?", "#NULL!", "#NUM!", "#REF!", "#VALUE!", "#^", "#1^", "#1*",
        "#1 + ", "#1 - ", "#1 &",
    ];
    match text.as_bytes() {
        [b'#', ..] => {
            !VALUES.iter().any(|value| text.starts_with(value)) && !is_pure_function(text)
        }
        // `%pi`, `%7 =` and `5 % x` are no comments.
        [b'%', after @ ..] => {
            let word =
                after.iter().skip_while(|&&b| b == b' ').take_while(|b| b.is_ascii_alphabetic());
            let is_constant =
                ["%phi", "%gamma", "%catalan"].iter().any(|name| text.starts_with(name));
            after.starts_with(b"%") || word.take(3).count() == 3 && !is_constant
        }
        _ => text.starts_with("//") || text.starts_with("```"),
    }
}

/// Whether `text` ends as Mathematica's `#^2 - 2 &` does.
fn is_pure_function(text: &str) -> bool {
    text.bytes().rev().take(64).find(|b| !b" \t\n;)".contains(b)) == Some(b'&')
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
