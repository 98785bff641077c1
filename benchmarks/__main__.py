"""python -m benchmarks NAME. Each prints its figures as JSON, and keeps them in `results/`."""

import compileall
import functools
import importlib
import inspect
import json
import sys
from collections.abc import Callable
from typing import Any

import typer

from .harness import RESULTS, ROOT

# Only the module of the chosen benchmark is imported, so it needs only its own peers.
_MODULES = {
    "batches": ["batch", "scaling"],
    "calls": ["loop", "hops"],
    "startup": ["startup", "first-run"],
    "separation": ["separation"],
    "everyday": ["measures", "within", "simple-paths", "backend"],
    "routes": ["routes", "lengths"],
    "distances": ["distances"],
    "index": ["index"],
    "roads": ["roads"],
    "network": ["network", "delay"],
    "soak": ["soak"],
    "scale": ["scale", "edge-list", "imports"],
    "tables": ["frames", "table-growth"],
    "views": ["kept-columns"],
    "graph_files": ["format-growth"],
    "wikipedia": ["wikipedia"],
    "serve": ["serve-rate", "serve-names", "serve-crowd"],
    "cycles": ["greedy", "webster", "heuristic", "exact"],
    "forests": ["forests"],
    "builds": ["siblings", "gate"],
    "puzzles": ["fifteen", "costly", "barcodes", "ladders"],
    "arcs": ["dependencies", "circuits", "large-arc-sets"],
    "pictures": ["plot"],
}


def _as_command(benchmark: Callable[..., dict[str, Any]]) -> Callable[..., None]:
    @functools.wraps(benchmark)
    def command(save: bool, **options: Any) -> None:
        for folder in ("actors", "cli"):  # as an installed copy is
            compileall.compile_dir(ROOT / folder, quiet=2)
        text = json.dumps(benchmark(**options), indent=1, ensure_ascii=False)
        print(text)
        if save:
            RESULTS.mkdir(exist_ok=True)
            (RESULTS / f"{benchmark.__name__}.json").write_text(text)

    flag = inspect.Parameter("save", inspect.Parameter.KEYWORD_ONLY, default=True, annotation=bool)
    command.__signature__ = inspect.Signature([*inspect.signature(benchmark).parameters.values(), flag])
    return command


def main(name: str = "", *arguments: str) -> None:
    modules = {benchmark: module for module, benchmarks in _MODULES.items() for benchmark in benchmarks}
    if name not in modules:
        raise SystemExit(f"{__doc__}\nNAME is one of {', '.join(modules)}; each has --help.")
    module = importlib.import_module(f"{__package__}.{modules[name]}")
    app = typer.Typer(add_completion=False, pretty_exceptions_enable=False)
    app.command()(_as_command(getattr(module, name.replace("-", "_"))))
    app(list(arguments), prog_name=f"python -m benchmarks {name}")


if __name__ == "__main__":
    main(*sys.argv[1:])
