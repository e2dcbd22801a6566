"""The forecast densities behind PRED."""

from typing import TYPE_CHECKING, Any

import numpy as np

from pytsclust.core._pictures import picture
from pytsclust.plots._style import LIGHT_GREY, PALETTE, axes, colour, series_names

if TYPE_CHECKING:
    from matplotlib.axes import Axes

_DASHES = ("-", "--")
_MOST_IN_LEGEND = len(_DASHES) * len(PALETTE)


@picture
def plot_forecast_densities(result: Any, *, ax: "Axes | None" = None) -> "Axes":
    """Draw the forecast densities that PRED compares (R: ``plot = TRUE`` in ``diss.PRED``).

    For a pair, the shaded area is the distance. Up to 20 series are named in a legend.

    Parameters
    ----------
    result : ForecastDistance or ForecastDistances
        From `diss_PRED` or ``diss(series, "PRED", h)``.
    ax : matplotlib.axes.Axes, optional
        Where to draw; by default in a new figure.

    Returns
    -------
    matplotlib.axes.Axes

    References
    ----------
    Vilar, Alonso and Vilar (2010). Non-linear time series clustering based on non-parametric
    forecast densities. *Computational Statistics & Data Analysis* 54(11).

    Examples
    --------
    >>> from pytsclust import diss_PRED, rnorm
    >>> result = diss_PRED(rnorm(80, seed=1), rnorm(80, 1, seed=2), h=1, corrected=True)
    >>> ax = plot_forecast_densities(result)
    """
    if hasattr(result, "dens_x"):
        tables, names = [result.dens_x, result.dens_y], ["x", "y"]
    elif hasattr(result, "densities"):
        tables, names = result.densities, series_names(result.labels, len(result.densities))
    else:
        raise TypeError(
            f'result must come from diss_PRED() or diss(..., "PRED"), not be a '
            f"{type(result).__name__}."
        )
    ax = axes(ax)
    if len(tables) > _MOST_IN_LEGEND:
        for table in tables:
            ax.plot(*table.T, color=colour(0), linewidth=0.7, alpha=max(0.1, 10 / len(tables)))
    else:
        lines = []
        for index, table in enumerate(tables):
            dashes = _DASHES[index // len(PALETTE)]
            lines += ax.plot(*table.T, color=colour(index), linestyle=dashes)
        ax.legend(lines, names, frameon=False, loc="upper left", bbox_to_anchor=(1, 1), fontsize=8)
    if hasattr(result, "L1dist"):
        grid = np.union1d(tables[0][:, 0], tables[1][:, 0])
        f, g = (np.interp(grid, table[:, 0], table[:, 1], left=0, right=0) for table in tables)
        ax.fill_between(grid, f, g, color=LIGHT_GREY, linewidth=0)
        ax.set_title(f"Area between the densities: {result.L1dist:.3f}")
    ax.set(xlabel="Forecast", ylabel="Density", ylim=(0, None))
    return ax
