"""`actors fvs`."""

from pathlib import Path
from typing import Annotated

import typer

from actors._api.cycles import DEFAULT_SECONDS, fvs_request
from actors._client.blocking import complete
from actors._questions.fvs import FvsAnswer
from actors._report import reporter
from actors._text.costs import read_costs
from actors._wording import counted

from .._options import Json, Out, Plot, Seed, Target, with_target
from .._output.destination import Output
from .._output.sets import read_listed
from .solving import MethodFlag, OrderFlag, TimeFlag, hurry_on_signal, summary, write_answer
from .text import ForestFlag


@with_target
def fvs_command(
    target: Target,
    method: MethodFlag = "best",
    time: TimeFlag = DEFAULT_SECONDS,
    seed: Seed = 0,
    keep: Annotated[
        list[str] | None, typer.Option(metavar="NAME", help="Never pick this vertex; repeatable.")
    ] = None,
    costs: Annotated[
        Path | None, typer.Option(metavar="FILE", help="A name and its cost in each row; others cost 1.")
    ] = None,
    given: Annotated[
        Path | None, typer.Option(metavar="FILE", help="These names are in the set already, at no cost.")
    ] = None,
    forest: ForestFlag = False,
    order: OrderFlag = False,
    buckets: Annotated[
        int,
        typer.Option(metavar="N", help="For greedy: parts of the graph. The paper has one for each worker."),
    ] = 1,
    out: Out = None,
    plot: Plot = None,
    as_json: Json = False,
) -> None:
    """A small set of vertices that breaks every cycle; for a dictionary, a defining vocabulary.

    Ctrl-C gives the best set so far.

    Example: actors fvs -g modules.csv --time 30 -o cut.txt
    """
    output = Output.of(out)
    listed = read_costs(costs, target.options) if costs else None
    names = read_listed(given, target.options) if given else None
    request = fvs_request(method, time, seed, buckets, keep or (), listed, names, order, forest)
    with hurry_on_signal(method != "greedy") as hurry:
        found = complete(target.session().ask(request, FvsAnswer, hurry))
    answer = found.as_json()
    write_answer(output, answer, as_json)
    does = "touches every edge" if found.cover else "breaks every cycle"
    reporter().note(summary(answer, counted(answer["size"], "vertex", "vertices"), does))
    if plot:
        from .._plots import cycles

        cycles.draw(plot, answer, found.greedy.remaining if found.greedy else found.history)
