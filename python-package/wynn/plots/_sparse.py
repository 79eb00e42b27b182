"""The plots of sparse eigenvectors."""

import math
from collections.abc import Sequence
from typing import Any

import numpy as np
from matplotlib import pyplot
from sklearn.utils.validation import check_is_fitted

from .._sparse import OrthogonalSparsePCA
from ._axes import (
    FAINT, MAIN, add_figure_note, add_legend, color_of, key, marker_of,
    require, whole_ticks,
)
from ._fits import Sparse, column_captions, shares_of
from ._labels import Labels, check_labelling, leading, selection_note
from ._lists import by_largest_column, list_panels


def sparsity(
    fit: Sparse, *, spikes: bool = False, top: float | None = None,
    label_width: float = 30,
) -> Any:
    """A figure of each sparse vector, over the ordinary one in grey.

    The variables in use are listed by name. Without names, or with
    ``spikes``, all stand in their order, as for a spectrum.
    """
    require(fit, Sparse, "sparsity")
    check_is_fitted(fit)
    check_labelling(top, label_width)
    count = len(fit.nonzeros_)
    heights: Any = abs if np.iscomplexobj(fit.components_) else np.asarray
    sparse = heights(fit.components_[:count])
    standard = getattr(fit, "standard_components_", None)
    if standard is not None:
        standard = heights(standard)
        is_turned = (standard * sparse).sum(axis=1, keepdims=True) < 0
        standard = np.where(is_turned, -standard, standard)
    names = column_captions(fit, label_width)
    name = "Modulus" if heights is abs else "Loading"
    if names is None or spikes:
        figure, note = _spiked(sparse, standard, names, name, top), None
    else:
        figure, note = _listed(sparse, standard, names, name, top)
    shares = shares_of(fit)
    for j, ax in enumerate(figure.axes):
        share = "" if shares is None else f"{shares[j]:.1%} of variance"
        joint = ", " if names is None or spikes else "\n"
        title = f"Component {j + 1}: {fit.nonzeros_[j]} non-zeros"
        ax.set_title(joint.join(filter(None, [title, share])), fontsize=9)
    add_figure_note(figure, [
        None if standard is None else "Grey: the ordinary eigenvector.", note])
    return figure


def _listed(
    sparse: Any, standard: Any, names: list[str], name: str, top: float | None
) -> tuple[Any, str | None]:
    used = np.flatnonzero(sparse.any(axis=0))
    chosen = used[by_largest_column(abs(sparse.T[used]), top)]
    figure, axes = list_panels([names[i] for i in chosen], len(sparse))
    for j, ax in enumerate(axes):
        if standard is not None:
            ax.barh(range(len(chosen)), standard[j, chosen], 0.6, color="0.85")
        at = np.flatnonzero(sparse[j, chosen])
        ax.hlines(at, 0, sparse[j, chosen[at]], color=MAIN)
        ax.plot(sparse[j, chosen[at]], at, "o", color=MAIN, markersize=4.5)
        ax.use_sticky_edges = False
        ax.set_xlabel(name)
    note = selection_note(chosen, len(used), "variables in use", "Shown")
    return figure, note


def _spiked(
    sparse: Any, standard: Any, names: list[str] | None, name: str,
    top: float | None,
) -> Any:
    count, variables = sparse.shape
    figure, axes = pyplot.subplots(
        count, sharex=True, squeeze=False, figsize=(7, 0.8 + 1.9 * count),
        layout="constrained")
    for j, ax in enumerate(axes[:, 0]):
        for vectors, color in ((standard, "0.8"), (sparse, MAIN)):
            if vectors is not None:
                at = np.flatnonzero(vectors[j])
                ax.vlines(at, 0, vectors[j, at], color=color)
        ax.axhline(0, color=FAINT, linewidth=0.8, zorder=0)
        ax.set(ylabel=name, ymargin=0.2)
        if names is not None:
            tips = np.c_[at, sparse[j, at]]
            room = min(12, math.ceil(100 * len(names) / len("".join(names))))
            chosen = leading(abs(tips[:, 1]), top, room, room)
            labels = Labels(ax)
            labels.avoid_lines(tips * [1, 0], tips)
            labels.add(tips[chosen], [names[i] for i in at[chosen]], "0.2")
    axes[-1, 0].set(xlabel="Variable", xlim=(-1, variables))
    whole_ticks(axes[-1, 0])
    return figure


def sparsity_path(fits: Sequence[OrthogonalSparsePCA]) -> Any:
    """A figure of the fits that ``OrthogonalSparsePCA.path`` returns."""
    if not isinstance(fits, Sequence) or not fits or not all(
            isinstance(fit, OrthogonalSparsePCA) for fit in fits):
        raise TypeError("fits must come from OrthogonalSparsePCA.path")
    fits = sorted(fits, key=lambda fit: float(np.mean(fit.rho)))
    rho = [np.mean(fit.rho) for fit in fits]
    panels: dict[str, Any] = {
        "Non-zeros": [fit.nonzeros_ for fit in fits],
        "Share of variance (%)": [
            100 * fit.explained_variance_ratio_ for fit in fits]}
    figure, axes = pyplot.subplots(1, 2, figsize=(9, 4), layout="constrained")
    for ax, (name, values) in zip(axes, panels.items()):
        for j, curve in enumerate(np.transpose(values)):
            ax.plot(rho, curve, color=color_of(j), marker=marker_of(j), ms=4)
        ax.set(xlabel="rho", ylabel=name, ylim=(0, None))
    add_legend(axes[1], [
        key(f"Component {j + 1}", color_of(j), marker_of(j), "-")
        for j in range(len(fits[0].nonzeros_))])
    return figure
