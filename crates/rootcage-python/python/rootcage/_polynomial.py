"""Polynomials, from whatever form they come in."""

import os
import re
import sys
import warnings
from collections.abc import Iterable
from typing import Any, Literal

import numpy as np

from . import _native
from ._control import DEFAULT, Settings
from ._errors import ReadWarning
from ._numbers import InexactError, Number, is_from, listed, plain, plain_list, several
from ._stored import Stored

Order = Literal["asc", "desc"]
Syntax = Literal["expression", "list", "pol", "ccl"]
Basis = Literal[
    "monomial",
    "chebyshev",
    "chebyshev-u",
    "legendre",
    "hermite",
    "hermite-e",
    "laguerre",
    "bernstein",
]

PolynomialLike = Any
"""Anything that `Polynomial` takes."""

Recipe = tuple[Any, ...]
"""The name of a way to build a polynomial, and its arguments, as pickles hold them."""

_BUILDERS: dict[str, Any] = {
    "series": _native.from_series,
    "roots": _native.from_roots,
    "balls": _native.from_balls,
}

_NUMPY_BASES = {
    "Polynomial": "monomial",
    "Chebyshev": "chebyshev",
    "Legendre": "legendre",
    "Hermite": "hermite",
    "HermiteE": "hermite-e",
    "Laguerre": "laguerre",
}

_FILE_NAME = re.compile(r"[^\n#%!]{1,1000}\.(pol|ccl|txt|csv|tsv|json|dat)", re.IGNORECASE)
_BRIEF_DEGREE = 20
_BRIEF_LENGTH = 70


class Polynomial(Stored, kind="polynomial"):
    """A polynomial in one variable, other than zero. Every value is taken exactly.

    Each question takes any `source` itself. Make a Polynomial to ask several questions, to give a
    basis, or to see how an input was understood.

    source
        An expression or the text of a file, as str or bytes; a path object; a sequence of
        coefficients; a `poly1d` or a series of numpy.polynomial; a SymPy expression, equation or
        Poly; or a polynomial of python-flint.
    order
        For bare coefficients, which have no safe default: "asc" has the constant first, and "desc"
        last. Other sources fix their own.
    basis, domain
        The basis that the coefficients multiply, as numpy.polynomial normalises it, and the
        interval that is mapped to [-1, 1], or to [0, 1] for Bernstein's.
    syntax
        How a text is written, if that is not to be detected.

    >>> print(Polynomial("(x - 1)(x + 1/2)"))
    x^2 - 0.5*x - 0.5
    >>> Polynomial([0, 0, 1], order="asc", basis="chebyshev").degree
    2
    """

    _recipe: Recipe
    _native: _native.Polynomial

    def __init__(
        self,
        source: PolynomialLike,
        order: Order | None = None,
        *,
        basis: Basis | None = None,
        domain: tuple[Number, Number] | None = None,
        syntax: Syntax | None = None,
    ) -> None:
        self._build(_recipe_of(source, order, basis, domain, syntax), DEFAULT)

    @classmethod
    def from_roots(cls, roots: Iterable[Number]) -> "Polynomial":
        """The monic polynomial with these roots.

        >>> Polynomial.from_roots([2, 1j, -1j]).degree
        3
        """
        return _made(("roots", plain_list(listed(roots, "the roots"))), DEFAULT)

    @classmethod
    def from_measured(
        cls, values: Iterable[Number], errors: Iterable[Number], order: Order
    ) -> "Polynomial":
        """Coefficients that are known within `errors`. An answer holds for every such polynomial.

        If all the values are real, the errors are taken to be real too.

        >>> import rootcage
        >>> measured = Polynomial.from_measured([1, -2, 1], [0, 1e-8, 1e-8], "desc")
        >>> rootcage.roots(measured).multiplicities
        array([2])
        """
        pair = [plain_list(listed(part, "the measurements")) for part in (values, errors)]
        if len(pair[0]) != len(pair[1]):
            raise ValueError(f"there are {len(pair[0])} values, but {len(pair[1])} errors")
        return _made(("balls", *(_ascending(part, order) for part in pair), True), DEFAULT)

    @property
    def degree(self) -> int:
        """The degree."""
        return self._native.degree

    def __str__(self) -> str:
        """The polynomial as it was understood."""
        return self._native.text()

    def __repr__(self) -> str:
        return f"<rootcage.Polynomial {self._title()}>"

    def _title(self) -> str:
        if self._recipe[0] == "text" and len(self._recipe[1]) <= _BRIEF_LENGTH:
            return " ".join(self._recipe[1].decode(errors="replace").split())
        if self.degree <= _BRIEF_DEGREE and len(text := str(self)) <= _BRIEF_LENGTH:
            return text
        return f"of degree {self.degree}"

    def _build(self, recipe: Recipe, settings: Settings, *, quiet: bool = False) -> None:
        self._recipe = recipe
        if recipe[0] != "text":
            self._native = _BUILDERS[recipe[0]](*recipe[1:], settings)
            return
        _, data, order, syntax, basis, domain = recipe
        self._native, notes = _native.read(data, order, syntax, basis, domain, settings)
        for note in () if quiet else notes:
            warnings.warn(note, ReadWarning, stacklevel=_caller_level())

    def _state(self) -> Recipe:
        return self._recipe

    def _resume(self, *recipe: Any) -> None:
        self._build(recipe, DEFAULT, quiet=True)


def polynomial_of(source: PolynomialLike, order: Order | None, settings: Settings) -> Polynomial:
    if isinstance(source, Polynomial):
        return source
    return _made(_recipe_of(source, order, None, None, None), settings)


def _made(recipe: Recipe, settings: Settings) -> Polynomial:
    polynomial = object.__new__(Polynomial)
    polynomial._build(recipe, settings)
    return polynomial


def _caller_level() -> int:
    """The `stacklevel` of the first caller outside this package."""
    frame, level = sys._getframe(1), 1
    while frame.f_back and frame.f_globals.get("__package__") == __package__:
        frame, level = frame.f_back, level + 1
    return level


def _ascending(values: list[Any], order: Order | None) -> list[Any]:
    return values if checked_order(order) == "asc" else values[::-1]


def checked_order(order: Order | None) -> Order:
    if not isinstance(order, str | None):
        raise TypeError(f'the second argument is the order, "asc" or "desc", not {order!r:.30}')
    if order not in ("asc", "desc"):
        raise ValueError(
            'coefficients need order="asc" (constant first) or order="desc" (constant last)'
        )
    return order


def _recipe_of(
    source: PolynomialLike, order: Order | None, basis: Basis | None, domain: Any, syntax: Any
) -> Recipe:
    if domain is not None:
        domain = (plain_list(several(domain, "domain", "lo, hi")), None)
    if type(source) not in (list, tuple, np.ndarray):
        if isinstance(source, os.PathLike):
            if syntax is None and os.fsdecode(source).lower().endswith(".ccl"):
                syntax = "ccl"
            with open(source, "rb") as file:
                source = file.read(_native.INPUT_BYTES + 1)
        if isinstance(source, str) and _FILE_NAME.fullmatch(source):
            raise ValueError(f"a str is the text itself; to read a file, pass Path({source!r})")
        if isinstance(source, (str, bytes, bytearray)):
            if order is not None:
                checked_order(order)
            data = source.encode() if isinstance(source, str) else bytes(source)
            return ("text", data, order, syntax, basis, domain)
        if (recipe := _recipe_of_object(source)) is not None:
            if basis is not None or domain is not None:
                raise ValueError("a basis or a domain is for bare coefficients")
            return recipe
    values = listed(source, "the coefficients")
    try:
        return ("series", plain_list(values), checked_order(order), basis, domain)
    except InexactError as error:
        if basis is not None or domain is not None:
            raise TypeError(f"a series needs exact coefficients: {error}") from None
        return _recipe_of_inexact(_ascending(values, order))


def _recipe_of_object(source: Any) -> Recipe | None:
    """The recipe for something that is a polynomial by itself."""
    if isinstance(source, Polynomial):
        return source._recipe
    if isinstance(source, np.poly1d):
        return _recipe_of(source.coeffs, "desc", None, None, None)
    if is_from(source, "numpy"):
        for name, basis in _NUMPY_BASES.items():
            if isinstance(source, getattr(np.polynomial, name)):
                ends = [plain_list(pair.tolist()) for pair in (source.domain, source.window)]
                is_identity = ends[0] == ends[1] and ends[0][0] != ends[0][1]
                values = plain_list(source.coef.tolist())
                return ("series", values, "asc", basis, None if is_identity else tuple(ends))
    if is_from(source, "sympy") and not (isinstance(source, Iterable) or hasattr(source, "cols")):
        from . import _sympy

        return _recipe_of_sympy(_sympy.convert(source))
    if is_from(source, "flint"):
        if type(source).__name__ not in ("fmpz_poly", "fmpq_poly", "arb_poly", "acb_poly"):
            raise TypeError(
                f"expected a polynomial with complex roots, not {type(source).__name__}"
            )
        return _recipe_of(source.coeffs(), "asc", None, None, None)
    return None


def _recipe_of_sympy(converted: list[Any] | str) -> Recipe:
    if isinstance(converted, str):
        return ("text", converted.encode(), None, "expression", None, None)
    return ("series", converted, "asc", None, None)


def _recipe_of_inexact(ascending: list[Any]) -> Recipe:
    """The recipe for coefficients among which are python-flint's balls or SymPy's constants."""
    kinds = [type(value).__name__ for value in ascending]
    if "arb" not in kinds and "acb" not in kinds:
        from . import _sympy

        return _recipe_of_sympy(_sympy.of_terms(dict(enumerate(ascending))))
    pairs = [
        (value.mid(), value.rad()) if kind in ("arb", "acb") else (value, 0)
        for kind, value in zip(kinds, ascending, strict=True)
    ]
    is_real = all(v.imag.is_zero() for k, v in zip(kinds, ascending, strict=True) if k == "acb")
    return ("balls", [plain(mid) for mid, _ in pairs], [plain(rad) for _, rad in pairs], is_real)
