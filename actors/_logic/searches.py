"""The two ends of a search: from a question to its first state, and from its last state to an answer."""

from typing import Any

import numpy as np

from actors._algorithms.paths import every, state
from actors._algorithms.paths.state import ENDPOINT, FOUND, HEAD, NO_PATH, PATH, ROW, STATUS, STATUS_NAMES
from actors._errors import InputError
from actors._graphs.graph import GraphData, PartialLadders
from actors._graphs.lookup import matches, text_at, vertices_named
from actors._graphs.names import MISSING, texts_of
from actors._graphs.parsed import no_vertices
from actors._messages import Answer, AskBatch, AskLevels, AskPath, Search
from actors._text.packed import pack


def names_in(question: AskPath | AskLevels) -> list[str]:
    """The two ends, then the avoided names."""
    if isinstance(question, AskLevels):
        return [question.source, question.source]
    return [question.source, question.target, *question.avoid]


def begin_single(graph: GraphData, question: AskPath | AskLevels, cells: np.ndarray) -> bool:
    """False if a name has no one vertex."""
    found = [matches(graph, name) for name in names_in(question)]
    if any(len(vertices) != 1 for vertices in found):
        return False
    ends, avoided = np.array(found[:2], np.uint32).ravel(), np.unique(np.array(found[2:], np.uint32))
    if clash := [end for end in ends.tolist() if [end] in found[2:]]:
        raise InputError(f"{graph.names.of(clash)[0]!r} is an end of the path, so it cannot be avoided")
    _start(graph, question, cells, ends, avoided)
    return True


def begin_batch(graph: GraphData, question: AskBatch, names: bytes, cells: np.ndarray) -> bytes:
    """Returns the unknown names, packed. The state numbers them on from the vertices."""
    wanted = texts_of(names)
    ends = vertices_named(graph, wanted)
    if len(ends) % 2 or state.cells_to_start(len(ends) // 2, 0) > len(cells):
        raise ValueError("the names are not pairs, or are too many")
    unknown = np.flatnonzero(ends == MISSING)
    ends[unknown] = graph.size + np.arange(len(unknown))
    _start(graph, question, cells, ends, no_vertices())
    return pack(text_at(wanted, i) for i in unknown.tolist())


def _start(
    graph: GraphData, question: Search, cells: np.ndarray, ends: np.ndarray, avoided: np.ndarray
) -> None:
    limit = state.UNLIMITED if question.max_depth is None else min(question.max_depth, state.UNLIMITED)
    sides = graph.adjacency(ends[ends < graph.size])
    state.start(sides, cells, ends, avoided, limit, isinstance(question, AskLevels))


def answer_levels(graph: GraphData, cells: np.ndarray) -> Answer:
    levels = [level for level in state.levels_of(cells, 0) if len(level)]
    names = graph.names.of(np.concatenate(levels))
    stops = np.cumsum([len(level) for level in levels]).tolist()
    return Answer({"levels": [sorted(names[a:b]) for a, b in zip([0, *stops], stops, strict=False)]})


def answer_path(graph: GraphData, question: AskPath, cells: np.ndarray, spans: int) -> Answer:
    row = cells[HEAD : HEAD + ROW]
    source, target = graph.names.of(row[ENDPOINT : ENDPOINT + 2])
    value: dict[str, Any] = {"from": source, "to": target, "status": STATUS_NAMES[row[STATUS]]}
    value |= {"steps": None, "path": None, "spans": spans, "kind": graph.kind, "directed": graph.directed}
    if row[STATUS] == FOUND:
        path = graph.names.of(state.record_at(cells, int(row[PATH])))
        value |= {"steps": len(path) - 1, "path": path}
    elif row[STATUS] == NO_PATH:
        value["reason"] = _plain_obstacle(graph, *row[ENDPOINT : ENDPOINT + 2].tolist())
    if question.counted or question.every:
        value |= _all_paths(graph, cells, value["path"], question.every)
    return Answer(value)


def _all_paths(graph: GraphData, cells: np.ndarray, path: list[str] | None, listed: bool) -> dict[str, Any]:
    """The count is in hexadecimal, since msgpack's integers end at 64 bits."""
    if not path or len(path) == 1:
        return {"count": f"{len(path or []):x}", "layered": [path or [], [], []]}
    paths = every.layered(graph.sides, cells)
    value: dict[str, Any] = {"count": f"{every.count_paths(paths):x}"}
    if listed:
        value["layered"] = [graph.names.of(paths.vertices), paths.tails.tolist(), paths.heads.tolist()]
    return value


def _plain_obstacle(graph: GraphData, source: int, target: int) -> str | None:
    """Why there is no path, where the two ends alone show it."""
    names = graph.names.of([source, target])
    if isinstance(graph, PartialLadders) and len(names[0]) != len(names[1]):
        lengths = f"{len(names[0])} and {len(names[1])} letters"
        return f"the lengths differ ({lengths}); --add-drop lets a step add or drop a letter"
    wording = (
        ["no edge leaves {!r}", "no edge leads to {!r}"] if graph.directed else ["{!r} has no neighbour"] * 2
    )
    for adjacency, vertex, name, text in zip(graph.sides, (source, target), names, wording, strict=True):
        if adjacency.offsets[vertex] == adjacency.offsets[vertex + 1]:
            return text.format(name)
    return None
