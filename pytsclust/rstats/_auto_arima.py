"""Choose an ARIMA model by the stepwise search of Hyndman and Khandakar (2008).

*Automatic time series forecasting: the forecast package for R*, Journal of Statistical Software
27(3). Tests settle the differences, and then AICc leads from model to neighbouring model.
"""

import math
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from pytsclust._typing import FloatArray
from pytsclust.rstats._acf import autocovariances
from pytsclust.rstats._arima import ArimaFit, Order, Seasonal, arima, differenced
from pytsclust.rstats._arma import ar_product, smallest_root

_KPSS_CRITICAL = 0.463  # at 5%
_STRONG_SEASON = 0.64
_LEAST_ROOT = 1.01
_LONG_SERIES, _LONG_PERIOD = 150, 12  # beyond these, the search is by conditional least squares
_MOVES = ((-1, 0), (0, -1), (1, 0), (0, 1), (-1, -1), (-1, 1), (1, -1), (1, 1))


class _Shape(NamedTuple):
    p: int
    q: int
    seasonal_p: int
    seasonal_q: int
    with_mean: bool

    def neighbours(self) -> Iterator["_Shape"]:
        for ar, ma in _MOVES:
            yield self._replace(seasonal_p=self.seasonal_p + ar, seasonal_q=self.seasonal_q + ma)
        for ar, ma in _MOVES:
            yield self._replace(p=self.p + ar, q=self.q + ma)
        yield self._replace(with_mean=not self.with_mean)


def auto_arima(x: FloatArray, period: int = 1) -> ArimaFit:
    """Return the chosen model. After one difference, its mean is a drift."""
    seasonal_d = int(1 < period < len(x) / 2 and _seasonal_strength(x, period) > _STRONG_SEASON)
    d = _differences_needed(differenced(x, 0, Seasonal(Order(d=seasonal_d), period)))
    most_seasonal = min(2, len(x) // (3 * period)) if period > 1 else 0
    most = min(5, len(x) // 3, period - 1 if most_seasonal else 5)
    limits = _Shape(most, most, most_seasonal, most_seasonal, d + seasonal_d <= 1)

    def fit(shape: _Shape, exact: bool) -> ArimaFit:
        seasonal = Seasonal(Order(shape.seasonal_p, seasonal_d, shape.seasonal_q), period)
        order = Order(shape.p, d, shape.q)
        return arima(x, order, seasonal, with_mean=shape.with_mean, exact=exact)

    def score(shape: _Shape, exact: bool) -> float:
        try:
            return _aicc(fit(shape, exact))
        except ValueError:
            return math.inf

    scores: dict[_Shape, float] = {}
    exact = len(x) <= _LONG_SERIES and period <= _LONG_PERIOD
    starts = [(2, 2, 1, 1), (0, 0, 0, 0), (1, 0, 1, 0), (0, 1, 0, 1)]
    plainest = _Shape(0, 0, 0, 0, False)
    for shape in [*(_Shape(*map(min, each, limits), limits[4]) for each in starts), plainest]:
        scores[shape] = score(shape, exact)
    best = min(scores, key=scores.__getitem__)
    untried = best.neighbours()
    while (step := next(untried, None)) is not None:
        if step not in scores and all(0 <= a <= b for a, b in zip(step, limits, strict=True)):
            scores[step] = score(step, exact)
            if scores[step] < scores[best]:
                best, untried = step, step.neighbours()
    ranked = sorted(scores, key=scores.__getitem__)
    return fit(next((each for each in ranked if score(each, True) < math.inf), plainest), True)


def _aicc(fit: ArimaFit) -> float:
    """Return AICc; infinity for a model with a root on or close to the unit circle."""
    n, k, period = len(fit.residuals), len(fit.coef) + 1, fit.seasonal.period
    sides = ar_product(fit.ar, fit.seasonal_ar, period), -fit.whole_ma
    if n <= k + 1 or not math.isfinite(fit.loglik) or min(map(smallest_root, sides)) < _LEAST_ROOT:
        return math.inf
    return -2 * fit.loglik + 2 * k * n / (n - k - 1)


def _differences_needed(x: FloatArray) -> int:
    """Difference, twice at most, while the KPSS test rejects a stationary level."""
    for count in range(2):
        if np.ptp(x) == 0:
            return count
        x = (x - x.mean()) / np.ptp(x)
        lags = int(3 * math.sqrt(len(x)) / 13)
        [covariances] = autocovariances(x[None], lags)
        long_run = 2 * covariances @ (1 - np.arange(lags + 1) / (lags + 1)) - covariances[0]
        if (np.cumsum(x) ** 2).sum() <= _KPSS_CRITICAL * len(x) ** 2 * long_run:
            return count
        x = np.diff(x)
    return 2


def _seasonal_strength(x: FloatArray, period: int) -> float:
    from statsmodels.tsa.seasonal import STL

    parts = STL(x, period=period, seasonal=11, seasonal_deg=0).fit(inner_iter=2)
    return float(1 - parts.resid.var() / (parts.resid + parts.seasonal).var())
