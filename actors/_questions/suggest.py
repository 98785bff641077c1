"""Names to offer someone who is choosing: those of a prefix, or a pair at random."""

import random
import threading
import weakref
from typing import TYPE_CHECKING, NamedTuple

from actors._errors import InputError
from actors._logic.job import request
from actors._logic.stage_tasks import Context
from actors._messages import message

if TYPE_CHECKING:
    from actors._graphs.graph import GraphData
    from actors._graphs.prefixes import Prefixes

_WALKS, _STEPS = 100, 200
_prefixes: "weakref.WeakKeyDictionary[GraphData, tuple[Prefixes, Prefixes]]" = weakref.WeakKeyDictionary()
_making = threading.Lock()


@message
class NamesAnswer(NamedTuple):
    names: list[str]
    vertices: list[str]  # the name of the vertex of each, which differs for an alias


@request
class NamesRequest(NamedTuple):
    prefix: str
    limit: int

    def run(self, context: Context) -> NamesAnswer:
        from actors._graphs.prefixes import later_words_of
        from actors._store.prefixfile import prefixes_for

        graph, names = context.graph, context.graph.names
        if graph not in _prefixes:
            with _making:
                if graph not in _prefixes:
                    _prefixes[graph] = prefixes_for(graph, context.digest), later_words_of(graph)
        whole, later = _prefixes[graph]
        found = {names.vertex_of(entry): entry for entry in whole.starting_with(self.prefix, self.limit)}
        if len(found) < self.limit:
            for vertex in map(later.names.vertex_of, later.starting_with(self.prefix, self.limit)):
                found.setdefault(vertex, vertex)
        entries = list(found.values())[: self.limit]
        return NamesAnswer(names.few(entries), names.few(map(names.vertex_of, entries)))


@message
class PairAnswer(NamedTuple):
    source: str
    target: str


@request
class PairRequest(NamedTuple):
    seed: int

    def run(self, context: Context) -> PairAnswer:
        """The ends of a random walk from a random edge: a path joins them, and hubs come up more."""
        chance = random.Random(self.seed)
        forward, backward = context.graph.adjacency()
        for _ in range(_WALKS if len(forward.targets) else 0):
            source = end = int(chance.choice(backward.targets.data))
            for _ in range(_STEPS - chance.randrange(2)):  # Odd too, or a lone edge would lead back home.
                if onward := forward.targets.data[forward.offsets[end] : forward.offsets[end + 1]]:
                    end = chance.choice(onward)
            if end != source:
                return PairAnswer(*context.graph.names.few([source, end]))
        raise InputError("no two names were found that a path joins")
