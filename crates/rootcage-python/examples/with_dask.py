"""Spreads a batch, and the boxes of one large polynomial, over a Dask cluster.

Run it for a cluster on this machine, or give the address of a scheduler.
Each worker needs rootcage.
"""

import sys
from fractions import Fraction

import numpy as np
from distributed import Client
from numpy.typing import NDArray

import rootcage


def spread_batch(client: Client, rows: NDArray[np.float64], parts: int) -> NDArray[np.complex128]:
    """The roots of each row, constant last."""
    pieces = client.scatter(np.array_split(rows, parts))
    tasks = client.map(rootcage.batch_roots, pieces, order="desc", threads=1)
    return np.concatenate([answer.centers for answer in client.gather(tasks)])


def spread_boxes(
    client: Client, polynomial: rootcage.Polynomial, side: int, digits: int
) -> list[rootcage.Disc]:
    """All the roots, from side * side boxes that tile a square around them."""
    reach = rootcage.radii(polynomial, delta=Fraction(1, 8))[-1].outer or Fraction(1)
    width = 2 * reach / side
    middles = [width * k + width / 2 - reach for k in range(side)]
    tasks = [
        client.submit(rootcage.roots, polynomial, box=(re, im, width), digits=digits, threads=1)
        for re in middles
        for im in middles
    ]
    return rootcage.join(client.gather(tasks))


def local_client() -> Client:
    return Client(n_workers=2, threads_per_worker=1, host="127.0.0.1", dashboard_address=None)


def main() -> None:
    with Client(sys.argv[1]) if sys.argv[1:] else local_client() as client:
        rows = np.random.default_rng(1).normal(size=(1_000_000, 6))
        print(spread_batch(client, rows, parts=8).shape, "roots of quintics")
        discs = spread_boxes(client, rootcage.Polynomial("x^1000 - 3x^7 - 1"), side=4, digits=100)
        print(sum(disc.multiplicity for disc in discs), "of 1000 roots")


if __name__ == "__main__":
    main()
