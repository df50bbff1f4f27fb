"""The stand-ins, beside what they stand in for."""

import math

import mpmath
import numpy as np
import pytest

from rootcage import compat


@pytest.mark.parametrize(
    "p",
    [
        [],
        [0, 0],
        [7],
        [0, 3],
        [5, 0, 0],
        [0, 0, 1, -3, 2, 0],
        [1, 2, 5],
        [2j, 0],
        [1 + 0j, -3, 2],
        (True, True),
        np.poly1d([1, -5, 6]),
        np.float32([1, -5, 6]),
        np.float32([1, 0, 4, 0]),
        np.complex64([1, -5, 6]),
        np.int8([100, 0, -100]),
        np.array([1, -3, 2], dtype=object),
        np.random.default_rng(1).normal(size=60),
    ],
)
def test_roots_has_the_shape_dtype_and_values_of_numpy(p):
    ours, theirs = compat.roots(p), np.roots(p)
    assert (ours.shape, ours.dtype) == (theirs.shape, theirs.dtype)
    assert np.allclose(np.sort(ours), np.sort(theirs), atol=1e-6)
    assert np.array_equal(ours == 0, theirs == 0)


@pytest.mark.parametrize("p", [[[1, 2], [3, 4]], [1, math.nan], [1, math.inf, 1], [1e-300, 1e300]])
@pytest.mark.filterwarnings("ignore:overflow")
def test_roots_raises_what_numpy_raises(p):
    with pytest.raises(ValueError) as theirs:
        np.roots(p)
    with pytest.raises(theirs.type):
        compat.roots(p)


def test_roots_is_right_where_numpy_is_not():
    wilkinson = [1]
    for root in range(1, 26):
        wilkinson = [a - root * b for a, b in zip([*wilkinson, 0], [0, *wilkinson], strict=True)]
    assert compat.roots(wilkinson).tolist() == pytest.approx(range(25, 0, -1), rel=3e-16)
    assert compat.roots([1.0, -(2**28 + 2), (2**27 + 1) ** 2]).tolist() == [2**27 + 1] * 2


@pytest.mark.parametrize("digits", [5, 15, 60])
@pytest.mark.parametrize("cleanup", [True, False])
@pytest.mark.parametrize(
    "p", [[3], [2, -7], [1, 0, 0, -5], [1j, 2, 3], [4, 0, 9, 0], [1.5, -1, -8]]
)
def test_polyroots_has_the_types_and_values_of_mpmath(p, cleanup, digits):
    with mpmath.workdps(digits):
        ours, theirs = compat.polyroots(p, 50, cleanup), mpmath.polyroots(p, 200, cleanup, 200)
        assert list(map(type, ours)) == list(map(type, theirs))
        for a, b in zip(ours, theirs, strict=True):
            assert min(abs(a - b), abs(a.conjugate() - b)) <= 8 * mpmath.eps


def test_polyroots_bounds_its_error_and_repeats_multiple_roots():
    with mpmath.workdps(30):
        found, error = compat.polyroots([4 * 10**20, 0, -4 * 10**10, 0, 1], error=True, asc=True)
    with mpmath.workdps(90):
        exact = [side * mpmath.sqrt(2 * 10**10) for side in (-1, -1, 1, 1)]
        assert max(abs(a - b) for a, b in zip(found, exact, strict=True)) <= error < 1e-24
    assert compat.polyroots([1, -(2.0**-200)]) == [2.0**-200]


@pytest.mark.parametrize("p", [[], [0]])
def test_polyroots_refuses_zero(p):
    with pytest.raises(ValueError, match="zero"):
        compat.polyroots(p)
