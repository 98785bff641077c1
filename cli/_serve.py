"""`actors serve`."""

import asyncio
import contextlib
import signal
import socket
import sys
from importlib.util import find_spec
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from actors._api.async_client import AsyncClient
from actors._api.graph import Graph
from actors._errors import InputError
from actors._report import reporter
from actors._store import catalog
from actors._store.header import DIGEST
from actors._text.options import ReadOptions
from actors._text.streams import plain_name

from ._options import Connect, Json, Target, complete_stored, with_reading_options
from ._terminal import harmless, show, show_json

if TYPE_CHECKING:
    from actors._server.access import Access


@with_reading_options
def serve_command(
    options: ReadOptions,
    graphs: Annotated[
        list[str] | None,
        typer.Option(
            "--graph",
            "-g",
            metavar="GRAPH",
            help="Serve only this stored name or path; repeatable. Default: the usual one and all stored.",
            autocompletion=complete_stored,
        ),
    ] = None,
    listen: Annotated[str, typer.Option(metavar="HOST:PORT", help="Where to listen.")] = "127.0.0.1:8000",
    token_file: Annotated[
        Path | None, typer.Option(metavar="FILE", help="Let in only those who have the token in this file.")
    ] = None,
    public: Annotated[bool, typer.Option("--public", help="Let anyone in, on any address.")] = False,
    connect: Connect = None,
    as_json: Json = False,
) -> None:
    """Serve a web page and an HTTP API, until Ctrl-C.

    Example: actors serve -g wikipedia
    """
    if not (find_spec("fastapi") and find_spec("uvicorn")):
        raise InputError("this needs the `serve` extra: pip install '.[serve]' in the source")
    from actors._server.running import access_for, address_of, bound

    family, address = address_of(listen)
    access = access_for(address[0], _token(token_file) if token_file else None, public)
    targets = [Target(graph, options, connect) for graph in dict.fromkeys(graphs or ())]
    asked = _named(targets or [Target(None, options, connect)])
    others = [] if graphs or connect else [name for name in catalog.stored_names() if name not in asked]
    with bound(family, address) as door, contextlib.suppress(KeyboardInterrupt, asyncio.CancelledError):
        opened = {name: target.opened() for name, target in asked.items()}
        optional = {name: Target(name, ReadOptions(), None).opened() for name in others}
        asyncio.run(_serve(door, access, opened, optional, as_json))


def _token(path: Path) -> bytes:
    try:
        with path.open("rb") as file:
            token = file.read(1025).removeprefix(b"\xef\xbb\xbf").strip()
    except OSError as error:
        raise InputError(f"cannot read {path}: {error.strerror}") from None
    if len(token.splitlines()) != 1 or len(token) > 1000:
        raise InputError(f"{path} must hold a token: one line, of at most 1,000 bytes")
    return token


def _named(targets: list[Target]) -> dict[str, Target]:
    named: dict[str, Target] = {}
    for target in targets:
        if (name := _name_of(target)) in named:
            raise InputError(f"two graphs would be served as {name!r}; import one under another name")
        named[name] = target
    return named


def _name_of(target: Target) -> str:
    """A stored graph has its name, and a file its stem, so that no path of this machine is shown."""
    source = target.source
    if source.name:
        return source.name
    stem = plain_name(source.path or Path(target.graph or "")).stem
    unnamed = source.path is None or DIGEST.fullmatch(stem) or catalog.find_stored(stem)
    return "default" if target.graph is None and unnamed else stem


async def _serve(
    door: socket.socket, access: "Access", needed: dict[str, Graph], optional: dict[str, Graph], as_json: bool
) -> None:
    from actors._server.running import server_for
    from actors._server.served import Served

    if task := asyncio.current_task():  # uvicorn takes the signal while it runs, and then raises it again.
        with contextlib.suppress(NotImplementedError):  # on Windows, where only Ctrl-C stops it
            asyncio.get_running_loop().add_signal_handler(signal.SIGTERM, task.cancel)
    async with contextlib.AsyncExitStack() as stack:
        served = {}
        for name, graph in (needed | optional).items():
            reporter().progress(f"Opening {name}")
            try:
                served[name] = await Served.of(await stack.enter_async_context(AsyncClient(graph)))
            except InputError as error:
                if name in needed:
                    raise
                reporter().note(f"{name} is not served: {error.text}")
        server = server_for(served, access)
        door.listen(server.config.backlog)
        host, port, *_ = door.getsockname()
        url = f"http://[{host}]:{port}/" if ":" in host else f"http://{host}:{port}/"
        if as_json:
            show_json({"url": url, "graphs": list(served)})
        else:
            show(f"Serving {harmless(', '.join(served))} at {url}")
        sys.stdout.flush()
        await server.serve([door])
