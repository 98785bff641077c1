"""A client's line to a coordinator, which notices when nobody is at the other end."""

import contextlib
import time
from typing import Protocol

import zmq

from actors._errors import ChainError
from actors._messages import PING, Message, Signal
from actors._runtime import sockets
from actors._runtime.codec import decode
from actors._runtime.connection import Connection

_UNANSWERED_PINGS = 15
_CONNECT_RETRIES = 20  # a tenth of a second or so apart
_REFUSALS = (
    zmq.EVENT_HANDSHAKE_FAILED_AUTH
    | zmq.EVENT_HANDSHAKE_FAILED_PROTOCOL
    | zmq.EVENT_HANDSHAKE_FAILED_NO_DETAIL
)
_EVENTS = _REFUSALS | zmq.EVENT_HANDSHAKE_SUCCEEDED | zmq.EVENT_DISCONNECTED | zmq.EVENT_CONNECT_RETRIED


class Link(Protocol):
    """Carries one question at a time."""

    def send(self, message: Message) -> None: ...

    def receive(self, seconds: float) -> Message | None:
        """None if nothing came in that time."""

    def close(self) -> None: ...


class SocketLink:
    def __init__(self, connection: Connection) -> None:
        self._address = connection.endpoints.control
        self._heartbeat = connection.heartbeat
        self._socket = sockets.new_socket(zmq.Context.instance(), zmq.DEALER)
        self._monitor = self._socket.get_monitor_socket(_EVENTS)
        self._poller = zmq.Poller()
        self._poller.register(self._socket, zmq.POLLIN)
        self._poller.register(self._monitor, zmq.POLLIN)
        self._admitted = False
        self._retries = self._pings = 0
        self._ping_at = time.monotonic() + self._heartbeat
        sockets.connect(self._socket, self._address, connection.keys)

    def send(self, message: Message) -> None:
        with contextlib.suppress(zmq.Again):  # ZeroMQ gave the connection up; `receive` says why.
            sockets.send(self._socket, message)

    def receive(self, seconds: float) -> Message | None:
        if time.monotonic() >= self._ping_at:
            self._ping()
        ready = dict(self._poller.poll(int(min(seconds, self._heartbeat) * 1000)))
        if self._socket in ready:
            self._pings, self._admitted = 0, True
            message = decode(self._socket.recv_multipart())
            return None if isinstance(message, Signal) and message == PING else message
        if self._monitor in ready:
            self._consider(int.from_bytes(self._monitor.recv_multipart()[0][:2], "little"))
        return None

    def close(self) -> None:
        if not self._socket.closed:
            self._socket.disable_monitor()
            self._socket.close(linger=100 if self._admitted else 0)  # long enough for a last "cancel"
        self._monitor.close(linger=0)

    def _ping(self) -> None:
        self._pings += 1
        if self._pings > _UNANSWERED_PINGS:
            raise ChainError(f"the coordinator at {self._address} does not answer")
        self._ping_at = time.monotonic() + self._heartbeat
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
        else:
            raise ChainError(
                f"the coordinator at {self._address} refused our keys; copy its connection file again"
            )
