"""Which graphs have an index, as far as its header can tell. It needs no numpy."""

import contextlib
from pathlib import Path
from typing import NamedTuple

from actors._errors import InputError
from actors._report import reporter
from actors._store import catalog
from actors._store.header import Damaged, read_header

KIND = "index"
VERSION = "1"


class IndexFile(NamedTuple):
    path: Path
    digest: str  # its own, by which a stage asks for it
    size: int  # in bytes


def find_index(graph: str) -> IndexFile | None:
    """The index of the graph with this digest. One that is cut short, or is another graph's, is dropped."""
    for path in catalog.companions(graph, catalog.INDEX):
        try:
            return _inspected(path, graph)
        except Damaged as damage:
            drop(path, damage.cause)
        except InputError:
            reporter().note(f"The index {path} is from a newer release, so it is not used.")
        except OSError:
            pass
    return None


def _inspected(path: Path, graph: str) -> IndexFile:
    with path.open("rb") as file:
        header = read_header(file, path)
        size = file.tell() + header.array_bytes
        if header.kind != KIND or header.about.get("graph") != graph:
            raise Damaged(path, "it does not belong to this graph")
        if header.about.get("version") != VERSION:
            raise InputError("another version")
        if file.seek(0, 2) != size:
            raise Damaged(path, "its length is wrong")
    return IndexFile(path, header.digest, size)


def drop(path: Path, cause: str) -> None:
    reporter().note(
        f"The graph's index is damaged ({cause}), and was dropped; `actors index` builds it again."
    )
    with contextlib.suppress(OSError):
        path.unlink()


def remove_index(graph: str) -> int:
    """Returns the bytes freed."""
    return catalog.remove_files(catalog.companions(graph, catalog.INDEX))
