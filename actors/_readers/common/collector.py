"""Vertices and edges that a parser meets one at a time."""

from array import array
from collections.abc import Callable, Mapping
from itertools import filterfalse
from typing import Any

import numpy as np

from actors._errors import InputError
from actors._graphs.parsed import Parsed, check_size
from actors._readers.common.columns import AttributeColumns
from actors._readers.common.directions import with_directions
from actors._readers.common.documents import pack_checked
from actors._readers.common.weights import Weights
from actors._text.numbers import Place
from actors._text.options import ReadOptions

_SAMPLE = 1000  # edges whose attributes are looked at, to tell the user that there are weights
_AS_THE_GRAPH = 2


class Collector:
    """Numbers the vertices in order of first mention."""

    def __init__(self, source: object, options: ReadOptions) -> None:
        self.numbers: dict[str, int] = {}
        self.weights = Weights(source, options)
        self.columns = AttributeColumns(options)
        self._source = source
        self._options = options
        self._sources = array("I")
        self._targets = array("I")
        self._directed = bytearray()

    def __len__(self) -> int:
        return len(self._sources)

    @property
    def wants_attributes(self) -> bool:
        return self.weights.wanted or self.columns.wanted or len(self._sources) <= _SAMPLE

    def vertex(self, name: str) -> int:
        return self.numbers.setdefault(name, len(self.numbers))

    def add(self, source: int, target: int, directed: bool | None = None) -> None:
        """An edge, which is directed as the graph is unless it says otherwise."""
        self._sources.append(source)
        self._targets.append(target)
        self._directed.append(_AS_THE_GRAPH if directed is None else directed)

    def weigh(
        self, attributes: Mapping[Any, Any], place: Place, no_weight: Callable[[str], object] | None = None
    ) -> None:
        """The latest edge's attributes. Its weight is among those whose name does not pass `no_weight`."""
        if self.wants_attributes:
            usable = (
                {key: attributes[key] for key in filterfalse(no_weight, attributes)}
                if no_weight
                else attributes
            )
            self.weights.add_from(usable, place)
            self.describe(attributes)

    def describe(self, attributes: Mapping[Any, Any]) -> None:
        """Attributes of the latest edge that may be columns, but no weight."""
        self.columns.add(len(self) - 1, attributes)

    def graph(self, directed: bool = True, names: list[str] | None = None) -> Parsed:
        """`names` stand in for those that were mentioned."""
        if not self.numbers:
            raise InputError(f"{self._source}: the graph has no nodes")
        if "" in self.numbers:
            raise InputError(f"{self._source}: a vertex has an empty name")
        check_size(self._source, len(self.numbers), len(self))
        ends = np.frombuffer(self._sources, np.uint32), np.frombuffer(self._targets, np.uint32)
        parsed = Parsed(pack_checked(names or self.numbers, self._source), *ends, directed=directed)
        each = np.frombuffer(self._directed.replace(bytes([_AS_THE_GRAPH]), bytes([directed])), bool)
        return with_directions(self.weights.attach(self.columns.attach(parsed)), each, self._options)


class NodeCollector(Collector):
    """For the formats that declare each node once, with an id for edges to name and perhaps a label."""

    def __init__(self, source: object, options: ReadOptions) -> None:
        super().__init__(source, options)
        self.labels: dict[str, str] = {}  # empty for a node that has none
        self._awaited: dict[str, Place] = {}  # ids that an edge named before their node came

    def declare(self, id: str, label: str, place: Place) -> None:
        if self.labels.setdefault(id, label) != label:
            raise self._error(place, f"two nodes have the id {id!r:.60}")
        self.vertex(id)

    def end(self, id: str, place: Place) -> int:
        if (number := self.numbers.get(id)) is not None:
            return number
        self._awaited[id] = place
        return self.vertex(id)

    def graph(self, directed: bool = True, names: list[str] | None = None) -> Parsed:
        for id, place in self._awaited.items():
            if self.labels and id not in self.labels:
                raise self._error(place, f"an edge ends at {id!r:.60}, but no node has this id")
        return super().graph(directed, names)

    def _error(self, place: Place, cause: str) -> InputError:
        return InputError(f"{self._source}, {'line ' * isinstance(place, int)}{place}: {cause}")
