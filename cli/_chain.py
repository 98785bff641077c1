"""`actors up`, `down`, `status`, `logs` and `worker`."""

import contextlib
import math
import os
import sys
import time
from pathlib import Path
from typing import Annotated, Any

import typer

from actors._client import control, sources
from actors._client.locator import chain_at
from actors._cores import cores
from actors._errors import InputError
from actors._graphs.functions import NO_OFFER, Offer, imported
from actors._jit import expect
from actors._report import reporter
from actors._runtime.connection import connection_path, log_path, read_connection, running_chain
from actors._runtime.plan import parse_listen
from actors._store.held import HeldFile
from actors._text.options import ReadOptions
from actors._wording import counted, in_shell

from ._options import Connect, GraphName, Json, with_reading_options
from ._terminal import harmless, show, show_json, show_table

_DEFAULT_WORKERS = 4
_MOST_WORKERS = 256

Listen = Annotated[
    str | None, typer.Option(metavar="HOST[:PORT]", help="Listen on TCP, from this port upwards.")
]
Advertise = Annotated[
    str | None, typer.Option(metavar="HOST", help="The address by which others reach this machine.")
]
Offered = Annotated[
    list[str] | None,
    typer.Option(
        "--neighbours", "--predecessors", metavar="MODULE:FUNCTION", help="This host may run it; repeatable."
    ),
]


@with_reading_options
def up_command(
    options: ReadOptions,
    workers: Annotated[
        int, typer.Option(metavar="N", help="Stage processes on this machine.")
    ] = _DEFAULT_WORKERS,
    graph: GraphName = None,
    listen: Listen = None,
    advertise: Advertise = None,
    dask: Annotated[
        str | None, typer.Option(metavar="SCHEDULER", help="Put the stages on a Dask cluster.")
    ] = None,
    functions: Offered = None,
    foreground: Annotated[
        bool, typer.Option("--foreground", help="Stay here, and log to the terminal.")
    ] = False,
) -> None:
    """Start the coordinator and its chain of stages.

    Example: actors up --workers 4 -g links.tsv
    """
    _require_posix()
    if running := running_chain():
        count = counted(len(control.request(running).workers), "worker")
        return reporter().note(
            f"A chain is already running, with {count}. To change it, run `actors down` first."
        )
    from actors._runtime.coordinator_process import Settings, serve

    _check_workers(workers, least=0 if listen or dask else 1)
    if advertise and not (listen or dask):
        raise InputError("--advertise needs --listen")
    if dask and functions:
        raise InputError(
            "--neighbours cannot go with --dask, whose hosts run no function; use `actors worker`"
        )
    offer = _offer(functions)
    address = parse_listen(listen, advertise) if listen else None
    expected = workers
    if dask:
        from actors._runtime.worker import address_towards

        expected = _dask_workers(dask)
        address = address or address_towards(dask, advertise)
    expect("actors._algorithms.paths.search")
    source = sources.settle(sources.bundled_words() if graph is None else graph, options)
    file = source.latest(isolated=True)[0].place
    settings = Settings(
        workers, _heartbeat(), address, dask, _as_given(source, file, options), str(file.path), offer
    )
    if foreground:
        return serve(settings, echo=True)
    connection = control.start(settings, expected)
    show(f"The chain is up, with {counted(len(control.request(connection).workers), 'worker')}.")
    if connection.tcp:
        show(
            f"It listens at {connection.tcp.control}. Other machines join with a copy of {connection_path()}"
        )


def _offer(functions: list[str] | None) -> Offer:
    """Each is imported here too, so that a slip shows at once."""
    for name in functions or ():
        imported(name, os.getcwd())
    return Offer(functions, os.getcwd()) if functions else NO_OFFER


def _as_given(source: sources.Source, file: HeldFile, options: ReadOptions) -> list[Any] | None:
    """For clients in other folders, which read it again to notice a change."""
    if source.path is None:  # A pipe cannot be read twice.
        return [str(file.path), {}]
    if (source.path, options) == (sources.bundled_words(), ReadOptions()):
        return None
    return [source.name or str(source.path), options.as_json()]


def _dask_workers(scheduler: str) -> int:
    try:
        from actors._runtime.dask_stages import count_workers
    except ImportError:
        raise InputError("--dask needs the `dask` extra: pip install '.[dask]' in the source") from None
    return count_workers(scheduler)


def _heartbeat() -> float:
    text = os.environ.get("ACTORS_HEARTBEAT", "1")
    with contextlib.suppress(ValueError):
        if math.isfinite(seconds := float(text)) and seconds >= 0.05:
            return seconds
    raise InputError(f"ACTORS_HEARTBEAT must be a number of seconds from 0.05 up, not {text!r}")


def _check_workers(count: int, least: int) -> None:
    if not least <= count <= _MOST_WORKERS:
        hint = "; a chain without workers of its own needs --listen" if count == 0 else ""
        raise InputError(f"--workers must be from {least} to {_MOST_WORKERS}{hint}")


def _require_posix() -> None:
    if os.name != "posix":
        raise InputError("a chain needs Linux, macOS or WSL; without one, commands run in-process")


def down_command(connect: Connect = None) -> None:
    """Stop the chain, and every worker that has joined it.

    Example: actors down
    """
    if connect:
        control.stop_remote(read_connection(connect).from_afar())
    reporter().note("The chain is down." if connect or control.stop_local() else "No chain is running.")


def status_command(
    watch: Annotated[bool, typer.Option("--watch", help="Show the load each second, until Ctrl-C.")] = False,
    connect: Connect = None,
    as_json: Json = False,
) -> None:
    """Is a chain running, and with which workers?

    Example: actors status --watch
    """
    status = control.status(chain_at(connect), connect)
    if not watch:
        return show_json(status) if as_json else _show_status(status)
    with contextlib.suppress(KeyboardInterrupt):
        asked = time.monotonic()
        while True:
            time.sleep(1)
            before, status = status, control.status(chain_at(connect), connect)
            elapsed, asked = time.monotonic() - asked, time.monotonic()
            if status["running"]:
                status["queries_per_second"] = max(0, status["queries"] - before.get("queries", 0)) / elapsed
            if as_json:
                show_json(status)
            else:
                show("\x1b[H\x1b[2J" if sys.stdout.isatty() else "")
                _show_status(status)
            sys.stdout.flush()


def _show_status(status: dict[str, Any]) -> None:
    if not status["running"]:
        return show("No chain is running.")
    show(harmless(f"Coordinator {status['coordinator']['pid']} at {status['coordinator']['address']}"))
    show(harmless(f"Connection file: {status['connection_file']}"))
    rate = f", {status['queries_per_second']:,.0f} a second" if "queries_per_second" in status else ""
    answered = counted(status["queries"], "path query", "path queries")
    show(f"{answered} answered{rate}; {counted(status['jobs'], 'question')} under way")
    rows = [[w["host"], i, str(w["pid"]), f"{w['load']:.0%}"] for i, w in enumerate(status["workers"])]
    show_table([["host", "stage", "pid", "load"], *rows] if rows else [["It has no workers."]], left=1)
    if len(hosts := status["hosts"]) > 1:
        rows = [[host["host"], host["workers"], host["pairs"], f"{host['share']:.0%}"] for host in hosts]
        show()
        show_table([["host", "workers", "batch pairs", "share"], *rows], left=1)
    for host in hosts:
        for problem in host["problems"]:
            show(harmless(f"{host['host']} is left out of the work on a graph: {in_shell(problem)}"))


def logs_command(
    lines: Annotated[
        int, typer.Option("--lines", "-n", metavar="N", help="How many of the last lines.")
    ] = 100,
    follow: Annotated[bool, typer.Option("--follow", "-f", help="Keep printing new lines.")] = False,
) -> None:
    """What the chain on this machine has logged.

    Example: actors logs --follow
    """
    if not log_path().exists():
        return reporter().note("No chain has run here yet.")
    with log_path().open(errors="replace") as log:
        news = log.readlines()[-lines:] if lines > 0 else log.readlines()[:0]
        while True:
            print(harmless("".join(news)), end="", flush=True)
            if not follow:
                return
            time.sleep(0.2)
            news = log.readlines()


def worker_command(
    connection_file: Annotated[
        Path, typer.Argument(metavar="CONNECTION_FILE", help="A copy of the coordinator's.")
    ],
    workers: Annotated[
        int | None, typer.Option(metavar="N", help="Stage processes. Default: one a core.")
    ] = None,
    listen: Listen = None,
    advertise: Advertise = None,
    functions: Offered = None,
) -> None:
    """Add this machine's stages to a chain elsewhere, until Ctrl-C.

    Example: actors worker connection.json --workers 8
    """
    _require_posix()
    from actors._runtime import worker

    count = cores() if workers is None else workers
    _check_workers(count, least=1)
    offer = _offer(functions)
    connection = read_connection(connection_file).from_afar()
    if connection.tcp is None:
        raise InputError("that chain takes no other workers; start it with `actors up --listen HOST`")
    control.request(connection)  # A wrong key or release shows here, with its reason.
    address = (
        parse_listen(listen, advertise)
        if listen
        else worker.address_towards(connection.tcp.control, advertise)
    )
    reporter().note(f"Joining {connection.tcp.control} with {counted(count, 'stage')}.")
    worker.work_in_foreground(connection, address, count, offer)
