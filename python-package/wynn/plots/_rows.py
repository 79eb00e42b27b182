"""The rows of a map: as points, as a density, and by group."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from matplotlib import colors, markers
from scipy import ndimage

from ._axes import MAIN, marker_of
from ._groups import Groups
from ._labels import Labels, leading, selection_note, shorten

_MOST_POINTS = 3000
_MOST_NAMED = 40
_CELLS = 160


def draw_rows(
    ax: Any, labels: Labels, points: Any, groups: Groups | None,
    grey: str = "0.55",
) -> list[str | None]:
    """Returns the notes that explain what it drew."""
    if groups:
        groups.add_legend(ax)
    if len(points) > _MOST_POINTS:
        return _draw_density(ax, points, groups, grey)
    count = len(points)
    dots = ax.scatter(
        *points.T, s=22 * np.clip((150 / count) ** 0.4, 0.3, 1), linewidths=0,
        alpha=np.clip((60 / count) ** 0.25, 0.4, 0.9),
        color=np.array(groups.colors)[groups.index] if groups else grey)
    labels.avoid_points(points)
    if not groups:
        return []
    shapes = [
        markers.MarkerStyle(marker_of(k)) for k in range(len(groups.names))]
    paths = [x.get_path().transformed(x.get_transform()) for x in shapes]
    dots.set_paths([paths[k] for k in groups.index])
    _draw_means(ax, points, groups)
    return ["Large symbols are the groups' means."]


def name_rows(
    labels: Labels, points: Any, names: Sequence[object],
    groups: Groups | None, top: float | None, width: float,
) -> str | None:
    """Labels the rows if they are few, or the `top` farthest out."""
    chosen = leading((points ** 2).sum(axis=1), top, _MOST_NAMED, 0)
    labels.add(
        points[chosen], shorten([names[i] for i in chosen], width),
        [groups.colors[groups.index[i]] for i in chosen] if groups else "0.3")
    return selection_note(chosen, len(points), "rows")


def _draw_means(ax: Any, points: Any, groups: Groups) -> None:
    for k in np.unique(groups.index):
        ax.plot(
            *points[groups.index == k].mean(axis=0), marker_of(k),
            color=groups.colors[k], markersize=11, markeredgecolor="white",
            markeredgewidth=1.3, zorder=3.5)


def _density(points: Any, limits: Any, smooth: float) -> tuple[Any, Any]:
    """A Gaussian kernel density on a grid, and at each row.

    The bandwidth is `smooth` times Scott's, sd n^(-1/6).
    """
    step = (limits[1] - limits[0]) / _CELLS
    cells = tuple(((points - limits[0]) / step).astype(int).T)
    counts = np.zeros((_CELLS, _CELLS))
    np.add.at(counts, cells, 1)
    width = smooth * points.std(axis=0) * len(points) ** (-1 / 6) / step
    grid = ndimage.gaussian_filter(
        counts, np.maximum(width, 1), mode="constant")
    return grid.T, grid[cells]


def _draw_density(
    ax: Any, points: Any, groups: Groups | None, grey: str
) -> list[str | None]:
    spans = np.ptp(points, axis=0)
    margin = np.where(spans > 0, 0.08 * spans, 1)
    limits = np.array([points.min(0) - margin, points.max(0) + margin])
    grid, at_rows = _density(points, limits, 0.7)
    shades = colors.LinearSegmentedColormap.from_list(
        "rows", ["white", "0.72" if groups else grey])
    image = ax.imshow(
        np.sqrt(grid), shades, vmin=0, origin="lower", aspect=ax.get_aspect(),
        extent=limits.T.ravel(), interpolation="bilinear", zorder=-1)
    image.sticky_edges.x[:] = image.sticky_edges.y[:] = []
    # The rows that the shading is too faint to show.
    lone = np.argsort(at_rows, kind="stable")[:300]
    lone = lone[at_rows[lone] < 0.005 * grid.max()]
    ax.scatter(*points[lone].T, s=2, color="0.6", linewidths=0)
    note = f"Shading: the density of {len(points):,} rows."
    if not groups:
        return [note]
    for k in np.unique(groups.index):
        _draw_outline(ax, points[groups.index == k], limits, groups, k)
    _draw_means(ax, points, groups)
    return [note, "Lines enclose half of a group, around its mean."]


def _draw_outline(
    ax: Any, points: Any, limits: Any, groups: Groups, k: int
) -> None:
    if len(points) < 50:
        # Too few for a density.
        ax.plot(*points.T, marker_of(k), color=groups.colors[k], markersize=3)
        return
    grid, at_rows = _density(points, limits, 1.3)
    # Just under the median, which tied rows may share.
    ax.contour(
        grid, [0.999 * np.median(at_rows)], colors=[groups.colors[k]],
        origin="lower", extent=limits.T.ravel(), linewidths=1.5)


def draw_histogram(ax: Any, values: Any, groups: Groups | None) -> None:
    """The scores of one dimension; a frequency polygon for each group."""
    count = int(min(40, 2 * len(values) ** (1 / 3)))
    edges = np.histogram_bin_edges(values, count)
    if not groups:
        ax.hist(values, edges, color=MAIN, rwidth=0.94)
        ax.set_ylabel("Rows")
        return
    for k in np.unique(groups.index):
        counts = np.histogram(values[groups.index == k], edges)[0]
        ax.plot(
            (edges[1:] + edges[:-1]) / 2, 100 * counts / counts.sum(),
            color=groups.colors[k])
    ax.set_ylabel("Rows (% of the group)")
    groups.add_legend(ax, as_lines=True)
