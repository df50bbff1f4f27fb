"""Each question, and the forms that its answer takes."""

import json
import math
import random
from fractions import Fraction
from xml.etree import ElementTree

import mpmath
import numpy as np
import pytest

import rootcage


def test_discs_and_arrays_hold_known_roots_at_the_same_index():
    draw = random.Random(1)
    for _ in range(100):
        # Few real parts, so that the order often rests on the imaginary ones.
        known = [
            (Fraction(draw.randint(-2, 2), 3), Fraction(draw.randint(-9, 9), 7))
            for _ in range(draw.randint(1, 8))
        ]
        p = rootcage.Polynomial.from_roots(f"{re} + ({im})i" for re, im in known)
        found = rootcage.roots(p, digits=draw.choice([0, 2, 16, 40]))
        assert found.complete and found.isolated and len(found) == len(set(known))
        for disc, center, radius, multiplicity in zip(
            found, found.centers, found.radii, found.multiplicities, strict=True
        ):
            inside = [
                z for z in known if (z[0] - disc.re) ** 2 + (z[1] - disc.im) ** 2 <= disc.radius**2
            ]
            assert len(inside) == multiplicity == disc.multiplicity
            re, im = inside[0][0] - Fraction(center.real), inside[0][1] - Fraction(center.imag)
            assert re**2 + im**2 <= Fraction(radius) ** 2


def test_roots_beyond_doubles_are_exact_in_fractions_and_bounded_in_arrays():
    found = rootcage.roots([1, -(10**400), 1], "desc")
    assert abs(found[1].re - 10**400) <= found[1].radius + 1 < 10**385
    assert found.centers[0] == 0 and found.radii[0] > 0 and found.radii[1] == math.inf
    # Its decimal exponent is beyond the limit for an input.
    far = rootcage.roots([1, -3 << 3_400_000], "desc")[0]
    assert round((far.re.numerator >> 3_399_990) / 2**10, 2) == 3


def test_more_digits_than_python_converts_from_text():
    root = rootcage.real_roots("x^2 - 2", digits=20_000)[1]
    assert root.lo**2 <= 2 <= root.hi**2 and root.hi - root.lo < Fraction(3, 10**20_000)
    assert repr(root).startswith("Interval(lo=1.41421356")


def test_mpmath_numbers_keep_every_digit_at_a_low_working_precision():
    complex_root = rootcage.roots("x^2 + 2x + 3", digits=80).to_mpmath()[1]
    tenth = rootcage.roots("(10x - 1)(x^2 - 7)", digits=80)[1].to_mpmath()
    real_root = rootcage.real_roots("x^2 - 2", digits=80)[1]
    assert mpmath.mp.prec == 53 and isinstance(tenth, mpmath.mpf)
    with mpmath.workdps(100):
        assert abs(complex_root - mpmath.mpc(-1, mpmath.sqrt(2))) < 1e-79
        assert abs(tenth - mpmath.mpf("0.1")) < 1e-79
        assert abs(mpmath.mpmathify(real_root) - mpmath.sqrt(2)) < 1e-79


@pytest.mark.parametrize("algorithm", ["auto", "ccluster", "ccluster-radii", "radii-grid"])
def test_complex_algorithms(algorithm):
    found = rootcage.roots("(x^2 + 1)(x - 2)^2", algorithm=algorithm)
    assert sorted(found.multiplicities) == [1, 1, 2]


@pytest.mark.parametrize(
    "algorithm", ["auto", "descartes", "sturm", "eval", "risolate", "risolate-radii"]
)
def test_real_algorithms(algorithm):
    found = rootcage.real_roots("x^3 - 3x", interval=("-1/2", math.inf), algorithm=algorithm)
    assert found.centers.tolist() == pytest.approx([0, 3**0.5]) and found.radii.max() < 1e-15


def test_eps_box_and_start():
    clusters = rootcage.roots("(x - 1)(x - 1 - 1e-40)(x + 1)", eps=1e-10)
    assert not clusters.isolated and sum(clusters.multiplicities) == 3
    assert rootcage.roots("x^4 - 1", box=(0, 1, "1/2")).centers.tolist() == [1j]
    near = rootcage.roots("x^40 - x - 1")
    assert len(rootcage.roots("x^40 - x - 1.01", start=near)) == 40
    with pytest.raises(ValueError, match="starting points"):
        rootcage.roots("x^41 - 1", start=near)


@pytest.mark.parametrize(
    ("region", "expected"),
    [
        ({"unit_disc": True}, (1, 2, 1)),
        ({"disc": (-3, 0, Fraction(7, 2))}, (3, 1, 0)),
        ({"box": (0, 0, 1)}, (0, 1, 3)),
        ({"interval": (None, 0.5)}, (1, 1, 2)),
        ({"half_plane": "left"}, (1, 2, 1)),
        ({"half_plane": ("upper", -1)}, (3, 1, 0)),
    ],
)
def test_count(region, expected):
    found = rootcage.count("(z^2 + 1)(2z - 1)(z + 3)", **region)
    assert (found.inside, found.boundary, found.outside, found.undecided) == (*expected, 0)


def test_radii_tree_sign_compare_and_certify():
    rings = rootcage.radii("(x - i)^2 - 9", center=1j, delta=1e-6)
    assert rings.center == (0, 1) and 2.99 < rings[0].inner <= 3 <= rings[0].outer < 3.01
    tree = rootcage.tree("(x - 1)(x - 1.001)(x + 50)")
    assert [tree[k].depth for k in tree[0].children] == [1, 1]
    assert [root.sign for root in rootcage.sign([1, 0, -1, 0], [1, -1], "desc")] == [-1, -1, 0]
    shared = rootcage.compare("x^2 - 2", "(x^2 - 2)(x - 1)", interval=(0, None))
    assert [(bool(root.first), bool(root.second)) for root in shared] == [(0, 1), (1, 1)]
    points = rootcage.certify([1, 0, -2], np.roots([1, 0, -2]), "desc", digits=12)
    assert all(point.verdict == "proved" and point.error < 1e-14 for point in points)


def test_refine_keeps_the_question():
    positive = rootcage.real_roots("x^2 - 2", interval=(0, 2)).refine(60)
    assert len(positive) == 1 and positive[0].hi - positive[0].lo < 3e-60
    with pytest.raises(ValueError, match="saved answer"):
        rootcage.refine("x^2 - 3", rootcage.roots("x^3 - 2"), 30)


def test_join_lists_each_root_once():
    p = "(x^12 - 1)(x - 1/2)^3 x"
    parts = [
        rootcage.roots(p, box=(re, im, 2), digits=5 + 9 * (re + im + 2))
        for re in (-1, 1)
        for im in (-1, 1)
    ]
    assert sum(map(len, parts)) > 14
    assert sorted(disc.multiplicity for disc in rootcage.join(parts)) == [1] * 13 + [3]


def test_answers_print_and_draw():
    found = rootcage.roots("x^100 - 2", stats=True)
    assert str(found).startswith("degree 100: ") and found.stats["methods"]
    assert len(repr(found).splitlines()) < 30 < len(str(found).splitlines())
    assert len(json.loads(found.to_json())["clusters"]) == len(found.to_csv().splitlines()) - 1
    small = rootcage.roots("x^3 - 2")
    pictures = [
        small._repr_svg_(),
        small.to_svg(annuli=True),
        small.to_svg(boxes=True),
        small.to_svg(scale="log"),
        rootcage.real_roots("x^3 - 2", interval=(0, None))._repr_svg_(),
        rootcage.radii("x^3 - 2")._repr_svg_(),
        rootcage.tree("x^3 - 2")._repr_svg_(),
        rootcage.count("x^3 - 2", unit_disc=True).to_svg(),
    ]
    assert all(ElementTree.fromstring(svg).tag.endswith("svg") for svg in pictures)
    assert len(set(pictures)) == len(pictures)


def test_a_constant_has_no_roots():
    found = rootcage.roots([5], "asc")
    assert found.complete and list(found) == [] and found.centers.shape == (0,)


@pytest.mark.parametrize(
    ("question", "keywords", "kind", "words"),
    [
        (rootcage.roots, {"digits": -1}, ValueError, "negative"),
        (rootcage.roots, {"digits": 10**30}, ValueError, "limit"),
        (rootcage.roots, {"digits": 1.5}, TypeError, "digits"),
        (rootcage.roots, {"digits": 5, "eps": 1}, ValueError, "not both"),
        (rootcage.roots, {"eps": 0}, ValueError, "positive"),
        (rootcage.roots, {"eps": 1j}, ValueError, "real"),
        (rootcage.roots, {"box": (0, 0)}, ValueError, "width"),
        (rootcage.roots, {"box": (0, math.nan, 1)}, ValueError, "finite"),
        (rootcage.roots, {"algorithm": "magic"}, ValueError, "ccluster"),
        (rootcage.real_roots, {"algorithm": None}, ValueError, "descartes"),
        (rootcage.roots, {"threads": 0}, ValueError, "threads"),
        (rootcage.roots, {"timeout": math.nan}, ValueError, "timeout"),
        (rootcage.roots, {"timeout": "1"}, TypeError, "timeout"),
        (rootcage.roots, {"progress": 1}, TypeError, "progress"),
        (rootcage.roots, {"digit": 5}, TypeError, "digit"),
        (rootcage.real_roots, {"interval": (1, 0)}, ValueError, "reversed"),
        (rootcage.real_roots, {"interval": (math.inf, 0)}, ValueError, "finite"),
        (rootcage.count, {}, ValueError, "one of"),
        (rootcage.count, {"half_plane": "north"}, ValueError, "left"),
        (rootcage.radii, {"delta": -1}, ValueError, "positive"),
    ],
)
def test_a_bad_question_is_refused(question, keywords, kind, words):
    with pytest.raises(kind, match=words):
        question("x^2 - 2", **keywords)
