"""What NetworkX loads for `backend="actors"`. It uses the public API alone. See docs/networkx.md."""

import functools
import inspect
from collections.abc import Callable
from typing import Any

import networkx as nx

from _actors_networkx import FUNCTIONS
from actors._networkx import components, measures, paths
from actors._networkx.converted import Converted, Unusual

_OLDEST = 3, 5  # Before it, some functions gave other types.

# NetworkX's own tests that cannot pass, for `NETWORKX_TEST_BACKEND=actors pytest --pyargs networkx`.
_EXCUSED = {
    "test_shortest_simple_paths": "it expects one of several tied paths on a grid",
    "test_shortest_simple_paths_directed_with_weight_function": "it begins with the same tie",
}


def convert_from_nx(graph: Any, **attributes: Any) -> Converted:
    return Converted(graph)


def convert_to_nx(result: Any, *, name: str | None = None) -> Any:
    return result.given if isinstance(result, Converted) else result


def should_run(name: str, arguments: tuple[Any, ...], keywords: dict[str, Any]) -> bool | str:
    """Asked only where NetworkX's setting chooses the backend."""
    return "a view is converted at each call" if _is_view((*arguments, keywords.get("G"))[0]) else True


def on_start_tests(items: list[Any]) -> None:
    import pytest

    for item in items:
        if reason := _EXCUSED.get(item.name):
            item.add_marker(pytest.mark.xfail(reason=reason))


def _is_view(graph: Any) -> bool:
    """Nothing clears a view's cache when the graph behind it changes."""
    return hasattr(graph, "_graph")


def _offered(name: str, function: Callable[..., Any], newer: dict[str, Any]) -> Callable[..., Any]:
    """`newer` has the defaults of the keywords that NetworkX has added since."""

    @functools.wraps(function)
    def call(graph: Converted, *arguments: Any, **keywords: Any) -> Any:
        for keyword, default in newer.items():
            if keywords.pop(keyword, default) is not default:
                raise NotImplementedError(f"{keyword}= needs NetworkX")
        try:
            return function(
                Converted(graph.given) if _is_view(graph.given) else graph, *arguments, **keywords
            )
        except Unusual:
            pass
        return getattr(nx, name)(graph.given, *arguments, **keywords, backend="networkx")

    return call


def _offer_all() -> None:
    """A function whose parameters NetworkX has changed, beyond adding keywords, is left to NetworkX."""
    written = vars(paths) | vars(components) | vars(measures)
    for name in FUNCTIONS if tuple(map(int, nx.__version__.split(".")[:2])) >= _OLDEST else ():
        ours = list(inspect.signature(written[name]).parameters)
        theirs = list(inspect.signature(getattr(nx, name)).parameters.values())
        theirs = theirs[: [each.name for each in theirs].index("backend")]
        shared, added = theirs[: len(ours)], theirs[len(ours) :]
        if ours == [each.name for each in shared] and all(each.kind is each.KEYWORD_ONLY for each in added):
            globals()[name] = _offered(name, written[name], {each.name: each.default for each in added})


_offer_all()
