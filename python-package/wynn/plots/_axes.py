"""The colours, axes, legends and notes that all plots share."""

import textwrap
from collections.abc import Iterable, Sequence
from typing import Any

from matplotlib import lines, pyplot, ticker

# Okabe and Ito's colours, without the yellow that is too faint on white.
COLORS = [
    "#0072B2", "#D55E00", "#009E73", "#CC79A7", "#E69F00", "#56B4E9", "#000000"
]
MARKERS = "o^sD"
MAIN, ACCENT = COLORS[:2]
FAINT = "#BDBDBD"
MAP_SIZE = (6.4, 6.0)


def color_of(index: int) -> str:
    return COLORS[index % len(COLORS)]


def marker_of(index: int) -> str:
    return MARKERS[index % len(MARKERS)]


def require(fit: Any, kinds: Any, plot: str) -> None:
    if not isinstance(fit, kinds):
        names = [x.__name__ for x in getattr(kinds, "__args__", [kinds])]
        raise TypeError(
            f"{plot} is a plot of {' or '.join(names)}, and not of "
            f"{type(fit).__name__}")


def axes_or_new(ax: Any, size: tuple[float, float] | None = None) -> Any:
    if ax is None:
        return pyplot.subplots(figsize=size, layout="constrained")[1]
    if not isinstance(ax, pyplot.Axes):
        raise TypeError(f"ax must be matplotlib's Axes, and not {ax!r}")
    return ax


def whole_ticks(ax: Any) -> None:
    ax.xaxis.set_major_locator(ticker.MaxNLocator(
        integer=True, steps=[1, 2, 5, 10], min_n_ticks=1))


def plain(text: object) -> str:
    """Text that matplotlib will not read as mathematics."""
    return str(text).replace("$", r"\$")


def add_note(ax: Any, notes: Iterable[str | None]) -> None:
    """Small print under the x axis. It leaves ``ax.texts`` to the labels."""
    note = " ".join(filter(None, notes))
    if note:
        inches = ax.get_position().width * ax.figure.get_figwidth()
        corner = ax.inset_axes([1, 0, 0, 0])
        corner.set_axis_off()
        corner.annotate(
            textwrap.fill(note, max(30, int(19 * inches))), (0, 0), (0, -3),
            xycoords=("axes fraction", ax.xaxis.label), ha="right", va="top",
            textcoords="offset points", fontsize=7, color="0.35")


def add_figure_note(figure: Any, notes: Iterable[str | None]) -> None:
    note = " ".join(filter(None, notes))
    if note:
        strip = 0.2 / figure.get_figheight()
        figure.get_layout_engine().set(rect=(0, strip, 1, 1 - strip))
        figure.text(
            0.99, strip / 4, note, ha="right", va="bottom", fontsize=7,
            color="0.35")


def key(label: str, color: Any, marker: str = "", line: str = "") -> Any:
    """An entry of a legend."""
    return lines.Line2D(
        [], [], color=color, marker=marker, linestyle=line, markersize=5,
        label=plain(label))


def add_legend(ax: Any, keys: Sequence[Any], title: str | None = None) -> None:
    """The legend stands beside the frame, where it hides nothing."""
    ax.legend(
        keys, [entry.get_label() for entry in keys],
        title=title and plain(title), loc="upper left", bbox_to_anchor=(1, 1),
        frameon=False, fontsize=9, title_fontsize=9, handletextpad=0.4,
        handlelength=1.5, borderaxespad=0.3, alignment="left")
