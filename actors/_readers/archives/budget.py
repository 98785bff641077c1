"""What archives and workbooks share: the zip format's mark, and a limit on what they unpack to."""

from collections.abc import Iterable
from pathlib import Path

from actors._errors import InputError
from actors._readers.common.expansion import BYTES
from actors._text.streams import start_of

MAX_BYTES = 64 << 30
MAX_MEMBERS = 10_000

_ZIP = (b"PK\x03\x04", b"PK\x05\x06")


def is_zip(path: Path) -> bool:
    return start_of(path, 4) in _ZIP


class Budget:
    """The bytes that one file may turn into, with all that is packed inside it."""

    def __init__(self, path: Path) -> None:
        self._path = path
        self._packed = path.stat().st_size
        self._spent = 0

    def check(self, size: int, members: int = 0) -> None:
        """Before the work, for what the file declares."""
        if members > MAX_MEMBERS:
            raise InputError(f"{self._path}: it holds more than the limit of {MAX_MEMBERS:,} files")
        BYTES.check(self._path, self._spent + size, self._packed)
        if self._spent + size > MAX_BYTES:
            raise InputError(f"{self._path}: unpacked, it is larger than the limit of {MAX_BYTES:,} bytes")

    def write(self, chunks: Iterable[bytes], path: Path) -> None:
        with path.open("xb") as file:
            for chunk in chunks:
                self.check(len(chunk))
                self._spent += len(chunk)
                file.write(chunk)
