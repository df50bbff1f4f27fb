"""The answers to questions about one polynomial."""

import json
from collections.abc import Iterator, Sequence
from fractions import Fraction
from functools import cached_property
from typing import TYPE_CHECKING, Any, ClassVar, Literal, TypeVar, overload

import numpy as np
from numpy.typing import NDArray

from . import _native
from ._control import DEFAULT, Control, Settings, settings_of
from ._errors import IncompleteError
from ._items import (
    Disc,
    Interval,
    Item,
    JudgedPoint,
    Node,
    Ring,
    Segment,
    SharedRoot,
    SignedRoot,
    Square,
)
from ._numbers import fraction, whole
from ._polynomial import Polynomial
from ._stored import Stored, pack, unpack

if TYPE_CHECKING:
    from typing_extensions import Self, Unpack

Place = tuple[str, list[Any]]

_SHOWN_LINES = 24
Scale = Literal["auto", "linear", "log"]
"""How a picture measures the distance from 0."""

_DRAWN_ITEMS = 20_000

T = TypeVar("T", bound=Item, covariant=True)
R = TypeVar("R", Disc, Interval)


def incomplete(stopped: str, partial: object) -> IncompleteError:
    limits = {"timeout": "time limit", "precision-limit": "precision limit"}
    limit = limits.get(stopped, "limit on size")
    advice = "the exception's `partial` has what was proved, and partial=True returns it"
    return IncompleteError(f"the {limit} was reached; {advice}", partial)


class Answer(Stored):
    """What every answer has. `str` gives the text that the command line prints."""

    polynomial: Polynomial
    """The polynomial that was asked about."""
    stopped: str | None
    """Why the answer is incomplete, such as "timeout" or "precision-limit"; or None."""

    def __init__(
        self,
        polynomial: Polynomial,
        native: _native.Answer,
        settings: Settings,
        place: Place | None = None,
    ) -> None:
        self.polynomial, self._native, self._place = polynomial, native, place
        self.stopped = stopped = native.stopped
        if stopped and not settings.partial:
            raise incomplete(stopped, self)

    @property
    def complete(self) -> bool:
        """Whether the whole question is answered. What an incomplete answer lists is proved too."""
        return self.stopped is None

    @property
    def degree(self) -> int:
        """The degree of the polynomial."""
        return self.polynomial.degree

    @property
    def stats(self) -> dict[str, Any] | None:
        """Counts of the work done, if they were asked for."""
        return self._fields.get("stats")

    def to_json(self) -> str:
        """The JSON of the command line."""
        return self._json

    def to_csv(self) -> str:
        """The CSV of the command line."""
        return self._native.csv()

    def __str__(self) -> str:
        return self._native.text().rstrip("\n")

    def __repr__(self) -> str:
        lines, half = str(self).split("\n"), _SHOWN_LINES // 2
        if len(lines) > _SHOWN_LINES + 1:
            lines[half:-half] = [f"... {len(lines) - _SHOWN_LINES} more lines"]
        return "\n".join(lines)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, type(self)) and self._json == other._json

    def __hash__(self) -> int:
        return hash(self._json)

    @cached_property
    def _json(self) -> str:
        return self._native.json()

    @cached_property
    def _fields(self) -> dict[str, Any]:
        return json.loads(self._json)  # type: ignore[no-any-return]

    if TYPE_CHECKING:
        _native: _native.Answer
    else:

        @cached_property
        def _native(self) -> _native.Answer:
            return _native.load(self._kind, self._json)

    def _plot(self, scale: Scale, *others: "Answer", boxes: Any = None) -> str:
        layers = [answer._native for answer in (*others, self)]
        return _native.plot(self.polynomial._title(), scale, layers, self._place, boxes)

    def _state(self) -> tuple[Any, ...]:
        return self.polynomial, self._json, self.stopped, self._place

    def _resume(self, *state: Any) -> None:
        self.polynomial, self.__dict__["_json"], self.stopped, self._place = state


class Count(Answer, kind="count"):
    """Where the roots lie in relation to a region, with multiplicity."""

    @property
    def inside(self) -> int:
        """The roots strictly inside."""
        return int(self._fields["inside"])

    @property
    def boundary(self) -> int:
        """The roots exactly on the boundary."""
        return int(self._fields["boundary"])

    @property
    def outside(self) -> int:
        """The roots strictly outside."""
        return int(self._fields["outside"])

    @property
    def undecided(self) -> int:
        """The roots that were not placed; none if the answer is complete."""
        return int(self._fields["undecided"])

    def to_svg(self, *, scale: Scale = "auto") -> str:
        """A picture of the region and of all the roots, which are found for it."""
        return self._plot(scale, _all_roots(self.polynomial))


class _Listing(Answer, Sequence[T]):
    """An answer that is a sequence of items."""

    _list: ClassVar[str]
    _item: ClassVar[Any]

    @cached_property
    def _items(self) -> list[T]:
        return list(map(self._item, self._fields[self._list]))

    def __len__(self) -> int:
        return len(self._items)

    def __iter__(self) -> Iterator[T]:
        return iter(self._items)

    @overload
    def __getitem__(self, index: int) -> T: ...

    @overload
    def __getitem__(self, index: slice) -> list[T]: ...

    def __getitem__(self, index: int | slice) -> T | list[T]:
        return self._items[index]


class _Drawn(_Listing[T]):
    def to_svg(self, *, scale: Scale = "auto") -> str:
        """A picture, which is also what Jupyter shows."""
        return self._plot(scale)

    def _repr_svg_(self) -> str | None:
        return self._plot("auto") if len(self) <= _DRAWN_ITEMS else None


class _OnTheLine(_Listing[T]):
    _list = "roots"

    @property
    def unresolved(self) -> list[Segment]:
        """The segments that hold every other root sought; none if the answer is complete."""
        return list(map(Segment, self._fields.get("unresolved", ())))


class _Found(_Drawn[R]):
    """Roots, which are also arrays of doubles in the same order."""

    _is_restored = False

    @cached_property
    def _arrays(self) -> tuple[NDArray[Any], ...]:
        return self._native.arrays()

    @property
    def radii(self) -> NDArray[np.float64]:
        """A proved bound on the distance from each of `centers` to its root, rounding included.

        It is infinite for a root far beyond the range of doubles.
        """
        return self._arrays[1]

    @property
    def multiplicities(self) -> NDArray[np.int64]:
        """The multiplicity of each root."""
        return self._arrays[2]

    def __len__(self) -> int:
        return len(self._arrays[2])

    def to_mpmath(self) -> list[Any]:
        """The centres as mpf or mpc with all their proved digits, at any working precision."""
        return [root.to_mpmath() for root in self]

    def refine(self, digits: int, **control: "Unpack[Control]") -> "Self":
        """The same roots to more digits. An answer from a pickle is solved again for them.

        >>> import rootcage
        >>> rootcage.roots("x^2 - 2").refine(50)[1].radius < 1e-49
        True
        """
        digits, settings = whole(digits, "digits"), settings_of(control)
        solve = self._solve if self._is_restored else self._native.refine
        return type(self)(self.polynomial, solve(digits, settings), settings, self._place)

    def _solve(self, digits: int, settings: Settings) -> _native.Answer:
        raise NotImplementedError

    def _state(self) -> tuple[Any, ...]:
        return *super()._state(), tuple(map(pack, self._arrays))

    def _resume(self, *state: Any) -> None:
        super()._resume(*state[:-1])
        self.__dict__.update(_arrays=tuple(map(unpack, state[-1])), _is_restored=True)


class Roots(_Found[Disc], kind="roots"):
    """Complex roots: a sequence of disjoint Discs, by the real and then the imaginary part."""

    _list, _item = "clusters", Disc

    @property
    def centers(self) -> NDArray[np.complex128]:
        """The centres, rounded to doubles. A multiple root is listed once."""
        return self._arrays[0]

    @property
    def isolated(self) -> bool:
        """Whether each disc holds one distinct root. If not, the discs are natural clusters."""
        return bool(self._fields["isolated"])

    @property
    def unresolved(self) -> list[Square]:
        """The squares that hold every other root sought; none if the answer is complete."""
        return list(map(Square, self._fields.get("unresolved", ())))

    def to_svg(self, *, scale: Scale = "auto", annuli: bool = False, boxes: bool = False) -> str:
        """A picture, which is also what Jupyter shows.

        It may add the `annuli` about 0 that hold the roots, and the `boxes` that subdivision tests.
        """
        p = self.polynomial
        rings = [Radii(p, _native.radii(p._native, 0, None, DEFAULT), DEFAULT)] if annuli else []
        return self._plot(scale, *rings, boxes=(p._native, self._discs(16)) if boxes else None)

    def _discs(self, digits: int) -> Any:
        return digits, None, self._place and self._place[1], "auto", None

    def _solve(self, digits: int, settings: Settings) -> _native.Answer:
        return _native.roots(self.polynomial._native, self._discs(digits), settings)


def _all_roots(p: Polynomial) -> Roots:
    native = _native.roots(p._native, (16, None, None, "auto", None), DEFAULT)
    return Roots(p, native, Settings(partial=True))


class RealRoots(_Found[Interval], _OnTheLine[Interval], kind="real"):
    """Real roots: an ascending sequence of Intervals that do not touch."""

    _item = Interval

    @property
    def centers(self) -> NDArray[np.float64]:
        """The midpoints, rounded to doubles. A multiple root is listed once."""
        return self._arrays[0]

    def _solve(self, digits: int, settings: Settings) -> _native.Answer:
        ends = self._place[1] if self._place else [None, None]
        return _native.real(self.polynomial._native, (digits, ends, "auto", True), settings)


class Radii(_Drawn[Ring], kind="radii"):
    """The distances of the roots from a centre: disjoint Rings, from the inside out."""

    _list, _item = "annuli", Ring

    @property
    def center(self) -> tuple[Fraction, Fraction]:
        """The real and imaginary part of the centre."""
        return fraction(self._fields["re"]), fraction(self._fields["im"])


class Tree(_Drawn[Node], kind="tree"):
    """Which roots belong together at which scale: Nodes in preorder. The first holds all roots."""

    _list, _item = "nodes", Node


class Signs(_OnTheLine[SignedRoot], kind="sign"):
    """The signs of another polynomial at the real roots: ascending SignedRoots."""

    _item = SignedRoot


class Comparison(_OnTheLine[SharedRoot], kind="compare"):
    """The real roots of two polynomials in their exact order: SharedRoots."""

    _item = SharedRoot


class Verdicts(_Listing[JudgedPoint], kind="certify"):
    """Approximations, each proved or not: JudgedPoints, in the order given."""

    _list, _item = "points", JudgedPoint
