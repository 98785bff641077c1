"""The coordinator's loop: its sockets on one side, its logic on the other, and graph files in between."""

import asyncio
import logging
import time
from collections import deque
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from typing import Any

import zmq

from actors._errors import ActorsError, ChainError, InputError
from actors._logic.coordinator import Coordinator
from actors._logic.instructions import Instruction, Log, Route, Send
from actors._logic.ring import PATIENCE, Member
from actors._messages import (
    SHUTDOWN,
    STATUS,
    Answer,
    Fetch,
    Message,
    Piece,
    Question,
    Signal,
    Unusable,
    failure_of,
)
from actors._runtime import sockets
from actors._runtime.codec import decode
from actors._runtime.connection import Connection
from actors._runtime.mailbox import TICK, Mailbox
from actors._runtime.shelf import Shelf
from actors._store.transfer import Receiver

MAX_REQUEST = 1 << 27  # bytes in one message from a client
_MOST_UPLOADS = 16
_UPLOAD_PATIENCE = 6 * PATIENCE  # heartbeats

log = logging.getLogger("actors")


@dataclass
class _Upload:
    """A question that waits for its graph."""

    question: Question
    receiver: Receiver
    silence: int = 0
    whole: bool = False


class CoordinatorActor:
    def __init__(
        self, router: zmq.Socket, publisher: zmq.Socket, connection: Connection, family: str, shelf: Shelf
    ):
        self._router, self._publisher, self._connection, self._shelf = router, publisher, connection, shelf
        self._logic = Coordinator(family)
        self._mailbox = Mailbox(router)
        self._inlets: dict[Member, zmq.Socket] = {}
        self._uploads: dict[bytes, _Upload] = {}
        self._running = True

    async def run(self) -> None:
        """Until `stop`, or a client's "shutdown"."""
        beating = asyncio.create_task(self._mailbox.beat(self._connection.heartbeat))
        self._perform(self._logic.preload(self._shelf.default, time.time()))
        try:
            while self._running:
                event = await self._mailbox.receive()
                if isinstance(event, list):
                    self._receive(event[0], event[1:])
                elif event is TICK:
                    self._tick()
                else:
                    event()
        finally:
            beating.cancel()
            self._say_goodbye()

    def stop(self) -> None:
        self._mailbox.post(partial(setattr, self, "_running", False))

    def stage_died(self, pid: int) -> None:
        """Word from the supervisor, which knows sooner than the heartbeats do."""
        self._mailbox.post(partial(self._bury, pid))

    def _bury(self, pid: int) -> None:
        ring = self._logic.ring
        for member in list(ring.members.values()):
            if (member.identity.family, member.identity.pid) == (ring.family, pid):
                self._perform(self._logic.gone(member.peer, time.time()))

    def _tick(self) -> None:
        self._perform(self._logic.tick(time.time()))
        self._shelf.keep_only(self._logic.graphs)
        for member in self._inlets.keys() - self._logic.ring.members.values():
            self._inlets.pop(member).close()
        for peer, upload in list(self._uploads.items()):
            upload.silence += 1
            if upload.silence > _UPLOAD_PATIENCE and not upload.whole:
                self._uploads.pop(peer).receiver.discard()

    def _receive(self, peer: bytes, frames: list[bytes]) -> None:
        from_stage = peer in self._logic.ring.members
        try:
            if not from_stage and sum(map(len, frames)) > MAX_REQUEST:
                raise InputError(f"a message is larger than the limit of {MAX_REQUEST:,} bytes")
            self._route(peer, decode(frames), from_stage)
        except Exception as error:
            if not isinstance(error, InputError):
                log.warning("refused: %s", error, exc_info=not isinstance(error, ActorsError))
            self._reply(peer, failure_of(error))
            self._perform(self._logic.gone(peer, time.time(), died=False))

    def _route(self, peer: bytes, message: Message, from_stage: bool) -> None:
        match message:
            case Signal() if message == STATUS:
                self._reply(peer, Answer(self._logic.status() | {"pid": self._connection.pid}))
            case Signal() if message == SHUTDOWN and from_stage:
                self._perform(self._logic.gone(peer, time.time(), died=False))
            case Signal() if message == SHUTDOWN:
                self._reply(peer, Answer({}))
                self._running = False
            case Fetch():
                self._reply(peer, self._shelf.piece(message))
            case Piece():
                self._add_piece(peer, message)
            case _ if isinstance(message, Question):
                self._ask(peer, message)
            case _:
                self._perform(self._logic.handle(peer, message, time.time()))
                if isinstance(message, Unusable):
                    self._shelf.keep_only(self._logic.graphs)

    def _ask(self, peer: bytes, question: Question) -> None:
        if digest := self._shelf.digest_of(question.graph):
            return self._perform(self._logic.handle(peer, question._replace(graph=digest), time.time()))
        if peer in self._uploads or len(self._uploads) >= _MOST_UPLOADS:
            raise ChainError("the coordinator is receiving too many graphs; try again soon")
        self._uploads[peer] = upload = _Upload(question, Receiver(question.graph))
        self._reply(peer, upload.receiver.wanted)

    def _add_piece(self, peer: bytes, piece: Piece) -> None:
        upload = self._uploads.get(peer)
        if upload is None or upload.whole:
            raise ChainError("no graph is awaited from this client")
        upload.silence = 0
        try:
            upload.whole = upload.receiver.add(piece)
        except InputError:
            self._uploads.pop(peer).receiver.discard()
            raise
        if not upload.whole:
            return self._reply(peer, upload.receiver.wanted)
        checking = asyncio.get_running_loop().run_in_executor(None, upload.receiver.keep)
        checking.add_done_callback(
            lambda done: self._mailbox.post(partial(self._uploaded, peer, done.result))
        )

    def _uploaded(self, peer: bytes, outcome: Callable[[], Any]) -> None:
        upload = self._uploads.pop(peer)
        upload.receiver.discard()
        try:
            outcome()
            self._ask(peer, upload.question)
        except ActorsError as error:
            self._reply(peer, failure_of(error))

    def _reply(self, peer: bytes, message: Message) -> None:
        self._perform([Send(Route.PEER, message, peer)])

    def _perform(self, instructions: list[Instruction]) -> None:
        pending = deque(instructions)
        while pending:
            match pending.popleft():
                case Send(Route.PEER, message, peer):
                    try:
                        sockets.send(self._router, message, peer)
                    except zmq.ZMQError:  # The connection has closed.
                        pending += self._logic.gone(peer, time.time())
                case Send(Route.INLET, message, peer) if member := self._logic.ring.members.get(peer):
                    self._push(member, message)
                case Send(Route.EVERYONE, message):
                    sockets.send(self._publisher, message)
                case Log(text):
                    log.info("%s", text)

    def _push(self, member: Member, message: Message) -> None:
        """A message that cannot go is missed by the next knock, and its task is issued again."""
        try:
            if member not in self._inlets:
                address = self._logic.ring.address_of(member, self._logic.ring.family)
                inlet = sockets.new_socket(self._router.context, zmq.PUSH)
                self._inlets[member] = sockets.connect(inlet, address, self._connection.keys, to_stage=True)
            sockets.send(self._inlets[member], message)
        except (ChainError, zmq.Again):
            pass

    def _say_goodbye(self) -> None:
        self._mailbox.close()
        for peer in [*self._logic.jobs, *self._uploads]:
            self._reply(peer, failure_of(ChainError("the chain was stopped")))
        for peer in list(self._logic.ring.members):
            self._reply(peer, SHUTDOWN)
        for upload in self._uploads.values():
            upload.receiver.discard()
        for inlet in self._inlets.values():
            inlet.close()
