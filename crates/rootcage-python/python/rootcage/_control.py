"""The keywords that every question takes."""

import numbers
from collections.abc import Callable
from typing import Any, NamedTuple, TypedDict

from ._numbers import whole


class Control(TypedDict, total=False):
    """The keywords that every question takes. None of them changes a complete answer."""

    threads: int | None
    """The number of threads. By default there is one for each core."""
    timeout: float | None
    """Stop solving after this many seconds."""
    max_precision: int | None
    """Stop rather than work with more bits."""
    partial: bool
    """Return an incomplete answer, and do not raise IncompleteError."""
    progress: Any
    """A function of `(done, total)`, or a tqdm bar or its `update`. The calling thread calls it."""
    stats: bool
    """Count the work done, in the answer's `stats`."""


class Settings(NamedTuple):
    """The keywords, checked."""

    threads: int | None = None
    timeout: float | None = None
    max_precision: int | None = None
    stats: bool = False
    progress: Callable[[int, int], object] | None = None
    partial: bool = False


DEFAULT = Settings()


def settings_of(control: Control) -> Settings:
    if not control:
        return DEFAULT
    for name in control.keys() - Settings._fields:
        raise TypeError(f"got an unexpected keyword argument {name!r}")
    threads, bits = control.get("threads"), control.get("max_precision")
    timeout, progress = control.get("timeout"), control.get("progress")
    if timeout is not None and not isinstance(timeout, numbers.Real):
        raise TypeError(f"timeout must be a number of seconds, not {type(timeout).__name__}")
    if timeout is not None and not timeout >= 0:
        raise ValueError("timeout must not be negative or NaN")
    return Settings(
        None if threads is None else whole(threads, "threads"),
        None if timeout is None else float(min(timeout, 1e300)),
        None if bits is None else whole(bits, "max_precision"),
        bool(control.get("stats")),
        None if progress is None else _listener(progress),
        bool(control.get("partial")),
    )


def _listener(progress: Any) -> Callable[[int, int], object]:
    is_update = getattr(progress, "__name__", None) == "update"
    bar: Any = getattr(progress, "__self__", None) if is_update else progress
    if hasattr(bar, "update") and hasattr(bar, "total") and hasattr(bar, "n"):
        before = bar.n

        def move(done: int, total: int) -> None:
            bar.total = before + total
            bar.update(before + done - bar.n)

        return move
    if not callable(progress):
        raise TypeError("progress must be a function of (done, total), or a tqdm bar")
    return progress  # type: ignore[no-any-return]
