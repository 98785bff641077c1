"""The coordinator's loop: its sockets on one side, its logic on the other, and graph files in between."""

import asyncio
import logging
import time
from collections import deque
from collections.abc import Callable
from functools import partial
from typing import Any

import zmq

from actors import _questions
from actors._errors import ActorsError, ChainError, InputError
from actors._logic.coordinator import Coordinator
from actors._logic.instructions import Instruction, Log, Route, Send
from actors._logic.ring import Member
from actors._messages import (
    LEAVE,
    SHUTDOWN,
    STATUS,
    Ask,
    Blob,
    Fetch,
    Heartbeat,
    Message,
    Note,
    Piece,
    Reply,
    Signal,
    Tell,
    failure_of,
)
from actors._questions.generated import ExploreRequest
from actors._runtime import sockets
from actors._runtime.codec import PROTOCOL, Refused, decode, other_protocol
from actors._runtime.connection import Connection
from actors._runtime.graph_files import GraphFiles
from actors._runtime.mailbox import TICK, Mailbox
from actors._runtime.uploads import Upload, Uploads
from actors._store.header import DIGEST
from actors._wording import in_shell

MAX_REQUEST = 1 << 27  # bytes in one message from a client

log = logging.getLogger("actors")


class CoordinatorActor:
    def __init__(
        self,
        router: zmq.Socket,
        publisher: zmq.Socket,
        connection: Connection,
        supervisor: str,
        files: GraphFiles,
    ):
        _questions.import_all()
        self._router, self._publisher, self._connection, self._files = router, publisher, connection, files
        self._logic = Coordinator(supervisor)
        self._mailbox = Mailbox([router], self._handle)
        self._inlets: dict[Member, zmq.Socket] = {}
        self._uploads = Uploads()
        self._checking: dict[str, list[tuple[bytes, Ask | Tell]]] = {}  # what waits for each graph's index

    async def run(self) -> None:
        """Until `stop`, or a client's "shutdown"."""
        key = self._files.key_of(self._files.index_watch(self._files.default))
        self._perform(self._logic.preload(key, time.time()))
        try:
            await self._mailbox.run(self._connection.heartbeat)
        finally:
            self._say_goodbye()

    def stop(self) -> None:
        self._mailbox.close()

    def stage_died(self, pid: int) -> None:
        """Word from the supervisor, which knows sooner than the heartbeats do."""
        self._mailbox.post(partial(self._bury, pid))

    def _handle(self, event: Any) -> None:
        if isinstance(event, list):
            self._receive(event[0], event[1:])
        elif event is TICK:
            self._tick()
        else:
            event()
        self._mailbox.sent_on(self._router)

    def _bury(self, pid: int) -> None:
        ring = self._logic.ring
        for member in list(ring.members.values()):
            if (member.identity.supervisor, member.identity.pid) == (ring.supervisor, pid):
                self._perform(self._logic.gone(member.peer, time.time()))

    def _tick(self) -> None:
        self._perform(self._logic.tick(time.time()))
        self._files.keep_only([*self._logic.graphs, *self._checking])
        for member in self._inlets.keys() - self._logic.ring.members.values():
            self._inlets.pop(member).close()
        self._uploads.tick()

    def _receive(self, peer: bytes, frames: list[Blob]) -> None:
        from_stage = peer in self._logic.ring.members
        try:
            if not from_stage and sum(map(len, frames)) > MAX_REQUEST:
                raise InputError(f"a message is larger than the limit of {MAX_REQUEST:,} bytes")
            self._route(peer, decode(frames))
        except Exception as error:
            protocol = error.protocol if isinstance(error, Refused) else PROTOCOL
            if protocol != PROTOCOL:
                error = ChainError(other_protocol(protocol, "the coordinator", "this machine"))
            if not isinstance(error, InputError):
                log.warning("refused: %s", error, exc_info=not isinstance(error, ActorsError))
            self._send(peer, failure_of(error), protocol)
            self._perform(self._logic.gone(peer, time.time(), died=False))

    def _route(self, peer: bytes, message: Message) -> None:
        match message:
            case Ask():
                self._ask(peer, message)
            case Tell() if self._uploads.holds(peer, message) or self._holds(peer, message):
                pass
            case Signal() if message == STATUS:
                self._send(peer, self._logic.status(self._connection.pid))
            case Signal() if message == LEAVE:
                self._perform(self._logic.gone(peer, time.time(), died=False))
            case Signal() if message == SHUTDOWN:
                self._send(peer, self._logic.status(self._connection.pid))
                self.stop()
            case Fetch():
                self._send(peer, self._files.piece(message))
            case Piece():
                self._add_piece(self._uploads.awaiting(peer, message.digest), message)
            case _:
                self._perform(self._logic.handle(peer, message, time.time()))
                if isinstance(message, Heartbeat) and message.unusable:
                    self._files.keep_only([*self._logic.graphs, *self._checking])

    def _ask(self, peer: bytes, ask: Ask) -> None:
        try:
            if isinstance(ask.request, ExploreRequest):  # Each host says for itself whether it may run that.
                return self._perform(
                    self._logic.handle(peer, ask._replace(graph=ask.request.graph), time.time())
                )
            if not DIGEST.fullmatch(ask.graph):
                resolved = self._files.resolve(ask.graph)
                self._send(peer, Reply(ask.id, resolved, False))
                ask = ask._replace(graph=resolved.digest)
            if self._files.has(ask.graph):
                self._ask_with_index(peer, ask)
            elif wanted := self._uploads.hold(peer, ask):
                self._send(peer, wanted)
        except ActorsError as error:
            self._send(peer, Reply(ask.id, failure_of(error), True))

    def _ask_with_index(self, peer: bytes, ask: Ask) -> None:
        """A new index is read through in a thread, since heartbeats could not wait for that."""
        watch = self._files.index_watch(ask.graph)
        if ask.graph in self._checking:
            self._checking[ask.graph].append((peer, ask))
        elif not watch.is_current():
            self._checking[ask.graph] = [(peer, ask)]
            self._in_thread(watch.key, partial(self._end_check, ask.graph))
        else:
            key = self._files.key_of(watch)
            for note in watch.take_notes():
                self._send(peer, Reply(ask.id, Note(note), False))
            self._perform(self._logic.handle(peer, Ask(ask.id, key, ask.request), time.time()))

    def _holds(self, peer: bytes, tell: Tell) -> bool:
        for waiting in self._checking.values():
            if any(asker == peer and held.id == tell.id for asker, held in waiting):
                waiting.append((peer, tell))
                return True
        return False

    def _end_check(self, digest: str, error: BaseException | None) -> None:
        for peer, held in self._checking.pop(digest):
            self._resume(peer, held, error)

    def _in_thread(self, work: Callable[[], object], then: Callable[[BaseException | None], None]) -> None:
        running = asyncio.get_running_loop().run_in_executor(None, work)
        running.add_done_callback(lambda done: self._mailbox.post(partial(then, done.exception())))

    def _resume(self, peer: bytes, held: Ask | Tell, error: BaseException | None) -> None:
        if error is None:
            self._route(peer, held)
        elif isinstance(held, Ask):
            self._send(peer, Reply(held.id, failure_of(error), True))

    def _add_piece(self, upload: Upload, piece: Piece) -> None:
        try:
            upload.whole = upload.receiver.add(piece)
        except InputError as error:
            return self._end_upload(upload, error)
        if upload.whole:
            self._in_thread(upload.receiver.keep, partial(self._end_upload, upload))
        else:
            self._send(upload.peer, upload.receiver.wanted)

    def _end_upload(self, upload: Upload, error: BaseException | None) -> None:
        self._uploads.end(upload)
        for held in upload.waiting:
            self._resume(upload.peer, held, error)

    def _send(self, peer: bytes, message: Message, protocol: int = PROTOCOL) -> bool:
        """False if the connection has closed."""
        try:
            sockets.send(self._router, message, peer, protocol)
        except zmq.ZMQError:
            return False
        except InputError as error:  # An answer is too large.
            if not isinstance(message, Reply):
                raise
            return self._send(peer, Reply(message.id, failure_of(error), True))
        return True

    def _perform(self, instructions: list[Instruction]) -> None:
        pending = deque(instructions)
        while pending:
            instruction = pending.popleft()
            if isinstance(instruction, Log):
                log.info("%s", in_shell(instruction.text))
                continue
            assert isinstance(instruction, Send)
            route, message, peer = instruction
            if route is Route.PEER:
                if not self._send(peer, message):
                    pending += self._logic.gone(peer, time.time())
            elif route is Route.EVERYONE:
                sockets.send(self._publisher, message)
            elif member := self._logic.ring.members.get(peer):
                self._push(member, message)

    def _push(self, member: Member, message: Message) -> None:
        """A message that cannot go is missed by the next probe, and its task is issued again."""
        try:
            if member not in self._inlets:
                address = self._logic.ring.address_of(member, self._logic.ring.supervisor)
                inlet = sockets.new_socket(self._router.context, zmq.PUSH)
                self._inlets[member] = sockets.connect(inlet, address, self._connection.keys, to_stage=True)
            sockets.send(self._inlets[member], message)
        except (ChainError, zmq.Again):
            pass

    def _say_goodbye(self) -> None:
        uploads = list(self._uploads.under_way.values())
        for peer in {*self._logic.clients, *(upload.peer for upload in uploads)}:
            self._send(peer, failure_of(ChainError("the chain was stopped")))
        for peer in self._logic.ring.members:
            self._send(peer, SHUTDOWN)
        for upload in uploads:
            self._uploads.end(upload)
        for inlet in self._inlets.values():
            inlet.close()
