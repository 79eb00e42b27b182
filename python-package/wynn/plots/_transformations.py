"""A panel for each column, of its quantifications against its categories."""

import math
from collections.abc import Hashable, Sequence
from typing import Any

import numpy as np
from matplotlib import dates, pyplot
from sklearn.utils.validation import check_is_fitted

from .._captions import category_caption
from .._nonlinear_pca import NonlinearPCA
from .._reading import Reading
from ._axes import FAINT, color_of, key, marker_of, require
from ._categories import MOST_TICKS
from ._fits import chosen_columns, fitted_captions
from ._labels import Labels, check_labelling, leading, shorten

# The characters that fit upright under a panel.
_ROW_OF_TICKS = 30


def transformations(
    pca: NonlinearPCA, columns: Sequence[Hashable] | None = None, *,
    top: float | None = None, label_width: float = 30,
) -> Any:
    """A figure with a panel per column. Missing is a dotted level.

    Nominal categories stand by name, and no line joins them.
    """
    require(pca, NonlinearPCA, "transformations")
    check_is_fitted(pca)
    check_labelling(top, label_width)
    fit, tables = pca._fitted, pca.quantifications_
    chosen = chosen_columns(fit.names, columns)
    titles = fitted_captions(fit, label_width)
    across = math.ceil(math.sqrt(len(chosen)))
    down = math.ceil(len(chosen) / across)
    figure = pyplot.figure(
        figsize=(0.6 + 2.5 * across, 0.7 + 2.1 * down), layout="constrained")
    has_missing = False
    for k, j in enumerate(chosen):
        ax = figure.add_subplot(down, across, k + 1)
        table = tables[fit.names[j]]
        is_nominal = pca.levels_[fit.names[j]].endswith("nominal")
        _draw_panel(
            ax, table[table.index.notna()], is_nominal, fit.reading(j), top,
            0.6 * label_width)
        for levels in table[table.index.isna()].to_numpy():
            has_missing = True
            for copy, level in enumerate(np.atleast_1d(levels)):
                ax.axhline(level, linestyle=":", lw=1, color=color_of(copy))
        if fit.copies[j] > 1:
            ax.legend(fontsize=7, handletextpad=0, handles=[
                key(f"copy {c + 1}", color_of(c), marker_of(c))
                for c in range(fit.copies[j])])
        ax.set_title(titles[j], fontsize=9, parse_math=False)
        ax.tick_params(labelsize=8)
    figure.supylabel("Transformed", fontsize=10)
    note = "\n(dotted levels are the missing values)" if has_missing else ""
    figure.supxlabel("Observed" + note, fontsize=10)
    return figure


def _draw_panel(
    ax: Any, seen: Any, is_nominal: bool, reading: Reading, top: float | None,
    width: float,
) -> None:
    def names(at: Any) -> list[str]:
        texts = (category_caption(x, reading) for x in seen.index[at])
        return shorten(texts, width)

    heights = seen.to_numpy().reshape(len(seen), -1)
    is_text = seen.index.dtype.kind not in "iufmM"
    is_named = is_text or bool(reading.keys() & {"value_labels", "unit"})
    few = len(seen) <= MOST_TICKS
    ranks = np.arange(len(seen))
    if is_nominal and not few:
        # Too many names for the axis: they are sorted, the extremes labelled.
        places = heights[:, 0].argsort(kind="stable").argsort()
        chosen = leading(abs(places - ranks.mean()), top, 0, 4)
        points = np.c_[places, heights[:, 0]]
        labels = Labels(ax, font_size=7)
        labels.avoid_points(points)
        labels.add(points[chosen], names(chosen), "0.2")
        ax.set_xticks([])
    elif is_text or (few and (is_named or is_nominal)):
        places = ranks
        at = ranks if few else np.linspace(0, ranks[-1], 5).round().astype(int)
        _name_ticks(ax, at, names(at))
    else:
        places = seen.index.to_numpy()
        if seen.index.dtype.kind == "M":
            locator = dates.AutoDateLocator(minticks=2, maxticks=5)
            ax.xaxis.set_major_locator(locator)
            ax.xaxis.set_major_formatter(dates.ConciseDateFormatter(locator))
        elif seen.index.dtype.kind == "m":
            places = seen.index.total_seconds().to_numpy()
            ax.set_xlabel("seconds", fontsize=8)
        elif few and (np.diff(places) == 1).all():
            _name_ticks(ax, places, names(ranks))
        else:
            ax.locator_params(axis="x", nbins=3 if places[-1] >= 1e4 else 5)

    for copy, values in enumerate(heights.T):
        ax.plot(
            places, values, color=color_of(copy), markersize=4 if few else 2.5,
            linestyle="" if is_nominal else "-",
            marker=marker_of(copy) if few or is_nominal else "")
    if is_nominal:
        ax.vlines(places, 0, heights[:, 0], color=color_of(0), linewidth=0.8)
        ax.axhline(0, color=FAINT, linewidth=0.8, zorder=0)
        ax.margins(x=max(0.05, 0.4 / len(seen)))


def _name_ticks(ax: Any, at: Any, names: Sequence[str]) -> None:
    slant = {"rotation": 40, "ha": "right", "rotation_mode": "anchor"}
    is_wide = len(names) * (max(map(len, names)) + 1) > _ROW_OF_TICKS
    ax.set_xticks(at, names, parse_math=False, **(slant if is_wide else {}))
