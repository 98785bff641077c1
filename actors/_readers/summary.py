"""The one note that shows how a file was read, where something had to be guessed."""

import numpy as np

from actors._graphs.parsed import Parsed
from actors._graphs.rows import edge_keys
from actors._text.packed import TERMINATOR
from actors._wording import counted

_COUNTED = 1 << 21  # Telling repeats apart among more edges than this would take a noticeable time.


def summary(parsed: Parsed) -> str:
    """Such as `first edge: Ely -> Hull; 3 vertices, 1 edge, directed.`, and then the advice."""
    advice = " ".join(dict.fromkeys(parsed.advice))
    if parsed.kind == "words":
        return advice
    ends = np.flatnonzero(np.frombuffer(parsed.names, np.uint8) == TERMINATOR)

    def name(vertex: int) -> str:
        text = parsed.names[ends[vertex - 1] + 1 if vertex else 0 : ends[vertex]].decode()
        text = text if len(text) <= 50 else text[:47] + "..."
        return text if text.isprintable() else repr(text)

    sizes = f"{counted(len(ends), 'vertex', 'vertices')}, {_edges(parsed)}"
    sizes += ", directed" if parsed.directed else ", undirected"
    if not len(parsed.sources):
        return f"{sizes}. {advice}"
    arrow = "->" if parsed.directed else "--"
    return f"first edge: {name(parsed.sources[0])} {arrow} {name(parsed.targets[0])}; {sizes}. {advice}"


def _edges(parsed: Parsed) -> str:
    sources, targets = parsed.sources, parsed.targets
    if len(sources) > _COUNTED:
        return f"{len(sources):,} edges with any repeats"
    keys = np.sort(edge_keys(sources, targets, parsed.directed))
    return counted(len(keys) - int(np.count_nonzero(keys[1:] == keys[:-1])), "edge")
