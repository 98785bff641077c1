"""Archives and workbooks, written out as plain files in a folder of our own for as long as they are read."""

import re
from collections.abc import Sequence
from contextlib import ExitStack
from pathlib import Path
from types import TracebackType

from actors._errors import InputError
from actors._readers.archives.budget import Budget, is_zip
from actors._text.decoding import is_tar
from actors._text.scratch import scratch_folder
from actors._text.streams import SHEET, Stream, extension, plain_name, start_of


def is_packed(path: Path) -> bool:
    """Binary edges may begin with anything."""
    return extension(path) != ".edges" and (is_zip(path) or is_tar(start_of(path, 512)))


class Unpacker:
    """As a context, it removes its files at the end, and puts the user's names for them in an error."""

    def __init__(self, sheet: str | None) -> None:
        self.workbooks: list[list[Path]] = []  # the sheets of each
        self.archives: list[list[Path]] = []  # the members of each
        self.passed_over: list[str] = []  # the names of members that hold no data
        self._sheet = sheet
        self._folders = ExitStack()
        self._names: dict[str, str] = {}

    def __enter__(self) -> "Unpacker":
        return self

    def __exit__(self, kind: type | None, error: BaseException | None, trace: TracebackType | None) -> None:
        self._folders.close()
        if self._names and isinstance(error, InputError):
            raise InputError(self.renamed(error.text)) from None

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
        from actors._readers.archives import members, workbooks  # slow to import, and seldom needed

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
            inside, others = members.write_members(path, folder, budget)
        except OSError as error:
            raise InputError(f"{path}: it cannot be unpacked ({error.strerror or error})") from None
        self.archives.append(inside)
        self.passed_over += others
        return [
            found
            for file in inside
            for found in (self._opened(file, budget, True) if is_packed(file) else [file])
        ]
