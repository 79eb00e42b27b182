"""The map of the categories."""

from collections.abc import Hashable, Sequence
from typing import Any

import numpy as np
from sklearn.utils.validation import check_is_fitted

from .._captions import category_caption
from .._mca import MCA
from .._nonlinear_pca import NonlinearPCA
from ._axes import add_note, color_of, require
from ._fits import (
    Components, check_components, chosen_columns, correction_note,
    dimension_titles,
)
from ._groups import Groups
from ._labels import check_labelling, joined
from ._lists import draw_ranking
from ._mca import CategoryPoints, category_points
from ._parts import draw_points, open_map

MOST_TICKS = 12


def categories(
    pca: NonlinearPCA | MCA, components: Components = None,
    columns: Sequence[Hashable] | None = None, ax: Any = None, *,
    top: float | None = None, label_width: float = 30,
    correction: str = "none",
) -> Any:
    """The category points, or for one component a sorted list of them.

    An ordered column with many values is a line, which only its end names.
    """
    require(pca, NonlinearPCA | MCA, "categories")
    check_is_fitted(pca)
    check_labelling(top, label_width)
    chosen = check_components(components, len(pca.eigenvalues_))
    titles = dimension_titles(pca, chosen, correction)
    lines: dict[int, Any] = {}
    if isinstance(pca, MCA):
        shown = category_points(pca, chosen, label_width, columns)
    else:
        shown, lines = _scaled_points(pca, chosen, label_width, columns)
    legend = shown.styles if len(shown.styles.names) > 1 else None
    if len(chosen) == 1:
        ax = draw_ranking(
            shown.points[:, 0], shown.names, "categories", top, ax, legend,
            correction_note(correction), shown.importance)
        ax.set(title="Categories", xlabel=titles[0])
        return ax
    ax, labels = open_map(titles, "Categories", ax, bool(legend))
    for j, line in lines.items():
        if len(lines) <= MOST_TICKS or len(line) > MOST_TICKS:
            ax.plot(*line.T, color=color_of(j), linewidth=0.6, alpha=0.5)
    add_note(ax, [correction_note(correction), draw_points(
        ax, labels, shown.points, shown.names, shown.importance, shown.styles,
        "categories", top)])
    if legend:
        legend.add_legend(ax)
    return ax


def _scaled_points(
    pca: NonlinearPCA, chosen: list[int], width: float,
    columns: Sequence[Hashable] | None,
) -> tuple[CategoryPoints, dict[int, Any]]:
    """The points, and the line through those of each ordered column."""
    fit, tables, vaf = pca._fitted, pca.category_points_, pca.vaf_.to_numpy()
    places, owners, texts, importance, lines = [], [], [], [], {}
    for j in chosen_columns(fit.names, columns):
        table = tables[fit.names[j]].iloc[:, chosen]
        points, is_seen = table.to_numpy(), table.index.notna()
        kept = np.arange(len(table))
        if not pca.levels_[fit.names[j]].endswith("nominal"):
            lines[j] = points[is_seen]
            if is_seen.sum() > MOST_TICKS:
                kept = kept[is_seen.sum() - 1:]
        # A category stands out by its distance, if its variable fits well.
        squares = (points ** 2).sum(axis=1)
        farthest = max(squares[is_seen].max(), np.finfo(float).tiny)
        reach = np.minimum(squares[kept], farthest) / farthest
        importance.append(vaf[j, chosen].sum() * reach)
        places.append(points[kept])
        owners += [j] * len(kept)
        texts += [
            category_caption(x, fit.reading(j)) for x in table.index[kept]]
    palette = [color_of(j) for j in range(len(fit.names))]
    names = joined([fit.names[j] for j in owners], texts, width)
    styles = Groups(np.array(owners), [], palette, None)
    return CategoryPoints(
        np.vstack(places), names, np.concatenate(importance), styles), lines
