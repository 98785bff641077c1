"""Folders for the files that exist only while a source is read."""

import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from actors._home import cache_folder

_PREFIX = ".scratch-"
_ABANDONED_AFTER = 24 * 3600  # seconds


@contextmanager
def scratch_folder() -> Iterator[Path]:
    """In the cache, since the system's own may be too small. It also removes those of killed processes."""
    import shutil
    import tempfile

    cache_folder().mkdir(parents=True, exist_ok=True)
    for old in cache_folder().glob(_PREFIX + "*"):
        with suppress(OSError):
            if old.stat().st_mtime < time.time() - _ABANDONED_AFTER:
                shutil.rmtree(old)
    with tempfile.TemporaryDirectory(
        prefix=_PREFIX, dir=cache_folder(), ignore_cleanup_errors=True
    ) as folder:
        yield Path(folder)
