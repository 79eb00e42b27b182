"""The reader, for solvers that take a matrix or a vector of numbers."""

from collections.abc import Hashable
from typing import Any

import numpy as np
import pandas as pd

from ._missing_codes import Na
from ._reading import (
    Reading, declared_readings, encode_columns, recode_columns,
)
from ._table import as_frame, read_table, without_mask
from ._values import Floats


def read_matrix(
    X: Any, na_values: Any = None, readings: list[Reading] | None = None
) -> tuple[Any, list[Reading]]:
    """X with numbers only, and what new rows need to be read alike.

    A DataFrame stays one. What holds plain or complex numbers already, or is
    no table at all, comes back as it is. Given `readings`, it follows them.
    """
    X = as_frame(X)
    X = without_mask(X) if isinstance(X, np.ma.MaskedArray) else X
    is_frame = isinstance(X, pd.DataFrame)
    if is_frame:
        types, shape = set(X.dtypes), X.shape
    else:
        cells = np.asarray(X)
        types, shape = {cells.dtype}, cells.shape
    are_plain = all(
        isinstance(dtype, np.dtype) and dtype.kind in "biuf"
        for dtype in types)
    has_codes = (
        na_values is not None or (is_frame and bool(X.attrs))
        or any("na" in reading for reading in readings or []))
    if (len(shape) != 2 or 0 in shape or (are_plain and not has_codes)
            or any(dtype.kind == "c" for dtype in types)
            or (readings and len(readings) != shape[1])):
        return X, []
    table = read_table(X)
    columns: list[Any]
    if readings is None:
        columns = encode_columns(
            table.columns, declared_readings(table, na_values),
            ["numbers"] * shape[1], alone=shape[1] == 1)
        readings = [column.reading for column in columns]
    else:
        columns = recode_columns(
            list(table.columns.values()), list(table.columns),
            [None] * shape[1], readings, "error")
    numbers = np.empty(shape, order="F")
    for j, column in enumerate(columns):
        numbers[:, j] = column.values
    result = pd.DataFrame(numbers, X.index, X.columns) if is_frame else numbers
    return result, readings if any(readings) else []


def as_numbers(values: Any, name: Hashable, na: Na | None = None) -> Floats:
    """A number, a vector or a matrix, such as weights, as floats."""
    values = as_frame(values)
    if isinstance(values, pd.Series) and isinstance(values.name, str):
        name = values.name
    if isinstance(values, np.ma.MaskedArray):
        values = without_mask(values)
    if isinstance(values, (pd.Index, pd.api.extensions.ExtensionArray)):
        values = pd.Series(values)
    try:
        if not isinstance(values, (pd.Series, pd.DataFrame)):
            cells = np.asarray(values)
            is_text = cells.dtype.kind == "U"
            values = np.array(values, dtype=object) if is_text else cells
    except ValueError:
        raise ValueError(f"{name} must hold numbers, in rows of one length")
    if values.ndim == 2:
        values = np.asarray(read_matrix(values)[0])
    elif values.ndim < 2:
        shape = values.shape
        [coded] = encode_columns(
            {name: values if shape else values.reshape(1)},
            [{"na": na} if na else {}], ["numbers"])
        values = coded.values.reshape(shape)
    if values.dtype.kind not in "biuf" and values.size > 0:
        raise ValueError(f"{name} must hold real numbers")
    return np.asarray(values, dtype=float)
