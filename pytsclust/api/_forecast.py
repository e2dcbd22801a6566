"""The pair function that compares forecast densities."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any

from numpy.typing import ArrayLike

from pytsclust._checks import Flag, Integer
from pytsclust._typing import FloatArray
from pytsclust.engine._pair import pair_outputs
from pytsclust.measures._forecast import Forecast

if TYPE_CHECKING:
    from matplotlib.axes import Axes


@dataclass(frozen=True, eq=False)
class ForecastDistance:
    """The result of `diss_PRED`.

    Attributes
    ----------
    L1dist : float
        The area between the densities.
    dens_x, dens_y : ndarray
        512 rows of abscissa and forecast density.
    bw_x, bw_y : float
        The densities' bandwidths. R misspells the first as ``bx.x``.

    Examples
    --------
    >>> from pytsclust import rnorm
    >>> result = diss_PRED(rnorm(80, seed=1), rnorm(80, 50, seed=2), h=1, corrected=True)
    >>> round(result.L1dist, 1), result.dens_x.shape
    (2.0, (512, 2))
    """

    L1dist: float
    dens_x: FloatArray = field(repr=False)
    dens_y: FloatArray = field(repr=False)
    bw_x: float
    bw_y: float

    def plot(self, *, ax: "Axes | None" = None) -> "Axes":
        """Draw the densities, as `plot_forecast_densities` does."""
        from pytsclust.plots._forecast import plot_forecast_densities

        return plot_forecast_densities(self, ax=ax)


def diss_PRED(
    x: ArrayLike,
    y: ArrayLike,
    h: int,
    B: int = 500,
    logarithm_x: bool = False,
    logarithm_y: bool = False,
    differences_x: int = 0,
    differences_y: int = 0,
    plot: bool = False,
    models: Sequence[Any] | None = None,
    *,
    seed: int | None = None,
    corrected: bool = False,
) -> ForecastDistance:
    r"""Compute the area between two series' forecast densities (R: ``diss.PRED``).

    .. math:: d = \int \lvert f_{x, T+h}(u) - f_{y, T+h}(u) \rvert \, du

    It runs from 0 to about 2, for forecasts that do not overlap. Each density is a kernel estimate
    from `B` simulated paths. These follow a kernel regression of each value on the one before,
    driven by its resampled and smoothed residuals.

    Parameters
    ----------
    x, y : array_like
        Two series, neither constant. Their lengths may differ.
    h : int
        The horizon: how many steps ahead to forecast.
    B : int, default 500
        The number of paths.
    logarithm_x, logarithm_y : bool, default False
        Model the logarithm of the series. Through `diss` the option is ``logarithms``, a list.
    differences_x, differences_y : int, default 0
        Difference the series this often, to make it stationary. Through `diss` the option is
        ``differences``, a list. The densities are always of the series as it was given.
    plot : bool, default False
        Draw the densities.
    models : list, optional
        A model for each series, in place of the kernel regression and its transformations:
        ``"arima"`` or ``"ets"``, chosen by AICc with the `ts` frequency as the period, or a fitted
        statsmodels result (ARIMA and other state space models, AutoReg, exponential smoothing).
        ``"arima"`` nearly always finds R's model. ``"ets"`` is fitted by statsmodels, and for a
        series with a trend or a season its estimates can differ from R's.
    seed : int, optional
        Draw as after ``set_seed(seed)``, but leave that stream alone.
    corrected : bool, default False
        Choose each regression's bandwidth from the data (``dpill``, or else a rule of thumb), and
        use each series at its full length.

    Returns
    -------
    ForecastDistance
        With ``L1dist``, ``dens_x``, ``dens_y``, ``bw_x`` and ``bw_y``.

    Warns
    -----
    TSclustFlawWarning
        Unless `corrected` or `models` is given: TSclust's bandwidths are fixed, so its distance
        depends on the series' unit.

    References
    ----------
    Vilar, Alonso and Vilar (2010). Non-linear time series clustering based on non-parametric
    forecast densities. *Computational Statistics & Data Analysis* 54(11).

    Examples
    --------
    >>> from pytsclust import arima_sim
    >>> x, y = arima_sim({"ar": 0.8}, 200, seed=1), arima_sim({"ar": 0.3}, 200, seed=2)
    >>> round(diss_PRED(x, y, h=3, seed=1, corrected=True).L1dist, 2)
    0.22
    """
    logarithms = Flag()("logarithm_x", logarithm_x), Flag()("logarithm_y", logarithm_y)
    times = Integer(0)
    differences = times("differences_x", differences_x), times("differences_y", differences_y)
    measure = Forecast(
        h, B, logarithms, differences, plot, models=models, seed=seed, corrected=corrected
    )
    values, prepared = pair_outputs(measure, x, y)
    (dens_x, dens_y), (bw_x, bw_y) = prepared.features
    result = ForecastDistance(float(values[0]), dens_x, dens_y, float(bw_x), float(bw_y))
    if measure.plot:
        result.plot()
    return result
