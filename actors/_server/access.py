"""Who may ask. It is decided before any route sees a request."""

import base64
import contextlib
import hmac
import ipaddress
from functools import lru_cache
from typing import NamedTuple
from urllib.parse import urlsplit

from starlette.responses import Response
from starlette.types import ASGIApp, Message, Receive, Scope, Send

from actors._server.replies import refusal

_HEADERS = [
    (
        b"content-security-policy",
        b"default-src 'self'; base-uri 'none'; form-action 'self'; frame-ancestors 'none'",
    ),
    (b"x-content-type-options", b"nosniff"),
    (b"cache-control", b"no-cache"),
]


class Access(NamedTuple):
    token: bytes | None = None
    public: bool = False
    loopback: bool = True  # the server listens nowhere else

    def refuse(self, path: str, headers: dict[bytes, bytes]) -> Response | None:
        # Another site can point its own name at 127.0.0.1, and so have a visitor's browser read from us.
        if self.loopback and not self.public and not _names_this_machine(headers.get(b"host", b"")):
            return refusal(
                403, "this server answers only to localhost; behind a proxy, pass that as the Host"
            )
        if not self.public and path.startswith("/api/") and _from_another_site(headers):
            return refusal(403, "pages of other sites may not use this API")
        if self.token and path != "/healthz" and not hmac.compare_digest(_token_in(headers), self.token):
            response = refusal(
                401, "send the token as `Authorization: Bearer TOKEN`, or as a browser's password"
            )
            response.headers["WWW-Authenticate"] = 'Basic realm="actors", charset="UTF-8"'
            return response
        return None


class Guarded:
    """ASGI middleware that applies an Access, and adds the headers that keep the page to itself."""

    def __init__(self, app: ASGIApp, access: Access) -> None:
        self._app, self._access = app, access

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        async def with_headers(message: Message) -> None:
            if message["type"] == "http.response.start":
                message["headers"] = [*message["headers"], *_HEADERS]
            await send(message)

        # A redirect for the last slash would lose a proxy's prefix. uvicorn drops the body of a HEAD.
        method = "GET" if scope["method"] == "HEAD" else scope["method"]
        scope = {**scope, "method": method, "path": scope["path"].rstrip("/") or "/"}
        app = self._access.refuse(scope["path"], dict(scope["headers"])) or self._app
        await app(scope, receive, with_headers)


@lru_cache(64)
def _names_this_machine(host: bytes) -> bool:
    try:
        name = urlsplit(f"//{host.decode()}").hostname or ""
        return name == "localhost" or ipaddress.ip_address(name).is_loopback
    except ValueError:
        return False


def _from_another_site(headers: dict[bytes, bytes]) -> bool:
    return headers.get(b"sec-fetch-site") in (b"cross-site", b"same-site")


def _token_in(headers: dict[bytes, bytes]) -> bytes:
    scheme, _, given = headers.get(b"authorization", b"").partition(b" ")
    if scheme.lower() == b"basic":
        with contextlib.suppress(ValueError):
            return base64.b64decode(given).partition(b":")[2]
    return given.strip() if scheme.lower() == b"bearer" else b""
