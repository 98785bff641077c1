"""`actors cycles`, `fas`, `fvs`, `verify` and `define`."""

import contextlib
import re
import signal
import threading
from collections.abc import Iterator
from pathlib import Path
from typing import Annotated, Any

import typer

from actors._algorithms.fvs.methods import METHODS
from actors._api.cycles import DEFAULT_SECONDS, define, fas_request, fvs_request
from actors._client.blocking import complete
from actors._errors import InputError, UnknownName
from actors._questions._arguments import packed
from actors._questions._feedback import amount
from actors._questions.fas import FasAnswer
from actors._questions.fvs import FvsAnswer
from actors._questions.tangles import NamedTangle, TanglesAnswer, TanglesRequest
from actors._questions.verify import VerifyAnswer, VerifyEdgesRequest, VerifyRequest
from actors._report import reporter
from actors._text.costs import read_costs

from ._obstacles import KeepEdge, as_edges
from ._options import Json, Out, Plot, Seed, Target, with_target
from ._output.destination import Output
from ._output.sets import read_listed, write_set
from ._terminal import counted, harmless, path_text, show, show_json

_SET_HELP = "One name a line, as `fvs -o` writes."
_NO_GRAPH = "This is about the default graph; name another with -g."
_NO_EDGES = "If the file lists edges, pass --edges."
_SEPARATOR = re.compile(r"[\s,;|]")
_CYCLE_SURVIVES = 1
_MOST_LISTED = 12

_Method = Annotated[
    str, typer.Option(metavar="|".join(METHODS), help="Local search, one quick pass, or a proof.")
]
_Time = Annotated[float, typer.Option(metavar="SECONDS", help="How long best and exact search.")]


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
        from ._plots.tangles import draw

        draw(plot, found.drawing, "its shortest cycle")
    return _CYCLE_SURVIVES if found.tangles else 0


def _tangle_text(tangle: NamedTangle) -> str:
    size, others = (
        counted(len(tangle.vertices), "vertex", "vertices"),
        set(tangle.vertices) - set(tangle.cycle),
    )
    doubt = "" if tangle.shortest else " (there may be a shorter cycle)"
    text = f"A tangle of {size}{doubt}: {_cycle_text(tangle.cycle)}"
    return f"{text}\n  with {_some([harmless(name) for name in sorted(others)])}" if others else text


@with_target
def fas_command(
    target: Target,
    method: _Method = "best",
    time: _Time = DEFAULT_SECONDS,
    seed: Seed = 0,
    keep_edge: KeepEdge = None,
    out: Out = None,
    plot: Plot = None,
    as_json: Json = False,
) -> None:
    """Few edges that break every cycle: a feedback arc set. Weights count as costs.

    Ctrl-C gives the best set so far.

    Example: actors fas -g modules.dot -o allowed.csv
    """
    output = Output.of(out)
    request = fas_request(method, time, seed, as_edges(keep_edge))._replace(drawn=bool(plot))
    with _hurry_on_signal(method != "greedy") as hurry:
        found = complete(target.session().ask(request, FasAnswer, hurry))
    answer = found.as_json()
    write_set(output, answer, as_json)
    reporter().note(_summary(answer, counted(answer["size"], "edge")))
    if plot:
        from ._plots.tangles import draw

        draw(plot, found.drawing, "the edges to cut")


@with_target
def fvs_command(
    target: Target,
    method: _Method = "best",
    time: _Time = DEFAULT_SECONDS,
    seed: Seed = 0,
    keep: Annotated[
        list[str] | None, typer.Option(metavar="NAME", help="Never pick this vertex; repeatable.")
    ] = None,
    costs: Annotated[
        Path | None, typer.Option(metavar="FILE", help="A name and its cost in each row; others cost 1.")
    ] = None,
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
    request = fvs_request(method, time, seed, buckets, keep or (), listed)
    with _hurry_on_signal(method != "greedy") as hurry:
        found = complete(target.session().ask(request, FvsAnswer, hurry))
    answer = found.as_json()
    write_set(output, answer, as_json)
    reporter().note(_summary(answer, counted(answer["size"], "vertex", "vertices")))
    if plot:
        from ._plots import cycles

        cycles.draw(plot, answer, found.greedy.remaining if found.greedy else found.history)


@contextlib.contextmanager
def _hurry_on_signal(wanted: bool) -> Iterator[threading.Event]:
    """The first Ctrl-C or SIGTERM asks for the best set so far; a second has its usual effect."""
    hurry = threading.Event()
    usual = {number: signal.getsignal(number) for number in (signal.SIGINT, signal.SIGTERM) if wanted}

    def restore() -> None:
        for number, handler in usual.items():
            signal.signal(number, handler)

    def on_signal(*_: object) -> None:
        hurry.set()
        restore()

    for number in usual:
        signal.signal(number, on_signal)
    try:
        yield hurry
    finally:
        restore()


def _summary(answer: dict[str, Any], counted_set: str) -> str:
    size, least = f"A set of {counted_set} breaks every cycle", amount(answer["lower_bound"])
    if "buckets" not in answer:
        if answer["cost"] != answer["size"]:
            size += f" at a cost of {amount(answer['cost'])}"
        bound = f"none is {'smaller' if answer['cost'] == answer['size'] else 'cheaper'} than {least}"
        return f"{size}; {'it is optimal' if answer['optimal'] else bound}."
    buckets, candidates = answer["buckets"], answer["candidates"]
    invalid = (candidates - answer["size"]) / max(candidates, 1)
    spread = (max(buckets) - min(buckets)) / max(*buckets, 1)
    balance = f" The {len(buckets)} buckets differ in size by {spread:.2%}." if len(buckets) > 1 else ""
    return f"{size}. Of {counted(candidates, 'candidate')}, {invalid:.1%} were invalid.{balance}"


@with_target
def verify_command(
    target: Target,
    set_file: Annotated[Path, typer.Argument(metavar="SET_FILE", help=_SET_HELP)],
    edges: Annotated[bool, typer.Option("--edges", help="The file lists edges, as `fas -o` writes.")] = False,
    as_json: Json = False,
) -> int:
    """Does this set break every cycle? If not, name one that survives, and exit with 1.

    Example: actors verify allowed.csv --edges -g modules.dot
    """
    names = read_listed(set_file, target.options, edges)
    request = VerifyEdgesRequest(names) if edges else VerifyRequest(packed(names))
    missing = [] if target.graph else [_NO_GRAPH]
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
        show(_survivor(found.cycle) if found.cycle else "The set breaks every cycle.")
    if found.needless:
        listed = _some([" -> ".join(edge) for edge in found.needless])
        reporter().note(f"No longer needed in {set_file}: {listed}")
    return _CYCLE_SURVIVES if found.cycle else 0


@with_target
def define_command(
    target: Target,
    word: Annotated[str, typer.Argument(metavar="WORD", help="The word to define.")],
    using: Annotated[Path, typer.Option(metavar="SET_FILE", help=_SET_HELP)],
    as_json: Json = False,
) -> int:
    """Define a word down to the words of a set, each word once and before its first use.

    Example: actors define river -g dictionary.csv --using basic.txt
    """
    names = read_listed(using, target.options)
    answer = define(target.opened(), word, names)
    if as_json:
        show_json(answer)
    elif answer["cycle"]:
        show(_survivor(answer["cycle"]))
    else:
        for heading, words in (("From the set", answer["given"]), ("Never defined", answer["undefined"])):
            if words:
                show(f"{heading}: {harmless(', '.join(words))}")
        for headword, words in answer["definitions"].items():
            show(harmless(f"{headword} = {', '.join(words)}"))
    return _CYCLE_SURVIVES if answer["cycle"] else 0


def _survivor(cycle: list[str]) -> str:
    return f"A cycle survives: {_cycle_text(cycle)}"


def _cycle_text(cycle: list[str]) -> str:
    return path_text([*cycle, cycle[0]])


def _some(items: list[str]) -> str:
    more = f" and {len(items) - _MOST_LISTED:,} more (see --json)" if len(items) > _MOST_LISTED else ""
    return ", ".join(items[:_MOST_LISTED]) + more
