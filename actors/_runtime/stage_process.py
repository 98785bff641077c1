"""A stage as a process: its sockets and its loop. It reads its plan from standard input.

It mends nothing. Cut off from the coordinator, it exits, and its supervisor starts a fresh one.
"""

import asyncio
import ctypes
import fcntl
import gc
import json
import os
import signal
import socket as network
import sys
import time
from functools import partial
from pathlib import Path
from typing import Any, NoReturn

import zmq

from actors._errors import ActorsError, ChainError
from actors._home import cache_folder
from actors._logic.instructions import Background, Instruction, Load, Log, Route, Send
from actors._logic.ring import LINK_PATIENCE
from actors._messages import (
    SHUTDOWN,
    Failure,
    Identity,
    Level,
    Message,
    Note,
    Piece,
    Result,
    Roster,
    Signal,
    error_of,
    failure_of,
)
from actors._report import Reporter, reporting_to
from actors._runtime import plan, sockets
from actors._runtime.codec import Refused, decode
from actors._runtime.connection import Connection, from_json
from actors._runtime.link import SocketLink
from actors._runtime.mailbox import TICK, Mailbox
from actors._store.atomic import prepare_folder
from actors._store.catalog import find_digest
from actors._store.transfer import Receiver
from actors._version import VERSION

_PR_SET_PDEATHSIG = 1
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
        self._found = sockets.connect(sockets.new_socket(context, zmq.SUB), broadcast, connection.keys)
        self._outlet: zmq.Socket | None = None
        self._mailbox = Mailbox(self._found, self._control, self._inlet)
        self._silence = 0
        self._heard = False

    def note(self, text: str) -> None:
        _say(text)
        self._mailbox.post(Note(text))

    async def run(self) -> NoReturn:
        loop = asyncio.get_running_loop()
        loop.add_reader(sys.stdin, os._exit, plan.DISMISSED)  # The supervisor has closed the pipe, or died.
        starting = loop.run_in_executor(None, self._start_logic)
        while not starting.done():
            _say(plan.ALIVE)
            await asyncio.wait([starting], timeout=self._connection.heartbeat)
        self._stage = stage = starting.result()
        self._clocks = time.monotonic(), time.process_time()
        loop.add_signal_handler(signal.SIGTERM, self._mailbox.post, _LEAVE)
        self._beating = asyncio.create_task(self._mailbox.beat(self._connection.heartbeat))
        while True:
            event = await self._mailbox.receive(wait=not stage.busy)
            for instruction in stage.work() if event is None else self._handle(event):
                self._perform(instruction)

    def _listen(self) -> str:
        keys = self._connection.keys
        if self._plan.listen is None or keys is None:
            return ""
        self._guard = sockets.guard(self._context, keys)
        host, port, advertised = self._plan.listen
        return sockets.bind_tcp(self._inlet, host, port, advertised, keys.cluster_secret)

    def _start_logic(self) -> Any:
        """Imports numba, which takes long enough to miss a heartbeat; hence a thread."""
        gc.disable()
        from actors._logic.memory import Memory
        from actors._logic.stage import Stage
        from actors._runtime import arenas, chores
        from actors._runtime.warm_up import warm_up

        warm_up()
        gc.freeze()
        gc.enable()
        self._chores = chores
        shares = arenas.can_share()
        who = os.urandom(8).hex(), VERSION, network.gethostname(), os.getpid(), self._plan.family
        identity = Identity(*who, shares, *self._addresses, 1)
        return Stage(identity, arenas.SharedMemory() if shares else Memory(), self._mailbox.post, time.time)

    def _handle(self, event: Any) -> list[Instruction]:
        if event is TICK:
            self._silence += 1
            if self._silence > LINK_PATIENCE:
                _exit(plan.CUT_OFF, "the coordinator is silent")
            _say(plan.CONNECTED if self._heard else plan.ALIVE)
            (wall, used), self._clocks = self._clocks, (time.monotonic(), time.process_time())
            return self._stage.tick(
                (self._clocks[1] - used) / max(self._clocks[0] - wall, self._connection.heartbeat)
            )
        if event is _LEAVE:
            self._leave()
        if not isinstance(event, list):
            return self._stage.handle(event)
        try:
            message = decode(event)
        except Refused as refusal:
            return [Log(f"refused: {refusal}")]
        match message:
            case Roster():
                self._follow(message)
            case Note(text):
                return [Log(text)]
            case Failure(message=text) if not self._heard:
                _exit(plan.UNFIT, text)
            case Signal() if message == SHUTDOWN:
                _exit(plan.DISMISSED)
        return self._stage.handle(message)

    def _follow(self, roster: Roster) -> None:
        """Each epoch gets a new outlet, which drops whatever the old one still held."""
        self._silence, self._heard = 0, True
        if roster.epoch == self._stage.roster.epoch:
            return
        if self._outlet is not None:
            self._outlet.close()
        self._outlet = None
        try:
            if roster.size:
                outlet = sockets.new_socket(self._context, zmq.PUSH)
                self._outlet = sockets.connect(outlet, roster.next_address, self._connection.keys, True)
        except ChainError as error:
            _say(str(error))

    def _perform(self, instruction: Instruction) -> None:
        match instruction:
            case Send(route, message):
                self._send(self._outlet if route is Route.NEXT else self._control, message)
            case Background():
                self._chores.in_thread(partial(self._chores.result_of, instruction), self._mailbox.post)
            case Load(digest):
                find = partial(_obtain, self._connection, digest)
                self._chores.in_thread(partial(self._chores.loaded, digest, find), self._mailbox.post)
            case Log(text):
                _say(text)

    def _send(self, socket: zmq.Socket | None, message: Message) -> None:
        """A message that cannot go is missed by the next knock, and its task is issued again."""
        try:
            if socket is not None:
                sockets.send(socket, message)
        except zmq.Again:
            pass
        except ActorsError as error:
            if isinstance(message, Result | Level):
                sockets.send(self._control, Result(message.task, failure_of(error), True))

    def _leave(self) -> NoReturn:
        self._send(self._control, SHUTDOWN)
        self._context.destroy(linger=200)
        _exit(plan.CUT_OFF)


def _obtain(connection: Connection, digest: str) -> Path:
    """The graph's file on this host. One stage fetches it while the others wait, so all map one copy."""
    if path := find_digest(digest):
        return path
    prepare_folder(cache_folder())
    with (cache_folder() / "lock").open("w") as lock:
        fcntl.flock(lock, fcntl.LOCK_EX)
        while not (path := find_digest(digest)):
            if path := _download(connection, digest):
                break
    return path


def _download(connection: Connection, digest: str) -> Path | None:
    """None if the network failed, which says nothing against the graph."""
    receiver, link = Receiver(digest), SocketLink(connection)
    try:
        while True:
            link.send(receiver.wanted)
            try:
                while (reply := link.receive(connection.heartbeat)) is None:
                    pass
            except ChainError:
                return None
            if isinstance(reply, Failure):
                raise error_of(reply)
            if isinstance(reply, Piece) and receiver.add(reply):
                return receiver.keep()
    finally:
        link.close()
        receiver.discard()


def _say(line: str) -> None:
    os.write(sys.stdout.fileno(), f"{line}\n".encode(errors="replace"))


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
        _exit(plan.UNFIT, str(error))


if __name__ == "__main__":
    given = plan.StagePlan(*json.loads(sys.stdin.readline()))
    if sys.platform == "linux":  # A frozen stage cannot notice its supervisor's death, so the kernel must.
        ctypes.CDLL(None).prctl(_PR_SET_PDEATHSIG, signal.SIGKILL)
    if os.getppid() == given.supervisor:
        asyncio.run(_main(given))
