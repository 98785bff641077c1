"""`actors fvs`, `actors verify` and `actors define`."""

import contextlib
import signal
import threading
from collections.abc import Iterator
from pathlib import Path
from typing import Annotated, Any

import typer

from actors._algorithms.fvs.methods import METHODS
from actors._api.cycles import DEFAULT_SECONDS, define, fvs_request, surviving_cycle
from actors._client.blocking import complete
from actors._questions._feedback import FvsAnswer
from actors._questions.verify import VerifyAnswer
from actors._report import reporter
from actors._store.atomic import replacing
from actors._text.sets import format_set, read_set

from ._options import Json, Plot, Seed, Target, check_not_an_input, check_plot, check_writable, with_target
from ._terminal import counted, harmless, path_text, show, show_json

_SET_HELP = "One name a line, as `fvs -o` writes."
_CYCLE_SURVIVES = 1


@with_target
def fvs_command(
    target: Target,
    method: Annotated[
        str, typer.Option(metavar="|".join(METHODS), help="Local search, the paper's method, or a proof.")
    ] = "best",
    time: Annotated[float, typer.Option(metavar="SECONDS", help="For best and exact.")] = DEFAULT_SECONDS,
    seed: Seed = 0,
    buckets: Annotated[
        int,
        typer.Option(metavar="N", help="For greedy: parts of the graph. The paper has one for each worker."),
    ] = 1,
    out: Annotated[
        Path | None, typer.Option("--output", "-o", metavar="OUT", help="Write the set here.")
    ] = None,
    plot: Plot = None,
    as_json: Json = False,
) -> None:
    """A small set of vertices that breaks every cycle; for a dictionary, a defining vocabulary.

    Ctrl-C gives the best set so far.

    Example: actors fvs -g modules.csv --time 30 -o cut.txt
    """
    check_plot(plot)
    if out:
        check_writable(out)
        check_not_an_input(out, target.graph)
    with _hurry_on_signal(method != "greedy") as hurry:
        request = fvs_request(method, time, seed, buckets)
        found = complete(target.session().ask(request, FvsAnswer, hurry))
    answer = found.as_json()
    text = format_set(answer["vertices"])
    if as_json:
        show_json(answer)
    elif text and not out:
        show(harmless(text[:-1]))
    if out:
        with replacing(out) as file:
            file.write(text.encode())
    reporter().note(_summary(answer))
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


def _summary(answer: dict[str, Any]) -> str:
    size = f"A set of {counted(answer['size'], 'vertex', 'vertices')} breaks every cycle"
    if answer["method"] != "greedy":
        bound = "it is optimal" if answer["optimal"] else f"none is smaller than {answer['lower_bound']:,}"
        return f"{size}; {bound}."
    buckets, candidates = answer["buckets"], answer["candidates"]
    invalid = (candidates - answer["size"]) / max(candidates, 1)
    spread = (max(buckets) - min(buckets)) / max(*buckets, 1)
    balance = f" The {len(buckets)} buckets differ in size by {spread:.2%}." if len(buckets) > 1 else ""
    return f"{size}. Of {counted(candidates, 'candidate')}, {invalid:.1%} were invalid.{balance}"


@with_target
def verify_command(
    target: Target,
    set_file: Annotated[Path, typer.Argument(metavar="SET_FILE", help=_SET_HELP)],
    as_json: Json = False,
) -> int:
    """Does this set break every cycle? If not, name one that survives, and exit with 1.

    Example: actors verify cut.txt -g modules.csv
    """
    names = read_set(set_file, target.options)
    answer = VerifyAnswer(surviving_cycle(target.opened(), names)).as_json()
    if as_json:
        show_json(answer)
    else:
        show(_survivor(answer["cycle"]) if answer["cycle"] else "The set breaks every cycle.")
    return 0 if answer["valid"] else _CYCLE_SURVIVES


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
    names = read_set(using, target.options)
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
    return f"A cycle survives: {path_text([*cycle, cycle[0]])}"
