import numpy as np
import pytest
from scipy import sparse

from wynn._sparse_input import as_sparse_columns, core_matrix

DENSE = np.array([[1, 0, 2], [0, 0, 3], [2, 3, 0]])


@pytest.mark.parametrize("kind", ["matrix", "array"])
@pytest.mark.parametrize("layout", "bsr coo csc csr dia dok lil".split())
def test_every_format_becomes_the_same_columns(layout, kind):
    X = getattr(sparse, f"{layout}_{kind}")(DENSE)
    parts = core_matrix(as_sparse_columns(X))
    assert parts["rows"] == 3
    assert parts["column_starts"].tolist() == [0, 2, 3, 5]
    assert parts["row_indices"].tolist() == [0, 2, 2, 0, 1]
    assert parts["values"].tolist() == [1, 2, 3, 2, 3]
    assert parts["values"].dtype == np.float64


@pytest.mark.parametrize("dtype", [int, float])
def test_repeats_are_added_in_a_copy_and_zeros_stay(dtype):
    X = sparse.csc_matrix(
        (np.array([1, 0, 4], dtype), [2, 0, 2], [0, 3]), shape=(3, 1))
    parts = core_matrix(as_sparse_columns(X))
    assert parts["row_indices"].tolist() == [0, 2]
    assert parts["values"].tolist() == [0, 5]
    assert X.indices.tolist() == [2, 0, 2]
    assert X.data.tolist() == [1, 0, 4]


def test_complex_entries_are_refused():
    with pytest.raises(ValueError, match="give real numbers"):
        as_sparse_columns(sparse.csr_matrix(DENSE * 1j))
