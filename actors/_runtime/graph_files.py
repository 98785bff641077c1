"""The coordinator's graph files. A client names one by digest or by stored name, and never by path."""

import contextlib
import re
from collections.abc import Collection
from pathlib import Path

from actors._errors import InputError
from actors._messages import Fetch, Piece, Resolved, digest_in
from actors._store.catalog import find_digest, find_stored, stored_names
from actors._store.header import DIGEST
from actors._store.held import HeldFile
from actors._store.indexes import IndexWatch, index_in
from actors._store.transfer import piece_of
from actors._store.watch import state_of
from actors._wording import local

_RENEWED = re.compile(f"([^/]+)/({DIGEST.pattern})")


class GraphFiles:
    """Files are held while they are in use, so they can be served after they are replaced or removed."""

    def __init__(self, default: Path, default_reference: str) -> None:
        self._files: dict[str, HeldFile] = {}
        self._seen: dict[Path, tuple[object, str]] = {}  # each path's state and digest at its last opening
        self._watches: dict[str, IndexWatch] = {}
        self._default_path, self._default_reference = default, default_reference
        self.default = self._open(default)

    def has(self, digest: str) -> bool:
        """If not, the client must send it."""
        if digest in self._files:
            return True
        path = find_digest(digest)
        return path is not None and self._open(path) == digest

    def resolve(self, reference: str) -> Resolved:
        """A name stands for its latest graph; once the name has gone, for the one that follows its slash."""
        renewed = _RENEWED.fullmatch(reference)
        name, last = renewed.groups() if renewed else (reference, "")
        if name in ("", self._default_reference):
            if self._default_path.exists():  # It may have been imported or parsed anew.
                self.default = self._open(self._default_path)
            name, digest = self._default_reference, self.default
        elif path := find_stored(name):
            digest = self._open(path)
        elif last and self.has(last):
            digest = last
        elif name.startswith(":"):
            raise InputError("the chain was started again with another graph, and no longer has this one")
        else:
            stored = local(f" (it has: {', '.join(stored_names()) or 'none'})", "")
            raise InputError(f"{name!r} is no file here, and no graph of the coordinator{stored}")
        return Resolved(digest, f"{name}/{digest}")

    def index_watch(self, digest: str) -> IndexWatch:
        if (watch := self._watches.get(digest)) is None:
            watch = self._watches[digest] = IndexWatch(digest)
        return watch

    def key_of(self, watch: IndexWatch) -> str:
        """What the stages are to call a graph. Unless its watch is current, this reads the index through."""
        key = watch.key()
        if watch.path:
            with contextlib.suppress(InputError):  # It has just gone, which the next look will show.
                self._open(watch.path)
        return key

    def piece(self, wanted: Fetch) -> Piece:
        if wanted.digest not in self._files:
            raise InputError("the coordinator does not have that graph open")
        return piece_of(self._files[wanted.digest], wanted)

    def keep_only(self, keys: Collection[str]) -> None:
        digests = {self.default, *map(digest_in, keys), *map(index_in, keys)}
        self._watches = {digest: watch for digest, watch in self._watches.items() if digest in digests}
        self._files = {digest: file for digest, file in self._files.items() if digest in digests}
        self._seen = {path: seen for path, seen in self._seen.items() if seen[1] in self._files}

    def _open(self, path: Path) -> str:
        if (seen := self._seen.get(path)) and seen[0] == state_of(path):
            return seen[1]
        file = HeldFile(path)
        self._files[file.header.digest], self._seen[path] = file, (state_of(path), file.header.digest)
        return file.header.digest
