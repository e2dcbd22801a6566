"""Name the curves of a plot that has one for each series."""

from typing import TYPE_CHECKING

from pytsclust.core._panel import Panel
from pytsclust.plots._style import PALETTE, plain

if TYPE_CHECKING:
    from matplotlib.artist import Artist
    from matplotlib.axes import Axes

_LINE_STYLES = ("-", "--", ":")
_MOST_NAMED = len(PALETTE) * len(_LINE_STYLES)
_NAMES_A_COLUMN = 18


def line_style(index: int) -> str:
    """Return a style that changes each time that the colours run out."""
    return _LINE_STYLES[index // len(PALETTE) % len(_LINE_STYLES)]


def name_curves(ax: "Axes", curves: "list[Artist]", panel: Panel) -> None:
    """Add a legend right of the axes, unless there are more curves than can be told apart."""
    if len(panel) > _MOST_NAMED or (len(panel) == 1 and panel.names is None):
        return
    names = panel.names or [panel.describe(index) for index in range(len(panel))]
    ax.legend(
        curves,
        [plain(name) for name in names],
        loc="upper left",
        bbox_to_anchor=(1.03, 1),
        borderaxespad=0,
        frameon=False,
        fontsize=8,
        ncols=1 + (len(panel) > _NAMES_A_COLUMN),
    )
