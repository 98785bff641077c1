"""A snapshot is one graph, which never changes. A call or an iterator works on one to its end."""

import threading
from typing import TYPE_CHECKING, Any

from actors._store import catalog
from actors._store.held import HeldFile

if TYPE_CHECKING:
    from actors._graphs.graph import GraphData


class Snapshot:
    """By itself: a graph file."""

    def __init__(self, place: "HeldFile | GraphData | None") -> None:
        self.place: Any = place

    @property
    def reference(self) -> str:
        """What a request calls it."""
        return self.place.header.digest

    def suits(self, on_chain: bool) -> bool:
        """Whether stages can be asked about it as it is: those of a chain, or those in this process."""
        return isinstance(self.place, HeldFile) or (self.place is None) == on_chain

    def ensure_file(self) -> None:
        """A chain needs one, and so does an index."""

    def as_state(self) -> dict[str, Any]:
        """For a pickle."""
        return {"content": self.place.read(0, len(self.place))}


class MemorySnapshot(Snapshot):
    """A Python object's graph. It gets a digest, and then a file, only when it needs one."""

    def __init__(self, graph: "GraphData") -> None:
        super().__init__(graph)
        self._digest = ""
        self._lock = threading.Lock()

    @property
    def reference(self) -> str:
        from actors._store import graphfile

        with self._lock:
            self._digest = self._digest or graphfile.sealed(self.place)[0].digest
        return self._digest

    def ensure_file(self) -> None:
        from actors._store import arrays, graphfile

        with self._lock:
            if not isinstance(self.place, HeldFile):
                header, sections = graphfile.sealed(self.place)
                catalog.trim_cache()
                arrays.write_sealed(path := catalog.cached_path(header.digest), header, sections)
                self.place, self._digest = HeldFile(path), header.digest

    def as_state(self) -> dict[str, Any]:
        from actors._store import arrays, graphfile

        if isinstance(place := self.place, HeldFile):
            return super().as_state()
        return {"content": b"".join(arrays.pieces(*graphfile.sealed(place)))}


class ChainSnapshot(Snapshot):
    """A graph that only the coordinator has. Each reply about it renews `reference`."""

    reference = ""

    def __init__(self, reference: str) -> None:
        super().__init__(None)
        self.reference = reference

    def as_state(self) -> dict[str, Any]:
        return {"reference": self.reference}
