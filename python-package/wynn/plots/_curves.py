"""Plots of eigenvalues, convergence, and the searches that choose a model."""

import math
from typing import Any

import numpy as np
import pandas as pd
from matplotlib import pyplot
from sklearn.utils.validation import check_is_fitted

from .._fitted import Fitted
from .._mca import MCA
from .._nonlinear_pca import NonlinearPCA
from .._selection import Selection
from .._sparse import OrthogonalSparsePCA, SparseEigenCovariance
from .._weighted_pca import WeightedPCA
from ._axes import (
    ACCENT, MAIN, add_figure_note, add_note, axes_or_new, require, whole_ticks,
)
from ._fits import Projection, correction_note, fitted_captions, shares_of
from ._labels import (
    Labels, check_labelling, leading, mean_length, selection_note,
)

Spectral = Projection | SparseEigenCovariance | MCA
Iterated = NonlinearPCA | WeightedPCA


def _spectrum(pca: Spectral, correction: str) -> tuple[Any, int, str, Any]:
    """The values, how many the fit keeps, their name and their shares."""
    shares = shares_of(pca, correction)
    if isinstance(pca, MCA) and correction == "none":
        return pca.spectrum_, pca.n_components_, "Eigenvalue", shares
    if isinstance(pca, MCA):
        values = pca.inertia_["adjusted"].to_numpy()
        return values, pca.n_components_, "Adjusted inertia", shares
    if isinstance(pca, NonlinearPCA):
        if shares is not None:
            total = pca.explained_variance_.sum() / shares.sum()
            shares = pca.spectrum_ / total
        return pca.spectrum_, len(pca.eigenvalues_), "Eigenvalue", shares
    if isinstance(pca, WeightedPCA):
        values = pca.singular_values_
        return values, len(values), "Singular value", shares
    if isinstance(pca, OrthogonalSparsePCA):
        return pca.explained_variance_, len(pca.nonzeros_), "Variance", shares
    return pca.eigenvalues_, len(pca.nonzeros_), "Eigenvalue", None


def _draw_scree(
    values: Any, kept: int, name: str, shares: Any, top: float | None, ax: Any,
    remark: str | None = None,
) -> Any:
    most = max(30, kept) if top is None else max(1, top)
    shown = values[:int(min(most, len(values)))]
    points = np.c_[np.arange(len(shown)) + 1, shown]
    ax = axes_or_new(ax)
    ax.plot(*points.T, "o-", color=MAIN, markerfacecolor="white", markersize=5)
    ax.plot(*points[:kept].T, "o", color=MAIN, markersize=5)
    if shares is not None:
        labels = Labels(ax)
        labels.avoid_curve(points)
        labels.add(
            points[:min(kept, 10)], [f"{x:.1%}" for x in shares], "0.2")
    highest = shown.max() or 1
    ax.set(title="Scree plot", xlabel="Dimension", ylabel=name,
           xlim=(0.5, len(shown) + 0.5),
           ylim=(min(0, shown.min() - 0.03 * highest), 1.08 * highest))
    whole_ticks(ax)
    add_note(ax, [
        "Filled: the fit's dimensions." if kept < len(shown) else None, remark,
        selection_note(shown, len(values), "dimensions", "Shown")])
    return ax


def scree(
    pca: Spectral, ax: Any = None, *, top: float | None = None,
    correction: str = "none",
) -> Any:
    """Eigenvalues or singular values; those of the solution are filled."""
    require(pca, Spectral, "scree")
    check_is_fitted(pca)
    check_labelling(top, 30)
    is_rotated = getattr(pca, "rotation", None) not in (None, "none")
    remark = "Before rotation." if is_rotated else correction_note(correction)
    return _draw_scree(*_spectrum(pca, correction), top, ax, remark)


def convergence(pca: Iterated) -> Any:
    """A figure of the loss and the step norm; crosses are rejected trials."""
    require(pca, Iterated, "convergence")
    trace = pca.trace_.assign(step=pca.trace_["step"].clip(lower=1e-16))
    figure, axes = pyplot.subplots(1, 2, figsize=(9, 4), layout="constrained")
    for ax, field, title in zip(axes, ("loss", "step"), ("Loss", "Step norm")):
        ax.plot(trace[field], ".-", color=MAIN)
        ax.plot(trace.loc[~trace["accepted"], field], "x", color=ACCENT)
        ax.set(title=title, xlabel="Evaluation")
        whole_ticks(ax)
    axes[0].ticklabel_format(axis="y", useOffset=False)
    axes[1].set_yscale("log")
    if not trace["accepted"].all():
        add_figure_note(figure, ["Crosses are rejected trials."])
    return figure


def smoothing(pca: NonlinearPCA, ax: Any = None) -> Any:
    """The cross-validation by which ``smooth="auto"`` chose."""
    require(pca, NonlinearPCA, "smoothing")
    if pca.smooth_cv_ is None:
        raise ValueError("this plot needs a fit with smooth='auto'")
    path = pca.smooth_cv_.sort_values("smooth", ignore_index=True)
    ax = axes_or_new(ax)
    ax.plot(100 * path["test"], "o-", color=MAIN, label="held-out rows")
    ax.plot(100 * path["training"], "o--", color="0.45", mfc="white",
            label="fitted rows")
    chosen = (path["smooth"] - pca.smooth_.max()).abs().argmin()
    ax.axvline(chosen, color=ACCENT, linestyle=":", label="chosen")
    ax.set_xticks(path.index, [f"{x:.5g}" for x in path["smooth"]], size=8)
    ax.set(title="Choice of smooth", xlabel="smooth (0 is unsmoothed)",
           ylabel="Variance accounted for (%)")
    ax.legend()
    return ax


def selection(
    result: Selection, ax: Any = None, *, top: float | None = None,
    label_width: float = 30,
) -> Any:
    """The criterion against the size of the subset.

    A size is labelled if it has just one variable more than the size below.
    """
    require(result, Selection, "selection")
    check_labelling(top, label_width)
    ax = axes_or_new(ax)
    ax.plot(result.path["size"], result.path["value"], "o-", color=MAIN, ms=5)
    models = [result.models[size] for size in sorted(result.models)]
    fit = Fitted.restore(models[0]._stored)
    names = dict(zip(fit.names, fitted_captions(fit, label_width)))
    points = np.array([(len(model.subset), model.value) for model in models])
    gained = [
        set(larger.subset) - set(smaller.subset)
        for smaller, larger in zip(models, models[1:])]
    single = np.flatnonzero([len(new) == 1 for new in gained])
    # The curve flattens, so that few long labels fit along it.
    room = math.ceil(300 / mean_length(list(names.values())))
    chosen = single[leading(-single, top, min(25, room), min(15, room))]
    labels = Labels(ax)
    labels.avoid_curve(points)
    labels.add(
        points[chosen + 1], [names[gained[k].pop()] for k in chosen], "0.2")
    whole_ticks(ax)
    ax.margins(0.08)
    ax.set(title="Variable selection", xlabel="Variables kept",
           ylabel=result.criterion)
    if len(chosen):
        add_note(ax, [
            "Labels: the variable that a subset has beyond the next smaller "
            "one."])
    return ax


def ranks(errors: pd.DataFrame, ax: Any = None) -> Any:
    """The held-out errors that ``WeightedPCA.select_rank`` returns."""
    if not {"error", "standard_error", "best"} <= set(
            getattr(errors, "columns", [])):
        raise TypeError("errors must come from WeightedPCA.select_rank")
    errors = errors.sort_index()
    error, spread = errors["error"], errors["standard_error"]
    ax = axes_or_new(ax)
    ax.errorbar(
        errors.index, error, [np.minimum(spread, 0.9 * error), spread],
        fmt="o-", color=MAIN, markersize=5, elinewidth=1)
    ax.axvline(errors["best"].idxmax(), color=ACCENT, linestyle=":")
    if 0 < 10 * error.min() < error.max():
        ax.set_yscale("log")
    whole_ticks(ax)
    ax.set(title="Cross-validation", xlabel="Rank",
           ylabel="Held-out mean squared error")
    add_note(ax, ["Bars: one standard error. Dotted: the chosen rank."])
    return ax
