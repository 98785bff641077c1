"""`actors cycles`."""

from actors._client.blocking import complete
from actors._questions.tangles import NamedTangle, TanglesAnswer, TanglesRequest

from .._options import Json, Plot, Target, with_target
from .._terminal import counted, harmless, show, show_json
from .text import CYCLE_SURVIVES, cycle_text, some


@with_target
def cycles_command(target: Target, plot: Plot = None, as_json: Json = False) -> int:
    """List the tangles, each with a shortest cycle, and exit with 1 if there is one.

    A tangle is a strong component that holds a cycle: each of its vertices leads to all the others.

    Example: actors cycles -g modules.dot
    """
    found = complete(target.session().ask(TanglesRequest(bool(plot)), TanglesAnswer))
    if as_json:
        show_json(found.as_json())
    else:
        show("\n".join(map(_tangle_text, found.tangles)) or "There is no cycle.")
    if plot:
        from .._plots.tangles import draw

        draw(plot, found.drawing, "its shortest cycle")
    return CYCLE_SURVIVES if found.tangles else 0


def _tangle_text(tangle: NamedTangle) -> str:
    size, others = (
        counted(len(tangle.vertices), "vertex", "vertices"),
        set(tangle.vertices) - set(tangle.cycle),
    )
    doubt = "" if tangle.shortest else " (there may be a shorter cycle)"
    text = f"A tangle of {size}{doubt}: {cycle_text(tangle.cycle)}"
    return f"{text}\n  with {some([harmless(name) for name in sorted(others)])}" if others else text
