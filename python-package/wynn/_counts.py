"""Counts of blocks of rows, for data that are not in memory at once."""

from collections.abc import Hashable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from . import _native
from ._column import Coded, number_labels
from ._specification import (
    PARAMETER_NAMES, core_columns, core_weights, role_arguments,
)
from ._table import Table, per_column, select_columns
from ._values import Floats

_KEEP = np.empty(0)


@dataclass(eq=False, repr=False)
class Counts:
    """All that a fit needs of some rows, from :meth:`NonlinearPCA.count`.

    Counts add with ``+`` in any order, can be pickled, and are passed to
    :meth:`NonlinearPCA.fit` in place of X.
    """

    _core: dict[str, Any]
    _names: list[Hashable]
    _is_named: bool
    # Per column, None for numbers; else what 1, 2, ... stand for.
    _labels: list[list[str] | None]
    # Per column: "ordinal" or "nominal" if the dtype says so, else None.
    _kinds: list[str | None]
    _format: int = 1

    @property
    def rows(self) -> int:
        """The rows that take part in a fit."""
        return int(self._core["rows"])

    def __repr__(self) -> str:
        return f"Counts of {self.rows:,} rows and {len(self._names)} columns"

    def __add__(self, other: "Counts") -> "Counts":
        if not isinstance(other, Counts):
            return NotImplemented
        return merge([self, other])


def count(
    parameters: Mapping[str, Any], table: Table, sample_weight: Any,
    like: Counts | None = None,
) -> Counts:
    """With `like`, the columns are matched to those counted before."""
    names = like._names if like else list(table.columns)
    is_named = like._is_named if like else table.is_named
    columns = select_columns(table, names, is_named, [], "NonlinearPCA")
    coded = [number_labels(x, name) for x, name in zip(columns, names)]
    roles = role_arguments(parameters, names)
    levels = per_column(parameters["levels"], names, "levels")
    degrees = per_column(parameters["degrees"], names, "degrees")
    core = _native.call("wynn_nlpca_count", {
        "data": core_columns(names, [column.values for column in coded]),
        "weights": core_weights(sample_weight) if table.rows else None,
        "missing": parameters["missing"], "active": roles["active"],
        "knots": roles.get("knots"), "threads": parameters["threads"],
        "continuous": [
            column.labels is None and (
                level in (None, "numeric") if degree is None
                else degree in (0, 1))
            for column, level, degree in zip(coded, levels, degrees)],
    }, PARAMETER_NAMES)
    labels: list[Any] = [column.labels for column in coded]
    return Counts(core, names, is_named, labels, [x.level for x in coded])


def _shown(counts: Counts, j: int) -> list[str]:
    labels, values = counts._labels[j], counts._core["categories"][j].tolist()
    if labels is None:
        return [str(int(x) if x.is_integer() else x) for x in values]
    return [labels[int(x) - 1] for x in values]


def _unite_labels(parts: Sequence[Counts], j: int) -> list[str] | None:
    each = [part._labels[j] or [] for part in parts]
    if not any(each):
        return None
    longest = max(each, key=len)
    seen = {label for part in parts for label in _shown(part, j)}
    if seen <= set(longest) and all(
            [x for x in longest if x in labels] == labels for labels in each):
        return longest
    if any(part._kinds[j] == "ordinal" for part in parts):
        raise ValueError(
            f"column '{parts[0]._names[j]}' has different ordered categories "
            "in different blocks; give every block the same CategoricalDtype")
    return sorted(seen)


def _merge_core(parts: Sequence[Counts], recode: list[list[Floats]]) -> Any:
    return _native.call("wynn_nlpca_merge", {
        "counts": [part._core["counts"] for part in parts], "recode": recode,
        "names": [str(name) for name in parts[0]._names],
    })


def merge(parts: Sequence[Counts]) -> Counts:
    first = parts[0]
    if any(part._names != first._names for part in parts):
        raise ValueError(
            "the counts have different columns; give the same, in one order")
    columns = range(len(first._names))
    labels = [_unite_labels(parts, j) for j in columns]
    codes = [{x: k + 1.0 for k, x in enumerate(y or [])} for y in labels]
    core = _merge_core(parts, [
        [np.array([codes[j][x] for x in _shown(part, j)]) if codes[j]
         else _KEEP for j in columns]
        for part in parts])
    kinds = [
        max((part._kinds[j] or "" for part in parts), default="") or None
        for j in columns]
    return Counts(core, first._names, first._is_named, labels, kinds)


def stand_in(counts: Counts) -> Table:
    """Each column's categories, typed so that the usual rules apply."""
    columns = {}
    for j, name in enumerate(counts._names):
        kind, values = counts._kinds[j], counts._core["categories"][j]
        if counts._labels[j] is not None:
            values = pd.Categorical(
                _shown(counts, j), counts._labels[j], kind == "ordinal")
        elif counts._core["binned"][j]:
            # Its many values were not kept; a fraction marks it continuous.
            values = np.append(values, 0.5)
        elif kind:
            values = pd.Categorical(values)
        columns[name] = pd.Series(values)
    return Table(columns, counts.rows, None, counts._is_named)


def fit_arguments(counts: Counts, coded: list[Coded]) -> dict[str, Any]:
    """The counts in the numbers that their stand-in was encoded with."""
    recode = [
        _KEEP if labels is None else column.values.astype(float)
        for labels, column in zip(counts._labels, coded)]
    return {
        "counts": _merge_core([counts], [recode])["counts"],
        "names": [str(name) for name in counts._names],
    }
