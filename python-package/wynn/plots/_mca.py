"""The plots that only multiple correspondence analysis has, and their data."""

from collections import Counter
from collections.abc import Hashable, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from .._captions import category_caption
from .._mca import MCA
from ._axes import add_note, color_of, require
from ._fits import (
    Components, check_components, chosen_columns, correction_note,
    dimension_titles, fitted_captions,
)
from ._groups import Groups, read_groups
from ._labels import check_labelling, joined, shorten
from ._lists import draw_ranking
from ._parts import draw_points, open_map

_MOST_COLORS = 6


@dataclass(frozen=True)
class CategoryPoints:
    """Active and supplementary categories, and what a plot needs of each."""

    points: Any
    names: list[str]
    importance: Any
    styles: Groups


def _is_vague(label: str) -> bool:
    number = label.lstrip("+-").replace(".", "", 1)
    return number.isdigit() or label in ("True", "False")


def _captions(mca: MCA, rows: Any, width: float) -> tuple[list[str], Any]:
    """Those of the categories at `rows`, and the column of each.

    A category is named with its variable unless its own name is telling.
    """
    fit = mca._fitted
    index = fit.category_index()[rows]
    owners = np.array([fit.names.index(name) for name, _ in index])
    labels = [
        category_caption(category, fit.reading(j))
        for (_, category), j in zip(index, owners)]
    is_missing = np.isnan(np.concatenate(fit.core["categories"])[rows])
    counts = Counter(x for x, gap in zip(labels, is_missing) if not gap)
    vague = [
        j for j, x in zip(owners, labels) if counts[x] > 1 or _is_vague(x)]
    names = shorten(labels, width)
    at = np.flatnonzero(np.isin(owners, vague) | is_missing)
    if len(at):
        pairs = joined(
            [fit.names[j] for j in owners[at]], [labels[i] for i in at], width)
        for i, pair in zip(at, pairs):
            names[i] = pair
    return names, owners


def _contributions(mca: MCA, chosen: Sequence[int]) -> Any:
    """Each category's share of the inertia of these dimensions."""
    eigenvalues = mca.eigenvalues_[list(chosen)]
    shares = mca._fitted.core["contributions"][:, chosen]
    return shares @ eigenvalues / eigenvalues.sum()


def category_points(
    mca: MCA, chosen: Sequence[int], width: float,
    columns: Sequence[Hashable] | None = None, by_variable: bool = True,
) -> CategoryPoints:
    """Active ones rank by contribution, and the others by test value."""
    fit = mca._fitted
    roles = fit.category_roles()
    sizes = [len(values) for values in fit.core["categories"]]
    wanted = chosen_columns(fit.names, columns)
    is_wanted = np.isin(np.repeat(range(len(sizes)), sizes), wanted)
    rows = np.flatnonzero(is_wanted & (roles != "excluded"))
    if len(rows) == 0:
        raise ValueError("columns must have categories; these are numeric")
    is_active = roles[rows] == "active"
    tests = (fit.core["test_values"][:, chosen] ** 2).sum(axis=1)
    importance = np.where(
        is_active, _contributions(mca, chosen)[rows], tests[rows])
    for kind in (is_active, ~is_active):
        ranks = importance[kind].argsort(kind="stable").argsort()
        importance[kind] = (ranks + 0.5) / max(len(ranks), 1)
    # This thins the supplementary ones, which crowd the centre.
    importance[~is_active] **= 3

    names, owners = _captions(mca, rows, width)
    variables = np.unique(owners[is_active])
    if by_variable and len(variables) <= _MOST_COLORS:
        keys = shorten([fit.names[j] for j in variables], width)
        index = np.searchsorted(variables, owners)
    else:
        keys, index = ["active"], np.zeros(len(rows), int)
    colors = [color_of(k) for k in range(len(keys))]
    index[~is_active] = len(keys)
    if not is_active.all():
        keys, colors = [*keys, "supplementary"], [*colors, "black"]
    return CategoryPoints(
        fit.core["coordinates"][rows][:, chosen], names, importance,
        Groups(index, keys, colors, None))


def variables(
    mca: MCA, components: Components = None, ax: Any = None, *,
    top: float | None = None, label_width: float = 30,
    correction: str = "none",
) -> Any:
    """The share of each dimension that each column explains."""
    require(mca, MCA, "variables")
    check_labelling(top, label_width)
    fit = mca._fitted
    chosen = check_components(components, mca.n_components_)
    titles = dimension_titles(mca, chosen, correction)
    points = mca.eta2_.to_numpy()[:, chosen]
    names = fitted_captions(fit, label_width)
    roles = read_groups(fit.arguments["roles"], len(names), "columns", 30)
    assert roles is not None
    legend = roles if len(roles.names) > 1 else None
    note = "Axes: the share of a dimension that a variable explains."
    if len(chosen) == 1:
        ax = draw_ranking(
            points[:, 0], names, "variables", top, ax, legend, note)
        ax.set(title="Variables", xlabel=titles[0])
        return ax
    if top is None and len(names) > 25:
        # Those that explain little lie in a heap at the origin.
        top = 20
    ax, labels = open_map(titles, "Variables", ax, bool(legend))
    add_note(ax, [note, correction_note(correction), draw_points(
        ax, labels, points, names, points.sum(axis=1), roles, "variables", top
    )])
    if legend:
        legend.add_legend(ax)
    return ax


def contributions(
    mca: MCA, components: Components = 0, ax: Any = None, *,
    top: float | None = None, label_width: float = 30,
    correction: str = "none",
) -> Any:
    """What each category adds to one dimension, or to the plane of two."""
    require(mca, MCA, "contributions")
    check_labelling(top, label_width)
    rows = np.flatnonzero(mca._fitted.category_roles() == "active")
    chosen = check_components(components, mca.n_components_)
    titles = dimension_titles(mca, chosen, correction)
    note = " ".join(filter(
        None, ["Dashed: the average.", correction_note(correction)]))
    shares = 100 * _contributions(mca, chosen)[rows]
    names = _captions(mca, rows, label_width)[0]
    top = 30 if top is None else top
    ax = draw_ranking(shares, names, "categories", top, ax, remark=note)
    ax.axvline(100 / len(rows), color="0.3", linestyle="--", linewidth=0.8)
    ax.set(title="Contributions", xlabel=f"Percent of {' and '.join(titles)}")
    return ax
