"""Zip and tar archives that hold one data set: the data files of one folder, at any depth.

Only the last part of a member's name is used, and links and devices are passed over, so an archive has no
say in where its files are written.
"""

import lzma
import tarfile
import zipfile
import zlib
from collections.abc import Iterator
from contextlib import closing, contextmanager
from functools import partial
from pathlib import Path, PurePosixPath
from typing import IO

from actors._errors import InputError
from actors._readers.archives.budget import Budget, is_zip
from actors._text.sources import data_files, is_companion
from actors._text.streams import CHUNK, ChunkFile, Stream, decompressed, plain_name

_DAMAGE = (
    zipfile.BadZipFile,
    tarfile.TarError,
    zlib.error,
    lzma.LZMAError,
    EOFError,
    ValueError,
    OverflowError,
)

Members = Iterator[tuple[str, IO[bytes]]]


def write_members(path: Path, folder: Path, budget: Budget) -> tuple[list[Path], list[str]]:
    """The data files, each with any compression of its own undone, and the names of the others."""
    homes: dict[Path, PurePosixPath] = {}
    others = []
    with failing_clearly(path):
        for name, file in _zip_members(path, budget) if is_zip(path) else _tar_members(path, budget):
            member = PurePosixPath(name.replace("\\", "/"))
            is_data = bool(member.name and data_files([Path(member.name)]))
            if "__MACOSX" in member.parts or member.name.startswith("."):
                continue
            if not (is_data or is_companion(Path(member.name))):
                others.append(member.name)
                continue
            out = folder / plain_name(Path(member.name))
            other = next((home for home in homes.values() if is_data and home.parent != member.parent), None)
            if other or out.exists():
                raise InputError(
                    f"{path}: it holds more than one data set, as in {other or out.name} and {member}; "
                    "unpack it, and name the files to read"
                )
            stored = iter(partial(file.read, CHUNK), b"")
            budget.write(decompressed(stored, f"{path}/{member}"), out)
            if is_data:
                homes[out] = member
    if not (files := data_files(sorted(homes))):
        raise InputError(f"{path}: the archive holds no files to read")
    return files, others + [file.name for file in homes if file not in files]


@contextmanager
def failing_clearly(path: Path) -> Iterator[None]:
    try:
        yield
    except InputError:
        raise
    except (NotImplementedError, RuntimeError) as error:
        raise InputError(
            f"{path}: it is encrypted, or packed in an unusual way ({error}); unpack it first"
        ) from None
    except _DAMAGE as error:
        raise InputError(f"{path}: the archive or Excel workbook is damaged or cut short ({error})") from None


def _zip_members(path: Path, budget: Budget) -> Members:
    with zipfile.ZipFile(path) as archive:
        members = archive.infolist()
        if {"[Content_Types].xml", "mimetype"} & set(archive.namelist()):
            raise InputError(
                f"{path}: this is an office document, but no .xlsx workbook; save it as one, or as CSV"
            )
        budget.check(sum(member.file_size for member in members), len(members))
        for member in members:
            is_link = member.external_attr >> 16 & 0o170000 == 0o120000
            if not (member.filename.endswith("/") or is_link):
                with archive.open(member) as file:
                    yield member.filename, file


def _tar_members(path: Path, budget: Budget) -> Members:
    def counted(chunks: Iterator[bytes]) -> Iterator[bytes]:
        size = 0
        for chunk in chunks:
            whole.check(size := size + len(chunk))
            yield chunk

    whole = Budget(path)  # for the members that are passed over too
    with (
        closing(Stream(path).chunks()) as chunks,
        tarfile.open(fileobj=ChunkFile(b"", counted(chunks)), mode="r|") as archive,
    ):
        for count, member in enumerate(archive, 1):
            budget.check(member.size, count)
            if member.isreg() and (file := archive.extractfile(member)):
                yield member.name, file
        if archive.fileobj.tell() < archive.offset + tarfile.BLOCKSIZE:
            raise EOFError("it has no end mark")
