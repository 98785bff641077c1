"""A stage: one member of the ring. It follows the coordinator, and passes work to its relay and its tasks."""

from collections import Counter
from collections.abc import Callable
from typing import NamedTuple

from actors._graphs.graph import GraphData
from actors._logic.hop import Tools
from actors._logic.instructions import Instruction, Load, Log, Route, Send
from actors._logic.memory import Memory
from actors._logic.outlet import CHUNK_EDGES, Outlet
from actors._logic.relay import Relay, Resumed
from actors._logic.ring import RETRY_AFTER
from actors._logic.stage_tasks import StageTasks, Stepped
from actors._messages import (
    ALONG_HOST,
    ALONG_RING,
    FROM_COORDINATOR,
    STAGE_FAULT,
    Assign,
    Chunk,
    Failure,
    Heartbeat,
    Identity,
    Level,
    Membership,
    Message,
    Note,
    Probe,
    Result,
    Start,
    Stop,
    Tell,
    Unusable,
    failure_of,
)


class Loaded(NamedTuple):
    digest: str
    graph: GraphData


class Stage:
    """`post` puts a message in this stage's own mailbox, from any thread.

    `clock` stamps traces, and times a batch's tasks so that the coordinator can size them.
    """

    def __init__(
        self,
        identity: Identity,
        memory: Memory,
        post: Callable[[Message], None],
        clock: Callable[[], float],
        chunk_edges: int = CHUNK_EDGES,
        in_process: bool = False,
    ) -> None:
        self._identity, self._memory = identity, memory
        self._outbox: list[Instruction] = []
        self._outlet = Outlet(self._emit, memory, clock, identity.pid, chunk_edges)
        self._relay = Relay(self._outlet)
        self._tasks = StageTasks(self._emit, post, in_process)
        self._graphs: dict[str, Tools] = {}
        self._loading: set[str] = set()
        self._unusable: dict[str, Unusable] = {}
        self._stopped: set[int] = set()
        self._live: set[int] = set()
        self._sent: Counter[int] = Counter()  # in this epoch, by link
        self._received: Counter[int] = Counter()
        self._unheard = self._ticks = 0
        self._reached = self._lost = False
        self._load = 0.0

    @property
    def membership(self) -> Membership:
        return self._outlet.membership

    @property
    def busy(self) -> bool:
        return bool(self._relay.ready)

    def work(self) -> list[Instruction]:
        self._relay.work()
        return self._flush()

    def tick(self, load: float) -> list[Instruction]:
        """One heartbeat."""
        self._load = load
        self._ticks += 1
        epoch, ring, host = self.membership[:3]
        if ring.ring_size > 1:
            self._unheard += 1
            self._send_probe(Probe(epoch, ALONG_RING, self._sent[ALONG_RING]))
        if 1 < host.ring_size < ring.ring_size:
            self._send_probe(Probe(epoch, ALONG_HOST, self._sent[ALONG_HOST]))
        if self._ticks % RETRY_AFTER == 0:
            self._open(set(self._unusable))
        self._memory.tidy()
        self._beat()
        return self._flush()

    def handle(self, message: Message) -> list[Instruction]:
        match message:
            case Level() | Start() | Chunk():
                if message.epoch == self.membership.epoch:
                    self._received[FROM_COORDINATOR if isinstance(message, Start) else message.link] += 1
                    self._search(message)
            case Stop(task):
                self._stopped.add(task)
                self._relay.stop(task.__eq__)
                self._tasks.stop(task)
            case Resumed():
                self._relay.resume(message)
            case Assign():
                self._assign(message)
            case Tell():
                self._pass_on(message)
            case Stepped(result):
                self._tasks.on_stepped(result)
            case Result() | Note():
                self._tell(message)
            case Membership():
                self._follow(message)
            case Probe():
                self._hear(message)
            case Loaded(digest) | Unusable(digest):
                self._opened(digest, message)
            case _:
                self._outbox.append(Log(f"refused a {type(message).__name__}, which is not for a stage"))
        return self._flush()

    def close(self) -> None:
        for task in list(self._tasks.running):
            self._tasks.stop(task)

    def _search(self, message: Start | Level | Chunk) -> None:
        if isinstance(message, Chunk):
            return self._relay.add_chunk(message)
        tools = self._graphs.get(message.graph)
        if tools is None or not self._relay.accept(message, tools):
            if not self._unwanted(message.task):
                self._lost = True
                self._beat()
        elif self._unwanted(message.task):
            self._relay.stop(self._unwanted)

    def _assign(self, assign: Assign) -> None:
        if self._unwanted(assign.task):
            return
        if tools := self._graphs.get(assign.graph):
            return self._tasks.start(assign, tools.graph)
        self._tell(Result(assign.task, Failure(STAGE_FAULT, "it does not have the graph open", []), True))

    def _pass_on(self, tell: Tell) -> None:
        try:
            self._tasks.tell(tell.id, tell.body)
        except Exception as error:
            self._tell(Result(tell.id, failure_of(error), True))

    def _follow(self, membership: Membership) -> None:
        renewed = membership.epoch != self.membership.epoch
        self._outlet.membership = membership
        self._live = set(membership.live)
        self._stopped = {task for task in self._stopped if task >= membership.next_task or task in self._live}
        self._relay.stop(lambda task: renewed or self._unwanted(task))
        for task in list(filter(self._unwanted, self._tasks.running)):
            self._tasks.stop(task)
        if renewed:
            self._memory.reset()
            self._sent.clear()
            self._received.clear()
            self._unheard, self._lost = 0, False
        known = self._graphs.keys() | self._unusable.keys()
        for digest in (dropped := known - set(membership.graphs)):
            self._graphs.pop(digest, None)
            self._unusable.pop(digest, None)
        self._open(set(membership.graphs) - known)
        if renewed or dropped:
            self._beat()

    def _open(self, digests: set[str]) -> None:
        self._outbox += map(Load, sorted(digests - self._loading))
        self._loading |= digests

    def _opened(self, digest: str, outcome: Loaded | Unusable) -> None:
        self._loading.discard(digest)
        if digest in self.membership.graphs:
            if isinstance(outcome, Loaded):
                self._graphs[digest] = Tools(outcome.graph)
                self._unusable.pop(digest, None)
            else:
                self._unusable[digest] = outcome
            self._beat()

    def _hear(self, probe: Probe) -> None:
        before = self._reached, self._lost
        self._reached |= probe.link == FROM_COORDINATOR
        if probe.epoch == self.membership.epoch:
            self._unheard *= probe.link != ALONG_RING
            self._lost |= probe.sent != self._received[probe.link]
        if (self._reached, self._lost) != before:
            self._beat()

    def _unwanted(self, task: int) -> bool:
        return task in self._stopped or (task < self.membership.next_task and task not in self._live)

    def _send_probe(self, probe: Probe) -> None:
        self._outbox.append(Send(Route.NEXT, probe, self._outlet.successor(probe.link).address.encode()))

    def _beat(self) -> None:
        graphs, unusable = list(self._graphs), list(self._unusable.values())
        health = self._reached, self._unheard, self._lost, self._load
        self._tell(Heartbeat(self._identity, self.membership.epoch, graphs, unusable, *health))

    def _tell(self, message: Message) -> None:
        self._outbox.append(Send(Route.COORDINATOR, message))

    def _emit(self, instruction: Instruction) -> None:
        if isinstance(instruction, Send) and isinstance(instruction.message, Level | Chunk):
            self._sent[instruction.message.link] += 1
        self._outbox.append(instruction)

    def _flush(self) -> list[Instruction]:
        instructions, self._outbox = self._outbox, []
        return instructions
