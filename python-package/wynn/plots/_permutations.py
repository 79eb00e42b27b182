"""The plots of the permutation tests: what was observed, against chance."""

from typing import Any

import numpy as np
import pandas as pd

from .._dimensions import DimensionChoice
from ._axes import (
    ACCENT, MAIN, add_legend, add_note, axes_or_new, key, require, whole_ticks,
)
from ._labels import check_labelling, frame_captions
from ._lists import list_size, listed, name_lines


def _draw_test(
    ax: Any, observed: Any, null: Any, passes: Any, words: str
) -> None:
    """The observed points are filled where they pass the test."""
    ax.plot(*null.T, "D", color=ACCENT, markersize=3.5)
    style = {"color": MAIN, "markersize": 5.5}
    add_legend(ax, [
        *ax.plot(*observed[passes].T, "o", label=words, **style),
        *ax.plot(
            *observed[~passes].T, "o", mfc="white", label=f"not {words}",
            **style),
        key("permuted data", ACCENT, "D")])


def dimensions(result: DimensionChoice, ax: Any = None) -> Any:
    """The eigenvalues that ``choose_ndim`` tested, against their null."""
    require(result, DimensionChoice, "dimensions")
    table, count = result.table, result.n_components
    at = table["dimension"].to_numpy()
    ax = axes_or_new(ax, (7.2, 4.8))
    ax.plot(at, table["eigenvalue"], color=MAIN)
    ax.plot(at, table["null"], "--", color=ACCENT, linewidth=1)
    ax.vlines(at, table["lower"], table["upper"], color=ACCENT, linewidth=2)
    _draw_test(
        ax, np.c_[at, table["eigenvalue"]], np.c_[at, table["null"]],
        table["kept"].to_numpy(), "kept")
    notes = [
        f"Bars: {100 * result.alpha:g}% to {100 * (1 - result.alpha):g}% of "
        f"{result.replicates} permutations."]
    if result.min_eigenvalue > 0:
        ax.axhline(result.min_eigenvalue, color="0.5", linestyle=":", zorder=0)
        notes.append("Dotted: the least eigenvalue to keep.")
    highest = max(
        table[["eigenvalue", "upper"]].max().max(), result.min_eigenvalue)
    ax.set(title=f"Keep {count} dimension{'' if count == 1 else 's'}",
           xlabel="Dimension", ylabel="Eigenvalue", ylim=(0, 1.08 * highest),
           xlim=(0.5, at.max() + 0.5))
    whole_ticks(ax)
    add_note(ax, notes)
    return ax


def significance(
    table: pd.DataFrame, ax: Any = None, *, top: float | None = None,
    label_width: float = 30,
) -> Any:
    """Each variable's fit against its null, from ``permute_variables``.

    Of too many, those that fit worst are shown.
    """
    needed = {"variable", "vaf", "null", "lower", "upper", "significant"}
    if not needed <= set(getattr(table, "columns", [])) or len(table) == 0:
        raise TypeError("table must come from NonlinearPCA.permute_variables")
    check_labelling(top, label_width)
    chosen = listed(-table["vaf"].to_numpy(), top)[::-1]
    names = frame_captions(table, label_width)
    shown, rows = [names[j] for j in chosen], table.iloc[chosen]
    width, height = list_size(shown)
    ax = axes_or_new(ax, (width + 1.4, height))
    at = np.arange(len(rows))
    ax.hlines(at, rows["lower"], rows["upper"], color=ACCENT, linewidth=2)
    _draw_test(
        ax, np.c_[rows["vaf"], at], np.c_[rows["null"], at],
        rows["significant"].to_numpy(), "significant")
    name_lines(ax, shown)
    ax.set(title="Fit of each variable", xlabel="Variance accounted for")
    if len(rows) < len(table):
        add_note(ax, [
            f"Shown: the {len(rows)} of {len(table)} that fit worst."])
    return ax
