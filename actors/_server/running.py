"""The socket, and the ASGI server on it."""

import contextlib
import ipaddress
import os
import socket
from typing import Any

import uvicorn

from actors._errors import InputError
from actors._server.access import Access, Guarded
from actors._server.limits import MOST_CONNECTIONS
from actors._server.routes import make_app
from actors._server.served import Served
from actors._wording import option

_SECONDS_TO_FINISH = 3  # for the requests under way, when the server is told to stop


def address_of(listen: str) -> tuple[socket.AddressFamily, Any]:
    host, colon, port = listen.rpartition(":")
    if not (colon and host and port.isdecimal() and int(port) < 1 << 16):
        raise InputError(f"{option(listen=listen)}: write HOST:PORT, such as 127.0.0.1:8000")
    try:
        found = socket.getaddrinfo(host.strip("[]"), int(port), type=socket.SOCK_STREAM)
    except (OSError, UnicodeError):
        raise InputError(f"{option(listen=listen)}: no address is known for {host}") from None
    family, *_, address = min(found)  # IPv4, if the name has both
    return family, address


def bound(family: socket.AddressFamily, address: Any) -> socket.socket:
    """A socket that does not listen yet. asyncio turns off Nagle's delay only if it is said to be TCP."""
    door = socket.socket(family, socket.SOCK_STREAM, socket.IPPROTO_TCP)
    try:
        if os.name == "posix":  # On Windows, it would let two servers share a port.
            door.setsockopt(socket.SOL_SOCKET, socket.SO_REUSEADDR, 1)
        door.bind(address)
    except OSError as error:
        door.close()
        raise InputError(
            f"cannot listen on port {address[1]} of {address[0]}: {error.strerror}; change {option('listen')}"
        ) from None
    return door


def access_for(host: str, token: bytes | None, public: bool) -> Access:
    """`host` is the address that the socket has."""
    loopback = ipaddress.ip_address(host).is_loopback
    if token and public:
        raise InputError(f"{option(public=True)} lets anyone in, so it cannot go with {option('token_file')}")
    if not (loopback or token or public):
        raise InputError(
            f"other machines can reach {host}: give {option('token_file')}, "
            f"or {option(public=True)} to let anyone in"
        )
    return Access(token, public, loopback)


def server_for(served: dict[str, Served], access: Access) -> uvicorn.Server:
    """h11 is chosen over httptools, which puts no limit on the size of a request's headers."""
    with contextlib.suppress(ImportError, ValueError, OSError):
        import resource

        soft, hard = resource.getrlimit(resource.RLIMIT_NOFILE)
        resource.setrlimit(resource.RLIMIT_NOFILE, (max(soft, min(hard, 2 * MOST_CONNECTIONS)), hard))
    config = uvicorn.Config(
        Guarded(make_app(served), access),
        http="h11",
        ws="none",
        lifespan="off",
        interface="asgi3",
        log_level="error",
        access_log=False,
        proxy_headers=False,
        server_header=False,
        limit_concurrency=MOST_CONNECTIONS,
        timeout_graceful_shutdown=_SECONDS_TO_FINISH,
    )
    return uvicorn.Server(config)
