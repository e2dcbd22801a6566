"""R's ``arima``: conditional least squares for a start, then the exact likelihood.

statsmodels is not used here. It starts and searches differently, so it often ends on another peak
than R does, and a fit takes it far longer than it takes R.
"""

import math
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from pytsclust.core._typing import FloatArray
from pytsclust.rstats._acf import centred
from pytsclust.rstats._arma import (
    ar_from_partials,
    ar_product,
    integrated,
    invertible,
    is_stationary,
    partials_from_ar,
)
from pytsclust.rstats._likelihood import SMALL_STATE, Problem, objective
from pytsclust.rstats._minimise import minimise

# ?arima: a value that is forecast this badly is left out of the likelihood.
_DIFFUSE_VARIANCE = 1e4
_MEAN_STEP = 10  # standard errors; matched to R's fits in parity_tests/base_r/test_arima.py


class Order(NamedTuple):
    p: int = 0
    d: int = 0
    q: int = 0


class Seasonal(NamedTuple):
    order: Order = Order()
    period: int = 1


NO_SEASON = Seasonal()


@dataclass(frozen=True)
class ArimaFit:
    """A fitted model. `mean` is that of the differenced series, and None if it was not fitted.

    `residuals` are the forecast errors of the differenced series, scaled to one variance.
    """

    order: Order
    seasonal: Seasonal
    ar: FloatArray
    ma: FloatArray
    seasonal_ar: FloatArray
    seasonal_ma: FloatArray
    mean: float | None
    loglik: float
    residuals: FloatArray
    converged: bool

    @property
    def coef(self) -> FloatArray:
        """The coefficients in R's order."""
        mean = [] if self.mean is None else [self.mean]
        return np.concatenate([self.ar, self.ma, self.seasonal_ar, self.seasonal_ma, mean])

    @property
    def whole_ar(self) -> FloatArray:
        """The AR coefficients with the seasonal part and the differences multiplied in."""
        (_, differences, _), period = self.seasonal
        stationary = ar_product(self.ar, self.seasonal_ar, period)
        return integrated(integrated(stationary, self.order.d), differences, period)

    @property
    def whole_ma(self) -> FloatArray:
        return -ar_product(-self.ma, -self.seasonal_ma, self.seasonal.period)


def differenced(x: FloatArray, differences: int, seasonal: Seasonal = NO_SEASON) -> FloatArray:
    for lag in [1] * differences + [seasonal.period] * seasonal.order.d:
        x = x[lag:] - x[:-lag]
    return x


def arima(
    x: FloatArray,
    order: Order,
    seasonal: Seasonal = NO_SEASON,
    *,
    with_mean: bool | None = None,
) -> ArimaFit:
    """Fit a model; by default with a mean just when nothing is differenced.

    Where conditional least squares end on a model that is not stationary, R gives up. Here the
    exact search then starts from zero, as with R's ``method="ML"``.
    """
    if with_mean is None:
        with_mean = order.d + seasonal.order.d == 0
    sizes = [order.p, order.q, seasonal.order.p, seasonal.order.q]
    lost = order.d + seasonal.order.d * seasonal.period
    reach = max(order.p + seasonal.period * sizes[2], seasonal.period * (sizes[3] > 0))
    if len(x) < (least := lost + max(sum(sizes) + with_mean, reach) + 1):
        raise ValueError(
            f"This ARIMA model needs at least {least} values, but there are {len(x)}. "
            "Lower the orders."
        )
    values, centre, scale = standardised(differenced(x, order.d, seasonal), with_mean)
    problem = make_problem(values, order, seasonal, with_mean)._replace(
        diffuse_variance=_DIFFUSE_VARIANCE
    )
    offset = math.log(scale)  # R's tolerance is relative to an objective in the series' unit
    parameters = np.zeros(sum(sizes) + with_mean)
    ar, ma, seasonal_ar, seasonal_ma, mean = np.split(parameters, np.cumsum(sizes))

    _, converged = minimise(parameters, problem._replace(exact=False), offset)
    if not (converged and is_stationary(ar) and is_stationary(seasonal_ar)):
        parameters[:] = 0
    for part in ar, seasonal_ar:
        part[:] = np.arctanh(partials_from_ar(part))
    for part in ma, seasonal_ma:
        part[:] = invertible(part)
    _, converged = minimise(parameters, problem, offset)
    for part in ma, seasonal_ma:
        part[:] = invertible(part)
    value = objective(parameters, problem)
    if not math.isfinite(value):
        raise ValueError(
            "The ARIMA likelihood has no finite peak: the model fits without error, or lies "
            "on a unit root. Try lower orders or one more difference."
        )
    for part in ar, seasonal_ar:
        part[:] = ar_from_partials(np.tanh(part))
    return ArimaFit(
        order,
        seasonal,
        ar,
        ma,
        seasonal_ar,
        seasonal_ma,
        float(centre + scale * problem.mean_unit * mean[0]) if with_mean else None,
        -len(values) * (value + offset + 0.5 * math.log(2 * math.pi * math.e)),
        scale * problem.errors / np.sqrt(problem.variances),
        converged,
    )


def standardised(values: FloatArray, with_mean: bool) -> tuple[FloatArray, float, float]:
    """Return the values about their mean (or 0) with unit spread, that centre and that spread."""
    deviations = centred(values[None])[0] if with_mean else values
    centre, largest = float(values[0] - deviations[0]), float(np.abs(deviations).max())
    if not 0 < largest < math.inf:
        raise ValueError("Nothing varies after differencing. Use fewer differences.")
    shrunk = deviations / largest
    spread = math.sqrt((shrunk * shrunk).sum() / (len(values) - with_mean))
    return shrunk / spread, centre, largest * spread


def make_problem(values: FloatArray, order: Order, seasonal: Seasonal, with_mean: bool) -> Problem:
    """Set up the exact likelihood of standardised values."""
    (seasonal_p, _, seasonal_q), period = seasonal
    lags = order.p + order.q + period * (seasonal_p + seasonal_q)
    return Problem(
        values,
        order.p,
        order.q,
        seasonal_p,
        seasonal_q,
        period,
        mean_unit=with_mean * _MEAN_STEP / math.sqrt(len(values)),
        exact=True,
        given=0,
        diffuse_variance=math.inf,
        errors=np.zeros(len(values)),
        variances=np.ones(len(values)),
        work=np.empty((8, 2 * lags + SMALL_STATE + 1)),
    )
