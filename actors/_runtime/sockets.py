"""The one place where sockets are made, so that every option is set on purpose and no TCP lacks CURVE."""

from typing import Any

import zmq

from actors._errors import ChainError, InputError
from actors._messages import Message
from actors._runtime.codec import MAX_FRAME, encode
from actors._runtime.connection import Keys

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
        raise ChainError(f"cannot connect to {address}: {error}") from None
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
    import socket as network

    socket.curve_server = True
    socket.curve_secretkey = secret_key.encode()
    socket.zap_domain = b"actors"
    try:
        family = network.AF_INET6 if ":" in host else network.AF_INET
        number = str(network.getaddrinfo(host, None, family)[0][4][0])
        socket.ipv6 = ":" in host
        socket.bind(tcp_address(number, port or "*"))
    except (zmq.ZMQError, OSError, UnicodeError) as error:
        raise InputError(f"cannot listen on {host}{f' port {port}' if port else ''}: {error}") from None
    return tcp_address(advertised, socket.getsockopt_string(zmq.LAST_ENDPOINT).rpartition(":")[2])


def tcp_address(host: str, port: object) -> str:
    return f"tcp://[{host}]:{port}" if ":" in host else f"tcp://{host}:{port}"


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


def send(socket: zmq.Socket, message: Message, peer: bytes = b"") -> None:
    *first, last = [peer, *encode(message)] if peer else encode(message)
    for frame in first:
        socket.send(frame, _MORE)
    socket.send(last, _LAST)


_LAST = int(zmq.DONTWAIT)
_MORE = int(zmq.DONTWAIT | zmq.SNDMORE)
