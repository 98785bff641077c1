"""The flags that put a function in the place of a graph."""

import functools
from typing import Annotated, Any

from actors._errors import InputError
from actors._graphs.functions import MAX_VERTICES
from actors._text.options import ReadOptions
from actors._wording import option

from ._options import Command, Target, reading, with_flags, with_target
from ._output.checks import check_outputs

_PANEL = "A function as the graph"


def _flag(kind: type, metavar: str, help: str) -> Any:
    return Annotated[kind | None, reading(metavar=metavar, help=help, panel=_PANEL)]


_FLAGS = {
    "neighbours": _flag(str, "MODULE:FUNCTION", "Gives the names one step on from a name."),
    "predecessors": _flag(str, "MODULE:FUNCTION", "Gives those one step back. If none can, pass --directed."),
    "max_vertices": _flag(int, "N", f"Give up after so many names. Default: {MAX_VERTICES:,}."),
}


def with_target_or_function(command: Command) -> Command:
    """As `with_target`, with --neighbours and its flags too."""

    @functools.wraps(command)
    def run(target: Target, **arguments: Any) -> Any:
        flags = {name: arguments.pop(name) for name in _FLAGS}
        if given := [name for name, value in flags.items() if value is not None]:
            if flags["neighbours"] is None:
                raise InputError(f"{option(given[0])} needs {option('neighbours')}")
            target.source = _source(target, **flags)
            check_outputs(arguments, target.files)
        return command(target=target, **arguments)

    return with_target(with_flags(run, _FLAGS))


def _source(target: Target, neighbours: str, predecessors: str | None, max_vertices: int | None) -> Any:
    from actors._api.generated import source_of

    others: ReadOptions = target.options._replace(directed=False)
    if clash := next(iter(["graph"] * (target.graph is not None) + list(others.as_json())), None):
        raise InputError(f"{option('neighbours')} stands for the graph, so {option(clash)} cannot go with it")
    most = MAX_VERTICES if max_vertices is None else max_vertices
    return source_of(neighbours, predecessors, target.options.directed, most)
