"""Import cycles in installed Python packages, against grimp and import-linter. None of them is imported."""

import importlib.metadata
import importlib.util
import shutil
import subprocess
import sys
from pathlib import Path
from typing import Any

import grimp

from .harness import Home, home, median, paired, ratio, require, say, timed

_NO_TESTS = "--exclude=*.tests", "--exclude=*.tests.*"
_LINT_IMPORTS = "from importlinter.cli import lint_imports_command as main; main()"  # as its script does
_CONTRACT = """[importlinter]
root_package = pandas
[importlinter:contract:siblings]
name = siblings
type = acyclic_siblings
ancestors = pandas
{more}
ignored_imports =
"""


def siblings() -> dict[str, Any]:
    """The imports that must go, without the tests. grimp checks our set, and four runs must agree on it."""
    results = {}
    for package in ("pandas", "scipy", "django"):
        flags = ["-g", _folder(package), "--siblings", *_NO_TESTS]
        with home() as place:
            found, *others = (place.json("fas", *flags, "--seed", seed) for seed in range(4))
        require(all(other["edges"] == found["edges"] for other in others), f"four sets for {package}")
        graph = grimp.build_graph(package, cache_dir=None)
        for module in [module for module in graph.modules if "tests" in module.split(".")]:
            graph.remove_module(module)
        results[package] = {"version": importlib.metadata.version(package), "modules": len(graph.modules)}
        results[package] |= {key: found[key] for key in ("size", "optimal")} | {
            "grimp": len(_breakers(graph))
        }
        for importer, imported in found["edges"]:
            if {importer, imported} <= graph.modules:
                graph.remove_import(importer=importer, imported=imported)
        results[package]["left_for_grimp"] = sorted(_breakers(graph))
        say(package, results[package])
    return results


def gate(runs: int = 7) -> dict[str, Any]:
    """Whole commands that pass, on a copy of pandas' code. Neither side has a cache of imports."""
    results = {}
    for tests in ("checked", "excluded", "deleted"):
        with home() as place:
            ignored = shutil.ignore_patterns("__pycache__", *["tests"] * (tests == "deleted"))
            package = shutil.copytree(_folder("pandas"), place.folder / "pandas", ignore=ignored)
            results[f"tests_{tests}"] = _gate(place, package, tests == "excluded", runs)
    return results


def _gate(place: Home, package: Path, excludes: bool, runs: int) -> dict[str, Any]:
    """import-linter can skip the cycles among the tests, but not the reading of them."""
    listed, flags = place.folder / "allowed.csv", ("-g", package, "--siblings", *_NO_TESTS * excludes)
    contract = _CONTRACT.format(more="skip_descendants = pandas.tests" * excludes)
    edges = place.json("fas", *flags, "-o", listed)["edges"]
    (place.folder / ".importlinter").write_text(contract + "".join(f"  {a} -> {b}\n" for a, b in edges))
    linter = [sys.executable, "-c", _LINT_IMPORTS, "--no-cache"]

    def ours() -> float:
        shutil.rmtree(place.folder / "cache")
        return timed(lambda: require(place.json("verify", listed, "--edges", *flags)["valid"], "our gate"))

    def theirs() -> float:
        return timed(lambda: subprocess.run(linter, cwd=place.folder, capture_output=True, check=True))

    ours(), theirs()
    times = paired(runs, actors=ours, lint_imports=theirs)
    return {name: median(each) for name, each in times.items()} | {"ratio": ratio(*times.values())}


def _folder(package: str) -> Path:
    spec = importlib.util.find_spec(package)
    require(spec, f"{package} is not installed")
    return Path(spec.origin).parent


def _breakers(graph: grimp.ImportGraph) -> set[tuple[str, str]]:
    """As import-linter does, package by package."""
    packages = (module for module in graph.modules if len(graph.find_children(module)) > 1)
    return {edge for package in packages for edge in graph.nominate_cycle_breakers(package)}
