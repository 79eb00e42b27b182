"""NonlinearPCA on a Dask DataFrame. Dask is imported only if one is given."""

import sys
from collections.abc import Mapping
from typing import Any

import pandas as pd

from ._counts import Counts, count, merge
from ._fitted import Fitted
from ._table import read_table

_FAN_IN = 8
_WEIGHTS = "wynn's sample_weight"
_UNEVEN = "sample_weight must be a Dask Series with the partitions of X"


def is_dask_frame(X: Any) -> bool:
    module = sys.modules.get("dask.dataframe")
    return module is not None and isinstance(X, module.DataFrame)


def _with_weights(block: pd.DataFrame, weights: Any) -> pd.DataFrame:
    if len(weights) != len(block):
        raise ValueError(_UNEVEN)
    return block.assign(**{_WEIGHTS: weights.array})


def _count(parameters: Any, block: pd.DataFrame, is_weighted: bool) -> Counts:
    weights = block[_WEIGHTS] if is_weighted else None
    block = block.drop(columns=_WEIGHTS) if is_weighted else block
    return count(parameters, read_table(block), weights)


def count_partitions(
    parameters: Mapping[str, Any], X: Any, sample_weight: Any
) -> Counts:
    import dask

    is_weighted = sample_weight is not None
    if is_weighted:
        if getattr(sample_weight, "npartitions", None) != X.npartitions:
            raise ValueError(_UNEVEN)
        # In one graph, so that the optimiser partitions both alike.
        X = X.map_partitions(
            _with_weights, sample_weight, enforce_metadata=False,
            meta=_with_weights(X._meta, sample_weight._meta))
    delayed = getattr(dask, "delayed")
    # Dask runs the partitions side by side, so each gets one thread.
    shared = delayed(
        {**parameters, "threads": parameters["threads"] or 1}, traverse=False)
    parts = [
        delayed(_count)(shared, block, is_weighted)
        for block in X.to_delayed()]
    while len(parts) > 1:
        parts = [
            delayed(merge)(parts[k:k + _FAN_IN])
            for k in range(0, len(parts), _FAN_IN)]
    counts: Counts = parts[0].compute()
    return counts


def map_partitions(
    X: Any, fit: Fitted, wanted: str, unseen: str, threads: int | None
) -> Any:
    """The lazy DataFrame of "scores" or of the "transformed" table."""
    is_table = wanted == "transformed"
    names = [*fit.copy_names()] if is_table else [*fit.component_names()]

    def apply(block: pd.DataFrame) -> pd.DataFrame:
        columns = fit.recode(read_table(block), unseen, is_table)
        values = fit.apply(columns, wanted, unseen, threads or 1)
        return pd.DataFrame(values, block.index, names)

    return X.map_partitions(apply, meta={name: "float64" for name in names})
