"""Turns MCA's parameters and a table into the core's arguments."""

from collections.abc import Hashable, Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from ._by_column import as_list, positions_of, split_by_name
from ._column import label_of
from ._reading import Coded, declared_readings, encode_columns, recode_columns
from ._table import Table
from ._values import Floats


def column_roles(
    parameters: Mapping[str, Any], names: list[Hashable]
) -> list[str]:
    roles = ["active"] * len(names)
    for argument, role in (
            ("supplementary", "supplementary"),
            ("supplementary_numeric", "numeric")):
        given = parameters[argument]
        is_label = isinstance(given, tuple) and given in names
        chosen = [given] if is_label else as_list(given)
        for j in positions_of(chosen, names, argument):
            if roles[j] not in ("active", role):
                raise ValueError(
                    "supplementary and supplementary_numeric both have "
                    f"{names[j]!r}; give each column one role")
            roles[j] = role
    return roles


def counting_parameters(
    parameters: Mapping[str, Any], names: list[Hashable]
) -> dict[str, Any]:
    """Those of a NonlinearPCA that counts what this analysis needs."""
    roles = dict(zip(names, column_roles(parameters, names)))
    is_listwise = parameters["missing"] == "listwise"
    return {
        "levels": {
            name: "numeric" if role == "numeric" else "nominal"
            for name, role in roles.items()},
        "missing": "listwise" if is_listwise else "category",
        "supplementary": [
            name for name in names if is_listwise and roles[name] != "active"],
        "degrees": None, "knots": None, "na_values": parameters["na_values"],
        "threads": parameters["threads"],
    }


def encode(
    parameters: Mapping[str, Any], table: Table, roles: list[str]
) -> list[Coded]:
    coded = encode_columns(
        table.columns, declared_readings(table, parameters["na_values"]),
        ["spaced" if role == "numeric" else "nominal" for role in roles],
        parameters["order"], alone=len(roles) == 1)
    if table.rows < 2 or len(roles) < 2:
        raise ValueError(
            f"X has {table.rows} sample(s) and {len(roles)} feature(s); give "
            "at least 2 rows and 2 columns")
    for name, role, column in zip(table.columns, roles, coded):
        if role == "numeric" and not column.has_order:
            raise ValueError(column.doubt or (
                f"supplementary_numeric has {name!r}, which holds labels "
                "without an order; name it in supplementary instead"))
    return coded


@dataclass
class Exclusion:
    """An entry of exclude, and the codes that it stands for by column."""

    entry: Any
    place: str
    codes: dict[int, list[float]]

    def check(self, categories: list[Floats]) -> None:
        is_found = any(
            np.isin(codes, categories[j]).any()
            for j, codes in self.codes.items())
        if not (is_found or pd.isna(self.entry)):
            raise ValueError(
                f"exclude has {self.entry!r}, which is no category of "
                f"{self.place}; give labels as the data spell them, and NaN "
                "for what is missing or in na_values")


def exclusions(
    setting: Any, names: list[Hashable], roles: list[str], coded: list[Coded]
) -> list[Exclusion]:
    shared, own = split_by_name(setting, names, "exclude")
    active = [j for j, role in enumerate(roles) if role == "active"]
    groups = [(shared, "an active column", active)]
    for j, entries in enumerate(own):
        if entries is not None and j not in active:
            raise ValueError(
                f"exclude has {names[j]!r}, which is supplementary; name only "
                "active columns")
        groups.append((entries, repr(names[j]), [j]))
    return [
        Exclusion(entry, place, {j: _codes(entry, coded[j]) for j in columns})
        for entries, place, columns in groups for entry in as_list(entries)]


def _codes(entry: Any, column: Coded) -> list[float]:
    """What a label, a value label or a number stands for in a column."""
    if not pd.api.types.is_scalar(entry):
        raise ValueError(
            "exclude must be labels or numbers, or a dict of these by column")
    if pd.isna(entry):
        return [np.nan]
    if "unit" in column.reading:
        return _times(entry, column)
    captions = column.reading.get("value_labels", {})
    named = [entry, *(code for code, x in captions.items() if x == entry)]
    texts = {*map(label_of, named), *map(str, named)}
    labels = column.labels or []
    numbers = column.reading.get("values", range(1, len(labels) + 1))
    codes = [float(k) for k, label in zip(numbers, labels) if label in texts]
    if column.labels is None or "values" in column.reading:
        flags = {"False": "0", "True": "1"}
        read = pd.to_numeric([flags.get(x, x) for x in texts], errors="coerce")
        codes += [float(number) for number in read if not np.isnan(number)]
    return codes


def _times(entry: Any, column: Coded) -> list[float]:
    """An entry for all columns need not be a date or a duration."""
    try:
        read = recode_columns(
            [pd.Series([entry])], ["exclude"], [None], [column.reading],
            "missing")
    except ValueError:
        return []
    return [float(x) for x in read[0].values if not np.isnan(x)]
