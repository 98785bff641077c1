"""The header of a graph file, which can be read without numpy. docs/store.md specifies the format."""

import json
import re
import struct
import zlib
from pathlib import Path
from typing import Any, BinaryIO, NamedTuple

from actors._errors import InputError
from actors._wording import local

MAGIC = b"\x89ACTORS\n"
VERSION = 3
ALIGNMENT = 64
DIGEST = re.compile(r"[0-9a-f]{64}")

_PREFIX = struct.Struct("<8sIII")  # magic, version, length of the JSON, CRC-32 of the JSON
_MAX_LENGTH = 1 << 24
# Only a question about costs tells this note. As a fact in `about`, it would change the digest.
LEAST_OF_REPEATS = "Repeated edges weigh the least of their rows."


class Damaged(InputError):
    def __init__(self, path: object, cause: str) -> None:
        super().__init__(f"{local(path)} is damaged ({cause}); import it again from its source")
        self.cause = cause


class Header(NamedTuple):
    kind: str
    directed: bool
    vertices: int
    edges: int | None  # None: a word list whose edges are built on demand
    sections: dict[str, int]  # the bytes of each array, in the order of the file
    digest: str  # SHA-256 of the fields above, `about`, `rows` and the arrays: the graph's name on the wire
    checksum: str  # XXH3 of the same, quick enough to check at every opening
    notes: list[str]
    origin: str  # in the cache, the state of the files that it was parsed from; else how it got its weights
    about: dict[str, str]  # facts about the source, such as the date of a dump
    rows: dict[str, Any] | None = None  # if it keeps them: the kind of each of its `columns`, and `repeats`

    @property
    def weighted(self) -> bool:
        return "out_weights" in self.sections

    @property
    def notes_to_tell(self) -> list[str]:
        return [note for note in self.notes if note != LEAST_OF_REPEATS]

    @property
    def columns(self) -> list[str]:
        return list(self.rows["columns"]) if self.rows else []

    @property
    def array_bytes(self) -> int:
        """The length of the file after the header."""
        return sum(size + padding(size) for size in self.sections.values())

    @property
    def version(self) -> int:
        """The oldest that can hold this graph, so that earlier releases read all that they can."""
        return 3 if self.rows else 2 if self.weighted or self.about else 1

    def described(self) -> bytes:
        """The fields that the digest and the checksum cover."""
        covered = (*self[:5], self.about, self.rows)[: 4 + self.version]
        return json.dumps(covered, separators=(",", ":")).encode()

    def encode(self) -> bytes:
        fields = self._asdict()
        for newer in ("about", "rows")[self.version - 1 :]:
            del fields[newer]
        body = json.dumps(fields, separators=(",", ":") if self.origin else None).encode()
        body += b" " * padding(_PREFIX.size + len(body))
        return _PREFIX.pack(MAGIC, self.version, len(body), zlib.crc32(body)) + body


def padding(length: int) -> int:
    return -length % ALIGNMENT


def is_graph_file(path: Path) -> bool:
    with path.open("rb") as file:
        return file.read(len(MAGIC)) == MAGIC


def header_of(path: Path) -> Header:
    with path.open("rb") as file:
        return read_header(file, path)


def read_header(file: BinaryIO, path: object) -> Header:
    """Leaves `file` at the first array."""
    prefix = file.read(_PREFIX.size)
    if len(prefix) < _PREFIX.size or not prefix.startswith(MAGIC):
        raise Damaged(path, "it does not start as a stored graph does")
    _, version, length, crc = _PREFIX.unpack(prefix)
    if version > VERSION:
        raise InputError(
            f"{local(path)} has format version {version}, from a newer release; "
            f"this one reads up to {VERSION}"
        )
    body = file.read(min(length, _MAX_LENGTH))
    if version < 1 or len(body) != length or zlib.crc32(body) != crc:
        raise Damaged(path, "its header fails its checksum")
    try:
        header = Header(**{"about": {}, **json.loads(body)})
    except (ValueError, TypeError, RecursionError):
        raise Damaged(path, "its header cannot be read") from None
    if not _well_typed(header) or header.version != version:
        raise Damaged(path, "its header holds a wrong value")
    return header


def _well_typed(header: Any) -> bool:
    kinds = str, bool, int, int | None, dict, str, str, list, str, dict, dict | None
    return (
        all(isinstance(value, kind) for value, kind in zip(header, kinds, strict=True))
        and all(isinstance(size, int) and size >= 0 for size in header.sections.values())
        and all(isinstance(text, str) for text in [*header.notes, *header.about.values()])
        and DIGEST.fullmatch(header.digest) is not None
        and (header.rows is None or isinstance(header.rows.get("columns"), dict))
    )
