"""A graph file in pieces: how it leaves one machine, and how another checks it and keeps it."""

import os
import shutil
from pathlib import Path
from typing import Any, BinaryIO

from actors._errors import InputError, cannot
from actors._messages import Fetch, Piece
from actors._store.atomic import Draft, prepare_folder
from actors._store.catalog import cached_path, trim_cache
from actors._store.header import Header, padding, read_header
from actors._store.held import HeldFile

_PIECE_BYTES = 1 << 20


def piece_of(file: HeldFile, wanted: Fetch) -> Piece:
    return Piece(wanted.digest, wanted.offset, len(file), file.read(wanted.offset, _PIECE_BYTES))


class Receiver:
    """Gathers one file, by default in the cache. Raises InputError for anything amiss. `discard` it after."""

    def __init__(self, digest: str, path: Path | None = None) -> None:
        self.wanted = Fetch(digest, 0)
        path = path or cached_path(digest)
        prepare_folder(path.parent)
        trim_cache()
        try:
            self._draft = Draft(path)
        except OSError as error:
            raise cannot("write", path, error) from None

    def add(self, piece: Piece) -> bool:
        """True once the file is whole."""
        digest, offset = self.wanted
        if (piece.digest, piece.offset) != self.wanted or not offset < offset + len(
            piece.data
        ) <= piece.total:
            raise InputError("a piece of the graph came out of turn")
        if piece.total - offset > shutil.disk_usage(self._draft.path.parent).free:
            raise InputError(
                f"there is no room for a graph of {piece.total:,} bytes on {os.uname().nodename}"
            )
        try:
            self._draft.file.write(piece.data)
        except OSError as error:
            raise cannot("write", self._draft.path, error) from None
        self.wanted = Fetch(digest, offset + len(piece.data))
        return self.wanted.offset == piece.total

    def keep(self) -> Path:
        try:
            if digest_of(self._draft.file, "the graph that was sent") != self.wanted.digest:
                raise InputError("the graph is damaged: it does not match its content hash; import it again")
            self._draft.publish()
        except OSError as error:
            raise cannot("write", self._draft.path, error) from None
        return self._draft.path

    def discard(self) -> None:
        self._draft.discard()


def digest_of(file: BinaryIO, name: object) -> str | None:
    """None if the header claims another digest than the content has."""
    file.seek(0)
    header = read_header(file, name)
    import hashlib  # OpenSSL would slow the start of every command.

    return header.digest if content_hash(file, header, hashlib.sha256()) == header.digest else None


def content_hash(file: BinaryIO, header: Header, hasher: Any) -> str:
    """Of what a header's digest and checksum cover. `file` is at the first array."""
    hasher.update(header.described())
    for size in header.sections.values():
        left = size
        while left and (data := file.read(min(left, _PIECE_BYTES))):
            hasher.update(data)
            left -= len(data)
        file.read(padding(size))
    return hasher.hexdigest()
