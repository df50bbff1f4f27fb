"""Batches."""

import math
from fractions import Fraction

import numpy as np
import pytest

import rootcage

MIXED = [[1, -2, 1], [1, math.nan, 1], [0, 2, -1], [0, 0, 0], [1, 0, 4], [0, 0, 7]]


@pytest.mark.parametrize("degree", [1, 2, 7, 40])
@pytest.mark.parametrize("unit", [0, 1j])
def test_each_row_has_the_roots_that_it_has_alone(degree, unit):
    real, imaginary = np.random.default_rng(degree).normal(size=(2, 3000 // degree, degree + 1))
    rows = real + unit * imaginary
    many = rootcage.batch_roots(rows, order="desc")
    assert many.complete and many.centers.shape == many.radii.shape == (len(rows), degree)
    for row in range(0, len(rows), 37):
        alone = rootcage.roots(rows[row], "desc", digits=30)
        assert (abs(many.centers[row] - alone.centers) <= many.radii[row] + alone.radii).all()
    turned = rootcage.batch_roots(np.asfortranarray(rows)[::-1, ::-1], "asc", threads=1)
    assert np.array_equal(turned.centers[::-1], many.centers)


def test_a_bad_row_is_refused_or_marked():
    with pytest.raises(ValueError, match=r"row 1: .*NaN"):
        rootcage.batch_roots(MIXED, "desc")
    many = rootcage.batch_roots(MIXED, "desc", partial=True)
    assert many.status.tolist() == ["ok", "not-finite", "ok", "zero", "ok", "ok"]
    assert many.counts.tolist() == [2, 0, 1, 0, 2, 0] and not many.complete
    assert many.centers[~np.isnan(many.radii)].tolist() == [1, 1, 0.5, -2j, 2j]
    assert "1 not-finite, 1 zero" in repr(many)


def test_real_roots_and_counts():
    real = rootcage.batch_real_roots(MIXED, "desc", interval=(Fraction(1, 2), None), partial=True)
    assert real.counts.tolist() == [2, 0, 1, 0, 0, 0]
    assert real.lo[2, 0] <= 0.5 <= real.hi[2, 0] and np.isnan(real.hi[2, 1])
    poles = rootcage.batch_count(MIXED, "desc", region="unit-disc", partial=True)
    assert np.c_[poles.inside, poles.boundary, poles.outside][::2].tolist() == [
        [0, 2, 0],
        [1, 0, 0],
        [0, 0, 2],
    ]


def test_a_stopped_batch_carries_its_rows():
    with pytest.raises(rootcage.IncompleteError) as stop:
        rootcage.batch_roots(np.ones((1000, 4)), "desc", timeout=0)
    assert set(stop.value.partial.status) == {"timeout"}


def test_empty_shapes():
    assert rootcage.batch_roots(np.ones((0, 4)), "asc").centers.shape == (0, 3)
    assert rootcage.batch_roots(np.ones((3, 1)), "asc").centers.shape == (3, 0)


@pytest.mark.parametrize(
    "rows",
    [
        np.array([[1, 2**53 + 1]]),
        [[0.5, 2**53 + 1]],
        [[1, 10**400]],
        [[1, Fraction(1, 3)]],
    ],
)
def test_a_batch_never_rounds(rows):
    with pytest.raises(ValueError, match="row 0 at index 1"):
        rootcage.batch_roots(rows, "desc")


def test_what_equals_a_double_is_taken():
    for rows in (np.array([[-1, 2**60]]), [[Fraction(-1, 2), 2**59]], np.longdouble([[-1, 2**60]])):
        assert rootcage.batch_roots(rows, "desc").centers.tolist() == [[2**60]]


@pytest.mark.parametrize(
    ("rows", "order", "words"),
    [([1, 2], "asc", "shape"), ([[]], "asc", "shape"), ([[1, 2]], None, "order")],
)
def test_a_bad_batch_is_refused(rows, order, words):
    with pytest.raises(ValueError, match=words):
        rootcage.batch_roots(rows, order)
