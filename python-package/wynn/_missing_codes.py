"""The codes and labels that mean missing."""

import decimal
import numbers
from collections.abc import Hashable, Sequence
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from ._by_column import as_list, split_by_name

# One column's "values", "labels" and SPSS's "ranges"; empty if it has none.
Na = dict[str, list[Any]]


def column_na(codes: Any, ranges: Sequence[Any] = ()) -> Na:
    found: Na = {"values": [], "labels": [], "ranges": list(ranges)}
    for code in as_list(codes):
        if isinstance(code, str):
            found["labels"].append(str(code))
        elif isinstance(code, (numbers.Real, decimal.Decimal)):
            found["values"] += [] if np.isnan(float(code)) else [float(code)]
        elif code is not None and code is not pd.NA:
            raise ValueError(
                "na_values must be numbers or labels, or a dict of these by "
                "column")
    return join_na(found, {})


def join_na(first: Na, second: Na) -> Na:
    return {
        key: sorted({*first.get(key, []), *second.get(key, [])})
        for key in ("values", "labels", "ranges")
        if first.get(key) or second.get(key)}


def na_by_column(na_values: Any, names: Sequence[Hashable]) -> list[Na]:
    if na_values is None:
        return [{} for _ in names]
    shared, own = split_by_name(na_values, names, "na_values")
    return [column_na(as_list(shared) + as_list(codes)) for codes in own]


def without_codes(
    values: NDArray[Any], na: Na, is_single: bool = False
) -> NDArray[Any]:
    """With NaN for the codes, and without a copy if there are none."""
    if not na:
        return values
    codes = [*na.get("values", []), *map(_number, na.get("labels", []))]
    if is_single:
        codes += [float(np.float32(code)) for code in codes]
    cells = np.zeros(values.shape, bool)
    for code in codes:
        cells |= values == code
    for low, high in na.get("ranges", []):
        cells |= (values >= low) & (values <= high)
    return np.where(cells, np.nan, values) if cells.any() else values


def _number(label: str) -> float:
    try:
        return float(label)
    except ValueError:
        return np.nan
