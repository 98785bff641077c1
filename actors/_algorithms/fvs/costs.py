"""Costs as whole numbers of one unit, so that sums are exact and a bound can be rounded up."""

import math
from fractions import Fraction
from typing import NamedTuple

import numpy as np

from actors._errors import ChainError

_LARGEST_TOTAL = 2**52
_MOST_DECIMALS = 9
_ROUNDING = 1e-9  # a set that is the cheapest in units is optimal, unless rounding hid this share of its cost


class Costs(NamedTuple):
    """Each real cost is `units * unit`. If no unit fits them all, they are rounded down, so bounds hold."""

    units: np.ndarray  # float64; infinite for what is protected
    unit: Fraction
    rounded: np.ndarray | None = None  # the real costs, if they were rounded

    def cost_and_bound(self, chosen: np.ndarray, bound: int) -> tuple[float, float]:
        """What these cost, and what a bound in units comes to. They are equal if the choice is optimal."""
        units = self.units[chosen].sum()
        if not bound <= units < np.inf:
            raise ChainError("the solver's set is below its bound or takes what is kept; please report this")
        cost = float(int(units) * self.unit) if self.rounded is None else math.fsum(self.rounded[chosen])
        least = float(bound * self.unit)
        return cost, cost if bound == units and cost - least <= _ROUNDING * cost else least


def in_units(costs: np.ndarray) -> Costs:
    """For float64 costs from 0 up. Decimal fractions are taken as they are written: 0.1 is one tenth."""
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
            if total * scale / divisor <= _LARGEST_TOTAL:
                return Costs(np.rint(costs * scale) / divisor, Fraction(divisor, scale))
            break
    bits = _LARGEST_TOTAL.bit_length() - 1 - int(np.frexp(total)[1])
    return Costs(np.floor(np.ldexp(costs, bits)), Fraction(2) ** -bits, costs)
