//! Text as people paste it.

use super::*;

fn descending() -> Reader {
    Reader::default().order(Order::Descending)
}

#[track_caller]
fn prints(reader: Reader, text: &str, expected: &str) {
    let printed = reader.text(text).map(|reading| reading.coefficients.to_string());
    assert_eq!(printed.as_deref(), Ok(expected), "{text:?}");
}

#[test]
fn lists_that_need_an_order() {
    for text in [
        ">> p = [1 -3 2]\n\np =\n\n     1    -3     2\n\n>> ",
        ">> p = [1 -3 2];",
        "p = [1, -3, ...\n 2]; % my poly",
        "p = [1 -3 2]; % c",
        "p = [1 -3 2]'",
        "[1;-3;2]",
        "p =\n\n     1\n    -3\n     2\n",
        "ans = 1 -3 2",
        "p = 1×3\n\n  1 -3 2",
        "p =\n\n  1×3 single row vector\n\n     1    -3     2",
        "p =\n  Columns 1 through 2\n   1  -3\n  Column 3\n  2",
        "  Columns 1 and 2:\n\n 1 -3\n\n Column 3:\n\n 2",
        "octave:1> p\np =\n\n   1  -3   2\n\n",
        "Coefficients: 1 -3 2",
        "Coefficients:\n1 -3 2",
        "coefficients,1,-3,2",
        "coefficients 1 -3 2",
        "3-element Vector{Int64}:\n  1\n -3\n  2",
        "julia> p = [1, -3, 2]\n3-element Vector{Int64}:\n  1\n -3\n  2",
        "1×3 Matrix{Float64}:\n 1.0  -3.0  2.0",
        "Rational{Int64}[1//1, -3//1, 2//1]",
        "Float32[1.0f0, -3.0f0, 0.2f1]",
        "Vector{Float64}([1,-3,2])",
        "> p\n[1]  1 -3  2",
        "p <- c(1L, -3L, 2L)",
        "> c(1,\n+ -3, 2)",
        "[1]  1+0i -3+0i  2+0i",
        "(/ 1.0d0, -3.0_dp, 2.0 /)",
        "[1.0_8, &\n -3.0, 2.]",
        "1.0Q0 -3.0q+00 2D0",
        "(1.0,0.0) (-3.0,0.0) (2.0,0.0)",
        "[1, -3, 2]~",
        "%3 = [1, -3.0 E0, 0.2 E1]",
        "1.0 E0 -3.0 E0 2.0 E0",
        "Out[2]= {1, -3, 2}",
        "In[1]:= CoefficientList[p, x]\n\nOut[1]= {1, -3, 2}",
        "List[1, -3, 2]",
        "{1.`, -3.`20., 2.`*^0}",
        "<1, -3, 2>",
        "Vector([1,-3,2])",
        "L := [1, -3, 2]:",
        "In [3]: p\nOut[3]: array([ 1., -3.,  2.])",
        "import numpy as np\np = np.array([1, -3, 2])\nprint(p)",
        "[\n  1,  # x^2\n  -3, # x\n  2,\n]",
        "[Fraction(1, 1), Decimal('-3'), mpf('2.0')]",
        "tensor([ 1., -3.,  2.])",
        "1, -3,\n2",
        "| c |\n|---|\n| 1 |\n| -3 |\n| 2 |",
        "My results\n----------\n1\n-3\n2",
        ",coefficient\n0,1\n1,-3\n2,2",
        "name,coefficient,note\na,1,x\nb,-3,\nc,2,\"ok, fine\"",
        "Re,Im\n1,0\n-3,0\n2,0",
        "real\timag\n1\t0\n-3\t0\n2\t0",
        "Real part;Imaginary part\n1,0;0\n-3,0;0\n2,0;0",
        "[{\"re\":1,\"im\":0},{\"re\":-3,\"im\":0},{\"re\":2,\"im\":0}]",
        "{\"re\":[1,-3,2],\"im\":[0,0,0]}",
        "c\n1\n-3\n2",
        "Polynomial of degree 2\n1 -3 2",
        "Degree: 2\n1 -3 2",
        "Column 1\n1\n-3\n2",
        "−(−1) −3 2",
        "+1 -3 +2",
        "p = (1, -3, 2)",
        "(1 -3 2)",
        "{1 -3 2}",
        "double c[] = {1, -3, 2};",
        "p = single([1 -3 2])",
        "np.array([1,-3,2], float)",
        "np.array([1,-3,2], dtype=np.int64)",
        "a = 1 -3 2;",
        "% coefficients\n1 -3 2",
        "`[1, -3, 2]`",
        "1,-3,2 % coefs",
        "[1 -3 2] % 3 coefs",
        "[1,-3,2] # x^2 - 3x + 2",
        "P = [1 -3 2] ;  % P(x) = x^2-3x+2",
    ] {
        prints(descending(), text, "x^2 - 3*x + 2");
        assert_eq!(Reader::default().text(text).unwrap_err().cause, Cause::OrderNeeded, "{text:?}");
    }
}

#[test]
fn texts_that_fix_their_polynomial() {
    for text in [
        "roots([1 -3 2])",
        "r = roots([1 -3 2]);",
        "p = [1 -3 2];\nr = roots(p)",
        ">> p = [1 -3 2];\n>> roots(p)",
        "np.roots([1, -3, 2])",
        "numpy.poly1d([1,-3,2]).r",
        "poly1d([ 1, -3,  2])",
        "poly2sym([1 -3 2], x)",
        "poly([1 2])",
        "Polynomial.fromroots([1, 2])",
        "np.polynomial.Polynomial([2, -3, 1]).roots()",
        "P.Polynomial(coef=[2,-3,1])",
        "Polynomial([2,-3,1], :x)",
        "Polynomial{Int64, :x}([2,-3,1])",
        "Polynomial(2 - 3*x + x^2)",
        "fromroots([1,2])",
        "polyroot(c(2,-3,1))",
        "polynomial(c(2,-3,1))",
        "polynomial(coef = c(2,-3,1))",
        "Pol([1,-3,2])",
        "Polrev([2,-3,1])",
        "polroots(x^2-3*x+2)",
        "? x^2-3*x+2\n%1 = x^2 - 3*x + 2",
        "Poly([1,-3,2], x)",
        "Poly(x**2 - 3*x + 2, x, domain='ZZ')",
        "Poly(x**2 - 3*x + 2, x, domain=ZZ)",
        "solve(Eq(x**2, 3*x-2), x)",
        "from sympy import *\nx = symbols('x')\np = x**2 - 3*x + 2\nsolve(p, x)",
        "syms x\np = x^2 - 3*x + 2",
        "p =\n \nx^2 - 3*x + 2\n ",
        "ans(x) =\n\nx^2-3*x+2",
        "p = (sym)\n\n   2\n  x  - 3*x + 2\n",
        "f = @(t) t.^2 - 3.*t + 2",
        "@(x)x.^2-3*x+2",
        "f =\n\n  function_handle with value:\n\n    @(x)x.^2-3*x+2",
        "lambda x: x**2 - 3*x + 2",
        "f = lambda x: x**2 - 3*x + 2",
        "def f(x):\n    return x**2 - 3*x + 2",
        "f <- function(x) x^2 - 3*x + 2",
        "f <- function(x) { x^2 - 3*x + 2 }",
        "x -> x^2 - 3x + 2",
        "f(x) = x^2 - 3x + 2",
        "f := x -> x^2-3*x+2;",
        "p := x^2-3*x+2:",
        "> p := x^2-3*x+2;\n                  2\n            p := x  - 3 x + 2\n",
        "fsolve(x^2-3*x+2 = 0, x);",
        "_Z^2-3*_Z+2",
        "RootOf(_Z^2-3*_Z+2)",
        "Solve[x^2 - 3 x + 2 == 0, x]",
        "NSolve[x^2 == 3 x - 2, x]",
        "Expand[(x-1)(x-2)]",
        "#^2 - 3 # + 2 &",
        "(#1^2 - 3 #1 + 2) &",
        "2 - 3 #1 +\n #1^2 &",
        "p[x_] = x^2 - 3 x + 2;",
        "Plus[2, Times[-3, x], Power[x, 2]]",
        "                   2\nOut[1]= 2 - 3 x + x",
        "x^2 - 3 x + 2 (* note *)",
        "p: x^2-3*x+2$",
        "$$x^2 - 3x + 2 = 0$$",
        "\\[ x^{2} - 3x + 2 = 0. \\]",
        "\\(\\lambda^2 - 3\\lambda + 2\\)",
        "\\begin{align}\np(x) &= x^2 \\\\\n &\\quad - 3x + 2\n\\end{align}",
        "p\\left(x\\right) = \\left(x-1\\right)\\left(x-\\frac42\\right)",
        "x^2 - \\dfrac{6x}{2} + \\sqrt{4}",
        "\\left[x-1\\right]\\,\\left\\{x-2\\right\\}",
        "x^2-3\\times 10^{0}x+2",
        "𝑥² − 3𝑥 + 2",
        "x² – 3x + 2 = 0.",
        "x² — 3x + 2",
        "(x−1)(x−2)",
        "x² − 3·x + 2",
        "y = x² - 3x + 2",
        "x^2 - 3x + 2,",
        "1.0d0*x**2 - 3.0D+00*x &\n  & + 2.0_dp",
        "x**2 - 3*x \\\n + 2",
        "x^2 - 3*x ...\n + 2",
        "x - 3 + 2/x",
        "x - 3 + 2x^-1",
        "1 - 3z^(-1) + 2z^(-2)",
        "1 - 3z⁻¹ + 2z⁻²",
        "H(z) = 1 - 3 z^{-1} + 2 z^{-2}",
        "(x^2-3x+2)/(x+5)",
        "(x-1)(x-2)(x-3)/(x-3)",
        "(x-1)(x-2)/(x - pi)",
        "power,coefficient\n2,1\n1,-3\n0,2",
        "Coefficient;Exponent\n2;0\n-3;1\n1;2",
        "degree coeff\n2 1\n1 -3\n0 2",
        "k,a_k\n2,1\n1,-3\n0,2",
        "term,coefficient\nx^2,1\nx,-3\n1,2",
        "x^2,x,1\n1,-3,2",
        "x^0 x^1 x^2\n2 -3 1",
        "power,2,1,0\ncoefficient,1,-3,2",
        "power,re,im\n2,1,0\n1,-3,0\n0,2,0",
        "| power | coefficient |\n|---|---|\n| 2 | 1 |\n| 1 | -3 |\n| 0 | 2 |",
        "Report\n\n\"power\",\"coefficient\"\n\"2\",\"1\"\n\"1\",\"-3\"\n\"0\",\"2\"",
        "{\"coefficients\":[2,-3,1],\"order\":\"asc\"}",
        "{\"polynomial\": \"x^2-3x+2\"}",
        "{2: 1, 1: -3, 0: 2}",
        "{\"zeros\":[1,2]}",
        "[{\"power\":2,\"coefficient\":1},{\"power\":1,\"coefficient\":-3},{\"power\":0,\"coefficient\":2}]",
        "\"x^2 - 3x + 2\"",
        "`x^2 - 3x + 2`",
        "sympify(\"x**2-3*x+2\")",
        "```python\n>>> p\nx**2 - 3*x + 2\n```",
        "sage: p = x^2 - 3*x + 2",
        "ChebyshevT([2.5,-3,0.5])",
        "ChebyshevT(2.5⋅T_0(x) - 3.0⋅T_1(x) + 0.5⋅T_2(x))",
        "ChebyshevT[2, x]/2 - 3 x + 5/2",
        "chebroots([2.5,-3,0.5])",
        "{\"basis\":\"chebyshev\",\"coefficients\":[2.5,-3,0.5],\"order\":\"asc\"}",
        "Bernstein([2,0.5,0])",
        "2 - 3*x + x^2 ",
        "x^2 - 3x + 2 % mine",
        "x^2 - 3x + 2; % p",
        "const p = x^2-3x+2",
        "x^2 + -3x + 2",
        "X^2 - 3*X + 2",
        "x**2-3*x+S(4)/2",
        "x ^ 2 - 3 x + 2",
        "x.^2 .- 3 .* x .+ 2",
        "x^2 - 3x + 2 == 0",
        "0 = -(x^2 - 3x + 2)",
        "x*x - 3*x + 2;;",
        "x² - 3x + ½*4",
    ] {
        prints(Reader::default(), text, "x^2 - 3*x + 2");
    }
}

#[test]
fn neighbouring_spellings_differ() {
    for (text, expected) in [
        ("1 -3 -2", "x^2 - 3*x - 2"),
        ("1 -2i 3", "x^2 - 2*i*x + 3"),
        ("1 - 2i 3", "(1 - 2*i)*x + 3"),
        ("1.0e+03 *\n0.0010 -1.2250", "x - 1225"),
        ("[1 -sqrt(2) 1]", "(-sqrt(2))*x + x^2 + 1"),
        ("a1,a0,remarks\n2,3,checked", "2*x + 3"),
        ("note,x^2,1\nchecked,2,3", "2*x^2 + 3"),
        ("Values,\nnote,coefficient\n\"a\nb\",2\n**c**,3", "2*x + 3"),
        ("[1 2j 3]", "x^2 + 2*i*x + 3"),
        ("x - 2.5 10^-7", "x - 2.5e-7"),
        ("(1.0d0, -2.0d0)*x - 3", "(1 - 2*i)*x - 3"),
        ("sri 0 1 2  0 -2  1 1  7 1", "x - 2"),
        ("x - 2.5 E-7", "x - 2.5e-7"),
        ("d^2 - 2d-1", "x^2 - 2*x - 1"),
        ("x^2 - 2d-1", "x^2 - 0.2"),
        ("c(c+1)", "x^2 + x"),
        ("x = 1/3", "x - 1/3"),
        ("T_3(x) = 0", "4*x^3 - 3*x"),
        ("1\n+ x\n+ x^2", "x^2 + x + 1"),
        ("    2\n-1 x + 2", "-x^2 + 2"),
        ("12     2\n1 x  - 5 x - 7", "x^12 - 5*x^2 - 7"),
        ("\u{1b}[0;35mx^2 + 1\u{1b}[0m", "x^2 + 1"),
        ("sri 0 2 2  0 -2  2 1  1 1", "x^2 + x - 2"),
        ("Degree=1;;\nReal; a note\n-2@1 1", "x - 20"),
    ] {
        prints(descending(), text, expected);
    }
}

#[test]
fn a_pole_is_never_a_root() {
    for (text, expected) in [
        ("(x^2 - 1)/(x - 1)", "x + 1"),
        ("(x - 1)/(x - 1)^2", "1"),
        ("x^3/x + x^2", "2*x^2"),
        ("x(x - 2)/(x^2 + x)", "x - 2"),
        ("1/(x - 1) + 1/(x - 2)", "2*x - 3"),
        ("(1 + 1/x)^-2 - 4", "-3*x^2 - 8*x - 4"),
        ("(x^2 + 1)/(x - i)", "x + i"),
        ("x(x - 1)^2/(x (x - pi))", "x^2 - 2*x + 1"),
        ("(x^2 - pi)/(x^2 + 1)", "-pi + x^2"),
    ] {
        prints(Reader::default(), text, expected);
        let warnings = Reader::default().text(text).unwrap().warnings;
        assert!(warnings[0].to_string().contains("not its poles"), "{text}");
    }
}

#[test]
fn what_could_change_the_polynomial_is_refused() {
    for (text, message) in [
        ("roots = [1, 2, 3]", "roots or coefficients"),
        (">> r = roots(p)\nr =\n 1\n 2", "roots or coefficients"),
        ("re,im,radius,multiplicity\n1,0,0,1\n2,0,0,1", "roots or coefficients"),
        ("Chebyshev coefficients\n1\n2", "in that basis or in powers"),
        ("polyder([1, 2, 3])", "unknown function `polyder`"),
        ("f(1, 2, 3)", "unknown function `f`"),
        ("poly([1 2]) + 1", "only around the whole"),
        ("poly([1 2\n3 4])", "argument of `poly`"),
        ("poly1d([1, 2, 3], True)", "`True`"),
        ("Poly(x**2 + 1, x, modulus=5)", "`modulus`"),
        ("Poly(x**2 + 1, x, domain='GF(5)')", "GF(5)"),
        ("array([1.5, 2], dtype=int)", "`dtype`"),
        ("Polynomial([1, 2, 3])", "asc, but --order says desc"),
        ("{\"coefficients\": [1, 2], \"shift\": 3}", "`shift`"),
        ("{\"coefficients\": [1, 2], \"degree\": 3}", "the degree is 3"),
        ("[1+2i 3]'", "conjugate"),
        ("1 - 3 2", "one value or two"),
        ("[1, 2 -3]", "one value or several"),
        ("1 +2i 3 -4i", "one coefficient or two"),
        ("1 000 2", "one number or two"),
        ("1, 3*0.0, 2", "repeated value"),
        ("[1 2 3 ...\n 7 8 9]", "left out"),
        ("[(2, 1), (0, -2)]", "a power and its coefficient"),
        ("x - 1\n-3\n-2", "a sum or a list"),
        ("Coefficients: 1 2 3\n4 5 6", "one row or one column"),
        ("x2 - 3x\n-1", "two unknown names"),
        ("NA\n1\n2", "not a finite number"),
        ("x2 = x + 1", "name of the polynomial or a power"),
        ("xⁿ - 1", "unexpected `ⁿ`"),
        ("  2\n-1 x + 2", "exponents that have slipped"),
        ("2\n-x + 3", "exponents that have slipped"),
        ("  1\n-----\ns + 1", "stacked fraction"),
        ("     s + 2\nG = -------\n    s^2 + 1", "stacked fraction"),
        ("s + 1\n– – –\ns + 2", "stacked fraction"),
        ("(x + 1)/2x", "above or below"),
        ("(x^2 - pi^2)/(x - pi)", "cannot be told from a pole"),
        ("(x + pi - pi)/x", "cannot be told from a pole"),
        ("x - 2 E-7", "decimal exponent or the constant"),
        ("3d-6 = 0", "one number or hold the variable"),
        ("x**2 - 7//2", "exact quotient"),
        ("2\\frac{1}{2}x - 1", "mixed number"),
        ("x^2 + 1   (3)", "number of the equation"),
        ("S(2) + S^2", "both a function and the variable"),
        ("n,coefficient\n1,5\n2,6", "may hold the powers"),
        ("power,coefficient\n1,5\n1,6", "comes twice"),
        ("coefficient,phase\n1,0.5\n3,0.7", "`phase`"),
        ("name,coefficient\na,1\nb,2\nTotal,3", "summary"),
        ("k,coefficient\n0,5\n1,6", "may hold the powers"),
        ("power\n2\n0", "coefficients or not"),
        ("[1] 1 2\n[4] 3", "implies 3 values"),
        ("Columns 1 through 2\n1 2\n3 4", "implies 2 values"),
        ("%1 = x\n%2 = -x + 1", "second output"),
        (">> x\n>> -x + 1", "second statement"),
        ("Degree=2; Real;\nInteger;\n-4 0 0 0 1 0", "MPSolve ignores `Real`"),
        ("Degree=2;\nReal; -9\n-4 0 1", "MPSolve ignores `-9`"),
    ] {
        let error = descending().text(text).expect_err(text).to_string();
        assert!(error.contains(message), "{text:?}: {error}");
    }
}

#[test]
fn what_is_assumed_is_told() {
    for (text, message) in [
        ("x2 - 2 = 0", "`x2` is taken as the name of the variable"),
        (">> p\np =\n 1 2", "line 1: commands are skipped"),
        ("coefficient,error\n1,0.1\n3,0.2", "`error` is ignored"),
        ("1 + 2 P_1(x)", "legendre basis"),
        ("sri 0 1 5  0 -2  1 1", "announces 5 terms"),
    ] {
        let warnings = descending().text(text).unwrap().warnings;
        assert!(warnings[0].to_string().contains(message), "{text:?}: {warnings:?}");
    }
}

#[test]
fn points_keep_their_order_and_their_zeros() {
    let expected = [(1, -2), (0, 0)].map(|(re, im)| (Rational::from(re), Rational::from(im)));
    for text in [
        "array([1.-2.j, 0.+0.j])",
        "r =\n\n   1.0000 - 2.0000i\n   0.0000 + 0.0000i\n",
        "re,im,radius\n1,-2,0.5\n0,0,0.5",
        "(0.1e1, -0.2e1)\n(0, 0)",
        "1 -2\n0 0",
        "{\"roots\": [\"1-2i\", 0]}",
    ] {
        assert_eq!(Reader::default().points(text.as_bytes()), Ok(expected.to_vec()), "{text:?}");
    }
}
