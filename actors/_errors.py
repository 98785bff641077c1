"""The exceptions that users see."""

from collections.abc import Sequence


class ActorsError(Exception):
    """The base of every error that this package raises on purpose."""


class InputError(ActorsError, ValueError):
    """A file, name or argument cannot be used. The message names the cause."""


class UnknownName(InputError, LookupError):
    """No one vertex has this name. `suggestions` holds the nearest spellings."""

    def __init__(self, message: str, suggestions: Sequence[str] = ()) -> None:
        super().__init__(message)
        self.suggestions = list(suggestions)


class AmbiguousName(UnknownName):
    """Several vertices match the name equally well. `suggestions` lists them."""


class NoPath(ActorsError):
    """Both ends exist, but no path joins them within the depth asked for."""


class ChainError(ActorsError):
    """The chain failed or cannot be reached."""


class Busy(ChainError):
    """The chain's queue is full. The same request may succeed later."""
