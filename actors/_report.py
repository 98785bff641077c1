"""How slow work tells whoever is watching what it does."""

from collections.abc import Iterator
from contextlib import contextmanager
from functools import lru_cache

from actors._wording import in_python


class Reporter:
    """Logs notes and ignores progress, as suits a library. The command line and the stages subclass it."""

    def note(self, text: str) -> None:
        """Something that the user should read once. Its fields are not yet worded."""
        _log_once(text)

    def progress(self, label: str, done: float = 0, total: float | None = None) -> None:
        """The step called `label` has come this far; `total` is None where it is unknown."""


@lru_cache(1024)
def _log_once(text: str) -> None:
    import logging

    logging.getLogger("actors").warning("%s", in_python(text))


_current = Reporter()


def reporter() -> Reporter:
    """The reporter of this process."""
    return _current


@contextmanager
def reporting_to(listener: Reporter) -> Iterator[None]:
    global _current
    previous, _current = _current, listener
    try:
        yield
    finally:
        _current = previous
