"""A graph's size and kind."""

from typing import Any, NamedTuple

from actors._logic.job import request
from actors._logic.stage_tasks import Context
from actors._messages import message

NUCLEUS_KEY = "kernel"  # the paper's word, which scripts rely on
_FACTS_TOLD = "wiki", "date"  # The others are for our own use.


@message
class DictionaryFacts(NamedTuple):
    headwords: int
    nucleus: int
    core: int
    undefined: list[str]


@message
class InfoAnswer(NamedTuple):
    vertices: int
    edges: int
    directed: bool
    kind: str
    weighted: bool
    indexed: bool
    aliases: int
    dictionary: DictionaryFacts | None
    about: list[list[str]]  # facts about its source: a key and a value each
    columns: list[str]  # that it keeps

    def as_json(self) -> dict[str, Any]:
        fields = {key: getattr(self, key) for key in self._fields[:6]}
        if self.aliases:
            fields["aliases"] = self.aliases
        if self.columns:
            fields["columns"] = self.columns
        if self.dictionary:
            headwords, nucleus, core, undefined = self.dictionary
            fields |= {"headwords": headwords, NUCLEUS_KEY: nucleus, "core": core, "undefined": undefined}
        return fields | {key: value for key, value in self.about if key in _FACTS_TOLD}


@request
class InfoRequest(NamedTuple):
    def run(self, context: Context) -> InfoAnswer:
        graph, facts = context.graph, None
        if graph.kind == "dictionary":
            from actors._algorithms.fvs import lexicon

            nucleus, core = map(int, lexicon.nucleus_and_core(graph.sides, graph.undefined))
            undefined = sorted(graph.names.of(graph.undefined))
            facts = DictionaryFacts(graph.size - len(undefined), nucleus, core, undefined)
        kind = graph.directed, graph.kind, graph.weights is not None, graph.index is not None
        about = list(map(list, graph.about.items()))
        columns = list(graph.rows.kinds) if graph.rows else []
        return InfoAnswer(
            graph.size, graph.count_edges(), *kind, len(graph.names.alias_targets), facts, about, columns
        )
