"""What the core needs to examine a fit, and what it found."""

import numbers
from collections.abc import Hashable, Mapping, Sequence
from typing import Any

import numpy as np
import pandas as pd

from ._by_column import per_column
from ._fitted import Fitted
from ._reading import Coded


def label_arguments(coded: Sequence[Coded]) -> dict[str, Any]:
    """The names of each column's codes, if any has names."""
    named: list[dict[float, str]] = []
    for column in coded:
        labels = column.labels or []
        codes = column.reading.get("values", range(1, len(labels) + 1))
        given = column.reading.get("value_labels", {})
        own = {float(k): x for k, x in zip(codes, labels) if x is not None}
        if labels:
            named.append({k: given.get(x, x) for k, x in own.items()})
        else:
            named.append({
                float(k): str(x) for k, x in given.items()
                if isinstance(k, numbers.Real)})
    if not any(named):
        return {}
    return {
        "labels": [list(each.values()) for each in named],
        "label_codes": [np.array(list(each), dtype=float) for each in named],
    }


def smooth_argument(smooth: Any, names: list[Hashable]) -> Any:
    if isinstance(smooth, Mapping):
        return [x or 0 for x in per_column(smooth, names, "smooth")]
    if smooth is None or isinstance(smooth, (str, numbers.Real)):
        return smooth
    raise ValueError(
        "smooth must be a number, a dict of numbers by column, 'auto' or None")


def rule_notes(fit: Fitted) -> list[str]:
    """What a summary says of the rules that a fit took."""
    rule = fit.core.get("missing", fit.arguments["missing"])
    smoothed = np.count_nonzero(fit.core.get("smooth", 0))
    warnings = len(fit.core["warnings"])
    notes = {
        "With passive missing cells, loadings are not correlations and can "
        "exceed 1, and variance and alpha are overstated.": rule == "passive",
        "Missing cells take the column's mean.": rule == "mean",
        f"{smoothed} column(s) are smoothed.": smoothed,
        f"The fit came with {warnings} warning(s): see diagnose().":
            warnings and "findings" in fit.core,
    }
    return [note for note, applies in notes.items() if applies]


def findings_frame(fit: Fitted, core: Mapping[str, Any]) -> pd.DataFrame:
    """A line for each row, column or category of each finding."""
    if "findings" not in core:
        raise ValueError(
            "this model is from a release that did not examine fits; fit "
            "again")
    lines = core["findings"]

    def each(name: str, dtype: Any) -> pd.Series:
        return pd.Series([line.get(name) for line in lines], dtype=dtype)

    def pick(options: Sequence[Any], name: str) -> pd.Series:
        return pd.Series([
            options[int(line[name])] if name in line else None
            for line in lines], dtype=object)

    def category(line: Mapping[str, Any]) -> Any:
        if "category" not in line:
            return np.nan if line["kind"] == "missing_categories" else None
        value = np.array([line["category"]])
        return fit.categories(int(line["column"]), value)[0]

    return pd.DataFrame({
        "finding": each("kind", object),
        "component": each("dimension", "Int64"),
        "variable": pick(fit.names, "column"),
        "category": pd.Series([category(x) for x in lines], dtype=object),
        "row": each("row", "Int64"), "share": each("share", float),
        "mended": each("mended", float) == 1,
        "message": pick(core["warnings"], "warning"),
    })
