"""Pickles, which are a stored format.

Each is a call of `restore` with the version, the name of a kind, and a state of built-in values.
A change to any state needs a new version, and the old ones must still load.
"""

from collections.abc import Callable
from typing import Any, ClassVar

import numpy as np
from numpy.typing import NDArray

VERSION = 1

PackedArray = tuple[str, tuple[int, ...], bytes]

_kinds: dict[str, type["Stored"]] = {}


class Stored:
    """An object that pickles under the `kind` of its class."""

    _kind: ClassVar[str]

    def __init_subclass__(cls, kind: str | None = None) -> None:
        if kind is not None:
            cls._kind, _kinds[kind] = kind, cls

    def _state(self) -> tuple[Any, ...]:
        raise NotImplementedError

    def _resume(self, *state: Any) -> None:
        raise NotImplementedError

    def __reduce__(self) -> tuple[Callable[..., "Stored"], tuple[Any, ...]]:
        return restore, (VERSION, self._kind, *self._state())


def restore(version: int, kind: str, *state: Any) -> Stored:
    """The object that a pickle stands for. This function's name and module are in every pickle."""
    if version != VERSION or kind not in _kinds:
        raise ValueError(
            f"this rootcage reads pickles of version {VERSION}, and cannot read a {kind!r} "
            f"of version {version}"
        )
    restored = object.__new__(_kinds[kind])
    restored._resume(*state)
    return restored


def pack(array: NDArray[Any]) -> PackedArray:
    """An array in a form that does not depend on NumPy's version."""
    return array.dtype.str, array.shape, array.tobytes()


def unpack(packed: PackedArray) -> NDArray[Any]:
    dtype, shape, data = packed
    return np.frombuffer(bytearray(data), dtype).reshape(shape)
