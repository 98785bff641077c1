"""`actors verify`."""

import re
from pathlib import Path
from typing import Annotated

import typer

from actors._api.details import rows_behind
from actors._client.blocking import complete
from actors._client.sources import bundled_words
from actors._errors import InputError, UnknownName
from actors._questions._arguments import packed
from actors._questions.verify import VerifyAnswer, VerifyEdgesRequest, VerifyRequest
from actors._report import reporter
from actors._wording import counted

from .._options import Json, Show, Target, with_target
from .._output.checks import check_outputs
from .._output.sets import read_listed
from .._terminal import show, show_json
from .text import CYCLE_SURVIVES, SET_HELP, ForestFlag, SiblingsFlag, show_edges, some, survivor

_NO_GRAPH = "This is about the bundled word list; name your graph with -g."
_NO_EDGES = "If the file lists edges, pass --edges."
_SEPARATOR = re.compile(r"[\s,;|]")


@with_target
def verify_command(
    target: Target,
    set_file: Annotated[Path, typer.Argument(metavar="SET_FILE", help=SET_HELP)],
    edges: Annotated[bool, typer.Option("--edges", help="The file lists edges, as `fas -o` writes.")] = False,
    forest: ForestFlag = False,
    siblings: SiblingsFlag = False,
    update: Annotated[bool, typer.Option("--update", help="Take the needless edges off the list.")] = False,
    show_columns: Show = None,
    as_json: Json = False,
) -> int:
    """Does this set break every cycle? If not, name one that survives, and exit with 1.

    With --edges, it also names few edges to blame: without them, the list would be valid.

    Example: actors verify allowed.csv --edges -g modules.dot
    """
    for flag, given in {"--siblings": siblings, "--update": update, "--show": target.shown}.items():
        if given and not edges:
            raise InputError(f"{flag} is for a list of edges; pass --edges")
    if update and set_file.exists() and not set_file.is_file():
        raise InputError(f"--update rewrites a file, and {set_file} is none")
    if update:
        check_outputs({"out": set_file}, target.files)
    names = read_listed(set_file, target.options, edges)
    listed = list(zip(names[::2], names[1::2], strict=False))
    missing = [_NO_GRAPH] if target.graph is None and target.source.path == bundled_words() else []
    request = (
        VerifyEdgesRequest(names, forest, siblings, True) if edges else VerifyRequest(packed(names), forest)
    )
    session = target.session()
    try:
        found = complete(session.ask(request, VerifyAnswer))
    except UnknownName as error:
        missing += [_NO_EDGES] * all(map(_SEPARATOR.search, names))
        raise InputError("\n".join([error.text, *missing])) from None
    is_foreign = found.cycle and edges and names and len(found.needless or ()) == len(set(listed))
    if is_foreign and _lie_in_groups(names, target.options.group):
        raise InputError(
            f"{set_file} lists edges between the members of groups, as `fas --show` gives them; "
            "for --group, write it without --show"
        )
    if missing and found.cycle:
        if is_foreign:
            raise InputError(f"no edge of {set_file} is in the graph\n{_NO_GRAPH}")
        reporter().note(_NO_GRAPH)
    answer = found.as_json()
    if target.shown:
        answer["details"] = list(complete(rows_behind(session, answer["cut"], target.shown)).rows())
    if as_json:
        show_json(answer)
    else:
        show(survivor(found.cycle) if found.cycle else "The set breaks every cycle.")
        if found.cut:
            show(f"To break every cycle, remove {counted(len(found.cut), 'more edge')}:")
            show_edges(found.cut, answer.get("details"))
    if found.needless:
        needless = some([" -> ".join(edge) for edge in found.needless])
        if update:
            from .._output.pruning import prune

            prune(set_file, target.options, listed, {(tail, head) for tail, head in found.needless})
        reporter().note(f"{'Taken off' if update else 'No longer needed in'} {set_file}: {needless}")
    return CYCLE_SURVIVES if found.cycle else 0


def _lie_in_groups(names: list[str], group: int | None) -> bool:
    from actors._views.vertices import lineages

    return group is not None and any(len(parts) > group for parts in lineages(names))
