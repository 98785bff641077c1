"""One served graph: the questions behind the routes, and their answers as JSON."""

import asyncio
import contextlib
import random
import time
from collections.abc import AsyncGenerator, Iterator
from functools import partial
from typing import Any

from actors._api.async_client import AsyncClient
from actors._api.graph import Graph, session_of
from actors._api.paths import explained
from actors._client.batches import run_batch
from actors._client.session import Conversation, Session
from actors._errors import ActorsError, Busy, InputError, UnknownName
from actors._messages import Constraints
from actors._questions.batch import BatchRequest
from actors._questions.info import InfoAnswer, InfoRequest
from actors._questions.path import PathAnswer, PathRequest, unknown_as_json
from actors._questions.suggest import NamesAnswer, NamesRequest, PairAnswer, PairRequest
from actors._server import listing
from actors._server.limits import MOST_PATHS
from actors._server.parameters import Question
from actors._text.options import ReadOptions
from actors._text.pairs import read_pairs
from actors._text.streams import InMemory

_HEALTH_LASTS = 0.5  # seconds
_HEALTH_PATIENCE = 5


class Served:
    def __init__(self, graph: Graph) -> None:
        self._graph = graph
        self._info: tuple[object, dict[str, Any]] = None, {}
        self._probe: asyncio.Task[str | None] | None = None
        self._probed_at = 0.0
        self._together: tuple[Session, Conversation] | None = None
        self._workers = 0  # as the last answer gave it

    @classmethod
    async def of(cls, client: AsyncClient) -> "Served":
        """Does now what would make the first visitor wait: the graph's opening, its names, the kernels."""
        served = cls(await client._graph())
        weighted = (await served.info())["weighted"]
        await served.names("", 1)
        with contextlib.suppress(InputError):
            pair = await served.random_pair()
            await served.query(
                Question.model_validate(pair | {"k" if weighted else "limit": 2, "describe": True})
            )
        return served

    async def info(self) -> dict[str, Any]:
        """Kept until the graph's file, or the chain, changes; and beyond that while it cannot be asked."""
        session = session_of(self._graph)
        location = session.locator.known()
        if location is None or location != self._info[0] or location.snapshot.place is None:
            try:
                info = (await session.ask(InfoRequest(), InfoAnswer)).as_json()
                self._info = session.locator.known(session.snapshot), info
            except ActorsError:
                if not self._info[1]:
                    raise
        return self._info[1]

    async def query(self, asked: Question) -> dict[str, Any]:
        listed = MOST_PATHS if asked.every and asked.limit is None else asked.limit
        ends = asked.source, asked.target
        request = PathRequest(*ends, Constraints(avoid=list(asked.avoid)), every=listed is not None)
        session, conversation = await self._shared()
        try:
            answer = await explained(partial(self._search, conversation), request)
        except UnknownName as error:
            return unknown_as_json(*ends, error, self._workers) | {"name": error.name}
        fields, path = answer.as_json(), answer.path or []
        if asked.why and not path:
            fields["cause"] = answer.cause
        if listed is not None and answer.all_paths:
            fields |= await listing.tied(answer.all_paths, path, listed, asked.edges)
        if asked.k:
            fields |= await listing.ranked(session, path, request.constraints, asked.k)
        if asked.describe:
            fields |= await listing.described(session, [path, *fields.get("paths", [])], await self.info())
        return fields

    async def names(self, prefix: str, limit: int) -> dict[str, Any]:
        names, vertices = await session_of(self._graph).ask(NamesRequest(prefix, limit), NamesAnswer)
        redirects = {name: vertex for name, vertex in zip(names, vertices, strict=True) if name != vertex}
        return {"names": names, "redirects": redirects}

    async def random_pair(self) -> dict[str, str]:
        pair = await session_of(self._graph).ask(PairRequest(random.getrandbits(63)), PairAnswer)
        return {"from": pair.source, "to": pair.target}

    async def batch(self, table: bytes) -> AsyncGenerator[bytes, None]:
        async with contextlib.aclosing(
            run_batch(session_of(self._graph), BatchRequest("json"), lambda _: _pairs(table))
        ) as blocks:
            async for rows in blocks:
                yield bytes(rows.text)

    async def fault(self) -> str | None:
        """Why questions cannot be answered, if so. However many ask, the stages get two probes a second."""
        if self._probe is None or (self._probe.done() and time.monotonic() > self._probed_at + _HEALTH_LASTS):
            self._probe = asyncio.create_task(self._probed())
        return await asyncio.shield(self._probe)

    async def _probed(self) -> str | None:
        try:
            async with asyncio.timeout(_HEALTH_PATIENCE):
                with contextlib.suppress(Busy):
                    await self.names("", 0)
            return None
        except TimeoutError:
            return f"no stage answered within {_HEALTH_PATIENCE} seconds"
        except ActorsError as error:
            return error.text
        finally:
            self._probed_at = time.monotonic()

    async def _shared(self) -> tuple[Session, Conversation]:
        """Requests that came together leave together: they share one look for the chain, and then a state."""
        self._together = None
        await asyncio.sleep(0)
        if not self._together:
            session = session_of(self._graph)
            self._together = session, await session.conversation()
        return self._together

    async def _search(self, conversation: Conversation, request: PathRequest) -> PathAnswer:
        with conversation.open(request) as call:
            answer = await call.answer(PathAnswer)
        self._workers = answer.workers
        return answer


def _pairs(table: bytes) -> Iterator[bytes]:
    """Read as `actors batch` reads a file. It must be plain text, since a packed one could be of any size."""
    if b"\0" in table or table.decode(errors="replace").encode() != table:
        raise InputError("the body must be a table in UTF-8, not compressed")
    for block in read_pairs(InMemory("the body", table), ReadOptions(), note=lambda text: None):
        yield block.names
