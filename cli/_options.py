"""The options that several commands share."""

import functools
import inspect
import os
from collections.abc import Callable
from pathlib import Path
from typing import Annotated, Any, NamedTuple

import typer

from actors._api.graph import Graph, session_of
from actors._client.locator import Locator, chain_at
from actors._client.session import Session
from actors._errors import InputError
from actors._readers.formats import FORMATS, format_named
from actors._report import reporter
from actors._store.catalog import stored_names
from actors._text.options import ReadOptions

Command = Callable[..., Any]


def complete_stored(incomplete: str) -> list[str]:
    return [name for name in stored_names() if name.startswith(incomplete)]


def _complete_graph(incomplete: str) -> list[str]:
    import glob

    return complete_stored(incomplete) + sorted(glob.glob(glob.escape(incomplete) + "*"))


def reading(*flags: str, help: str, panel: str = "Reading the graph", **more: Any) -> Any:
    return typer.Option(*flags, help=help, rich_help_panel=panel, show_default=False, **more)


Json = Annotated[bool, typer.Option("--json", help="Print JSON.")]
MaxDepth = Annotated[int | None, typer.Option(metavar="N", help="Look no further than N steps.")]
Seed = Annotated[int, typer.Option(metavar="N", help="Seed of the random choices.")]
Plot = Annotated[Path | None, typer.Option(metavar="FILE", help="Draw the result, as .svg or .png.")]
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

_READING: dict[str, Any] = {
    "format": Annotated[
        str | None, reading("--format", metavar="NAME", help=f"One of: {', '.join(sorted(FORMATS))}.")
    ],
    "undirected": Annotated[bool, reading("--undirected", help="Every edge runs both ways.")],
    "encoding": Annotated[str | None, reading(metavar="NAME", help="Such as utf-16 or cp1252.")],
    "separator": Annotated[
        str | None, reading(metavar="CHAR", help="A character, or tab, comma, semicolon, space.")
    ],
    "header": Annotated[
        bool | None, reading("--header/--no-header", help="Whether a row names the columns.")
    ],
    "columns": Annotated[
        str | None, reading(metavar="A,B", help="The two columns to read, by name or number.")
    ],
    "add_drop": Annotated[bool, reading("--add-drop", help="A ladder may also add or drop a letter.")],
    "stop_words": Annotated[
        str | None, reading(metavar="LANGUAGE|FILE", help="Words to leave out of definitions, such as `en`.")
    ],
    "lemmas": Annotated[str | None, reading(metavar="LANGUAGE", help="Fold inflections in definitions.")],
    "directed": Annotated[bool, reading("--directed", help="Edges run one way, whatever the file says.")],
    "two_mode": Annotated[bool, reading("--two-mode", help="The two columns hold different kinds of thing.")],
    "names": Annotated[
        list[str] | None, reading(metavar="FILE", help="A table of ids and labels. May be repeated.")
    ],
    "sheet": Annotated[str | None, reading(metavar="NAME", help="Which sheet of a workbook.")],
    "weighted": Annotated[bool, reading("--weighted", help="Use the file's one value for each edge.")],
    "weight": Annotated[
        str | None, reading(metavar="COLUMN", help="Weigh edges by this column or attribute.")
    ],
    "repeats": Annotated[
        str | None, reading(metavar="min|sum", help="What repeated edges weigh. Default: min.")
    ],
}


class Target(NamedTuple):
    """The graph that a command works on, and where."""

    graph: str | None
    options: ReadOptions
    connect: Path | None

    def opened(self) -> Graph:
        """For a function of the Python API."""
        if chain_at(self.connect) is None:
            reporter().note("No chain is running, so this runs in-process. `actors up` starts one.")
        return Graph(Locator(self.graph, self.options, self.connect))

    def session(self) -> Session:
        return session_of(self.opened())


def with_reading_options(command: Command) -> Command:
    """In place of the parameter `options`, the command gets one flag for each of its fields."""

    def gather(weighted: bool, weight: str | None, names: list[str] | None, **flags: Any) -> ReadOptions:
        tables = tuple(os.path.abspath(os.path.expanduser(name)) for name in names or ())
        options = ReadOptions(weight=weighted if weight is None else weight, names=tables, **flags)
        if options.format is not None:
            format_named(options.format)
        options.check()
        return options

    flags = [_flag(name, kind, False if kind.__origin__ is bool else None) for name, kind in _READING.items()]
    return _spread(command, "options", flags, gather)


def with_target(command: Command) -> Command:
    """In place of the parameter `target`, the command gets --graph, --connect and the reading options."""
    flags = [_flag("graph", GraphName), _flag("connect", Connect), _flag("options", ReadOptions)]
    return with_reading_options(_spread(command, "target", flags, Target))


def _flag(name: str, annotation: Any, default: Any = None) -> inspect.Parameter:
    return inspect.Parameter(name, inspect.Parameter.KEYWORD_ONLY, default=default, annotation=annotation)


def _spread(command: Command, name: str, flags: list[inspect.Parameter], gather: Command) -> Command:
    @functools.wraps(command)
    def wrapper(**arguments: Any) -> Any:
        gathered = gather(**{flag.name: arguments.pop(flag.name) for flag in flags})
        return command(**arguments, **{name: gathered})

    parameters = [p for p in inspect.signature(command).parameters.values() if p.name != name] + flags
    wrapper.__signature__ = inspect.Signature(parameters)  # type: ignore[attr-defined]
    wrapper.__annotations__ = {parameter.name: parameter.annotation for parameter in parameters}
    return wrapper


def check_plot(plot: Path | None) -> None:
    """Before the work, and not after it."""
    if plot is None:
        return
    from importlib.util import find_spec

    if plot.suffix.lower() not in (".svg", ".png"):
        raise InputError(f"--plot {plot}: the name must end in .svg or .png")
    if find_spec("matplotlib") is None:
        raise InputError(
            "--plot needs matplotlib, which the `plot` extra installs: pip install '.[plot]' in the source"
        )
    check_writable(plot)


def check_writable(out: Path) -> None:
    if out.is_dir():
        raise InputError(f"cannot write {out}: it is a folder")
    if not out.parent.is_dir():
        raise InputError(f"cannot write {out}: its folder does not exist")
    if not os.access(out if out.exists() else out.parent, os.W_OK):
        raise InputError(f"cannot write {out}: permission denied")


def check_not_an_input(out: Path, *inputs: str | Path | None) -> None:
    if out.is_file() and any(path and Path(path).is_file() and out.samefile(path) for path in inputs):
        raise InputError(f"{out} is also an input, and would be overwritten; choose another name")
