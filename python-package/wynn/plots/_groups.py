"""The groups by which rows or variables are coloured."""

from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd
from matplotlib import colormaps, colors

from .._foreign import from_foreign
from ._axes import add_legend, color_of, key, marker_of
from ._labels import shorten

_MOST_GROUPS = 20


@dataclass(frozen=True)
class Groups:
    """`index` is each thing's place among the `names` and `colors`."""

    index: Any
    names: list[str]
    colors: list[str]
    title: str | None

    def add_legend(self, ax: Any, as_lines: bool = False) -> None:
        add_legend(ax, [
            key(name, color, line="-") if as_lines
            else key(name, color, marker_of(k))
            for k, (name, color) in enumerate(zip(self.names, self.colors))
        ], self.title)


def read_groups(
    group: Any, count: int, things: str, width: float, X: Any = None
) -> Groups | None:
    if group is None:
        return None
    group = from_foreign(group)
    is_table = isinstance(X, pd.DataFrame)
    if is_table and np.ndim(group) == 0 and group in X.columns:
        group = X[group]
    if np.ndim(group) != 1 or len(group) != count:
        raise ValueError(
            f"group must have one value for each of the {count} {things}"
            + (", or name a column of X" if is_table else ""))
    if is_table and isinstance(group, pd.Series):
        group = _in_order_of(group, X.index)
    series = pd.Series(group)
    values = _as_categories(series)
    names = shorten([
        f"{x:.10g}" if isinstance(x, float) else x for x in values.categories
    ], width)
    if len(names) > _MOST_GROUPS:
        raise ValueError(
            f"group has {len(names)} values, too many to tell apart; merge "
            f"them into at most {_MOST_GROUPS}")
    if values.ordered and len(names) > 2:
        shades = colormaps["viridis"](np.arange(len(names)) / len(names))
        palette = [colors.to_hex(shade) for shade in shades]
    else:
        palette = [color_of(k) for k in range(len(names))]
    index = np.where(values.codes < 0, len(names), values.codes)
    if (values.codes < 0).any():
        names.append("missing")
        palette.append("#999999")
    title = None if series.name is None else shorten([series.name], width)[0]
    return Groups(index, names, palette, title)


def _in_order_of(group: Any, rows: Any) -> Any:
    """A Series with the same rows in another order follows its index."""
    is_reordered = (
        not group.index.equals(rows) and group.index.is_unique
        and rows.isin(group.index).all())
    return group.loc[rows] if is_reordered else group


def _as_categories(series: Any) -> Any:
    if series.dtype.kind in "iuf" and series.nunique() > 10:
        series = pd.qcut(series.astype(float), 5, duplicates="drop")
        lows = series.cat.categories.left
        highs = series.cat.categories.right
        series = series.cat.rename_categories([
            f"up to {high:.6g}" if k == 0 else f"({low:.6g}, {high:.6g}]"
            for k, (low, high) in enumerate(zip(lows, highs))])
    return pd.Categorical(series).remove_unused_categories()
