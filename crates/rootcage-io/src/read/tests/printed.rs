//! Random polynomials, printed as each program prints them and read back.

use super::*;

/// Real and imaginary parts in hundredths, highest power first. The first is not zero.
type Hundredths = Vec<[i64; 2]>;

fn random_coefficients(random: &mut Gen, is_complex: bool) -> Hundredths {
    let length = 3 + usize::arbitrary(random) % 11;
    let mut part = |is_used: bool| match u8::arbitrary(random) % 4 {
        0 => 0,
        1 => i64::from(is_used) * 100 * (i64::from(u8::arbitrary(random) % 5) - 2),
        _ => i64::from(is_used) * i64::from(i16::arbitrary(random)),
    };
    let mut coefficients: Hundredths =
        (0..length).map(|_| [part(true), part(is_complex)]).collect();
    coefficients[0][0] |= 1;
    coefficients
}

fn value(coefficients: &Hundredths) -> ExactPoly {
    let [re, im] = [0, 1].map(|part| coefficients.iter().rev().map(|c| c[part].into()).collect());
    ExactPoly::from_numerators(re, im, 100u32.into())
}

/// A way to spell a number of hundredths that is not negative.
type Size = fn(i64) -> String;
const FIXED: Size = |n| format!("{}.{:02}", n / 100, n % 100);
const FORTRAN: Size = |n| format!("{n}.0D-02");
const GP: Size = |n| format!("{n}.000 E-2");
const JULIA: Size = |n| format!("{n}//100");
const MATHEMATICA: Size = |n| format!("{n}.`20*^-2");
const LATEX: Size = |n| format!("\\frac{{{n}}}{{100}}");
const SYMPY: Size = |n| format!("Rational({n}, 100)");
const THOUSANDS: Size = |n| format!("{}.{:05}", n / 100_000, n % 100_000);

/// A signed number, with `gap` around the sign of its imaginary part if `unit` is not empty.
fn number([re, im]: [i64; 2], size: Size, gap: &str, unit: &str) -> String {
    let real = format!("{}{}", if re < 0 { "-" } else { "" }, size(re.abs()));
    match unit {
        "" => real,
        _ => format!("{real}{gap}{}{gap}{}{unit}", if im < 0 { '-' } else { '+' }, size(im.abs())),
    }
}

fn superscript(power: usize) -> String {
    power.to_string().bytes().map(|b| expression::SUPERSCRIPTS[usize::from(b - b'0')]).collect()
}

fn expressions(coefficients: &Hundredths, is_complex: bool) -> Vec<String> {
    type Power = fn(usize) -> String;
    let dialects: [(&str, Size, &str, Power, &str); 10] = [
        ("f = @(x) ", FIXED, "i", |k| format!(".*x.^{k}"), ";"),
        ("Poly(", SYMPY, "*I", |k| format!("*y**{k}"), ", y, domain='QQ_I')"),
        ("julia> Polynomial(", JULIA, "*im", |k| format!("*x^{k}"), ")"),
        ("      p = ", FORTRAN, "*i", |k| format!("*t**{k} &\n &"), ""),
        ("%12 = ", GP, "*I", |k| format!("*x^{k}"), ""),
        ("> p := x -> ", FIXED, "*I", |k| format!("*x^({k})"), ":"),
        ("Out[4]= ", MATHEMATICA, " I", |k| format!(" #1^{k}"), " &"),
        ("$$", LATEX, "i", |k| format!("\\,\\lambda^{{{k}}}"), " = 0$$"),
        ("p(z) = ", FIXED, "i", |k| format!("·z{}", superscript(k)), ""),
        ("f <- function(s) ", FIXED, "i", |k| format!(" * s^{k}"), ""),
    ];
    let print = |(before, size, unit, power, after): (&str, Size, &str, Power, &str)| {
        let terms = coefficients.iter().rev().enumerate().rev().map(|(k, &c)| match is_complex {
            true => format!(" + ({}){}", number(c, size, " ", unit), power(k)),
            false => {
                format!(" {} {}{}", if c[0] < 0 { '-' } else { '+' }, size(c[0].abs()), power(k))
            }
        });
        format!("{before}{}{after}", terms.collect::<String>().trim_start_matches([' ', '+']))
    };
    dialects.map(print).into()
}

/// NumPy's two lines, in blocks of four terms.
fn poly1d(coefficients: &Hundredths) -> String {
    let terms: Vec<_> = coefficients.iter().rev().enumerate().rev().collect();
    let block = |terms: &[(usize, &[i64; 2])]| {
        let (mut raised, mut base) = (String::new(), String::new());
        for &(power, &c) in terms {
            base += &format!(
                " + ({}){}",
                number(c, FIXED, " ", "j"),
                if power > 0 { " x" } else { "" }
            );
            if power > 1 {
                raised = format!("{raised:0$}{power}", base.len());
                base = format!("{base:0$}", raised.len());
            }
        }
        format!("{raised}\n{base}\n")
    };
    terms.chunks(4).map(block).collect()
}

/// The texts that need `--order desc`, and those that need nothing.
fn lists(coefficients: &Hundredths, is_complex: bool) -> [Vec<String>; 2] {
    let cells = |size, gap, unit| -> Vec<String> {
        coefficients
            .iter()
            .map(|&c| number(c, size, gap, if is_complex { unit } else { "" }))
            .collect()
    };
    let blocks = |cells: Vec<String>, head: fn(usize, usize) -> String| -> String {
        let rows = cells.chunks(4).zip((1..).step_by(4));
        rows.map(|(row, first)| {
            format!("{}  {}\n", head(first, first + row.len() - 1), row.join("   "))
        })
        .collect()
    };
    let columns = |first, last| match first == last {
        true => format!("\n  Column {first}\n\n"),
        false => format!("\n  Columns {first} through {last}\n\n"),
    };
    let pair =
        |&[re, im]: &[i64; 2], size| [re, im].map(|part| number([part, 0], size, "", "")).join(",");
    let length = coefficients.len();
    let unordered = vec![
        format!(">> p\n\np =\n\n   1.0e+03 *\n{}", blocks(cells(THOUSANDS, " ", "i"), columns)),
        format!("p = [{}];", cells(FIXED, "", "i").join(" ")),
        format!("[{}]", blocks(cells(FIXED, " ", "j"), |_, _| String::new())),
        format!("{length}-element Vector{{Rational}}:\n {}", cells(JULIA, " ", "*im").join("\n ")),
        format!("ComplexF64[{}]", cells(FIXED, " ", "im").join(", ")),
        blocks(cells(FIXED, "", "i"), |first, _| format!("[{first}]")),
        format!("c({})", cells(FIXED, "", "i").join(", ")),
        cells(FORTRAN, "", "i").join(" "),
        coefficients.iter().map(|c| format!(" ({})", pair(c, FORTRAN))).collect(),
        format!("[{}]~", cells(GP, " ", "*I").join(", ")),
        format!("{{{}}}", cells(MATHEMATICA, " ", " I").join(", ")),
        format!(
            "re,im\n{}",
            coefficients.iter().map(|c| pair(c, FIXED) + "\n").collect::<String>()
        ),
    ];
    let rising: Vec<String> = cells(FIXED, "", "j").into_iter().rev().collect();
    let rows = coefficients
        .iter()
        .rev()
        .enumerate()
        .filter(|(_, c)| **c != [0, 0] || length.is_multiple_of(2));
    let ordered = vec![
        format!("np.roots([{}])", cells(FIXED, "", "j").join(", ")),
        format!("Polynomial([{}], domain=[-1.,  1.], symbol='x')", rising.join(",\n ")),
        format!("{{\"order\": \"asc\", \"coefficients\": [\"{}\"]}}", rising.join("\", \"")),
        format!(
            "re,im,power\n{}",
            rows.map(|(k, c)| format!("{},{k}\n", pair(c, FIXED))).collect::<String>()
        ),
        poly1d(coefficients),
    ];
    [unordered, ordered]
}

#[test]
fn every_dialect_reads_back() {
    let mut random = Gen::from_size_and_seed(256, 12);
    for round in 0..200 {
        let is_complex = round % 2 == 1;
        let coefficients = random_coefficients(&mut random, is_complex);
        let expected = value(&coefficients);
        let [unordered, mut ordered] = lists(&coefficients, is_complex);
        ordered.extend(expressions(&coefficients, is_complex));
        ordered.push(Coefficients::Exact(expected.clone()).to_string());
        for (texts, order) in [(unordered, Some(Order::Descending)), (ordered, None)] {
            for text in texts {
                let reading = Reader::default().order(order).text(&text);
                assert!(reading.is_ok(), "{text}\n{reading:?}");
                assert_eq!(exact(reading), expected, "{text}");
            }
        }
    }
}

#[test]
fn what_is_printed_reads_back_the_same() {
    let mut random = Gen::from_size_and_seed(256, 13);
    let read = |text: &str| {
        Reader::default().syntax(Syntax::Expression).text(text).map(|read| read.coefficients)
    };
    for round in 0..150 {
        let [(a, p), (b, _)] = [0, 1].map(|_| random_expression(&mut random, 1 + round % 2));
        assert_eq!(exact(Reader::default().text(&Coefficients::Exact(p.clone()).to_string())), p);
        let text = format!("x^200 - (({a}) - sqrt(-2))^2 (x - 1/pi) / -e^2 - ln(3) x ({b}) + pi/x");
        let Ok(Coefficients::Inexact(first)) = read(&text) else { panic!("{text}") };
        let Ok(Coefficients::Inexact(second)) = read(&first.to_string()) else { panic!("{first}") };
        let [first, second] = [first, second].map(|formula| formula.approximate(80).coefficients);
        assert_eq!(first.len(), second.len(), "{text}");
        assert!(first.iter().zip(&second).all(|(x, y)| x.sub(y, 200).may_be_zero()), "{text}");
    }
}

#[test]
fn an_inexact_complex_constant_does_not_read_back_as_a_list() {
    let reader = Reader::default().syntax(Syntax::Expression);
    for text in ["i pi/3 + ln 2", "-pi + i - exp(i pi/3)", "e^-51 i - 7"] {
        let printed = reader.text(text).unwrap().coefficients.to_string();
        let again = Reader::default().text(&printed).unwrap().coefficients;
        assert!(matches!(again, Coefficients::Inexact(formula) if formula.degree() == 0), "{text}");
    }
}

#[test]
fn cosines_and_sines_have_their_values() {
    for (text, value) in [
        ("cos(pi/3)", "1/2"),
        ("np.sin(np.pi/6)^2", "1/4"),
        ("Cos[1]^2 + Sin[1]^2", "1"),
        ("\\cos(2\\pi/5) - \\sqrt{5}/4", "-1/4"),
        ("\\sin\\left(\\frac{\\pi}{6}\\right)", "1/2"),
        ("sin(-1e14 pi - pi/2)", "-1"),
        ("cos(pi/2) + cos(0) + sin(0)", "1"),
    ] {
        let read = |text: &str| match Reader::default().text(text).unwrap().coefficients {
            Coefficients::Inexact(formula) => formula,
            _ => panic!("{text}"),
        };
        let first = read(&format!("x + {text}"));
        for formula in [read(&first.to_string()), first] {
            assert!(formula.is_real());
            for precision in [2, 9, 300] {
                let constant = formula.approximate(precision).coefficients[0].re();
                assert!(constant.contains(&value.parse().unwrap()), "{text}");
                assert!(constant.rad.log2() < 3.0 - precision as f64, "{text}");
            }
        }
    }
    assert_eq!(exact(Reader::default().text("sin^2 - 2")), ExactPoly::from_integers([-2, 0, 1]));
}
