import io

import numpy as np
import pytest
import scipy.io
import scipy.sparse

from actors._errors import InputError

BANNER = "%%MatrixMarket matrix coordinate pattern general\n"


@pytest.mark.parametrize("storage", [np.array, scipy.sparse.coo_array])
@pytest.mark.parametrize("symmetry", ["general", "symmetric", "skew-symmetric"])
def test_what_scipy_writes_is_read(load, tiny_chunks, storage, symmetry):
    matrix = (np.random.default_rng(1).random((9, 9)) < 0.2) * 2.5
    matrix = matrix + {"general": 0, "symmetric": 1, "skew-symmetric": -1}[symmetry] * matrix.T
    scipy.io.mmwrite(file := io.BytesIO(), storage(matrix), symmetry=symmetry)
    graph = load(file.getvalue())
    edges = graph.edges if graph.directed else graph.edges | {edge[::-1] for edge in graph.edges}
    assert edges == {(str(row + 1), str(column + 1)) for row, column in np.argwhere(matrix)}
    assert (len(graph.names), graph.directed) == (9, symmetry == "general")


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("", "ends before"),
        ("2 3 1\n1 1\n", "square"),
        ("2 2 2\n1 1\n", "cut short"),
        ("2 2 2\n1 1\n% c\n1 3\n", "line 5"),
        ("2 2 2\n1 1\n1\n", "line 4"),
        ("2 2 1\n1 x\n", "line 3"),
        ("999999999 999999999 1\n1 1\n", "too many"),
        ("2 2 99999999999\n1 1\n", "limit"),
    ],
)
def test_bad_file_is_refused(load, text, cause):
    with pytest.raises(InputError, match=cause):
        load(BANNER + text)
