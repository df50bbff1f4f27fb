//! What other programs call things. The grammar is one; a dialect is its rows in these tables.

use super::Order::{self, Ascending, Descending};
use super::tree::Basis::{self, *};
use super::tree::Function;

/// Whether `word` is one of `words`, which have spaces between them.
pub(super) fn among(words: &str, word: &str) -> bool {
    words.as_bytes().split(|&byte| byte == b' ').any(|known| known == word.as_bytes())
}

/// The meaning of `word`, in a table whose rows each list several words.
pub(super) fn find<T: Copy>(table: &[(&str, T)], word: &str) -> Option<T> {
    table.iter().find(|row| among(row.0, word)).map(|row| row.1)
}

/// What follows `pattern` at the start of `text`, and the numbers that stood for each `9` in it.
pub(super) fn after_pattern<'a>(pattern: &str, mut text: &'a str) -> Option<(Vec<usize>, &'a str)> {
    let mut numbers = Vec::new();
    for wanted in pattern.chars() {
        text = match wanted {
            '9' => {
                let (digits, rest) = super::digits::split_digits(text);
                numbers.push(digits.parse().ok()?);
                rest
            }
            ' ' => text.trim_start_matches([' ', '\t']),
            _ => text.strip_prefix(wanted)?,
        };
    }
    Some((numbers, text))
}

/// Patterns of the prompts before a command.
pub(super) const PROMPTS: &[&str] = &[
    ">>>",
    ">>",
    "K>>",
    ">",
    "?",
    "gp >",
    "(9:9) gp >",
    "julia>",
    "sage:",
    "octave:9>",
    "octave>",
    "In [9]:=",
    "In [9]:",
    "(%i9)",
    "-->",
];
/// The prompts before the further lines of a command.
pub(super) const FURTHER_PROMPTS: &[&str] = &["....:", "...:", "...", "+"];
/// Patterns of the labels before an output.
pub(super) const OUTPUT_LABELS: &[&str] =
    &["Out[9]:", "Out[9]=", "Out[9]//InputForm=", "Out[9]//FullForm=", "%9 =", "(%o9)"];
/// The first words of lines that only prepare a program.
pub(super) const PREPARATIONS: &str = "import from syms using library pkg clc clear format restart";
/// Functions that only make a variable.
pub(super) const DECLARATIONS: &str = "symbols Symbol var sym polygen";

/// Patterns of what MATLAB, Octave and Scilab print above each block of a long row.
pub(super) const BLOCK_HEADS: &[&str] =
    &["Columns 9 through 9", "Columns 9 and 9", "Columns 9 to 9", "column 9 to 9", "Column 9"];
/// Patterns of what MATLAB and Julia print above an array. The numbers multiply to its length.
pub(super) const SIZE_LINES: &[&str] = &["9×9", "9x9", "9-element"];

/// What may stand before the expression that a statement defines: `N` is its name, `V` its
/// variable, `=` any of [`ASSIGNMENTS`] and `>` any of [`ARROWS`].
pub(super) const HEADS: &[&str] =
    &["def N(V): return", "N(V) =", "N[V] =", "N =", "N:", "const N =", "double N[] ="];
/// As [`HEADS`], for a function without a name. One may follow a head.
pub(super) const LAMBDAS: &[&str] = &["@(V)", "lambda V:", "function(V)", "(V) >", "V >", "(sym)"];
pub(super) const ASSIGNMENTS: &[&str] = &["==", "=", ":=", "<-", "≔", "&="];
pub(super) const ARROWS: &[&str] = &["->", "=>", "|->", "|-->", "↦", "→", "\\mapsto", "\\to"];
/// Methods after an expression that ask for its roots.
pub(super) const METHODS: &[&str] =
    &[".roots()", ".roots", ".r", ".nroots()", ".all_roots()", ".real_roots()"];

/// Other spellings of the operators and brackets.
pub(super) const SYMBOLS: &[(&str, char)] = &[
    ("**", '^'),
    ("==", '='),
    (":=", '='),
    ("=&", '='),
    (".^", '^'),
    (".*", '*'),
    ("./", '/'),
    (".+", '+'),
    (".-", '-'),
    ("//", '/'),
    ("×", '*'),
    ("·", '*'),
    ("⋅", '*'),
    ("∙", '*'),
    ("∗", '*'),
    ("÷", '/'),
    ("⁄", '/'),
    ("∕", '/'),
    ("\\*", '*'),
    ("\\{", '{'),
    ("\\}", '}'),
];
pub(super) const VULGAR_FRACTIONS: &[(char, [u8; 2])] = &[
    ('½', [1, 2]),
    ('⅓', [1, 3]),
    ('⅔', [2, 3]),
    ('¼', [1, 4]),
    ('¾', [3, 4]),
    ('⅕', [1, 5]),
    ('⅙', [1, 6]),
    ('⅛', [1, 8]),
];

/// LaTeX's commands that change only how things look.
pub(super) const TEX_BLANKS: &str = "left right big Big bigl bigr Bigl Bigr bigg biggl biggr \
    displaystyle textstyle mathrm mathit mathbf text , ; : ! nonumber notag";
/// LaTeX's commands that may set two formulas apart, as a new line does.
pub(super) const TEX_BREAKS: &str = "\\ [ ] ( ) quad qquad begin end label";
pub(super) const TEX_LETTERS: &str = "alpha beta gamma delta epsilon varepsilon zeta eta theta \
    kappa lambda mu nu xi rho sigma tau phi varphi chi psi omega Lambda Omega";

/// What may stand before the dot of a name.
const MODULES: &str = "np numpy sp sy sym sympy scipy math cmath mp mpmath torch jnp fractions \
    decimal polynomial P Polynomials Polynomial chebyshev legendre hermite hermite_e laguerre";

/// A name without the modules before it, if those are known.
pub(super) fn unqualified(name: &str) -> &str {
    match name.rsplit_once('.') {
        Some((path, last)) if path.split('.').all(|module| among(MODULES, module)) => last,
        _ => name,
    }
}

/// A function that may stand anywhere in an expression.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Operation {
    /// It changes at most the type or the look.
    Same,
    /// The same, but it would cut off a fraction.
    Whole,
    Quotient,
    Complex,
    Power,
    Sum,
    Product,
    /// Unlike `sqrt`, its name is a function's only before a bracket.
    Call(Function),
    /// Of an index and an argument.
    Member(Basis),
}

pub(super) const OPERATIONS: &[(&str, Operation)] = &[
    (
        "S Symbol sympify sym str2sym Float Decimal mpf float float32 float64 longdouble complex64 \
         complex128 Float64 BigFloat big dble expand Expand factor Factor simplify Simplify",
        Operation::Same,
    ),
    ("Integer BigInt int int32 int64", Operation::Whole),
    ("Rational Fraction mpq", Operation::Quotient),
    ("complex Complex cmplx dcmplx CMPLX mpc", Operation::Complex),
    ("pow Pow power Power", Operation::Power),
    ("Add Plus", Operation::Sum),
    ("Mul Times", Operation::Product),
    ("cos Cos \\cos", Operation::Call(Function::Cos)),
    ("sin Sin \\sin", Operation::Call(Function::Sin)),
    ("ChebyshevT chebyshevT chebyshevt chebyshev_T chebyshev_t", Operation::Member(Chebyshev)),
    ("ChebyshevU chebyshevU chebyshevu chebyshev_U chebyshev_u", Operation::Member(ChebyshevU)),
    ("LegendreP legendreP legendre legendre_P legendre_p pollegendre", Operation::Member(Legendre)),
    ("HermiteH hermiteH hermite polhermite", Operation::Member(Hermite)),
    ("LaguerreL laguerreL laguerre", Operation::Member(Laguerre)),
];

/// The letters of `T_3(x)`, as NumPy prints a series.
pub(super) const MEMBER_LETTERS: &[(&str, Basis)] = &[
    ("T", Chebyshev),
    ("U", ChebyshevU),
    ("P", Legendre),
    ("H", Hermite),
    ("He", HermiteE),
    ("L", Laguerre),
];

/// A name around the whole of a polynomial or a list.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Wrapper {
    /// Its arguments are the cells of a list.
    Cells,
    /// It holds a list, and says nothing of what that means.
    Array,
    /// It prints anything.
    Show,
    /// It takes an expression, or coefficients in this basis, in an order that it may fix.
    Series(Basis, Option<Order>),
    /// It takes an expression, or the roots.
    FromRoots,
    /// It finds the roots of any polynomial, or of coefficients in an order that it may fix.
    Roots(Option<Order>),
    /// It solves an equation.
    Solve,
    /// Its two arguments are equal.
    Equation,
}

/// `Poly` and `polyroots` fix no order, since SymPy, Julia, NumPy and mpmath disagree on it.
pub(super) const WRAPPERS: &[(&str, Wrapper)] = &[
    ("c List", Wrapper::Cells),
    (
        "array asarray Array matrix Matrix tensor Vector vector list tuple Vec sym single double",
        Wrapper::Array,
    ),
    ("print println disp display", Wrapper::Show),
    (
        "Polynomial ImmutablePolynomial polynomial as.polynomial Polrev",
        Wrapper::Series(Monomial, Some(Ascending)),
    ),
    ("poly1d poly2sym Pol", Wrapper::Series(Monomial, Some(Descending))),
    ("Poly PurePoly", Wrapper::Series(Monomial, None)),
    ("Chebyshev ChebyshevT chebroots", Wrapper::Series(Chebyshev, Some(Ascending))),
    ("ChebyshevU", Wrapper::Series(ChebyshevU, Some(Ascending))),
    ("Legendre legroots", Wrapper::Series(Legendre, Some(Ascending))),
    ("Hermite hermroots", Wrapper::Series(Hermite, Some(Ascending))),
    ("HermiteE ChebyshevHermite hermeroots", Wrapper::Series(HermiteE, Some(Ascending))),
    ("Laguerre lagroots", Wrapper::Series(Laguerre, Some(Ascending))),
    ("Bernstein", Wrapper::Series(Bernstein, Some(Ascending))),
    ("poly fromroots polyfromroots poly.calc", Wrapper::FromRoots),
    ("roots mp.polyroots mpmath.polyroots", Wrapper::Roots(Some(Descending))),
    ("polyroot polynomial.polyroots P.polyroots", Wrapper::Roots(Some(Ascending))),
    ("polyroots", Wrapper::Roots(None)),
    (
        "solve Solve NSolve Roots NRoots fsolve vpasolve solveset nroots real_roots all_roots \
         allroots RootOf polroots polrootsreal",
        Wrapper::Solve,
    ),
    ("Eq Equal", Wrapper::Equation),
];

/// Julia's types, which stand before the `[` of a list.
pub(super) const ELEMENT_TYPES: &str = "Float16 Float32 Float64 BigFloat Int Int8 Int16 Int32 Int64 \
    Int128 BigInt Rational Complex ComplexF32 ComplexF64 Real Number Any";
/// SymPy's names for the rings in which a polynomial has its usual roots.
pub(super) const RINGS: &str = "ZZ QQ RR CC EX ZZ_I QQ_I";

/// What a keyword argument or a key of a JSON object gives.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Key {
    Coefficients,
    Roots,
    Re,
    Im,
    Order,
    Basis,
    Domain,
    Window,
    Degree,
    Type,
    /// Words for people.
    Label,
}

/// In lower case.
pub(super) const KEYS: &[(&str, Key)] = &[
    (
        "coefficients coefficient coeffs coeff coefs coef c a p values data poly polynomial expression expr \
         equation",
        Key::Coefficients,
    ),
    ("roots zeros", Key::Roots),
    ("re real", Key::Re),
    ("im imag imaginary", Key::Im),
    ("order", Key::Order),
    ("basis", Key::Basis),
    ("domain", Key::Domain),
    ("window", Key::Window),
    ("degree", Key::Degree),
    ("dtype", Key::Type),
    (
        "symbol variable var name title id comment description source note notes remarks label",
        Key::Label,
    ),
];
pub(super) const ORDERS: &[(&str, Order)] =
    &[("asc ascending increasing", Ascending), ("desc descending decreasing", Descending)];

/// What a column of a table holds.
#[derive(Clone, Copy, Debug, PartialEq, PartialOrd)]
pub(super) enum Role {
    Im,
    Re,
    Power,
    Coefficient,
    /// Coefficients, if another column gives their powers or places.
    Value,
    /// Powers, unless it just counts the rows.
    Subscript,
    /// The numbers of the rows.
    Index,
    /// A word that adds nothing to the others of a name.
    Filler,
}

/// The words of a column's name, in lower case. The earliest row among them gives the role.
pub(super) const COLUMNS: &[(&str, Role)] = &[
    ("im imag imaginary", Role::Im),
    ("re real", Role::Re),
    ("power powers pow exponent exponents exp degree deg", Role::Power),
    ("coefficient coefficients coeff coeffs coef coefs", Role::Coefficient),
    ("a c ak an ai ck cn ci value values val", Role::Value),
    ("k n i j order term", Role::Subscript),
    ("index idx id no row", Role::Index),
    ("part of the x z s polynomial poly", Role::Filler),
];

/// Words of a column's name that could change the coefficients beside it.
pub(super) const MODIFIERS: &str = "phase angle arg sign scale multiplier denominator den";

/// What a spreadsheet calls a row that sums up the others.
pub(super) const SUMMARIES: &str = "total totals subtotal sum mean average";

/// The starts of words that say that a list is something other than coefficients of powers.
pub(super) const ROOT_HINTS: &str = "root polroot polyroot nroot zeros pole eig solve nsolve fsolve \
    solution multiplicity";
pub(super) const BASIS_HINTS: &str = "cheb tcheb legendre legfit herm laguerre lagfit bernstein \
    bezier bézier jacobi gegenbauer";
