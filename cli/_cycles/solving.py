"""What `fas` and `fvs` share."""

import contextlib
import itertools
import signal
import threading
from collections.abc import Iterator
from typing import Annotated, Any

import typer

from actors._algorithms.fvs.methods import METHODS
from actors._questions._feedback import amount
from actors._wording import counted

from .._output.destination import Output
from .._output.rows import write_rows
from .._output.sets import write_set
from .._terminal import show_json

MethodFlag = Annotated[
    str, typer.Option(metavar="|".join(METHODS), help="Local search, one quick pass, or a proof.")
]
TimeFlag = Annotated[float, typer.Option(metavar="SECONDS", help="How long best and exact search.")]
OrderFlag = Annotated[
    bool, typer.Option("--order", help="Print name,rank,depth, so that every edge that stays points forward.")
]


def write_answer(output: Output, answer: dict[str, Any], as_json: bool, shown: tuple[str, ...] = ()) -> None:
    """The order if it was asked for, and else the set."""
    if "depths" not in answer or (output.path is None and as_json):
        return write_set(output, answer, as_json, shown)
    if as_json:
        show_json(answer)
    rows = zip(answer["order"], itertools.count(1), answer["depths"])
    write_rows(output, {"name": str, "rank": int, "depth": int}, rows)


@contextlib.contextmanager
def hurry_on_signal(wanted: bool) -> Iterator[threading.Event]:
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


def summary(answer: dict[str, Any], counted_set: str, does: str = "breaks every cycle") -> str:
    size, least = f"A set of {counted_set} {does}", amount(answer["lower_bound"])
    if "buckets" not in answer:
        paid_for = len(answer["added"]) if "added" in answer else answer["size"]
        if "added" in answer:
            size += f", with {paid_for:,} added to those given"
        if answer["cost"] != paid_for:
            size += f" at a cost of {amount(answer['cost'])}"
        better = (
            "is cheaper"
            if answer["cost"] != paid_for
            else "adds fewer"
            if "added" in answer
            else "is smaller"
        )
        bound = f"none {better} than {least}"
        return f"{size}; {'it is optimal' if answer['optimal'] else bound}."
    buckets, candidates = answer["buckets"], answer["candidates"]
    invalid = (candidates - answer["size"]) / max(candidates, 1)
    spread = (max(buckets) - min(buckets)) / max(*buckets, 1)
    balance = f" The {len(buckets)} buckets differ in size by {spread:.2%}." if len(buckets) > 1 else ""
    return f"{size}. Of {counted(candidates, 'candidate')}, {invalid:.1%} were invalid.{balance}"
