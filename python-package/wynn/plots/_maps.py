"""Loadings and scores in the plane of two dimensions, or along one."""

from dataclasses import replace
from typing import Any

import numpy as np

from .._foreign import from_foreign
from .._mca import MCA
from .._nonlinear_pca import NonlinearPCA
from .._selection import ModifiedPCA
from ._axes import MAIN, add_note, axes_or_new, require
from ._fits import (
    Components, Loaded, Projection, check_components, copy_owners,
    correction_note, dimension_titles, is_sparse_fit, loadings_of,
)
from ._groups import Groups, read_groups
from ._labels import check_labelling
from ._lists import draw_ranking
from ._mca import category_points
from ._parts import draw_arrows, draw_points, open_map
from ._rows import draw_histogram, draw_rows, name_rows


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
    return np.flatnonzero(tips.any(axis=1) | (not is_sparse_fit(pca)))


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
    X = from_foreign(X)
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
    pca: Projection | MCA, X: Any, components: Components = None,
    ax: Any = None, *, group: Any = None, top: float | None = None,
    label_width: float = 30, correction: str = "none",
) -> Any:
    """The rows of X as points, or over 3,000 of them as a density.

    Up to 40 rows are named. One component gives a histogram.
    """
    require(pca, Projection | MCA, "scores")
    check_labelling(top, label_width)
    points, names, groups, chosen = read_rows(
        pca, X, components, group, label_width)
    titles = dimension_titles(pca, chosen, correction)
    if len(chosen) == 1:
        ax = axes_or_new(ax)
        draw_histogram(ax, points[:, 0], groups)
        ax.set(title="Scores", xlabel=titles[0])
        return ax
    ax, labels = open_map(titles, "Scores", ax, bool(groups))
    add_note(ax, [
        *draw_rows(ax, labels, points, groups),
        name_rows(labels, points, names, groups, top, label_width),
        correction_note(correction)])
    return ax


def biplot(
    pca: Projection | MCA, X: Any, components: Components = None,
    ax: Any = None, *, group: Any = None, top: float | None = None,
    label_width: float = 30, correction: str = "none",
) -> Any:
    """The scores of the rows of X, with the loadings stretched to match.

    An MCA has its categories instead, in principal coordinates like the rows.
    """
    require(pca, Projection | MCA, "biplot")
    check_labelling(top, label_width)
    points, rows, groups, chosen = read_rows(
        pca, X, components, group, label_width, needs_two=True)
    titles = dimension_titles(pca, chosen, correction)
    if isinstance(pca, MCA):
        shown = category_points(pca, chosen, label_width, by_variable=False)
        styles = shown.styles
        has_legend = bool(groups) or len(styles.names) > 1
        ax, labels = open_map(titles, "Biplot", ax, has_legend)
        if groups:
            styles = replace(styles, colors=["black"] * len(styles.names))
        elif has_legend:
            styles.add_legend(ax)
        notes = [
            *draw_rows(ax, labels, points, groups, "0.72"),
            draw_points(
                ax, labels, shown.points, shown.names, shown.importance,
                styles, "categories", top, among_rows=True)]
    else:
        tips, names, stretch = _stretched(pca, chosen, points, label_width)
        ax, labels = open_map(titles, "Biplot", ax, bool(groups))
        color = "black" if groups else MAIN
        notes = [
            *draw_rows(ax, labels, points, groups),
            f"Arrows: loadings times {stretch:g}.",
            draw_arrows(ax, labels, tips, names, color, top)]
    name_rows(labels, points, rows, groups, None, label_width)
    add_note(ax, [*notes, correction_note(correction)])
    return ax


def _stretched(
    pca: Projection, chosen: list[int], points: Any, width: float
) -> tuple[Any, list[str], float]:
    """The longest arrow reaches as far as nearly all the rows do."""
    table, names = loadings_of(pca, width)
    used = _in_use(pca, table[:, chosen])
    tips = table[used][:, chosen]
    reach = np.quantile(np.hypot(*points.T), 0.99)
    longest = np.hypot(*tips.T).max()
    stretch = float(f"{reach / longest:.2g}") if reach and longest else 1.0
    return tips * stretch, [names[j] for j in used], stretch
