"""The coordinator's graph files. A client names one by digest or by stored name, and never by path."""

from collections.abc import Collection
from pathlib import Path
from typing import BinaryIO

from actors._errors import InputError
from actors._messages import Fetch, Piece
from actors._store.catalog import find_digest, find_stored, stored_names
from actors._store.header import DIGEST, read_header
from actors._store.transfer import piece_of


class GraphFiles:
    """Files stay open while they are in use, so they can be served after they are replaced or removed."""

    def __init__(self, default: Path) -> None:
        self._files: dict[str, BinaryIO] = {}
        self._seen: dict[
            Path, tuple[object, str]
        ] = {}  # each path's state and digest when it was last opened
        self._default_path = default
        self.default = self._open(default)

    def digest_of(self, reference: str) -> str | None:
        """None for a digest that is not here, and that the client must therefore send."""
        if reference in self._files:
            return reference
        if DIGEST.fullmatch(reference):
            path = find_digest(reference)
            return reference if path and self._open(path) == reference else None
        if not reference:
            if self._default_path.exists():  # It may have been imported or parsed anew.
                self.default = self._open(self._default_path)
            return self.default
        if path := find_stored(reference):
            return self._open(path)
        stored = ", ".join(stored_names()) or "none"
        raise InputError(f"{reference!r} is no file here, and no graph of the coordinator (it has: {stored})")

    def piece(self, wanted: Fetch) -> Piece:
        if wanted.digest not in self._files:
            raise InputError("the coordinator does not have that graph open")
        return piece_of(self._files[wanted.digest], wanted)

    def keep_only(self, digests: Collection[str]) -> None:
        for digest in self._files.keys() - digests - {self.default}:
            self._files.pop(digest).close()
        self._seen = {path: seen for path, seen in self._seen.items() if seen[1] in self._files}

    def _open(self, path: Path) -> str:
        try:
            now = path.stat()
            state = now.st_ino, now.st_ctime_ns, now.st_size
            if (seen := self._seen.get(path)) and seen[0] == state:
                return seen[1]
            file = path.open("rb")
        except OSError as error:
            raise InputError(f"cannot read {path}: {error.strerror}") from None
        try:
            digest = read_header(file, path).digest
        except InputError:
            file.close()
            raise
        if digest in self._files:
            self._files[digest].close()
        self._files[digest], self._seen[path] = file, (state, digest)
        return digest
