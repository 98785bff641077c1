"""What leaves a stage's hops: states and chunks for the next stage, and results for the coordinator."""

from collections.abc import Callable

from actors._algorithms.paths.searches import Copier
from actors._logic.hop import Hop
from actors._logic.instructions import Emit, Route, Send
from actors._logic.memory import Memory
from actors._logic.ring import OUTSIDE
from actors._messages import ALONG_HOST, SIDES, Chunk, Level, Membership, Message, Result, Span, Successor

CHUNK_EDGES = 1 << 14  # a level with more edges than this is wide


class Outlet:
    def __init__(
        self, emit: Emit, memory: Memory, clock: Callable[[], float], pid: int, chunk_edges: int
    ) -> None:
        self.emit, self.memory, self.clock, self.pid = emit, memory, clock, pid
        self.chunk_edges = chunk_edges
        self.membership = Membership(0, OUTSIDE, OUTSIDE, [], [], 0)

    def successor(self, link: int) -> Successor:
        return self.membership.host if link == ALONG_HOST else self.membership.ring

    def is_wide(self, hop: Hop, edges: int) -> bool:
        return edges > self.chunk_edges and self.successor(hop.link).ring_size > 1

    def push_copy(self, hop: Hop, copier: Copier, arriving: int | None = None) -> None:
        """`arriving` is the side whose next level follows in chunks."""
        spare = self.memory.take(len(hop.cells))
        try:
            self.push_level(hop, copier.packed(hop.cells, spare.cells), [], arriving)
        finally:
            self.memory.release(spare)

    def push_arena(self, hop: Hop) -> None:
        assert hop.arena is not None
        handle, hop.arena = self.memory.lend(hop.arena), None
        self.push_level(hop, b"", handle, None)

    def push_chunk(self, hop: Hop, vertices: bytes, last: bool, step: int | None = None) -> None:
        """For the task's hop with that step: by default, the next."""
        step = hop.step + 1 if step is None else step
        self._push(Chunk(hop.task, self.membership.epoch, hop.link, step, vertices, last))

    def report(self, hop: Hop, body: Message, final: bool) -> None:
        self.emit(Send(Route.COORDINATOR, Result(hop.task, body, final)))

    def report_span(self, hop: Hop, stopped: bool = False) -> None:
        if hop.search.traced and hop.level:
            span = Span(hop.level, SIDES[hop.side], self.pid, hop.size, hop.began, self.clock(), stopped)
            self.report(hop, span, False)
            hop.level = 0

    def push_level(self, hop: Hop, packed: bytes, handle: list[int], arriving: int | None) -> None:
        hop.add_time(self.clock())
        task = hop.task, self.membership.epoch, hop.link, hop.digest, hop.search
        self._push(Level(*task, hop.step + 1, hop.seconds, hop.parts, hop.unknown, packed, handle, arriving))

    def _push(self, message: Level | Chunk) -> None:
        self.emit(Send(Route.NEXT, message, self.successor(message.link).address.encode()))
