"""python -m benchmarks COMMAND. Each command prints its figures as JSON, and keeps them for `plot`."""

import compileall
import functools
import inspect
import json
from collections.abc import Callable
from typing import Any

import typer

from . import batches, calls, cycles, network, pictures, scale, separation, soak, startup
from .harness import RESULTS, ROOT

app = typer.Typer(no_args_is_help=True, add_completion=False, pretty_exceptions_enable=False, help=__doc__)


def _register(benchmark: Callable[..., dict[str, Any]]) -> None:
    @functools.wraps(benchmark)
    def command(save: bool, **options: Any) -> None:
        for folder in ("actors", "cli"):  # as an installed copy is
            compileall.compile_dir(ROOT / folder, quiet=2)
        text = json.dumps(benchmark(**options), indent=1)
        print(text)
        if save:
            RESULTS.mkdir(exist_ok=True)
            (RESULTS / f"{benchmark.__name__}.json").write_text(text)

    flag = inspect.Parameter("save", inspect.Parameter.KEYWORD_ONLY, default=True, annotation=bool)
    command.__signature__ = inspect.Signature([*inspect.signature(benchmark).parameters.values(), flag])
    app.command()(command)


for _benchmark in (
    batches.batch,
    batches.scaling,
    separation.separation,
    calls.loop,
    calls.hops,
    startup.startup,
    startup.first_run,
    scale.scale,
    scale.edge_list,
    cycles.greedy,
    cycles.webster,
    cycles.heuristic,
    cycles.exact,
    network.network,
    network.delay,
    soak.soak,
):
    _register(_benchmark)
app.command()(pictures.plot)
if __name__ == "__main__":
    app()
