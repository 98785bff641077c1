"""Matrix Market: the entry in row i and column j of a square matrix is an edge from i to j."""

import io
from collections.abc import Iterator
from itertools import chain
from pathlib import Path

import numpy as np

from actors._errors import InputError
from actors._graphs.parsed import Parsed, check_size
from actors._readers.buffers import EdgeBuffer
from actors._readers.numbered import MAX_UNMENTIONED, declared_sizes, numbered_names, with_newlines
from actors._text.decoding import Notify, text_blocks
from actors._text.options import ReadOptions
from actors._text.streams import Stream

_SYMMETRIES = (b"general", b"symmetric", b"skew-symmetric", b"hermitian")

Block = tuple[int, bytes]  # the number of its first line, and its text


def read_matrix_market(path: Path, options: ReadOptions, note: Notify) -> Parsed:
    blocks = _numbered(text_blocks(Stream(path), options.encoding, note))
    banner, cells, rest = _header(path, blocks)
    if len(banner) < 5 or banner[2] not in (b"coordinate", b"array") or banner[4] not in _SYMMETRIES:
        raise InputError(
            f"{path}, line 1: expected a line like `%%MatrixMarket matrix coordinate real general`"
        )
    _, _, storage, field, symmetry = banner[:5]
    place = f"{path}, line {rest[0] - 1}"
    if storage == b"array":
        size, columns = declared_sizes(cells, place, "the sizes `rows columns`", range(2, 3))
        entries = {b"general": size * size, b"skew-symmetric": size * (size - 1) // 2}.get(
            symmetry, size * (size + 1) // 2
        )
    else:
        size, columns, entries = declared_sizes(cells, place, "the sizes `rows columns entries`", range(3, 4))
    if size != columns:
        raise InputError(f"{place}: a graph needs a square matrix, and this one is {size:,} by {columns:,}")
    check_size(place, edges=entries)
    if size > 2 * entries + MAX_UNMENTIONED:
        raise InputError(f"{place}: {size:,} vertices are too many for a matrix of {entries:,} entries")

    data = chain([rest], blocks)
    edges = _dense(path, data, size, entries, symmetry) if storage == b"array" else _sparse(path, data, size)
    if storage != b"array":
        _check_count(path, len(edges), entries)
    if field != b"pattern":
        note(f"{path}: the values of the matrix were ignored.")
    return Parsed(numbered_names(size), *edges.arrays(), directed=symmetry == b"general")


def _numbered(blocks: Iterator[bytes]) -> Iterator[Block]:
    line = 1
    for block in map(with_newlines, blocks):
        yield line, block
        line += block.count(b"\n")


def _header(path: Path, blocks: Iterator[Block]) -> tuple[list[bytes], list[bytes], Block]:
    """The words of the banner, those of the line of sizes, and the rest of that line's block."""
    banner: list[bytes] = []
    for first, block in blocks:
        rows = io.BytesIO(block)
        for line, row in enumerate(rows, first):
            if not banner:
                banner = row.lower().split()
            elif _is_entry(row):
                return banner, row.split(), (line + 1, rows.read())
    raise InputError(f"{path}: the file ends before the size of the matrix")


def _sparse(path: Path, blocks: Iterator[Block], size: int) -> EdgeBuffer:
    edges = EdgeBuffer(path)
    for first, block in blocks:
        ends = _load(path, first, block, np.int64, (0, 1))
        outside = ((ends < 1) | (ends > size)).any(axis=1)
        if outside.any():
            line, _ = _entries(first, block)[outside.argmax()]
            raise InputError(f"{path}, line {line}: the entry lies outside rows and columns 1 to {size:,}")
        edges.add(ends[:, 0] - 1, ends[:, 1] - 1)
    return edges


def _dense(path: Path, blocks: Iterator[Block], size: int, entries: int, symmetry: bytes) -> EdgeBuffer:
    """Values come column by column; a matrix with a symmetry gives only its lower triangle."""
    present = np.concatenate([_load(path, *block, np.float64, None).any(axis=1) for block in blocks])
    _check_count(path, len(present), entries)
    if symmetry == b"general":
        columns, rows = np.divmod(np.flatnonzero(present), size)
    else:
        columns, rows = (part[present] for part in np.triu_indices(size, int(symmetry == b"skew-symmetric")))
    edges = EdgeBuffer(path)
    edges.add(rows, columns)
    return edges


def _load(path: Path, first: int, block: bytes, kind: type, columns: tuple[int, int] | None) -> np.ndarray:
    def parse(text: bytes) -> np.ndarray:
        return np.loadtxt(io.BytesIO(text), kind, comments="%", usecols=columns, ndmin=2, encoding="ascii")

    entries = b"\n".join(row for _, row in _entries(first, block)) if b"%" in block else block
    if not entries.strip(b" \t\n\v\f\x1c\x1d\x1e\x1f"):
        return np.empty((0, 2), kind)
    try:
        return parse(entries)
    except ValueError:
        for line, row in _entries(first, block):
            try:
                parse(row)
            except ValueError:
                raise InputError(
                    f"{path}, line {line}: {row.decode()[:60]!r} is not a matrix entry"
                ) from None
        raise InputError(f"{path}: the entries from line {first} on differ in length") from None


def _entries(first: int, block: bytes) -> list[Block]:
    return [(line, row) for line, row in enumerate(block.split(b"\n"), first) if _is_entry(row)]


def _is_entry(row: bytes) -> bool:
    return row.decode().lstrip()[:1] not in ("", "%")


def _check_count(path: Path, found: int, declared: int) -> None:
    if found != declared:
        cause = "; the file is cut short" if found < declared else ""
        raise InputError(f"{path}: the header declares {declared:,} entries, but there are {found:,}{cause}")
