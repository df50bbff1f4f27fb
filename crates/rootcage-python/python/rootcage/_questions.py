"""The questions about one polynomial."""

from collections.abc import Iterable
from typing import TYPE_CHECKING, Literal

import numpy as np

from . import _native
from ._answers import (
    Comparison,
    Count,
    Place,
    Radii,
    RealRoots,
    Roots,
    Signs,
    Tree,
    Verdicts,
)
from ._control import Control, settings_of
from ._items import Disc
from ._numbers import Number, Plain, ends, listed, plain, plain_list, several, whole
from ._polynomial import Order, PolynomialLike, polynomial_of

if TYPE_CHECKING:
    from typing_extensions import Unpack

Algorithm = Literal["auto", "ccluster", "ccluster-radii", "radii-grid"]
RealAlgorithm = Literal["auto", "descartes", "sturm", "eval", "risolate", "risolate-radii"]
Side = Literal["left", "right", "lower", "upper"]
Pair = tuple[Number, Number]
Triple = tuple[Number, Number, Number]

_DIGITS = 16


def _accuracy(digits: int | None, eps: Number) -> tuple[int, Plain | None]:
    if digits is None:
        return _DIGITS, None if eps is None else plain(eps)
    if eps is not None:
        raise ValueError("give digits or eps, not both")
    return whole(digits, "digits"), None


def _box(box: Triple) -> list[Plain]:
    return plain_list(several(box, "box", "re, im, width"))


def _points(points: Iterable[Number] | Roots, name: str) -> list[Plain]:
    if isinstance(points, Roots):
        points = np.repeat(points.centers, points.multiplicities)
    return plain_list(listed(points, name))


def roots(
    p: PolynomialLike,
    order: Order | None = None,
    *,
    digits: int | None = None,
    eps: Number = None,
    box: Triple | None = None,
    algorithm: Algorithm = "auto",
    start: Iterable[Number] | Roots | None = None,
    **control: "Unpack[Control]",
) -> Roots:
    """The complex roots, each in a proved disc.

    p, order
        As for `Polynomial`.
    digits
        Each distinct root gets a disc of radius at most 10**-digits of its modulus.
        The default is 16.
    eps
        In place of digits: natural clusters of radius at most eps, which close roots may share.
    box
        `(re, im, width)`. Every root in this closed square is covered, and only roots in the
        square of twice the width.
    start
        A point near each root, or the Roots of a polynomial that is much the same. They are not
        trusted: good ones save time, and bad ones only cost it.
    control
        threads, timeout, max_precision, partial, progress and stats; see `Control`.

    >>> found = roots([1, -1, 1, -1], order="desc")
    >>> found.centers.tolist()
    [-1j, 1j, (1+0j)]
    >>> roots("(x - 1/3)^2 (x + 2)", digits=40).multiplicities
    array([1, 2])
    """
    settings = settings_of(control)
    square = None if box is None else _box(box)
    points = None if start is None else _points(start, "the starting points")
    discs = (*_accuracy(digits, eps), square, str(algorithm), points)
    p = polynomial_of(p, order, settings)
    native = _native.roots(p._native, discs, settings)
    return Roots(p, native, settings, ("box", square) if square else None)


def real_roots(
    p: PolynomialLike,
    order: Order | None = None,
    *,
    interval: Pair | None = None,
    digits: int = _DIGITS,
    algorithm: RealAlgorithm = "auto",
    newton: bool = True,
    **control: "Unpack[Control]",
) -> RealRoots:
    """The real roots, each in a proved interval.

    interval
        `(lo, hi)`, closed. An end may be infinite or None.
    digits
        Each interval is at most 2 * 10**-digits of its larger end wide. Zero only isolates.
    newton
        Whether isolation takes Newton steps towards clusters, or only bisects.

    >>> real_roots("x^3 - 3x + 1", interval=(0, 1)).centers.round(6)
    array([0.347296])
    """
    settings, span = settings_of(control), list(ends(interval))
    line = (whole(digits, "digits"), span, str(algorithm), bool(newton))
    p = polynomial_of(p, order, settings)
    native = _native.real(p._native, line, settings)
    return RealRoots(p, native, settings, None if interval is None else ("interval", span))


def count(
    p: PolynomialLike,
    order: Order | None = None,
    *,
    unit_disc: bool = False,
    disc: Triple | None = None,
    box: Triple | None = None,
    interval: Pair | None = None,
    half_plane: Side | tuple[Side, Number] | None = None,
    **control: "Unpack[Control]",
) -> Count:
    """Counts the roots inside one region, on its boundary and outside it.

    The region is the unit disc, a disc `(re, im, radius)`, a box `(re, im, width)`, a real interval
    `(lo, hi)`, or a side of an axis, or with `(side, at)` of the line parallel to it.

    >>> poles = count("(z^2 + 1)(2z - 1)", unit_disc=True)
    >>> poles.inside, poles.boundary, poles.outside
    (1, 2, 0)
    """
    places: list[Place] = [("disc", [0, 0, 1])] if unit_disc else []
    if disc is not None:
        places.append(("disc", plain_list(several(disc, "disc", "re, im, radius"))))
    if box is not None:
        places.append(("box", _box(box)))
    if interval is not None:
        places.append(("interval", list(ends(interval))))
    if half_plane is not None:
        if isinstance(half_plane, bool):
            raise TypeError('half_plane must be "left", "right", "lower", "upper" or (side, at)')
        pair = (half_plane, 0) if isinstance(half_plane, str) else half_plane
        side, at = several(pair, "half_plane", "side, at")
        places.append((side, [plain(at)]))
    if len(places) != 1:
        raise ValueError("give one of unit_disc, disc, box, interval and half_plane")
    settings = settings_of(control)
    p = polynomial_of(p, order, settings)
    return Count(p, _native.count(p._native, places[0], settings), settings, places[0])


def radii(
    p: PolynomialLike,
    order: Order | None = None,
    *,
    center: Number = 0,
    delta: Number = None,
    **control: "Unpack[Control]",
) -> Radii:
    """Bounds the distance of each root from `center`, within a factor of (1 + delta)**2.

    Annuli that overlap are merged. `delta` defaults to 1 / degree**2.

    >>> [ring.count for ring in radii("(x^4 - 1)(x - 100)")]
    [4, 1]
    """
    settings, width = settings_of(control), None if delta is None else plain(delta)
    p = polynomial_of(p, order, settings)
    return Radii(p, _native.radii(p._native, plain(center), width, settings), settings)


def tree(
    p: PolynomialLike,
    order: Order | None = None,
    *,
    digits: int | None = None,
    eps: Number = None,
    algorithm: Algorithm = "auto",
    **control: "Unpack[Control]",
) -> Tree:
    """The nested natural clusters of all the roots. The leaves are the discs of `roots`.

    >>> sorted(node.multiplicity for node in tree("(x - 1)(x - 1.001)(x + 50)"))
    [1, 1, 1, 2, 3]
    """
    settings, discs = settings_of(control), (*_accuracy(digits, eps), None, str(algorithm), None)
    p = polynomial_of(p, order, settings)
    return Tree(p, _native.tree(p._native, discs, settings), settings)


def refine(
    p: PolynomialLike,
    saved: Roots | str | bytes,
    digits: int,
    order: Order | None = None,
    **control: "Unpack[Control]",
) -> Roots:
    """Gives more digits to an answer that lists every root, or to its JSON, which is not trusted.

    >>> saved = roots("x^3 - 2").to_json()
    >>> refine("x^3 - 2", saved, digits=60)[0].radius < 1e-59
    True
    """
    saved = saved.to_json() if isinstance(saved, Roots) else saved
    data, settings = saved.encode() if isinstance(saved, str) else saved, settings_of(control)
    p = polynomial_of(p, order, settings)
    return Roots(p, _native.refine(p._native, data, whole(digits, "digits"), settings), settings)


def sign(
    p: PolynomialLike,
    of: PolynomialLike,
    order: Order | None = None,
    *,
    interval: Pair | None = None,
    digits: int = _DIGITS,
    algorithm: RealAlgorithm = "auto",
    newton: bool = True,
    **control: "Unpack[Control]",
) -> Signs:
    """The exact sign of the polynomial `of` at each real root of `p`. See `real_roots`.

    >>> [root.sign for root in sign("x^2 - 2", of="x^3 - 2x + 1e-90 x")]
    [-1, 1]
    """
    settings = settings_of(control)
    line = (whole(digits, "digits"), list(ends(interval)), str(algorithm), bool(newton))
    p, of = polynomial_of(p, order, settings), polynomial_of(of, order, settings)
    return Signs(p, _native.sign(p._native, of._native, line, settings), settings)


def compare(
    p: PolynomialLike,
    other: PolynomialLike,
    order: Order | None = None,
    *,
    interval: Pair | None = None,
    digits: int = _DIGITS,
    algorithm: RealAlgorithm = "auto",
    newton: bool = True,
    **control: "Unpack[Control]",
) -> Comparison:
    """The real roots of two polynomials in their exact order, equal ones joined. See `real_roots`.

    >>> [root.first is not None for root in compare("x^2 - 2", "x^3 - 2x")]
    [True, False, True]
    """
    settings = settings_of(control)
    line = (whole(digits, "digits"), list(ends(interval)), str(algorithm), bool(newton))
    p, other = polynomial_of(p, order, settings), polynomial_of(other, order, settings)
    return Comparison(p, _native.compare(p._native, other._native, line, settings), settings)


def certify(
    p: PolynomialLike,
    points: Iterable[Number] | Roots,
    order: Order | None = None,
    *,
    digits: int = 10,
    **control: "Unpack[Control]",
) -> Verdicts:
    """Proves or rejects each of `points`, from any solver, as a root to `digits` digits.

    No root stands for more points than its multiplicity, so if as many are proved as the degree,
    they are all the roots.

    >>> [point.verdict for point in certify("x^3 - 7x + 6", [1.0, 2.1, -3.0], digits=8)]
    ['proved', 'rejected', 'proved']
    """
    settings, given = settings_of(control), _points(points, "the points")
    p = polynomial_of(p, order, settings)
    return Verdicts(
        p, _native.certify(p._native, given, whole(digits, "digits"), settings), settings
    )


def join(parts: Iterable[Iterable[Disc]]) -> list[Disc]:
    """Disjoint discs with the roots of several answers about one polynomial, each root once.

    The answers for neighbouring boxes may share roots. If the multiplicities of the result add up
    to the degree, it has them all.

    >>> halves = [roots("x^4 - 1", box=(re, 0, 2)) for re in (-1, 1)]
    >>> sum(disc.multiplicity for disc in join(halves))
    4
    """
    # A disc that meets a wider one lies within three radii of its centre, where the wider one has
    # the only roots. So it adds nothing, and of the discs that are left no two meet.
    discs = sorted((disc for part in parts for disc in part), key=lambda d: d.re - d.radius)
    dropped: set[int] = set()
    reaching: list[int] = []
    for index, disc in enumerate(discs):
        left = disc.re - disc.radius
        reaching = [other for other in reaching if discs[other].re + discs[other].radius >= left]
        for other in reaching:
            near = discs[other]
            if (near.re - disc.re) ** 2 + (near.im - disc.im) ** 2 <= (
                near.radius + disc.radius
            ) ** 2:
                dropped.add(other if near.radius < disc.radius else index)
        reaching.append(index)
    kept = (disc for index, disc in enumerate(discs) if index not in dropped)
    return sorted(kept, key=lambda disc: (disc.re, disc.im))
