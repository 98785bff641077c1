"""`actors compile`."""

import time
from typing import Annotated

import typer

from actors._jit import compile_all

from ._terminal import show, show_json


def compile_command(
    portable: Annotated[
        bool, typer.Option("--portable", help="For any processor of this architecture, as an image needs.")
    ] = False,
    as_json: Annotated[bool, typer.Option("--json", help="Print JSON.")] = False,
) -> None:
    """Compile every kernel now, on all cores, so that no later command waits.

    Example: actors compile
    """
    start = time.monotonic()
    count = compile_all(portable)
    seconds = round(time.monotonic() - start, 3)
    if as_json:
        show_json({"kernels": count, "seconds": seconds})
    else:
        show(f"All {count} kernels are compiled, after {seconds:,.1f} s.")
