"""Many polynomials at once, from rows of doubles to arrays of doubles."""

import math
from fractions import Fraction
from functools import cached_property
from typing import TYPE_CHECKING, Any, ClassVar, Literal

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _native
from ._answers import incomplete
from ._control import Control, Settings, settings_of
from ._numbers import Number, Plain, ends, plain
from ._polynomial import Order, checked_order
from ._stored import Stored, pack, unpack

if TYPE_CHECKING:
    from typing_extensions import Unpack

Fault = tuple[str, str, NDArray[Any]]
"""A status, its message, and the rows that have it."""

_BAD_ROWS = ("not-finite", "zero", "limit")
_EXACT_INTEGERS = 2.0**53


class Batch(Stored):
    """What every answer for a batch has."""

    _names: ClassVar[tuple[str, str, str]]

    def __init__(self, arrays: list[NDArray[Any]], faults: list[Fault], settings: Settings) -> None:
        self._hold(arrays, faults)
        if faults and not settings.partial:
            for status, message, rows in faults:
                if status in _BAD_ROWS:
                    raise ValueError(
                        f"row {rows[0]}: {message}; partial=True answers the other rows"
                    )
            raise incomplete(faults[0][0], self)

    def _hold(self, arrays: list[NDArray[Any]], faults: list[Fault]) -> None:
        self._arrays, self._faults = arrays, faults

    @property
    def complete(self) -> bool:
        """Whether every row is answered."""
        return not self._faults

    @cached_property
    def status(self) -> NDArray[np.object_]:
        """For each row "ok", "not-finite", "zero", "limit", "timeout" or "precision-limit"."""
        status = np.empty(len(self), dtype=object)
        status.fill("ok")
        for name, _, rows in self._faults:
            status[rows] = name
        return status

    def __len__(self) -> int:
        return len(self._arrays[2])

    def __repr__(self) -> str:
        faults = "".join(f", {len(rows)} {name}" for name, _, rows in self._faults)
        arrays = (
            f"{name}:\n{array}" for name, array in zip(self._names, self._arrays, strict=True)
        )
        return "\n".join(
            [f"{type(self).__name__} of {len(self)} rows{faults or ' (proved)'}", *arrays]
        )

    def _state(self) -> tuple[Any, ...]:
        faults = [(name, message, pack(rows)) for name, message, rows in self._faults]
        return list(map(pack, self._arrays)), faults

    def _resume(self, *state: Any) -> None:
        faults = [(name, message, unpack(rows)) for name, message, rows in state[1]]
        self._hold(list(map(unpack, state[0])), faults)


class _RootsOfRows(Batch):
    @property
    def counts(self) -> NDArray[np.intp]:
        """How many places of each row hold a root. The others hold NaN."""
        return self._arrays[2]


class BatchRoots(_RootsOfRows, kind="batch-roots"):
    """The complex roots of each row, by real and then imaginary part. Multiple ones repeat."""

    _names = ("centers", "radii", "counts")

    @property
    def centers(self) -> NDArray[np.complex128]:
        """n rows of d centres."""
        return self._arrays[0]

    @property
    def radii(self) -> NDArray[np.float64]:
        """n rows of d proved bounds on the distance from a centre to its root."""
        return self._arrays[1]


class BatchRealRoots(_RootsOfRows, kind="batch-real"):
    """The real roots of each row, ascending. A multiple root is repeated."""

    _names = ("lo", "hi", "counts")

    @property
    def lo(self) -> NDArray[np.float64]:
        """n rows of d proved lower bounds."""
        return self._arrays[0]

    @property
    def hi(self) -> NDArray[np.float64]:
        """n rows of d proved upper bounds."""
        return self._arrays[1]


class BatchCount(Batch, kind="batch-count"):
    """Where the roots of each row lie, with multiplicity. A row without an answer has zeros."""

    _names = ("inside", "boundary", "outside")

    @property
    def inside(self) -> NDArray[np.intp]:
        """The roots strictly inside the region."""
        return self._arrays[0]

    @property
    def boundary(self) -> NDArray[np.intp]:
        """The roots exactly on its boundary."""
        return self._arrays[1]

    @property
    def outside(self) -> NDArray[np.intp]:
        """The roots strictly outside it."""
        return self._arrays[2]


def _double(exact: Plain, name: str) -> complex:
    """The double, or pair of them, that equals a number."""
    if isinstance(exact, (float, complex)):
        return exact
    a, b, c, d = _native.parts(exact)
    if b == 0:
        return math.nan
    try:
        double = complex(a / b, c / d)
    except OverflowError:
        double = math.inf
    if Fraction(a, b) != double.real or Fraction(c, d) != double.imag:
        raise ValueError(f"{name} is no double, and a batch never rounds; convert it first")
    return double


def _rows(rows: ArrayLike, order: Order | None) -> tuple[NDArray[Any], int, Order]:
    """The rows as one flat array of doubles, the length of a row, and the order."""
    if isinstance(rows, np.ma.MaskedArray) and np.ma.is_masked(rows):
        raise ValueError("the batch has masked values")
    array = np.asarray(rows)
    if array.ndim != 2 or not array.shape[1]:
        raise ValueError(f"a batch is n rows of d + 1 coefficients, not the shape {array.shape}")
    kind = array.dtype.kind
    if kind not in "biufcO":
        raise TypeError(f"a batch must hold numbers, not {array.dtype}")
    dtype = np.complex128 if kind in "cO" else np.float64
    if kind != "O" and np.can_cast(array.dtype, dtype):
        doubles = np.ascontiguousarray(array, dtype)
        if kind in "fc" and isinstance(rows, np.ndarray):
            return (
                np.require(doubles.ravel(), requirements="A"),
                array.shape[1],
                checked_order(order),
            )
        # NumPy has rounded the long integers, also those in a list among floats.
        doubtful = np.abs(doubles) >= _EXACT_INTEGERS
    else:
        doubles, doubtful = np.zeros(array.shape, dtype), np.ones(array.shape, bool)
    given = array if isinstance(rows, np.ndarray) or not doubtful.any() else np.array(rows, object)
    for row, column in np.argwhere(doubtful):
        double = _double(plain(given[row, column]), f"the number in row {row} at index {column}")
        doubles[row, column] = double if dtype is np.complex128 else double.real
    return doubles.ravel(), array.shape[1], checked_order(order)


def _shaped(arrays: list[NDArray[Any]], columns: int) -> list[NDArray[Any]]:
    first, second, counts = arrays
    shape = (len(counts), columns - 1)
    return [first.reshape(shape), second.reshape(shape), counts.view(np.intp)]


def batch_roots(
    rows: ArrayLike, order: Order | None = None, **control: "Unpack[Control]"
) -> BatchRoots:
    """The complex roots of n polynomials, given as n rows of d + 1 real or complex doubles.

    A row whose highest coefficients are zero has fewer roots. A row of zeros, or with NaN or an
    infinity, raises ValueError; with partial=True it gets a `status`, and the others are answered.
    The timeout is for the whole batch, and progress counts rows.

    >>> many = batch_roots([[1, 0, -4], [1, -2, 1]], order="desc")
    >>> many.centers.real
    array([[-2.,  2.],
           [ 1.,  1.]])
    >>> bool((many.radii < 1e-14).all())
    True
    """
    settings, flat = settings_of(control), _rows(rows, order)
    arrays, faults = _native.batch_roots(flat, settings)
    return BatchRoots(_shaped(arrays, flat[1]), faults, settings)


def batch_real_roots(
    rows: ArrayLike,
    order: Order | None = None,
    *,
    interval: tuple[Number, Number] | None = None,
    **control: "Unpack[Control]",
) -> BatchRealRoots:
    """As `batch_roots`, for the real roots in a closed interval whose ends are doubles.

    >>> batch_real_roots([[1, 0, -0.25], [1, 0, 1]], "desc", interval=(0, 1)).counts
    array([1, 0])
    """
    settings, flat, span = settings_of(control), _rows(rows, order), [-math.inf, math.inf]
    for side, end in enumerate(ends(interval)):
        if end is not None:
            double = _double(end, "an end of the interval")
            span[side] = math.nan if double.imag else double.real
    arrays, faults = _native.batch_real_roots(flat, span, settings)
    return BatchRealRoots(_shaped(arrays, flat[1]), faults, settings)


def batch_count(
    rows: ArrayLike,
    order: Order | None = None,
    *,
    region: Literal["unit-disc", "left-half-plane"],
    **control: "Unpack[Control]",
) -> BatchCount:
    """As `batch_roots`, for the number of roots in the region where stable poles are.

    >>> batch_count([[1, -1.8, 0.9], [1, -3, 1]], "desc", region="unit-disc").inside
    array([2, 1])
    """
    settings = settings_of(control)
    arrays, faults = _native.batch_count(_rows(rows, order), region, settings)
    return BatchCount([array.view(np.intp) for array in arrays], faults, settings)
