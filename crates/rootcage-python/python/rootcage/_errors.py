"""The exception and the warning of this package."""

from typing import Any


class IncompleteError(RuntimeError):
    """A limit of time or precision was reached before the whole answer was proved.

    >>> import rootcage
    >>> try:
    ...     rootcage.roots("x^3 - 2", digits=1000, max_precision=200)
    ... except rootcage.IncompleteError as error:
    ...     print(error.partial.complete, error.partial.stopped)
    False precision-limit
    """

    __module__ = "rootcage"

    partial: Any
    """The answer as far as it is proved, or None if the question has no partial answers."""

    def __init__(self, message: str, partial: Any = None) -> None:
        super().__init__(message)
        self.partial = partial


class ReadWarning(UserWarning):
    """Something in a text was skipped or assumed."""

    __module__ = "rootcage"
