"""Pickles, here and across a Dask cluster."""

import base64
import pickle
import runpy
from fractions import Fraction
from pathlib import Path

import numpy as np
import pytest

import rootcage
from rootcage import Polynomial
from rootcage._stored import restore

P = "(x^2 - 2)(3x - 1)^2 (x^2 + 1)"


def again(value):
    return pickle.loads(pickle.dumps(value))


@pytest.mark.parametrize(
    "make",
    [
        lambda: Polynomial("x^2 - pi"),
        lambda: Polynomial([Fraction(1, 3), 0.1, 2j, "1e-5", 7**6000], "asc"),
        lambda: Polynomial(np.polynomial.Laguerre([1, 2, 3], domain=[0, 5])),
        lambda: Polynomial("(x + 3)^900000 (x^2 - 2)"),
        lambda: Polynomial.from_roots([1, 2, 2]),
        lambda: Polynomial.from_measured([1, 0, -2], [0, 0, 1e-9], "desc"),
    ],
)
def test_a_polynomial_comes_back_the_same(make):
    assert rootcage.roots(again(make())) == rootcage.roots(make())


@pytest.mark.parametrize(
    "ask",
    [
        lambda: rootcage.roots(P, digits=40, stats=True),
        lambda: rootcage.roots(P, digits=400, max_precision=100, partial=True),
        lambda: rootcage.real_roots(P, interval=(0, None)),
        lambda: rootcage.count(P, half_plane="left"),
        lambda: rootcage.radii(P),
        lambda: rootcage.tree(P),
        lambda: rootcage.sign(P, "x - 1"),
        lambda: rootcage.compare(P, "x^2 - 2"),
        lambda: rootcage.certify(P, [1j, 5]),
    ],
)
def test_an_answer_comes_back_the_same(ask):
    answer = ask()
    back = again(again(answer))
    assert back == answer and type(back) is type(answer) and back.stopped == answer.stopped
    assert (str(back), back.to_csv()) == (str(answer), answer.to_csv())
    if hasattr(answer, "__len__"):
        assert list(back) == list(answer) == again(list(answer))
    if hasattr(answer, "centers"):
        assert np.array_equal(back.centers, answer.centers) and back.to_svg() == answer.to_svg()


def test_a_restored_answer_refines_within_its_region():
    (disc,) = again(rootcage.roots(P, box=(0, 1, 0.5))).refine(60)
    (root,) = again(rootcage.real_roots(P, interval=(1, 2))).refine(60)
    assert disc.radius <= 1e-60 and root.hi - root.lo < 3e-60


def test_batches_and_exceptions_come_back():
    many = again(rootcage.batch_roots([[1, -2], [0, 0]], "desc", partial=True))
    assert many.centers[0, 0] == 2 and many.status.tolist() == ["ok", "zero"]
    with pytest.raises(rootcage.IncompleteError) as stop:
        rootcage.roots(P, digits=400, max_precision=100)
    assert again(stop.value).partial == stop.value.partial


# Written by version 1 of the format. These bytes must load in every later release.
VERSION_1 = base64.b64decode("""
gASVXQMAAAAAAAAojBByb290Y2FnZS5fc3RvcmVkjAdyZXN0b3Jlk5QoSwGMCnBvbHlub21pYWyUjAR0ZXh0Qwd4XjIgLSA0
Tk5OTnRSlGgAKEsBaAGMBnNlcmllc10oKEr/////SwNLAEsBdEc/4AAAAAAAAGWMA2FzY4wJY2hlYnlzaGV2XShHAAAAAAAA
AABHP/AAAAAAAABlXShHv/AAAAAAAABHP/AAAAAAAABlhnRSaAAoSwFoAYwFcm9vdHOUXYwIYnVpbHRpbnOMB2NvbXBsZXiT
RwAAAAAAAAAAR0AIAAAAAAAAhlJhdFJoAChLAWgBjAViYWxsc10oSv7///9LAWVdKIwEMWUtM0sAZYh0UmgAKEsBaANoAox+
eyJkZWdyZWUiOjIsImNvbXBsZXRlIjp0cnVlLCJpc29sYXRlZCI6dHJ1ZSwiY2x1c3RlcnMiOlt7InJlIjoiMiIsImltIjoi
MCIsInJhZGl1cyI6IjEuNDhlLTYiLCJtdWx0aXBsaWNpdHkiOjEsInJlYWwiOnRydWV9XX0KTowDYm94XShLAksASwFlhowE
PGMxNksBhUMQAAAAAAAAAEAAAAAAAAAAAIeMAzxmOEsBhUMI2c73U+Oluz6HjAM8aThLAYVDCAEAAAAAAAAAh4d0UmgAKEsB
jARyZWFsaAKMTnsiZGVncmVlIjoyLCJjb21wbGV0ZSI6dHJ1ZSwicm9vdHMiOlt7ImxvIjoiLTIiLCJoaSI6Ii0yIiwibXVs
dGlwbGljaXR5IjoxfV19Ck6MCGludGVydmFsXShOSwBlhowDPGY4SwGFQwgAAAAAAAAAwIeMAzxmOEsBhUMIAAAAAAAAAACH
jAM8aThLAYVDCAEAAAAAAAAAh4d0UmgAKEsBjAtiYXRjaC1yb290c10ojAQ8YzE2SwJLAYZDIAAAAAAAAABAAAAAAAAAAAAA
AAAAAAD4fwAAAAAAAPh/h4wDPGY4SwJLAYZDEAYAAAAAABk6AAAAAAAA+H+HjAM8aThLAoVDEAEAAAAAAAAAAAAAAAAAAACH
ZV2MBHplcm+MLWV2ZXJ5IG51bWJlciBpcyBhIHJvb3Qgb2YgdGhlIHplcm8gcG9seW5vbWlhbIwDPHU4SwGFQwgBAAAAAAAA
AIeHYXRSdC4=
""")


def test_a_pickle_of_version_1_loads():
    text, series, of_roots, measured, found, real, many = pickle.loads(VERSION_1)
    assert rootcage.real_roots(text).centers.tolist() == [-2, 2]
    assert abs(rootcage.real_roots(series, digits=40)[0].lo - Fraction(5, 6)) < 1e-39
    assert rootcage.roots(of_roots).centers.tolist() == [3j]
    assert 1e-3 <= rootcage.roots(measured)[0].radius < 1e-2
    assert found.complete and found.centers.tolist() == [2] and found[0].re == 2
    assert found.refine(30).centers.tolist() == [2] and str(found).startswith("degree 2")
    assert real[0].lo <= -2 <= real[0].hi and len(real.refine(30)) == 1
    assert many.centers[0, 0] == 2 and many.status.tolist() == ["ok", "zero"]


def test_a_later_version_is_refused_by_name():
    with pytest.raises(ValueError, match="version 2"):
        restore(2, "roots")


def test_dask_spreads_a_batch_and_the_boxes_of_one_polynomial():
    example = runpy.run_path(Path(__file__).parent.parent / "examples" / "with_dask.py")
    rows = np.random.default_rng(1).normal(size=(2000, 6))
    p = Polynomial("(x^60 - 3x^7 - 1) x^2")
    with example["local_client"]() as client:
        centers = example["spread_batch"](client, rows, parts=4)
        discs = example["spread_boxes"](client, p, side=2, digits=30)
        with pytest.raises(rootcage.IncompleteError) as stop:
            client.submit(rootcage.roots, p, digits=400, max_precision=100).result()
    assert np.array_equal(centers, rootcage.batch_roots(rows, "desc").centers)
    assert np.allclose([complex(disc) for disc in discs], rootcage.roots(p).centers, atol=1e-14)
    assert sum(disc.multiplicity for disc in discs) == 62
    assert stop.value.partial.stopped == "precision-limit"
