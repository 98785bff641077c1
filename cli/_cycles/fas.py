"""`actors fas`."""

from pathlib import Path
from typing import Annotated

import typer

from actors._api.cycles import DEFAULT_SECONDS, ask_arc_set, fas_request
from actors._client.blocking import complete
from actors._errors import InputError
from actors._report import reporter
from actors._wording import counted

from .._obstacles import KeepEdge, as_edges
from .._options import Json, Out, Plot, Seed, Show, Target, with_target
from .._output.checks import check_outputs
from .._output.destination import Output
from .._output.sets import read_listed
from .solving import MethodFlag, OrderFlag, TimeFlag, hurry_on_signal, summary, write_answer
from .text import SiblingsFlag


@with_target
def fas_command(
    target: Target,
    method: MethodFlag = "best",
    time: TimeFlag = DEFAULT_SECONDS,
    seed: Seed = 0,
    keep_edge: KeepEdge = None,
    # No Path, since the new set may replace it.
    prefer: Annotated[
        str | None, typer.Option(metavar="FILE", help="Among sets of equal cost, the nearest to this list.")
    ] = None,
    order: OrderFlag = False,
    siblings: SiblingsFlag = False,
    show_columns: Show = None,
    out: Out = None,
    plot: Plot = None,
    as_json: Json = False,
) -> None:
    """Few edges that break every cycle: a feedback arc set. Weights count as costs.

    Ctrl-C gives the best set so far.

    Example: actors fas -g modules.dot -o allowed.csv
    """
    output = Output.of(out)
    if order and target.shown and not as_json:
        raise InputError("--order prints vertices, and --show edges; give one of them, or add --json")
    preferred = None
    if prefer is not None:
        if order:
            check_outputs({"out": out, "prefer": Path(prefer)}, list)
        names = read_listed(Path(prefer), target.options, edges=True)
        preferred = zip(names[::2], names[1::2], strict=True)
    request = fas_request(method, time, seed, as_edges(keep_edge), preferred, order)._replace(
        drawn=bool(plot), siblings=siblings
    )
    with hurry_on_signal(method != "greedy") as hurry:
        found, answer = complete(ask_arc_set(target.session(), request, target.shown, hurry))
    write_answer(output, answer, as_json, target.shown)
    reporter().note(summary(answer, counted(answer["size"], "edge")))
    if plot:
        from .._plots.tangles import draw

        draw(plot, found.drawing, "the edges to cut")
