"""A stage's part in searches: take a state, add one level to it, and push it to the next stage."""

from collections import deque
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial

import numpy as np

from actors._algorithms.paths import search, state
from actors._algorithms.paths.rows import RowWriter
from actors._algorithms.paths.state import (
    COST,
    DEPTH,
    ENDPOINT,
    HEAD,
    LAST,
    QUERIES,
    ROW,
    SEARCHING_COUNT,
    SIZE,
    USED,
)
from actors._algorithms.paths.wide import WideLevel
from actors._graphs.graph import GraphData
from actors._graphs.lookup import vertex_named
from actors._graphs.names import texts_of
from actors._logic import searches
from actors._logic.instructions import Background, Instruction, Route, Send
from actors._logic.memory import Arena, Memory
from actors._messages import (
    AskBatch,
    AskLevels,
    AskPath,
    Chunk,
    Level,
    Message,
    Result,
    Roster,
    Search,
    Span,
    Start,
    Written,
    failure_of,
)
from actors._text.packed import TERMINATOR_BYTE

CHUNK_EDGES = 1 << 14  # a level with more edges than this is wide, and streams
_SLICE_EDGES = 1 << 21  # a batch is scanned in slices of this many edges, so that other messages get through
_SIDES = "forward", "backward"


@dataclass(eq=False)
class _Run:
    """One level of one task, from its arrival to its hand-over."""

    task: int
    question: Search
    graph: GraphData
    arena: Arena
    step: int = 0
    seconds: float = 0.0
    strays: bytes = b""
    began: float = 0.0
    level: int = 0
    side: int = 0
    next_query: int = 0
    wide: WideLevel | None = None
    marks: search.Marks | None = None  # a wide level's own, since other work runs between its slices
    streamed: int | None = None  # vertices sent on so far; None until the stream opens

    @property
    def row(self) -> np.ndarray:
        return self.arena.cells[HEAD : HEAD + ROW]


class Relay:
    def __init__(
        self,
        emit: Callable[[Instruction], None],
        memory: Memory,
        clock: Callable[[], float],
        pid: int,
        chunk_edges: int,
    ) -> None:
        self._emit, self._memory, self._clock, self._pid = emit, memory, clock, pid
        self._chunk_edges = chunk_edges
        self.roster = Roster(0, 0, "", False, [], [], 0)
        self._runs: dict[tuple[int, int], _Run] = {}
        self._ready: deque[_Run] = deque()
        self._spare_marks: dict[int, list[search.Marks]] = {}
        self._writer = RowWriter()
        self._step_began = 0.0

    @property
    def busy(self) -> bool:
        return bool(self._ready)

    def accept(self, message: Start | Level, graph: GraphData) -> bool:
        """False if the state was in shared memory that is gone."""
        assert isinstance(message.question, Search)
        size = state.capacity(graph.size)
        lent = isinstance(message, Level) and message.handle
        arena = self._memory.claim(lent) if lent else self._memory.take(size)
        if arena is None or len(arena.cells) != size:
            return False
        run = _Run(message.task, message.question, graph, arena, began=self._clock())
        if isinstance(message, Level):
            run.step, run.seconds, run.strays = message.step, message.seconds, message.strays
        if (run.task, run.step) in self._runs:
            self._end(self._runs[run.task, run.step])
        self._runs[run.task, run.step] = run
        self._guarded(run, self._begin if isinstance(message, Start) else self._resume, message)
        return True

    def add_chunk(self, chunk: Chunk) -> None:
        if run := self._runs.get((chunk.task, chunk.step)):
            self._guarded(run, self._extend, chunk)

    def work(self) -> None:
        """One slice of the run whose turn it is."""
        run = self._ready.popleft()
        self._guarded(run, self._scan_wide if run.wide else self._scan)

    def stop(self, unwanted: Callable[[int], bool]) -> None:
        for run in [run for run in self._runs.values() if unwanted(run.task)]:
            self._report_span(run, stopped=True)
            self._end(run)

    def forget_graphs(self) -> None:
        self._spare_marks.clear()

    def _guarded(self, run: _Run, step: Callable[..., None], *arguments: Message) -> None:
        """Whatever goes wrong with one task fails that task alone."""
        self._step_began = self._clock()
        try:
            step(run, *arguments)
        except Exception as error:
            self._emit(Send(Route.COORDINATOR, Result(run.task, failure_of(error), True)))
            self._end(run)
        run.seconds += self._running_for()

    def _running_for(self) -> float:
        return max(0.0, self._clock() - self._step_began)

    def _begin(self, run: _Run, start: Start) -> None:
        if isinstance(run.question, AskBatch):
            run.strays = searches.begin_batch(run.graph, run.question, start.names, run.arena.cells)
        elif not searches.begin_single(run.graph, run.question, run.arena.cells):
            self._emit(Background(run.task, partial(_complain, run.graph, searches.names_in(run.question))))
            return self._end(run)
        self._schedule(run, None)

    def _resume(self, run: _Run, level: Level) -> None:
        cells, graph = run.arena.cells, run.graph
        source = cells if level.handle else np.frombuffer(level.state, np.uint32)
        if not graph.complete and level.step < self.roster.size:  # the task's first visit here
            ends = source[HEAD + ENDPOINT : HEAD + int(source[QUERIES]) * ROW : ROW]
            graph.adjacency(ends[ends < graph.size])
        if not level.handle:
            names = graph.size + level.strays.count(TERMINATOR_BYTE)
            if not state.copy_checked(graph.sides, source, cells, names):
                raise ValueError("the state of a search is malformed")
        single = not isinstance(run.question, AskBatch)
        if (single and cells[QUERIES] != 1) or level.arriving not in ((None, 0, 1) if single else (None,)):
            raise ValueError("the state of a search does not fit its question")
        self._schedule(run, level.arriving)

    def _schedule(self, run: _Run, arriving: int | None) -> None:
        cells = run.arena.cells
        if not cells[SEARCHING_COUNT]:
            return self._finish(run, run.step)
        if isinstance(run.question, AskBatch):
            return self._ready.append(run)
        run.side = state.next_side(cells, run.row)
        if arriving is not None or self._is_wide(run.row[COST + run.side]):
            run.marks = self._take_marks(run.graph)
            run.wide = WideLevel(run.graph.sides, run.graph.directed, cells, run.marks, arriving)
        run.level = int(run.row[DEPTH] + run.row[DEPTH + 1]) + 1
        self._ready.appendleft(run)  # a single query goes ahead of batches

    def _is_wide(self, cost: int) -> bool:
        return self.roster.size > 1 and cost > self._chunk_edges

    def _scan(self, run: _Run) -> None:
        graph, cells = run.graph, run.arena.cells
        marks = self._take_marks(graph)
        run.next_query = search.advance(
            graph.sides, graph.directed, cells, marks, run.next_query, _SLICE_EDGES
        )
        self._spare_marks[graph.size].append(marks)
        if run.next_query == search.FULL:
            if cells[QUERIES] == 1:
                raise ValueError("a search is larger than its graph")
            self._emit(Send(Route.COORDINATOR, Result(run.task, Written(b"", len(cells), 0, 0.0), True)))
            self._end(run)
        elif run.next_query < cells[QUERIES]:
            self._ready.append(run)
        else:
            self._hand_on(run)

    def _extend(self, run: _Run, chunk: Chunk) -> None:
        if run.wide is None:
            raise ValueError("a chunk came for a level that is not streaming")
        run.wide.extend(np.frombuffer(chunk.vertices, np.uint32))
        if chunk.last:
            run.wide.seal()
        if run not in self._ready:
            self._ready.appendleft(run)

    def _scan_wide(self, run: _Run) -> None:
        wide = run.wide
        assert wide is not None
        if wide.can_scan:
            if wide.sealed and run.streamed is None and self._is_wide(wide.cost):
                self._emit(Send(Route.NEXT, self._level(run, self._packed(run), [], wide.side)))
                run.streamed = 0
            wide.scan(self._chunk_edges)
        if wide.sealed and run.streamed is not None and not wide.met:
            vertices = wide.listed_from(run.streamed).tobytes()
            chunk = Chunk(run.task, self.roster.epoch, run.step + 1, vertices, not wide.can_scan)
            self._emit(Send(Route.NEXT, chunk))
            run.streamed = wide.size

        if wide.can_scan:
            self._ready.append(run)
        elif wide.sealed and run.streamed is not None and not wide.met:
            self._report_span(run)
            self._end(run)
        elif wide.sealed:
            if not wide.concluded:
                wide.close()
            self._hand_on(run)

    def _hand_on(self, run: _Run) -> None:
        self._report_span(run)
        if not run.arena.cells[SEARCHING_COUNT]:
            return self._finish(run, run.step + 1 + (run.streamed is not None))
        if self.roster.shares_memory:
            level = self._level(run, b"", self._memory.lend(run.arena), None)
        else:
            level = self._level(run, self._packed(run), [], None)
        self._emit(Send(Route.NEXT, level))
        self._end(run, release=not level.handle)

    def _level(self, run: _Run, packed: bytes, handle: list[int], arriving: int | None) -> Level:
        seconds = run.seconds + self._running_for()
        epoch = self.roster.epoch
        return Level(
            run.task, epoch, run.question, run.step + 1, seconds, packed, handle, run.strays, arriving
        )

    def _packed(self, run: _Run) -> bytes:
        cells = run.arena.cells
        source = cells[: cells[USED]]
        source.flags.writeable = False
        spare = self._memory.take(len(cells))
        try:
            state.copy_checked(run.graph.sides, source, spare.cells, state.UNLIMITED)
            return spare.cells[: spare.cells[USED]].tobytes()
        finally:
            self._memory.release(spare)

    def _finish(self, run: _Run, spans: int) -> None:
        graph, question, cells = run.graph, run.question, run.arena.cells
        body: Message | None = None
        if isinstance(question, AskBatch):
            text = self._writer.write(
                cells, graph.names.texts, texts_of(run.strays), graph.size, question.json
            )
            body = Written(text, int(cells[USED]), run.step + 1, run.seconds + self._running_for())
        elif isinstance(question, AskLevels):
            self._emit(
                Background(run.task, partial(searches.answer_levels, graph, cells[: cells[USED]].copy()))
            )
        elif question.counted or question.every:
            work = partial(searches.answer_path, graph, question, cells[: cells[USED]].copy(), spans)
            self._emit(Background(run.task, work, final=False))
        else:
            body = searches.answer_path(graph, question, cells, spans)
        if body is not None:
            self._emit(Send(Route.COORDINATOR, Result(run.task, body, isinstance(question, AskBatch))))
        self._end(run)

    def _report_span(self, run: _Run, stopped: bool = False) -> None:
        if not (isinstance(run.question, AskPath) and run.question.trace):
            return
        if run.wide:
            side, size = run.wide.side, run.wide.size
        else:
            side = run.side
            size = 0 if stopped else int(run.arena.cells[run.row[LAST + side] + SIZE])
            size = 1 if run.row[state.STATUS] == state.FOUND else size
        span = Span(run.level, _SIDES[side], self._pid, size, run.began, self._clock(), stopped)
        self._emit(Send(Route.COORDINATOR, Result(run.task, span, False)))

    def _take_marks(self, graph: GraphData) -> search.Marks:
        spare = self._spare_marks.setdefault(graph.size, [])
        return spare.pop() if spare else search.new_marks(graph.size)

    def _end(self, run: _Run, release: bool = True) -> None:
        if self._runs.pop((run.task, run.step), None) is None:
            return
        if run in self._ready:
            self._ready.remove(run)
        if run.marks is not None:
            self._spare_marks.setdefault(run.graph.size, []).append(run.marks)
        if release:
            self._memory.release(run.arena)


def _complain(graph: GraphData, names: list[str]) -> Message:
    """Raise the error of the first bad name. Finding its nearest spellings is too slow for the loop."""
    for name in names:
        vertex_named(graph, name)
    raise AssertionError("every name has a vertex")
