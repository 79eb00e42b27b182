"""Plots with a line for each variable or category, named on the axis."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from matplotlib import pyplot

from ._axes import FAINT, MAIN, add_note, axes_or_new, marker_of
from ._groups import Groups
from ._labels import leading, selection_note


def listed(importance: Any, top: float | None) -> Any:
    if top == 0:
        raise ValueError("top must be 1 or more for this plot")
    return leading(importance, top, 45, 40)


def by_largest_column(sizes: Any, top: float | None) -> Any:
    """The rows to list, by the column that each is largest in, and size."""
    chosen = listed(sizes.max(axis=1), top)
    return chosen[np.argsort(sizes[chosen].argmax(axis=1), kind="stable")]


def list_size(names: Sequence[str], panels: int = 1) -> tuple[float, float]:
    width = 0.07 * max(map(len, names)) + max(4.8, 2.1 * panels)
    return width, 1.6 + 0.17 * max(len(names), 6)


def name_lines(ax: Any, names: Sequence[str]) -> None:
    """The first name is at the top, at the height 0, and the second at 1."""
    inches = ax.get_position().height * ax.figure.get_figheight()
    ax.set_yticks(
        range(len(names)), names, parse_math=False,
        fontsize=min(9, 72 * inches / len(names)))
    ax.set_ylim(len(names) - 0.4, -0.6)
    ax.set_axisbelow(True)
    ax.grid(axis="y", color="0.93")
    ax.axvline(0, color=FAINT, linewidth=0.8, zorder=1)


def list_panels(names: Sequence[str], count: int) -> tuple[Any, Any]:
    """Panels side by side, with the names on the first."""
    across = min(count, 5)
    down = -(-count // across)
    width, height = list_size(names, across)
    figure, axes = pyplot.subplots(
        down, across, sharex=True, sharey=True, squeeze=False,
        figsize=(width, down * height), layout="constrained")
    for ax in axes.flat[:count]:
        name_lines(ax, names)
        ax.tick_params(labelbottom=True)
    for ax in axes.flat[count:]:
        ax.remove()
    return figure, axes.flat[:count]


def draw_ranking(
    values: Any, names: Sequence[str], things: str, top: float | None, ax: Any,
    groups: Groups | None = None, remark: str | None = None,
    importance: Any = None,
) -> Any:
    """The largest values by size, in descending order, each on a stalk."""
    chosen = listed(abs(values) if importance is None else importance, top)
    chosen = chosen[np.argsort(-values[chosen], kind="stable")]
    shown = [names[i] for i in chosen]
    ax = axes_or_new(ax, list_size(shown))
    index = groups.index[chosen] if groups else np.zeros(len(chosen), int)
    for k in np.unique(index):
        at = np.flatnonzero(index == k)
        color = groups.colors[k] if groups else MAIN
        ax.hlines(at, 0, values[chosen][at], color=color)
        ax.plot(values[chosen][at], at, marker_of(k), color=color, ms=5)
    name_lines(ax, shown)
    if groups:
        groups.add_legend(ax)
    note = selection_note(chosen, len(values), things, "Shown")
    add_note(ax, [remark, note])
    return ax
