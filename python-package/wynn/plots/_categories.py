"""The map of the categories."""

from collections.abc import Hashable, Sequence
from typing import Any

import numpy as np
from sklearn.utils.validation import check_is_fitted

from .._captions import category_caption
from .._nonlinear_pca import NonlinearPCA
from ._axes import add_note, color_of, require
from ._fits import (
    Components, check_components, chosen_columns, dimension_titles,
)
from ._groups import Groups
from ._labels import check_labelling, joined
from ._lists import draw_ranking
from ._maps import draw_points, open_map

MOST_TICKS = 12


def categories(
    pca: NonlinearPCA, components: Components = None,
    columns: Sequence[Hashable] | None = None, ax: Any = None, *,
    top: float | None = None, label_width: float = 30,
) -> Any:
    """The category points, or for one component a sorted list of them.

    An ordered column with many values is a line, which only its end names.
    """
    require(pca, NonlinearPCA, "categories")
    check_is_fitted(pca)
    check_labelling(top, label_width)
    fit, tables, vaf = pca._fitted, pca.category_points_, pca.vaf_.to_numpy()
    chosen = check_components(components, vaf.shape[1])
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
        typical = max(squares[is_seen].max(), np.finfo(float).tiny)
        importance += [
            vaf[j, chosen].sum() * min(squares[k], typical) / typical
            for k in kept]
        places.append(points[kept])
        owners += [j] * len(kept)
        texts += [
            category_caption(x, fit.reading(j)) for x in table.index[kept]]

    points = np.vstack(places)
    names = joined([fit.names[j] for j in owners], texts, label_width)
    titles = dimension_titles(pca, chosen)
    if len(chosen) == 1:
        ax = draw_ranking(points[:, 0], names, "categories", top, ax)
        ax.set(title="Categories", xlabel=titles[0])
        return ax
    ax, labels = open_map(titles, "Categories", ax)
    palette = [color_of(j) for j in range(len(fit.names))]
    for j, line in lines.items():
        if len(lines) <= MOST_TICKS or len(line) > MOST_TICKS:
            ax.plot(*line.T, color=palette[j], linewidth=0.6, alpha=0.5)
    styles = Groups(np.array(owners), [], palette, None)
    add_note(ax, [draw_points(
        ax, labels, points, names, importance, styles, "categories", top)])
    return ax
