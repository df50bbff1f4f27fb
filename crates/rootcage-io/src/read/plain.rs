//! Batches that are only rows of short decimals, which is what a program writes by the million.
//!
//! They are read a part at a time and without long numbers. Every text that is taken here means
//! what [`SeriesReader::lines`] makes of it, and that reads, or refuses, all the rest.

use std::ops::Range;
use std::sync::OnceLock;

use malachite::base::num::arithmetic::traits::Pow;
use malachite::base::num::conversion::traits::RoundingFrom;
use malachite::base::rounding_modes::RoundingMode::Nearest;
use malachite::{Integer, Rational};
use rootcage_ball::parallel::*;
use rootcage_poly::ExactPoly;

use super::digits::eight_digits;
use super::{Basis, Order, SeriesReader, Syntax};
use crate::limits;
use crate::number::power_of_ten;

/// A part ends with the first line that ends after this many bytes.
const PART_BYTES: usize = 1 << 13;
/// With at most these cells and powers of ten, a row is far within every limit.
const MOST_CELLS: usize = 1024;
const MOST_EXPONENT: i32 = 250;

/// `±mantissa * 10^exponent`.
#[derive(Clone, Copy, Debug)]
struct Decimal {
    mantissa: u64,
    exponent: i32,
    is_negative: bool,
}

/// Some whole lines of a plain batch.
#[derive(Clone, Copy, Debug)]
pub struct PlainPart<'a> {
    text: &'a [u8],
    first_line: usize,
    order: Order,
    /// The number of polynomials.
    pub rows: usize,
}

/// The polynomials of a [`PlainPart`]. None is zero.
#[derive(Clone, Debug, Default)]
pub struct PlainRows {
    coefficients: Vec<Decimal>,
    /// The places of each one's coefficients, from the constant to the highest that is not zero.
    pub spans: Vec<Range<usize>>,
    /// The line of each.
    pub lines: Vec<usize>,
}

impl SeriesReader {
    /// The parts of a batch, if each line is blank, a simple comment, or a row of two or more short
    /// decimals. Only the limits on the length and on the number of lines hold for all together.
    #[doc(hidden)]
    pub fn plain_parts<'a>(&self, mut bytes: &'a [u8]) -> Option<Vec<PlainPart<'a>>> {
        let is_list = matches!(self.reader.syntax, None | Some(Syntax::List))
            && self.basis.unwrap_or_default() == Basis::Monomial
            && self.domain.is_none();
        let order =
            self.reader.order.filter(|_| is_list && bytes.len() as u64 <= limits::INPUT_BYTES)?;
        let mut parts: Vec<PlainPart> = Vec::new();
        while !bytes.is_empty() {
            let rest = bytes.get(PART_BYTES..).unwrap_or_default();
            let end = rest.iter().position(|&byte| byte == b'\n');
            let (text, rest) = bytes.split_at(end.map_or(bytes.len(), |end| PART_BYTES + end + 1));
            parts.push(PlainPart { text, first_line: 0, order, rows: 0 });
            bytes = rest;
        }
        let count =
            |part: &PlainPart| part.try_read().map(|(rows, lines)| (rows.lines.len(), lines));
        // Most other texts fail at once.
        count(parts.first()?)?;
        let counts: Vec<Option<(usize, usize)>> = parts.par_iter().map(count).collect();
        let (mut line, mut total) = (1, 0);
        for (part, counts) in parts.iter_mut().zip(counts) {
            let (rows, lines) = counts?;
            (part.first_line, part.rows) = (line, rows);
            (line, total) = (line + lines, total + rows as u64);
        }
        (1..=limits::BATCH).contains(&total).then_some(parts)
    }
}

impl PlainPart<'_> {
    /// The polynomials.
    pub fn read(&self) -> PlainRows {
        self.try_read().expect("it was read before").0
    }

    /// The polynomials, and the number of lines.
    fn try_read(&self) -> Option<(PlainRows, usize)> {
        let (mut rows, mut text, mut lines) = (PlainRows::default(), self.text, 0);
        while !text.is_empty() {
            let start = rows.coefficients.len();
            text = line(text, &mut rows.coefficients)?;
            let row = &mut rows.coefficients[start..];
            if !row.is_empty() {
                if self.order == Order::Descending {
                    row.reverse();
                }
                let degree = row.iter().rposition(|coefficient| coefficient.mantissa != 0)?;
                rows.spans.push(start..start + degree + 1);
                rows.lines.push(self.first_line + lines);
            }
            lines += 1;
        }
        Some((rows, lines))
    }
}

impl PlainRows {
    /// One polynomial, exactly.
    pub fn exact(&self, row: usize) -> ExactPoly {
        let row = &self.coefficients[self.spans[row].clone()];
        let least = row.iter().fold(0, |least, coefficient| coefficient.exponent.min(least));
        let power = |exponent: i32| power_of_ten(exponent.abs_diff(least).into());
        let numerator = |c: &Decimal| -> Integer {
            Integer::from_sign_and_abs(
                !c.is_negative,
                power(c.exponent) * malachite::Natural::from(c.mantissa),
            )
        };
        ExactPoly::from_numerators(row.iter().map(numerator).collect(), Vec::new(), power(0))
    }

    /// Each coefficient as a double and a rest of at most half its last place. Their sum is off by
    /// less than `10u²` of it.
    pub fn pairs(&self) -> Vec<[f64; 2]> {
        self.coefficients.iter().map(Decimal::pair).collect()
    }
}

impl Decimal {
    /// In units of `u²`, the power's pair errs by 1, the product of the two rests that is left out by
    /// 1, the cross products by 1 each, their sum by 2, and the next sum by 3. All stay normal or 0.
    fn pair(&self) -> [f64; 2] {
        static POWERS: [OnceLock<[f64; 2]>; 2 * MOST_EXPONENT as usize + 1] =
            [const { OnceLock::new() }; _];
        let [power, power_rest] =
            *POWERS[(self.exponent + MOST_EXPONENT) as usize].get_or_init(|| {
                let power = Rational::from(10).pow(i64::from(self.exponent));
                let high = f64::rounding_from(&power, Nearest).0;
                [
                    high,
                    f64::rounding_from(
                        power - Rational::try_from(high).expect("it is finite"),
                        Nearest,
                    )
                    .0,
                ]
            });
        // A mantissa is below 10^19, so its double fits a word too.
        let digits = self.mantissa as f64;
        let digits_rest = self.mantissa.wrapping_sub(digits as u64) as i64 as f64;
        let product = digits * power;
        let rest = digits.mul_add(power, -product) + (digits * power_rest + digits_rest * power);
        let high = product + rest;
        let sign = if self.is_negative { -1.0 } else { 1.0 };
        [sign * high, sign * (rest - (high - product))]
    }
}

fn after_spaces(text: &[u8]) -> &[u8] {
    &text[text.iter().take_while(|&&byte| byte == b' ').count()..]
}

fn after_line_end(text: &[u8]) -> Option<&[u8]> {
    match after_spaces(text) {
        [b'\n', rest @ ..] | [b'\r', b'\n', rest @ ..] | rest @ [] => Some(rest),
        _ => None,
    }
}

/// Appends the cells of the first line, and returns the lines after it. Cells are parted by spaces,
/// or all by the same one of a tab, a comma, and a comma with a space. Commas may be in brackets.
fn line<'a>(text: &'a [u8], cells: &mut Vec<Decimal>) -> Option<&'a [u8]> {
    if let Some(words) = text.strip_prefix(b"# ") {
        let is_simple = |byte: &&u8| byte.is_ascii_alphanumeric() || b" ,.:_-".contains(byte);
        return after_line_end(&words[words.iter().take_while(is_simple).count()..]);
    }
    if let Some(rest) = after_line_end(text) {
        return Some(rest);
    }
    let inside = text.strip_prefix(b"[");
    let mut rest = decimal(inside.unwrap_or_else(|| after_spaces(text)), cells)?;
    let separator =
        [&b", "[..], b",", b"\t", b" "].into_iter().find(|mark| rest.starts_with(mark))?;
    for _ in 1..MOST_CELLS {
        let cell = rest.strip_prefix(separator)?;
        rest = decimal(if separator == b" " { after_spaces(cell) } else { cell }, cells)?;
        let closed = match inside {
            Some(_) => rest.strip_prefix(b"]").filter(|_| separator[0] == b','),
            None => Some(rest),
        };
        if let Some(after) = closed.and_then(after_line_end) {
            return Some(after);
        }
    }
    None
}

/// Appends the decimal that starts `text`, and returns what follows it. A zero before another digit
/// is left to the full reader, since `1,000` may be one number.
fn decimal<'a>(text: &'a [u8], cells: &mut Vec<Decimal>) -> Option<&'a [u8]> {
    let is_negative = text.first() == Some(&b'-');
    let (text, mut mantissa) = (&text[usize::from(is_negative)..], 0);
    if matches!(text, [b'0', b'0'..=b'9', ..]) {
        return None;
    }
    let (mut rest, mut exponent) = (digits(text, &mut mantissa)?, 0);
    if let [b'.', fraction @ ..] = rest {
        rest = digits(fraction, &mut mantissa)?;
        exponent = -i32::from(u16::try_from(fraction.len() - rest.len()).ok()?);
    }
    if let [b'e' | b'E', signed @ ..] = rest {
        let (sign, unsigned) = match signed {
            [b'-', unsigned @ ..] => (-1, unsigned),
            [b'+', unsigned @ ..] | unsigned => (1, unsigned),
        };
        let mut size: u64 = 0;
        rest = digits(unsigned, &mut size)?;
        exponent += sign * i32::from(u16::try_from(size).ok()?);
    }
    cells.push(Decimal { mantissa, exponent, is_negative });
    (exponent.abs() <= MOST_EXPONENT).then_some(rest)
}

/// Appends one or more digits to `value`, which stays below 10^19, and returns what follows them.
#[inline]
fn digits<'a>(text: &'a [u8], value: &mut u64) -> Option<&'a [u8]> {
    let mut rest = text;
    while let Some((eight, after)) = rest.split_first_chunk::<8>()
        && *value < 10u64.pow(11)
        && eight.iter().fold(true, |all, byte| all & byte.is_ascii_digit())
    {
        (*value, rest) = (*value * 10u64.pow(8) + eight_digits(*eight), after);
    }
    while let [digit @ b'0'..=b'9', after @ ..] = rest {
        if *value >= 10u64.pow(18) {
            return None;
        }
        (*value, rest) = (*value * 10 + u64::from(digit - b'0'), after);
    }
    (rest.len() < text.len()).then_some(rest)
}

#[cfg(test)]
mod tests {
    use malachite::base::num::arithmetic::traits::Abs;
    use quickcheck::{Gen, QuickCheck};

    use super::*;
    use crate::read::{Coefficients, Reader};

    /// Whether the text is plain. If so, it must mean what the full reader says.
    fn agrees(text: &str, order: Order) -> bool {
        let reader = Reader::default().order(order).series(None, None);
        let Some(parts) = reader.plain_parts(text.as_bytes()) else { return false };
        let mut full = reader.lines(text.as_bytes()).expect(text).into_iter();
        for rows in parts.iter().map(PlainPart::read) {
            let pairs = rows.pairs();
            for (row, span) in rows.spans.iter().enumerate() {
                let (line, reading) = full.next().unwrap();
                let Coefficients::Exact(exact) = reading.coefficients else { panic!("{text}") };
                assert_eq!(
                    (line, &exact, reading.warnings),
                    (rows.lines[row], &rows.exact(row), vec![]),
                    "{text}"
                );
                assert_eq!(span.len(), exact.degree() + 1);
                for (power, pair) in pairs[span.clone()].iter().enumerate() {
                    let [high, low] = pair.map(|part| Rational::try_from(part).unwrap());
                    let error = (exact.coefficient(power).0 - &high - &low).abs();
                    assert!(
                        error << 106 <= (&high).abs() * Rational::from(10)
                            && low.abs() << 53 <= high.abs()
                    );
                }
            }
        }
        assert!(full.next().is_none(), "{text}");
        true
    }

    #[test]
    fn plain_rows_mean_what_the_full_reader_says() {
        fn property(draws: Vec<(u64, u8, u8)>, style: u8) {
            let usual = [" ", ", ", ",", "\t"][usize::from(style % 4)];
            let odd = [
                "\n",
                "\n",
                "\r\n",
                "\n\n",
                " \n",
                "\n# a, b\n",
                "\n ",
                "  ",
                ",",
                "-",
                " - ",
                ".",
                "\r",
            ];
            let mut text = String::new();
            for (digits, form, gap) in draws {
                let (value, short) = (digits as i64 as f64 / 3e17, digits % 3000);
                text += &match form % 8 {
                    0 => format!("{value}"),
                    1 => format!("{value:.18e}"),
                    2 => format!("{digits}E{}", i32::from(gap) * 2 - 255),
                    3 => format!("-{short}"),
                    4 => format!("{:03}", short % 300),
                    5 => format!("{}.{short}e+0{}", gap % 3, gap % 10),
                    _ => format!("{}", short >> (gap % 12)),
                };
                text += odd.get(usize::from(gap % 48)).unwrap_or(&usual);
            }
            let text = text.strip_suffix(usual).unwrap_or(&text);
            let order = if style & 4 == 0 { Order::Ascending } else { Order::Descending };
            agrees(text, order);
            agrees(&format!("[{}]", text.replace('\n', "]\n[")), order);
        }
        let property: fn(Vec<(u64, u8, u8)>, u8) = property;
        QuickCheck::new().rng(Gen::from_size_and_seed(9, 17)).tests(6000).quickcheck(property);
    }

    #[test]
    fn what_programs_write_is_plain_and_what_is_in_doubt_is_not() {
        let long = "1.5 -2 3e-7\n\n".repeat(2000);
        for text in ["# a b\n-1.000000000000000021e-02 0 3\r\n1,2\n[0.5, -1, 0]\n1\t2", &long] {
            assert!(agrees(text, Order::Descending));
        }
        for text in
            ["1,000", "1,5, 2,5", "1 - 2", "0 0", "7", "", "1 2\nx", "1 2,", "1 1e999", "1 nan"]
        {
            assert!(!agrees(text, Order::Ascending), "{text}");
        }
    }
}
