"""Random weighted graphs with zero weights, ties, loops and repeated edges, and SciPy's distances in them."""

import numpy as np
from scipy.sparse.csgraph import csgraph_from_dense, dijkstra

from actors._graphs.build import build
from actors._graphs.parsed import Parsed
from actors._text.packed import pack

WEIGHTS = [[0], [0, 1], [0, 0, 1, 2, 3], [0, 0.1, 0.2, 0.3, 0.7], range(1000), [1e-9, 1, 1e9], [1, 2**46 + 1]]


class Case:
    """Vertices are named so that their numbers are kept. `matrix` has the lightest of repeated edges."""

    def __init__(self, seed, weighted=True, most=120):
        self.chance = chance = np.random.default_rng(seed)
        self.size = size = int(chance.integers(2, most))
        tails = chance.integers(size, size=int(size * chance.choice([0.8, 1.5, 3, 10])))
        heads = (tails + chance.integers(*[(-3, 4), (0, size)][seed % 2], size=len(tails))) % size
        weights = chance.choice(WEIGHTS[seed % len(WEIGHTS)] if weighted else [1], len(tails)).astype(float)
        directed = bool(chance.random() < 0.6)
        self.matrix = np.full((size, size), np.inf)
        np.minimum.at(self.matrix, (tails, heads), weights)
        if not directed:
            self.matrix = np.minimum(self.matrix, self.matrix.T)
        parsed = Parsed(
            names=pack(f"{vertex:04}" for vertex in range(size)),
            sources=tails.astype(np.uint32),
            targets=heads.astype(np.uint32),
            directed=directed,
            weights=weights if weighted else None,
        )
        self.graph = build(parsed)

    def vertices(self, count):
        return self.chance.integers(self.size, size=count).astype(np.uint32)

    def distances(self, avoided=()):
        matrix = self.matrix.copy()
        matrix[:, list(avoided)] = matrix[list(avoided)] = np.inf
        return dijkstra(csgraph_from_dense(matrix, null_value=np.inf))

    def length(self, path):
        assert len(set(path)) == len(path)
        return np.cumsum([0, *self.matrix[path[:-1], path[1:]]])[-1]
