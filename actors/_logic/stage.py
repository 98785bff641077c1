"""A stage: one member of the ring. It follows the roster, and passes work to its relay and its errands."""

from collections.abc import Callable
from typing import NamedTuple

from actors._graphs.graph import GraphData
from actors._logic.errands import Errands
from actors._logic.instructions import Instruction, Load, Log, Route, Send
from actors._logic.memory import Memory
from actors._logic.relay import CHUNK_EDGES, Relay
from actors._messages import (
    Beat,
    Chunk,
    Identity,
    Knock,
    Level,
    Message,
    Note,
    Order,
    Result,
    Roster,
    Search,
    Start,
    Stop,
    Unusable,
    failure_of,
)


class Loaded(NamedTuple):
    digest: str
    graph: GraphData


class Stage:
    """`post` puts a message in this stage's own mailbox, from any thread. `clock` only stamps traces."""

    def __init__(
        self,
        identity: Identity,
        memory: Memory,
        post: Callable[[Message], None],
        clock: Callable[[], float],
        chunk_edges: int = CHUNK_EDGES,
    ) -> None:
        self._identity, self._memory = identity, memory
        self._outbox: list[Instruction] = []
        self._relay = Relay(self._emit, memory, clock, identity.pid, chunk_edges)
        self._errands = Errands(post)
        self._graphs: dict[str, GraphData] = {}
        self._loading: set[str] = set()
        self._stopped: set[int] = set()
        self._live: set[int] = set()
        self._sent = self._unheard = 0
        self._received = {False: 0, True: 0}  # from the coordinator, and from the ring
        self._reached = self._lost = False
        self._load = 0.0

    @property
    def roster(self) -> Roster:
        return self._relay.roster

    @property
    def busy(self) -> bool:
        return self._relay.busy

    def work(self) -> list[Instruction]:
        self._relay.work()
        return self._flush()

    def tick(self, load: float) -> list[Instruction]:
        """One heartbeat."""
        self._load = load
        if self.roster.size:
            self._unheard += 1
            self._outbox.append(Send(Route.NEXT, Knock(self.roster.epoch, True, self._sent)))
        self._memory.tidy()
        self._beat()
        return self._flush()

    def handle(self, message: Message) -> list[Instruction]:
        match message:
            case Start() | Level() | Chunk():
                if message.epoch == self.roster.epoch:
                    self._received[not isinstance(message, Start)] += 1
                    self._search(message)
            case Stop(task):
                self._stopped.add(task)
                self._drop_unwanted()
            case Order():
                self._errand(message)
            case Result(task, _, final):
                self._tell(message)
                if final:
                    self._errands.stop(task.__eq__)
            case Roster():
                self._follow(message)
            case Knock():
                self._hear(message)
            case Loaded(digest, graph):
                self._loading.discard(digest)
                if digest in self.roster.graphs:
                    self._graphs[digest] = graph
                    self._beat()
            case Unusable(digest):
                self._loading.discard(digest)
                self._tell(message)
            case Note():
                self._tell(message)
            case _:
                self._outbox.append(Log(f"refused a {type(message).__name__}, which is not for a stage"))
        return self._flush()

    def close(self) -> None:
        self._errands.stop(lambda _: True)

    def _search(self, message: Start | Level | Chunk) -> None:
        if isinstance(message, Chunk):
            return self._relay.add_chunk(message)
        graph = self._graphs.get(message.question.graph) if isinstance(message.question, Search) else None
        if graph is None or not self._relay.accept(message, graph):
            if not self._unwanted(message.task):
                self._lost = True
                self._beat()
        elif self._unwanted(message.task):
            self._relay.stop(self._unwanted)

    def _errand(self, order: Order) -> None:
        if self._unwanted(order.task):
            return
        try:
            if work := self._errands.accept(order, self._graphs[order.graph]):
                self._outbox.append(work)
        except (KeyError, ValueError) as error:
            self._tell(Result(order.task, failure_of(error), True))

    def _follow(self, roster: Roster) -> None:
        renewed = roster.epoch != self.roster.epoch
        self._relay.roster = roster
        self._live = set(roster.live)
        self._stopped = {task for task in self._stopped if task >= roster.horizon or task in self._live}
        self._drop_unwanted()
        if renewed:
            self._relay.stop(lambda _: True)
            self._memory.reset()
            self._sent = self._unheard = 0
            self._received = {False: 0, True: 0}
            self._lost = False
        dropped = self._graphs.keys() - roster.graphs
        for digest in dropped:
            del self._graphs[digest]
            self._relay.forget_graphs()
        for digest in set(roster.graphs) - self._graphs.keys() - self._loading:
            self._loading.add(digest)
            self._outbox.append(Load(digest))
        if renewed or dropped:
            self._beat()

    def _hear(self, knock: Knock) -> None:
        before = self._reached, self._lost
        self._reached |= not knock.from_ring
        if knock.epoch == self.roster.epoch:
            self._unheard = 0 if knock.from_ring else self._unheard
            self._lost |= knock.sent != self._received[knock.from_ring]
        if (self._reached, self._lost) != before:
            self._beat()

    def _unwanted(self, task: int) -> bool:
        return task in self._stopped or (task < self.roster.horizon and task not in self._live)

    def _drop_unwanted(self) -> None:
        self._relay.stop(self._unwanted)
        self._errands.stop(self._unwanted)

    def _beat(self) -> None:
        health = self._reached, self._unheard, self._lost, self._load
        self._tell(Beat(self._identity, self.roster.epoch, list(self._graphs), *health))

    def _tell(self, message: Message) -> None:
        self._outbox.append(Send(Route.COORDINATOR, message))

    def _emit(self, instruction: Instruction) -> None:
        if isinstance(instruction, Send) and instruction.route is Route.NEXT:
            self._sent += 1
        self._outbox.append(instruction)

    def _flush(self) -> list[Instruction]:
        instructions, self._outbox = self._outbox, []
        return instructions
