"""Path queries without a chain or any message: the graph is mapped, and the caller's thread searches it."""

import threading
from time import monotonic
from typing import TYPE_CHECKING, Any, NamedTuple

from actors._client.locator import Locator
from actors._client.session import Session
from actors._client.snapshots import Snapshot
from actors._logic.stage_tasks import Context
from actors._messages import Assign, Note
from actors._questions.path import PathAnswer, PathEnding, PathRequest
from actors._report import reporter
from actors._store.held import HeldFile
from actors._store.indexes import IndexWatch

if TYPE_CHECKING:
    from actors._algorithms.direct import Direct
    from actors._graphs.graph import GraphData

# Looking at the graph's file costs more than a small search. So a call that follows another too closely for
# the caller to have written a file in between skips the look, but never for longer than _LOOK_EVERY seconds.
# A new index changes no length, so one that is not there is looked for only that often.
_TIGHT_LOOP = 5e-6
_LOOK_EVERY = 1e-3
_NO_TASK = Assign(0, "", (), False)


class _Opened(NamedTuple):
    """Replaced whole, so that no thread sees one graph's searches beside another graph."""

    snapshot: Snapshot | None
    key: str
    graph: "GraphData | None"
    idle: "list[Direct]"


class DirectSearches:
    """Any number of threads may use it at once."""

    def __init__(self, locator: Locator) -> None:
        self._locator = locator
        self._opened = _Opened(None, "", None, [])
        self._index: IndexWatch | None = None
        self._lock = threading.Lock()
        self._look_after = self._look_by = self._index_due = 0.0

    def quickly(self, method: str, source: str, target: str) -> Any:
        """The answer of that method of `Direct`, for the commonest case. None means: ask properly."""
        if (now := monotonic()) > self._look_after or now > self._look_by:
            self._refresh()
        idle = self._opened.idle
        try:
            direct = idle.pop()
            found = getattr(direct, method)(source, target)
        except (IndexError, UnicodeError):
            return None
        idle.append(direct)
        self._look_after = monotonic() + _TIGHT_LOOP
        return found

    def context(self, session: Session) -> Context | None:
        """For running a task in this thread. None if the session's snapshot is not open here."""
        graph = self._open_for(session).graph
        return None if graph is None else Context(_NO_TASK, graph, _tell, in_process=True)

    def answer(self, request: PathRequest, session: Session) -> PathAnswer | None:
        """None if the request needs the stages, or the session's snapshot is not open here."""
        _, _, graph, idle = self._open_for(session)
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
            ending = PathEnding(request.counted, request.every)
            layering = direct.layering if ending.reads_levels and graph.weights is None else None
            (answer,) = ending.answers(graph, cells, 0, layering).bodies
        except NeedsStages:
            return None
        finally:
            idle.append(direct)
        assert isinstance(answer, PathAnswer)
        return answer

    def look_again(self) -> None:
        """The index has just been built or removed."""
        self._look_by = self._index_due = 0.0

    def _open_for(self, session: Session) -> _Opened:
        if session.snapshot is None:
            self._refresh()
        opened = self._opened
        session.snapshot = session.snapshot or opened.snapshot
        return opened if session.snapshot is opened.snapshot else _Opened(None, "", None, [])

    def _refresh(self) -> None:
        snapshot, now = self._locator.snapshot(), monotonic()
        if snapshot is not self._opened.snapshot or now >= self._index_due:
            with self._lock:
                self._open(snapshot)
            self._index_due = now if self._index and self._index.path else now + _LOOK_EVERY
        self._look_by = now + _LOOK_EVERY

    def _open(self, snapshot: Snapshot) -> None:
        place, key = snapshot.place, ""
        if isinstance(place, HeldFile):
            if self._index is None or self._index.graph != snapshot.reference:
                self._index = IndexWatch(snapshot.reference)
            key = self._index.key()
            for note in self._index.take_notes():
                reporter().note(note)
        known = self._opened
        if key != known.key or (not key and snapshot is not known.snapshot):
            from actors._runtime.loading import opened

            self._opened = _Opened(snapshot, key, place and opened(place, key), [])
        elif snapshot is not known.snapshot:
            self._opened = known._replace(snapshot=snapshot)


def _tell(result: Any) -> None:
    if isinstance(result.body, Note):
        reporter().note(result.body.text)
