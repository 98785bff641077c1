"""Give back every vertex that a set does not need, the least entangled first.

Each taken vertex is tried by a search. Where searches grow costly, landmarks clear many trials at once.
Invariant: the set stays valid, and a tried vertex that is still taken closes a cycle of kept vertices.
"""

import numpy as np

from actors._algorithms.fvs.clock import SLICE, Clock
from actors._algorithms.fvs.forests.trees import outside_maximal_forest
from actors._algorithms.fvs.graph.acyclic import (
    ADMITTED,
    CROWDED,
    Acyclic,
    acyclic_without,
    admit,
    is_inside,
    outside_of,
)
from actors._algorithms.fvs.graph.digraph import Digraph
from actors._algorithms.fvs.graph.ordering import entanglement
from actors._algorithms.fvs.improve.landmarks import LANDMARKS, surely_needed
from actors._graphs.adjacency import neighbours
from actors._jit import Bools, Int64s, Mut, kernel

_WORK_PER_EDGE = 12  # searches may cost this much before landmarks are worth their price


def pruned(graph: Digraph, taken: np.ndarray, clock: Clock) -> np.ndarray | None:
    """A minimal set within the valid mask `taken`, or None if the clock runs out first."""
    if graph.undirected:
        return outside_maximal_forest(graph, taken)
    trials = np.flatnonzero(taken)
    trials = trials[np.argsort(entanglement(graph)[trials], kind="stable")]
    landmarks = np.linspace(0, len(taken) - 1, LANDMARKS).astype(np.int64)
    while len(trials):
        dag, crowded = acyclic_without(graph, taken), np.zeros(len(taken), np.bool_)
        work = 0
        while len(trials):
            if not clock.running:
                return None
            if work > _WORK_PER_EDGE * (len(graph.forward.targets) + len(taken)):
                trials, work = trials[~surely_needed(graph, dag, trials, landmarks)], 0
            trials = trials[_try_each(graph, dag, trials, crowded, landmarks) :]
            work += dag.work[0]
        taken, trials = outside_of(dag), np.flatnonzero(crowded)
    return taken


@kernel
def _try_each(
    graph: Digraph, dag: Acyclic, trials: Int64s, crowded: Mut[Bools], landmarks: Mut[Int64s]
) -> int:
    """Try one slice of the vertices, and return how many. Where two searches meet is a good landmark."""
    dag.work[0] = 0
    for i in range(len(trials)):
        if dag.work[0] > SLICE:
            return i
        vertex = trials[i]
        for other in neighbours(graph.mutual, vertex):
            dag.work[0] += 1
            if is_inside(dag, other):
                break
        else:
            length = admit(graph.forward, graph.backward, dag, vertex)
            crowded[vertex] = length == CROWDED
            if length > ADMITTED:
                landmarks[vertex % LANDMARKS] = dag.cycle[1]
    return len(trials)
