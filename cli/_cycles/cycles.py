"""`actors cycles`."""

from typing import Annotated, Any

import typer

from actors._api.cycles import ask_tangles
from actors._client.blocking import complete
from actors._questions import _arguments
from actors._questions.tangles import TanglesRequest
from actors._wording import counted

from .._options import Json, Plot, Show, Target, with_target
from .._terminal import harmless, show, show_json
from .text import CYCLE_SURVIVES, SiblingsFlag, cycle_text, show_edges, some


@with_target
def cycles_command(
    target: Target,
    through: Annotated[
        str | None, typer.Option(metavar="NAME", help="Give a shortest cycle through this vertex.")
    ] = None,
    siblings: SiblingsFlag = False,
    show_columns: Show = None,
    plot: Plot = None,
    as_json: Json = False,
) -> int:
    """List the tangles, each with a shortest cycle, and exit with 1 if there is one.

    A tangle is a strong component that holds a cycle: each of its vertices leads to all the others.

    Example: actors cycles -g modules.dot
    """
    request = TanglesRequest(bool(plot), siblings, through and _arguments.name(through))
    found, answer = complete(ask_tangles(target.session(), request, target.shown))
    if as_json:
        show_json(answer)
    elif found.tangles:
        for tangle in answer["tangles"]:
            show(_tangle_text(tangle))
            show_edges(tangle.get("edges", []), tangle.get("details"))
    else:
        show("There is no cycle." if through is None else f"There is no cycle through {harmless(through)}.")
    if plot:
        from .._plots.tangles import draw

        draw(plot, found.drawing, "its shortest cycle")
    return CYCLE_SURVIVES if found.tangles else 0


def _tangle_text(tangle: dict[str, Any]) -> str:
    size = counted(len(tangle["vertices"]), "vertex", "vertices")
    others = set(tangle["vertices"]) - set(tangle["cycle"])
    doubt = "" if tangle["shortest"] else " (there may be a shorter cycle)"
    text = f"A tangle of {size}{doubt}: {cycle_text(tangle['cycle'])}"
    return f"{text}\n  with {some([harmless(name) for name in sorted(others)])}" if others else text
