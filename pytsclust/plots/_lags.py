"""Lag plots: the clouds of points that KS2D compares."""

import math
from collections.abc import Iterable
from itertools import islice
from numbers import Real
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from pytsclust.core._checks import Flag, Integer
from pytsclust.core._panel import Panel
from pytsclust.core._scaling import standardized
from pytsclust.core._typing import FloatArray, MissingPolicy, SeriesSet
from pytsclust.core.input._as_panel import as_panel
from pytsclust.engine._requirements import first_constant, require_length, whole_series
from pytsclust.plots._style import axes, colour, series_names

_MOST_LAGS = 100
_MOST_PLOTS = 64
_PER_ROW = 4
_INCHES = 2.3


def plot_lags(
    series: "ArrayLike | SeriesSet",
    lags: int | Iterable[int] = 1,
    *,
    normalize: bool = False,
    na: MissingPolicy = "error",
    ax: Any = None,
) -> Any:
    """Plot each value against an earlier one, which shows nonlinear dependence (R: ``lag.plot``).

    The points are :math:`(x_{t-h}, x_t)`, in one plot for each series and lag :math:`h`.

    Parameters
    ----------
    series : array_like, DataFrame, list or dict
        One series, or a set of them as for `diss`.
    lags : int or sequence of int, default 1
        One lag, or several.
    normalize : bool, default False
        Give each series mean 0 and variance 1, as ``KS2D`` does, and all plots the same limits.
    na : str, default "error"
        As for `diss`.
    ax : Axes or array of Axes, optional
        Where to draw: one for each plot, series by series. By default a new figure.

    Returns
    -------
    Axes or ndarray of Axes
        The one plot, or a flat array of them.

    References
    ----------
    Zhang and Chen (2018). Nonlinear time series clustering based on Kolmogorov-Smirnov 2D
    statistic. *Journal of Classification* 35.

    Examples
    --------
    >>> from pytsclust import simulate
    >>> series = {"TAR": simulate.tar(200, seed=1), "EXPAR": simulate.expar(200, seed=2)}
    >>> [ax.get_title() for ax in plot_lags(series)]
    ['TAR', 'EXPAR']
    """
    given = islice(lags, _MOST_LAGS + 1) if isinstance(lags, Iterable) else [lags]
    wanted = [Integer(1)("lags", lag) for lag in given]
    if len(wanted) > _MOST_LAGS:
        raise ValueError(f"lags has more than {_MOST_LAGS} entries, each a panel. Give fewer.")
    if not wanted:
        raise ValueError("lags is empty. Give one lag, or a list of them.")
    panel = _read(series, na)
    require_length(panel, max(wanted) + 1, f"A plot of lag {max(wanted)}")
    normalize = Flag()("normalize", normalize)
    values = _standardised(panel) if normalize else list(panel)
    places = _places(ax, len(panel), len(wanted))

    titled = len(panel) > 1 or panel.names is not None
    for index, (x, name) in enumerate(
        zip(values, series_names(panel.names, len(panel)), strict=True)
    ):
        for lag, place in zip(wanted, places[index], strict=True):
            _draw(place, x, lag)
            if titled:
                place.set_title(name if panel.names else f"Series {name}", fontsize=10)
    if normalize:
        reach = 1.05 * max(np.abs(x).max() for x in values)
        for place in places.flat:
            place.set(xlim=(-reach, reach), ylim=(-reach, reach))
    return places.item() if places.size == 1 else places.ravel()


def _read(series: Any, na: str) -> Panel:
    if isinstance(series, list | tuple | range | pd.Series):
        single = any(isinstance(value, Real) for value in series)
    else:
        single = getattr(series, "ndim", None) == 1
    panel = as_panel([series] if single else series, na, whole_series("This plot"), least=1)
    if panel.n_variables > 1:
        raise ValueError(
            f"{panel.describe(0)} has {panel.n_variables} variables. Plot one at a time."
        )
    return panel


def _standardised(panel: Panel) -> list[FloatArray]:
    if (constant := first_constant(panel)) is not None:
        raise ValueError(f"{panel.describe(constant)} is constant. Use normalize=False.")
    return list(standardized(panel))


def _places(ax: Any, n_series: int, n_lags: int) -> np.ndarray:
    """Return the axes to draw in, series by lags."""
    count = n_series * n_lags
    if ax is None:
        if count > _MOST_PLOTS:
            raise ValueError(
                f"{n_series} series at {n_lags} lags make {count} plots, and a figure holds "
                f"{_MOST_PLOTS}. Choose fewer series or lags. (In an array, a series is a row.)"
            )
        ax = _new_axes(count, n_lags if min(n_series, n_lags) > 1 else min(count, _PER_ROW))
    given = [axes(each) for each in np.ravel(ax)]
    if len(given) != count:
        raise ValueError(
            f"ax needs one Axes for each series and lag, which is {count}, but has {len(given)}."
        )
    return np.array(given, object).reshape(n_series, n_lags)


def _new_axes(count: int, columns: int) -> list[Any]:
    import matplotlib.pyplot as plt

    rows = math.ceil(count / columns)
    side = 4.0 if count == 1 else _INCHES
    figure = plt.figure(figsize=(side * columns, side * rows), layout="constrained")
    return [figure.add_subplot(rows, columns, place + 1) for place in range(count)]


def _draw(ax: Any, x: FloatArray, lag: int) -> None:
    crowding = max(1.0, math.sqrt(len(x) / 200))
    ax.scatter(
        x[:-lag],
        x[lag:],
        s=max(1.0, 10 / crowding),
        alpha=max(0.1, 0.7 / math.sqrt(crowding)),
        color=colour(0),
        linewidths=0,
        rasterized=len(x) > 5000,
    )
    ax.update_datalim([(x.min(), x.min()), (x.max(), x.max())])
    ax.set(xlabel=f"$x_{{t-{lag}}}$", ylabel="$x_t$")
    ax.set_box_aspect(1)
