"""Arrays that move to the disk when they grow large.

Their files lie in the cache's folder and have no name, so they go with the process, however it ends.
"""

import mmap
import shutil
import tempfile
import weakref
from typing import IO

import numpy as np

from actors._errors import InputError, cannot
from actors._home import cache_folder
from actors._wording import local

MOST_IN_MEMORY = 1 << 25  # numbers in one array


class Spill:
    """Grows at its end, and is then read as one array of uint32."""

    def __init__(self) -> None:
        self.count = 0
        self._held = bytearray()
        self._file: IO[bytes] | None = None

    def add(self, numbers: np.ndarray) -> None:
        data = np.ascontiguousarray(numbers, np.uint32).data
        self.count += len(numbers)
        if self.count <= MOST_IN_MEMORY:
            self._held += data
            return
        try:
            if self._file is None:
                cache_folder().mkdir(parents=True, exist_ok=True, mode=0o700)
                self._file = tempfile.TemporaryFile(buffering=0, dir=cache_folder())  # noqa: SIM115
                weakref.finalize(self, self._file.close)
                _write(self._file, memoryview(self._held))
                self._held = bytearray()
            _write(self._file, data.cast("B") if len(numbers) else memoryview(b""))
        except OSError as error:
            raise cannot("write in", cache_folder(), error) from None

    def array(self) -> np.ndarray:
        return np.frombuffer(mmap.mmap(self._file.fileno(), 0) if self._file else self._held, np.uint32)


def check_room(needed: int, work: str) -> None:
    folder = next(path for path in [cache_folder(), *cache_folder().parents] if path.exists())
    if needed > (free := shutil.disk_usage(folder).free):
        raise InputError(
            f"{work} needs about {_size(needed)} of free disk, and {local(folder)} has {_size(free)}; "
            "make room, or set ACTORS_HOME to a folder on another disk"
        )


def _size(count: int) -> str:
    return f"{count / 1e9:,.1f} GB" if count >= 1e9 else f"{count / 1e6:,.3g} MB"


def _write(file: IO[bytes], data: memoryview) -> None:
    while data:
        data = data[file.write(data) :]
