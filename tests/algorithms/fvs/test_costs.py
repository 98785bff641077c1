import math

import numpy as np
import pytest

from actors._algorithms.fvs.costs import in_units
from actors._errors import ChainError


@pytest.mark.parametrize(
    ("costs", "units", "total"),
    [
        ([6, 0, 9], [2, 0, 3], 15),
        ([0.1, 0.2], [1, 2], 0.3),
        ([2**53, 2**53], [1, 1], 2**54),
        ([0, 0], [0, 0], 0),
        ([], [], 0),
    ],
)
def test_written_costs_are_summed_exactly(costs, units, total):
    found = in_units(np.array([*costs, math.inf]))
    assert found.units.tolist() == [*units, math.inf]
    assert found.cost_and_bound(np.arange(len(costs)), sum(units)) == (total, total)


@pytest.mark.parametrize("costs", [[1 / 3, math.pi], [2**53 - 1, 2**53 - 3, 5], [1e-300, 3e-301]])
def test_other_costs_are_rounded_down_so_that_bounds_hold(costs):
    found = in_units(np.array(costs, float))
    assert all(int(units) * found.unit <= cost for units, cost in zip(found.units, costs, strict=True))
    assert found.cost_and_bound(np.arange(len(costs)), int(found.units.sum())) == (math.fsum(costs),) * 2


def test_a_set_whose_cost_was_rounded_away_is_not_called_optimal():
    assert in_units(np.array([1e-30, 2e-30, 1.0])).cost_and_bound(np.array([1]), 0) == (2e-30, 0)


@pytest.mark.parametrize(("chosen", "bound"), [([0], 2), ([1], 0)])
def test_a_set_below_its_bound_or_with_something_protected_is_withheld(chosen, bound):
    with pytest.raises(ChainError):
        in_units(np.array([1, math.inf])).cost_and_bound(np.array(chosen), bound)
