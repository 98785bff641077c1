"""JSON replies, and the one form that every refusal takes."""

import contextlib
import json
from collections.abc import AsyncGenerator
from http import HTTPStatus
from typing import Any

from starlette.responses import Response
from starlette.types import Receive, Scope, Send

from actors._errors import ActorsError, Busy, InputError
from actors._wording import on_page

_encode = json.JSONEncoder(separators=(",", ":")).encode
_STATUS_NAMES = {400: "bad_request", 413: "too_large", 429: "busy", 503: "unavailable"}


class Refusal(ActorsError):
    def __init__(self, code: int, reason: str) -> None:
        super().__init__(reason)
        self.code = code


class Lines(Response):
    """Streamed JSON lines. The status waits for the first, so that work which cannot start is refused."""

    def __init__(self, blocks: AsyncGenerator[bytes, None]) -> None:
        super().__init__()
        self._blocks = blocks

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        async with contextlib.aclosing(self._blocks) as blocks:
            block = await anext(blocks, None)
            headers = [(b"content-type", b"application/x-ndjson")]
            await send({"type": "http.response.start", "status": 200, "headers": headers})
            while block is not None:
                await send({"type": "http.response.body", "body": block, "more_body": True})
                block = await anext(blocks, None)
        await send({"type": "http.response.body"})


def reply(fields: Any, code: int = 200) -> Response:
    return Response(_encode(fields), code, media_type="application/json")


def refusal(code: int, reason: str) -> Response:
    response = reply(
        {"status": _STATUS_NAMES.get(code) or HTTPStatus(code).name.lower(), "reason": on_page(reason)}, code
    )
    if code in (429, 503):
        response.headers["Retry-After"] = "1"
    return response


def refusal_for(error: ActorsError) -> Response:
    if isinstance(error, Refusal):
        return refusal(error.code, error.text)
    return refusal(
        400 if isinstance(error, InputError) else 429 if isinstance(error, Busy) else 503, error.text
    )
