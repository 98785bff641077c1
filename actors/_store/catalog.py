"""Which graphs are on this machine: the stored ones by name, and any by digest.

A companion is a file that is worked out from one graph, and named after its digest. It goes when that graph
goes.
"""

import contextlib
import os
import re
import shutil
from collections.abc import Iterable, Iterator
from pathlib import Path

from actors._errors import InputError
from actors._home import cache_folder, graphs_folder
from actors._store.header import DIGEST, header_of
from actors._store.held import SUFFIX, remove_unless_held

INDEX, NAMES = _COMPANIONS = ".index", ".names"
_CACHED_GRAPHS = 200
_CACHED_BYTES = 16 << 30
_NAME = re.compile(r"\w[\w.+-]{0,59}")


def is_name(text: str) -> bool:
    return _NAME.fullmatch(text) is not None


def stored_path(name: str) -> Path:
    if not is_name(name):
        raise InputError(
            f"{name!r} cannot name a graph: use up to 60 letters, digits and _ . + -, a letter or digit first"
        )
    return graphs_folder() / (name + SUFFIX)


def find_stored(name: str) -> Path | None:
    return path if is_name(name) and (path := stored_path(name)).is_file() else None


def stored_names() -> list[str]:
    return sorted(path.name.removesuffix(SUFFIX) for path in graphs_folder().glob("*" + SUFFIX))


def remove_stored(name: str) -> None:
    if (path := find_stored(name)) is None:
        raise InputError(f"no graph is stored as {name!r}")
    path.unlink(missing_ok=True)
    drop_orphans()


def cached_path(key: str) -> Path:
    return cache_folder() / (key + SUFFIX)


def trim_cache() -> None:
    """Make room for one more graph: past the limits, those go that were used longest ago and are not open."""
    with contextlib.suppress(OSError):
        files = sorted(((path.stat(), path) for path in cache_folder().glob("*" + SUFFIX)), key=_age)
        size = sum(path.stat().st_size for path in _companions_in(cache_folder()))
        for count, (stat, path) in enumerate(files):
            size += stat.st_size
            if count and (count >= _CACHED_GRAPHS or size > _CACHED_BYTES):
                remove_unless_held(path)
    drop_orphans()


def _age(file: tuple[os.stat_result, Path]) -> float:
    return -file[0].st_mtime_ns


def find_digest(digest: str) -> Path | None:
    graphs = _graphs_in(graphs_folder(), cache_folder())
    return next((path for found, path in graphs if found == digest), None)


def _graphs_in(*folders: Path) -> Iterator[tuple[str, Path]]:
    for folder in folders:
        for path in folder.glob("*" + SUFFIX):
            with contextlib.suppress(InputError, OSError):
                yield header_of(path).digest, path


def companion_places(digest: str, suffix: str) -> list[Path]:
    """Where one may be: beside the stored graph, or in the cache."""
    return [graphs_folder() / (digest + suffix), cache_folder() / (digest + suffix)]


def companions(digest: str, suffix: str) -> list[Path]:
    """Those that exist."""
    return list(filter(os.path.exists, companion_places(digest, suffix)))


def companion_path(digest: str, suffix: str) -> Path:
    """Where to write one: beside its graph."""
    graph = find_digest(digest)
    return (graph.parent if graph else cache_folder()) / (digest + suffix)


def _companions_in(folder: Path) -> list[Path]:
    return [path for suffix in _COMPANIONS for path in folder.glob("*" + suffix)]


def drop_orphans() -> None:
    """Remove the companions whose graph has gone. Only a stored graph keeps one outside the cache."""
    stored, cached = graphs_folder(), cache_folder()
    for folder, owners in ((stored, [stored]), (cached, [stored, cached])):
        if paths := _companions_in(folder):
            digests = {digest for digest, _ in _graphs_in(*owners)}
            with contextlib.suppress(OSError):
                remove_files(
                    path for path in paths if DIGEST.fullmatch(path.stem) and path.stem not in digests
                )


def clear_cache() -> int:
    """Returns the bytes freed."""
    folder = cache_folder()
    freed = 0
    for unpacked in folder.glob(".scratch-*"):  # left by a reader that was killed
        freed += remove_files(path for path in unpacked.rglob("*") if path.is_file())
        shutil.rmtree(unpacked, ignore_errors=True)
    files = [*folder.glob("*" + SUFFIX), *_companions_in(folder), *folder.glob(".actors-*.part")]
    return freed + remove_files(files)


def remove_files(paths: Iterable[Path]) -> int:
    """Returns the bytes freed."""
    freed = 0
    for path in paths:
        with contextlib.suppress(FileNotFoundError):
            freed += path.stat().st_size
            path.unlink()
    return freed
