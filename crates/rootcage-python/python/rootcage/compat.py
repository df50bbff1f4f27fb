"""Stand-ins for `numpy.roots` and `mpmath.polyroots`, whose every digit is proved."""

import math
import sys
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _questions
from ._numbers import listed

__all__ = ["polyroots", "roots"]

_LARGEST = sys.float_info.max


def roots(p: ArrayLike) -> NDArray[Any]:
    """The roots for the coefficients `p`, constant last, as `numpy.roots` gives them.

    A multiple root is repeated. The array is real if the coefficients and all the roots are, and
    has single precision if `p` has. The roots descend in modulus, so zeros come last.

    >>> roots([1, -3, 2, 0])
    array([2., 1., 0.])
    >>> roots([1, -4, 6, -4, 1])
    array([1., 1., 1., 1.])
    """
    array = np.asarray(p)
    if array.ndim > 1:
        raise ValueError("the coefficients must be an array of rank 1")
    # A list keeps the long integers that an array of floats has rounded.
    values = p if isinstance(p, (list, tuple)) else array.reshape(-1)
    used = array.reshape(-1).nonzero()[0]
    if len(used) < 2:
        return np.zeros(array.size - 1 - used[0] if len(used) else 0)
    try:
        found = _questions.roots(values, "desc")
    except ValueError as error:
        raise np.linalg.LinAlgError(*error.args) from None
    centers = found.centers.repeat(found.multiplicities)[::-1]
    order = (-np.abs(centers)).argsort(kind="stable")
    centers = centers[order]
    if abs(centers[0].real) == _LARGEST or abs(centers[0].imag) == _LARGEST:
        raise np.linalg.LinAlgError("a root is beyond the range of doubles")
    is_single = array.dtype.char in "fF"
    if array.dtype.kind == "c" or np.count_nonzero(centers.imag):
        return centers.astype(np.complex64) if is_single else centers
    return centers.real.astype(np.float32 if is_single else np.float64)


def polyroots(
    coeffs: Any,
    maxsteps: int = 50,
    cleanup: bool = True,
    extraprec: int = 10,
    error: bool = False,
    roots_init: Any = None,
    asc: bool | None = None,
) -> Any:
    """The roots of a polynomial at mpmath's working precision, as `mpmath.polyroots` gives them.

    The constant is last, or first with `asc`. A multiple root is repeated. The real roots come
    first, ascending, and the others by the size of the imaginary part. With `cleanup`, a part too
    small for the working precision becomes zero, and a real root is an mpf. With `error`, a proved
    bound on the error of any root is returned too.

    It always converges, so `maxsteps`, `extraprec` and `roots_init` are not used.

    >>> import mpmath
    >>> with mpmath.workdps(30):
    ...     print(*polyroots([1, 0, -2]))
    -1.41421356237309504880168872421 1.41421356237309504880168872421
    """
    import mpmath

    values, bits = listed(coeffs, "the coefficients"), mpmath.mp.prec
    digits = math.ceil(bits * math.log10(2)) + 3
    found = _questions.roots(values, "asc" if asc else "desc", digits=digits)
    if len(values) == 1:
        return []
    answer, largest = [], mpmath.mpf(1)
    for disc in found:
        parts = (part if abs(part) > disc.radius else 0 for part in (disc.re, disc.im))
        re, im = (mpmath.fdiv(part.numerator, part.denominator) for part in parts)
        size = max(abs(re), abs(im))
        largest, small = max(largest, size), mpmath.ldexp(min(size, 1), -bits)
        if cleanup and abs(im) <= small:
            root = re
        else:
            root = mpmath.mpc(0 if cleanup and abs(re) <= small else re, im)
        answer += [root] * disc.multiplicity
    answer.sort(key=lambda root: (abs(root.imag), root.real))
    # In units of 2^-bits of `largest`, each part is rounded or dropped at a cost of about 1, and
    # the radius is below 1/100. With three radii that is less than 2 in modulus.
    return (answer, mpmath.ldexp(largest, 1 - bits)) if error else answer
