"""What the core needs to examine a fit, and what it found."""

import numbers
from collections.abc import Hashable, Mapping, Sequence
from typing import Any

import numpy as np
import pandas as pd

from ._by_column import per_column
from ._fitted import Fitted
from ._reading import Coded

_WHOLE_COLUMN = ("identifier", "passive_excess")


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
    found = core["findings"]

    def positions(name: str) -> Any:
        return pd.array(found[name], dtype="Int64")

    def category(k: int, j: Any) -> Any:
        if j is pd.NA or found["kind"][k] in _WHOLE_COLUMN:
            return None
        return fit.categories(j, found["category"][k:k + 1])[0]

    def pick(options: Sequence[Any], name: str) -> pd.Series:
        chosen = [None if k is pd.NA else options[k] for k in positions(name)]
        return pd.Series(chosen, dtype=object)

    categories = [category(*entry) for entry in enumerate(positions("column"))]
    return pd.DataFrame({
        "finding": pd.Series(found["kind"], dtype=object),
        "component": positions("dimension"),
        "variable": pick(fit.names, "column"),
        "category": pd.Series(categories, dtype=object),
        "row": positions("row"), "share": found["share"].copy(),
        "mended": found["mended"] == 1,
        "message": pick(core["warnings"], "warning"),
    })
