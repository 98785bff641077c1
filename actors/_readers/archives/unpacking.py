"""Archives and workbooks, written out as plain files in a folder of our own for as long as they are read."""

import re
from collections.abc import Iterable, Sequence
from contextlib import ExitStack
from pathlib import Path
from types import TracebackType

from actors._errors import InputError
from actors._text.decoding import is_tar
from actors._text.scratch import scratch_folder
from actors._text.streams import SHEET, Stream, extension, plain_name, start_of

MAX_BYTES = 64 << 30
MAX_EXPANSION = 200  # times the packed size, beyond the free bytes
FREE_BYTES = 16 << 20
MAX_MEMBERS = 10_000

_ZIP = (b"PK\x03\x04", b"PK\x05\x06")


def is_zip(path: Path) -> bool:
    return start_of(path, 4) in _ZIP


def is_packed(path: Path) -> bool:
    """Binary edges may begin with anything."""
    return extension(path) != ".edges" and (is_zip(path) or is_tar(start_of(path, 512)))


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


class Unpacker:
    """As a context, it removes its files at the end, and puts the user's names for them in an error."""

    def __init__(self, sheet: str | None) -> None:
        self.workbooks: list[list[Path]] = []  # the sheets of each
        self.archives: list[list[Path]] = []  # the members of each
        self._sheet = sheet
        self._folders = ExitStack()
        self._names: dict[str, str] = {}

    def __enter__(self) -> "Unpacker":
        return self

    def __exit__(self, kind: type | None, error: BaseException | None, trace: TracebackType | None) -> None:
        self._folders.close()
        if self._names and isinstance(error, InputError):
            raise InputError(self.renamed(str(error))) from None

    def files(self, files: Sequence[Path]) -> list[Path]:
        """The files, with each archive replaced by its data files, and each workbook by its sheets."""
        return [
            found
            for path in files
            for found in (self._opened(path, Budget(path)) if is_packed(path) else [path])
        ]

    def joined(self, header: Path, rows: Path) -> Path:
        """One file of the two, for a table whose header is kept apart."""
        out = self._folders.enter_context(scratch_folder()) / plain_name(rows).name
        with out.open("wb") as file:
            file.write(b"".join(Stream(header).chunks()).rstrip(b"\r\n") + b"\n")
            file.writelines(Stream(rows).chunks())
        self._names[str(out)] = self.renamed(f"{rows} (with {header.name} as line 1)")
        return out

    def renamed(self, text: str) -> str:
        for path in sorted(self._names, key=len, reverse=True):
            if path.endswith(SHEET):
                text = re.sub(f"(?<={re.escape(path)}, )line", "row", text)
            text = text.replace(path, self._names[path])
        return text

    def _opened(self, path: Path, budget: Budget, nested: bool = False) -> list[Path]:
        from actors._readers.archives import members, workbooks

        name = self.renamed(str(path))
        try:
            folder = self._folders.enter_context(scratch_folder())
            if workbooks.is_workbook(path):
                sheets = workbooks.write_sheets(path, folder, self._sheet, budget)
                self._names |= {str(file): f"{name}, sheet {title}" for title, file in sheets.items()}
                self.workbooks.append(list(sheets.values()))
                return list(sheets.values())
            if nested:
                raise InputError(f"{path}: an archive within an archive is not read; unpack the outer one")
            self._names[str(folder)] = name
            inside = members.write_members(path, folder, budget)
        except OSError as error:
            raise InputError(f"{path}: it cannot be unpacked ({error.strerror or error})") from None
        self.archives.append(inside)
        return [
            found
            for file in inside
            for found in (self._opened(file, budget, True) if is_packed(file) else [file])
        ]
