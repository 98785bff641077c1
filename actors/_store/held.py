"""A file of the store, held open: it stays what it was, whatever becomes of its name."""

import contextlib
import io
import mmap
import os
import weakref
from pathlib import Path
from typing import BinaryIO

from actors._errors import cannot
from actors._home import cache_folder
from actors._store.header import Damaged, read_header

SUFFIX = ".actors"
_WORTH_SHARING = 1 << 25  # bytes
_MANY_MAPPINGS, _SMALL = 400, 1 << 20  # A mapping costs a descriptor, of which there are often 1,024.

_mappings: "weakref.WeakSet[mmap.mmap]" = weakref.WeakSet()


class HeldFile:
    """Mapped, and so only for files that we replace by rename. The cache evicts no file that is held.

    With `content`, the file is those bytes and `path` only names it. `name` is what errors call it.
    """

    def __init__(self, path: Path, content: bytes | None = None, name: Path | None = None) -> None:
        self.path, self.name = path, name or path
        self.cached = content is None and path.parent == cache_folder()
        try:
            with path.open("rb") if content is None else io.BytesIO(content) as file:
                self.header, self.start = read_header(file, self.name), file.tell()
                self._memory = content or self._mapped(file)
        except OSError as error:
            raise cannot("read", path, error) from None

    def __len__(self) -> int:
        return len(self._memory)

    def read(self, offset: int, count: int) -> bytes:
        return self._whole()[offset : offset + count]

    @property
    def stays_mapped(self) -> bool:
        """Users do copy files over their stored graphs, so one that is small enough is read instead."""
        safe = self.cached or self.header.kind == "index"
        return isinstance(self._memory, mmap.mmap) and (safe or len(self) >= _WORTH_SHARING)

    def content(self) -> "mmap.mmap | bytes":
        """For arrays to lie in."""
        return self._whole() if self.stays_mapped else self.read(0, len(self))

    def _whole(self) -> "mmap.mmap | bytes":
        if isinstance(self._memory, mmap.mmap) and self._memory.size() < len(self):
            raise Damaged(self.name, "it was cut short")
        return self._memory

    def _mapped(self, file: BinaryIO) -> "mmap.mmap | bytes":
        if self.cached and self.path.suffix == SUFFIX:
            _lock(file, shared=True)  # The mapping keeps the lock.
            with contextlib.suppress(OSError):
                os.utime(self.path)  # The cache evicts by this time.
        if len(_mappings) >= _MANY_MAPPINGS and self.header.array_bytes < _SMALL:
            file.seek(0)
            return file.read()
        _mappings.add(memory := mmap.mmap(file.fileno(), 0, access=mmap.ACCESS_READ))
        return memory


def remove_unless_held(path: Path) -> None:
    """Where there are no locks, as on Windows, it is the removal that fails."""
    with contextlib.suppress(OSError):
        with path.open("rb") as file:
            if not _lock(file, shared=False):
                return
        path.unlink()


def _lock(file: BinaryIO, shared: bool) -> bool:
    """False if another holds the file. A shared lock waits, since the other kind lasts only an instant."""
    with contextlib.suppress(ImportError, OSError):
        import fcntl

        try:
            fcntl.flock(file, fcntl.LOCK_SH if shared else fcntl.LOCK_EX | fcntl.LOCK_NB)
        except BlockingIOError:
            return False
    return True
