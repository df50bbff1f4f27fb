"""Times one call against NumPy, mpmath and python-flint, on seeded random coefficients.

Usage: race.py [numpy] [batch] [digits]
Set OPENBLAS_NUM_THREADS=1 RAYON_NUM_THREADS=1 for one thread.
"""

import math
import sys
import time
from collections.abc import Callable
from functools import partial
from typing import Any

import numpy as np

import rootcage

RANDOM = np.random.default_rng(1)


def seconds(inputs: Any, *calls: Callable[[Any], object], budget: float = 1) -> list[float]:
    """For each call, the mean over the inputs in its best pass. The calls take turns."""
    best, spent = [math.inf] * len(calls), [0.0] * len(calls)
    while min(spent) < budget / len(calls):
        turn, start = spent.index(min(spent)), time.perf_counter()
        for value in inputs:
            calls[turn](value)
        elapsed = time.perf_counter() - start
        best[turn], spent[turn] = min(best[turn], elapsed), spent[turn] + elapsed
    return [elapsed / len(inputs) for elapsed in best]


def cells(peer: float, *ours: float) -> str:
    return f"{peer * 1e6:,.1f} | " + " | ".join(f"{t * 1e6:,.1f} | {peer / t:.1f}" for t in ours)


def against_numpy() -> None:
    print("degree | numpy.roots, µs | roots().centers | times faster | compat.roots | times faster")
    for degree in (2, 3, 5, 10, 20, 32, 33, 50, 64, 100, 500, 2000):
        inputs = list(RANDOM.normal(size=(max(1, 200 // degree), degree + 1)))
        calls = np.roots, lambda p: rootcage.roots(p, "desc").centers, rootcage.compat.roots
        print(degree, "|", cells(*seconds(inputs, *calls)), flush=True)


def batch() -> None:
    print("degree | µs a row: stacked eigvals | batch_roots | times faster")
    for degree in (3, 5, 10, 20):
        rows = RANDOM.normal(size=(200_000, degree + 1))
        companions = np.tile(np.eye(degree, k=-1), (2000, 1, 1))
        companions[:, 0] = -rows[:2000, 1:] / rows[:2000, :1]
        peer = seconds([companions], np.linalg.eigvals, budget=0.3)[0] / len(companions)
        ours = seconds([rows], partial(rootcage.batch_roots, order="desc"))[0] / len(rows)
        print(degree, f"| {peer * 1e6:.2f} | {ours * 1e6:.3f} | {peer / ours:.1f}", flush=True)


def at_50_digits() -> None:
    import flint
    import mpmath

    inputs = [RANDOM.integers(-(2**15), 2**15, size=101).tolist()]
    mpmath.mp.dps = flint.ctx.dps = 50
    print("degree 100, 50 digits | peer, µs | ours | times faster")
    peer = partial(mpmath.polyroots, maxsteps=500, extraprec=50)
    print("mpmath.polyroots |", cells(*seconds(inputs, peer, rootcage.compat.polyroots)))
    ours = partial(rootcage.roots, order="desc", digits=50)
    times = seconds(inputs, lambda p: flint.fmpz_poly(p[::-1]).complex_roots(), ours, budget=2)
    print("fmpz_poly.complex_roots |", cells(*times))


if __name__ == "__main__":
    tables = {"numpy": against_numpy, "batch": batch, "digits": at_50_digits}
    for name in sys.argv[1:] or tables:
        tables[name]()
