"""A link to a coordinator in another process. It sends graphs on demand, and notices when nobody answers."""

import time
import weakref

import zmq

from actors._errors import ChainError
from actors._messages import PING, Ask, Fetch, Message, Signal
from actors._report import reporter
from actors._runtime import addresses, sockets
from actors._runtime.codec import PROTOCOL, Refused, decode, other_protocol
from actors._runtime.connection import Connection
from actors._store.held import HeldFile

_UNANSWERED_PINGS = 15
_CONNECT_RETRIES = 3
_FIRST_PAUSE, _LONGEST_PAUSE = (
    250,
    1 << 29,
)  # ms between two tries. It doubles, so an idle link comes to rest.
_REFUSALS = zmq.EVENT_HANDSHAKE_FAILED_AUTH | zmq.EVENT_HANDSHAKE_FAILED_PROTOCOL
_CLOSINGS = zmq.EVENT_HANDSHAKE_FAILED_NO_DETAIL | zmq.EVENT_DISCONNECTED
_EVENTS = _REFUSALS | _CLOSINGS | zmq.EVENT_HANDSHAKE_SUCCEEDED | zmq.EVENT_CONNECT_RETRIED
_READABLE = int(zmq.POLLIN)


class SocketLink:
    def __init__(self, connection: Connection) -> None:
        self._address = connection.endpoints.control
        self.heartbeat = connection.heartbeat
        self._socket = sockets.new_socket(zmq.Context.instance(), zmq.DEALER)
        self._socket.reconnect_ivl, self._socket.reconnect_ivl_max = _FIRST_PAUSE, _LONGEST_PAUSE
        self._monitor = sockets.monitor_of(self._socket, _EVENTS)
        self._polled = [(self._socket, _READABLE), (self._monitor, _READABLE)]
        self._files: weakref.WeakValueDictionary[str, HeldFile] = weakref.WeakValueDictionary()
        self._admitted = False
        self._retries = self._pings = 0
        self._ping_at = time.monotonic() + self.heartbeat
        sockets.connect(self._socket, self._address, connection.keys)

    @property
    def descriptors(self) -> list[int]:
        """When one is readable, and after any send, call `receive(0)` until it gives None."""
        return [self._socket.fileno(), self._monitor.fileno()]

    def ask(self, ask: Ask, place: HeldFile | None) -> None:
        if place is not None:
            self._files[ask.graph] = place
        self.send(ask)

    def send(self, message: Message) -> None:
        try:  # noqa: SIM105 (`suppress` costs a tenth of a send)
            sockets.send(self._socket, message)
        except zmq.Again:  # ZeroMQ gave the connection up; `receive` says why.
            pass

    def receive(self, seconds: float) -> Message | None:
        if time.monotonic() >= self._ping_at:
            self._ping()
        if seconds:
            zmq.zmq_poll(self._polled, int(min(seconds, self.heartbeat) * 1000))
        while frames := sockets.receive(self._socket):
            self._pings, self._admitted = 0, True
            message = self._decoded(frames)
            if isinstance(message, Fetch):
                self._upload(message)
            elif not isinstance(message, Signal):
                return message
        while frames := sockets.receive(self._monitor):
            self._consider(int.from_bytes(frames[0][:2], "little"))
        return None

    def close(self) -> None:
        if not self._socket.closed:
            self._socket.disable_monitor()
            self._socket.close(linger=100 if self._admitted else 0)  # long enough for a last "cancel"
        self._monitor.close(linger=0)

    def _decoded(self, frames: list) -> Message:
        try:
            return decode(frames)
        except Refused as refusal:
            if refusal.protocol == PROTOCOL:
                raise
            raise ChainError(other_protocol(refusal.protocol, "this machine", "the coordinator")) from None

    def _upload(self, wanted: Fetch) -> None:
        from actors._store.transfer import piece_of

        if (file := self._files.get(wanted.digest)) is None:
            raise ChainError("the chain no longer has this graph")
        piece = piece_of(file, wanted)
        reporter().progress("Sending the graph", piece.offset, piece.total)
        self.send(piece)

    def _ping(self) -> None:
        self._pings += 1
        if self._pings > _UNANSWERED_PINGS:
            raise ChainError(f"the coordinator at {self._address} does not answer")
        self._ping_at = time.monotonic() + self.heartbeat
        self.send(PING)

    def _consider(self, event: int) -> None:
        if event == zmq.EVENT_HANDSHAKE_SUCCEEDED:
            self._admitted = True
        elif event == zmq.EVENT_CONNECT_RETRIED:
            self._retries += 1
            if self._retries > _CONNECT_RETRIES:
                raise ChainError(f"no coordinator can be reached at {self._address}")
        elif self._admitted or self._address.startswith("ipc"):
            raise ChainError(f"the coordinator at {self._address} has gone away")
        elif event & _REFUSALS or _greets(self._address):
            raise ChainError(
                f"the coordinator at {self._address} refused our keys; copy its connection file again"
            )
        else:
            raise ChainError(
                f"{self._address} takes the connection, but no coordinator answers there; "
                "if it is a tunnel or a proxy, check its far end"
            )


def _greets(address: str) -> bool:
    """Whether ZeroMQ is behind this port. One that cannot read our key hangs up as a dead tunnel does."""
    import socket

    try:
        with socket.create_connection(addresses.host_and_port(address), timeout=2) as probe:
            return probe.recv(1) == b"\xff"
    except OSError:
        return False
