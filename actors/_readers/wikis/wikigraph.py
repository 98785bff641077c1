"""The Wikipedia paper's pair of files.

NAME.nodes is JSON, `{"nodes": {title: id}}`, with ids from 1. NAME.edges holds each vertex's out-neighbours
in id order, as little-endian uint32, each list ended by 0.
"""

from collections.abc import Sequence
from pathlib import Path

import numpy as np

from actors._errors import InputError
from actors._graphs.columns import chosen_names
from actors._graphs.parsed import MAX_VERTICES, Parsed, check_size
from actors._readers.common.buffers import EdgeBuffer
from actors._readers.common.documents import load_json, pack_checked
from actors._readers.signatures import has_titles
from actors._text.decoding import Notify
from actors._text.options import ReadOptions
from actors._text.packed import TERMINATOR_BYTE
from actors._text.sources import partner
from actors._text.streams import COMPRESSIONS, Stream, extension

UNTITLED = "id:"

_BATCH = 1 << 18


def read_wikigraph(files: Sequence[Path], options: ReadOptions, note: Notify) -> Parsed:
    nodes_file, edges_file = _pair(files, options)
    titles, ids = _read_titles(nodes_file, options, note)
    edges, count = _read_lists(edges_file)
    sources, targets = edges.arrays()
    highest = max(int(ids.max(initial=0)), int(targets.max()) + 1 if len(targets) else 0)
    if highest > count:
        raise InputError(
            f"{edges_file}: there are lists for {count:,} pages, but id {highest:,} is used; "
            f"the file is cut short, or does not belong to {nodes_file.name}"
        )
    if not count:
        raise InputError(f"{edges_file}: the file is empty")
    parsed = Parsed(titles, sources, targets)
    if not np.array_equal(ids, np.arange(1, count + 1)):
        _match_titles(parsed, ids - 1, count, note)
    return parsed


def _pair(files: Sequence[Path], options: ReadOptions) -> tuple[Path, Path]:
    both = [files[0], other] if len(files) == 1 and (other := partner(files[0])) else files
    if len(both) != 2:
        raise InputError(f"{files[0]}: this format needs one NAME.nodes file and its NAME.edges beside it")
    first, second = both
    if extension(first) == ".edges" or extension(second) == ".nodes":
        return second, first
    return (first, second) if extension(first) == ".nodes" or has_titles(first, options) else (second, first)


def _read_titles(path: Path, options: ReadOptions, note: Notify) -> tuple[bytes, np.ndarray]:
    """The titles, packed, and their ids. No Python object for a title outlives the call."""
    document = load_json(path, options, note)
    nodes = document.get("nodes") if isinstance(document, dict) else None
    if not isinstance(nodes, dict):
        raise InputError(f'{path}: expected {{"nodes": {{title: id}}}}')
    for title, number in nodes.items():
        if type(number) is not int or not 0 < number <= MAX_VERTICES or not title:
            raise InputError(
                f"{path}: {title!r} has the id {number!r:.40}; "
                f"a page needs a title and a whole number from 1 to {MAX_VERTICES:,}"
            )
    return pack_checked(nodes, path), np.fromiter(nodes.values(), np.uint32, len(nodes))


def _read_lists(path: Path) -> tuple[EdgeBuffer, int]:
    edges, count = EdgeBuffer(path), 0
    held, ended = b"", True
    # An id can look like the start of a gzip file, so here the extension decides.
    for chunk in Stream(path).chunks(decompress=path.suffix.lower() in COMPRESSIONS):
        chunk = held + chunk
        numbers = np.frombuffer(chunk, "<u4", len(chunk) // 4)
        held = chunk[numbers.nbytes :]
        is_link = numbers != 0
        lists_before = np.cumsum(~is_link, dtype=np.uint32)
        edges.add(lists_before[is_link] + np.uint32(count), numbers[is_link] - 1)
        if len(numbers):
            count, ended = count + int(lists_before[-1]), not is_link[-1]
        check_size(path, vertices=count)
    if held or not ended:
        raise InputError(f"{path}: the file is cut short, in the list of page {count + 1:,}")
    return edges, count


def _match_titles(parsed: Parsed, pages: np.ndarray, count: int, note: Notify) -> None:
    """Number the vertices in the order of their titles, the untitled last. A second title is an alias."""
    is_first = np.zeros(len(pages), bool)
    is_first[np.unique(pages, return_index=True)[1]] = True
    untitled = np.delete(np.arange(count, dtype=np.uint32), pages)
    vertex_of = np.empty(count, np.uint32)
    vertex_of[np.concatenate([pages[is_first], untitled])] = np.arange(count, dtype=np.uint32)
    for ends in (parsed.sources, parsed.targets):
        for at in range(0, len(ends), _BATCH):
            ends[at : at + _BATCH] = vertex_of[ends[at : at + _BATCH]]

    titles = parsed.names
    if not is_first.all():
        text = np.frombuffer(titles, np.uint8)
        parsed.names, parsed.aliases = chosen_names(text, is_first), chosen_names(text, ~is_first)
        parsed.alias_targets = vertex_of[pages[~is_first]]
    if len(untitled):
        prefix = UNTITLED
        while TERMINATOR_BYTE + prefix.encode() in TERMINATOR_BYTE + titles:
            prefix += ":"
        parsed.names += pack_checked((f"{prefix}{page + 1}" for page in untitled), prefix)
        note(f"Pages without a title are named like {prefix}{untitled[0] + 1}. There are {len(untitled):,}.")
