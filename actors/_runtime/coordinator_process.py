"""The coordinator as a process: its lock, keys, listeners, log and stages, from start to end."""

import asyncio
import contextlib
import fcntl
import json
import logging
import logging.handlers
import os
import shutil
import signal
import sys
import time
from collections.abc import AsyncIterator, Iterator
from pathlib import Path
from typing import Any, NamedTuple

import zmq

from actors._cores import cores
from actors._errors import ActorsError, ChainError, InputError
from actors._graphs.functions import Offer
from actors._home import run_folder
from actors._messages import failure_of
from actors._runtime import sockets
from actors._runtime.connection import Connection, Endpoints, Keys, connection_path, lock_path, log_path
from actors._runtime.coordinator_actor import CoordinatorActor
from actors._runtime.graph_files import GraphFiles
from actors._runtime.plan import Listen
from actors._runtime.supervisor import Supervisor, socket_folder
from actors._store.atomic import prepare_folder, replacing
from actors._wording import in_shell, local

_KEYS_VERSION = 1
_LOG_BYTES = 4 << 20
_MOST_IO_THREADS = 8  # They encrypt, so many hosts can keep several busy.
_OWN_PORTS = 2  # the stages' ports follow the coordinator's

log = logging.getLogger("actors")


class Settings(NamedTuple):
    workers: int
    heartbeat: float
    listen: Listen | None
    dask: str | None
    graph: list[Any] | None  # as the user gave it
    graph_file: str
    offer: Offer


class AlreadyRunning(ChainError):
    pass


def serve(settings: Settings, echo: bool) -> None:
    """Until SIGTERM, SIGINT or a client's "shutdown". With `echo`, the log also goes to standard error."""
    with _locked():
        handlers: list[logging.Handler] = [
            logging.handlers.RotatingFileHandler(log_path(), "a", _LOG_BYTES, 1)
        ]
        for handler in handlers + [logging.StreamHandler()] * echo:
            handler.setFormatter(logging.Formatter("%(asctime)s %(message)s"))
            log.addHandler(handler)
        log.setLevel(logging.INFO)
        log.propagate = False
        folder = socket_folder(run_folder() / "sockets")
        try:
            asyncio.run(_serve(settings, folder))
        finally:
            connection_path().unlink(missing_ok=True)
            shutil.rmtree(folder, ignore_errors=True)
            log.info("coordinator %d has stopped", os.getpid())


async def _serve(settings: Settings, folder: Path) -> None:
    context = zmq.Context(min(cores(), _MOST_IO_THREADS) if settings.listen else 1)
    listeners = sockets.new_socket(context, zmq.ROUTER), sockets.new_socket(context, zmq.PUB)
    local = Endpoints(*map(sockets.bind_local, listeners, [folder / name for name in Endpoints._fields]))
    connection = Connection(os.getpid(), settings.heartbeat, local, None, None, settings.graph)
    async with contextlib.AsyncExitStack() as stack:
        stack.callback(context.destroy, linger=300)
        if listen := settings.listen:
            keys, secret = _keys()
            stack.callback(sockets.guard(context, keys).stop)
            tcp = [sockets.bind_tcp(socket, *listen.shifted(i), secret) for i, socket in enumerate(listeners)]
            connection = connection._replace(tcp=Endpoints(*tcp), keys=keys)

        own_stages = os.urandom(8).hex()
        files = GraphFiles(Path(settings.graph_file), connection.default_reference)
        actor = CoordinatorActor(*listeners, connection, own_stages, files)
        for number in (signal.SIGTERM, signal.SIGINT, signal.SIGHUP):
            asyncio.get_running_loop().add_signal_handler(number, actor.stop)
        if settings.dask:
            from actors._runtime.dask_stages import placed_on

            await stack.enter_async_context(placed_on(settings.dask, connection.from_afar()))
        elif settings.workers:
            stage_ports = listen.shifted(_OWN_PORTS) if listen else None
            supervisor = Supervisor(
                connection, own_stages, folder, stage_ports, settings.offer, actor.stage_died
            )
            await stack.enter_async_context(_supervising(supervisor, settings.workers, actor))
        with replacing(connection_path(), 0o600) as file:
            file.write(json.dumps(connection.as_json(), indent=2).encode())
        log.info("coordinator %d listens at %s", os.getpid(), (connection.tcp or local).control)
        await actor.run()


@contextlib.asynccontextmanager
async def _supervising(supervisor: Supervisor, workers: int, actor: CoordinatorActor) -> AsyncIterator[None]:
    """Stages that cannot start end the coordinator, with their reason."""
    task = asyncio.create_task(supervisor.run(workers))
    task.add_done_callback(lambda _: actor.stop())
    try:
        yield
    finally:
        task.cancel()
        with contextlib.suppress(asyncio.CancelledError):
            await task


@contextlib.contextmanager
def _locked() -> Iterator[None]:
    prepare_folder(run_folder())
    with lock_path().open("a") as lock:
        for _ in range(20):  # A client that looks for a chain holds the lock for an instant.
            with contextlib.suppress(BlockingIOError):
                fcntl.flock(lock, fcntl.LOCK_EX | fcntl.LOCK_NB)
                break
            time.sleep(0.02)
        else:
            raise AlreadyRunning("a chain is already running")
        lock.truncate(0)
        print(os.getpid(), file=lock, flush=True)
        yield


def _keys() -> tuple[Keys, str]:
    """The keys and the coordinator's secret. They are kept, so a restart needs no new connection file."""
    path = run_folder() / "keys.json"
    if not path.exists():
        names = "coordinator_public", "coordinator_secret", "cluster_public", "cluster_secret"
        made = dict(zip(names, map(bytes.decode, zmq.curve_keypair() + zmq.curve_keypair()), strict=True))
        with replacing(path, 0o600) as file:
            file.write(json.dumps({"version": _KEYS_VERSION, **made}, indent=2).encode())
    try:
        stored = json.loads(path.read_bytes())
        if stored["version"] == _KEYS_VERSION:
            return Keys(*(stored[name] for name in Keys._fields)), stored["coordinator_secret"]
    except (OSError, ValueError, KeyError, TypeError):
        pass
    raise InputError(f"{local(path)} is damaged or from a newer release; remove it to get new keys")


def _main() -> None:
    """In the background: settings come on standard input, and a failure to start goes to standard output."""
    settings = Settings(*json.load(sys.stdin))
    try:
        serve(settings._replace(listen=Listen(*settings.listen) if settings.listen else None), echo=False)
    except AlreadyRunning:
        pass
    except ActorsError as error:
        log.error("%s", in_shell(error.text))
        with contextlib.suppress(BrokenPipeError):
            print(json.dumps(failure_of(error)), flush=True)


if __name__ == "__main__":
    _main()
