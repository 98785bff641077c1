"""A word, defined down to the words of a set."""

from typing import Any, NamedTuple

from actors._logic.job import request
from actors._logic.stage_tasks import Context
from actors._messages import message
from actors._questions._feedback import known_vertices


@message
class DefineAnswer(NamedTuple):
    word: str
    given: list[str]
    undefined: list[str]
    cycle: list[str] | None
    definitions: list[list[str]]  # a headword, then its words; each comes before its first use

    def as_json(self) -> dict[str, Any]:
        return self._asdict() | {"definitions": {headword: words for headword, *words in self.definitions}}


@request
class DefineRequest(NamedTuple):
    word: str
    names: bytes

    def run(self, context: Context) -> DefineAnswer:
        import numpy as np

        from actors._algorithms.fvs import check, lexicon
        from actors._graphs.lookup import vertex_named
        from actors._graphs.parsed import no_vertices

        graph = context.graph
        word = vertex_named(graph, self.word, context.check)
        given = known_vertices(context, self.names, "Words of the set")
        given = given[given < graph.size]
        used, sides = lexicon.grounding(graph.adjacency(), word, given)
        offsets, uses = sides[1]
        order = check.peel(sides, no_vertices())[0]
        order = order[np.diff(offsets)[order] > 0]
        names = dict(zip(used.tolist(), graph.names.of(used), strict=True))
        return DefineAnswer(
            graph.names.few([word])[0],
            sorted(graph.names.of(np.intersect1d(used, given))),
            sorted(graph.names.of(np.setdiff1d(used, np.concatenate([order, given])))),
            graph.names.of(check.surviving_cycle(sides, given)) or None,
            [
                [names[v], *sorted(names[u] for u in uses[offsets[v] : offsets[v + 1]].tolist())]
                for v in order.tolist()
            ],
        )
