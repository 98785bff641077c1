"""Each vertex's arcs, in and out, in one row."""

from typing import NamedTuple

import numpy as np

from actors._algorithms.fvs.arcs.tangled import Arcs
from actors._jit import Float64s, Int32s, Int64s, Mut


class Incidence(NamedTuple):
    """Arcs that cost nothing are left out, since an order need not heed them."""

    offsets: Int64s
    others: Mut[Int32s]  # the vertex at the far end
    costs: Mut[Float64s]  # negated for an arc that comes in


def incidence(arcs: Arcs) -> Incidence:
    wanted = arcs.costs > 0
    tails, heads, costs = arcs.tails[wanted], arcs.heads[wanted], arcs.costs[wanted]
    near = np.concatenate([tails, heads])
    by_vertex = np.argsort(near, kind="stable")
    offsets = np.append(0, np.cumsum(np.bincount(near, minlength=arcs.vertex_count)))
    others = np.concatenate([heads, tails]).astype(np.int32)
    return Incidence(offsets, others[by_vertex], np.concatenate([costs, -costs])[by_vertex])
