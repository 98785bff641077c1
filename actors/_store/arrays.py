"""A header and named arrays in one file: what a graph and the files that belong to it have in common."""

from collections.abc import Callable, Iterator, Mapping
from pathlib import Path
from typing import Any

import numpy as np
import xxhash

from actors._errors import InputError
from actors._store.atomic import prepare_folder, replacing
from actors._store.header import Damaged, Header, padding
from actors._store.held import HeldFile
from actors._text.packed import TERMINATOR
from actors._wording import local

Arrays = dict[str, np.ndarray]

_AT_ONCE = 1 << 24


def sealed(header: Header, arrays: Arrays) -> Header:
    """`header`, with the sections, the digest and the checksum of these arrays."""
    import hashlib  # OpenSSL would slow the start of every command.

    header = header._replace(sections={name: array.nbytes for name, array in arrays.items()})
    return header._replace(
        digest=_hashed(hashlib.sha256(), header, arrays), checksum=_hashed(xxhash.xxh3_64(), header, arrays)
    )


def write(path: Path, header: Header, arrays: Arrays) -> Header:
    """Returns the header as it was sealed."""
    header = sealed(header, arrays)
    write_sealed(path, header, arrays)
    return header


def write_sealed(path: Path, header: Header, arrays: Arrays) -> None:
    prepare_folder(path.parent)
    with replacing(path) as file:
        file.writelines(pieces(header, arrays))


def pieces(header: Header, arrays: Arrays) -> Iterator[bytes | memoryview]:
    """The file's content."""
    yield header.encode()
    for array in arrays.values():
        yield from (array.data, bytes(padding(array.nbytes)))


def mapped(
    file: Path | HeldFile, types: Mapping[str, str], digest: str | None = None
) -> tuple[Header, Arrays]:
    """Map a file, so that all processes on a host share one copy, and check its length and its checksum.

    An array that `types` does not name is uint32. The values are still to be checked.
    """
    file = file if isinstance(file, HeldFile) else HeldFile(file)
    path, header, at, memory = file.name, file.header, file.start, file.content()
    if digest not in (None, header.digest):
        raise InputError(f"{local(path)} was replaced while it was being opened; try again")
    if at + header.array_bytes != len(memory):
        raise Damaged(path, "its length is wrong")
    arrays = {}
    for name, size in header.sections.items():
        dtype = np.dtype(types.get(name, "<u4"))
        arrays[name] = np.frombuffer(memory, dtype, size // dtype.itemsize, at)
        at += size + padding(size)
    if padding(at) or _hashed(xxhash.xxh3_64(), header, arrays) != header.checksum:
        raise Damaged(path, "it fails its checksum")
    return header, arrays


def _hashed(hasher: Any, header: Header, arrays: Arrays) -> str:
    hasher.update(header.described())
    for array in arrays.values():
        hasher.update(array.data)
    return hasher.hexdigest()


def require(condition: object) -> None:
    if not condition:
        raise ValueError


def ascends(offsets: np.ndarray, last: int) -> bool:
    return offsets[0] == 0 and offsets[-1] == last and bool((offsets[1:] >= offsets[:-1]).all())


def are_packed(text: np.ndarray, starts: np.ndarray) -> bool:
    """Whether `starts` are just where the packed names start."""
    return (
        len(starts) > 0
        and ascends(starts, len(text))
        and count_where(text, lambda part: part == TERMINATOR) == len(starts) - 1
        and bool((starts[1:] > starts[:-1]).all() and (text[starts[1:] - 1] == TERMINATOR).all())
    )


def below(vertices: np.ndarray, size: int) -> bool:
    return not len(vertices) or vertices.max() < size


def count_where(array: np.ndarray, test: Callable[[np.ndarray], np.ndarray]) -> int:
    """In slices, so that a huge array needs no huge temporary one."""
    return sum(
        int(np.count_nonzero(test(array[at : at + _AT_ONCE]))) for at in range(0, len(array), _AT_ONCE)
    )
