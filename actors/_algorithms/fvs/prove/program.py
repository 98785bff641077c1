"""The integer program: take the fewest vertices that satisfy some rows, solved by HiGHS.

The rows are only some of those that a valid set obeys, so the program's bound is a bound on the graph, while
its solution may still leave cycles.
"""

import math
import threading
from typing import Any, NamedTuple

import highspy
import numpy as np

from actors._algorithms.fvs.clock import Clock
from actors._algorithms.fvs.prove.rows import Rows

_TOLERANCE = 1e-3  # far above that of HiGHS, so that a bound is never rounded up by mistake
_POLL = 0.02
_MANY_MEMBERS = 20_000  # from here on, the simplex method is slow to solve the first relaxation
_TRUSTED = (
    highspy.HighsModelStatus.kOptimal,
    highspy.HighsModelStatus.kTimeLimit,
    highspy.HighsModelStatus.kInterrupt,
)


class Outcome(NamedTuple):
    bound: int
    solutions: list[np.ndarray]  # masks that satisfy the rows, the best last


def solve_program(rows: Rows, start: np.ndarray, seed: int, clock: Clock) -> Outcome:
    """Search from the valid mask `start`. HiGHS is slow to notice an interrupt, so it runs in a thread of its
    own, which is left to wind down when the clock runs out."""
    highs = _model(rows, start, seed, clock.left)
    solutions: list[np.ndarray] = []
    bound = 0

    def raise_bound(value: float) -> None:
        nonlocal bound
        if math.isfinite(value):
            bound = max(bound, math.ceil(value - _TOLERANCE))

    def on_progress(event: Any) -> None:
        raise_bound(event.data_out.mip_dual_bound)
        if not clock.running:
            event.interrupt()

    def on_solution(event: Any) -> None:
        solutions.append(np.asarray(event.data_out.mip_solution) > 0.5)

    def run() -> None:
        highs.run()
        if highs.getModelStatus() in _TRUSTED:
            raise_bound(highs.getInfo().mip_dual_bound)
            if highs.getSolution().value_valid:
                solutions.append(np.asarray(highs.getSolution().col_value) > 0.5)

    highs.cbMipInterrupt.subscribe(on_progress)
    highs.cbMipImprovingSolution.subscribe(on_solution)
    thread = threading.Thread(target=run, name="highs", daemon=False)
    thread.start()
    while thread.is_alive() and clock.running:
        thread.join(_POLL)
    thread.join(_POLL)
    return Outcome(bound, list(solutions))


def _model(rows: Rows, start: np.ndarray, seed: int, seconds: float) -> Any:
    highs: Any = highspy.Highs()
    options = {
        "output_flag": False,
        "threads": 1,
        "time_limit": seconds,
        "random_seed": seed,
        "mip_rel_gap": 0.0,
        "mip_lp_solver": "ipm" if len(rows.members.targets) > _MANY_MEMBERS else "choose",
    }
    for name, value in options.items():
        highs.setOptionValue(name, value)
    size, count = len(start), len(rows.needs)
    columns = np.arange(size, dtype=np.int32)
    highs.addVars(size, np.zeros(size), np.ones(size))
    highs.changeColsCost(size, columns, np.ones(size))
    highs.changeColsIntegrality(size, columns, np.full(size, highspy.HighsVarType.kInteger.value, np.uint8))
    starts, members = (array.astype(np.int32) for array in rows.members)
    highs.addRows(
        count, rows.needs, np.full(count, np.inf), len(members), starts[:-1], members, np.ones(len(members))
    )
    highs.setSolution(size, columns, start.astype(np.float64))
    return highs
