"""Every kind of input is taken exactly, or refused with its cause."""

import math
from decimal import Decimal
from fractions import Fraction

import flint
import mpmath
import numpy as np
import pytest
import sympy
from numpy import polynomial as npp

import rootcage
from rootcage import Polynomial

x, y = sympy.symbols("x y")
TENTH = Fraction(1, 10)
HUGE = 7**20_000


def only_root(p, order=None):
    """The root of a linear polynomial, if it is within 1e-60 of its size."""
    (disc,) = rootcage.roots(p, order, digits=60)
    return disc


def holds(disc, re, im=0):
    return (disc.re - re) ** 2 + (disc.im - im) ** 2 <= disc.radius**2


with mpmath.workprec(150):
    LONG_MPF = mpmath.mpf(2**149 + 1) / 2**149

NUMBERS = [
    (3, 3, 0),
    (True, 1, 0),
    (2**63, 2**63, 0),
    (-(2**64) - 1, -(2**64) - 1, 0),
    (0.1, Fraction(0.1), 0),
    (5e-324, Fraction(1, 2**1074), 0),
    (0.1 - 2j, Fraction(0.1), -2),
    ("1/3 + 0.1i", Fraction(1, 3), TENTH),
    (Fraction(-HUGE, 3**9000), Fraction(-HUGE, 3**9000), 0),
    (Decimal("0.1"), TENTH, 0),
    (Decimal("-12E+30"), -12 * 10**30, 0),
    (np.float32(0.1), Fraction(13421773, 2**27), 0),
    (np.float16(0.1), Fraction(819, 2**13), 0),
    (np.float64(0.1), Fraction(0.1), 0),
    (np.uint64(2**64 - 1), 2**64 - 1, 0),
    (np.complex64(0.5j), 0, Fraction(1, 2)),
    (np.array(2.5), Fraction(5, 2), 0),
    (np.longdouble(1) / 3, Fraction(*(np.longdouble(1) / 3).as_integer_ratio()), 0),
    (np.clongdouble(1j) / 4, 0, Fraction(1, 4)),
    (LONG_MPF, Fraction(2**149 + 1, 2**149), 0),
    (mpmath.mpc(-0.1, 8), Fraction(-0.1), 8),
    (sympy.Rational(1, 10) - sympy.I / 3, TENTH, Fraction(-1, 3)),
    (sympy.I, 0, 1),
    (sympy.Float(0.1), Fraction(0.1), 0),
    (sympy.Integer(HUGE), HUGE, 0),
    (flint.fmpz(-HUGE), -HUGE, 0),
    (flint.fmpq(1, 10), TENTH, 0),
    (flint.arb(0.1), Fraction(0.1), 0),
    (flint.acb(1, -0.5), 1, Fraction(-1, 2)),
]


@pytest.mark.parametrize("index", range(len(NUMBERS)))
def test_a_number_is_taken_exactly(index):
    value, re, im = NUMBERS[index]
    assert holds(only_root([-1, value], "desc"), re, im)


def test_the_last_bit_of_a_huge_integer_counts():
    assert len(rootcage.roots([HUGE, -2 * HUGE, HUGE], "asc")) == 1
    assert len(rootcage.real_roots([HUGE + 1, -2 * HUGE, HUGE], "asc")) == 0
    assert len(rootcage.real_roots((HUGE * (x - 1) ** 2 - 1) * (x + 5))) == 3


SAME = [
    lambda: ("2x^2 - 3x + 1", None),
    lambda: (b"2*z**2 = 3z - 1", None),
    lambda: ("2, -3, 1", "desc"),
    lambda: ((1, -3, 2), "asc"),
    lambda: (iter([0, 2, -3, 1]), "desc"),
    lambda: (np.array([2, 9, -3, 9, 1], dtype=">i2")[::2], "desc"),
    lambda: (np.array([2, Fraction(-3), "1"], dtype=object), "desc"),
    lambda: (mpmath.matrix([2, -3, 1]), "desc"),
    lambda: (sympy.Matrix([2, -3, 1]), "desc"),
    lambda: (np.poly1d([2, -3, 1]), None),
    lambda: (npp.Polynomial([1, -3, 2]), None),
    lambda: (npp.Chebyshev([2, -3, 1]), None),
    lambda: (2 * y**2 - 3 * y + 1, None),
    lambda: ((2 * x - 1) * (x - 1), None),
    lambda: (sympy.Eq(2 * x**2, 3 * x - 1), None),
    lambda: (sympy.Poly([2.0, -3.0, 1.0], x), None),
    lambda: (flint.fmpz_poly([1, -3, 2]), None),
    lambda: (flint.fmpq_poly([1, -3, 2], 7), None),
    lambda: (flint.acb_poly([1j, -3j, 2j]), None),
    lambda: (Polynomial.from_roots(["1/2", 1]), None),
]


@pytest.mark.parametrize("make", SAME)
def test_each_container_has_its_own_order(make):
    assert rootcage.roots(*make()).centers.tolist() == [0.5, 1]


@pytest.mark.parametrize(
    "kind", [npp.Polynomial, npp.Chebyshev, npp.Legendre, npp.Hermite, npp.HermiteE, npp.Laguerre]
)
@pytest.mark.parametrize(
    "ends", [{}, {"domain": [2, 7]}, {"domain": [0.1, -3], "window": [1, 4]}, {"window": [0, 3]}]
)
def test_a_numpy_series_keeps_its_basis_domain_and_window(kind, ends):
    series = kind([0.3, -1, 0.25, 2, 1], **ends)
    found = rootcage.roots(series).centers
    assert len(found) == 4
    assert all(np.abs(found - root).min() < 1e-10 for root in series.roots())


def test_a_domain_is_mapped_without_rounding():
    series = npp.Chebyshev([0, 1], domain=[0.1, 0.7], window=[-1, 2])
    assert holds(only_root(series), Fraction(0.1) + (Fraction(0.7) - Fraction(0.1)) / 3)
    assert holds(only_root(Polynomial([2, -1], "desc", basis="bernstein", domain=(0, 6))), 2)


def test_sympy_floats_are_not_multiplied_out_in_floats():
    assert rootcage.roots((x - 0.1) ** 5).multiplicities.tolist() == [5]
    assert holds(only_root((x - 0.1) ** 5), Fraction(0.1))


@pytest.mark.parametrize(
    "constant",
    [
        sympy.sqrt(2),
        sympy.pi / sympy.E,
        sympy.log(3) * sympy.I,
        sympy.Integer(-8) ** sympy.Rational(1, 3),
        sympy.exp(sympy.I * sympy.pi / 7),
        2 ** sympy.sqrt(3),
        sympy.cos(sympy.pi / 7) - sympy.sin(1),
        sympy.GoldenRatio,
        1 / (1 + sympy.sqrt(5)),
    ],
)
def test_sympy_constants_keep_their_value(constant):
    for p in (x - constant, sympy.Poly(x - constant, x), [1, -constant]):
        with mpmath.workdps(70):
            assert abs(only_root(p, "desc").to_mpmath() - constant._to_mpmath(300)) < 1e-58


def test_sympy_cosines_are_real():
    found = rootcage.real_roots(x**2 - 2 * sympy.cos(sympy.pi / 7))
    assert found.centers[1] == pytest.approx(float(sympy.sqrt(2 * sympy.cos(sympy.pi / 7))))
    assert repr(rootcage.roots(x - sympy.sin(1))[0]).endswith("is_real=True)")


def test_the_radii_of_flint_balls_are_covered():
    ball = flint.arb(2, 2.0**-20)
    for p in (flint.arb_poly([-ball, 1]), flint.acb_poly([flint.acb(-ball), 1])):
        (disc,) = rootcage.roots(p)
        assert all(holds(disc, 2 + Fraction(side, 2**20)) for side in (-1, 1))
        assert disc.radius < 1e-4


def test_a_long_flint_ball_keeps_its_digits():
    with flint.ctx.workprec(2000):
        p = flint.arb_poly([-flint.arb(1) / 3, 1])
    (disc,) = rootcage.roots(p, digits=500)
    assert holds(disc, Fraction(1, 3)) and disc.radius < Fraction(1, 10**500)


def test_a_file_is_read_from_its_path_and_a_skipped_title_is_told(tmp_path):
    (tmp_path / "p.ccl").write_text("3  -4 0 1")
    assert rootcage.real_roots(tmp_path / "p.ccl").centers.tolist() == [-2, 2]
    with pytest.warns(rootcage.ReadWarning, match="line 1") as told:
        rootcage.roots("My polynomial\nx^2 - 2")
    assert told[0].filename == __file__


BAD = [
    ([1, 2], None, ValueError, "order"),
    ("1, 2, 3", None, ValueError, 'order="asc"'),
    ([1, 2], "up", ValueError, "order"),
    ("x^2 +", None, ValueError, "column"),
    ("x^(10^12)", None, ValueError, "limit"),
    ([], "asc", ValueError, "zero"),
    ([0, 0.0], "asc", ValueError, "zero"),
    ([1, 2, math.nan], "desc", ValueError, "index 2"),
    ([1, mpmath.inf], "desc", ValueError, "index 1"),
    ([1, Decimal("NaN")], "desc", ValueError, "index 1"),
    ([1, sympy.oo], "desc", ValueError, "index 1"),
    ([1, np.longdouble("inf")], "desc", ValueError, "index 1"),
    ([1, Decimal("1e999999999")], "desc", ValueError, "limit"),
    ([1, mpmath.mpf(2) ** 10**12], "desc", ValueError, "limit"),
    ([1, 1 << 2**25], "desc", ValueError, "limit"),
    (range(10**15), "desc", ValueError, "limit"),
    ([1, None], "desc", TypeError, "index 1"),
    ([[1, 2, 3, 4]], "desc", TypeError, "list"),
    ([(1, 2, 3, 4), 1], "desc", TypeError, "tuple"),
    (np.ones((2, 2)), "desc", ValueError, "axis"),
    (mpmath.ones(2, 2), "desc", ValueError, "one row"),
    (np.ma.array([1, 2, 3], mask=[0, 1, 0]), "desc", TypeError, "index 1"),
    (np.array([1, 2], dtype="m8[ns]"), "desc", TypeError, "timedelta"),
    ({0: 1, 2: 1}, "asc", TypeError, "dict"),
    ({1, 2}, "asc", TypeError, "set"),
    (None, None, TypeError, "NoneType"),
    ("data/poly.pol", None, ValueError, "pass Path"),
    ("x^2 - 2", 30, TypeError, "second argument is the order"),
    (x * y + 1, None, ValueError, "x, y"),
    (sympy.sin(x), None, ValueError, "not a polynomial"),
    (x + 1 / x, None, ValueError, "not a polynomial"),
    (sympy.sqrt(x) - 1, None, ValueError, "not a polynomial"),
    (x - sympy.zeta(3), None, ValueError, "evalf"),
    (x ** (10**12) - 1, None, ValueError, "limit"),
    (x > 1, None, TypeError, "polynomial"),
    ([1, x], "asc", TypeError, "index 1"),
    (sympy.Poly(x * y + 1, x), None, ValueError, "one symbol"),
    (sympy.Poly(x**2 + 1, modulus=5), None, ValueError, "no complex roots"),
    (flint.nmod_poly([1, 1], 5), None, TypeError, "nmod_poly"),
    (flint.arb_poly([1, flint.arb(0, 1)]), None, ValueError, "leading"),
    (npp.Chebyshev([1, 2], domain=[1, 1]), None, ValueError, "domain"),
    (npp.Chebyshev([1, 2], window=[1, 1]), None, ValueError, "window"),
]


@pytest.mark.parametrize("index", range(len(BAD)))
def test_bad_input_is_refused_with_its_cause(index):
    source, order, kind, words = BAD[index]
    with pytest.raises(kind, match=words):
        rootcage.roots(source, order)
