import io

import numpy as np
import pytest
import scipy.io
import scipy.sparse
from readers.built import read_graph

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


@pytest.mark.parametrize("storage", [np.array, scipy.sparse.coo_array])
@pytest.mark.parametrize("symmetry", ["general", "symmetric"])
@pytest.mark.parametrize("directed", [False, True])
def test_values_are_weights(save, tiny_chunks, storage, symmetry, directed):
    rng = np.random.default_rng(2)
    matrix = (rng.random((9, 9)) < 0.3) * rng.integers(1, 99, (9, 9)) / 4
    matrix = matrix + (symmetry == "symmetric") * matrix.T
    scipy.io.mmwrite(file := io.BytesIO(), storage(matrix), symmetry=symmetry)
    graph = read_graph(save(file.getvalue()), weight=True, repeats="sum", directed=directed)
    assert graph.edges == {(str(i + 1), str(j + 1)): matrix[i, j] for i, j in np.argwhere(matrix)}


@pytest.mark.parametrize(
    ("kind", "entry", "cause"),
    [
        ("real general", "1 2 -1", "line 3.*negative"),
        ("real general", "1 2", "line 3.*no weight"),
        ("pattern general", "1 2", "no weights"),
        ("complex hermitian", "2 1 1 1", "complex"),
        ("real skew-symmetric", "2 1 1", "negative"),
    ],
)
def test_values_that_are_no_weights_are_refused_only_with_the_flag(save, kind, entry, cause):
    path = save(f"%%MatrixMarket matrix coordinate {kind}\n2 2 1\n{entry}\n")
    assert read_graph(path).count == 1
    with pytest.raises(InputError, match=cause):
        read_graph(path, weight=True)


def test_rows_and_columns_of_an_oblong_are_two_modes(save):
    graph = read_graph(save(BANNER + "2 3 3\n1 1\n2 2\n2 3\n"), two_mode=True)
    assert graph.names == {"left:1", "left:2", "right:1", "right:2", "right:3"}
    assert ("right:3", "left:2") in graph.edges


@pytest.mark.parametrize("symmetry", ["general", "symmetric"])
def test_repeated_entries_add_up_as_in_scipy(save, symmetry):
    path = save(f"%%MatrixMarket matrix coordinate real {symmetry}\n2 2 3\n1 2 1\n2 1 4\n1 2 2\n")
    graph, matrix = read_graph(path, weight=True), pytest.importorskip("scipy.io").mmread(path).toarray()
    assert graph.edges == {("1", "2"): matrix[0, 1], ("2", "1"): matrix[1, 0]}
    assert "--repeats min" in graph.notes and read_graph(path, repeats="min").edges["1", "2"] == 1
