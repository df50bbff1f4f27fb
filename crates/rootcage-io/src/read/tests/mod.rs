mod pasted;
mod printed;
mod series;

use malachite::base::num::arithmetic::traits::Pow;
use malachite::{Integer, Rational};
use quickcheck::{Arbitrary, Gen};
use rootcage_poly::Oracle;

use super::*;
use crate::Number;
use crate::limits::Limit;

fn ascending() -> Reader {
    Reader::default().order(Order::Ascending)
}

fn exact(reading: Result<Reading, ReadError>) -> ExactPoly {
    match reading.unwrap().coefficients {
        Coefficients::Exact(exact) => exact,
        Coefficients::Inexact(_) => panic!("inexact"),
    }
}

/// Every text is the polynomial with these coefficients, constant first.
#[track_caller]
fn same(re: &[&str], im: &[&str], texts: &[&str]) {
    let parse =
        |parts: &[&str]| parts.iter().map(|q| q.parse().unwrap()).collect::<Vec<Rational>>();
    for text in texts {
        let reading = ascending().text(text);
        assert!(reading.is_ok(), "{text:?}: {reading:?}");
        assert_eq!(exact(reading), ExactPoly::from_rationals(&parse(re), &parse(im)), "{text:?}");
    }
}

#[test]
fn expressions() {
    same(
        &["-3", "1/2", "2"],
        &[],
        &[
            "2x^2 + x/2 - 3",
            "2*t**2+.5*t-3.",
            "2z² + 1/2z − 3;",
            "p(x) = 2x^{2} + 5e-1x - 3",
            "f = 2x*x + 2^-1 x - 3",
            "2X^2 + 0.5X = 3",
            "x(2x + 1/2) - sqrt(9)",
            "-(-2λ^2) + λ/2 + 3i^2",
            "2x^2 +\n x/2\n + -3 # note",
            "My polynomial\n2x^2+x/2-3",
            "p(x) = 2(x + 1/8)^2 - 97/32 = 0",
            "```\n2·x^2+x/2-3\n```",
        ],
    );
    same(
        &["1", "0"],
        &["-3", "1"],
        &["i x + 1 - 3j", "I*x + 1 - 3*I", "1 + sqrt(-1)(x - 3)", "1 - x/i + 3/i"],
    );
    same(&["-512", "0", "-1"], &[], &["-x^2 - 2^3^2"]);
    same(&["1/4", "0", "-3", "0", "9"], &[], &["(3x^2 - 1/2)^2", "-(3i x^2 - i/2)^2"]);
    same(&["0", "0", "1/3"], &[], &["x^2/3", "x^9 - x^9 + x^2/3"]);
}

#[test]
fn lists() {
    same(
        &["-3", "1/2", "2"],
        &[],
        &[
            "-3 0.5 2",
            "-3,0.5,2",
            "-3; 1/2; 2",
            "-3\t.5\t2\t",
            "-3\n\n0.5\n2\n",
            "-3,\n0.5,\n2",
            "[-3, \"1/2\", 2e0]",
            "[-3.   0.5\n  2. ]",
            "array([-3. ,  0.5,  2. ], dtype=float32)",
            "(-3, 2^-1, 2)",
            "c = [-3, 0.5, 2];",
            "{\"coefficients\": [-3, 0.5, 2]}",
            "a0,a1,a2\n\"-3\",\"0.5\",\"2\"\n,,\n",
            "Run 7\n\nvalue\n-3\n0.5 # half\n2",
            "[np.float64(-3.0), np.float64(0.5), np.int64(2)]",
            "A report\n\"\"\nvalue\n-3\n0.5\n2",
            "A report,,\n,,\nValues,,\nc1,c2,c3\n-3,0.5,2",
            "sep=;\n-3;0.5;2",
            "// note\n[-3,0.5,2]",
        ],
    );
    same(
        &["1", "1/2"],
        &["2", "-1"],
        &["[1. +2.j 0.5-1.j]", "[(1+2j), (0.5-1j)]", "1 + 2i\n0.5 - i"],
    );
    assert_eq!(
        exact(Reader::default().order(Order::Descending).text("1 0 -2")),
        ExactPoly::from_integers([-2, 0, 1])
    );
    assert_eq!(Reader::default().text("1 0 -2").unwrap_err().cause, Cause::OrderNeeded);
}

#[test]
fn pol_and_ccl_files() {
    same(
        &["-3", "1/2", "2"],
        &[],
        &[
            "! note\nDegree=2;\nMonomial;\nReal;\nRational;\n\n-3\n1/2 ! half\n2\n",
            "A title\n real; DEGREE = 2 ; sparse; Precision=53; 2 2 0 -3 1 0.5",
            "Degree=2; -3 0 0.5 0 2 0",
            "drq 0 2 -3 1 1 2 2 1",
            "SRF\n15\n2\n3\n1 5e-1\n0 -3\n2 2",
            "Degree=2; Real; Chebyshev; -2 1/2 1",
        ],
    );
    same(&["1", "-3", "0", "4"], &["0", "1"], &["Degree=3; Chebyshev; Sparse; 3 1 0 0 1 0 1 0 1"]);
    // 1 - 2/(x - 1) - 3/(x + 1), and 1 - i/(x - 2).
    same(&["0", "-5", "1"], &[], &["Degree=2; Secular; Real; 2 1 3 -1"]);
    same(&["-2", "1"], &["-1"], &["Degree=1; Secular; 0 1 2 0"]);
    let ccl = Reader::default().syntax(Syntax::Ccl);
    assert_eq!(exact(ccl.text("3  -2 0 1\n")), ExactPoly::from_integers([-2, 0, 1]));
    assert_eq!(ccl.text("2  -2 1 1").unwrap().warnings.len(), 1);
    assert!(ccl.text("4  -2 0 1").is_err());
}

#[test]
fn encodings_change_nothing() {
    let text = "\u{feff}Title\r\n\r\nDegree=1;\r\nReal;\r\n−2\r\n1\r\n";
    let utf16 =
        |order: fn(u16) -> [u8; 2]| text.encode_utf16().flat_map(order).collect::<Vec<u8>>();
    let latin = b"! caf\xe9\rdri 0 1 -2 1".to_vec();
    for bytes in [
        text.into(),
        utf16(u16::to_le_bytes),
        utf16(u16::to_be_bytes),
        utf16(u16::to_le_bytes)[2..].to_vec(),
        latin,
    ] {
        assert_eq!(exact(Reader::default().bytes(&bytes)), ExactPoly::from_integers([-2, 1]));
    }
}

#[test]
fn refusals_name_cause_and_place() {
    for (text, message) in [
        ("", "line 1, column 1: the input holds no"),
        ("x² + y", "line 1, column 6: two unknown names"),
        ("(x + 1", "line 1, column 7: expected `)`"),
        ("    22\n(1 x", "line 2, column 5: expected `)`"),
        ("x 2", "expected an operator"),
        ("x^2 - 1\nx^2 - 4", "line 2, column 1: this line does not continue"),
        ("1/(x - x)", "division by zero"),
        ("x/0", "division by zero"),
        ("x^(1/2)", "whole number"),
        ("x/2pi", "above or below"),
        ("tan(x)", "unknown function"),
        ("sin(x)", "a function of the variable"),
        ("x - cos(i)", "a real argument"),
        ("x - cos(1, 2)", "not understood as an argument"),
        ("x - sin(1e999999)", "an angle may be at most"),
        ("x - cos 1", "two unknown names"),
        ("pix - 1", "name or a product"),
        ("x - 3!", "unexpected `!`"),
        ("pi x^2 - pi x^2 + x", "leading coefficient"),
        ("x - ln(-2)", "positive argument"),
        ("1,5x + 1", "with a point"),
        ("1,5\n2,5", "decimal comma"),
        ("1,5; 2,5", "with a point"),
        ("1,5, 2,5", "one number or two"),
        ("1,000,2", "one number or two"),
        ("1,,2", "line 1, column 3: an empty cell"),
        ("1\n2\nNaN", "line 3, column 1: `NaN` is not a finite"),
        ("1\n2\n#DIV/0!\n3", "line 3"),
        ("1\n(2.5)\n3", "negative"),
        ("1\n2\n2024-01-05", "not a number"),
        ("value\nn/a\n1\n2", "line 2"),
        ("value\nn/a\n1\n2", "`n/a` is not a number"),
        ("a,b,c\n#DIV/0!,1,2", "`#DIV/0!` is not a number"),
        ("value,note\n1,ok\n2,ok", "one row or one column"),
        ("a2,a0,a1\n1,2,3", "line 1, column 1: the numbers of these columns"),
        ("a5,a1,a0\n1,2,3", "skip or turn"),
        ("[1 2 ... 9]", "left out"),
        ("[[1, 2], [3, 4]]", "one flat list"),
        ("coefficient\n", "one word"),
        ("Degree=2;\nReal;\n1\n2\n", "line 4, column 2: the input ends"),
        ("Degree=1;\nReal;\n1\n2x\n", "line 4, column 1: `2x` is not a number"),
        ("Degree=1; Rael; 1 2", "not a header key"),
        ("Degree=1; Real; Complex; 1 2", "already has"),
        ("sri 0 2 2 2 1 2 5", "comes twice"),
        ("sri 0 2 1 3 1", "above the degree"),
        ("uri 0 31", "no coefficients"),
    ] {
        let error = ascending().text(text).expect_err(text).to_string();
        assert!(error.contains(message), "{text:?}: {error}");
    }
}

#[test]
fn a_missing_value_in_a_column_does_not_pass_unseen() {
    for text in ["value\n\"\"\n1\n2\n", "value\n1\n\"\"\n2\n", "\"value\"\n\"\"\n\"1\"\n\"2\"\n"] {
        let error = ascending().text(text).unwrap_err().to_string();
        assert!(error.contains("an empty cell"), "{text:?}: {error}");
    }
    same(&["1", "2"], &[], &["Run 7\n\"\"\n\"value\"\n1\n2\n"]);
    same(&["1", "2"], &[], &["Run 7\n\"\"\n\"\"\n# note\n\"value\"\n1\n2\n"]);
    for (text, warnings) in [("1\n\n2\n \n3\n", 1), ("\n1\n# note\n2\n\n\n", 0)] {
        assert_eq!(ascending().text(text).unwrap().warnings.len(), warnings, "{text:?}");
    }
}

#[test]
fn what_is_skipped_is_told() {
    for text in ["dri 0 1 -2 1 7", "Title\n1\n2", "x^2 - 1\n-x + 3", "e^2 - 2", "1,2,"] {
        assert_eq!(ascending().text(text).unwrap().warnings.len(), 1, "{text:?}");
    }
}

#[test]
fn limits() {
    let nested = "(".repeat(100_000);
    let many = "1e999999\n".repeat(1000);
    let (ones, digits) = ("1,".repeat(2_000_003), "7".repeat(5_100_000));
    for (text, limit) in [
        ("x^99999999999", Limit::Degree),
        ("x^99999999999999999999999", Limit::Degree),
        ("Degree=99999999999999999999999; 1", Limit::Degree),
        ("(x+3)^800000", Limit::TotalBits),
        ("7^7^7^7", Limit::CoefficientBits),
        (&digits, Limit::CoefficientBits),
        ("x - (1/pi)^(10^18)", Limit::CoefficientBits),
        (&ones, Limit::Degree),
        ("x^600000 x^600000", Limit::Degree),
        ("x(x-1)(x-1e9999999)\n+1", Limit::Exponent),
        ("(x+i+1)^15000", Limit::Work),
        ("x - 3^5000000/5^3000000", Limit::Work),
        (&many, Limit::TotalBits),
        ("Degree=900000; Chebyshev; Sparse; 900000 1 0", Limit::TotalBits),
        ("1e99999999999", Limit::Exponent),
        ("x - exp(exp(100))", Limit::Exponent),
        ("(x+pi)^20000", Limit::InexactDegree),
        (&nested, Limit::Nesting),
    ] {
        assert_eq!(ascending().text(text).unwrap_err().cause, Cause::Limit(limit), "{text:.30}");
    }
}

#[test]
fn a_sparse_power_costs_only_its_terms() {
    let power = exact(ascending().text("(x^1000 - 2)^1000"));
    assert_eq!((power.degree(), power.support().count()), (1_000_000, 1001));
    assert_eq!(power.re()[998_000], 4 * 499_500);
}

#[test]
fn long_powers_of_two_keep_their_values() {
    let one = [
        "(5/4)^300 (8/5)^300 / 2^300",
        "(3/4)^200 + 1/3^200 - 9^100 / 16^100 - 3^-200 + 1",
        "4^90 * 0.25^90",
    ];
    for text in one {
        same(&["1", "1"], &[], &[&format!("x + {text}")]);
    }
}

#[test]
fn a_batch_is_limited_as_a_whole() {
    let cause =
        |line: &str, count| ascending().lines(line.repeat(count).as_bytes()).unwrap_err().cause;
    assert_eq!(cause("x\n", 1_000_001), Cause::Limit(Limit::Batch));
    assert_eq!(cause("(x+pi)^10000\n", 100), Cause::Limit(Limit::Work));
}

/// An expression of at most this depth, and its value by plain polynomial arithmetic.
fn random_expression(random: &mut Gen, depth: u32) -> (String, ExactPoly) {
    let constant = |re: Rational, im: i32| ExactPoly::from_rationals(&[re], &[im.into()]);
    let tiny = Rational::from(1) / Rational::from(Integer::from(10).pow(90));
    if depth == 0 {
        let leaves = [
            ("x", ExactPoly::from_integers([0, 1])),
            ("x^3", ExactPoly::from_integers([0, 0, 0, 1])),
            ("0", constant(0.into(), 0)),
            ("-1", constant((-1).into(), 0)),
            ("2.5", constant(Rational::from_signeds(5, 2), 0)),
            ("1e-90", constant(tiny, 0)),
            ("3j", constant(0.into(), 3)),
            ("2/(1-i)", constant(1.into(), 1)),
        ];
        let (text, value) = random.choose(&leaves).unwrap().clone();
        return (text.into(), value);
    }
    let mut operand = || {
        let less = 1 + u32::from(depth > 1 && bool::arbitrary(random));
        random_expression(random, depth - less)
    };
    let [(a, p), (b, q), (c, r)] = [operand(), operand(), operand()];
    match u8::arbitrary(random) % 6 {
        0 => (format!("({a}) + ({b}) - ({c})"), p.add(&q).sub(&r)),
        1 => (format!("({a}) + ({b}) - ({a})"), q),
        2 => (format!("({a})({b})({c})"), p.mul(&q).mul(&r)),
        3 => {
            (format!("-({a})/3 + ({b})"), q.sub(&p.mul(&constant(Rational::from_signeds(1, 3), 0))))
        }
        4 => (format!("({a})^2 + ({b})^0"), p.mul(&p).add(&constant(1.into(), 0))),
        _ => (format!("({a})^3"), p.mul(&p).mul(&p)),
    }
}

#[test]
fn random_expressions_have_their_values() {
    let mut random = Gen::from_size_and_seed(256, 3);
    let reader = Reader::default().syntax(Syntax::Expression);
    for round in 0..1000 {
        let (text, value) = random_expression(&mut random, 1 + round % 3);
        assert_eq!(exact(reader.text(&text)), value, "{text}");
        if value.is_zero() {
            continue;
        }
        // The same polynomial by way of inexact constants.
        let text = format!("(x^2 ({text}) pi + ({text}) x^3 pi) / pi");
        let Coefficients::Inexact(formula) = reader.text(&text).unwrap().coefficients else {
            panic!("{text} is exact")
        };
        let value = value.mul(&ExactPoly::from_integers([0, 0, 1, 1]));
        let balls = formula.approximate(40).coefficients;
        assert_eq!(balls.len(), value.degree() + 1, "{text}");
        for (power, ball) in balls.iter().enumerate() {
            let (re, im) = value.coefficient(power);
            assert!(ball.rad.is_finite() && ball.contains(&re, &im), "{text}");
        }
    }
}

#[test]
fn chebyshev_series_follow_the_recurrence() {
    let twice_x = ExactPoly::from_integers([0, 2]);
    let (mut current, mut next) = (ExactPoly::from_integers([1]), ExactPoly::from_integers([0, 1]));
    let (mut sum, mut words) = (ExactPoly::from_integers([0]), String::new());
    for degree in 0..40 {
        let c = degree * degree % 7 - 2;
        sum = sum.add(&current.mul(&ExactPoly::from_integers([c])));
        words += &format!(" {c}");
        assert_eq!(
            exact(ascending().text(&format!("Degree={degree};Real;Chebyshev;{words}"))),
            sum
        );
        (current, next) = (next.clone(), twice_x.mul(&next).sub(&current));
    }
}

#[test]
fn threads_change_neither_a_long_file_nor_its_first_fault() {
    let numbers: Vec<_> = (1..=300).map(|k| Integer::from(-k).pow(601)).collect();
    let mut lines: Vec<_> = numbers.iter().map(|number| format!("{number} 1 ! note\n")).collect();
    let read = |lines: &[String], threads| {
        rootcage_ball::parallel::in_pool(Some(threads), || {
            ascending().text(&format!("drq 0 299\n{}", lines.concat()))
        })
        .unwrap()
    };
    assert_eq!(exact(read(&lines, 3)), ExactPoly::from_integers(numbers));
    assert_eq!(read(&lines[1..], 3).unwrap_err(), read(&lines[1..], 1).unwrap_err());
    (lines[200], lines[20]) = ("1 0\n".into(), "x 1\n".into());
    assert_eq!(read(&lines[..250], 3).unwrap_err().line, 22);
}

#[test]
fn a_batch_keeps_line_numbers() {
    let lines = ascending().lines(b"# note\nx - 1\n\n2, 0, 1\n").unwrap();
    let read: Vec<_> =
        lines.into_iter().map(|(line, reading)| (line, exact(Ok(reading)).degree())).collect();
    assert_eq!(read, [(2, 1), (4, 2)]);
    assert_eq!(ascending().lines(b"x - 1\n\nx +\n").unwrap_err().line, 3);
    assert!(ascending().lines(b"# note\n\n").unwrap_err().to_string().contains("no polynomial"));
}

#[test]
fn constants_are_enclosed() {
    for (text, re, im) in [
        ("pi", "3.14159265358979323846264338327950288419716939937510", "0"),
        ("e", "2.71828182845904523536028747135266249775724709369995", "0"),
        ("ln 2", "0.69314718055994530941723212145817656807550013436025", "0"),
        ("sqrt(-2)", "0", "1.41421356237309504880168872420969807856967187537694"),
        ("8^(1/3) + exp(i pi/2)/sqrt(pi)^2*pi", "2", "1"),
    ] {
        let reading = Reader::default().text(&format!("x + {text}")).unwrap();
        let Coefficients::Inexact(formula) = reading.coefficients else {
            panic!("{text} is exact")
        };
        let [re, im] = [re, im].map(|part| part.parse::<Number>().unwrap().to_rational());
        for precision in [2, 20, 53, 100] {
            let ball = &formula.approximate(precision).coefficients[0];
            assert!(ball.contains(&re, &im) && ball.rad.log2() < 4.0 - precision as f64, "{text}");
        }
    }
}

#[test]
fn long_integers_agree_with_malachite() {
    let mut random = Gen::from_size_and_seed(100, 1);
    for length in (1..80).chain([1216, 1217, 1823, 1825, 6001, 20_000]) {
        let digits: String =
            (0..length).map(|_| char::from(b'0' + u8::arbitrary(&mut random) % 10)).collect();
        assert_eq!(
            digits.parse::<Number>().unwrap().to_rational(),
            digits.parse::<Integer>().unwrap()
        );
    }
}

#[test]
fn token_soup_gets_an_answer_or_a_place() {
    let pieces: Vec<&str> = "x|2|0|.|e|i|j|pi|^|²|⁻|-|+|*|/|(|)|[|]|=|,|;| |\n|\t|\"|#|!|é|√|ln|dri |srq |Degree=|Real;|np.|∞".split('|').collect();
    let mut random = Gen::from_size_and_seed(100, 2);
    for round in 0..30_000 {
        let text: String = (0..round % 9).map(|_| *random.choose(&pieces).unwrap()).collect();
        for result in
            [ascending().text(&text).map(drop), ascending().lines(text.as_bytes()).map(drop)]
        {
            assert!(
                result.err().is_none_or(|error| error.line <= text.split('\n').count()),
                "{text:?}"
            );
        }
    }
}
