"""Which index a graph has now. It needs no numpy, so that the coordinator can decide this for all hosts.

Stages know a graph by a key: its digest, and if it has an index, a plus sign, the index's digest, another
plus sign and a mark of the file's state. So a question keeps one index from its start to its end, and a file
that has changed is never taken for the one that is mapped.
"""

import contextlib
import functools
import os
from pathlib import Path
from typing import BinaryIO

import xxhash

from actors._errors import InputError
from actors._messages import digest_in
from actors._store import catalog
from actors._store.header import Damaged, Header, header_of, read_header
from actors._store.transfer import content_hash
from actors._store.watch import state_of
from actors._wording import local

KIND = "index"
VERSIONS = {
    "hubs": "1",
    "hierarchy": "2",
}  # the oldest that can hold each, so earlier releases read all they can


class IndexWatch:
    """Follows the index of the graph with this digest, as it is built, removed or damaged."""

    def __init__(self, graph: str) -> None:
        self.graph = self._key = graph
        self._states: list[tuple[int, ...]] = [(), ()]
        self._notes: list[str] = []
        self.path: Path | None = None  # of the index, as of the last `key`

    def is_current(self) -> bool:
        """Whether `key` would have nothing to read."""
        return list(map(state_of, _places(self.graph, os.environ.get("ACTORS_HOME")))) == self._states

    def key(self) -> str:
        """Cheap while nothing changes. A new or changed file is read through, and dropped if damaged."""
        paths = _places(self.graph, os.environ.get("ACTORS_HOME"))
        if (states := list(map(state_of, paths))) != self._states:
            self._key, self.path = self._found(paths, states)
            self._states = states
        return self._key

    def _found(self, paths: list[Path], states: list[tuple[int, ...]]) -> tuple[str, Path | None]:
        for path, state in zip(paths, states, strict=True):
            if state and (index := self._checked(path)):
                return f"{self.graph}+{index}+{xxhash.xxh32_hexdigest(repr(state).encode())}", path
        return self.graph, None

    def take_notes(self) -> list[str]:
        """What the user has not yet been told."""
        notes, self._notes = self._notes, []
        return notes

    def _checked(self, path: Path) -> str | None:
        """Its digest, if it is sound."""
        try:
            with path.open("rb") as file:
                return _digest_if_sound(file, path, self.graph)
        except Damaged as damage:
            self._notes.append(drop(path, damage.cause))
        except InputError:
            self._notes.append("The graph's index is from a newer release, so it is not used.")
        except FileNotFoundError:
            pass
        except OSError as error:
            self._notes.append(f"The graph's index is not used: cannot read {local(path)}: {error.strerror}.")
        return None


@functools.lru_cache(64)
def _places(graph: str, home: str | None) -> list[Path]:
    """Working them out takes longer than a small search. A program may change its home between two calls."""
    return catalog.companion_places(graph, catalog.INDEX)


def _digest_if_sound(file: BinaryIO, path: Path, graph: str) -> str:
    header = read_header(file, path)
    size = file.tell() + header.array_bytes
    if header.kind != KIND or header.about.get("graph") != graph:
        raise Damaged(path, "it does not belong to this graph")
    if header.about.get("version") not in VERSIONS.values():
        raise InputError("another version")
    if os.fstat(file.fileno()).st_size != size:
        raise Damaged(path, "its length is wrong")
    if content_hash(file, header, xxhash.xxh3_64()) != header.checksum:
        raise Damaged(path, "it fails its checksum")
    return header.digest


def index_in(key: str) -> str:
    """The digest of the index that a key names, or an empty string."""
    return key.split("+")[1] if "+" in key else ""


def method_of(header: Header) -> str:
    return "hierarchy" if header.about.get("version") == VERSIONS["hierarchy"] else "hubs"


def described(key: str) -> tuple[int, str]:
    """The bytes and the method of the index that a key names; 0 bytes if it names none, or that has gone."""
    paths = catalog.companions(digest_in(key), catalog.INDEX) if index_in(key) else []
    return (paths[0].stat().st_size, method_of(header_of(paths[0]))) if paths else (0, "")


def drop(path: Path, cause: str) -> str:
    """Returns the note for the user."""
    with contextlib.suppress(OSError):
        path.unlink()
    return f"The graph's index is damaged ({cause}), and was dropped; `actors index` builds it again."


def remove_index(graph: str) -> int:
    """Returns the bytes freed."""
    try:
        return catalog.remove_files(catalog.companions(graph, catalog.INDEX))
    except OSError as error:
        raise InputError(f"cannot remove {local(error.filename)}: {error.strerror}") from None
