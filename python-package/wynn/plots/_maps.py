"""Loadings and scores in the plane of two dimensions, or along one."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import numpy as np
from matplotlib import patches

from .._nonlinear_pca import NonlinearPCA
from .._selection import ModifiedPCA
from ._axes import (
    FAINT, MAIN, MAP_SIZE, add_note, axes_or_new, marker_of, require,
)
from ._fits import (
    Components, Loaded, Projection, Sparse, check_components, copy_owners,
    dimension_titles, loadings_of,
)
from ._groups import Groups, read_groups
from ._labels import Labels, check_labelling, labelled, selection_note
from ._lists import draw_ranking
from ._rows import draw_histogram, draw_rows, name_rows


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
) -> str | None:
    """Named points. Those without a label are faint."""
    chosen = labelled(importance, names, top)
    is_strong = np.isin(range(len(points)), chosen) | (len(chosen) == 0)
    ax.plot(*points[~is_strong].T, "o", color=FAINT, markersize=2.5)
    for k in np.unique(styles.index[is_strong]):
        ax.plot(
            *points[is_strong & (styles.index == k)].T, marker_of(k),
            color=styles.colors[k], markersize=4.5, zorder=3)
    labels.avoid_points(points)
    labels.add(
        points[chosen], [names[i] for i in chosen],
        [styles.colors[k] for k in styles.index[chosen]])
    return selection_note(chosen, len(points), things)


def _variable_groups(
    pca: Loaded, group: Any, count: int, width: float
) -> Groups | None:
    if isinstance(pca, ModifiedPCA) and group is None:
        group = [
            "in the subset" if name in pca.subset else "left out"
            for name in pca.loadings.index]
    if isinstance(pca, NonlinearPCA):
        owners = copy_owners(pca._fitted)
        groups = read_groups(group, owners[-1] + 1, "variables", width)
        return groups and replace(groups, index=groups.index[owners])
    return read_groups(group, count, "variables", width)


def _in_use(pca: Loaded, tips: Any) -> Any:
    """A sparse fit's variables without a loading are left out."""
    return np.flatnonzero(tips.any(axis=1) | (not isinstance(pca, Sparse)))


def loadings(
    pca: Loaded, components: Components = None, ax: Any = None, *,
    group: Any = None, top: float | None = None, label_width: float = 30,
) -> Any:
    """An arrow for each variable, or for one component a sorted list."""
    require(pca, Loaded, "loadings")
    check_labelling(top, label_width)
    table, names = loadings_of(pca, label_width)
    chosen = check_components(components, table.shape[1])
    groups = _variable_groups(pca, group, len(table), label_width)
    used = _in_use(pca, table[:, chosen])
    tips, names = table[used][:, chosen], [names[j] for j in used]
    groups = groups and replace(groups, index=groups.index[used])
    titles = dimension_titles(pca, chosen)
    if len(chosen) == 1:
        ax = draw_ranking(tips[:, 0], names, "variables", top, ax, groups)
        ax.set(title="Loadings", xlabel=f"Loading on {titles[0]}")
        return ax
    ax, labels = open_map(titles, "Loadings", ax, bool(groups))
    add_note(ax, [draw_arrows(ax, labels, tips, names, MAIN, top, groups)])
    if groups:
        groups.add_legend(ax, as_lines=True)
    return ax


def read_rows(
    pca: Any, X: Any, components: Components, group: Any, width: float,
    needs_two: bool = False,
) -> tuple[Any, Any, Groups | None, list[int]]:
    """The scores that the rows have, their names and groups, and the axes."""
    points = np.asarray(pca.transform(X))
    if np.iscomplexobj(points):
        raise ValueError("complex components have no map; use sparsity")
    chosen = check_components(components, points.shape[1], needs_two)
    groups = read_groups(group, len(points), "rows", width, X)
    names = np.asarray(X.index if hasattr(X, "iloc") else range(len(points)))
    kept = np.isfinite(points).all(axis=1)
    groups = groups and replace(groups, index=groups.index[kept])
    return points[kept][:, chosen], names[kept], groups, chosen


def scores(
    pca: Projection, X: Any, components: Components = None, ax: Any = None, *,
    group: Any = None, top: float | None = None, label_width: float = 30,
) -> Any:
    """The rows of X as points, or over 3,000 of them as a density.

    Up to 40 rows are named. One component gives a histogram.
    """
    require(pca, Projection, "scores")
    check_labelling(top, label_width)
    points, names, groups, chosen = read_rows(
        pca, X, components, group, label_width)
    titles = dimension_titles(pca, chosen)
    if len(chosen) == 1:
        ax = axes_or_new(ax)
        draw_histogram(ax, points[:, 0], groups)
        ax.set(title="Scores", xlabel=titles[0])
        return ax
    ax, labels = open_map(titles, "Scores", ax, bool(groups))
    add_note(ax, [
        *draw_rows(ax, labels, points, groups),
        name_rows(labels, points, names, groups, top, label_width)])
    return ax


def biplot(
    pca: Projection, X: Any, components: Components = None, ax: Any = None, *,
    group: Any = None, top: float | None = None, label_width: float = 30,
) -> Any:
    """The scores of the rows of X, with the loadings stretched to match."""
    require(pca, Projection, "biplot")
    check_labelling(top, label_width)
    points, rows, groups, chosen = read_rows(
        pca, X, components, group, label_width, needs_two=True)
    table, names = loadings_of(pca, label_width)
    used = _in_use(pca, table[:, chosen])
    tips, names = table[used][:, chosen], [names[j] for j in used]
    # The longest arrow reaches as far as nearly all the rows do.
    reach = np.quantile(np.hypot(*points.T), 0.99)
    longest = np.hypot(*tips.T).max()
    stretch = float(f"{reach / longest:.2g}") if reach and longest else 1.0
    ax, labels = open_map(
        dimension_titles(pca, chosen), "Biplot", ax, bool(groups))
    add_note(ax, [
        *draw_rows(ax, labels, points, groups),
        f"Arrows: loadings times {stretch:g}.",
        draw_arrows(
            ax, labels, tips * stretch, names, "black" if groups else MAIN,
            top),
        name_rows(labels, points, rows, groups, None, label_width)])
    return ax
