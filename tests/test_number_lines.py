import numpy as np
import pytest

from actors._text.numbers import plain
from actors._writers.numbers import number_lines

EDGES = [0, 9, 10, 999, 1000, 1001, 9999, 10_000, 2**32, 2**53, 1e15, 1e16 - 2, np.inf]


@pytest.mark.parametrize("missing", ["", "null"])
@pytest.mark.parametrize("odd", [[], [0.5], [999.5], [1000.25], [1e16], [1e300], [5e-324]])
@pytest.mark.parametrize("shape", [(3, 7), (1, 9000), (9000, 1), (100, 100)])
def test_numbers_are_spelt_as_python_spells_them(shape, odd, missing):
    rows = np.random.default_rng(0).choice(EDGES + odd, shape)
    expected = [",".join(missing if x == np.inf else str(plain(x)) for x in row) for row in rows.tolist()]
    assert [line.decode() for line in number_lines(rows, missing)] == expected


def test_the_longest_numbers_have_room():
    assert list(number_lines(np.full((1, 9000), 1e16 - 2), "")) == [b",".join([b"9999999999999998"] * 9000)]
