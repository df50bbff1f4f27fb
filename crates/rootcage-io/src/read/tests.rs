use malachite::{Integer, Rational};
use quickcheck::{Arbitrary, Gen};
use rootcage_poly::Oracle;

use super::*;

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
    assert!(ccl.text("2  -2 0 1").is_err() && ccl.text("4  -2 0 1").is_err());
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
        ("x 2", "expected an operator"),
        ("x^2 - 1\nx^2 - 4", "line 2, column 1: this line does not continue"),
        ("1/x", "division by the variable"),
        ("x/0", "division by zero"),
        ("x^(1/2)", "whole number"),
        ("x/2pi", "above or below"),
        ("sin(x)", "unknown function"),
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
fn what_is_skipped_is_told() {
    for text in ["dri 0 1 -2 1 7", "Title\n1\n2", "x^2 - 1\n-x + 3", "e^2 - 2", "1,2,"] {
        assert_eq!(ascending().text(text).unwrap().warnings.len(), 1, "{text:?}");
    }
}

#[test]
fn limits() {
    let nested = "(".repeat(100_000);
    let many = "1e999999\n".repeat(1000);
    for (text, limit) in [
        ("x^99999999999", Limit::Degree),
        ("x^99999999999999999999999", Limit::Degree),
        ("Degree=99999999999999999999999; 1", Limit::Degree),
        ("(x+3)^800000", Limit::TotalBits),
        ("7^7^7^7", Limit::TotalBits),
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
fn a_batch_keeps_line_numbers() {
    let lines = ascending().lines(b"# note\nx - 1\n\n2, 0, 1\n").unwrap();
    let read: Vec<_> =
        lines.into_iter().map(|(line, reading)| (line, exact(Ok(reading)).degree())).collect();
    assert_eq!(read, [(2, 1), (4, 2)]);
    assert_eq!(ascending().lines(b"x - 1\n\nx +\n").unwrap_err().line, 3);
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
    for length in (1..80).chain([5999, 6001, 20_000]) {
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
