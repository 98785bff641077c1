"""Give back every vertex that a set does not need, the least entangled first.

Invariant: the set stays valid, and a tried vertex that is still taken closes a cycle of kept vertices.
"""

import numpy as np

from actors._algorithms.fvs.acyclic import CROWDED, Acyclic, acyclic_without, admit, is_inside, outside_of
from actors._algorithms.fvs.clock import SLICE, Clock
from actors._algorithms.fvs.digraph import Digraph
from actors._algorithms.fvs.ordering import entanglement
from actors._graphs.adjacency import neighbours
from actors._jit import kernel


def pruned(graph: Digraph, taken: np.ndarray, clock: Clock) -> np.ndarray | None:
    """A minimal set within the valid mask `taken`, or None if the clock runs out first."""
    trials = np.flatnonzero(taken)
    trials = trials[np.argsort(entanglement(graph)[trials], kind="stable")]
    while len(trials):
        dag, crowded = acyclic_without(graph, taken), np.zeros(len(taken), np.bool_)
        done = 0
        while done < len(trials):
            if not clock.running:
                return None
            done += _try_each(graph, dag, trials[done:], crowded)
        taken, trials = outside_of(dag), trials[crowded[trials]]
    return taken


@kernel
def _try_each(graph: Digraph, dag: Acyclic, trials: np.ndarray, crowded: np.ndarray) -> int:
    """Try one slice of the vertices, and return how many."""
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
            crowded[vertex] = admit(graph.forward, graph.backward, dag, vertex) == CROWDED
    return len(trials)
