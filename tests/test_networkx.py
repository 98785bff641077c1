"""The backend against NetworkX itself. `.ci/run` also runs NetworkX's own tests through it."""

import copy
import inspect
import itertools
import pickle
import random
import subprocess
import sys
from collections.abc import Iterator
from fractions import Fraction

import networkx as nx
import pytest

if "actors" not in nx.utils.backends.backends:
    pytest.skip("the entry points are not installed", allow_module_level=True)

from _actors_networkx import FUNCTIONS

pytestmark = pytest.mark.filterwarnings("ignore:Note. conversions to backend graphs")

NODES = [0, "0", 1, "", (0, 1), 2.5, frozenset("ab"), int, "3", 7, -1, "A", "a"]


def random_case(seed):
    """Sums of these weights tie only if an edge lacks one, so that paths can be compared."""
    chance = random.Random(seed)
    graph = [nx.Graph, nx.DiGraph, nx.MultiGraph, nx.MultiDiGraph][seed % 4]()
    graph.add_nodes_from(chance.sample(NODES, [0, 1, 5, 9, 13, 13][seed // 4]))
    for power in range(len(graph) * chance.choice([1, 3, 3])):
        weight = {"km": 2**power if seed % 3 else 2.0**power / 8} if power else {}
        graph.add_edge(*chance.choices(list(graph), k=2), **weight)
    return graph, chance


def outcome(function, *arguments, **keywords):
    try:
        result = function(*arguments, **keywords)
        return ("lazy", list(itertools.islice(result, 30))) if isinstance(result, Iterator) else result
    except (nx.NetworkXException, KeyError, ValueError) as error:
        return type(error)


def canonical(value, graph, weight, sources):
    """Of a path, what does not depend on the choice among ties."""
    if isinstance(value, float):
        return pytest.approx(value)
    if isinstance(value, dict):
        return {key: canonical(item, graph, weight, sources) for key, item in value.items()}
    if not isinstance(value, list | tuple) or value in NODES:
        return value
    if not (value and all(node in graph for node in value) and nx.is_simple_path(graph, value)):
        return type(value)(canonical(item, graph, weight, sources) for item in value)
    steps = [graph[a][b] for a, b in nx.utils.pairwise(value)]
    edges = [step.values() if graph.is_multigraph() else [step] for step in steps]
    length = sum(min(edge.get(weight, 1) for edge in parallel) for parallel in edges)
    return value[0] in sources or value[:1], value[-1], length


@pytest.mark.parametrize("seed", range(24))
def test_every_function_answers_or_raises_as_networkx_does(seed):
    graph, chance = random_case(seed)
    for name, _ in itertools.product(FUNCTIONS, range(2)):
        function, nodes, weight = getattr(nx, name), [*graph, "absent"], chance.choice(["km", None])
        parameters = inspect.signature(function).parameters
        given = {key: chance.choice(nodes) for key in ("source", "target", "n", "u", "v")}
        given |= {"weight": weight, "distance": weight, "cutoff": chance.choice([0, 1.5, 40])}
        given |= {"sources": chance.choices(nodes, k=2)} if "multi" in name else {}
        required = [key for key, parameter in parameters.items() if parameter.default is parameter.empty]
        given = {
            k: v for k, v in given.items() if k in parameters and (k in required or chance.random() < 0.6)
        }
        ours, theirs = (outcome(function, graph, **given, backend=b) for b in ("actors", "networkx"))
        assert type(ours) is type(theirs) or theirs == 0, (name, given)
        if name == "strongly_connected_components" and isinstance(ours, tuple):
            ours, theirs = ({*map(frozenset, found[1])} for found in (ours, theirs))
        used = graph, given.get("weight"), given.get("sources", [])
        assert canonical(ours, *used) == canonical(theirs, *used), (name, given)


def test_strong_components_come_after_those_that_they_lead_to():
    graph = nx.gnp_random_graph(60, 0.025, seed=1, directed=True)
    found = nx.strongly_connected_components(graph, backend="actors")
    place = {node: at for at, nodes in enumerate(found) for node in nodes}
    assert all(place[tail] >= place[head] for tail, head in graph.edges)


@pytest.mark.parametrize("weight", [-1, None, float("inf"), Fraction(1, 3), 2**60 + 1, "function"])
def test_what_we_cannot_do_is_declined_and_left_to_networkx(weight):
    graph = nx.DiGraph([(0, 1, {"weight": weight}), (1, 2, {"weight": 2})])
    asked = {"weight": (lambda *edge: 3) if weight == "function" else "weight"}
    for function in nx.all_pairs_dijkstra_path_length, nx.shortest_path_length:
        with pytest.raises(NotImplementedError):
            function(graph, **asked, backend="actors")
        expected = dict(function(graph, **asked))
        with nx.config.backend_priority(algos=["actors"]):
            assert dict(function(graph, **asked)) == expected
    assert nx.shortest_path_length(graph, 0, 2, backend="actors") == 2


def test_a_graph_is_converted_once_until_it_changes(monkeypatch):
    import actors

    loads, load = [], actors.load
    monkeypatch.setattr(actors, "load", lambda *given, **options: loads.append(1) or load(*given, **options))
    graph = nx.path_graph(5)
    view = graph.subgraph(range(5))
    with nx.config.backend_priority(algos=["actors"]):
        assert [nx.shortest_path_length(graph, 0, end) for end in (4, 3)] == [4, 3] and len(loads) == 1
    assert nx.diameter(view, backend="actors") == 4
    for copied in copy.deepcopy(graph), pickle.loads(pickle.dumps(graph)):
        assert nx.diameter(copied, backend="actors") == 4
    graph.add_edge(0, 4)
    assert nx.diameter(graph, backend="actors") == nx.diameter(view, backend="actors") == 2


def test_importing_networkx_imports_nothing_of_actors():
    code = "import sys, networkx as nx; print(nx.diameter.backends >= {'actors'}, 'actors' in sys.modules)"
    assert (
        subprocess.run([sys.executable, "-c", code], capture_output=True, text=True).stdout == "True False\n"
    )
