"""One stage on each worker of a Dask cluster. Dask only places them: levels travel over ZeroMQ as ever."""

import asyncio
import contextlib
import logging
import os
from collections.abc import AsyncIterator
from typing import Any

from distributed import Client, WorkerPlugin

from actors._errors import ActorsError, ChainError
from actors._runtime.connection import Connection, from_json
from actors._runtime.worker import address_towards, work_for
from actors._wording import in_shell

_SECONDS_TO_CONNECT = 10

log = logging.getLogger("actors")


class StagePlugin(WorkerPlugin):
    """The scheduler hands a plugin to every worker, those that arrive later too."""

    def __init__(self, connection: dict[str, Any]) -> None:
        self.connection = connection

    def setup(self, worker: Any) -> None:
        self._task = asyncio.ensure_future(self._work())

    async def teardown(self, worker: Any) -> None:
        self._task.cancel()
        await asyncio.gather(self._task, return_exceptions=True)

    async def _work(self) -> None:
        connection = from_json(self.connection)
        try:
            await work_for(connection, address_towards(connection.endpoints.control), 1)
        except ActorsError as error:
            log.error("%s", in_shell(error.text))


async def _connect(scheduler: str) -> Client:
    try:
        return await Client(scheduler, asynchronous=True, timeout=_SECONDS_TO_CONNECT, set_as_default=False)
    except (OSError, ValueError) as error:
        raise ChainError(f"cannot reach the Dask scheduler at {scheduler}: {error}") from None


def count_workers(scheduler: str) -> int:
    async def count() -> int:
        async with await _connect(scheduler) as client:
            return len(await client.nthreads())

    return asyncio.run(count())


@contextlib.asynccontextmanager
async def placed_on(scheduler: str, connection: Connection) -> AsyncIterator[None]:
    name = f"actors-{os.urandom(4).hex()}"
    client = await _connect(scheduler)
    try:
        try:
            await client.register_plugin(StagePlugin(connection.as_json()), name)
        except Exception as error:
            advice = "this release must be installed on the scheduler and on each worker"
            raise ChainError(f"Dask could not place the stages ({error!r}); {advice}") from None
        yield
    finally:
        with contextlib.suppress(Exception):  # The cluster may have gone first.
            await asyncio.wait_for(client.unregister_worker_plugin(name), _SECONDS_TO_CONNECT / 2)
        await client.close()
