"""A coordinator and a stage in the caller's own process, behind the same line as a running chain."""

import os
import queue
import threading
import time
from collections import deque
from functools import partial
from pathlib import Path

from actors._graphs.graph import GraphData
from actors._logic.coordinator import Coordinator
from actors._logic.instructions import Background, Instruction, Load, Route, Send
from actors._logic.memory import Memory
from actors._logic.stage import Stage
from actors._messages import Identity, Message
from actors._runtime import children, chores
from actors._version import VERSION

_CLIENT, _STAGE = b"client", b"stage"
_MOST_THREADS = 8
_TICK_SECONDS = 1.0
_JOIN_SECONDS = 2.0


class InProcessLink:
    """The actors run while the caller waits in `receive`. `sources` says where each digest's graph is."""

    def __init__(self) -> None:
        identity = Identity(
            "", VERSION, "", os.getpid(), "", True, "", "", min(children.cores(), _MOST_THREADS)
        )
        self.sources: dict[str, Path | GraphData] = {}
        self._for_stage: queue.SimpleQueue[Message] = queue.SimpleQueue()
        self._for_client: deque[Message] = deque()
        self._threads: list[threading.Thread] = []
        self._coordinator = Coordinator("")
        self._stage = Stage(identity, Memory(), self._for_stage.put, time.time)
        self._tick()

    def send(self, message: Message) -> None:
        self._perform(self._coordinator.handle(_CLIENT, message, time.time()))

    def receive(self, seconds: float) -> Message | None:
        deadline = time.monotonic() + seconds
        while not self._for_client:
            if self._for_stage.empty() and time.monotonic() > self._tick_at:
                self._tick()
            try:
                wait = 0.0 if self._stage.busy else max(0.0, deadline - time.monotonic())
                self._perform(self._stage.handle(self._for_stage.get(wait > 0, wait)))
            except queue.Empty:
                if self._stage.busy:
                    self._perform(self._stage.work())
            if not self._for_client and time.monotonic() >= deadline:
                return None
        return self._for_client.popleft()

    def close(self) -> None:
        """A solver that still ran when the interpreter ends could crash it, so it gets a moment to stop."""
        self._stage.close()
        deadline = time.monotonic() + _JOIN_SECONDS
        for thread in self._threads:
            thread.join(max(0.0, deadline - time.monotonic()))

    def _tick(self) -> None:
        self._tick_at = time.monotonic() + _TICK_SECONDS
        self._perform(self._stage.tick(0.0))
        self._perform(self._coordinator.tick(time.time()))

    def _perform(self, instructions: list[Instruction]) -> None:
        for instruction in instructions:
            match instruction:
                case Send(Route.COORDINATOR, message):
                    self._perform(self._coordinator.handle(_STAGE, message, time.time()))
                case Send(_, message, peer) if peer == _CLIENT:
                    self._for_client.append(message)
                case Send(_, message):
                    self._for_stage.put(message)
                case Background():
                    thread = chores.in_thread(partial(chores.result_of, instruction), self._for_stage.put)
                    self._threads = [*filter(threading.Thread.is_alive, self._threads), thread]
                case Load(digest):
                    self._for_stage.put(chores.loaded(digest, partial(self.sources.__getitem__, digest)))
