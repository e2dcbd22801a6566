"""The look that the plots share. matplotlib is imported only when something is drawn."""

from collections.abc import Hashable, Sequence
from typing import TYPE_CHECKING, Any

import numpy as np

from pytsclust.core._checks import Flag
from pytsclust.core._names import printable
from pytsclust.core._typing import IntArray

if TYPE_CHECKING:
    from matplotlib.axes import Axes

# Okabe and Ito's colours, less the pale yellow and black, three of Paul Tol's, and a brown.
PALETTE = (
    "#0072B2",
    "#E69F00",
    "#009E73",
    "#CC79A7",
    "#56B4E9",
    "#D55E00",
    "#332288",
    "#999933",
    "#882255",
    "#663300",
)
# Shapes repeat after 7 and colours after 10, so 70 clusters differ in one or the other.
MARKERS = ("o", "s", "^", "D", "v", "P", "X")
INK = "#222222"
GREY = "#808080"
LIGHT_GREY = "#D9D9D9"
DASHES = (0, (4, 3))

_LONGEST_NAME = 32
_MOST_NAMED = 100
_SMALLEST_FONT, _LARGEST_FONT = 5.0, 9.0


def colour(index: int) -> str:
    """Return the colour of the cluster that is `index`-th by label: 0 for cluster 1."""
    return PALETTE[index % len(PALETTE)]


def marker(index: int) -> str:
    """Return the marker of the cluster that is `index`-th by label."""
    return MARKERS[index % len(MARKERS)]


def axes(ax: "Axes | None", size: tuple[float, float] = (6.4, 4.0)) -> "Axes":
    """Return `ax`, or new axes in a figure of `size` inches, without top and right spines."""
    from matplotlib.axes import Axes

    if ax is None:
        import matplotlib.pyplot as plt

        _, ax = plt.subplots(figsize=size, layout="constrained")
    elif not isinstance(ax, Axes):
        raise TypeError(f"ax must be one matplotlib Axes, not {type(ax).__name__}.")
    ax.spines[["top", "right"]].set_visible(False)
    return ax


def entitle(ax: "Axes", title: str | None, pad: float = 8) -> None:
    """Put a heading above the axes, as plain text."""
    if title:
        ax.set_title(printable(title, keep="\n"), pad=pad, parse_math=False)


def plain(name: Any) -> str:
    """Return a name as short text on one line, which matplotlib will not read as mathematics."""
    text = printable(" ".join(str(name).split()))
    if len(text) > _LONGEST_NAME:  # names often differ only at the end
        half = _LONGEST_NAME // 2
        text = f"{text[: half - 1]}…{text[-half:]}"
    return text.replace("$", r"\$")


def series_names(names: Sequence[Hashable] | None, size: int) -> list[str]:
    """Return the text for each series: its name, or else its position."""
    return [plain(name) for name in (range(size) if names is None else names)]


def inches(ax: "Axes") -> tuple[float, float]:
    """Return the width and height of the axes."""
    return ax.bbox.width / ax.figure.dpi, ax.bbox.height / ax.figure.dpi


def font_size(length: float, count: int) -> float | None:
    """Return the size at which `count` lines fit in `length` inches; None if it is illegible."""
    size = min(_LARGEST_FONT, 0.9 * 72 * length / count)
    return size if size >= _SMALLEST_FONT else None


def wants_names(labels: bool | None, size: int, most: int = _MOST_NAMED) -> bool:
    """Read a plot's ``labels`` option: whether a new figure needs a line of text a series."""
    return size <= most if labels is None else Flag()("labels", labels)


def height_for(size: int, named: bool) -> float:
    """Return the height in inches of a figure with a row for each series."""
    if not named:
        return float(np.clip(0.02 * size, 4.0, 7.0))
    return float(np.clip(1.0 + max(min(0.2 * size, 6.0), 0.11 * size), 2.4, 300.0))


def name_rows(
    ax: "Axes", names: Sequence[Hashable] | None, order: IntArray, labels: bool | None
) -> float | None:
    """Name row ``i`` after series ``order[i]``, as ``labels`` asks. Return the size of the font."""
    size = _name_size(inches(ax)[1], len(order), labels)
    ax.tick_params(axis="y", length=0)
    if size is None:
        ax.set_yticks([])
        ax.set_ylabel(f"{len(order):,} series")
    else:
        texts = series_names(names, len(order))
        ax.set_yticks(range(len(order)), [texts[i] for i in order], fontsize=size)
    return size


def name_columns(
    ax: "Axes", names: Sequence[Hashable] | None, order: IntArray, labels: bool | None
) -> None:
    """Name column ``i`` after series ``order[i]``, as ``labels`` asks."""
    size = _name_size(inches(ax)[0], len(order), labels)
    ax.tick_params(axis="x", length=0)
    if size is None:
        ax.set_xticks([])
        ax.set_xlabel(f"{len(order):,} series")
    else:
        texts = series_names(names, len(order))
        ax.set_xticks(range(len(order)), [texts[i] for i in order], fontsize=size, rotation=90)


def _name_size(length: float, count: int, labels: bool | None) -> float | None:
    size = font_size(length, count)
    if labels is None:
        return size
    return (size or _SMALLEST_FONT) if Flag()("labels", labels) else None


def caption_line(ax: "Axes", x: float, text: str) -> None:
    """Write `text` above the axes, over a vertical line at `x`."""
    ax.annotate(
        text,
        (x, 1),
        xycoords=ax.get_xaxis_transform(),
        xytext=(0, 5),
        textcoords="offset points",
        ha="center",
        fontsize=_LARGEST_FONT,
    )


def thinned(positions: IntArray, most: int) -> IntArray:
    """Return at most `most` of the positions, evenly spaced."""
    count = len(positions)
    return positions[np.linspace(0, count - 1, min(count, most)).round().astype(int)]


def runs(codes: IntArray) -> tuple[IntArray, IntArray]:
    """Return where each run of equal codes starts and stops."""
    starts = np.flatnonzero(np.diff(codes, prepend=-1))
    return starts, np.append(starts[1:], len(codes))


def mark_clusters(ax: "Axes", codes: IntArray, labels: Sequence[Any] | Any) -> None:
    """Draw a bar right of the axes beside each run of rows of one cluster, with ``labels[code]``.

    The labels let a reader tell clusters apart without their colours.
    """
    from matplotlib.collections import LineCollection
    from matplotlib.transforms import ScaledTranslation

    starts, stops = runs(codes)
    beside = ax.get_yaxis_transform() + ScaledTranslation(0.07, 0, ax.figure.dpi_scale_trans)
    bars = LineCollection(
        [[(1, start - 0.4), (1, stop - 0.6)] for start, stop in zip(starts, stops, strict=True)],
        colors=[colour(code) for code in codes[starts]],
        linewidths=4,
        capstyle="butt",
        transform=beside,
        clip_on=False,
    )
    ax.add_collection(bars, autolim=False)
    # Where labels would collide, the larger cluster keeps its own.
    line = abs(np.diff(ax.get_ylim())[0]) * _LARGEST_FONT / (72 * inches(ax)[1])
    taken: list[float] = []
    for run in np.argsort(starts - stops, kind="stable"):
        middle = (starts[run] + stops[run] - 1) / 2
        if all(abs(middle - other) >= line for other in taken):
            taken.append(middle)
            ax.annotate(
                plain(labels[codes[starts[run]]]),
                (1, middle),
                xycoords=ax.get_yaxis_transform(),
                xytext=(10, 0),
                textcoords="offset points",
                va="center",
                fontsize=_LARGEST_FONT,
            )
