"""The coordinator's graph files. A client names one by digest or by stored name, and never by path."""

import contextlib
from collections.abc import Collection
from pathlib import Path
from typing import BinaryIO

from actors._errors import InputError
from actors._messages import Fetch, Piece, digest_in
from actors._store.catalog import find_digest, find_stored, stored_names
from actors._store.header import DIGEST, read_header
from actors._store.indexes import IndexWatch, index_in
from actors._store.transfer import piece_of
from actors._wording import local


class GraphFiles:
    """Files stay open while they are in use, so they can be served after they are replaced or removed."""

    def __init__(self, default: Path) -> None:
        self._files: dict[str, BinaryIO] = {}
        self._seen: dict[
            Path, tuple[object, str]
        ] = {}  # each path's state and digest when it was last opened
        self._watches: dict[str, IndexWatch] = {}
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

    def key_of(self, digest: str) -> str:
        """What the stages are to call this graph, with the index that it has now."""
        if (watch := self._watches.get(digest)) is None:
            watch = self._watches[digest] = IndexWatch(digest)
        key = watch.key()
        if watch.path:
            with contextlib.suppress(InputError):  # It has just gone, which the next look will show.
                self._open(watch.path)
        return key

    def take_notes(self, digest: str) -> list[str]:
        """What `key_of` has found that the user should know."""
        return self._watches[digest].take_notes()

    def piece(self, wanted: Fetch) -> Piece:
        if wanted.digest not in self._files:
            raise InputError("the coordinator does not have that graph open")
        return piece_of(self._files[wanted.digest], wanted)

    def keep_only(self, keys: Collection[str]) -> None:
        digests = {self.default, *map(digest_in, keys), *map(index_in, keys)}
        self._watches = {digest: watch for digest, watch in self._watches.items() if digest in digests}
        for digest in self._files.keys() - digests:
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
            raise InputError(f"cannot read {local(path)}: {error.strerror}") from None
        try:
            digest = read_header(file, path).digest
        except InputError:
            file.close()
            raise
        if digest in self._files:
            self._files[digest].close()
        self._files[digest], self._seen[path] = file, (state, digest)
        return digest
