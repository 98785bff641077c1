"""How much a client may ask for, and the end of work that is too slow or no longer wanted."""

import asyncio
from collections import Counter
from typing import NamedTuple

from starlette.types import ASGIApp, Message, Receive, Scope, Send

from actors._errors import ActorsError
from actors._server.replies import Refusal, refusal, refusal_for

MOST_PATHS = 1000
MOST_RANKED = 100
MOST_NAMES_IN_PATHS = 200_000
MOST_NAMES_DRAWN = 400
MOST_STEPS_DESCRIBED = 5000
MOST_ROWS_OF_A_STEP = 20
MOST_NAMES = 100
MOST_AVOIDED = 100
MOST_CONNECTIONS = 4096
LONGEST_QUERY_STRING = 1 << 13


class Allowance(NamedTuple):
    noun: str
    at_once: int
    seconds: float
    body_bytes: int


QUESTION = Allowance("question", at_once=256, seconds=30, body_bytes=0)
BATCH = Allowance("batch", at_once=4, seconds=300, body_bytes=1 << 22)


class Limited:
    """ASGI middleware for the routes under /api/. It also turns our errors into replies."""

    def __init__(self, app: ASGIApp) -> None:
        self._app = app
        self._under_way: Counter[str] = Counter()

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        if not scope["path"].startswith("/api/"):
            return await self._app(scope, receive, send)
        allowance = BATCH if scope["method"] == "POST" else QUESTION
        if len(scope["query_string"]) > LONGEST_QUERY_STRING:
            response = refusal(413, f"the parameters may take at most {LONGEST_QUERY_STRING:,} bytes")
        elif self._under_way[allowance.noun] >= allowance.at_once:
            response = refusal(
                429, f"no room for another {allowance.noun} beside {allowance.at_once}; try again"
            )
        else:
            self._under_way[allowance.noun] += 1
            try:
                return await _Exchange(allowance, receive, send).run(self._app, scope)
            finally:
                self._under_way[allowance.noun] -= 1
        await response(scope, receive, send)


class _Exchange:
    """One request. The app gets its body whole, and is cancelled when the time is up or the client leaves."""

    def __init__(self, allowance: Allowance, receive: Receive, send: Send) -> None:
        self._allowance, self._from_client, self._to_client = allowance, receive, send
        self._body = b""
        self._started = False
        self._watcher: asyncio.Task[None] | None = None

    async def run(self, app: ASGIApp, scope: Scope) -> None:
        noun, _, seconds, _ = self._allowance
        try:
            async with asyncio.timeout(seconds) as self._deadline:
                self._body = await self._whole_body(dict(scope["headers"]).get(b"content-length", b"0"))
                # Most questions are answered sooner than a task that watches them would pay.
                timer = asyncio.get_running_loop().call_later(0.05, self._watch)
                try:
                    return await app(scope, self._receive, self._send)
                finally:
                    timer.cancel()
                    if self._watcher:
                        self._watcher.cancel()
        except TimeoutError:
            response = refusal(503, f"the {noun} was not answered within the limit of {seconds:g} seconds")
        except ActorsError as error:
            response = refusal_for(error)
        if self._started:  # Rows have gone out, so the cause becomes the last of them.
            await self._to_client({"type": "http.response.body", "body": bytes(response.body) + b"\n"})
        else:
            await response(scope, self._from_client, self._to_client)

    async def _whole_body(self, declared: bytes) -> bytes:
        body, more, most = bytearray(), True, self._allowance.body_bytes
        while more and max(len(body), int(declared)) <= most:
            message = await self._from_client()
            if message["type"] == "http.disconnect":
                raise Refusal(400, "the body was cut short")
            body += message["body"]
            more = message["more_body"]
        if more or len(body) > most:
            raise Refusal(413, f"the body of a {self._allowance.noun} may take at most {most:,} bytes")
        return bytes(body)

    def _watch(self) -> None:
        async def until_the_client_leaves() -> None:
            await self._from_client()
            if not self._deadline.expired():
                self._deadline.reschedule(0)

        self._watcher = asyncio.create_task(until_the_client_leaves())

    async def _receive(self) -> Message:
        return {"type": "http.request", "body": self._body}

    async def _send(self, message: Message) -> None:
        await self._to_client(message)
        self._started = True
