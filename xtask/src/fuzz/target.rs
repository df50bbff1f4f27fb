//! The readers under test, and what each must do with any input.

use clap::ValueEnum;
use rootcage::{
    Basis, Cause, Coefficients, Error, Oracle, Order, Polynomial, ReadError, Reader, Reading,
    Syntax,
};

use super::values;
use crate::Result;

#[derive(Clone, Copy, Debug, ValueEnum)]
pub enum Target {
    Expression,
    /// Programs and long products, kept as they are written
    Forms,
    /// Lists and CSV
    List,
    /// Lists in a basis, on a domain
    Series,
    /// Lists of complex numbers
    Points,
    /// What other programs print, with their prompts
    Pasted,
    Pol,
    Ccl,
    /// The numbers in flags
    Flags,
    /// Any syntax, detected, whole and as a batch
    Detected,
}

const EXPRESSIONS: &[&str] = &[
    "x^5 - x - 1",
    "p(z) = 2z(z + 1/2)^{3} - 1.5e-3z² + (1 + 2i)/3;",
    "(x - sqrt(2))^3 (x - pi) = exp(i pi/3) + ln 2",
    "z^2 - 2 cos(pi/7) z + np.sin(1)^2",
    "f := t**2 +\n 2^(1/3) t # note\n - 3j/(1 - 2^-5)",
    "1 - 1.8z^-1 + (z - 1)/(z^2 - pi) = 1/(z + 2)^2",
    "$f(x) = \\frac{1}{2}x^{3} - \\left[x + \\sqrt[3]{2}\\right]\\cdot 2 T_2(x)$",
    "Solve[2.5`20*^-3 s^2 + Sqrt[2] s == LegendreP[3, s], s]",
    "Poly(Rational(1, 3)*y**2 - 6.68 E-7*y + 1.0d0, y, domain='QQ')",
];
const FORMS: &[&str] = &[
    "u = x^2 + x + 1; u^70 + x",
    "(x + 1)^80 - x^80 - 1",
    "(x - sqrt 2)^2 (x^2 - 2)^40 T_70(x)/3",
    "n = 7\np[0] = 1\np[k+1] = x p[k]^2 + 1\np[n] = x",
    "p[0] = 1; p[1] = x; p[k] = ((2k-1) x p[k-1] - (k-1) p[k-2]) / k; p[70] + P_3(2x)",
];
const PASTED: &[&str] = &[
    ">> p\np =\n\n   1.0e+03 *\n\n Columns 1 through 2\n\n 0.1 + 2.0i  -1.5 - 0.5i\n Column 3\n 7\n",
    ">>> print(p)\n   3     2\n2 x - 5 x + 1 x - 7\n",
    "syms x\np = [1 -sqrt(2) ...\n 1]'; % note\nr = roots(p)",
    "> c(1L,\n+ 2)\n[1]  6 -5\n[3]  7\n",
    "Out[1]= 1 + 2 #1 + #1^5 &",
    "2-element Vector{Rational}:\n 1//3\n -2 + 1im",
    "Title\n-----\n  s + 2\n-------\ns^2 + 1",
    "np.polynomial.Legendre([1., 0., 3.], domain=[0., 4.], window=[-1, 1], symbol='x')",
    "{\"basis\": \"bernstein\", \"order\": \"asc\", \"coefficients\": [1, 2], \"degree\": 1}",
    "np.poly([1, (1.0+2.0j), pi])",
];
const LISTS: &[&str] = &[
    "1, 0, -2.5e3, 1/3",
    "value\n\"1\"\n-2 # note\n1 + 2i\n",
    "sep=;\n1;2^-53;3;;",
    "A report,,\n,,\na2,a1,a0\n1,2,3\n",
    "array([ 1. +0.j -2.5+1.j\n 3. -2.j], dtype=complex)",
    "{\"coefficients\": [1, \"1/3\", (1+2j), np.float64(2.5)]}",
    "power;re;im;note\n3;2,5;0;\"a\nb\"\n0;-7;1;c\n",
    "| x^2 | x | 1 |\n|---|---|---|\n| 1 | 0 | -2 |",
    "power,2,0\ncoefficient,1,-2",
    "[{\"re\": 1, \"im\": 0}, {\"re\": 2, \"im\": 3}]",
    "(1.0,2.0) (3.0D+00,4.0)",
    "{2: 1, 0: -2}",
];
const POLS: &[&str] = &[
    "! note\nDegree=2;\nMonomial;\nReal;\nRational;\n\n-3\n1/2\n2.5e1\n",
    "Degree=3; Chebyshev; Sparse; Precision=53; 3 1 0 0 1 0 1 0 1",
    "Degree=2; Secular; Real; 2 1/3 3 -1",
    "Degree=1;;\nReal; Integer; a note\n-2@1 1\n",
    "drq 0 2 -3 1 1 2 2 1",
    "scf\n15\n9\n2\n9 5e-1 1\n0 -3 0\n",
];
const CCLS: &[&str] = &["3  -2 0 1\n", "# note\n4\n1/3\n-7/2\n0.5\n1e3\n"];
const FLAGS: &[&str] = &["16", "-1/8", "2^-53", "1e-30", "0,1/2,2^-3", "-inf,1.5", "left,-0.5"];

pub struct Outcome {
    /// The size of what was read, unless it was refused.
    pub bits: Option<f64>,
    /// Equal for inputs that took much the same path.
    pub kind: String,
    /// How often the input was read, since a form is held against its coefficients.
    pub readings: u32,
}

impl Target {
    pub fn samples(self) -> Vec<&'static str> {
        match self {
            Target::Expression => EXPRESSIONS.into(),
            Target::Forms => FORMS.into(),
            Target::List | Target::Series | Target::Points => LISTS.into(),
            Target::Pasted => PASTED.into(),
            Target::Pol => POLS.into(),
            Target::Ccl => CCLS.into(),
            Target::Flags => FLAGS.into(),
            Target::Detected => {
                [EXPRESSIONS, LISTS, PASTED, POLS, &["Title\nx - 1\n\n1 2\n"]].concat()
            }
        }
    }

    pub fn read(self, input: &[u8]) -> Result<Outcome> {
        let reader = Reader::default().order(Order::Ascending);
        let one = |reader: Reader| reader.bytes(input).map(|reading| vec![reading]);
        let result = match self {
            Target::Expression => one(reader.syntax(Syntax::Expression)),
            Target::Forms => return form(reader, input),
            Target::List => one(reader.syntax(Syntax::List)),
            Target::Series => {
                let basis = Basis::NAMED[input.len() % Basis::NAMED.len()].1;
                let domain = input.len().is_multiple_of(3).then(|| [1.into(), 4.into()]);
                reader.series(basis, domain).bytes(input).map(|reading| vec![reading])
            }
            Target::Points => reader.points(input).map(|_| Vec::new()),
            Target::Pasted => match one(Reader::default()) {
                Err(ReadError { cause: Cause::OrderNeeded, .. }) => one(reader),
                result => result,
            },
            Target::Pol => one(reader.syntax(Syntax::Pol)),
            Target::Ccl => one(reader.syntax(Syntax::Ccl)),
            Target::Flags => return flags(&String::from_utf8_lossy(input)),
            Target::Detected if input.len().is_multiple_of(2) => one(reader),
            Target::Detected => {
                reader.lines(input).map(|lines| lines.into_iter().map(|line| line.1).collect())
            }
        };
        result.map_or_else(|error| refused(&error, input), accepted)
    }
}

/// A form has the degree of its coefficients, and is refused only if they are.
fn form(reader: Reader, input: &[u8]) -> Result<Outcome> {
    /// Larger ones take too long to read a second time.
    const MOST_DEGREE: usize = 300;
    const MOST_BYTES: usize = 500;
    let plain = || reader.bytes(input).map_err(Error::from).and_then(Polynomial::try_from);
    let degree = match reader.bytes_as_written(input).map(Polynomial::try_from) {
        Err(error) if matches!(error.cause, Cause::Limit(_)) => return refused(&error, input),
        Err(error) if plain().is_ok() => {
            return Err(format!("only the form is refused: {error}").into());
        }
        Err(error) => return Ok(Outcome { readings: 2, ..refused(&error, input)? }),
        Ok(Err(Error::ZeroPolynomial)) => return accepted(Vec::new()),
        Ok(polynomial) => polynomial?.degree(),
    };
    let is_small = degree <= MOST_DEGREE && input.len() <= MOST_BYTES;
    if is_small && plain().is_ok_and(|plain| plain.degree() != degree) {
        return Err(format!("the form has the wrong degree, {degree}").into());
    }
    let (bits, kind) = (Some(64.0 * (degree + 1) as f64), (degree + 1).ilog2().to_string());
    Ok(Outcome { bits, kind, readings: 1 + u32::from(is_small) })
}

fn accepted(readings: Vec<Reading>) -> Result<Outcome> {
    let (mut bits, mut kind) = (0.0, String::new());
    for reading in readings {
        let warnings = reading.warnings.len();
        reading.warnings.iter().try_for_each(|warning| wording(&warning.to_string()).map(drop))?;
        reads_back(&reading.coefficients)?;
        let polynomial = match Polynomial::try_from(reading) {
            Err(Error::ZeroPolynomial) => continue,
            // Any other refusal would come without a place.
            converted => converted?,
        };
        let terms = polynomial.degree() as u64 + 1;
        let exact = polynomial.exact().map(|exact| (exact.is_real(), exact.bit_size()));
        let longest = exact.map_or(0, |exact| exact.1);
        bits += polynomial.exact().map_or(terms, |exact| exact.support().count() as u64) as f64
            * longest as f64
            + 64.0 * terms as f64;
        let real = exact.map(|exact| exact.0);
        kind = format!("{warnings} {real:?} {} {}", terms.ilog2(), (longest + 1).ilog2());
    }
    Ok(Outcome { bits: Some(bits), kind, readings: 1 })
}

/// What `rootcage read` prints must be the same polynomial again.
fn reads_back(coefficients: &Coefficients) -> Result<()> {
    /// Larger ones take too long to print.
    const MOST_BITS: u64 = 20_000;
    let is_small = match coefficients {
        Coefficients::Exact(exact) => {
            let longest = exact.bit_size() + exact.denominator().limb_count() * 64;
            (exact.degree() as u64 + 1) * (longest + 1) < MOST_BITS
        }
        Coefficients::Inexact(formula) => formula.degree() < 20,
    };
    if !is_small {
        return Ok(());
    }
    let text = coefficients.to_string();
    let is_same =
        match (coefficients, Reader::default().text(&text).map(|again| again.coefficients)) {
            (Coefficients::Exact(first), Ok(Coefficients::Exact(second))) => *first == second,
            (Coefficients::Inexact(first), Ok(Coefficients::Inexact(second))) => {
                let [first, second] =
                    [first, &second].map(|formula| formula.approximate(40).coefficients);
                first.len() == second.len()
                    && first.iter().zip(&second).all(|(a, b)| a.sub(b, 80).may_be_zero())
            }
            (_, Err(error)) => matches!(error.cause, Cause::Limit(_)),
            _ => false,
        };
    if is_same { Ok(()) } else { Err(format!("`{text:.200}` does not read back the same").into()) }
}

fn refused(error: &ReadError, input: &[u8]) -> Result<Outcome> {
    // In UTF-16 other bytes end a line, so only the length bounds the place.
    let plain = input.is_ascii() && !input.contains(&0) && !input.contains(&b'\r');
    let mut lines = input.split(|&byte| byte == b'\n');
    let length = match error.line.checked_sub(1) {
        Some(before) if plain => lines.nth(before).map(<[u8]>::len),
        Some(before) => input.len().checked_sub(before),
        None => None,
    };
    if !length.is_some_and(|length| (1..=length + 1).contains(&error.column)) {
        return Err(format!("a place outside the input in \"{error}\"").into());
    }
    let place = (error.line.min(4), error.column.ilog2());
    let kind = format!("{} {place:?}", wording(&error.cause.to_string())?);
    Ok(Outcome { bits: None, kind, readings: 1 })
}

/// A message without what it quotes, if it is fit to show.
fn wording(message: &str) -> Result<String> {
    const MOST_CHARACTERS: usize = 250;
    let length = message.chars().count();
    if !(1..=MOST_CHARACTERS).contains(&length) || message.contains(char::is_control) {
        return Err(format!("an unreadable message, {message:.300?}").into());
    }
    let (before, after) = (message.split('`').next(), message.rsplit('`').next());
    Ok(before.into_iter().chain(after).flat_map(str::chars).filter(|c| !c.is_numeric()).collect())
}

/// The place of a bad value is its flag, which clap names.
fn flags(text: &str) -> Result<Outcome> {
    let verdict = match text.matches(',').count() {
        0 if text.len().is_multiple_of(2) => values::whole(text).map(drop),
        0 => values::seconds(text).map(drop),
        1 if text.starts_with(['l', 'r', 'u']) => values::half_plane(text).map(drop),
        1 => values::ends(text).map(drop),
        _ => values::numbers::<3>(text).map(drop),
    };
    let message = verdict.err().map(|message| wording(&message)).transpose()?;
    let kind = format!("{message:?} {}", text.len().min(24));
    Ok(Outcome { bits: message.is_none().then_some(0.0), kind, readings: 1 })
}
