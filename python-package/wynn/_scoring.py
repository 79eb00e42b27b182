"""Labels the core's points per answer, and its way back from scores."""

import warnings
from collections.abc import Mapping
from typing import Any

import numpy as np
import pandas as pd

from . import _native
from ._captions import with_label_columns
from ._column import label_of
from ._fitted import Fitted
from ._matrix import as_numbers
from ._table import as_frame
from ._values import Output

# A numeric column with no more values than this has each of them listed.
_MOST_LISTED = 20


def scoring_table(fit: Fitted) -> pd.DataFrame:
    core = _native.call("wynn_nlpca_scoring_table", {
        "model": fit.core["model"],
        "categories": [
            values if labels or np.isfinite(values).sum() <= _MOST_LISTED
            else values[:0]
            for values, labels in zip(fit.core["categories"], fit.labels)]})
    for message in core["warnings"]:
        warnings.warn(message, stacklevel=3)
    frames = [_points(fit, column) for column in core["columns"]]
    return with_label_columns(pd.concat(frames, ignore_index=True), fit)


def _points(fit: Fitted, column: Mapping[str, Any]) -> pd.DataFrame:
    j = int(column["column"])
    reading = fit.reading(j)
    categories = fit.categories(j, column["values"])
    # The unticked value of a checkbox of text is the empty cell.
    known = ~pd.isna(categories)
    is_coded = fit.labels[j] is not None and "values" not in reading
    values = np.where(is_coded, np.nan, column["values"])[known]

    na = reading.get("na", {})
    codes = na.get("values", [])
    words = na.get("labels", []) + [
        f"{label_of(low)} to {label_of(high)}"
        for low, high in na.get("ranges", [])]
    missing = column.get("missing", np.full(column["points"].shape[1], np.nan))
    points = np.vstack([
        column["points"][known], column.get("blank", missing),
        *[missing] * (len(codes) + len(words))])
    rule = "lookup" if is_coded else column["rule"]
    frame = pd.DataFrame({
        "variable": [fit.names[j]] * len(points),
        "category": pd.Series([
            *categories[known], np.nan,
            *[int(x) if x.is_integer() else x for x in codes], *words,
        ], dtype=object),
        "value": [*values, np.nan, *codes, *[np.nan] * len(words)],
        "rule": [rule] * len(values)
        + ["missing"] * (len(points) - len(values)),
    })
    return frame.join(fit.by_component(points, frame.index))


def reconstruct(fit: Fitted, X: Any, threads: int | None) -> Any:
    components = fit.component_names()
    X = as_frame(X)
    if isinstance(X, pd.DataFrame) and set(X.columns) == set(components):
        X = X[components]
    scores = as_numbers(X, "X")
    if scores.ndim != 2 or len(scores) == 0:
        raise ValueError(
            "X must be a matrix of scores, with a column for each component")
    output = Output.of_shape(len(scores), len(fit.names))
    _native.call("wynn_nlpca_inverse_transform", {
        "model": fit.core["model"], "scores": scores, "values": output,
        "categories": [
            values if labels else values[:0]
            for values, labels in zip(fit.core["categories"], fit.labels)],
        "threads": threads,
    }, {"scores": "X"})
    frame = pd.DataFrame({
        j: _cells(fit, j, values) for j, values in enumerate(output.array.T)})
    if not fit.is_named:
        return frame.to_numpy()
    frame.columns = pd.Index(fit.names)
    return frame.set_axis(X.index) if isinstance(X, pd.DataFrame) else frame


def _cells(fit: Fitted, column: int, values: Any) -> Any:
    is_plain = fit.labels[column] is None and "unit" not in fit.reading(column)
    if is_plain and (
            not fit.is_named or fit.arguments["levels"][column] == "numeric"):
        return values
    distinct, places = np.unique(values, return_inverse=True)
    return fit.categories(column, distinct).take(places)
