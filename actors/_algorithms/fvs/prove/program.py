"""The integer program: take the cheapest vertices that satisfy some rows, solved by HiGHS.

The rows are only some of those that a valid set obeys, so the program's bound is a bound on the graph, while
its solution may still leave cycles.
"""

import threading
from typing import Any, NamedTuple

import highspy
import numpy as np

from actors._algorithms.fvs.clock import Clock
from actors._algorithms.fvs.forests.density import add_orientation
from actors._algorithms.fvs.graph.components import part_labels
from actors._algorithms.fvs.graph.digraph import Digraph, cost_of
from actors._algorithms.fvs.prove.model import Model
from actors._algorithms.fvs.prove.rows import ProgramRows

ALL_NODES = 2**31 - 1

_POLL = 0.02
_MANY_MEMBERS = 20_000  # from here on, the simplex method is slow to solve the first relaxation
_TRUSTED = (
    highspy.HighsModelStatus.kOptimal,
    highspy.HighsModelStatus.kTimeLimit,
    highspy.HighsModelStatus.kSolutionLimit,  # of nodes
    highspy.HighsModelStatus.kInterrupt,
)
# Annealing supplies the sets, so HiGHS only has to branch: no heuristics, and little work at a node.
FOR_SPEED = {
    "mip_heuristic_effort": 0.0,
    "mip_heuristic_run_feasibility_jump": False,
    "mip_heuristic_run_rens": False,
    "mip_heuristic_run_rins": False,
    "mip_heuristic_run_root_reduced_cost": False,
    "mip_allow_cut_separation_at_nodes": False,
    "mip_pscost_minreliable": 1,
}


class Outcome(NamedTuple):
    bound: int
    solutions: list[np.ndarray]  # masks that satisfy the rows, the best last


def solve_program(
    rows: ProgramRows,
    graph: Digraph,
    start: np.ndarray,
    seed: int,
    clock: Clock,
    most_nodes: int = ALL_NODES,
) -> Outcome:
    """Search from the valid mask `start`. HiGHS is slow to notice an interrupt, so it runs in a thread of its
    own, which is left to wind down when the clock runs out."""
    model = _integer_model(rows, graph, start, seed, clock.left)
    model.set(mip_max_nodes=min(most_nodes, ALL_NODES))
    highs = model.highs
    solutions: list[np.ndarray] = []
    bound = 0

    def raise_bound(value: float) -> None:
        nonlocal bound
        bound = max(bound, model.bound(value))

    def on_progress(event: Any) -> None:
        raise_bound(event.data_out.mip_dual_bound)
        if not clock.running:
            event.interrupt()

    def on_solution(event: Any) -> None:
        solutions.append(np.asarray(event.data_out.mip_solution)[: len(start)] > 0.5)

    def run() -> None:
        nonlocal bound
        highs.run()
        if highs.getModelStatus() in _TRUSTED:
            raise_bound(highs.getInfo().mip_dual_bound)
            if highs.getSolution().value_valid:
                solutions.append(np.asarray(highs.getSolution().col_value)[: len(start)] > 0.5)
            if highs.getModelStatus() == highspy.HighsModelStatus.kOptimal:
                bound = max(bound, cost_of(graph, solutions[-1]))

    highs.cbMipInterrupt.subscribe(on_progress)
    highs.cbMipImprovingSolution.subscribe(on_solution)
    thread = threading.Thread(target=run, name="highs", daemon=False)
    thread.start()
    while thread.is_alive() and clock.running:
        thread.join(_POLL)
    thread.join(_POLL)
    return Outcome(bound, list(solutions))


def _integer_model(rows: ProgramRows, graph: Digraph, start: np.ndarray, seed: int, seconds: float) -> Model:
    model, size = Model(rows, graph.costs, cost_of(graph, start)), len(start)
    if graph.undirected:
        add_orientation(model, graph, part_labels(graph))
    first_relaxation = "ipm" if model.highs.getNumNz() > _MANY_MEMBERS else "choose"
    model.set(time_limit=seconds, random_seed=seed, mip_rel_gap=0.0)
    model.suggest(mip_lp_solver=first_relaxation, **FOR_SPEED)
    integers = np.full(size, highspy.HighsVarType.kInteger.value, np.uint8)
    model.highs.changeColsIntegrality(size, model.columns, integers)
    model.highs.setSolution(size, model.columns, start.astype(np.float64))
    return model
