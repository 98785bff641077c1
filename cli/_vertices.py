"""`actors within`, `actors measures` and `actors components`."""

from pathlib import Path
from typing import Annotated

import typer

from actors._api.structure import components
from actors._api.surroundings import measures_request, within_request
from actors._client.blocking import complete
from actors._questions.measures import Measures
from actors._questions.within import WithinAnswer
from actors._report import reporter
from actors._text.sets import numbered_set
from actors._wording import counted

from ._obstacles import Avoid, AvoidEdge, as_obstacles
from ._options import Json, Out, Target, with_target
from ._output.destination import Output
from ._output.rows import write_rows
from ._terminal import harmless, show


@with_target
def within_command(
    target: Target,
    sources: Annotated[list[str], typer.Argument(metavar="SOURCE...", help="The vertices at the centre.")],
    limit: Annotated[
        float | None, typer.Option(metavar="X", help="At most X steps, or that length with weights.")
    ] = None,
    direction: Annotated[
        str, typer.Option(metavar="out|in|both", help="Follow the edges, go against them, or do both.")
    ] = "out",
    avoid: Avoid = None,
    avoid_edge: AvoidEdge = None,
    out: Out = None,
    as_json: Json = False,
) -> None:
    """All that lies within some distance of the nearest source, nearest first.

    Example: actors within cold warm --limit 2
    """
    output = Output.of(out, as_json)
    request = within_request(sources, limit, direction, **as_obstacles(avoid, avoid_edge))
    answer = complete(target.session().ask(request, WithinAnswer))
    distances = answer.distances()
    if output.kind == "json":
        return output.write_json({"distances": distances})
    write_rows(output, {"name": str, "distance": float if answer.weighted else int}, distances.items())


@with_target
def measures_command(
    target: Target,
    file: Annotated[
        Path | None,
        typer.Argument(
            metavar="[NAMES]", help="One name a line; - is standard input. Default: every vertex."
        ),
    ] = None,
    avoid: Avoid = None,
    avoid_edge: AvoidEdge = None,
    out: Out = None,
    as_json: Json = False,
) -> None:
    """Each vertex's degrees, and how far it is from all that it reaches.

    Example: actors measures -g links.tsv -o measures.csv
    """
    output = Output.of(out, as_json)
    listed = file and [name for _, name in numbered_set(None if str(file) == "-" else file, target.options)]
    request = measures_request(listed, **as_obstacles(avoid, avoid_edge))
    answer = complete(target.session().ask(request, Measures))
    columns = answer.columns()
    kinds = str, int, int, int, float if answer.weighted else int, float, float
    write_rows(output, dict(zip(columns, kinds, strict=True)), zip(*columns.values(), strict=True))


@with_target
def components_command(
    target: Target,
    strong: Annotated[
        bool, typer.Option("--strong", help="Heed direction: each vertex leads to all the others.")
    ] = False,
    out: Out = None,
    as_json: Json = False,
) -> None:
    """The parts of the graph that edges hold together, largest first.

    Example: actors components -g links.tsv --strong
    """
    output = Output.of(out, as_json)
    found = components(target.opened(), strong)
    if output.kind == "json":
        return output.write_json({"components": found})
    reporter().note(
        f"{counted(len(found), 'component')}; the largest has {counted(len(found[0]), 'vertex', 'vertices')}"
    )
    if output.for_people:
        return show(
            "\n".join(
                f"{at} ({len(names):,}): {harmless(', '.join(names))}" for at, names in enumerate(found, 1)
            )
        )
    rows = ((name, at) for at, names in enumerate(found, 1) for name in names)
    write_rows(output, {"name": str, "component": int}, rows)
