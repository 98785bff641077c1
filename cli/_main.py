"""The entry point: finds the command, runs it, and turns whatever it raises into a message and a status."""

import functools
import gc
import importlib
import os
import sys
from collections.abc import Callable, Sequence
from typing import Annotated, Any, NoReturn

import typer

from actors._errors import ActorsError, ChainError, NoPath
from actors._report import reporting_to
from actors._version import VERSION

from ._terminal import Terminal

NO, BAD_INPUT, CHAIN_FAILED = 1, 2, 3
_INTERRUPTED, _PIPE_CLOSED = 130, 141  # as a shell reports SIGINT and SIGPIPE

# Each command's module, and its heading in the help.
_COMMANDS = {
    "query": ("_query", "Paths"),
    "batch": ("_batch", "Paths"),
    "pairs": ("_pairs", "Paths"),
    "distances": ("_table", "Paths"),
    "levels": ("_distances", "Paths"),
    "within": ("_vertices", "Paths"),
    "measures": ("_vertices", "Paths"),
    "separation": ("_distances", "Paths"),
    "serve": ("_serve", "Paths"),
    "cycles": ("_cycles.cycles", "Cycles"),
    "fas": ("_cycles.fas", "Cycles"),
    "fvs": ("_cycles.fvs", "Cycles"),
    "verify": ("_cycles.verify", "Cycles"),
    "define": ("_cycles.define", "Cycles"),
    "import": ("_graphs", "Graphs"),
    "graphs": ("_graphs", "Graphs"),
    "info": ("_graphs", "Graphs"),
    "components": ("_vertices", "Graphs"),
    "index": ("_index", "Graphs"),
    "export": ("_graphs", "Graphs"),
    "up": ("_chain", "The chain"),
    "down": ("_chain", "The chain"),
    "status": ("_chain", "The chain"),
    "logs": ("_chain", "The chain"),
    "worker": ("_chain", "The chain"),
    "compile": ("_compile", "Set-up"),
}


def _show_version(wanted: bool) -> None:
    if wanted:
        print(f"actors {VERSION}")
        raise typer.Exit


def _program(
    version: Annotated[
        bool,
        typer.Option("--version", callback=_show_version, is_eager=True, help="Show the version and exit."),
    ] = False,
) -> None:
    """Shortest paths and feedback sets in large graphs.

    Example: actors query amber urges
    """


def make_app(arguments: Sequence[str] = ()) -> typer.Typer:
    """A short query is mostly start-up, so a command that the arguments name is the only one imported."""
    only = arguments[0] if arguments and arguments[0] in _COMMANDS else None
    app = typer.Typer(
        no_args_is_help=True,
        add_completion=only is None,
        pretty_exceptions_enable=False,
        context_settings={"help_option_names": ["-h", "--help"]},
    )
    app.callback()(_program)
    for name in [only] if only else _COMMANDS:
        module, heading = _COMMANDS[name]
        function = getattr(importlib.import_module(f".{module}", __package__), f"{name}_command")
        app.command(name, rich_help_panel=heading)(_guarded(function))
    return app


def _guarded(command: Callable[..., int | None]) -> Callable[..., None]:
    @functools.wraps(command)
    def run(**arguments: Any) -> None:
        terminal = Terminal()
        try:
            with reporting_to(terminal), terminal:
                status = command(**arguments) or 0
            sys.stdout.flush()
        except BrokenPipeError:
            status = _PIPE_CLOSED
        except KeyboardInterrupt:
            status = _INTERRUPTED
        except Exception as error:
            status = _explain(error, terminal)
        raise typer.Exit(status)

    return run


def _explain(error: Exception, terminal: Terminal) -> int:
    if isinstance(error, NoPath):
        terminal.note(error.text)
        return NO
    if isinstance(error, ActorsError):
        terminal.note(f"error: {error.text}")
        return CHAIN_FAILED if isinstance(error, ChainError) else BAD_INPUT
    if isinstance(error, OSError):
        terminal.note(f"error: {error.filename or 'input or output'}: {error.strerror or error}")
        return BAD_INPUT
    if os.environ.get("ACTORS_DEBUG"):
        raise error
    cause = "out of memory" if isinstance(error, MemoryError) else f"{error!r}; ACTORS_DEBUG=1 shows where"
    terminal.note(f"error: {cause}")
    return CHAIN_FAILED


def main() -> NoReturn:
    gc.set_threshold(200_000)  # Imports make many objects and no garbage.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # Its idle threads would spin on the other cores.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # We do no linear algebra, and its idle threads spin.
    sys.set_int_max_str_digits(0)  # Path counts have any size.
    for stream in (sys.stdout, sys.stderr):
        if hasattr(stream, "reconfigure"):
            stream.reconfigure(encoding=None if stream.isatty() else "utf-8", errors="backslashreplace")
    try:
        make_app(sys.argv[1:])(prog_name="actors")
    except SystemExit as ending:
        _leave(ending.code if isinstance(ending.code, int) else BAD_INPUT)
    except KeyboardInterrupt:
        _leave(_INTERRUPTED)
    _leave(0)


def _leave(status: int) -> NoReturn:
    """Without the interpreter's clean-up, which takes longer than a query."""
    try:
        sys.stdout.flush()
        sys.stderr.flush()
    except OSError:
        status = status or _PIPE_CLOSED
    os._exit(status)
