"""Numbers of any library, as the plain values that the compiled half takes, and back."""

import math
import numbers
import operator
import sys
from collections.abc import Iterable, Mapping, Set
from decimal import Decimal
from fractions import Fraction
from typing import Any, NamedTuple

import numpy as np

from . import _native

Number = Any
"""An int, float, complex, Fraction, Decimal or string, or a number of NumPy, SymPy, mpmath,
python-flint or gmpy2."""

Plain = int | float | complex | str | tuple[int, int, int, int]
"""A tuple has the numerator and denominator of the real part, then those of the imaginary part. A
denominator of 0 stands for NaN or an infinity."""

Ends = tuple[Plain | None, Plain | None]

_PLAIN_TYPES = frozenset({int, float, complex, str})
_NOT_FINITE = (0, 0)


class InexactError(TypeError):
    """A number has no exact rational value, as pi or a ball has none."""


def is_from(value: object, package: str) -> bool:
    """Whether the class of `value`, or a base of it, is from `package`. It imports nothing."""
    return package in sys.modules and any(
        base.__module__.partition(".")[0] == package for base in type(value).__mro__
    )


def plain(value: Number) -> Plain:
    """The exact value of a number."""
    if type(value) in _PLAIN_TYPES:
        return value  # type: ignore[no-any-return]
    if isinstance(value, float):
        return float(value)
    if isinstance(value, (str, Decimal)):
        # The reader refuses an exponent that would take too long to work out.
        return str(value) if isinstance(value, str) or value.is_finite() else math.nan
    if isinstance(value, (np.generic, np.ndarray)):
        if value.ndim or value.dtype.kind not in "biufcO" or np.ma.is_masked(value):
            raise TypeError(f"expected a number, not {value!r}")
        if value.dtype.kind == "O" or type(value.item()) in (bool, int, float, complex):
            return plain(value.item())
        value = value.item()
    if is_from(value, "sympy") and getattr(value, "is_number", False):
        real, imaginary = _sympy_parts(value)
    elif hasattr(value, "_mpc_") or isinstance(value, (complex, np.complexfloating)):
        real, imaginary = value.real, value.imag
    else:
        real, imaginary = value, 0
    return (*_ratio(real), *_ratio(imaginary))


def _sympy_parts(value: Any) -> tuple[Any, Any]:
    sympy = sys.modules["sympy"]
    if value.has(sympy.nan, sympy.oo, -sympy.oo, sympy.zoo):
        return math.nan, 0
    real, rest = value.as_coeff_Add()
    imaginary, unit = rest.as_coeff_Mul()
    if rest != 0 and unit is not sympy.I:
        raise InexactError(f"{value} is not written as a rational or a float")
    return real, imaginary if rest != 0 else 0


def _ratio(value: Any) -> tuple[int, int]:
    if hasattr(value, "rad") and hasattr(value, "is_exact"):
        if not value.is_finite():
            return _NOT_FINITE
        if not value.is_exact():
            raise InexactError(f"the ball {value} is not one number")
    if hasattr(value, "_mpf_"):
        sign, mantissa, exponent = (int(part) for part in value._mpf_[:3])
        if mantissa == 0:
            return _NOT_FINITE if exponent else (0, 1)
        if abs(exponent) > _native.COEFFICIENT_BITS:
            raise ValueError(f"an exponent is beyond the limit of {_native.COEFFICIENT_BITS} bits")
        return (-mantissa if sign else mantissa) << max(exponent, 0), 1 << max(-exponent, 0)
    if isinstance(value, (float, np.floating)):
        return value.as_integer_ratio() if np.isfinite(value) else _NOT_FINITE
    if isinstance(value, numbers.Rational) or type(value).__name__ in ("fmpz", "fmpq"):
        return int(value.numerator), int(value.denominator)
    raise TypeError(f"expected a number, not {type(value).__name__}")


def listed(values: Any, name: str) -> list[Any]:
    """The items of a sequence, of an iterator or of an array with one axis."""
    if type(values) in (list, tuple):
        return list(values)
    if hasattr(values, "rows") and hasattr(values, "cols"):
        if min(values.rows, values.cols) > 1:
            raise ValueError(f"{name} must be one row or one column of a matrix")
        return list(values)
    if hasattr(values, "__array__"):
        array = np.asanyarray(values)
        if array.ndim != 1:
            raise ValueError(f"{name} must have one axis, not the shape {array.shape}")
        if array.dtype.kind not in "biufcOUT":
            raise TypeError(f"{name} must be numbers, not {array.dtype}")
        _check_length(array.size, name)
        return array.tolist()  # type: ignore[no-any-return]
    if not isinstance(values, Iterable) or isinstance(values, (str, bytes, Mapping, Set)):
        raise TypeError(f"{name} must be a sequence of numbers, not {type(values).__name__}")
    items = [value for value, _ in zip(values, range(_native.DEGREE + 2), strict=False)]
    _check_length(len(items), name)
    return items


def _check_length(length: int, name: str) -> None:
    if length > _native.DEGREE + 1:
        raise ValueError(f"{name} are too many: the limit on the degree is {_native.DEGREE}")


def plain_list(values: list[Any]) -> list[Plain]:
    """The exact values of some numbers. The list itself, if they are plain already."""
    if _PLAIN_TYPES.issuperset(map(type, values)):
        return values
    converted: list[Plain] = []
    try:
        converted.extend(map(plain, values))
    except (TypeError, ValueError) as error:
        error.args = (f"at index {len(converted)}: {error}",)
        raise
    return converted


def several(values: Any, name: str, fields: str) -> list[Any]:
    """The items of the argument `name`, which has one for each of the `fields`."""
    items = listed(values, name)
    if len(items) != len(fields.split(",")):
        raise ValueError(f"{name} must be ({fields})")
    return items


def ends(interval: Any) -> Ends:
    """The ends of an interval, with None for one that is infinite."""
    if interval is None:
        return None, None
    lo, hi = several(interval, "interval", "lo, hi")
    return (
        None if lo in (None, -math.inf, "-inf") else plain(lo),
        None if hi in (None, math.inf, "inf") else plain(hi),
    )


def whole(value: Any, name: str) -> int:
    """A count. One that is too large is cut down, so that the refusal names the true limit."""
    try:
        count = operator.index(value)
    except TypeError:
        raise TypeError(f"{name} must be an integer, not {type(value).__name__}") from None
    if count < 0:
        raise ValueError(f"{name} must not be negative")
    return min(count, sys.maxsize)


class _Reduced(NamedTuple):
    """Fraction takes the parts of any Rational as they are, which spares a quadratic gcd."""

    numerator: int
    denominator: int


numbers.Rational.register(_Reduced)


def fraction(text: str) -> Fraction:
    """A number as an answer writes it."""
    return Fraction(_Reduced(*_native.ratio(text)))  # type: ignore[call-overload, no-any-return]
