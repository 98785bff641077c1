"""The bytes of a file or a pipe, in chunks, with any compression undone."""

import io
import os
import re
import stat
import sys
from collections.abc import Generator, Iterator
from contextlib import ExitStack, closing
from pathlib import Path
from typing import Any, NamedTuple

from actors._errors import InputError
from actors._report import reporter

CHUNK = 1 << 20
COMPRESSIONS = {".gz": "gzip", ".bz2": "bz2", ".xz": "lzma"}  # the module for each extension
SHEET = ".worksheet"  # the extension of a sheet of a workbook, once it is written out with tabs

_MAGIC = {
    "gzip": re.compile(rb"\x1f\x8b"),
    "bz2": re.compile(rb"BZh[1-9](1AY&SY|\x17rE8P\x90)"),
    "lzma": re.compile(rb"\xfd7zXZ\0"),
}
_LONGEST_MAGIC = 10


def plain_name(path: Path) -> Path:
    """The path without the extension of its compression."""
    return path.with_suffix("") if path.suffix.lower() in COMPRESSIONS else path


def extension(path: Path) -> str:
    return plain_name(path).suffix.lower()


def start_of(path: Path, size: int) -> bytes:
    """The first bytes of a file, with any compression undone."""
    start = b""
    with closing(Stream(path, size, show_progress=False).chunks()) as chunks:
        for chunk in chunks:
            if len(start := start + chunk) >= size:
                break
    return start[:size]


class InMemory(NamedTuple):
    name: str
    content: bytes


class Stream:
    """One pass over a file, over bytes in memory, or over standard input where `source` is None.

    `done` and `total` count bytes as stored; `total` is None for a pipe. A pipe gives what has arrived,
    without waiting for a full chunk.
    """

    def __init__(
        self, source: Path | InMemory | None, chunk: int = CHUNK, *, show_progress: bool = True
    ) -> None:
        self._source = source
        self.path = None if isinstance(source, InMemory) else source
        self.name = source.name if isinstance(source, InMemory) else str(source or "standard input")
        self.done = 0
        self.total: int | None = None
        self._chunk = chunk
        self._show_progress = show_progress

    def chunks(self, *, decompress: bool = True) -> Generator[bytes, None, None]:
        try:
            with ExitStack() as stack:
                stored = self._stored(self._open(stack))
                for count, chunk in enumerate(
                    decompressed(stored, self.name, self._chunk) if decompress else stored
                ):
                    if count and self._show_progress:
                        reporter().progress(f"Reading {Path(self.name).name}", self.done, self.total)
                    yield chunk
        except OSError as error:
            raise InputError(f"{self.name}: {error.strerror or error}") from None

    def _open(self, stack: ExitStack) -> Any:
        if isinstance(self._source, InMemory):
            return io.BytesIO(self._source.content)
        if self.path is None:
            # Unbuffered, so that a thread which waits here holds no lock when the program ends.
            file = getattr(sys.stdin.buffer, "raw", sys.stdin.buffer)
        else:
            file = stack.enter_context(self.path.open("rb", buffering=0))
        try:
            status = os.fstat(file.fileno())
        except io.UnsupportedOperation:
            return file
        self.total = status.st_size if stat.S_ISREG(status.st_mode) else None
        return file

    def _stored(self, file: Any) -> Iterator[bytes]:
        while chunk := file.read(self._chunk):
            self.done += len(chunk)
            yield chunk


def decompressed(stored: Iterator[bytes], name: str, size: int = CHUNK) -> Iterator[bytes]:
    start = b""
    for chunk in stored:
        start += chunk
        if len(start) >= _LONGEST_MAGIC or b"\n" in start:
            break
    module = next((module for module, magic in _MAGIC.items() if magic.match(start)), None)
    if module is None:
        if start:
            yield start
        yield from stored
        return

    import importlib
    import lzma
    import zlib

    try:
        with importlib.import_module(module).open(ChunkFile(start, stored)) as file:
            while chunk := file.read(size):
                yield chunk
    except EOFError:
        raise InputError(f"{name}: the compressed file is cut short") from None
    except (OSError, zlib.error, lzma.LZMAError) as error:
        raise InputError(f"{name}: the compressed file is damaged ({error})") from None


class ChunkFile(io.RawIOBase):
    """Chunks as a file again, for a library that wants one."""

    def __init__(self, first: bytes, rest: Iterator[bytes]) -> None:
        self._current = io.BytesIO(first)
        self._rest = rest

    def readinto(self, buffer: Any) -> int:
        count = self._current.readinto(buffer)
        if count < len(buffer):
            self._current = io.BytesIO(next(self._rest, b""))
            count += self._current.readinto(memoryview(buffer)[count:])
        return count
