"""The linear program in HiGHS: take the cheapest shares of vertices that satisfy some rows."""

import math
from typing import Any

import highspy
import numpy as np

from actors._algorithms.fvs.prove.rows import ProgramRows
from actors._errors import ChainError
from actors._graphs.adjacency import edge_sources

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
        self.add(edge_sources(rows.members), rows.members.targets, 1, rows.needs)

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

    def add_shares(self, count: int) -> np.ndarray:
        """More columns, which lie between 0 and 1 and cost nothing. Returns their numbers."""
        first = self.highs.getNumCol()
        self.highs.addVars(count, np.zeros(count), np.ones(count))
        return np.arange(first, first + count)

    def add(
        self, rows: np.ndarray, columns: np.ndarray, factors: np.ndarray | int, needs: np.ndarray
    ) -> None:
        """New rows from 0 up, by their entries in any order. The sum of each must reach its need."""
        by_row, count = np.argsort(rows, kind="stable"), len(needs)
        starts = np.searchsorted(rows[by_row], np.arange(count))
        entries = columns[by_row].astype(np.int32), np.broadcast_to(factors, len(rows))[by_row].astype(float)
        self.highs.addRows(count, needs, np.full(count, np.inf), len(rows), starts.astype(np.int32), *entries)

    def bound(self, objective: float) -> int:
        """The whole cost that a bound on the objective proves."""
        return math.ceil((objective - _TOLERANCE) * self._scale) if math.isfinite(objective) else 0
