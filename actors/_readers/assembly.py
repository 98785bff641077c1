"""One graph from the parts of a data set: tables of edges, tables of vertices, and their id spaces.

Where there are several id spaces, every name is first prefixed with its own, as `Person:1` or `left:1`. The
prefixes stay only if some id is in two spaces.
"""

import re
from collections.abc import Sequence
from itertools import product
from pathlib import Path

import numpy as np

from actors._errors import InputError
from actors._graphs.columns import blank_column, chosen_names, stacked
from actors._graphs.parsed import Parsed
from actors._readers.common.buffers import EdgeBuffer
from actors._readers.common.interning import Interner
from actors._readers.common.labels import relabel
from actors._readers.tables.vertex_tables import VertexTable, read_vertex_table
from actors._text.decoding import Notify
from actors._text.headers import roles_of, words_of
from actors._text.options import ReadOptions
from actors._text.packed import TERMINATOR_BYTE, pack, unpack
from actors._wording import option


def assemble(
    parts: list[Parsed], tables: Sequence[Path], options: ReadOptions, source: object, note: Notify
) -> Parsed:
    known = {name for part in parts for name in unpack(part.names)} if tables else set()
    vertices = [read_vertex_table(path, options, known, note) for path in tables]
    del known
    spaces = {space for part in parts for space in part.spaces}
    if not options.two_mode and any(spaces):
        spaces |= {table.space for table in vertices if table.space is not None}
    if len(spaces) == 1:
        if not (options.directed or options.undirected):
            _refuse_one_sided(parts, vertices)
        return _with_vertices(
            parts[0] if len(parts) == 1 else merge(parts, source), [("", table) for table in vertices], source
        )

    titles = [
        (space, title) for part in parts for space, title in zip(part.spaces, part.end_columns, strict=True)
    ]
    parsed = _prefixed(parts[0]) if len(parts) == 1 else merge(list(map(_prefixed, parts)), source)
    placed = _placed(vertices, parsed, spaces, titles)
    names = [*unpack(parsed.names), *(_prefix(space) + id for space, table in placed for id in table.labels)]
    if len(set(map(_bare, names))) == len(set(names)):
        parsed.names = pack(map(_bare, unpack(parsed.names)))
        return _with_vertices(parsed, [("", table) for _, table in placed], source)
    parsed.advice.append(f"As an id stands for two things, each has a prefix, as in {names[0]!r}.")
    return _with_vertices(parsed, [(_prefix(space), table) for space, table in placed], source)


def merge(parts: list[Parsed], source: object) -> Parsed:
    """One graph of all the edges. Among directed parts, an undirected one gives both directions."""
    interner, edges = Interner(source), EdgeBuffer(source)
    directed = any(part.directed for part in parts)
    aliases: dict[str, set[int]] = {}
    for part in parts:
        if directed and not part.directed:
            part.orient(True, True)
        numbers = interner.add(part.names)
        edges.add(numbers[part.sources], numbers[part.targets])
        for alias, vertex in zip(unpack(part.aliases), numbers[part.alias_targets].tolist(), strict=True):
            aliases.setdefault(alias, set()).add(vertex)
    merged = Parsed(interner.names(), *edges.arrays(), directed=directed)
    if aliases:
        names = set(unpack(merged.names))
        kept = {
            alias: min(found) for alias, found in aliases.items() if len(found) == 1 and alias not in names
        }
        merged.aliases, merged.alias_targets = pack(kept), np.fromiter(kept.values(), np.uint32, len(kept))
    _merge_values(parts, merged)
    merged.notes = [note for part in parts for note in part.notes]
    merged.advice = [advice for part in parts for advice in part.advice]
    return merged


def _merge_values(parts: list[Parsed], merged: Parsed) -> None:
    """A part that lacks a column has no values in it."""
    for name in dict.fromkeys(name for part in parts for name in part.columns):
        merged.columns[name] = stacked(
            [part.columns.get(name) or blank_column(len(part.sources)) for part in parts]
        )
    merged.column_names = list(dict.fromkeys(name for part in parts for name in part.column_names))
    merged.weight_column = parts[0].weight_column
    if any(part.weight_column != merged.weight_column for part in parts):
        raise InputError("some of the files have a cost for each direction, and others do not")
    if weights := [part.weights for part in parts if part.weights is not None]:
        merged.weights = np.concatenate(weights)
    if any(part.turns is not None for part in parts):
        merged.turns = np.concatenate(
            [np.zeros(len(part.sources), np.uint8) if part.turns is None else part.turns for part in parts]
        )


def _refuse_one_sided(parts: list[Parsed], tables: list[VertexTable]) -> None:
    """A table of films must not label the users who happen to have their ids."""
    for part, table in product(parts, tables):
        kinds = {kind for title in table.titles for kind in _kinds(title)}
        start, end = map(_kinds, part.end_columns)
        fits_one = start and end and bool(kinds & start) != bool(kinds & end)
        if fits_one and not roles_of(part.end_columns) and np.isin(part.sources, part.targets).any():
            raise InputError(
                f"{table.source} is named after one of {' and '.join(part.end_columns)}, which have ids in "
                f"common; pass {option(two_mode=True)} if they are two kinds of thing, "
                f"else {option(directed=True)} or {option(undirected=True)}"
            )


def _prefixed(part: Parsed) -> Parsed:
    """A vertex that is at no edge goes with the sources."""
    text = np.frombuffer(part.names, np.uint8)
    is_source, is_target = np.zeros((2, part.names.count(TERMINATOR_BYTE)), bool)
    is_source[part.sources] = is_target[part.targets] = True
    is_source |= ~is_target
    interner, ends = Interner("the graph"), []
    renamed = np.zeros(len(is_source), np.uint32)
    for space, used, vertices in zip(
        part.spaces, (is_source, is_target), (part.sources, part.targets), strict=True
    ):
        prefix = _prefix(space).encode()
        names = (prefix + chosen_names(text, used).replace(TERMINATOR_BYTE, TERMINATOR_BYTE + prefix))[
            : -len(prefix)
        ]
        renamed[used] = interner.add(names)
        ends.append(renamed[vertices])
    part.alias_targets = renamed[part.alias_targets]
    part.names, (part.sources, part.targets) = interner.names(), ends
    return part


def _placed(
    tables: list[VertexTable], parsed: Parsed, spaces: set[str], titles: list[tuple[str, str]]
) -> list[tuple[str, VertexTable]]:
    """The id space of each table: the one that it declares, is named after, or has the ids of."""
    if not tables:
        return []
    ids: dict[str, set[str]] = {space: set() for space in sorted(spaces)}
    by_prefix = {_prefix(space): found for space, found in ids.items()}
    for prefix, colon, id in (name.partition(":") for name in unpack(parsed.names)):
        by_prefix[prefix + colon].add(id)
    placed, unplaced = [], []
    for table in tables:
        kinds = {kind for title in table.titles for kind in _kinds(title)}
        named = {space for space, title in titles if kinds & (_kinds(title) | _kinds(space))}
        if table.space in spaces or len(named) == 1:
            placed.append((table.space if table.space in spaces else named.pop(), table))
        else:
            unplaced.append(table)
    for table in sorted(unplaced, key=lambda table: len(_covered(table, ids))):
        placed += _by_ids(table, ids, {space for space, _ in placed})
    return placed


def _by_ids(table: VertexTable, ids: dict[str, set[str]], taken: set[str]) -> list[tuple[str, VertexTable]]:
    shared = {space: found & table.labels.keys() for space, found in ids.items()}
    used = set().union(*shared.values())
    if sum(map(len, shared.values())) == len(used):  # No id is in doubt, so one table may serve all spaces.
        shared[max(shared, key=lambda space: len(shared[space]))] |= table.labels.keys() - used
        return [
            (space, table._replace(labels={id: table.labels[id] for id in sorted(found)}))
            for space, found in shared.items()
        ]
    covered = _covered(table, ids)
    for likely in (
        covered,
        covered - taken,
        {space for space in covered if ids[space] == table.labels.keys()},
    ):
        if len(likely) == 1:
            return [(likely.pop(), table)]
    raise InputError(
        f"{table.source}: its ids fit both ends of the edges; "
        "give its id column the name that the same ids have in the header of the edges"
    )


def _covered(table: VertexTable, ids: dict[str, set[str]]) -> set[str]:
    """The spaces of which the table holds the largest share."""
    shares = {space: len(found & table.labels.keys()) / len(found) for space, found in ids.items() if found}
    return {space for space, share in shares.items() if share == max(shares.values())}


def _with_vertices(parsed: Parsed, tables: list[tuple[str, VertexTable]], source: object) -> Parsed:
    """Each table comes with the prefix of its ids."""
    if not tables:
        return parsed
    labels: dict[str, str] = {}
    for prefix, table in tables:
        for id, label in table.labels.items():
            if label and labels.get(prefix + id) not in (None, "", label):
                raise InputError(
                    f"{table.source}: the id {id!r} is {label!r} here, and {labels[prefix + id]!r} in "
                    "another table; if the ends of the edges are different kinds of thing, "
                    f"pass {option(two_mode=True)}"
                )
            labels[prefix + id] = label or labels.get(prefix + id, "")
    interner = Interner(source)
    interner.add(parsed.names + pack(labels))
    parsed.names = interner.names()
    return relabel(parsed, labels, keep_ids=True)


def _prefix(space: str) -> str:
    return (space.replace(":", "_") or "global") + ":"


def _bare(name: str) -> str:
    return name.partition(":")[2]


def _kinds(title: str) -> set[str]:
    """What a column's or a file's name says that its ids are: `person` for `person_id` and for `people`."""
    words = ("person" if word == "people" else re.sub("(ie|y|e)?s?$", "", word) for word in words_of(title))
    return set(words) - {"id", "nod", "", "start", "end"}
