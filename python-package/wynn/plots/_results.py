"""The plots of bootstrap intervals and of nonresponse weights."""

from typing import Any

import numpy as np

from .._bootstrap import BootstrapResult
from .._nonresponse import NonresponseResult
from ._axes import (
    FAINT, MAIN, add_figure_note, add_legend, add_note, axes_or_new, require,
)
from ._labels import check_labelling, selection_note, shorten
from ._lists import (
    by_largest_column, list_panels, list_size, listed, name_lines,
)


def intervals(
    result: BootstrapResult, *, top: float | None = None,
    label_width: float = 30,
) -> Any:
    """A figure of the loadings with their bootstrap intervals."""
    require(result, BootstrapResult, "intervals")
    check_labelling(top, label_width)
    table = result.loadings
    count = table["component"].nunique()
    estimate, lower, upper = (
        table[field].to_numpy().reshape(-1, count)
        for field in ("estimate", "lower", "upper"))
    names = shorten(table["variable"].iloc[::count], label_width)
    chosen = by_largest_column(abs(estimate), top)
    at = np.arange(len(chosen))
    figure, axes = list_panels([names[j] for j in chosen], count)
    for s, ax in enumerate(axes):
        ax.hlines(at, lower[chosen, s], upper[chosen, s], color=MAIN)
        ax.plot(estimate[chosen, s], at, "o", color=MAIN, markersize=3.5)
        ax.set_title(f"Dimension {s + 1}", fontsize=10)
        ax.set_xlabel("Loading")
    add_figure_note(figure, [
        "Lines: bootstrap intervals.",
        selection_note(chosen, len(names), "variables", "Shown")])
    return figure


def weights(result: NonresponseResult, ax: Any = None) -> Any:
    """The spread of the respondents' weights."""
    require(result, NonresponseResult, "weights")
    ax = axes_or_new(ax)
    ax.hist(
        result.weights[result.weights != 0], "sturges", color=MAIN,
        rwidth=0.94)
    ax.set(xlabel="Weight", ylabel="Respondents",
           title=f"Effective size {result.effective_size:.0f}")
    return ax


def balance(
    result: NonresponseResult, ax: Any = None, *, top: float | None = None,
    label_width: float = 30,
) -> Any:
    """How far respondents are from the sample, before and after weighting."""
    require(result, NonresponseResult, "balance")
    check_labelling(top, label_width)
    table = result.balance.to_numpy()
    if len(table) == 0:
        raise ValueError("this fit has no auxiliaries, so it has no balance")
    chosen = listed(abs(table).max(axis=1), top)
    names = shorten(result.balance.index, label_width)
    shown = [names[j] for j in chosen]
    width, height = list_size(shown)
    ax = axes_or_new(ax, (width + 1, height))
    at = np.arange(len(chosen))
    before, after = table[chosen].T
    add_legend(ax, [
        *ax.plot(before, at, "o", c="0.35", mfc="white", ms=8, label="before"),
        *ax.plot(after, at, "o", color=MAIN, markersize=5, label="after")])
    ax.hlines(at, before, after, color=FAINT, zorder=1)
    name_lines(ax, shown)
    ax.set(title="Balance",
           xlabel="Difference of means, in standard deviations")
    ax.locator_params(axis="x", nbins=5)
    add_note(ax, [selection_note(chosen, len(table), "auxiliaries", "Shown")])
    return ax
