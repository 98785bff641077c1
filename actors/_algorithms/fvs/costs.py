"""Costs as whole numbers of one unit, so that sums are exact and a bound can be rounded up."""

import bisect
import math
from collections.abc import Callable
from fractions import Fraction
from typing import NamedTuple

import numpy as np

from actors._errors import ChainError

_LARGEST_TOTAL = 2**52
_MOST_DECIMALS = 9
_FAR_APART = 1024
_ROUNDING = 1e-9  # a set that is the cheapest in units is optimal, unless rounding hid this share of its cost


class Costs(NamedTuple):
    """Each real cost is `units * unit`. If no unit fits them all, they are rounded down, so bounds hold.

    With a preferred set, a real unit is cut into `steps`. A set then costs one step more for each member
    that it adds to the preferred set or drops from it, and all those together are less than one real unit.
    """

    units: np.ndarray  # float64; infinite for what is protected
    unit: Fraction
    rounded: np.ndarray | None = None  # the real costs, if they were rounded
    steps: int = 1
    base: int = 0  # what the empty set costs

    def units_of(self, chosen: np.ndarray) -> float:
        return self.base + float(self.units[chosen].sum())

    def cost_and_bound(self, chosen: np.ndarray, bound: int) -> tuple[float, float]:
        """What these cost, and what a bound in units comes to. They are equal if the choice is optimal."""
        if not bound <= self.units_of(chosen) < np.inf:
            raise ChainError("the solver's set is below its bound or takes what is kept; please report this")
        units, bound = int(self.units_of(chosen)) // self.steps, bound // self.steps
        cost = float(units * self.unit) if self.rounded is None else math.fsum(self.rounded[chosen])
        least = float(bound * self.unit)
        return cost, cost if bound == units and cost - least <= _ROUNDING * cost else least


def in_units(
    costs: np.ndarray,
    holds_cycle: Callable[[np.ndarray], object] = np.any,
    drift: np.ndarray | None = None,
) -> Costs:
    """For float64 costs from 0 up. Decimal fractions are taken as they are written: 0.1 is one tenth.

    `holds_cycle` says whether a cycle is left when all is removed but a mask. `drift` is how many steps
    further from a preferred set it leads to take each; it is negative where that leads nearer.
    """
    steps = 1 if drift is None else int(np.abs(drift).sum()) + 1
    found = _within(costs, _LARGEST_TOTAL // steps)
    if found.rounded is not None:
        found = _within(_without_prohibitive(costs, holds_cycle), _LARGEST_TOTAL // steps)
    if drift is None:
        return found
    change = np.where(found.units > 0, drift, np.maximum(drift, 0))
    return found._replace(
        units=found.units * steps + change, steps=steps, base=int(-change[change < 0].sum())
    )


def _without_prohibitive(costs: np.ndarray, holds_cycle: Callable[[np.ndarray], object]) -> np.ndarray:
    """Protect whatever costs more than a whole valid set, so that it cannot make the unit coarse."""
    levels = np.unique(costs[np.isfinite(costs)])
    if holds_cycle(costs > levels[-1] / _FAR_APART):
        return costs
    enough = bisect.bisect(levels[:-1], False, key=lambda level: not holds_cycle(costs > level))
    return np.where(costs > math.fsum(costs[costs <= levels[enough]]), np.inf, costs)


def _within(costs: np.ndarray, largest_total: int) -> Costs:
    finite = costs[np.isfinite(costs)]
    total = float(finite.sum())
    if not total:
        return Costs(costs.copy(), Fraction(1))
    for scale in (10**decimals for decimals in range(_MOST_DECIMALS + 1)):
        if float(finite.max()) * scale > 2 * _LARGEST_TOTAL:
            break
        whole = np.rint(finite * scale)
        if np.array_equal(whole / scale, finite):
            divisor = int(np.gcd.reduce(whole.astype(np.int64)))
            if total * scale / divisor <= largest_total:
                return Costs(np.rint(costs * scale) / divisor, Fraction(divisor, scale))
            break
    bits = largest_total.bit_length() - 1 - int(np.frexp(total)[1])
    return Costs(np.floor(np.ldexp(costs, bits)), Fraction(2) ** -bits, costs)
