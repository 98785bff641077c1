"""A stage as a process: its sockets and its loop. It reads its plan from standard input.

It mends nothing. Cut off from the coordinator, it exits, and its supervisor starts a fresh one.
"""

import asyncio
import ctypes
import gc
import json
import os
import signal
import socket as network
import sys
import time
from functools import partial
from typing import Any, NoReturn

import zmq

from actors._errors import ActorsError, ChainError
from actors._graphs.functions import KEY, Offer
from actors._heap import give_back_free_memory
from actors._logic.instructions import Background, Instruction, Load, Log, Route, Send
from actors._logic.ring import LINK_PATIENCE
from actors._messages import (
    LEAVE,
    SHUTDOWN,
    Failure,
    Identity,
    Level,
    Membership,
    Message,
    Note,
    Result,
    Signal,
    Unusable,
    failure_of,
)
from actors._report import Reporter, reporting_to
from actors._runtime import plan, sockets
from actors._runtime.codec import Refused, decode
from actors._runtime.connection import from_json
from actors._runtime.mailbox import TICK, Mailbox
from actors._runtime.threads import Threads
from actors._version import VERSION
from actors._wording import in_shell

_PR_SET_PDEATHSIG = 1
_SWITCH_SECONDS = 0.001  # how long a thread may keep the GIL from the loop
_IDLE_LOAD = 0.02  # of a core
_LEAVE = object()


class _StageActor(Reporter):
    def __init__(self, stage_plan: plan.StagePlan) -> None:
        self._plan = stage_plan
        self._connection = connection = from_json(stage_plan.connection)
        context: zmq.Context = zmq.Context.instance()
        self._context = context
        self._inlet = sockets.new_socket(context, zmq.PULL)
        self._addresses = sockets.bind_local(self._inlet, stage_plan.socket_path), self._listen()
        control, broadcast = connection.endpoints
        self._control = sockets.connect(sockets.new_socket(context, zmq.DEALER), control, connection.keys)
        found = sockets.connect(sockets.new_socket(context, zmq.SUB), broadcast, connection.keys)
        self._outlets: dict[bytes, zmq.Socket] = {}  # by address
        self._mailbox = Mailbox([found, self._control, self._inlet], self._handle, self._work)
        self._threads = Threads(self._mailbox.post)
        self._silence = 0
        self._running = self._heard = self._idle = False

    def note(self, text: str) -> None:
        _say(text)
        if self._running:
            self._mailbox.post(Note(text))

    async def run(self) -> None:
        loop = asyncio.get_running_loop()
        loop.add_reader(sys.stdin, os._exit, plan.DISMISSED)  # The supervisor has closed the pipe, or died.
        starting = loop.run_in_executor(None, self._start_logic)
        while not starting.done():
            _say(plan.ALIVE)
            await asyncio.wait([starting], timeout=self._connection.heartbeat)
        self._stage, self._running = starting.result(), True
        self._clocks = time.monotonic(), time.process_time()
        sys.setswitchinterval(_SWITCH_SECONDS)
        loop.add_signal_handler(signal.SIGTERM, self._mailbox.post, _LEAVE)
        await self._mailbox.run(self._connection.heartbeat)

    def _listen(self) -> str:
        keys = self._connection.keys
        if self._plan.listen is None or keys is None:
            return ""
        self._guard = sockets.guard(self._context, keys)
        host, port, advertised = self._plan.listen
        return sockets.bind_tcp(self._inlet, host, port, advertised, keys.cluster_secret)

    def _start_logic(self) -> Any:
        """It may wait for a compiler, long enough to miss a heartbeat; hence a thread."""
        gc.disable()
        from actors import _questions
        from actors._algorithms.paths.searches import prepare_a_query
        from actors._logic.memory import Memory
        from actors._logic.stage import Stage
        from actors._runtime import arenas, loading

        _questions.import_all()
        prepare_a_query()
        gc.freeze()
        gc.enable()
        self._loading = loading
        shares = arenas.can_share()
        who = os.urandom(8).hex(), VERSION, network.gethostname(), os.getpid(), self._plan.supervisor
        identity = Identity(*who, shares, *self._addresses, 1)
        return Stage(identity, arenas.SharedMemory() if shares else Memory(), self._mailbox.post, time.time)

    def _work(self) -> bool:
        if busy := self._stage.busy:
            self._perform(self._stage.work())
        return busy

    def _handle(self, event: Any) -> None:
        if isinstance(event, list):
            self._receive(event)
        elif event is TICK:
            self._tick()
        elif event is _LEAVE:
            self._leave()
        else:
            self._perform(self._stage.handle(event))

    def _tick(self) -> None:
        self._silence += 1
        if self._silence > LINK_PATIENCE:
            _exit(plan.CUT_OFF, "the coordinator is silent")
        _say(plan.CONNECTED if self._heard else plan.ALIVE)
        (wall, used), self._clocks = self._clocks, (time.monotonic(), time.process_time())
        load = (self._clocks[1] - used) / max(self._clocks[0] - wall, self._connection.heartbeat)
        self._perform(self._stage.tick(load))
        was_idle, self._idle = self._idle, load < _IDLE_LOAD
        if self._idle and not was_idle:
            give_back_free_memory()

    def _receive(self, frames: list) -> None:
        try:
            message = decode(frames)
        except Refused as refusal:
            return _say(f"refused: {refusal}")
        match message:
            case Level():
                pass
            case Membership():
                self._follow(message)
            case Note(text):
                return _say(text)
            case Failure(message=text) if not self._heard:
                _exit(plan.UNFIT, text)
            case Signal() if message == SHUTDOWN:
                _exit(plan.DISMISSED)
        self._perform(self._stage.handle(message))

    def _follow(self, membership: Membership) -> None:
        """Each epoch gets new outlets, which drops whatever the old ones still held."""
        self._silence, self._heard = 0, True
        if membership.epoch == self._stage.membership.epoch:
            return
        while self._outlets:
            self._outlets.popitem()[1].close()
        for address in {ring.address for ring in (membership.ring, membership.host) if ring.ring_size > 1}:
            try:
                outlet = sockets.new_socket(self._context, zmq.PUSH)
                self._outlets[address.encode()] = sockets.connect(
                    outlet, address, self._connection.keys, True
                )
            except ChainError as error:
                _say(error.text)

    def _perform(self, instructions: list[Instruction]) -> None:
        for instruction in instructions:
            match instruction:
                case Send():
                    route, message, address = instruction
                    self._send(self._outlets.get(address) if route is Route.NEXT else self._control, message)
                case Background():
                    self._threads.run(instruction)
                case Load(key) if key.startswith(KEY):
                    self._threads.run(Background(partial(self._import, key), lasting=True))
                case Load(key):
                    get = partial(self._loading.obtain, self._connection)
                    self._threads.run(Background(partial(self._loading.loaded, key, get, get), lasting=True))
                case Log(text):
                    _say(text)

    def _import(self, key: str) -> Message:
        from actors._logic.stage import Loaded

        try:
            return Loaded(key, Offer(*self._plan.offer).open(key))  # type: ignore[arg-type]
        except Exception as error:
            return Unusable(key, failure_of(error).message)

    def _send(self, socket: zmq.Socket | None, message: Message) -> None:
        """A message that cannot go is missed by the next probe, and its task is issued again."""
        try:
            if socket is not None:
                sockets.send(socket, message)
        except zmq.Again:
            pass
        except (ActorsError, TypeError, OverflowError) as error:  # too large, or no fit message
            if isinstance(message, Result | Level):
                self._send(self._control, Result(message.task, failure_of(error), True))
        if socket is self._control:
            self._mailbox.sent_on(self._control)

    def _leave(self) -> NoReturn:
        self._send(self._control, LEAVE)
        self._context.destroy(linger=200)
        _exit(plan.CUT_OFF)


def _say(line: str) -> None:
    os.write(sys.stdout.fileno(), f"{in_shell(line)}\n".encode(errors="replace"))


def _exit(status: int, last_words: str = "") -> NoReturn:
    """At once: threads may be deep in a kernel, and nothing here needs saving."""
    if last_words:
        _say(last_words)
    os._exit(status)


async def _main(stage_plan: plan.StagePlan) -> None:
    try:
        actor = _StageActor(stage_plan)
        with reporting_to(actor):
            await actor.run()
    except ActorsError as error:
        _exit(plan.UNFIT, error.text)


if __name__ == "__main__":
    given = plan.StagePlan(*json.loads(sys.stdin.readline()))
    if sys.platform == "linux":  # A frozen stage cannot notice its supervisor's death, so the kernel must.
        ctypes.CDLL(None).prctl(_PR_SET_PDEATHSIG, signal.SIGKILL)
    if os.getppid() == given.parent:
        asyncio.run(_main(given))
