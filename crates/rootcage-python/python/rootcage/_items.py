"""The items that answers list. Their numbers are exact Fractions, made when first asked for."""

from fractions import Fraction
from functools import cached_property
from typing import Any, Literal

from ._numbers import fraction
from ._stored import Stored


class _Exact:
    """An attribute that is the number of the same name among an item's fields."""

    def __set_name__(self, owner: type, name: str) -> None:
        self._name = name

    def __get__(self, item: "Item | None", owner: type | None = None) -> Fraction:
        if item is None:
            return self  # type: ignore[return-value]
        value = item.__dict__[self._name] = fraction(item._fields[self._name])
        return value


class Item(Stored):
    """One entry of an answer, from its fields in the JSON."""

    def __init__(self, fields: dict[str, Any]) -> None:
        self._fields = fields

    def __repr__(self) -> str:
        fields = ", ".join(
            f"{'is_real' if name == 'real' else name}={value}"
            for name, value in self._fields.items()
        )
        return f"{type(self).__name__}({fields})"

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Item) and self._fields == other._fields

    def __hash__(self) -> int:
        return hash(repr(sorted(self._fields.items())))

    def _state(self) -> tuple[Any, ...]:
        return (self._fields,)

    def _resume(self, *state: Any) -> None:
        (self._fields,) = state


def _to_mpmath(re: Fraction, im: Fraction, radius: Fraction) -> Any:
    """An mpf or mpc whose rounding is far below `radius`, whatever mpmath's working precision."""
    import mpmath

    def log2(value: Fraction) -> int:
        return value.numerator.bit_length() - value.denominator.bit_length()

    known = max(log2(re), log2(im)) - log2(radius) if radius else 0
    written = 0 if radius else max(re.numerator.bit_length(), im.numerator.bit_length())
    with mpmath.workprec(max(mpmath.mp.prec, known + 16, written)):
        real, imaginary = (mpmath.fdiv(part.numerator, part.denominator) for part in (re, im))
        return mpmath.mpc(real, imaginary) if im else real


class _Root(Item):
    @property
    def multiplicity(self) -> int:
        """The number of roots, with multiplicity."""
        return int(self._fields["multiplicity"])

    def to_mpmath(self) -> Any:
        """The centre as an mpf or mpc with all its proved digits, at any working precision."""
        raise NotImplementedError

    def _mpmath_(self, prec: int, rounding: str) -> Any:
        return self.to_mpmath()


class Disc(_Root, kind="disc"):
    """A closed disc with exactly `multiplicity` roots. Three times its radius holds no others.

    >>> import rootcage
    >>> disc = rootcage.roots("x^2 - 2", digits=30)[1]
    >>> (disc.re - disc.radius) ** 2 <= 2 <= (disc.re + disc.radius) ** 2
    True
    >>> complex(disc), disc.is_real
    ((1.4142135623730951+0j), True)
    """

    re = _Exact()
    im = _Exact()
    radius = _Exact()

    @property
    def is_real(self) -> bool | None:
        """Whether all its roots are real, or none is. None where that is not proved."""
        return self._fields["real"]  # type: ignore[no-any-return]

    def __complex__(self) -> complex:
        return complex(self.re, self.im)

    def to_mpmath(self) -> Any:
        return _to_mpmath(self.re, self.im, self.radius)


class Node(Disc, kind="node"):
    """A cluster in a Tree."""

    @property
    def depth(self) -> int:
        """The number of its ancestors."""
        return int(self._fields["depth"])

    @property
    def children(self) -> tuple[int, ...]:
        """The indices, in the tree, of the clusters that share out its roots."""
        return tuple(self._fields["children"])


class Interval(_Root, kind="interval"):
    """A closed interval with exactly one distinct real root. `lo == hi` for one known exactly.

    >>> import rootcage
    >>> root = rootcage.real_roots("x^2 - 2")[1]
    >>> root.lo**2 <= 2 <= root.hi**2, round(float(root), 6)
    (True, 1.414214)
    """

    lo = _Exact()
    hi = _Exact()

    def __float__(self) -> float:
        return float((self.lo + self.hi) / 2)

    def to_mpmath(self) -> Any:
        return _to_mpmath((self.lo + self.hi) / 2, Fraction(0), (self.hi - self.lo) / 2)


class SignedRoot(Interval, kind="signed-root"):
    """A real root, and the sign of another polynomial at it."""

    @property
    def sign(self) -> int:
        """-1, 0 or 1."""
        return int(self._fields["sign"])


class SharedRoot(Item, kind="shared-root"):
    """One number that is a real root of the first polynomial, of the second, or of both."""

    @cached_property
    def first(self) -> Interval | None:
        """Its interval as a root of the first."""
        return Interval(fields) if (fields := self._fields["first"]) else None

    @cached_property
    def second(self) -> Interval | None:
        """Its interval as a root of the second."""
        return Interval(fields) if (fields := self._fields["second"]) else None

    def __repr__(self) -> str:
        return f"SharedRoot(first={self.first}, second={self.second})"


class Ring(Item, kind="ring"):
    """A closed annulus with exactly `count` roots."""

    inner = _Exact()
    outer = _Exact()

    @property
    def count(self) -> int:
        """The number of roots, with multiplicity."""
        return int(self._fields["count"])


class JudgedPoint(Item, kind="judged-point"):
    """An approximation that came from elsewhere, and what is proved about it."""

    re = _Exact()
    im = _Exact()

    @property
    def verdict(self) -> Literal["proved", "duplicate", "rejected", "undecided"]:
        """Whether it stands for a root. The root of a duplicate went to a nearer point."""
        return self._fields["verdict"]  # type: ignore[no-any-return]

    @property
    def error(self) -> Fraction | None:
        """If it is proved, a bound on its distance from its root."""
        return fraction(text) if (text := self._fields["error"]) else None


class Square(Item, kind="square"):
    """A closed square that an incomplete answer leaves open."""

    re = _Exact()
    im = _Exact()
    width = _Exact()


class Segment(Item, kind="segment"):
    """A closed segment of the real line that an incomplete answer leaves open."""

    lo = _Exact()
    hi = _Exact()
