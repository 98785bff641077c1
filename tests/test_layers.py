"""Imports run one way."""

import ast
import re
import tomllib
from collections import Counter
from pathlib import Path

import pytest

import actors

ROOT = Path(__file__).parent.parent
BASICS = [
    "_version",
    "_wording",
    "_errors",
    "_home",
    "_report",
    "_cores",
    "_heap",
    "_jit",
    "_messages",
    "data",
]
LAYERS = [
    "_text",
    "_graphs",
    "_views",
    "_readers",
    "_store",
    "_writers",
    "_algorithms",
    "_logic",
    "_questions",
    "_runtime",
    "_client",
]
ORDER = [*BASICS, *LAYERS, "_api", "_server", "__init__", "cli", "__main__"]
FORBIDDEN = {
    "_text": {"numpy", "numba"},
    "_algorithms": {"zmq", "asyncio"},
    "_questions": {"zmq", "asyncio"},
    "_logic": {"zmq", "asyncio", "time", "os"},
}


def imports_of(path):
    for node in ast.walk(ast.parse(path.read_text())):
        if isinstance(node, ast.Import):
            yield from (alias.name.split(".") for alias in node.names)
        elif isinstance(node, ast.ImportFrom) and not node.level:
            yield from ([*node.module.split("."), alias.name] for alias in node.names)


@pytest.mark.parametrize("layer", [name for name in ORDER if name not in ("data", "cli")])
def test_a_layer_imports_only_from_below(layer):
    package = ROOT / "actors"
    files = [*(package / layer).rglob("*.py"), *package.glob(f"{layer}.py")]
    assert files
    for path in files:
        for first, *rest in imports_of(path):
            assert first not in FORBIDDEN.get(layer, ()), path
            assert first != "actors" or ORDER.index(rest[0]) <= ORDER.index(layer), (path, rest)


def test_no_module_imports_itself_by_way_of_others():
    files = {
        ".".join(path.relative_to(ROOT).with_suffix("").parts): path for path in ROOT.glob("actors/**/*.py")
    }
    edges = [
        (name, used)
        for name, path in files.items()
        for parts in imports_of(path)
        for used in (".".join(parts), ".".join(parts[:-1]))
        if used in files
    ]
    assert len(edges) > 1000 and actors.tangles(edges) == {"tangles": []}


def test_a_class_name_means_one_thing():
    texts = [path.read_text() for top in ("actors", "cli") for path in (ROOT / top).rglob("*.py")]
    names = Counter(re.findall(r"^class ([A-Z]\w+)", "".join(texts), re.MULTILINE))
    assert len(names) > 100 and [name for name, count in names.items() if count > 1] == []


def test_every_package_is_installed():
    found = [
        path.parent.relative_to(ROOT)
        for top in ("actors", "cli", "data")
        for path in (ROOT / top).rglob("__init__.py")
    ]
    listed = tomllib.loads((ROOT / "pyproject.toml").read_text())["tool"]["setuptools"]["packages"]
    assert {".".join(path.parts) for path in found} == {
        re.sub(r"^actors\.(?=cli|data)", "", name) for name in listed
    }


def test_the_networkx_backend_uses_the_public_api_alone():
    files = list((ROOT / "actors" / "_networkx").glob("*.py"))
    inner = {parts[1] for path in files for parts in imports_of(path) if parts[0] == "actors" and parts[1:]}
    used = set(re.findall(r"\bactors\.(\w+)", "".join(path.read_text() for path in files)))
    assert inner == {"_networkx"} and used - inner <= set(actors.__all__)
