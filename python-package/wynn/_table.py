"""Reads DataFrames and arrays as named columns."""

from collections.abc import Hashable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd
from sklearn.utils import check_array

from ._estimator import ALLOW_MISSING


@dataclass
class Table:
    columns: dict[Hashable, Any]
    rows: int
    index: Any
    is_named: bool


def distinct_names(names: Sequence[Hashable]) -> list[Hashable]:
    """Repeats become name.1, name.2 and so on, as in read_csv."""
    reserved = set(names)
    result: dict[Hashable, None] = {}
    for name in names:
        candidate, repeat = name, 0
        while candidate in result or (repeat and candidate in reserved):
            repeat += 1
            candidate = f"{name}.{repeat}"
        result[candidate] = None
    return list(result)


def read_table(X: Any) -> Table:
    if isinstance(X, pd.DataFrame):
        names = distinct_names(list(X.columns))
        columns = dict(zip(names, (column for _, column in X.items())))
        is_named = not isinstance(X.columns, pd.RangeIndex)
        return Table(columns, len(X), X.index, is_named)
    if isinstance(X, np.ma.MaskedArray):
        return read_table(pd.DataFrame(X))
    if hasattr(X, "npartitions"):
        raise ValueError(
            "this needs the rows in memory; call compute() on X first")
    if hasattr(X, "to_pandas"):
        return read_table(X.to_pandas())
    if isinstance(X, list) and np.asarray(X).dtype.kind == "U":
        # NumPy would turn the NaN among the text into "nan".
        X = np.array(X, dtype=object)
    array = np.asfortranarray(check_array(X, dtype=None, **ALLOW_MISSING))
    return Table(dict(enumerate(array.T)), len(array), None, False)


def select_columns(
    table: Table, names: list[Hashable], by_name: bool,
    optional: Sequence[Hashable], owner: str,
) -> list[Any]:
    """The columns of a fit, in its order. Optional ones may be absent."""
    if not (by_name and table.is_named):
        if len(table.columns) != len(names):
            raise ValueError(
                f"X has {len(table.columns)} features, but {owner} is "
                f"expecting {len(names)} features as input; without names, "
                "give the columns of the fit in order")
        return list(table.columns.values())
    lacking = [
        name for name in names
        if name not in table.columns and name not in optional
    ]
    if lacking:
        raise ValueError(f"X lacks the column(s) {lacking}; add them")
    return [
        table.columns[name] if name in table.columns
        else np.full(table.rows, np.nan)
        for name in names
    ]


def per_column(
    setting: object, names: list[Hashable], argument: str
) -> list[Any]:
    """One entry per column from one for all, or from a dict by column."""
    if not isinstance(setting, Mapping):
        return [setting] * len(names)
    unknown = [key for key in setting if key not in names]
    if unknown:
        raise ValueError(
            f"{argument} names {unknown}, which X does not have; use the "
            "column names, or positions for an array")
    return [setting.get(name) for name in names]
