//! Text as it stood on a screen: with prompts, commands, and exponents on the line above.
//!
//! Both passes keep every line and column, so that messages can name them.

use std::borrow::Cow;

use super::comment::skip_comments;
use super::dialect::{self, after_pattern, among};
use super::error::{Fault, Parsed, offset};
use super::expression::{SUPERSCRIPTS, has_variable};
use super::{literal, scan};

/// A copy of a text with some parts replaced, in their order.
struct Edits<'a> {
    text: &'a str,
    copy: String,
    copied: usize,
}

impl<'a> Edits<'a> {
    fn new(text: &'a str) -> Edits<'a> {
        Edits { text, copy: String::new(), copied: 0 }
    }

    fn replace(&mut self, part: &str, with: impl IntoIterator<Item = char>) {
        let start = offset(self.text, part);
        self.copy.push_str(&self.text[self.copied..start]);
        self.copy.extend(with);
        self.copied = start + part.len();
    }

    fn blank(&mut self, part: &str) {
        if !part.is_empty() {
            self.replace(part, part.chars().map(|_| ' '));
        }
    }

    fn finish(self) -> Cow<'a, str> {
        if self.copied == 0 {
            self.text.into()
        } else {
            (self.copy + &self.text[self.copied..]).into()
        }
    }
}

#[derive(Clone, Copy, PartialEq)]
enum Kind {
    /// It says nothing of the polynomial.
    Idle,
    Command,
    /// A further line of a command.
    Further,
    Other,
}

struct Line<'a> {
    kind: Kind,
    /// The prompt, or the label of an output.
    mark: &'a str,
    body: &'a str,
    /// A MATLAB comment after a statement, where `%` can be nothing else.
    comment: &'a str,
}

fn split_comment(line: &str) -> (&str, &str) {
    let starts = |&(at, _): &(usize, &str)| {
        line[..at].trim_end().ends_with([';', ']', ','])
            && !line[at + 1..].starts_with(char::is_alphanumeric)
    };
    let (code, comment) =
        line.split_at(line.match_indices('%').find(starts).map_or(line.len(), |found| found.0));
    (code.trim_end(), comment)
}

fn split_mark<'a>(line: &'a str, patterns: &[&str]) -> Option<(&'a str, &'a str)> {
    let may_fit = |pattern: &&&str| pattern.as_bytes().first() == line.as_bytes().first();
    patterns.iter().filter(may_fit).find_map(|pattern| {
        let body = after_pattern(pattern, line)?.1;
        let is_apart = pattern.len() > 1 || body.is_empty() || body.starts_with(' ');
        is_apart.then(|| (&line[..offset(line, body)], body.trim_start()))
    })
}

/// Whether `line` is a MATLAB comment, an import, or the declaration of a variable.
fn is_idle(line: &str) -> bool {
    let is_name = |c: char| c.is_alphanumeric() || "_.".contains(c);
    let (word, rest) = line.split_at(line.find(|c| !is_name(c)).unwrap_or(line.len()));
    if !line.starts_with('%') && !line.contains(['\'', '"']) && word.len() < 3 {
        return false;
    }
    let is_plain = |text: &str, marks: &str| text.chars().all(|c| is_name(c) || marks.contains(c));
    let call =
        line.split_once('=').filter(|parts| is_plain(parts.0, ", ")).map_or(line, |parts| parts.1);
    let declares = call.trim().split_once('(').is_some_and(|(name, arguments)| {
        among(dialect::DECLARATIONS, dialect::unqualified(name))
            && arguments.starts_with(['\'', '"'])
            && arguments[1..].starts_with(char::is_alphabetic)
            && is_plain(arguments, "'\", =);")
    });
    let only_names =
        rest.split([' ', ',']).all(|name| !name.starts_with(|c: char| c.is_ascii_digit()));
    let prepares = among(dialect::PREPARATIONS, word)
        && !rest.starts_with(',')
        && only_names
        && is_plain(rest.strip_suffix("import *").unwrap_or(rest), ", ;:()");
    let is_caption = line.starts_with("function_handle with value");
    line == "%" || line.starts_with("% ") || is_caption || declares || prepares
}

fn lines(text: &str) -> impl Iterator<Item = Line<'_>> {
    // Of the command being typed: its open brackets, and whether its last line ends in an operator.
    let mut typing: Option<(i64, bool)> = None;
    text.lines().map(str::trim).filter(|line| !line.is_empty()).map(move |line| {
        let (line, comment) = split_comment(line);
        let unmarked = (&line[..0], line);
        if typing.is_none()
            && line
                .strip_prefix('-')
                .unwrap_or(line)
                .starts_with(|c: char| c.is_ascii_digit() || c == '[')
        {
            return Line { kind: Kind::Other, mark: unmarked.0, body: line, comment };
        }
        let (depth, is_open) =
            typing.map_or((0, false), |(depth, open)| (depth, open || depth > 0));
        let prompted = split_mark(line, dialect::PROMPTS);
        let (kind, (mark, body)) = match prompted {
            _ if is_open => {
                let marked = prompted.or_else(|| split_mark(line, dialect::FURTHER_PROMPTS));
                (Kind::Further, marked.unwrap_or(unmarked))
            }
            Some(parts) => (Kind::Command, parts),
            None if typing.is_some()
                && ["+", "- ", "* "].iter().any(|sign| line.starts_with(sign)) =>
            {
                (Kind::Further, unmarked)
            }
            None => (Kind::Other, split_mark(line, dialect::OUTPUT_LABELS).unwrap_or(unmarked)),
        };
        // Numbers after a prompt are data or raised exponents, and never a command to skip.
        let is_numbers =
            kind == Kind::Command && body.chars().all(|c| "0123456789+-./, \t".contains(c));
        let is_empty = is_numbers
            || skip_comments(body).is_empty() && (kind != Kind::Other || mark.is_empty());
        if is_idle(body) || is_empty {
            // A comment stays, since only the syntax can tell whether it is one.
            let body = if is_empty { &body[..0] } else { body };
            return Line { kind: Kind::Idle, mark, body, comment };
        }
        let count = |brackets: [char; 3]| body.matches(brackets).count() as i64;
        let depth = depth + count(['(', '[', '{']) - count([')', ']', '}']);
        let hangs =
            body.ends_with(['+', '-', '*', '/', '^', '=', ',', '\\']) || body.ends_with("...");
        typing = (kind != Kind::Other).then_some((depth, hangs));
        Line { kind, mark, body, comment }
    })
}

/// The text without its prompts. Where commands have an output, that is the polynomial, and they
/// are taken out and returned. In a batch each line is a polynomial, whatever its prompt.
pub(super) fn without_prompts(text: &str, is_batch: bool) -> Parsed<'_, (Cow<'_, str>, Vec<&str>)> {
    let (mut has_marks, mut has_command, mut has_label) = (false, false, false);
    let (mut has_output, mut output_ended) = (false, false);
    for Line { kind, mark, body, comment } in lines(text) {
        has_marks |=
            !mark.is_empty() || !comment.is_empty() || kind == Kind::Idle && !body.is_empty();
        has_command |= kind == Kind::Command;
        output_ended |= kind == Kind::Command && has_output;
        if kind == Kind::Other && !is_batch {
            if output_ended || has_label && !mark.is_empty() {
                let message = "a second output; either could be the polynomial, so give only one";
                return Err(Fault::ambiguous(body, message));
            }
            has_label |= !mark.is_empty();
            has_output |= has_command;
        }
    }
    let (mut edits, mut commands, mut is_first) = (Edits::new(text), Vec::new(), true);
    for Line { kind, mark, body, comment } in lines(text).take_while(|_| has_marks) {
        // A new command does not continue the last, but a line that is quoted with `>` may.
        if kind == Kind::Command
            && !has_output
            && !is_batch
            && !std::mem::take(&mut is_first)
            && mark != ">"
        {
            edits.replace(mark, format!("{:1$}", ';', mark.len()).chars());
        } else {
            edits.blank(mark);
        }
        if kind == Kind::Idle || kind != Kind::Other && has_output {
            edits.blank(body);
            commands.extend((kind != Kind::Idle).then_some(body));
        }
        edits.blank(comment);
    }
    Ok((edits.finish(), commands))
}

/// The text with raised exponents as superscripts, and without rules under titles.
pub(super) fn flattened(text: &str, is_batch: bool) -> Parsed<'_, Cow<'_, str>> {
    let mut edits = Edits::new(text);
    let mut lines = text.lines().peekable();
    let (mut above, mut is_framed): (Option<&str>, _) = (None, false);
    while let Some(line) = lines.next() {
        if skip_comments(line).is_empty() {
            continue;
        }
        let below = lines.peek().copied().unwrap_or("");
        if has_bar(line) {
            let is_rule = line.len() > 2 && line.chars().all(|c| "-─=:|+ \t".contains(c));
            let is_last = || is_framed && text[offset(text, line) + line.len()..].trim().is_empty();
            if is_rule && (line.contains(['|', '=']) || above.is_none_or(is_heading) || is_last()) {
                is_framed = true;
                edits.blank(line);
                continue;
            }
            if line.trim() == "-" {
                let message = "a lone `-` may be a missing value or the bar of a stacked fraction";
                return Err(Fault::ambiguous(line.trim_start(), message));
            }
            if above.is_some() {
                let message = "a stacked fraction; give its numerator for the zeros or its \
                               denominator for the poles, or write it on one line with `/`";
                return Err(Fault::ambiguous(line.trim_start(), message));
            }
        } else if let Some(joined) = with_exponents(line, below, above.is_none() && !is_batch)? {
            edits.blank(line);
            edits.replace(below, joined);
            above = lines.next();
            continue;
        }
        above = Some(line);
    }
    Ok(edits.finish())
}

fn has_bar(line: &str) -> bool {
    // Most lines have no two marks side by side, and end in something else.
    let is_mark = |byte: &u8| b"-_= ".contains(byte) || !byte.is_ascii();
    if !line.as_bytes().last().is_some_and(is_mark)
        && !line.as_bytes().windows(3).any(|three| three.iter().all(is_mark))
        && !line.contains('#')
    {
        return false;
    }
    let line = line.split('#').next().unwrap_or(line).trim();
    let is_dashes = !line.is_empty() && line.chars().all(|c| "-_ ".contains(c));
    let is_long = line.len() > 2 && ["---", "─", "===", "___"].iter().any(|bar| line.contains(bar));
    is_dashes || is_long
}

/// Whether `line` is words that cannot be a numerator.
fn is_heading(line: &str) -> bool {
    !line.contains(['^', '*', '+', '='])
        && line.split(|c: char| !c.is_alphabetic()).any(|word| word.len() > 4 && word != "lambda")
}

/// `base` with the numbers of `raised` as superscripts, if they are its exponents.
fn with_exponents<'a>(
    raised: &'a str,
    base: &str,
    is_first: bool,
) -> Parsed<'a, Option<Vec<char>>> {
    let is_whole = |word: &str| {
        let digits = word.strip_prefix('-').unwrap_or(word);
        !digits.is_empty() && digits.bytes().all(|b| b.is_ascii_digit())
    };
    if !raised.bytes().all(|byte| byte.is_ascii_digit() || b" -".contains(&byte))
        || !raised.split(' ').all(|word| word.is_empty() || is_whole(word))
        || !base.contains(char::is_alphabetic)
        || base.contains(['^', ','])
        || base.contains("olumn")
        || !has_variable(base)
    {
        return Ok(None);
    }
    let join = |shift: usize| {
        let mut joined: Vec<char> = base.chars().collect();
        for exponent in raised.split_whitespace() {
            let start = offset(raised, exponent) + shift;
            joined.resize(joined.len().max(start + exponent.len()), ' ');
            let (before, slots) = joined.split_at_mut(start);
            let follows_base = matches!(before, [.., '1', '0'])
                || before.last().is_some_and(|&c| c.is_alphabetic() || c == ')');
            if !follows_base || slots[..exponent.len()].iter().any(|&c| c != ' ') {
                return None;
            }
            for (slot, digit) in slots.iter_mut().zip(exponent.chars()) {
                *slot = SUPERSCRIPTS[digit.to_digit(10).unwrap_or(10) as usize];
            }
        }
        Some(joined)
    };
    let indent = |line: &str| line.len() - line.trim_start().len();
    // NumPy's poly1d starts as `-2 x`, and its first exponent is that term's.
    let mut words = scan::words(base);
    let first_variable = (words.next().is_some_and(|word| {
        word.starts_with('(') || literal::is_decimal(word.trim_end_matches('j'))
    }))
    .then(|| words.next().filter(|word| word.chars().all(char::is_alphabetic)))
    .flatten();
    // A paste often loses the blanks before its first line.
    let lost_indent = first_variable.filter(|_| is_first && indent(raised) == 0);
    let joined = join(0).or_else(|| join(lost_indent.map(|name| offset(base, name) + name.len())?));
    let starts_negative =
        base.trim_start().strip_prefix('-').is_some_and(|rest| !rest.starts_with(' '));
    if joined.is_none()
        && (first_variable.is_some() || starts_negative || indent(raised) > indent(base))
    {
        let message = "these numbers may be terms, or exponents that have slipped from their \
                       places above the next line; write powers with `^`";
        return Err(Fault::ambiguous(raised.trim_start(), message));
    }
    Ok(joined)
}
