"""Starting a chain, looking at it, and stopping it."""

import contextlib
import json
import os
import signal
import subprocess
import time
from pathlib import Path
from typing import Any

from actors._errors import ChainError, InputError
from actors._home import run_folder
from actors._messages import SHUTDOWN, STATUS, Failure, Signal, Status, error_of
from actors._report import reporter
from actors._runtime import children
from actors._runtime.connection import (
    Connection,
    connection_path,
    lock_holder,
    lock_path,
    log_path,
    read_connection,
    running_chain,
)
from actors._runtime.socket_link import SocketLink
from actors._store.atomic import prepare_folder
from actors._wording import local

_SECONDS_TO_START = 600  # the first start compiles
_SECONDS_TO_STOP = 10
_POLL_SECONDS = 0.05


def request(connection: Connection, signal_: Signal = STATUS) -> Status:
    with contextlib.closing(SocketLink(connection)) as link:
        link.send(signal_)
        while not isinstance(reply := link.receive(connection.heartbeat), Status):
            if isinstance(reply, Failure):
                raise error_of(reply)
    return reply


def start(settings: Any, workers: int) -> Connection:
    """Start a coordinator in the background, and wait until `workers` stages are in its ring."""
    prepare_folder(run_folder())
    if workers and not settings.dask:
        from actors._algorithms.paths.searches import prepare_a_query

        prepare_a_query()  # What the stages need is compiled here, where progress is seen.
    with log_path().open("ab") as log:
        child = subprocess.Popen(
            children.command("actors._runtime.coordinator_process"),
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=log,
            cwd="/",
            env=children.environment(),
            start_new_session=True,
        )
        assert child.stdin and child.stdout
        with child.stdout:
            with child.stdin:
                child.stdin.write(json.dumps(settings).encode())
            try:
                return _wait_for(child, workers)
            except BaseException:
                child.terminate()
                child.wait()
                raise


def _wait_for(child: Any, workers: int) -> Connection:
    deadline = time.monotonic() + _SECONDS_TO_START
    while time.monotonic() < deadline:
        if child.poll() is not None:
            if failure := child.stdout.read():
                raise error_of(Failure(*json.loads(failure)))
            if child.returncode or not lock_holder():
                raise ChainError(f"the coordinator ended at its start; see {local(log_path())}")
        if connection := running_chain():
            with contextlib.suppress(ChainError):  # If it is ending, its reason comes at the next turn.
                ready = len(request(connection).workers)
                reporter().progress("Starting stages", ready, workers)
                if ready >= workers or (connection.pid != child.pid and ready):
                    return connection
        time.sleep(_POLL_SECONDS)
    raise ChainError(f"the stages did not start in {_SECONDS_TO_START} seconds; see {local(log_path())}")


def stop_local() -> bool:
    """False if nothing was running. Signals reach a coordinator of any release, and a frozen one."""
    pid = lock_holder()
    if pid and not _is_our_coordinator(pid) and lock_holder() == pid:
        raise ChainError(
            f"this home's chain runs as process {pid} of another host, container or user, so no signal was "
            f"sent; run `actors down` there, or `actors down --connect {local(connection_path())}`"
        )
    for number in (signal.SIGTERM, signal.SIGKILL) if pid else ():
        with contextlib.suppress(ProcessLookupError):
            if pid and _is_our_coordinator(pid):
                os.kill(pid, number)
                os.kill(pid, signal.SIGCONT)
        deadline = time.monotonic() + _SECONDS_TO_STOP
        while lock_holder() == pid and time.monotonic() < deadline:
            time.sleep(_POLL_SECONDS)
        if lock_holder() != pid:
            break
    if not lock_holder():
        connection_path().unlink(missing_ok=True)
    return pid is not None


def _is_our_coordinator(pid: int) -> bool:
    """A home may be shared between hosts or containers, where the same number is some other process's."""
    try:
        if os.path.isdir("/proc/self/fd"):
            return any(_is_the_lock(descriptor) for descriptor in Path(f"/proc/{pid}/fd").iterdir())
        import socket

        with socket.socket(socket.AF_UNIX) as probe:  # Only on its own host does its Unix socket listen.
            probe.connect(read_connection(connection_path()).endpoints.control.removeprefix("ipc://"))
        return True
    except (OSError, InputError):
        return False


def _is_the_lock(descriptor: Path) -> bool:
    try:
        return descriptor.samefile(lock_path())
    except OSError:  # It was closed meanwhile.
        return False


def stop_remote(connection: Connection) -> None:
    request(connection, SHUTDOWN)


def status(connection: Connection | None, file: Path | None) -> dict[str, Any]:
    if connection is None:
        return {"running": False, "connection_file": None, "coordinator": None, "workers": []}
    now = request(connection)
    return {
        "running": True,
        "connection_file": str(file or connection_path()),
        "coordinator": {"pid": now.pid, "address": (connection.tcp or connection.endpoints).control},
        "workers": [worker._asdict() for worker in now.workers],
        "hosts": [host._asdict() for host in now.hosts],
        "jobs": now.jobs,
        "queries": now.queries,
    }
