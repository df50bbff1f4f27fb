"""Finds the roots of a polynomial and proves every answer.

>>> import rootcage
>>> found = rootcage.roots("x^5 - x - 1", digits=30)
>>> len(found), found.complete
(5, True)
>>> rootcage.real_roots([1, 0, -2], order="desc").centers.round(6)
array([-1.414214,  1.414214])

Bad input raises ValueError or TypeError. A run that reaches a limit raises IncompleteError.
"""

from . import compat
from ._answers import Answer, Comparison, Count, Radii, RealRoots, Roots, Signs, Tree, Verdicts
from ._batch import (
    BatchCount,
    BatchRealRoots,
    BatchRoots,
    batch_count,
    batch_real_roots,
    batch_roots,
)
from ._control import Control
from ._errors import IncompleteError, ReadWarning
from ._items import Disc, Interval, JudgedPoint, Node, Ring, Segment, SharedRoot, SignedRoot, Square
from ._native import VERSION as _VERSION
from ._polynomial import Polynomial
from ._questions import certify, compare, count, join, radii, real_roots, refine, roots, sign, tree

__version__ = _VERSION

__all__ = [
    "Answer",
    "BatchCount",
    "BatchRealRoots",
    "BatchRoots",
    "Comparison",
    "Control",
    "Count",
    "Disc",
    "IncompleteError",
    "Interval",
    "JudgedPoint",
    "Node",
    "Polynomial",
    "Radii",
    "ReadWarning",
    "RealRoots",
    "Ring",
    "Roots",
    "Segment",
    "SharedRoot",
    "SignedRoot",
    "Signs",
    "Square",
    "Tree",
    "Verdicts",
    "batch_count",
    "batch_real_roots",
    "batch_roots",
    "certify",
    "compare",
    "compat",
    "count",
    "join",
    "radii",
    "real_roots",
    "refine",
    "roots",
    "sign",
    "tree",
]
