"""Sparse matrices, on their way to the compressed columns of wynn.h."""

from typing import Any

import numpy as np
from scipy import sparse

from ._missing_codes import na_by_column, without_codes

_MOST = np.iinfo(np.int32).max


def is_sparse(X: object) -> bool:
    """Whether X is a SciPy sparse matrix or array, in any format."""
    return bool(sparse.issparse(X))


def read_sparse(estimator: Any, X: Any, fitting: bool) -> Any:
    """`Estimator._read_matrix` for sparse X, but the core checks the values.

    The result is that of `as_sparse_columns`.
    """
    matrix = as_sparse_columns(X)
    columns = matrix.shape[1]
    if fitting:
        estimator.n_features_in_ = columns
        vars(estimator).pop("feature_names_in_", None)
        na_values = getattr(estimator, "na_values", None)
        estimator._columns = None
        estimator._readings = [] if na_values is None else [
            {"na": na} for na in na_by_column(na_values, range(columns))]
    elif columns != estimator.n_features_in_:
        raise ValueError(
            f"X has {columns} features, but {type(estimator).__name__} is "
            f"expecting {estimator.n_features_in_} features as input.")
    return _without_codes(matrix, getattr(estimator, "_readings", []))


def _without_codes(matrix: Any, readings: list[dict[str, Any]]) -> Any:
    if not any(reading.get("na") for reading in readings):
        return matrix
    matrix = matrix.copy()
    for reading, start, end in zip(readings, matrix.indptr, matrix.indptr[1:]):
        matrix.data[start:end] = without_codes(
            matrix.data[start:end], reading.get("na", {}))
    return matrix


def as_sparse_columns(X: Any, name: str = "X") -> Any:
    """X as a CSC matrix of floats with sorted rows. X itself is unchanged.

    Repeated cells are added, as SciPy does, and stored zeros stay stored.
    """
    if len(X.shape) != 2:
        raise ValueError(f"{name} has shape {X.shape}; give a 2D matrix")
    if X.dtype.kind not in "biuf":
        raise ValueError(
            f"{name} is sparse with entries of type {X.dtype}; give real "
            "numbers, or a dense array")
    if max(*X.shape, X.nnz) > _MOST:
        raise ValueError(
            f"{name} has over {_MOST} rows, columns or stored cells; use "
            "fewer")
    matrix = sparse.csc_matrix(X.tocsc(), dtype=np.float64)
    if not matrix.has_canonical_format:
        matrix = matrix.copy()
        matrix.sum_duplicates()
    return matrix


def core_matrix(matrix: Any) -> Any:
    """What `_native.call` takes for a matrix: a dense one as it is."""
    if not is_sparse(matrix):
        return matrix
    return {
        "rows": matrix.shape[0],
        "column_starts": matrix.indptr.astype(np.int32, copy=False),
        "row_indices": matrix.indices[:matrix.nnz].astype(
            np.int32, copy=False),
        "values": matrix.data[:matrix.nnz],
    }
