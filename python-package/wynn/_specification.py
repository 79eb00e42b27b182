"""Turns NonlinearPCA's parameters and a table into the core's arguments."""

import numbers
from collections.abc import Hashable, Mapping
from typing import Any

import numpy as np

from . import _native
from ._by_column import as_list, per_column, positions_of
from ._column import label_of
from ._matrix import as_numbers
from ._reading import Coded, declared_readings, encode_columns, require_order
from ._seed import core_seed
from ._table import Table, distinct_names
from ._values import Floats

# Gifi's letters.
MISSING_LETTERS = {"s": "category", "m": "multiple", "a": "average"}
TIE_LETTERS = {"s": "secondary", "p": "primary", "t": "tertiary"}
PARAMETER_NAMES = {
    "ndim": "n_components", "eps": "tol", "itmax": "max_iter", "data": "X",
    "weights": "sample_weight", "knot_counts": "knots",
    "resample_seed": "seed", "max_ndim": "max_components",
}


def spelled_out(rule: Any, letters: Mapping[str, str]) -> Any:
    return letters.get(rule, rule) if isinstance(rule, str) else rule


def core_columns(names: list[Hashable], values: list[Any]) -> dict[Any, Any]:
    return dict(zip(distinct_names(list(map(label_of, names))), values))


def core_weights(sample_weight: Any, rows: int = 0) -> Floats | None:
    """Given the number of rows, one number may stand for all."""
    if sample_weight is None:
        return None
    weights = as_numbers(sample_weight, "sample_weight")
    weights = np.full(rows, weights) if weights.ndim == 0 else weights
    if weights.ndim != 1 or len(weights) == 0:
        raise ValueError("sample_weight must have one number per row of X")
    return weights


def given_levels(setting: object, names: list[Hashable]) -> list[Any]:
    """The level of each column, or None if it is to be inferred."""
    if not (setting is None or isinstance(setting, (str, Mapping))):
        raise ValueError("levels must be one level, or a dict by column")
    synonyms = {"auto": None, "metric": "numeric"}
    return [
        synonyms.get(level, level) if isinstance(level, str) else level
        for level in per_column(setting, names, "levels")]


def left_open(setting: object, names: list[Hashable]) -> list[bool]:
    return [level is None for level in given_levels(setting, names)]


def encode_table(
    table: Table, setting: object, degrees: list[Any], na_values: Any = None,
    order: Any = None,
) -> tuple[list[Coded], list[str]]:
    """The encoded columns, and the level of each, given or inferred."""
    names = list(table.columns)
    levels = given_levels(setting, names)
    uses = [
        "spaced" if degree is not None or level == "numeric"
        else "inferred" if level is None
        else "nominal" if str(level).endswith("nominal") else "categories"
        for level, degree in zip(levels, degrees)]
    coded = encode_columns(
        table.columns, declared_readings(table, na_values), uses, order,
        alone=len(names) == 1)
    if table.rows < 2 or len(names) < 2:
        raise ValueError(
            f"X has {table.rows} sample(s) and {len(names)} "
            "feature(s); give at least 2 rows and 2 columns")
    for j, use in enumerate(uses):
        if levels[j] is None:
            levels[j] = "ordinal" if use == "spaced" else coded[j].level
        if use == "spaced" or levels[j] == "ordinal":
            require_order(coded[j], names[j])
    numbers = [x.values for x, level in zip(coded, levels) if level is None]
    inferred = iter(_inferred_levels(numbers))
    return coded, [next(inferred) if x is None else x for x in levels]


def _inferred_levels(columns: list[Any]) -> list[str]:
    # Those that stand in for counts differ in length.
    if len(set(map(len, columns))) > 1:
        rows = max(map(len, columns))
        columns = [np.append(x, [np.nan] * (rows - len(x))) for x in columns]
    if not columns:
        return []
    return list(_native.call("wynn_infer_levels", {"data": columns})["levels"])


def specify(
    parameters: Mapping[str, Any], table: Table
) -> tuple[list[Coded], dict[str, Any]]:
    """The encoded columns, and the arguments other than data and weights."""
    names = list(table.columns)
    degrees = per_column(parameters["degrees"], names, "degrees")
    copies = per_column(parameters["copies"], names, "copies")
    coded, levels = encode_table(
        table, parameters["levels"], degrees, parameters["na_values"],
        parameters["order"])
    for j, level in enumerate(levels):
        if copies[j] is None:
            multiple = level == "multiple_nominal"
            copies[j] = parameters["n_components"] if multiple else 1
    return coded, {
        "ndim": parameters["n_components"],
        "levels": levels,
        "default_levels": left_open(parameters["levels"], names),
        "copies": copies,
        "degrees": [-1 if degree is None else degree for degree in degrees],
        **role_arguments(parameters, names),
        "eps": parameters["tol"],
        "itmax": parameters["max_iter"],
        "rotation": parameters["rotation"] or "none",
        "missing": spelled_out(parameters["missing"], MISSING_LETTERS),
        "ties": spelled_out(parameters["ties"], TIE_LETTERS),
        **{name: parameters[name] for name in ("accel", "starts")},
        "seed": core_seed(parameters["seed"], parameters.get("random_state")),
        **{name: _scores(parameters[name], name) for name in ("init", "signs")
           if parameters.get(name) is not None},
    }


def _scores(given: Any, name: str) -> Floats:
    scores = None if isinstance(given, str) else as_numbers(given, name)
    if scores is None or scores.ndim != 2:
        raise ValueError(
            f"{name} must be a matrix of scores, with a row for each row of X "
            "and a column for each component")
    return scores


def role_arguments(
    parameters: Mapping[str, Any], names: list[Hashable]
) -> dict[str, Any]:
    """Which columns are active, and their knots."""
    supplementary = parameters["supplementary"]
    is_label = isinstance(supplementary, tuple) and supplementary in names
    inactive = positions_of(
        [supplementary] if is_label else as_list(supplementary), names,
        "supplementary")
    knots, degrees = (
        per_column(parameters[name], names, name)
        for name in ("knots", "degrees"))
    return {
        "active": [j not in inactive for j in range(len(names))],
        **_knot_arguments(knots, degrees),
    }


def _knot_arguments(knots: list[Any], degrees: list[Any]) -> dict[str, Any]:
    if all(entry is None for entry in knots):
        return {}
    if all(degree is None for degree in degrees):
        raise ValueError("knots are given without a spline; set degrees too")
    counts = [k if isinstance(k, numbers.Real) else 0 for k in knots]
    try:
        given = [
            np.array([] if k is None or k is count else k, dtype=float)
            for k, count in zip(knots, counts)
        ]
    except (TypeError, ValueError):
        raise ValueError(
            "knots must be a count, a list of numbers, or a dict of these by "
            "column") from None
    return {"knots": given, "knot_counts": counts}
