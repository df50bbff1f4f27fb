//! The tokens of an expression.

use crate::read::comment::starts_comment;
use crate::read::dialect::{self, among};
use crate::read::error::{Cause, Fault, Parsed, excerpt, offset};
use crate::read::literal::{self, Notation, after_decimal};
use crate::read::tree::Function;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Kind {
    Decimal,
    /// Python's `3j`.
    Imaginary,
    Superscript,
    /// A character such as `½`.
    Vulgar([u8; 2]),
    /// The variable, or a name from the tables of the dialects.
    Name,
    I,
    Pi,
    E,
    Function(Function),
    /// LaTeX's `\frac`.
    Frac,
    /// One of `+ - * / ^ = ; ( ) [ ] { }`.
    Symbol(char),
    /// A character that is part of no expression. It may start a list or a lambda.
    Stray,
    End,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Token<'a> {
    pub kind: Kind,
    pub text: &'a str,
    pub starts_line: bool,
    pub follows_blank: bool,
}

pub(in crate::read) const SUPERSCRIPTS: [char; 11] =
    ['⁰', '¹', '²', '³', '⁴', '⁵', '⁶', '⁷', '⁸', '⁹', '⁻'];

/// The constant or function of this name.
pub(super) fn reserved(name: &str) -> Option<Kind> {
    const IN_ANY_CASE: [(&str, Kind); 7] = [
        ("i", Kind::I),
        ("pi", Kind::Pi),
        ("e", Kind::E),
        ("sqrt", Kind::Function(Function::Sqrt)),
        ("exp", Kind::Function(Function::Exp)),
        ("ln", Kind::Function(Function::Ln)),
        ("log", Kind::Function(Function::Ln)),
    ];
    match dialect::unqualified(name) {
        "im" => Some(Kind::I),
        "π" | "M_PI" => Some(Kind::Pi),
        name => {
            IN_ANY_CASE.iter().find(|entry| entry.0.eq_ignore_ascii_case(name)).map(|entry| entry.1)
        }
    }
}

/// The value of a superscript. One that is too long for the type is its largest.
pub(in crate::read) fn lowered(superscript: &str) -> Option<i64> {
    let (sign, digits) =
        superscript.strip_prefix('⁻').map_or((1, superscript), |digits| (-1, digits));
    let value = digits.chars().try_fold(0i64, |value, c| {
        let digit = SUPERSCRIPTS[..10].iter().position(|&known| known == c)?;
        Some(value.saturating_mul(10).saturating_add(digit as i64))
    });
    value.filter(|_| !digits.is_empty()).map(|value| sign * value)
}

pub(super) fn is_name_part(c: char) -> bool {
    // Raised letters are exponents, and most other numerals are fractions.
    let is_raised = matches!(c, 'ª' | 'º' | 'ʰ'..='˿' | 'ᴬ'..='ᶿ' | '⁰'..='ⁿ');
    c.is_ascii_alphanumeric()
        || matches!(c, '_' | '₀'..='₉')
        || !c.is_ascii() && c.is_alphabetic() && c != 'π' && !is_raised
}

/// The name of the LaTeX command that starts `text`, and what follows it.
fn command(text: &str) -> Option<(&str, &str)> {
    let text = text.strip_prefix('\\')?;
    let letters = text.bytes().take_while(u8::is_ascii_alphabetic).count();
    text.split_at_checked(letters.max(1))
}

/// What follows `close`, if that comes soon. Looking further would make unclosed ones slow.
fn after_near<'a>(text: &'a str, close: &str) -> Option<&'a str> {
    Some(&text[text[..text.floor_char_boundary(256)].find(close)? + close.len()..])
}

/// Skips what is no token, and tells whether that ends a line.
pub(super) fn skip_blanks(input: &str) -> (&str, bool) {
    let (mut text, mut breaks) = (input, false);
    loop {
        let rest = text.trim_start();
        breaks |= text[..offset(text, rest)].contains('\n');
        let is_apart = rest.len() < input.len();
        let next_line =
            |mark| rest.strip_prefix::<&str>(mark)?.trim_start_matches(' ').strip_prefix('\n');
        text = match rest.as_bytes().first() {
            // Here `!` would be a factorial and `//` a quotient, not comments.
            Some(b'#' | b'`' | b'%')
                if starts_comment(rest) && (is_apart || !rest.starts_with('%')) =>
            {
                &rest[rest.find('\n').unwrap_or(rest.len())..]
            }
            Some(b'(')
                if let Some(after) =
                    rest.strip_prefix("(* ").and_then(|note| after_near(note, "*)")) =>
            {
                after
            }
            Some(b'$' | b'`') => {
                breaks = true;
                &rest[1..]
            }
            // It ends a pure function, continues a line of Fortran, or lines up LaTeX.
            Some(b'&')
                if breaks
                    || rest[1..]
                        .trim_start_matches(' ')
                        .chars()
                        .next()
                        .is_none_or(|c| "\n;)=".contains(c)) =>
            {
                &rest[1..]
            }
            Some(b'@') if breaks && rest[1..].starts_with(' ') => &rest[1..],
            Some(b'.' | b'\\') if let Some(after) = next_line("...").or(next_line("\\")) => after,
            Some(b'\\') => match command(rest) {
                Some((name, after)) if name == " " || among(dialect::TEX_BLANKS, name) => after,
                Some((name, after)) if among(dialect::TEX_BREAKS, name) => {
                    breaks = true;
                    let argument =
                        after.strip_prefix('{').filter(|_| among("begin end label", name));
                    argument.and_then(|name| after_near(name, "}")).unwrap_or(after)
                }
                _ => return (rest, breaks),
            },
            _ => return (rest, breaks),
        };
    }
}

/// The first token of `input`, and what follows it.
pub(super) fn next(input: &str, notation: Notation) -> (Token<'_>, &str) {
    let (start, starts_line) = skip_blanks(input);
    let follows_blank = start.len() < input.len();
    let Some(first) = start.chars().next() else {
        return (Token { kind: Kind::End, text: &input[..0], starts_line, follows_blank }, start);
    };
    let (kind, rest) = kind(start, first, notation);
    (Token { kind, text: &start[..offset(start, rest)], starts_line, follows_blank }, rest)
}

fn kind(text: &str, first: char, notation: Notation) -> (Kind, &str) {
    // These start no longer spelling, and are most of a long sum's tokens.
    if matches!(first, '+' | '-' | '^' | '(' | ')') || first == '*' && !text.starts_with("**") {
        return (Kind::Symbol(first), &text[1..]);
    }
    if let Some(rest) = after_decimal(text, notation) {
        return match rest.strip_prefix(['j', 'J']) {
            Some(rest) if !rest.starts_with(is_name_part) => (Kind::Imaginary, rest),
            _ => (Kind::Decimal, rest),
        };
    }
    let after_first = &text[first.len_utf8()..];
    if is_name_part(first) && !first.is_numeric() {
        let rest = after_name(text);
        let name = &text[..offset(text, rest)];
        if name.len() == 1 && !"eEiI".contains(first) {
            return (Kind::Name, rest);
        }
        return match reserved(name) {
            _ if literal::is_not_finite(dialect::unqualified(name)) => (Kind::Stray, rest),
            // SymPy's `im(z)` is a function.
            Some(Kind::I) if name == "im" && rest.starts_with('(') => (Kind::Stray, rest),
            known => (known.unwrap_or(Kind::Name), rest),
        };
    }
    // NumPy's LaTeX has `{T}_{3}`.
    let braced = text
        .strip_prefix('{')
        .map(|rest| rest.trim_start_matches(|c: char| c.is_ascii_alphabetic()));
    if let Some(subscript) = braced.and_then(|rest| rest.strip_prefix('}'))
        && subscript.starts_with('_')
    {
        return (Kind::Name, after_name(subscript));
    }
    let spelled = |&(spelling, symbol)| Some((Kind::Symbol(symbol), text.strip_prefix(spelling)?));
    if let Some(found) = dialect::SYMBOLS.iter().find_map(spelled) {
        return found;
    }
    let kind = match first {
        '+' | '-' | '*' | '/' | '^' | '=' | ';' | '(' | ')' | '[' | ']' | '{' | '}' => {
            Kind::Symbol(first)
        }
        'π' => Kind::Pi,
        '√' => Kind::Function(Function::Sqrt),
        // The end of a sentence, or of a statement of Maple.
        '.' | ',' if skip_blanks(after_first).0.is_empty() => Kind::Symbol(';'),
        ':' if matches!(skip_blanks(after_first), ("", _) | (_, true)) => Kind::Symbol(';'),
        '#' if !after_first.starts_with(char::is_alphabetic) => {
            return (Kind::Name, after_first.trim_start_matches(|c: char| c.is_ascii_digit()));
        }
        // Maxima's constants.
        '%' => {
            let rest = after_first.trim_start_matches(is_name_part);
            return (
                reserved(&after_first[..offset(after_first, rest)]).unwrap_or(Kind::Stray),
                rest,
            );
        }
        '\\' if let Some((name, rest)) = command(text) => {
            let kind = match name {
                "cdot" | "times" | "ast" => Kind::Symbol('*'),
                "div" => Kind::Symbol('/'),
                "frac" | "dfrac" | "tfrac" => Kind::Frac,
                "cos" | "sin" if skip_blanks(rest).0.starts_with('(') => Kind::Name,
                _ if among(dialect::TEX_LETTERS, name) => Kind::Name,
                _ => reserved(name).unwrap_or(Kind::Stray),
            };
            return (kind, rest);
        }
        _ if SUPERSCRIPTS.contains(&first) => {
            return (Kind::Superscript, text.trim_start_matches(SUPERSCRIPTS));
        }
        _ => {
            let vulgar = dialect::VULGAR_FRACTIONS.iter().find(|entry| entry.0 == first);
            vulgar.map_or(Kind::Stray, |entry| Kind::Vulgar(entry.1))
        }
    };
    (kind, after_first)
}

/// What follows a name such as `x`, `np.poly1d` or `T_{12}`.
fn after_name(mut text: &str) -> &str {
    loop {
        let rest = text.trim_start_matches(is_name_part);
        let subscript =
            rest.strip_prefix('{').filter(|_| text[..offset(text, rest)].ends_with('_'));
        match subscript.and_then(|inner| inner.trim_start_matches(is_name_part).strip_prefix('}')) {
            Some(after) => return after,
            None if rest.starts_with('.')
                && rest[1..].starts_with(|c: char| c.is_ascii_alphabetic()) =>
            {
                text = &rest[1..]
            }
            None => return rest,
        }
    }
}

/// Why a stray token is part of no expression.
pub(super) fn stray<T>(text: &str) -> Parsed<'_, T> {
    Err(match text {
        _ if literal::is_not_finite(dialect::unqualified(text)) => {
            Fault::new(text, Cause::NotFinite(text.into()))
        }
        "," => Fault::ambiguous(
            text,
            "a comma in an expression; write decimals with a point, and no thousands separator",
        ),
        "\u{fffd}" => Fault::malformed(text, "a byte that is not UTF-8; save the input as UTF-8"),
        _ => Fault::malformed(text, format!("unexpected `{}`", excerpt(text))),
    })
}

/// The tokens of `text`, each with what follows it.
pub(super) fn tokens(mut text: &str) -> impl Iterator<Item = (Token<'_>, &str)> {
    std::iter::from_fn(move || {
        let token;
        (token, text) = next(text, Notation::Printed);
        (token.kind != Kind::End).then_some((token, text))
    })
}
