"""Reads DataFrames and arrays as named columns."""

from collections.abc import Hashable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

import numpy as np
import pandas as pd
from sklearn.utils import check_array

from ._by_column import nearest_hint
from ._compatibility import ALLOW_MISSING
from ._foreign import from_foreign


@dataclass
class Table:
    columns: dict[Hashable, Any]
    rows: int
    index: Any
    is_named: bool
    # A DataFrame's attrs, where pandas puts the labels of an SPSS file.
    attrs: Mapping[str, Any] = field(default_factory=dict)
    # How the columns were read, if they stand in for rows that were counted.
    readings: list[dict[str, Any]] | None = None


def distinct_names(names: Sequence[Hashable]) -> list[Hashable]:
    """Repeats become name.1, name.2 and so on, as in read_csv."""
    reserved = set(names)
    result: dict[Hashable, None] = {}
    for name in names:
        # NaN is a label too, but equals nothing.
        name = "nan" if isinstance(name, float) and name != name else name
        candidate, repeat = name, 0
        while candidate in result or (repeat and candidate in reserved):
            repeat += 1
            candidate = f"{name}.{repeat}"
        result[candidate] = None
    return list(result)


def as_frame(X: Any) -> Any:
    """Any kind of table with labels as a DataFrame; others as they are."""
    if isinstance(X, pd.DataFrame):
        return X
    if hasattr(X, "npartitions"):
        raise ValueError(
            "this needs the rows in memory; call compute() on X first")
    if isinstance(X, np.ndarray) and X.dtype.names and X.ndim == 1:
        return pd.DataFrame({name: X[name] for name in X.dtype.names})
    return from_foreign(X)


def read_table(X: Any) -> Table:
    X = as_frame(X)
    if isinstance(X, pd.DataFrame):
        names = distinct_names(list(X.columns))
        columns = dict(zip(names, (column for _, column in X.items())))
        return Table(columns, len(X), X.index, True, X.attrs)
    if isinstance(X, np.ma.MaskedArray):
        X = without_mask(X)
    if isinstance(X, (list, tuple)) and np.asarray(X).dtype.kind == "U":
        # NumPy would turn the NaN among the text into "nan".
        X = np.array(X, dtype=object)
    array = np.asfortranarray(check_array(X, dtype=None, **ALLOW_MISSING))
    return Table(dict(enumerate(array.T)), len(array), None, False)


def without_mask(X: Any) -> Any:
    """A plain array, in which the masked cells are missing."""
    cells, mask = np.asarray(X.data), np.broadcast_to(X.mask, X.shape)
    if not mask.any():
        return cells
    if cells.dtype.kind in "fcmM":
        blank = "NaT" if cells.dtype.kind in "mM" else np.nan
        return np.where(mask, np.array(blank, cells.dtype), cells)
    is_exact = cells.dtype.kind in "iu" and (
        np.abs(cells[~mask].astype(float)) < 2**53).all()
    return np.where(mask, np.nan, cells if is_exact else cells.astype(object))


def match_names(
    given: Sequence[Hashable] | None, names: Sequence[Hashable] | None,
    optional: Sequence[Hashable] = (),
) -> list[int | None] | None:
    """Where each of a fit's columns is, or None to go by position.

    Columns go by position if either side has no labels, or has the 0, 1, ...
    of a DataFrame that was given none while the labels do not match.
    """
    if given is None or names is None:
        return None
    places = {name: j for j, name in enumerate(given)}
    lacking = [x for x in names if x not in places and x not in optional]
    if not lacking:
        return [places.get(name) for name in names]
    if list(given) == list(range(len(given))) or (
            list(names) == list(range(len(names)))
            and places.keys().isdisjoint(names)):
        return None
    spare = [name for name in given if name not in names]
    raise ValueError(
        f"X lacks the column(s) {lacking}; "
        + nearest_hint(lacking[0], spare, "add them"))


def select_columns(
    table: Table, names: list[Hashable], by_name: bool,
    optional: Sequence[Hashable], owner: str,
) -> list[Any]:
    """The columns of a fit, in its order. Optional ones may be absent."""
    columns = list(table.columns.values())
    places = match_names(
        list(table.columns) if table.is_named else None,
        names if by_name else None, optional)
    if places is not None:
        return [
            np.full(table.rows, np.nan) if j is None else columns[j]
            for j in places]
    if len(columns) != len(names):
        raise ValueError(
            f"X has {len(columns)} features, but {owner} is expecting "
            f"{len(names)} features as input; without names, give the columns "
            "of the fit in order")
    return columns
