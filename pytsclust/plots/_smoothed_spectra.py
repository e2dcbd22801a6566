"""The picture that the measures on smoothed spectra draw for ``plot=True``."""

from pytsclust.core._panel import Panel
from pytsclust.core._pictures import picture
from pytsclust.core._typing import FloatArray
from pytsclust.plots._series_legend import line_style, name_curves
from pytsclust.plots._style import axes, colour


@picture
def draw_spectra(panel: Panel, frequencies: FloatArray, spectra: FloatArray, smoother: str) -> None:
    """Draw a curve for each row, on a logarithmic scale: the measures compare ratios."""
    ax = axes(None, (7.0, 4.0))
    for index, curve in enumerate(zip(frequencies, spectra, strict=True)):
        ax.plot(*curve, color=colour(index), linestyle=line_style(index), linewidth=1.4)
    unit = "observation" if (panel.frequencies == 1).all() else "unit of time"
    ax.set(
        title=f"Spectra, by {smoother}",
        xlabel=f"Frequency (cycles per {unit})",
        ylabel="Spectral density",
        yscale="log",
    )
    name_curves(ax, list(ax.lines), panel)
