"""Asks the core what labels stand for. The rules are all there."""

import warnings
from collections.abc import Hashable, Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from . import _native
from ._by_column import as_list, is_listing, split_by_name
from ._column import Column, label_of
from ._missing_codes import Na
from ._values import Floats

_BYTES = frozenset(range(-128, 128))
_PROBED_ROWS = 2000


def label_fields(
    column: Column, name: Hashable, na: Na, **others: Any
) -> dict[str, Any]:
    """A column with labels as the core takes it."""
    labels = column.labels or []
    fields: dict[str, Any] = {
        "name": label_of(name), "labels": labels, "kind": column.kind,
        "na_values": na.get("values"), "na_labels": na.get("labels"), **others}
    fields["used"] = _used(column.values, len(labels))
    return {key: value for key, value in fields.items() if value is not None}


def _used(places: NDArray[Any], count: int) -> Floats | None:
    """None if all are, which the first rows usually show."""
    used = np.zeros(count + 1)
    used[places[:_PROBED_ROWS]] = 1
    unseen = np.flatnonzero(used[:-1] == 0).tolist()
    # A search for one byte is some thirty times faster than marking each.
    if len(unseen) * places.itemsize < 30:
        used[unseen] = [(places == place).any() for place in unseen]
    else:
        used[places] = 1
    return None if used[:-1].all() else used[:-1]


def encode_labels(
    columns: list[dict[str, Any]], **options: Any
) -> list[dict[str, Any]]:
    """The coding of each column, as wynn_encode_labels gives it."""
    if not columns:
        return []
    core = _native.call("wynn_encode_labels", {"columns": columns, **options})
    for coding in core["columns"]:
        for message in coding.get("warnings", []):
            warnings.warn(message, stacklevel=2)
    return list(core["columns"])


def match_labels(columns: list[dict[str, Any]], unseen: str) -> list[Floats]:
    if not columns:
        return []
    arguments = {"columns": columns, "unseen": unseen}
    return list(_native.call("wynn_match_labels", arguments)["codes"])


def look_up(numbers: Floats, places: NDArray[Any]) -> NDArray[Any]:
    """The cells of a column, given the number for each of its labels."""
    listed = numbers.tolist()
    if (len(listed) < 256 and all(x in _BYTES for x in listed)
            and places.min(initial=0) >= 0):
        return np.take(numbers.astype(np.int8), places)
    return np.take(np.append(numbers, np.nan), places)


def labelled_as_missing(value_labels: dict[Any, str], na: Na) -> list[Any]:
    """The codes whose value labels mean missing."""
    if not (value_labels and na.get("labels")):
        return []
    [coding] = encode_labels([{
        "name": "labels", "labels": list(value_labels.values()),
        "kind": "unordered", "na_labels": na["labels"]}], block=True)
    return [
        code for (code, label), number
        in zip(value_labels.items(), coding["codes"])
        if label and np.isnan(number)]


def orders_by_column(
    order: Any, names: Sequence[Hashable]
) -> tuple[list[list[str]], list[list[str] | None]]:
    """The parameter order: the scales for any column, and each one's own."""
    shared, own = split_by_name(order, names, "order")
    scales = as_list(shared)
    if scales and not all(map(is_listing, scales)):
        scales = [shared]
    return (
        [_as_order(scale) for scale in scales],
        [None if labels is None else _as_order(labels) for labels in own])


def _as_order(labels: Any) -> list[str]:
    if isinstance(labels, (set, frozenset)) or len(as_list(labels)) < 2:
        raise ValueError(
            "order must list two or more labels from low to high, or be a "
            "list of such lists or a dict of them by column")
    return [label_of(label) for label in as_list(labels)]
