"""Plots of fitted estimators. They need matplotlib.

Each draws on ``ax`` or a new figure and returns what it drew on.
``components`` counts from 0, and ``columns`` picks some of the columns.

>>> import pandas as pd
>>> from wynn import NonlinearPCA, plots
>>> X = pd.DataFrame({"a": [1, 2, 2, 3, 4], "b": [2, 1, 3, 3, 4],
...                   "c": [0.5, 0.1, 0.9, 0.2, 0.4]})
>>> plots.loadings(NonlinearPCA().fit(X)).get_title()
'Loadings'
"""

import math
from collections.abc import Hashable, Sequence
from typing import Any

import numpy as np
import pandas as pd

try:
    from matplotlib import pyplot, ticker
except ImportError as error:
    raise ImportError("wynn.plots needs matplotlib; install it") from error

from ._captions import category_caption, copy_captions, variable_caption
from ._nonlinear_pca import NonlinearPCA
from ._nonresponse import NonresponseResult
from ._selection import Selection
from ._sparse import OrthogonalSparsePCA, SparseEigenCovariance
from ._weighted_pca import WeightedPCA

__all__ = [
    "balance", "biplot", "categories", "convergence", "loadings", "scree",
    "selection", "smoothing", "sparsity", "transformations", "weights",
]
Projection = NonlinearPCA | OrthogonalSparsePCA | WeightedPCA
_MOST_TICKS = 12


def _axes(ax: Any) -> Any:
    return pyplot.subplots(layout="constrained")[1] if ax is None else ax


def _loadings(pca: Projection, components: Sequence[int]) -> Any:
    if isinstance(pca, NonlinearPCA):
        tips = pca.loadings_.iloc[:, list(components)]
        return tips.set_axis(copy_captions(pca._fitted))
    if np.iscomplexobj(pca.components_):
        raise ValueError("complex components have no map; use sparsity")
    names = getattr(pca, "feature_names_in_", getattr(pca, "_columns", None))
    if names is not None and getattr(pca, "_readings", None):
        names = list(map(variable_caption, names, pca._readings))
    return pd.DataFrame(pca.components_[list(components)].T, names)


def _map(
    pca: Projection, components: Sequence[int], title: str, ax: Any
) -> Any:
    count = len(pca.get_feature_names_out())
    if len(components) != 2 or not all(0 <= s < count for s in components):
        raise ValueError(
            f"components must be two of 0 to {count - 1}; this plot needs "
            "n_components of 2 or more")
    ax = _axes(ax)
    for line in (ax.axhline, ax.axvline):
        line(0, color="0.8", linewidth=0.8, zorder=0)
    ax.set(title=title, xlabel=f"Component {components[0]}",
           ylabel=f"Component {components[1]}")
    ax.set_aspect("equal", adjustable="datalim")
    ax.margins(0.12)
    return ax


def _chosen(
    tables: dict[Hashable, Any], columns: Sequence[Hashable] | None
) -> dict[Hashable, Any]:
    if columns is None:
        return tables
    if len(columns) == 0 or any(name not in tables for name in columns):
        raise ValueError(f"columns must be a list out of {list(tables)}")
    return {name: tables[name] for name in columns}


def _label(ax: Any, text: object, x: float, y: float, color: str) -> None:
    ax.annotate(
        str(text), (x, y), (0, 4 if y >= 0 else -4), fontsize=8, color=color,
        textcoords="offset points", ha="center",
        va="bottom" if y >= 0 else "top", parse_math=False)


def _arrows(ax: Any, tips: Any, color: str) -> None:
    ax.update_datalim(tips.to_numpy())
    for name, x, y in tips.itertuples():
        ax.annotate("", (x, y), (0, 0), arrowprops={
            "arrowstyle": "->", "color": color, "shrinkA": 0, "shrinkB": 0})
        _label(ax, name, x, y, color)
    ax.autoscale_view()


def loadings(
    pca: Projection, components: Sequence[int] = (0, 1), ax: Any = None
) -> Any:
    """An arrow for each variable."""
    ax = _map(pca, components, "Loadings", ax)
    _arrows(ax, _loadings(pca, components), "C0")
    return ax


def biplot(
    pca: Projection, X: Any, components: Sequence[int] = (0, 1),
    ax: Any = None,
) -> Any:
    """The scores of the rows of X, with the loadings stretched to match."""
    ax = _map(pca, components, "Biplot", ax)
    scores = np.asarray(pca.transform(X))[:, list(components)]
    tips = _loadings(pca, components)
    stretch = 0.8 * np.abs(scores).max() / tips.abs().to_numpy().max()
    ax.scatter(*scores.T, s=8, color="0.6", alpha=0.5, linewidths=0)
    _arrows(ax, tips * stretch, "C3")
    ax.set_title(f"Biplot (loadings × {stretch:.1f})")
    return ax


def categories(
    pca: NonlinearPCA, components: Sequence[int] = (0, 1),
    columns: Sequence[Hashable] | None = None, ax: Any = None,
) -> Any:
    """The category points. A column with many values is a plain line."""
    chosen = _chosen(pca.category_points_, columns)
    ax = _map(pca, components, "Categories", ax)
    for j, (name, table) in enumerate(chosen.items()):
        points, color = table.iloc[:, list(components)], f"C{j % 10}"
        ordered = not pca.levels_[name].endswith("nominal")
        seen = points[points.index.notna()].to_numpy()
        ax.plot(*seen.T, "-" if ordered else " ", color=color, linewidth=0.8)
        if ordered and len(points) > _MOST_TICKS:
            _label(ax, name, seen[-1, 0], seen[-1, 1], color)
            continue
        ax.plot(*points.to_numpy().T, "o", color=color, markersize=4)
        for category, x, y in points.itertuples():
            caption = category_caption(category, _reading(pca, name))
            _label(ax, f"{name}: {caption}", x, y, color)
    return ax


def _reading(pca: NonlinearPCA, name: Hashable) -> dict[str, Any]:
    return pca._fitted.reading(pca._fitted.names.index(name))


def scree(pca: NonlinearPCA | WeightedPCA, ax: Any = None) -> Any:
    """Eigenvalues or singular values; those of the solution are filled."""
    kept = len(pca.get_feature_names_out())
    ax = _axes(ax)
    values, name = (
        (pca.spectrum_, "Eigenvalue") if isinstance(pca, NonlinearPCA)
        else (pca.singular_values_, "Singular value"))
    ax.plot(values, "o-", color="C0", markerfacecolor="white")
    ax.plot(values[:kept], "o", color="C0")
    ax.set(title="Scree plot", xlabel="Component", ylabel=name)
    ax.set_ylim(bottom=0)
    ax.xaxis.set_major_locator(ticker.MaxNLocator(integer=True))
    return ax


def transformations(
    pca: NonlinearPCA, columns: Sequence[Hashable] | None = None
) -> Any:
    """A figure with a panel per column. Missing is a dotted level."""
    chosen = _chosen(pca.quantifications_, columns)
    across = math.ceil(math.sqrt(len(chosen)))
    down = math.ceil(len(chosen) / across)
    figure = pyplot.figure(
        figsize=(2.8 * across, 2.3 * down), layout="constrained")
    for k, (name, table) in enumerate(chosen.items()):
        ax = figure.add_subplot(down, across, k + 1)
        seen = table[table.index.notna()]
        reading = _reading(pca, name)
        is_text = seen.index.dtype.kind not in "iufmM"
        places = np.arange(len(seen)) if is_text else seen.index.to_numpy()
        is_long = is_text or bool(reading.keys() & {"value_labels", "unit"})
        few = len(seen) <= _MOST_TICKS
        ax.plot(places, seen.to_numpy(), "o-" if few else "-", markersize=4)
        missing = table[table.index.isna()].to_numpy().ravel()
        for copy, level in enumerate(missing):
            ax.axhline(level, linestyle=":", color=f"C{copy % 10}")
        if few or is_text:
            ax.set_xticks(
                places, [category_caption(x, reading) for x in seen.index],
                rotation=30 if is_long else 0, parse_math=False)
        ax.set_title(variable_caption(name, reading), parse_math=False)
    figure.supxlabel("Observed")
    figure.supylabel("Transformed")
    return figure


def sparsity(fit: OrthogonalSparsePCA | SparseEigenCovariance) -> Any:
    """A figure of each sparse vector, over the ordinary one in grey."""
    count = len(fit.nonzeros_)
    figure, axes = pyplot.subplots(
        count, sharex=True, squeeze=False, figsize=(7, 0.6 + 1.8 * count),
        layout="constrained")
    layers = [(getattr(fit, "standard_components_", []), "0.8"),
              (fit.components_, "C0")]
    for j, ax in enumerate(axes[:, 0]):
        for vectors, color in (x for x in layers if len(x[0])):
            heights = vectors[j]
            if np.iscomplexobj(heights):
                heights = abs(heights)
            elif heights @ fit.components_[j] < 0:
                heights = -heights
            places = np.flatnonzero(heights)
            ax.vlines(places, 0, heights[places], color=color)
        ax.set_title(f"Component {j}: {fit.nonzeros_[j]} non-zeros")
    axes[-1, 0].set(xlabel="Variable", xlim=(-1, fit.n_features_in_))
    return figure


def convergence(pca: NonlinearPCA | WeightedPCA) -> Any:
    """A figure of the loss and the step norm; crosses are rejected trials."""
    trace = pca.trace_
    trace["step"] = trace["step"].clip(lower=1e-16)
    figure, axes = pyplot.subplots(1, 2, figsize=(9, 4), layout="constrained")
    for ax, field, title in zip(axes, ("loss", "step"), ("Loss", "Step norm")):
        ax.plot(trace[field], ".-")
        ax.plot(trace.loc[~trace["accepted"], field], "x", color="C3")
        ax.set(title=title, xlabel="Evaluation")
        ax.xaxis.set_major_locator(ticker.MaxNLocator(integer=True))
    axes[1].set_yscale("log")
    return figure


def smoothing(pca: NonlinearPCA, ax: Any = None) -> Any:
    """The cross-validation by which ``smooth="auto"`` chose."""
    if pca.smooth_cv_ is None:
        raise ValueError("this plot needs a fit with smooth='auto'")
    path = pca.smooth_cv_.sort_values("smooth", ignore_index=True)
    ax = _axes(ax)
    ax.plot(100 * path["test"], "o-", label="held-out rows")
    ax.plot(100 * path["training"], "o--", mfc="none", label="fitted rows")
    chosen = (path["smooth"] - pca.smooth_.max()).abs().argmin()
    ax.axvline(chosen, color="gray", linestyle=":", label="chosen")
    ax.set_xticks(path.index, [f"{x:.5g}" for x in path["smooth"]])
    ax.set(title="Choice of smooth", xlabel="smooth (0 is unsmoothed)",
           ylabel="Variance accounted for (%)")
    ax.legend()
    return ax


def selection(result: Selection, ax: Any = None) -> Any:
    """The criterion against the size of the subset."""
    ax = _axes(ax)
    ax.plot(result.path["size"], result.path["value"], marker="o")
    ax.xaxis.set_major_locator(ticker.MaxNLocator(integer=True))
    ax.set(xlabel="Variables kept", ylabel=result.criterion)
    return ax


def weights(result: NonresponseResult, ax: Any = None) -> Any:
    """The spread of the respondents' weights."""
    ax = _axes(ax)
    ax.hist(result.weights[result.weights != 0], bins="sturges")
    ax.set(xlabel="Weight", ylabel="Respondents",
           title=f"Effective size {result.effective_size:.0f}")
    return ax


def balance(result: NonresponseResult, ax: Any = None) -> Any:
    """How far respondents are from the sample, before and after weighting."""
    ax = _axes(ax)
    for stage, differences in result.balance.items():
        ax.plot(differences, result.balance.index, "o", label=stage)
    ax.axvline(0, color="grey", linestyle="--")
    ax.set(xlabel="Difference of means, in standard deviations")
    ax.locator_params(axis="x", nbins=5)
    ax.legend()
    return ax
