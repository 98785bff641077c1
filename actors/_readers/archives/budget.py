"""What archives and workbooks share: the zip format's mark, and a limit on what they unpack to."""

from collections.abc import Iterable
from pathlib import Path

from actors._errors import InputError
from actors._text.streams import start_of

MAX_BYTES = 64 << 30
MAX_EXPANSION = 200  # times the packed size, beyond the free bytes
FREE_BYTES = 16 << 20
MAX_MEMBERS = 10_000

_ZIP = (b"PK\x03\x04", b"PK\x05\x06")


def is_zip(path: Path) -> bool:
    return start_of(path, 4) in _ZIP


class Budget:
    """The bytes that one file may turn into, with all that is packed inside it."""

    def __init__(self, path: Path) -> None:
        self._path = path
        self._limit = min(MAX_BYTES, FREE_BYTES + MAX_EXPANSION * path.stat().st_size)
        self._spent = 0

    def check(self, size: int, members: int = 0) -> None:
        """Before the work, for what the file declares."""
        if members > MAX_MEMBERS:
            raise InputError(f"{self._path}: it holds more than the limit of {MAX_MEMBERS:,} files")
        if self._spent + size > self._limit:
            raise InputError(
                f"{self._path}: unpacked, it is larger than the limit of {self._limit:,} bytes for a file of "
                "its size; if you trust it, unpack it or save it as CSV yourself"
            )

    def write(self, chunks: Iterable[bytes], path: Path) -> None:
        with path.open("xb") as file:
            for chunk in chunks:
                self.check(len(chunk))
                self._spent += len(chunk)
                file.write(chunk)
