//! The tokens of an expression.

use crate::read::comment::{skip_comments, starts_comment};
use crate::read::error::{Cause, Fault, Parsed, excerpt};
use crate::read::literal::{self, after_decimal};

use super::function::Function;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Kind {
    Real,
    /// Python's `3j`.
    Imaginary,
    Superscript,
    Variable,
    I,
    Pi,
    E,
    Function(Function),
    /// One of `+ - * / ^ = ; ( ) { }`.
    Symbol(char),
    End,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Token<'a> {
    pub kind: Kind,
    pub text: &'a str,
    pub starts_line: bool,
}

const SUPERSCRIPTS: [char; 11] = ['⁰', '¹', '²', '³', '⁴', '⁵', '⁶', '⁷', '⁸', '⁹', '⁻'];

const SYMBOLS: [(&str, char); 10] = [
    ("**", '^'),
    ("==", '='),
    (":=", '='),
    ("×", '*'),
    ("·", '*'),
    ("⋅", '*'),
    ("∗", '*'),
    ("\\cdot", '*'),
    ("\\times", '*'),
    ("÷", '/'),
];

/// The constant or function of this name, in any letter case.
pub(super) fn reserved(name: &str) -> Option<Kind> {
    const NAMES: [(&str, Kind); 9] = [
        ("i", Kind::I),
        ("pi", Kind::Pi),
        ("π", Kind::Pi),
        ("e", Kind::E),
        ("sqrt", Kind::Function(Function::Sqrt)),
        ("√", Kind::Function(Function::Sqrt)),
        ("exp", Kind::Function(Function::Exp)),
        ("ln", Kind::Function(Function::Ln)),
        ("log", Kind::Function(Function::Ln)),
    ];
    NAMES.iter().find(|entry| entry.0.eq_ignore_ascii_case(name)).map(|entry| entry.1)
}

/// A superscript in plain characters.
pub(super) fn lowered(superscript: &str) -> String {
    let plain = |c| Some(char::from(b"0123456789-"[SUPERSCRIPTS.iter().position(|&s| s == c)?]));
    superscript.chars().map_while(plain).collect()
}

pub(super) fn is_name_part(c: char) -> bool {
    (c.is_alphanumeric() || c == '_') && c != 'π' && !SUPERSCRIPTS.contains(&c)
}

/// The first token of `input`, and what follows it.
pub(super) fn next(input: &str) -> Parsed<'_, (Token<'_>, &str)> {
    let start = input.trim_start();
    // Here `!` would be a factorial and `//` a quotient, not comments.
    let start = if starts_comment(start) && !start.starts_with("//") {
        skip_comments(start)
    } else {
        start
    };
    let starts_line = input[..input.len() - start.len()].contains('\n');
    let Some(first) = start.chars().next() else {
        return Ok((Token { kind: Kind::End, text: &input[..0], starts_line }, start));
    };
    let (kind, rest) = kind(start, first)?;
    Ok((Token { kind, text: &start[..start.len() - rest.len()], starts_line }, rest))
}

fn kind(text: &str, first: char) -> Parsed<'_, (Kind, &str)> {
    if let Some(rest) = after_decimal(text) {
        return Ok(match rest.strip_prefix(['j', 'J']) {
            Some(rest) if !rest.starts_with(is_name_part) => (Kind::Imaginary, rest),
            _ => (Kind::Real, rest),
        });
    }
    let spelled = |&(spelling, symbol)| Some((Kind::Symbol(symbol), text.strip_prefix(spelling)?));
    if let Some(found) = SYMBOLS.iter().find_map(spelled) {
        return Ok(found);
    }
    let after_first = &text[first.len_utf8()..];
    match first {
        '+' | '-' | '*' | '/' | '^' | '=' | ';' | '(' | ')' | '{' | '}' => {
            Ok((Kind::Symbol(first), after_first))
        }
        'π' => Ok((Kind::Pi, after_first)),
        '√' => Ok((Kind::Function(Function::Sqrt), after_first)),
        _ if SUPERSCRIPTS.contains(&first) => {
            Ok((Kind::Superscript, text.trim_start_matches(SUPERSCRIPTS)))
        }
        _ if first.is_alphabetic() || first == '∞' => {
            let rest = after_first.trim_start_matches(is_name_part);
            let name = &text[..text.len() - rest.len()];
            if literal::is_not_finite(name) {
                return Err(Fault::new(text, Cause::NotFinite(name.into())));
            }
            Ok((reserved(name).unwrap_or(Kind::Variable), rest))
        }
        ',' => Err(Fault::ambiguous(
            text,
            "a comma in an expression; write decimals with a point, and no thousands separator",
        )),
        char::REPLACEMENT_CHARACTER => {
            Err(Fault::malformed(text, "a byte that is not UTF-8; save the input as UTF-8"))
        }
        _ => Err(Fault::malformed(text, format!("unexpected `{}`", excerpt(&first.to_string())))),
    }
}

/// The tokens of `text`, up to its end or first fault.
pub(super) fn tokens(mut text: &str) -> impl Iterator<Item = Token<'_>> {
    std::iter::from_fn(move || {
        let token;
        (token, text) = next(text).ok()?;
        (token.kind != Kind::End).then_some(token)
    })
}
