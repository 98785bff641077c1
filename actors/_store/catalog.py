"""Which graphs are on this machine: the stored ones by name, and any by digest."""

import contextlib
import os
import re
from pathlib import Path

from actors._errors import InputError
from actors._home import cache_folder, graphs_folder
from actors._store.header import header_of

SUFFIX = ".actors"
_CACHED_GRAPHS = 200
_CACHED_BYTES = 16 << 30
_NAME = re.compile(r"\w[\w.+-]{0,59}")


def stored_path(name: str) -> Path:
    if not _NAME.fullmatch(name):
        raise InputError(
            f"{name!r} cannot name a graph: use up to 60 letters, digits and _ . + -, a letter or digit first"
        )
    return graphs_folder() / (name + SUFFIX)


def find_stored(name: str) -> Path | None:
    return path if _NAME.fullmatch(name) and (path := stored_path(name)).is_file() else None


def stored_names() -> list[str]:
    return sorted(path.name.removesuffix(SUFFIX) for path in graphs_folder().glob("*" + SUFFIX))


def remove_stored(name: str) -> None:
    if (path := find_stored(name)) is None:
        raise InputError(f"no graph is stored as {name!r}")
    path.unlink(missing_ok=True)


def cached_path(key: str) -> Path:
    return cache_folder() / (key + SUFFIX)


def trim_cache() -> None:
    """Make room for one more graph, by removing the oldest beyond the limits."""
    with contextlib.suppress(OSError):
        files = sorted(((path.stat(), path) for path in cache_folder().glob("*" + SUFFIX)), key=_age)
        size = 0
        for count, (stat, path) in enumerate(files):
            size += stat.st_size
            if count and (count >= _CACHED_GRAPHS or size > _CACHED_BYTES):
                path.unlink()


def _age(file: tuple[os.stat_result, Path]) -> float:
    return -file[0].st_mtime


def find_digest(digest: str) -> Path | None:
    for folder in (graphs_folder(), cache_folder()):
        for path in folder.glob("*" + SUFFIX):
            with contextlib.suppress(InputError, OSError):
                if header_of(path).digest == digest:
                    return path
    return None


def clear_cache() -> int:
    """Returns the bytes freed."""
    freed = 0
    for path in [*cache_folder().glob("*" + SUFFIX), *cache_folder().glob(".actors-*.part")]:
        with contextlib.suppress(FileNotFoundError):
            freed += path.stat().st_size
            path.unlink()
    return freed
