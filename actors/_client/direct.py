"""Path queries without a chain or any message: the graph is mapped, and the caller's thread searches it."""

from pathlib import Path
from time import monotonic
from typing import TYPE_CHECKING, Any

from actors._client.locator import Location, Locator
from actors._questions.path import PathAnswer, PathEnding, PathRequest
from actors._report import reporter
from actors._store.indexes import IndexWatch

if TYPE_CHECKING:
    from actors._algorithms.direct import Direct
    from actors._graphs.graph import GraphData

# Looking at the graph's file costs more than a small search. So a call that follows another too closely for
# the caller to have written a file in between skips the look, but never for longer than _LOOK_EVERY seconds.
# A new index changes no length, so one that is not there is looked for only that often.
_TIGHT_LOOP = 5e-6
_LOOK_EVERY = 1e-3


class DirectSearches:
    """Any number of threads may use it at once."""

    def __init__(self, locator: Locator) -> None:
        self._locator = locator
        self._location: Location | None = None
        self._graph: GraphData | None = None
        self._idle: list[Direct] = []
        self._index: IndexWatch | None = None
        self._key: str | None = None
        self._look_after = self._look_by = self._index_due = 0.0

    def path(self, source: str, target: str, measured: bool) -> Any:
        """The quick way for the commonest case: the path, or its length. None means: ask properly."""
        if (now := monotonic()) > self._look_after or now > self._look_by:
            self._refresh()
        idle = self._idle
        try:
            direct = idle.pop()
            path = direct.length(source, target) if measured else direct.path(source, target)
        except (IndexError, UnicodeError):
            return None
        idle.append(direct)
        self._look_after = monotonic() + _TIGHT_LOOP
        return path

    def answer(self, request: PathRequest) -> PathAnswer | None:
        """None if the request needs the stages, or only the chain has the graph."""
        self._refresh()
        graph, idle = self._graph, self._idle
        if graph is None:
            return None
        from actors._algorithms.choice import NeedsStages
        from actors._algorithms.direct import Direct

        try:
            direct = idle.pop()
        except IndexError:
            direct = Direct(graph)
        try:
            cells = direct.search(request.source, request.target, request.search(request.constraints))
            (answer,) = PathEnding(request.counted, request.every).answers(direct.graph, cells, 0).bodies
        except NeedsStages:
            return None
        finally:
            idle.append(direct)
        assert isinstance(answer, PathAnswer)
        return answer

    def look_again(self) -> None:
        """The index has just been built or removed."""
        self._location, self._look_by = None, 0.0

    def _refresh(self) -> None:
        location, now = self._location, monotonic()
        if location is None or not location.watch.unchanged():
            self._look_by = self._index_due = 0.0
            location = self._locator.locate_here()
            if self._index is None or self._index.graph != location.graph:
                self._index = IndexWatch(location.graph)
        if self._index and (self._index.path or now >= self._index_due):
            self._open(location, self._index)
            self._index_due = now + _LOOK_EVERY
        self._location, self._look_by = location, now + _LOOK_EVERY

    def _open(self, location: Location, index: IndexWatch) -> None:
        key = index.key() if isinstance(location.place, Path) else location.graph
        for note in index.take_notes():
            reporter().note(note)
        if key != self._key:
            from actors._runtime.loading import opened

            self._graph, self._idle = location.place and opened(location.place, key), []
            self._key = key
