"""A coordinator and a stage in the caller's own process, behind the same link as a running chain."""

import os
import queue
import time
from collections import deque
from collections.abc import Callable
from functools import partial

from actors._cores import cores
from actors._graphs.graph import GraphData
from actors._logic.coordinator import Coordinator
from actors._logic.instructions import Background, Instruction, Load, Route, Send
from actors._logic.memory import Memory
from actors._logic.stage import Stage
from actors._messages import PING, Ask, Identity, Message, Note, Reply, digest_in
from actors._runtime import loading
from actors._runtime.threads import Threads
from actors._store.held import HeldFile
from actors._store.indexes import IndexWatch
from actors._version import VERSION

_CLIENT, _STAGE = b"client", b"stage"
_TICK_SECONDS = 1.0
_JOIN_SECONDS = 2.0


class InProcessLink:
    """The actors run while a thread waits in `receive`. Any other thread may ask and send meanwhile."""

    def __init__(self) -> None:
        identity = Identity("", VERSION, "", os.getpid(), "", True, "", "", cores())
        self._places: dict[str, HeldFile | GraphData] = {}
        self._watches: dict[str, IndexWatch] = {}
        self._due: queue.SimpleQueue[Callable[[], list[Instruction]]] = queue.SimpleQueue()
        self._for_client: deque[Message] = deque()
        self._threads = Threads(self._post, identity.threads)
        self._coordinator = Coordinator("", in_process=True)
        self._stage = Stage(identity, Memory(), self._post, time.time, in_process=True)
        self._tick_at = 0.0

    def ask(self, ask: Ask, place: HeldFile | GraphData) -> None:
        self._due.put(partial(self._offer, ask, place))

    def send(self, message: Message) -> None:
        self._due.put(partial(self._to_coordinator, _CLIENT, message))

    def receive(self, seconds: float) -> Message | None:
        deadline = time.monotonic() + seconds
        while not self._for_client:
            now = time.monotonic()
            if not self._due.empty():
                self._perform(self._due.get()())
            elif now > self._tick_at:
                self._tick_at = now + _TICK_SECONDS
                self._perform(self._stage.tick(0.0))
                self._perform(self._coordinator.tick(time.time()))
            elif now >= deadline:
                return None
            elif self._stage.busy:
                self._perform(self._stage.work())
            else:
                try:
                    step = self._due.get(timeout=deadline - now)
                except queue.Empty:
                    return None
                self._perform(step())
        return self._for_client.popleft()

    def close(self) -> None:
        """A solver that still ran when the interpreter ends could crash it, so it gets a moment to stop."""
        self._stage.close()
        self._threads.wait(_JOIN_SECONDS)

    def _offer(self, ask: Ask, place: HeldFile | GraphData) -> list[Instruction]:
        if ask.graph not in self._places:
            kept = set(map(digest_in, self._coordinator.graphs))
            self._places = {digest: self._places[digest] for digest in kept & self._places.keys()}
            self._watches = {digest: self._watches[digest] for digest in kept & self._watches.keys()}
        self._places[ask.graph] = place
        if isinstance(place, HeldFile):
            watch = self._watches[ask.graph] = self._watches.get(ask.graph) or IndexWatch(ask.graph)
            ask = ask._replace(graph=watch.key())
            self._for_client.extend(Reply(ask.id, Note(note), False) for note in watch.take_notes())
        return self._to_coordinator(_CLIENT, ask)

    def _post(self, message: Message) -> None:
        self._due.put(partial(self._stage.handle, message))

    def _to_coordinator(self, peer: bytes, message: Message) -> list[Instruction]:
        return self._coordinator.handle(peer, message, time.time())

    def _perform(self, instructions: list[Instruction]) -> None:
        for instruction in instructions:
            match instruction:
                case Send(Route.COORDINATOR, message):
                    self._perform(self._to_coordinator(_STAGE, message))
                case Send(_, message, peer) if peer == _CLIENT:
                    if message != PING:
                        self._for_client.append(message)
                case Send(_, message):
                    self._post(message)
                case Background():
                    self._threads.run(instruction)
                case Load(key):
                    self._threads.run(Background(partial(loading.loaded, key, self._places.__getitem__)))
