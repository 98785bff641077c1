"""`actors verify`."""

import re
from pathlib import Path
from typing import Annotated

import typer

from actors._client.blocking import complete
from actors._client.sources import bundled_words
from actors._errors import InputError, UnknownName
from actors._questions._arguments import packed
from actors._questions.verify import VerifyAnswer, VerifyEdgesRequest, VerifyRequest
from actors._report import reporter

from .._options import Json, Target, with_target
from .._output.sets import read_listed
from .._terminal import show, show_json
from .text import CYCLE_SURVIVES, SET_HELP, ForestFlag, some, survivor

_NO_GRAPH = "This is about the bundled word list; name your graph with -g."
_NO_EDGES = "If the file lists edges, pass --edges."
_SEPARATOR = re.compile(r"[\s,;|]")


@with_target
def verify_command(
    target: Target,
    set_file: Annotated[Path, typer.Argument(metavar="SET_FILE", help=SET_HELP)],
    edges: Annotated[bool, typer.Option("--edges", help="The file lists edges, as `fas -o` writes.")] = False,
    forest: ForestFlag = False,
    as_json: Json = False,
) -> int:
    """Does this set break every cycle? If not, name one that survives, and exit with 1.

    Example: actors verify allowed.csv --edges -g modules.dot
    """
    names = read_listed(set_file, target.options, edges)
    request = VerifyEdgesRequest(names, forest) if edges else VerifyRequest(packed(names), forest)
    missing = [_NO_GRAPH] if target.graph is None and target.source.path == bundled_words() else []
    try:
        found = complete(target.session().ask(request, VerifyAnswer))
    except UnknownName as error:
        missing += [_NO_EDGES] * all(map(_SEPARATOR.search, names))
        raise InputError("\n".join([error.text, *missing])) from None
    if missing and found.cycle:
        if names and 2 * len(found.needless or ()) == len(names):
            raise InputError(f"no edge of {set_file} is in the graph\n{_NO_GRAPH}")
        reporter().note(_NO_GRAPH)
    if as_json:
        show_json(found.as_json())
    else:
        show(survivor(found.cycle) if found.cycle else "The set breaks every cycle.")
    if found.needless:
        listed = some([" -> ".join(edge) for edge in found.needless])
        reporter().note(f"No longer needed in {set_file}: {listed}")
    return CYCLE_SURVIVES if found.cycle else 0
