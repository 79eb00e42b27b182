"""What maps are made of: the frame, arrows and named points."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from matplotlib import patches

from ._axes import FAINT, MAP_SIZE, axes_or_new, marker_of
from ._groups import Groups
from ._labels import Labels, labelled, selection_note


def open_map(
    titles: Sequence[str], title: str, ax: Any, has_legend: bool = False
) -> tuple[Any, Labels]:
    ax = axes_or_new(ax, (MAP_SIZE[0] + 1.2 * has_legend, MAP_SIZE[1]))
    for line in (ax.axhline, ax.axvline):
        line(0, color=FAINT, linewidth=0.8, linestyle="--", zorder=0)
    ax.set(title=title, xlabel=titles[0], ylabel=titles[1])
    ax.set_aspect("equal", adjustable="datalim")
    ax.update_datalim([(0, 0)])
    ax.margins(0.14)
    return ax, Labels(ax)


def draw_arrows(
    ax: Any, labels: Labels, tips: Any, names: Sequence[str], color: str,
    top: float | None, groups: Groups | None = None,
) -> str | None:
    """An arrow to each tip. Those without a label are faint."""
    chosen = labelled((tips ** 2).sum(axis=1), names, top)
    colors = [
        groups.colors[groups.index[j]] if groups else color
        for j in range(len(tips))]
    is_strong = np.isin(range(len(tips)), chosen) | (len(chosen) == 0)
    for tip, own, strong in zip(tips, colors, is_strong):
        ax.add_artist(patches.FancyArrowPatch(
            (0, 0), tip, arrowstyle="->", shrinkA=0, shrinkB=0,
            color=own if strong or groups else FAINT, in_layout=False,
            mutation_scale=9 if strong else 6, zorder=3 if strong else 2,
            linewidth=0.9 if strong else 0.4))
    ax.update_datalim(tips)
    ax.autoscale_view()
    labels.avoid_lines(np.zeros(2), tips)
    labels.add(
        tips[chosen], [names[j] for j in chosen], [colors[j] for j in chosen])
    return selection_note(chosen, len(tips), "variables")


def draw_points(
    ax: Any, labels: Labels, points: Any, names: Sequence[str],
    importance: Any, styles: Groups, things: str, top: float | None,
    among_rows: bool = False,
) -> str | None:
    """Named points. Those without a label are faint, or among rows absent."""
    chosen = labelled(importance, names, top)
    is_strong = np.isin(range(len(points)), chosen) | (len(chosen) == 0)
    if not among_rows:
        ax.plot(*points[~is_strong].T, "o", color=FAINT, markersize=2.5)
    for k in np.unique(styles.index[is_strong]):
        ax.plot(
            *points[is_strong & (styles.index == k)].T, marker_of(k),
            color=styles.colors[k], markersize=4.5, zorder=3)
    labels.avoid_points(points)
    labels.add(
        points[chosen], [names[i] for i in chosen],
        [styles.colors[k] for k in styles.index[chosen]])
    verb = "Shown" if among_rows else "Labelled"
    return selection_note(chosen, len(points), things, verb)
