"""Turns a table into numbers for a fit, and new rows in the same way."""

import ast
from collections.abc import Hashable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ._column import Column, label_of, read_column, with_labels
from ._labels import (
    encode_labels, label_fields, labelled_as_missing, look_up, match_labels,
    orders_by_column,
)
from ._missing_codes import column_na, join_na, na_by_column, without_codes
from ._table import Table
from ._times import in_unit
from ._values import CodedCells, Floats

# What a model keeps of how a column was read, in built-in types and only where
# it applies: na, unit, is_single, title and value_labels, and the notation,
# values and arbitrary_sign of wynn_encode_labels. The first release kept none.
Reading = dict[str, Any]
Labels = list[str | None] | None


@dataclass
class Coded:
    """Numbers, and the labels that they stand for if they are codes."""

    # As the core takes them: the codes of a categorical are still in place.
    cells: NDArray[Any] | CodedCells
    labels: Labels = None
    has_order: bool = True
    # The level that the dtype or the labels imply, if they do.
    level: str | None = None
    kind: str = "numbers"
    doubt: str | None = None
    reading: Reading = field(default_factory=dict)
    # Whether new rows had single precision or less.
    is_single: bool = False

    @property
    def values(self) -> NDArray[Any]:
        """The number of each row."""
        if isinstance(self.cells, CodedCells):
            self.cells = look_up(self.cells.values, self.cells.codes)
        return self.cells


def declared_readings(table: Table, na_values: Any) -> list[Reading]:
    """What the caller and the table's attrs say of each column."""
    if table.readings is not None:
        return table.readings
    names = list(table.columns)
    return [
        _annotated(name, table.attrs, na) if table.attrs or na else {}
        for name, na in zip(names, na_by_column(na_values, names))]


def _annotated(name: Hashable, attrs: Mapping[str, Any], na: Any) -> Reading:
    def entry(*keys: str) -> Any:
        tables = [attrs.get(key) for key in keys]
        found = [x.get(name) for x in tables if isinstance(x, Mapping)]
        return next(filter(None, found), None)

    given = entry("variable_value_labels", "value_labels") or {}
    value_labels = {
        code if isinstance(code, str) else float(code): label_of(label)
        for code, label in given.items()}
    codes = labelled_as_missing(value_labels, na)
    ranges = [(x["lo"], x["hi"]) for x in entry("missing_ranges") or []]
    declared = column_na(
        codes + [low for low, high in ranges if low == high],
        [(low, high) for low, high in ranges if low != high])
    title = entry("column_names_to_labels", "variable_labels")
    reading = {
        "na": join_na(na, declared), "value_labels": value_labels,
        "title": title and label_of(title)}
    return {key: value for key, value in reading.items() if value}


def encode_columns(
    columns: Mapping[Hashable, Any], readings: Sequence[Reading],
    uses: Sequence[str], order: Any = None, **options: Any,
) -> list[Coded]:
    """`uses` and `options` are those of wynn_encode_labels.

    A reading that has a unit converts its column to that.
    """
    names = list(columns)
    scales, own = orders_by_column(order, names)
    coded, fields = [], {}
    for j, (name, reading) in enumerate(zip(names, readings)):
        column = _read_as(columns[name], name, reading, False)
        found = {"unit": column.unit, "is_single": column.is_single}
        reading = {**reading, **{k: v for k, v in found.items() if v}}
        column = with_labels(column) if own[j] else column
        coded.append(Coded(
            column.values, None, True, column.level, column.kind, None,
            reading))
        if column.labels is not None:
            fields[j] = label_fields(
                column, name, reading.get("na", {}), use=uses[j], order=own[j])
    codings = encode_labels(list(fields.values()), scales=scales, **options)
    for j, coding in zip(fields, codings):
        _apply(coding, coded[j])
    if scales and not any(
            "follows_order" in coding and not own[j]
            for j, coding in zip(fields, codings)):
        raise ValueError(
            "order has the labels of no column; spell them as the data do, or "
            "name the column, as in order={name: labels}")
    return coded


def _read_as(
    cells: Any, name: Hashable, reading: Reading, as_labels: bool
) -> Column:
    column = read_column(cells, name, as_labels)
    if column.labels is not None or not reading:
        return column
    values = without_codes(
        column.values, reading.get("na", {}), column.is_single)
    if column.unit and "unit" in reading:
        values = in_unit(values, column.unit, reading["unit"], name)
        return replace(column, values=values, unit=reading["unit"])
    return replace(column, values=values)


def _apply(coding: dict[str, Any], coded: Coded) -> None:
    coded.cells = CodedCells(coded.values, coding["codes"])
    coded.labels = coding.get("labels")
    coded.has_order = coding["order"] != "none"
    coded.level = coding["level"]
    coded.doubt = coding.get("doubt")
    for key in ("notation", "arbitrary_sign"):
        if key in coding:
            coded.reading[key] = coding[key]
    if "values" in coding:
        coded.reading["values"] = coding["values"].tolist()


def require_order(coded: Coded, name: Hashable) -> None:
    if not coded.has_order:
        raise ValueError(coded.doubt or (
            f"column '{name}' is text, which has no order; list its labels "
            "from low to high in the parameter order, as in order=['Low', "
            "'Middle', 'High'], or make it a Categorical with ordered=True, "
            "or give it the level 'nominal'"))


def recode_columns(
    columns: Sequence[Any], names: Sequence[Hashable],
    labels: Sequence[Labels], readings: Sequence[Reading] | None, unseen: str,
) -> list[Coded]:
    """New columns as the numbers that a fit knows."""
    read, fields = [], {}
    for j, (cells, name, known) in enumerate(zip(columns, names, labels)):
        reading = readings[j] if readings else {}
        is_coded = known is not None and "values" not in reading
        column = _read_as(cells, name, reading, is_coded)
        if column.labels is not None and "unit" in reading:
            column = _times_from_text(column, name, reading)
        if column.unit and "unit" not in reading:
            in_unit(column.values, column.unit, None, name)
        read.append(Coded(column.values, is_single=column.is_single))
        if column.labels is not None:
            fields[j] = label_fields(
                column, name, reading.get("na", {}),
                known=known and [stored_label(x, not readings) for x in known],
                values=reading.get("values"), notation=reading.get("notation"))
    for j, numbers in zip(fields, match_labels(list(fields.values()), unseen)):
        read[j] = Coded(CodedCells(read[j].values, numbers))
    return read


def _times_from_text(column: Column, name: Hashable, reading: Reading) -> Any:
    """Dask turns the objects of a column of dates into text."""
    if reading["unit"] == "secs":
        return column
    try:
        times = np.array(column.labels, "M8[us]")
    except ValueError:
        return column
    if any(label[4:5] != "-" for label in column.labels or [] if label):
        return column
    read = _read_as(times, name, reading, False)
    return Column(look_up(read.values, column.values))


def stored_label(label: str | None, is_old: bool) -> str:
    # The first release labelled bytes as Python prints them.
    if is_old and label and label.startswith("b'") and label.endswith("'"):
        try:
            return label_of(ast.literal_eval(label))
        except (SyntaxError, ValueError):
            pass
    return label_of(label or "")


def snapped(values: NDArray[Any], categories: Floats) -> NDArray[Any]:
    """Values that are categories in single precision become those."""
    known = categories[~np.isnan(categories)]
    with np.errstate(over="ignore"):
        rounded, cells = known.astype(np.float32), values.astype(np.float32)
    if ((rounded == known) & (known == np.floor(known))).all():
        return values
    places = np.searchsorted(rounded, cells).clip(max=len(known) - 1)
    return np.where(rounded[places] == cells, known[places], values)
