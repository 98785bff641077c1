"""The linear program in HiGHS: take the cheapest shares of vertices that satisfy some rows."""

import math
from typing import Any

import highspy
import numpy as np

from actors._algorithms.fvs.prove.rows import ProgramRows
from actors._errors import ChainError

_TOLERANCE = 1e-3  # far above that of HiGHS, so that a bound is never rounded up by mistake
_LARGEST_COST = 2**24  # HiGHS has absolute tolerances, so larger costs are scaled down


class Model:
    """A vertex that alone costs more than `most` is ruled out, as is any protected one."""

    def __init__(self, rows: ProgramRows, costs: np.ndarray, most: float) -> None:
        affordable = costs <= most
        costs = np.where(affordable, costs, 0)
        self._scale = max(1.0, costs.max() / _LARGEST_COST)
        self.columns = np.arange(len(costs), dtype=np.int32)
        self.highs: Any = highspy.Highs()
        self.set(output_flag=False, threads=1)
        self.highs.addVars(len(costs), np.zeros(len(costs)), affordable.astype(np.float64))
        self.highs.changeColsCost(len(costs), self.columns, costs / self._scale)
        self.add(rows)

    def set(self, **options: object) -> None:
        """For options that a proof or a limit rests on."""
        if refused := self.suggest(**options):
            raise ChainError(
                f"HiGHS {self.highs.version()} refuses the option {refused[0]}; please report this"
            )

    def suggest(self, **options: object) -> list[str]:
        """For options that only save time, which not every version has. Returns those that were refused."""
        statuses = {name: self.highs.setOptionValue(name, value) for name, value in options.items()}
        return [name for name, status in statuses.items() if status != highspy.HighsStatus.kOk]

    def add(self, rows: ProgramRows) -> None:
        starts, members = (array.astype(np.int32) for array in rows.members)
        count, ones = len(rows.needs), np.ones(len(members))
        self.highs.addRows(count, rows.needs, np.full(count, np.inf), len(ones), starts[:-1], members, ones)

    def bound(self, objective: float) -> int:
        """The whole cost that a bound on the objective proves."""
        return math.ceil((objective - _TOLERANCE) * self._scale) if math.isfinite(objective) else 0
