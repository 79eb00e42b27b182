"""Which labels a plot has, how long they are, and where they stand."""

import math
import numbers
import re
from collections.abc import Hashable, Iterable, Sequence
from typing import Any

import numpy as np
from matplotlib import artist, collections, text

from .. import _native
from .._reading import Reading

ALL_LABELLED = 60
MOST_LABELLED = 30
# The characters that a map has room for, of all its labels and of a selection.
_ALL_LETTERS = 800
_MOST_LETTERS = 450


def check_labelling(top: float | None, width: float) -> None:
    def is_count(x: object, least: int) -> bool:
        return isinstance(x, numbers.Real) and float(x) >= least and (
            x == math.inf or x % 1 == 0)

    if top is not None and not is_count(top, 0):
        raise ValueError("top must be the number of labels, math.inf or None")
    if not is_count(width, 10):
        raise ValueError(
            "label_width must be a number of characters, from 10 to math.inf")


def shorten(labels: Iterable[object], width: float) -> list[str]:
    texts = [re.sub(r"[\r\n\t]+", " ", str(label)) for label in labels]
    if all(len(label) <= width for label in texts):
        return texts
    arguments = {"labels": texts, "width": max(int(width), 10)}
    return list(_native.call("wynn_shorten_labels", arguments)["labels"])


def joined(
    first: Sequence[object], second: Sequence[object], width: float
) -> list[str]:
    """Pairs of texts in about `width` characters.

    Each side is shortened alone, so that it reads the same wherever it stands.
    """
    longest = max(len(str(label)) for label in second)
    heads = shorten(first, max(width / 2, width - longest))
    tails = shorten(second, width - max(map(len, heads)))
    return [f"{head}: {tail}" for head, tail in zip(heads, tails)]


def captions(
    names: Sequence[Hashable], readings: Sequence[Reading] | None, width: float
) -> list[str]:
    """Names, each followed by its variable label if it has one."""
    shown = shorten(names, width)
    titles = {
        j: reading["title"] for j, reading in enumerate(readings or [])
        if reading.get("title") not in (None, str(names[j]))}
    if titles:
        pairs = joined(
            [names[j] for j in titles], [*titles.values()], width + 4)
        for j, pair in zip(titles, pairs):
            shown[j] = pair
    return shown


def frame_captions(table: Any, width: float) -> list[str]:
    """Those of a table with ``variable`` and perhaps ``variable_label``."""
    readings = [
        {"title": title} if isinstance(title, str) else {}
        for title in table.get("variable_label", [])]
    return captions(list(table["variable"]), readings, width)


def leading(
    importance: Any, top: float | None, all_up_to: int = ALL_LABELLED,
    most: int = MOST_LABELLED,
) -> Any:
    """The places of the most important, in descending order."""
    order = np.argsort(-np.asarray(importance, float), kind="stable")
    if top is None:
        top = len(order) if len(order) <= all_up_to else most
    return order[:int(min(top, len(order)))]


def mean_length(texts: Sequence[str]) -> float:
    """At least 1, so that it can divide."""
    return max(sum(map(len, texts)) / max(len(texts), 1), 1)


def labelled(importance: Any, texts: Sequence[str], top: float | None) -> Any:
    """Likewise on a map, where fewer fit if they are long."""
    letters = mean_length(texts)
    return leading(
        importance, top, min(ALL_LABELLED, int(_ALL_LETTERS / letters)),
        min(MOST_LABELLED, math.ceil(_MOST_LETTERS / letters)))


def selection_note(
    chosen: Any, count: int, things: str, verb: str = "Labelled"
) -> str | None:
    if 0 < len(chosen) < count:
        return f"{verb}: the top {len(chosen)} of {count:,} {things}."
    return None


class Labels(artist.Artist):
    """Moves annotations apart each time that their axes are drawn."""

    zorder = 4

    def __init__(self, ax: Any, font_size: float = 8.5) -> None:
        super().__init__()
        self._font_size = font_size
        self._texts: list[Any] = []
        self._marks = np.empty((0, 2))
        self._lines = np.empty((0, 2, 2))
        self.set_in_layout(False)
        ax.add_artist(self)

    def add(self, points: Any, labels: Sequence[str], colors: Any) -> None:
        """Those that are added first are the last to be left out."""
        if isinstance(colors, str):
            colors = [colors] * len(labels)
        for point, label, color in zip(points, labels, colors):
            self._texts.append(self.axes.annotate(
                label, tuple(point), (0, 0), textcoords="offset points",
                ha="center", va="center", color=color, parse_math=False,
                zorder=self.zorder + 1, in_layout=False, bbox={
                    "boxstyle": "square,pad=0.05", "facecolor": "white",
                    "edgecolor": "none", "alpha": 0.7}))
        letters = sum(len(label.get_text()) for label in self._texts)
        for placed in self._texts:
            placed.set_fontsize(self._font_size - (letters > _MOST_LETTERS))

    def avoid_points(self, points: Any) -> None:
        self._marks = np.vstack([self._marks, points])

    def avoid_lines(self, starts: Any, ends: Any) -> None:
        lines = np.stack(np.broadcast_arrays(starts, ends), axis=1)
        self._lines = np.vstack([self._lines, lines])

    def avoid_curve(self, points: Any) -> None:
        self.avoid_points(points)
        self.avoid_lines(points[:-1], points[1:])

    def draw(self, renderer: Any) -> None:
        frame = self.axes.bbox
        labels = [label for label in self._texts if label.axes is not None]
        if not labels or min(frame.size) <= 0:
            return
        anchors = self.axes.transData.transform([x.xy for x in labels])
        inside = [k for k, at in enumerate(anchors) if frame.contains(*at)]
        if not inside:
            return
        point = renderer.points_to_pixels(1)
        sizes = [_size(labels[k], renderer) for k in inside]
        boxes = np.hstack([anchors[inside], sizes])
        core = self._place(boxes, 0)
        if len(core["placed"]) < len(boxes):
            core = self._place(boxes, min(9 * point, frame.height / 2))
            self._draw_notice(len(boxes) - len(core["placed"]), renderer)

        for label in labels:
            label.set_visible(False)
        leaders = []
        for at, row in enumerate(core["placed"]):
            k = inside[int(row)]
            centre = np.array([core["x"][at], core["y"][at]])
            labels[k].xyann = tuple((centre - anchors[k]) / point)
            labels[k].set_visible(True)
            if core["has_leader"][at]:
                end = (core["leader_x"][at], core["leader_y"][at])
                leaders.append([anchors[k], end])
        drawn = collections.LineCollection(
            leaders, colors="0.3", linewidths=0.45)
        drawn.set_figure(self.figure)
        drawn.draw(renderer)

    def _place(self, boxes: Any, floor: float) -> Any:
        frame, to_page = self.axes.bbox, self.axes.transData.transform
        marks = to_page(self._marks)
        lines = to_page(self._lines.reshape(-1, 2)).reshape(-1, 4)
        return _native.call("wynn_place_labels", {
            "labels": boxes,
            "frame": np.array([[
                frame.x0 + frame.width / 2,
                frame.y0 + (frame.height + floor) / 2,
                frame.width, frame.height - floor]]),
            "marks": marks[np.isfinite(marks).all(axis=1)],
            "lines": lines[np.isfinite(lines).all(axis=1)],
        })

    def _draw_notice(self, count: int, renderer: Any) -> None:
        if count:
            notice = text.Text(
                0.005, 0.005, f"No room for {count} of the labels", fontsize=6,
                color="0.4", va="bottom", transform=self.axes.transAxes)
            notice.set_figure(self.figure)
            notice.draw(renderer)


def _size(label: Any, renderer: Any) -> tuple[float, float]:
    label.set_visible(True)
    extent = label.get_window_extent(renderer)
    em = renderer.points_to_pixels(label.get_fontsize())
    return extent.width + 0.4 * em, extent.height + 0.2 * em
