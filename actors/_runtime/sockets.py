"""The one place where sockets are made, so that every option is set on purpose and no TCP lacks CURVE."""

import os
from typing import Any

import zmq
import zmq.backend

from actors._errors import ChainError, InputError
from actors._messages import Blob, Message
from actors._runtime import addresses
from actors._runtime.codec import MAX_FRAME, PROTOCOL, encode
from actors._runtime.connection import Keys
from actors._wording import local

_SEND_BUFFER = 1 << 21
_PUBLISHED = 10_000


def new_socket(context: zmq.Context, kind: int) -> zmq.Socket:
    """No send blocks, since a ring that blocks can deadlock. The coordinator bounds what is in flight."""
    socket = context.socket(kind)  # known to the context, so that `destroy` closes it
    socket.linger = 0
    socket.maxmsgsize = MAX_FRAME
    socket.sndhwm = _PUBLISHED if kind == zmq.PUB else 0
    socket.tcp_keepalive = 1
    if kind == zmq.ROUTER:
        socket.router_mandatory = 1
    if kind == zmq.SUB:
        socket.subscribe(b"")
    return socket


def monitor_of(socket: zmq.Socket, events: int) -> zmq.Socket:
    """Its queue has no limit: a full one would block the context's I/O thread, and so all of its sockets."""
    address = f"inproc://monitor-{os.urandom(8).hex()}"
    socket.monitor(address, events)
    monitor = new_socket(socket.context, zmq.PAIR)
    monitor.rcvhwm = 0
    monitor.connect(address)
    return monitor


def connect(socket: zmq.Socket, address: str, keys: Keys | None, to_stage: bool = False) -> zmq.Socket:
    try:
        if not address.startswith("ipc://"):
            if keys is None or not address.startswith("tcp://"):
                raise ChainError(f"{address!r} cannot be reached without keys")
            socket.curve_serverkey = (keys.cluster_public if to_stage else keys.coordinator_public).encode()
            socket.curve_publickey = keys.cluster_public.encode()
            socket.curve_secretkey = keys.cluster_secret.encode()
            socket.ipv6 = "[" in address
        else:
            socket.sndbuf = _SEND_BUFFER
        socket.connect(address)
    except (zmq.ZMQError, ChainError) as error:
        socket.close()
        raise ChainError(f"cannot connect to {local(address, 'the chain')}: {error}") from None
    return socket


def bind_local(socket: zmq.Socket, path: object) -> str:
    """The folder's permissions are the guard. Call this before `bind_tcp`: a listener keeps the options
    that the socket had when it was bound."""
    socket.sndbuf = _SEND_BUFFER
    socket.bind(f"ipc://{path}")
    socket.sndbuf = -1
    return f"ipc://{path}"


def bind_tcp(socket: zmq.Socket, host: str, port: int, advertised: str, secret_key: str) -> str:
    """Returns the address that others connect to. Port 0 takes a free one. The context must be guarded."""
    socket.curve_server = True
    socket.curve_secretkey = secret_key.encode()
    socket.zap_domain = b"actors"
    try:
        number = addresses.to_bind(host)
        socket.ipv6 = ":" in number
        socket.bind(addresses.tcp_address(number, port or "*", False))
    except (zmq.ZMQError, OSError, UnicodeError) as error:
        raise InputError(f"cannot listen on {host}{f' port {port}' if port else ''}: {error}") from None
    bound = socket.getsockopt_string(zmq.LAST_ENDPOINT).rpartition(":")[2]
    return addresses.tcp_address(
        advertised, bound, ":" in number and not advertised.replace(".", "").isdigit()
    )


def guard(context: zmq.Context, keys: Keys) -> Any:
    """Admit the cluster's key alone: CURVE by itself admits anyone who knows the server's public key.

    Runs as a task of the current event loop, until `stop` is called on what it returns.
    """
    import hmac

    import zmq.asyncio
    from zmq.auth.asyncio import AsyncioAuthenticator

    class Members:
        @staticmethod
        def callback(domain: str, key: bytes) -> bool:
            return hmac.compare_digest(key, keys.cluster_public.encode())

    authenticator = AsyncioAuthenticator(zmq.asyncio.Context.shadow(context.underlying))
    authenticator.configure_curve_callback("actors", Members)
    authenticator.start()
    return authenticator


def send(socket: zmq.Socket, message: Message, peer: bytes = b"", protocol: int = PROTOCOL) -> None:
    *first, last = encode(message, protocol)
    if peer:
        _send(socket, peer, _MORE)
    for frame in first:
        _send(socket, _uncopied(frame), _MORE)
    _send(socket, _uncopied(last) if first else last, _LAST)


def receive(socket: zmq.Socket, from_router: bool = False) -> list[Blob] | None:
    """The frames of a message, if one waits; from a ROUTER, its peer comes first. Blobs are not copied."""
    if not _get(socket, _EVENTS) & _READABLE:
        return None
    frames = [_receive(socket), _receive(socket)] if from_router else [_receive(socket)]
    while _get(socket, _RCVMORE):
        frames.append(_receive(socket, 0, False).buffer)
    return frames


def _uncopied(frame: Blob) -> Any:
    """A blob that is only passed on goes out as the frame that it came in."""
    whole = (
        isinstance(frame, memoryview)
        and isinstance(frame.obj, zmq.backend.Frame)
        and len(frame.obj) == len(frame)
    )
    return frame.obj if whole else frame  # type: ignore[union-attr]


# pyzmq's plain methods, and plain numbers: its wrappers and its enums take longer than ZeroMQ itself does.
_send: Any = zmq.backend.Socket.send
_receive: Any = zmq.backend.Socket.recv
_get: Any = zmq.backend.Socket.get
_LAST, _MORE = int(zmq.DONTWAIT), int(zmq.DONTWAIT | zmq.SNDMORE)
_EVENTS, _RCVMORE, _READABLE = int(zmq.EVENTS), int(zmq.RCVMORE), int(zmq.POLLIN)
