"""The components of a graph, weak or strong."""

import itertools
from typing import NamedTuple

from actors._logic.job import request
from actors._logic.stage_tasks import Context
from actors._messages import Blob, message
from actors._text.packed import unpack


@message
class ComponentsAnswer(NamedTuple):
    names: Blob  # packed, one component after another
    sizes: list[int]

    def components(self) -> list[list[str]]:
        """The largest first, and those of one size by their first name."""
        names = iter(unpack(bytes(self.names)))
        found = sorted(sorted(itertools.islice(names, size)) for size in self.sizes)
        return sorted(found, key=len, reverse=True)


@request
class ComponentsRequest(NamedTuple):
    strong: bool

    def run(self, context: Context) -> ComponentsAnswer:
        import numpy as np

        from actors._graphs.components import reached_from, strong_components

        context.require_sendable("listing the components")
        graph, sides = context.graph, context.graph.adjacency()
        strong = self.strong and graph.directed
        labels = strong_components(*sides) if strong else reached_from(np.arange(graph.size), *sides)
        return ComponentsAnswer(
            graph.names.packed(np.argsort(labels, kind="stable")), np.bincount(labels).tolist()
        )
