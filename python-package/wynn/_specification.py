"""Turns NonlinearPCA's parameters and a table into the core's arguments."""

import numbers
from collections.abc import Hashable, Mapping
from typing import Any

import numpy as np

from ._column import Coded, encode, require_order
from ._table import Table, distinct_names, per_column
from ._values import Floats

PARAMETER_NAMES = {
    "ndim": "n_components", "eps": "tol", "itmax": "max_iter", "data": "X",
    "weights": "sample_weight", "knot_counts": "knots",
    "resample_seed": "seed",
}


def core_columns(names: list[Hashable], values: list[Any]) -> dict[Any, Any]:
    return dict(zip(distinct_names([str(name) for name in names]), values))


def core_weights(sample_weight: Any) -> Floats | None:
    if sample_weight is None:
        return None
    try:
        weights = np.asarray(sample_weight, dtype=float)
    except (TypeError, ValueError):
        raise ValueError("sample_weight must hold numbers") from None
    if weights.ndim != 1 or len(weights) == 0:
        raise ValueError("sample_weight must have one number per row of X")
    return weights


def encode_table(
    table: Table, setting: object, degrees: list[Any]
) -> tuple[list[Coded], list[str]]:
    """The encoded columns, and the level of each, given or inferred."""
    if table.rows < 2 or len(table.columns) < 2:
        raise ValueError(
            f"X has {table.rows} sample(s) and {len(table.columns)} "
            "feature(s); give at least 2 rows and 2 columns")
    if not (setting is None or isinstance(setting, (str, Mapping))):
        raise ValueError("levels must be one level, or a dict by column")
    levels = per_column(setting, list(table.columns), "levels")
    coded = []
    for j, (name, column) in enumerate(table.columns.items()):
        is_spline = degrees[j] is not None
        spaced = is_spline or levels[j] == "numeric"
        coded.append(encode(column, name, keep_gaps=spaced))
        if levels[j] is None:
            levels[j] = "ordinal" if is_spline else coded[j].inferred_level()
        if spaced or levels[j] == "ordinal":
            require_order(coded[j], name)
    return coded, levels


def specify(
    parameters: Mapping[str, Any], table: Table
) -> tuple[list[Coded], dict[str, Any]]:
    """The encoded columns, and the arguments other than data and weights."""
    names = list(table.columns)
    degrees = per_column(parameters["degrees"], names, "degrees")
    copies = per_column(parameters["copies"], names, "copies")
    coded, levels = encode_table(table, parameters["levels"], degrees)
    for j, level in enumerate(levels):
        if copies[j] is None:
            multiple = level == "multiple_nominal"
            copies[j] = parameters["n_components"] if multiple else 1
    return coded, {
        "ndim": parameters["n_components"],
        "levels": levels,
        "copies": copies,
        "degrees": [-1 if degree is None else degree for degree in degrees],
        **role_arguments(parameters, names),
        "eps": parameters["tol"],
        "itmax": parameters["max_iter"],
        "rotation": parameters["rotation"] or "none",
        **{name: parameters[name]
           for name in ("accel", "missing", "ties", "starts", "seed")},
    }


def role_arguments(
    parameters: Mapping[str, Any], names: list[Hashable]
) -> dict[str, Any]:
    """Which columns are active, and their knots."""
    supplementary = parameters["supplementary"]
    if isinstance(supplementary, (str, numbers.Integral)):
        supplementary = [supplementary]
    inactive = {} if supplementary is None else dict.fromkeys(supplementary, 1)
    flags = per_column(inactive, names, "supplementary")
    knots, degrees = (
        per_column(parameters[name], names, name)
        for name in ("knots", "degrees"))
    return {
        "active": [not flag for flag in flags],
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
