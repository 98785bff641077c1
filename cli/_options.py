"""The options that several commands share."""

import functools
import inspect
from collections.abc import Callable
from pathlib import Path
from typing import Annotated, Any

import typer

from actors._api.graph import Graph, session_of
from actors._client.locator import Locator, chain_at
from actors._client.session import Session
from actors._client.sources import Source, settle
from actors._readers.formats import FORMATS, format_named
from actors._report import reporter
from actors._runtime.connection import connection_path
from actors._store.catalog import stored_names
from actors._text.options import FLAGS, VIEWS, Flag, ReadOptions, listed_columns

from ._output.checks import check_outputs

Command = Callable[..., Any]

_READING = "Reading the graph"

# In the help, these come first under their headings.
_COMMON = "graph", "out", "as_json", "undirected", "weighted", "weight", "columns", "format"


def complete_stored(incomplete: str) -> list[str]:
    return [name for name in stored_names() if name.startswith(incomplete)]


def _complete_graph(incomplete: str) -> list[str]:
    import glob

    return complete_stored(incomplete) + sorted(glob.glob(glob.escape(incomplete) + "*"))


def reading(*flags: str, help: str, panel: str = _READING, **more: Any) -> Any:
    return typer.Option(*flags, help=help, rich_help_panel=panel, show_default=False, **more)


Json = Annotated[bool, typer.Option("--json", help="Print JSON.")]
MaxDepth = Annotated[int | None, typer.Option(metavar="N", help="Look no further than N steps.")]
Seed = Annotated[int, typer.Option(metavar="N", help="Seed of the random choices.")]
Plot = Annotated[Path | None, typer.Option(metavar="FILE", help="Draw the result, as .svg or .png.")]
Show = Annotated[  # A command calls it `show_columns`, and finds the columns in `Target.shown`.
    list[str] | None,
    typer.Option("--show", metavar="A,B", help="Give these columns for each edge of the answer."),
]
Out = Annotated[
    Path | None,
    typer.Option(
        "--output", "-o", metavar="OUT", help="Write here. The ending chooses the format, such as .csv.gz."
    ),
]
Connect = Annotated[Path | None, typer.Option(metavar="CONNECTION_FILE", help="Use a chain elsewhere.")]
GraphName = Annotated[
    str | None,
    typer.Option(
        "--graph",
        "-g",
        metavar="GRAPH",
        help="A stored name or a path. Default: the graph given to `up`, else the bundled words.",
        autocompletion=_complete_graph,
    ),
]


class Target:
    """The graph that a command works on, and where."""

    def __init__(self, graph: str | None, options: ReadOptions, connect: Path | None = None) -> None:
        self.graph, self.options, self.connect = graph, options, connect
        self.shown: tuple[str, ...] = ()  # the columns of --show

    @functools.cached_property
    def source(self) -> Source:
        return settle(self.graph, self.options, bool(self.connect), self.shown)

    def opened(self) -> Graph:
        """For a function of the Python API."""
        if chain_at(self.connect) is None:
            reporter().note("No chain is running, so this runs in-process. `actors up` starts one.")
        return Graph(Locator(self.source, self.connect))

    def session(self) -> Session:
        return session_of(self.opened())

    def files(self) -> list[Path]:
        """All that is read to find the graph and the chain."""
        folder = [self.source.path] if self.source.path else []
        return [self.connect or connection_path(), *folder, *self.source.files()]


def with_reading_options(command: Command) -> Command:
    """In place of the parameter `options`, the command gets one flag for each of its fields."""

    def gather(weighted: bool, weight: str | None, directed: bool, **flags: Any) -> ReadOptions:
        if flags["format"] is not None:
            format_named(flags["format"])
        flags["edge_columns"] = _columns(flags["edge_columns"])
        return ReadOptions.given(
            flags | {"weight": weighted if weight is None else weight, "directed": directed or None}
        )

    flags = []
    for name, flag in FLAGS.items():
        if name == "weight":
            flags.append(_reading_flag("weighted", Flag("Use the file's one value for each edge."), False))
        flags.append(_reading_flag(name, flag, ReadOptions._field_defaults[name]))
    return _spread(command, "options", flags, gather)


def _columns(lists: list[str] | None) -> tuple[str, ...]:
    """From a flag that takes A,B and may be repeated."""
    return listed_columns(",".join(lists)) if lists else ()


def _reading_flag(name: str, flag: Flag, default: Any) -> inspect.Parameter:
    spelling = f"--{name.replace('_', '-')}"
    help = flag.help.format(formats=", ".join(sorted(FORMATS)))
    panel = "Views of the graph" if name in VIEWS and name not in (*_COMMON, "directed") else _READING
    if flag.metavar:
        kind = list[str] | None if flag.many else int | None if flag.number else str | None
        return _flag(name, Annotated[kind, reading(spelling, help=help, panel=panel, metavar=flag.metavar)])
    if default is None:
        return _flag(name, Annotated[bool | None, reading(f"{spelling}/--no-{name}", help=help)])
    return _flag(name, Annotated[bool, reading(spelling, help=help, panel=panel)], False)


def with_target(command: Command) -> Command:
    """In place of the parameter `target`, the command gets --graph, --connect and the reading options.

    Its `out` and its `plot` are checked before it runs.
    """

    @functools.wraps(command)
    def checked(target: Target, **arguments: Any) -> Any:
        target.shown = _columns(arguments.get("show_columns"))
        check_outputs(arguments, target.files)
        return command(target=target, **arguments)

    flags = [_flag("graph", GraphName), _flag("connect", Connect), _flag("options", ReadOptions)]
    return with_reading_options(_spread(checked, "target", flags, Target))


def with_flags(command: Command, annotations: dict[str, Any]) -> Command:
    """The command takes these keywords too, which its signature does not show."""
    parameters = [
        *inspect.signature(command).parameters.values(),
        *map(_flag, annotations, annotations.values()),
    ]
    command.__signature__ = inspect.Signature(parameters)  # type: ignore[attr-defined]
    return command


def _flag(name: str, annotation: Any, default: Any = None) -> inspect.Parameter:
    return inspect.Parameter(name, inspect.Parameter.KEYWORD_ONLY, default=default, annotation=annotation)


def _spread(command: Command, name: str, flags: list[inspect.Parameter], gather: Command) -> Command:
    @functools.wraps(command)
    def wrapper(**arguments: Any) -> Any:
        gathered = gather(**{flag.name: arguments.pop(flag.name) for flag in flags})
        return command(**arguments, **{name: gathered})

    parameters = [p for p in inspect.signature(command).parameters.values() if p.name != name] + flags
    parameters = [parameter.replace(kind=parameter.KEYWORD_ONLY) for parameter in parameters]
    parameters.sort(key=lambda p: _COMMON.index(p.name) if p.name in _COMMON else len(_COMMON))
    wrapper.__signature__ = inspect.Signature(parameters)  # type: ignore[attr-defined]
    wrapper.__annotations__ = {parameter.name: parameter.annotation for parameter in parameters}
    return wrapper
