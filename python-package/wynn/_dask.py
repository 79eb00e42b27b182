"""Fits of a Dask DataFrame. Dask is imported only if one is given."""

import sys
from collections.abc import Mapping
from typing import Any

import pandas as pd

from ._counts import Counts, count, merge
from ._fitted import Fitted
from ._table import read_table

_FAN_IN = 8


def is_dask_frame(X: Any) -> bool:
    module = sys.modules.get("dask.dataframe")
    return module is not None and isinstance(X, module.DataFrame)


def _count(parameters: Any, block: pd.DataFrame, weights: Any) -> Counts:
    return count(parameters, read_table(block), weights)


def _partitions(frame: Any) -> Any:
    """As they are. Dask's optimiser fuses more of them in a narrower read."""
    if not hasattr(type(frame), "simplify"):
        return frame.to_delayed()
    return frame.simplify().to_delayed(optimize_graph=False)


def count_partitions(
    parameters: Mapping[str, Any], X: Any, sample_weight: Any
) -> Counts:
    import dask

    if sample_weight is None:
        blocks = X.to_delayed()
        weights = [None] * len(blocks)
    elif getattr(sample_weight, "npartitions", None) == X.npartitions:
        blocks, weights = _partitions(X), _partitions(sample_weight)
    else:
        raise ValueError(
            "sample_weight must be a Dask Series with the partitions of X")
    delayed = getattr(dask, "delayed")
    # Dask runs the partitions side by side, so each gets one thread.
    shared = delayed(
        {**parameters, "threads": parameters["threads"] or 1}, traverse=False)
    parts = [delayed(_count)(shared, *pair) for pair in zip(blocks, weights)]
    while len(parts) > 1:
        parts = [
            delayed(merge)(parts[k:k + _FAN_IN])
            for k in range(0, len(parts), _FAN_IN)]
    counts: Counts = parts[0].compute()
    return counts


def map_partitions(
    X: Any, fit: Fitted, wanted: str, unseen: str, threads: int | None,
    warns: bool = True,
) -> Any:
    """The lazy DataFrame of the "transformed" table, or by component."""
    is_table = wanted == "transformed"
    names = [*fit.copy_names()] if is_table else [*fit.component_names()]

    def apply(block: pd.DataFrame) -> pd.DataFrame:
        columns = fit.recode(read_table(block), unseen, is_table)
        values = fit.apply(columns, wanted, unseen, threads or 1, warns)
        return pd.DataFrame(values, block.index, names)

    return X.map_partitions(apply, meta={name: "float64" for name in names})
