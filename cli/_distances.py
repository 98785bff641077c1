"""`actors levels` and `actors separation`."""

from typing import Annotated, Any

import typer

from actors._api import paths, surroundings
from actors._client.blocking import complete
from actors._errors import NoPath
from actors._wording import counted

from ._functions import with_target_or_function
from ._obstacles import Avoid, AvoidEdge, as_obstacles
from ._options import Json, MaxDepth, Plot, Seed, Target, with_target
from ._terminal import harmless, show, show_json, show_table


@with_target_or_function
def levels_command(
    target: Target,
    source: Annotated[str, typer.Argument(metavar="FROM", help="The vertex at the centre.")],
    max_depth: MaxDepth = None,
    avoid: Avoid = None,
    avoid_edge: AvoidEdge = None,
    plot: Plot = None,
    as_json: Json = False,
) -> None:
    """Every level around one vertex.

    Example: actors levels amber --max-depth 3
    """
    obstacles = as_obstacles(avoid, avoid_edge)
    levels, reason = complete(
        paths.levels_and_reason(target.opened(), source, max_depth=max_depth, **obstacles)
    )
    answer: dict[str, Any] = {"levels": levels} | ({"status": "too_deep"} if reason else {})
    if as_json:
        show_json(answer)
    else:
        for depth, level in enumerate(answer["levels"]):
            show(f"{depth} ({len(level):,}): {harmless(', '.join(level))}")
    if plot:
        from ._plots import distances

        distances.draw_levels(plot, answer["levels"])
    if reason:
        raise NoPath(reason)


@with_target
def separation_command(
    target: Target,
    sample: Annotated[int | None, typer.Option(metavar="N", help="Estimate from N random sources.")] = None,
    seed: Seed = 0,
    avoid: Avoid = None,
    avoid_edge: AvoidEdge = None,
    plot: Plot = None,
    as_json: Json = False,
) -> None:
    """How many ordered pairs lie at each distance.

    Example: actors separation -g links.tsv --sample 1000
    """
    answer = surroundings.separation(
        target.opened(), sample=sample, seed=seed, **as_obstacles(avoid, avoid_edge)
    )
    if as_json:
        show_json(answer)
    else:
        rows = [[str(steps), pairs] for steps, pairs in enumerate(answer["pairs"], 1)]
        show_table([["steps", "pairs"], *rows, ["no path", answer["unreachable"]]])
        if answer["pairs"]:
            ends = harmless(" to ".join(answer["farthest"]))
            show(f"mean {answer['mean']:.3f}, longest {answer['longest']}, from {ends}")
        if answer["sample"]:
            show(
                f"These are estimates from {counted(answer['sample'], 'source')}; the longest may be longer."
            )
    if plot:
        from ._plots import distances

        distances.draw_separation(plot, answer)
