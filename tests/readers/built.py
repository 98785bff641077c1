"""A graph in plain terms after it is built, when repeated edges have been merged."""

from types import SimpleNamespace

from actors._graphs.adjacency import edge_sources
from actors._graphs.build import build
from actors._readers.detect import read
from actors._text.options import ReadOptions
from actors._text.packed import unpack
from actors._wording import in_shell


def built(parsed):
    """`edges` maps each pair to its weight or None, and holds an undirected edge both ways."""
    notes, aliases = in_shell("\n".join(parsed.notes)), set(unpack(parsed.aliases))
    graph = build(parsed)
    names, forward = graph.names.between(0, graph.size), graph.adjacency()[0]
    weights = graph.weights[0].tolist() if graph.weights else [None] * len(forward.targets)
    ends = zip(edge_sources(forward).tolist(), forward.targets.tolist(), weights, strict=True)
    edges = {(names[source], names[target]): weight for source, target, weight in ends}
    return SimpleNamespace(
        names=set(names),
        edges=edges,
        count=graph.count_edges(),
        directed=graph.directed,
        notes=notes,
        aliases=aliases,
    )


def read_graph(path, **options):
    return built(read([path], ReadOptions(**options)))


def edges_of(triples, directed=True):
    edges = {(str(source), str(target)): weight for source, target, weight in triples}
    return edges if directed else edges | {pair[::-1]: weight for pair, weight in edges.items()}
