"""The exceptions that users see."""

from collections.abc import Sequence
from typing import Any

from actors._wording import fields_in, in_python, local


class ActorsError(Exception):
    """The base of every error that this package raises on purpose."""

    def __init__(self, text: object = "", *more: object) -> None:
        super().__init__(in_python(text) if isinstance(text, str) else text, *more)
        self.text = str(text)  # with its fields: pass this on, and not `str(error)`, which is worded already

    def __reduce__(self) -> tuple[Any, ...]:
        """Without calling `__init__`, whose arguments differ from class to class."""
        return type(self).__new__, (type(self), *self.args), self.__dict__


class InputError(ActorsError, ValueError):
    """A file, name or argument cannot be used. The message names the cause."""


class UnknownName(InputError, LookupError):
    """No one vertex has this name. `suggestions` holds the nearest spellings."""

    def __init__(self, message: str, suggestions: Sequence[str] = ()) -> None:
        super().__init__(message)
        self.suggestions = list(suggestions)

    @property
    def name(self) -> str | None:
        """The name that was asked for."""
        return next(iter(fields_in(self.text, "name")), None)


class AmbiguousName(UnknownName):
    """Several vertices match the name equally well. `suggestions` lists them."""


class NoPath(ActorsError):
    """Both ends exist, but no path joins them within the depth asked for."""


class ChainError(ActorsError):
    """The chain failed or cannot be reached."""


class Busy(ChainError):
    """The chain's queue is full. The same request may succeed later."""


def cannot(verb: str, path: object, error: OSError) -> InputError:
    return InputError(f"cannot {verb} {local(path)}: {error.strerror}")
