"""A stage's part in searches: take a state, add one level to it, and push it to the next stage."""

import heapq
from collections.abc import Callable
from functools import lru_cache, partial
from typing import Any, NamedTuple

import numpy as np

from actors._algorithms.choice import Choice, choose
from actors._algorithms.paths import state
from actors._algorithms.paths.method import Method
from actors._algorithms.paths.search import FULL
from actors._algorithms.paths.searches import BreadthFirst, Searching
from actors._algorithms.paths.state import COST, DEPTH, HEAD, QUERIES, ROW, SEARCHING_COUNT
from actors._graphs.functions import KEY
from actors._graphs.graph import GraphData
from actors._graphs.lookup import NameFinder, settle_misses
from actors._logic.exploring import explore
from actors._logic.hop import CHUNK, PAUSE, Hop, Tools, in_a_thread, off_loop, pause
from actors._logic.instructions import Background
from actors._logic.outlet import Outlet
from actors._logic.streaming import scan_wide
from actors._messages import (
    Chunk,
    Level,
    Message,
    Overflow,
    Start,
    failure_of,
)
from actors._text.packed import TERMINATOR_BYTE

_SLICE_EDGES = 1 << 21  # a state is scanned in slices of this many edges, so that other messages get through
_SLICE_ENDS = 1 << 11


class Resumed(NamedTuple):
    """What a hop awaited from a thread."""

    hop: Hop
    value: Any
    error: Exception | None


class Relay:
    """Single queries go before batches, and within each the oldest task goes first."""

    def __init__(self, outlet: Outlet) -> None:
        self._outlet, self._memory, self._clock = outlet, outlet.memory, outlet.clock
        self.hops: dict[tuple[int, int], Hop] = {}
        self.ready: list[tuple[bool, tuple[int, int]]] = []  # a heap of the hops that have paused

    def accept(self, message: Start | Level, tools: Tools) -> bool:
        """False if the state was in shared memory that is gone."""
        hop = Hop(message, tools, self._clock())
        if isinstance(message, Level) and message.handle:
            hop.arena = self._memory.claim(message.handle)
            if hop.arena is None:
                return False
        if hop.key in self.hops:
            self._end(self.hops[hop.key])
        self.hops[hop.key] = hop
        if message.graph.startswith(KEY):
            hop.coroutine = explore(self._outlet, hop)
        elif isinstance(message, Start) and hop.search.whole:
            hop.coroutine = in_a_thread(hop, partial(self._whole, hop, message))
        else:
            hop.coroutine = self._hop(hop, message)
        self._drive(hop)
        return True

    def add_chunk(self, chunk: Chunk) -> None:
        if hop := self.hops.get((chunk.task, chunk.step)):
            hop.hear(chunk)
            if hop.awaits is CHUNK:
                self._drive(hop)

    def resume(self, resumed: Resumed) -> None:
        if self.hops.get(resumed.hop.key) is resumed.hop:
            self._drive(*resumed)

    def work(self) -> None:
        """One slice of the most urgent hop."""
        hop = self.hops.get(heapq.heappop(self.ready)[1])
        if hop and hop.awaits is PAUSE:
            self._drive(hop)

    def stop(self, unwanted: Callable[[int], bool]) -> None:
        for hop in [hop for hop in self.hops.values() if unwanted(hop.task)]:
            self._outlet.report_span(hop, stopped=True)
            self._end(hop)

    async def _whole(self, hop: Hop, start: Start) -> Message:
        """Search to the end, with the running thread's own tools and cells."""
        ends = await _look_up(hop, start)
        choice = await _choose(hop)
        hop.tools = hop.tools.of_this_thread()
        search = await hop.tools.get(choice.search)
        hop.cells, began = search.cells, self._clock()
        if not await _start(hop, search, ends, choice.methods):
            return Overflow()
        hop.seconds = max(0.0, self._clock() - began)
        return await hop.search.ending.end(hop)  # type: ignore[attr-defined]

    async def _hop(self, hop: Hop, message: Start | Level) -> Message | None:
        """Returns the task's result, if it ends here."""
        if isinstance(message, Start):
            ends = await _look_up(hop, message)
        choice = await _choose(hop)
        method = await hop.tools.get(choice.search)
        hop.arena = hop.arena or self._memory.take(method.capacity)
        hop.cells = cells = hop.arena.cells
        arriving = None
        if isinstance(message, Level):
            await _take_over(hop, method, message)
            arriving = message.arriving
        elif not await _start(hop, method, ends, choice.methods[:-1]):
            return Overflow()

        while cells[SEARCHING_COUNT]:
            if not hop.search.bulk and cells[QUERIES] == 1:
                row = cells[HEAD : HEAD + ROW].tolist()
                hop.side = 0 if hop.search.one_ended else int(row[COST] > row[COST + 1])
                hop.level = row[DEPTH] + row[DEPTH + 1] + 1
                wide = isinstance(method, BreadthFirst) and self._outlet.is_wide(hop, row[COST + hop.side])
            else:
                wide = False
            if wide or arriving is not None:
                if await scan_wide(self._outlet, hop, arriving):
                    return None
            elif not await _scan(hop, method):
                return Overflow()
            self._outlet.report_span(hop)
            if cells[SEARCHING_COUNT] and (successor := self._outlet.successor(hop.link)).ring_size > 1:
                if successor.shares_memory:
                    self._outlet.push_arena(hop)
                else:
                    self._outlet.push_copy(hop, await hop.tools.get(method.copier))
                return None
            hop.step += 1  # A ring of one stage hands on to itself.
            hop.began, arriving = self._clock(), None
        hop.level = 0
        hop.add_time(self._clock())
        return await hop.search.ending.end(hop)  # type: ignore[attr-defined]

    def _drive(self, hop: Hop, value: Any = None, error: Exception | None = None) -> None:
        """Run a hop until it waits or ends. Whatever goes wrong with one task fails that task alone."""
        hop.resumed_at = self._clock()
        try:
            hop.awaits = hop.coroutine.throw(error) if error else hop.coroutine.send(value)
        except StopIteration as end:
            if end.value is not None:  # A traced search stays in flight until its spans are in.
                self._outlet.report(hop, end.value, not hop.search.traced)
            return self._end(hop)
        except Exception as raised:
            self._outlet.report(hop, failure_of(raised), True)
            return self._end(hop)
        hop.add_time(self._clock())
        if hop.awaits is PAUSE:
            heapq.heappush(self.ready, (hop.search.bulk, hop.key))
        elif hop.awaits is not CHUNK:
            lasting = hop.digest.startswith(KEY)  # A user's function may take any time.
            work = partial(_outcome, hop, hop.awaits)
            self._outlet.emit(Background(work, lasting, bulk=hop.search.whole and not lasting))

    def _end(self, hop: Hop) -> None:
        del self.hops[hop.key]
        hop.coroutine.close()
        hop.awaits = None
        if hop.arena is not None:
            self._memory.release(hop.arena)


def _outcome(hop: Hop, work: Callable[[], Any]) -> Resumed:
    try:
        hop.check()
        return Resumed(hop, work(), None)
    except Exception as error:
        return Resumed(hop, None, error)


async def _look_up(hop: Hop, start: Start) -> np.ndarray:
    graph = hop.tools.graph
    if hop.search.bulk:
        await pause()
    ends, misses = (await hop.tools.get(NameFinder)).vertices(start.names)
    if len(ends) % 2 or not len(ends):
        raise ValueError("the names are not whole pairs")
    if misses:
        hop.unknown = await off_loop(settle_misses, graph, start.names, ends)
    hop.parts = graph.parts_of(ends)
    return ends


async def _choose(hop: Hop) -> Choice:
    """The methods, for a graph that has the parts to be searched, and lacks the closed edges."""
    if not hop.tools.graph.has_parts(hop.parts):
        await off_loop(hop.tools.graph.build_parts, hop.parts)
    if closed := hop.search.constraints.closed:
        hop.tools = await hop.tools.without(closed, hop.parts)
    return (await hop.tools.get(_chooser))(hop.search.needs)


def _chooser(graph: GraphData) -> Callable[[frozenset[str]], Choice]:
    """It remembers, since every hop of a search asks again."""
    return lru_cache(partial(choose, graph))


async def _start(hop: Hop, search: Searching, ends: np.ndarray, methods: list[type[Method]]) -> bool:
    """Set the state up, and let each of `methods` conclude what it can. False if it has no room."""
    cells, constraints = hop.cells, hop.search.constraints
    if "lengths" in hop.search.wants and methods and not issubclass(methods[0], Searching):
        index, lengths = await hop.tools.get(methods[0]), []
        for first in range(0, len(ends), _SLICE_ENDS):
            lengths.append(index.lengths(ends[first : first + _SLICE_ENDS]))
            await pause()
        hop.lengths, ends = np.concatenate(lengths), ends[:0]
    if not search.start(cells, ends, constraints, hop.search.one_ended):
        return False
    if constraints.avoided:  # The state has them now.
        hop.search = hop.search._replace(constraints=constraints._replace(avoided=b""))
    for maker in methods:
        method, query = await hop.tools.get(maker), 0
        while (query := method.advance(cells, query, _SLICE_EDGES, True)) != cells[QUERIES]:
            if query == FULL:
                return False
            await pause()
    return True


async def _take_over(hop: Hop, method: Searching, level: Level) -> None:
    cells = hop.cells
    if len(cells) != method.capacity:
        raise ValueError("the state of a search does not fit its graph")
    if not level.handle:
        names = hop.tools.graph.size + level.unknown.count(TERMINATOR_BYTE)
        if not (await hop.tools.get(method.copier)).unpack(level.state, cells, names):
            raise ValueError("the state of a search is malformed")
    streams = isinstance(method, BreadthFirst) and cells[QUERIES] == 1 and not hop.search.bulk
    if level.arriving is not None and not (streams and level.arriving < 2):
        raise ValueError("the state of a search does not fit its question")


async def _scan(hop: Hop, method: Searching) -> bool:
    """Add a level to each open search. False if the state has no room."""
    cells, query = hop.cells, 0
    waits = hop.search.bulk or hop.key[1] != hop.step  # A single query that has just come goes at once.
    while query != cells[QUERIES]:
        if waits:
            await pause()
        query, waits = method.advance(cells, query, _SLICE_EDGES, False), True
        if query == FULL:
            return False
    if hop.search.traced:
        hop.size = 1 if cells[HEAD + state.STATUS] == state.FOUND else method.last_size(cells, hop.side)
    return True
