"""Counts of blocks of rows, for data that are not in memory at once."""

from collections.abc import Hashable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from . import _native
from ._by_column import per_column
from ._column import Column, label_of
from ._missing_codes import Na, na_by_column
from ._reading import (
    Coded, Reading, declared_readings, encode_columns, stored_label,
)
from ._specification import (
    MISSING_LETTERS, PARAMETER_NAMES, core_columns, core_weights,
    given_levels, role_arguments, spelled_out,
)
from ._table import Table, select_columns

# The kinds of the first release.
_OLD_KINDS = {"ordinal": "ordered", "nominal": "unordered", None: "numbers"}


@dataclass(eq=False, repr=False)
class Counts:
    """All that a fit needs of some rows, from :meth:`NonlinearPCA.count`.

    Counts add with ``+`` in any order, can be pickled, and are passed to
    :meth:`NonlinearPCA.fit` in place of X. :class:`MCA` does the same.
    """

    _core: dict[str, Any]
    _names: list[Hashable]
    _is_named: bool
    # Per column: None for bare numbers; else what 1, 2, ... stand for, or the
    # "values" of its reading if that has any.
    _labels: list[Any]
    # Per column, the kind of its labels, as in wynn.h.
    _kinds: list[Any]
    _format: int = 1
    _readings: list[Reading] | None = None
    # The na_values that they were made with, by column.
    _na: list[Na] | None = None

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
    table = Table(
        dict(zip(names, columns)), table.rows, None, is_named, table.attrs)
    readings = declared_readings(table, parameters["na_values"])
    for reading, earlier in zip(readings, _readings(like) if like else []):
        reading.update({k: earlier[k] for k in earlier.keys() & {"unit"}})
    uses = [
        "inferred" if level is None and degree is None
        else "spaced" if level == "numeric" or degree in (0, 1)
        else "categories"
        for level, degree in zip(
            given_levels(parameters["levels"], names),
            per_column(parameters["degrees"], names, "degrees"))]
    coded = encode_columns(
        table.columns, readings, uses, block=True, alone=len(names) == 1)
    roles = role_arguments(parameters, names)
    core = _native.call("wynn_nlpca_count", {
        "data": core_columns(names, [column.cells for column in coded]),
        "weights": core_weights(sample_weight, table.rows)
        if table.rows else None,
        "missing": spelled_out(parameters["missing"], MISSING_LETTERS),
        "active": roles["active"], "knots": roles.get("knots"),
        "threads": parameters["threads"],
        "continuous": [
            use != "categories" and (
                column.labels is None or "values" in column.reading)
            for column, use in zip(coded, uses)],
    }, PARAMETER_NAMES)
    return Counts(
        core, names, is_named, [column.labels for column in coded],
        [_kind_of(column) for column in coded], 1,
        [column.reading for column in coded],
        na_by_column(parameters["na_values"], names))


def _kind_of(column: Coded) -> str:
    is_flag = column.labels is None and column.kind == "numbers" and (
        column.level == "nominal")
    return "unordered" if is_flag else column.kind


def _readings(counts: Counts) -> list[Reading]:
    return counts._readings or [{} for _ in counts._names]


def _counted_na(counts: Counts) -> list[Na]:
    return counts._na or [{} for _ in counts._names]


def _types(counts: Counts) -> list[dict[str, Any]]:
    """Each column's entry in the argument labels of wynn_nlpca_merge."""
    types = []
    for kind, labels, reading in zip(
            counts._kinds, counts._labels, _readings(counts)):
        entry: dict[str, Any] = {"kind": _OLD_KINDS.get(kind, kind)}
        if labels:
            is_old = counts._readings is None
            entry["labels"] = [stored_label(x, is_old) for x in labels]
        if labels and "values" in reading:
            entry["values"] = np.array(reading["values"])
        types.append(entry)
    return types


def _join_readings(parts: Sequence[Counts], j: int, united: Any) -> Reading:
    each = [_readings(part)[j] for part in parts]
    units = sorted({x["unit"] for x in each if "unit" in x})
    if len(units) > 1:
        raise ValueError(
            f"column '{parts[0]._names[j]}' holds {units[0]} in some blocks "
            f"and {units[1]} in others; give it one type")
    if units and "labels" in united and "values" not in united:
        raise ValueError(
            f"column '{parts[0]._names[j]}' holds {units[0]} in some blocks "
            "and labels in others; give it one type, and count them again")
    joined = {key: value for x in each for key, value in x.items()}
    joined.pop("values", None)
    if "values" in united:
        joined["values"] = united["values"].tolist()
    return joined


def _in_one_precision(counts: Counts, parts: Sequence[Counts]) -> Any:
    """Its vector, with the codes of float32 columns as they print."""
    recode = []
    for j, values in enumerate(counts._core["categories"]):
        is_single = any("is_single" in _readings(part)[j] for part in parts)
        if is_single and not (counts._labels[j] or counts._core["binned"][j]):
            single = values.astype(np.float32)
            printed = single.astype(str).astype(float)
            recode.append(np.where(single == values, printed, values))
        else:
            recode.append(np.empty(0))
    if not any(map(len, recode)):
        return counts._core["counts"]
    arguments = {"counts": [counts._core["counts"]], "recode": [recode]}
    return _native.call("wynn_nlpca_merge", arguments)["counts"]


def _with_flags_alike(types: list[list[dict[str, Any]]]) -> Any:
    """The first release labelled a categorical of booleans with words."""
    digits = {"False": "0", "True": "1"}
    for entries in zip(*types):
        lists = [entry.get("labels", []) for entry in entries]
        if any(set(labels) == {"0", "1"} for labels in lists):
            for entry, labels in zip(entries, lists):
                if set(labels) == set(digits):
                    entry["labels"] = [digits[label] for label in labels]
    return types


def merge(parts: Sequence[Counts]) -> Counts:
    first = parts[0]
    if any(part._names != first._names for part in parts):
        raise ValueError(
            "the counts have different columns; give the same, in one order")
    if any(_counted_na(part) != _counted_na(first) for part in parts):
        raise ValueError(
            "the counts have different na_values; give every block the same")
    core = _native.call("wynn_nlpca_merge", {
        "counts": [_in_one_precision(part, parts) for part in parts],
        "labels": _with_flags_alike([_types(part) for part in parts]),
        "names": [label_of(name) for name in first._names],
    })
    united = core.pop("labels")
    return Counts(
        core, first._names, first._is_named,
        [column.get("labels") for column in united],
        [column["kind"] for column in united], 1,
        [_join_readings(parts, j, column) for j, column in enumerate(united)],
        first._na)


def stand_in(counts: Counts, na_values: Any) -> Table:
    """Each column's categories, as read, so that the usual rules apply."""
    if na_values is not None and _counted_na(counts) != na_by_column(
            na_values, counts._names):
        raise ValueError(
            "na_values differs from what the rows were counted with; set it "
            "before counting")
    columns = {
        name: _counted_column(entry, values, bool(is_binned))
        for name, entry, values, is_binned in zip(
            counts._names, _types(counts), counts._core["categories"],
            counts._core["binned"])}
    readings = [
        {key: value for key, value in reading.items() if key != "values"}
        for reading in _readings(counts)]
    return Table(columns, counts.rows, None, counts._is_named, {}, readings)


def _counted_column(entry: Any, values: Any, is_binned: bool) -> Column:
    if "labels" in entry and "values" not in entry:
        return Column(values.astype(int) - 1, entry["labels"], entry["kind"])
    if is_binned or "labels" not in entry:
        is_flag = entry["kind"] == "unordered"
        level = "numeric" if is_binned else "nominal" if is_flag else None
        return Column(values, level=level)
    spelled = dict(zip(entry["values"].tolist(), entry["labels"]))
    labels = [spelled.get(x) or label_of(x) for x in values.tolist()]
    return Column(np.arange(len(labels)), labels, "text")


def fit_arguments(counts: Counts, coded: list[Coded]) -> dict[str, Any]:
    """The counts in the numbers that their stand-in was encoded with."""
    names = [label_of(name) for name in counts._names]
    recode = [
        np.empty(0) if is_binned else column.values.astype(float)
        for is_binned, column in zip(counts._core["binned"], coded)]
    recoded = _native.call("wynn_nlpca_merge", {
        "counts": [counts._core["counts"]], "recode": [recode], "names": names,
    })
    return {"counts": recoded["counts"], "names": names}
