"""Bootstrap forecasts from a parametric model, by resampling its residuals."""

import importlib
import math
import warnings
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from itertools import product
from typing import Any

import numpy as np

from pytsclust.core._checks import Choice
from pytsclust.core._typing import FloatArray, IntArray
from pytsclust.rstats._arima import ArimaFit
from pytsclust.rstats._arma import ar_product, psi_weights
from pytsclust.rstats._auto_arima import auto_arima

_LONGEST_ETS_PERIOD = 24
_SMOOTHING_RESULTS = {"ETSResults", "HoltWintersResults"}
_LINEAR_RESULTS = {"MLEResults", "AutoRegResults"}


def check_model(name: str, value: Any) -> Any:
    if isinstance(value, str):
        return Choice("ets", "arima")(name, value)
    kinds = _kinds(value)
    if not kinds & (_SMOOTHING_RESULTS | _LINEAR_RESULTS):
        raise TypeError(
            f'{name} must be "ets", "arima", or what fit() returns for statsmodels\' ARIMA, '
            f"AutoReg, exponential smoothing or state space models; not {type(value).__name__}."
        )
    if np.squeeze(value.resid).ndim != 1 or getattr(value.model, "exog", None) is not None:
        # ARIMA keeps its constant and trend as regressors, and can continue those by itself.
        try:
            usable = np.size(value.forecast(1)) == 1
        except ValueError:
            usable = False
        if not usable:
            raise ValueError(f"{name} must be a model of one series, with no outside regressors.")
    return value


def residual_count(model: Any, x: FloatArray) -> int:
    return len(x if isinstance(model, str) else _residuals(model))


def model_forecasts(model: Any, x: FloatArray, period: int, picks: IntArray) -> FloatArray:
    """Return the last value of each path. A row of `picks` says which residuals drive a path."""
    horizon = picks.shape[1]
    if model == "arima":
        fit = auto_arima(x, period)
        residuals = np.append(np.zeros(len(x) - len(fit.residuals)), fit.residuals)
        centre = _arima_forecast(fit, x, residuals, horizon)
        weights = psi_weights(fit.whole_ar, fit.whole_ma, horizon - 1)
    else:
        # In a large or small unit, statsmodels' optimiser stops at its starting level.
        unit = float(x.std()) if model == "ets" else 1.0
        fitted = _auto_ets(x / unit, period) if model == "ets" else model
        residuals = _residuals(fitted)
        if _kinds(fitted) & _SMOOTHING_RESULTS:
            errors = (residuals - residuals.mean())[picks].T
            paths = fitted.simulate(
                horizon, anchor="end", repetitions=len(picks), random_errors=errors
            )
            return unit * np.asarray(paths).reshape(horizon, -1)[-1]
        centre = np.asarray(fitted.forecast(horizon))[-1]
        weights = _responses(fitted, horizon - 1)
    errors = (residuals - residuals.mean())[picks]
    return centre + np.einsum("ij,j->i", errors, np.append(weights[::-1], 1))


@contextmanager
def quiet_fitting(models: Sequence[Any]) -> Iterator[None]:
    """Silence what statsmodels says about candidates that lose, and about missing dates."""
    if all(model == "arima" for model in models):
        yield
        return
    importlib.import_module("statsmodels.tsa.exponential_smoothing.ets")  # this sets filters
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        yield


def _kinds(result: Any) -> set[str]:
    """Name the classes of a statsmodels result, without the cost of importing them."""
    return {kind.__name__ for kind in type(getattr(result, "_results", result)).__mro__}


def _residuals(fitted: Any) -> FloatArray:
    """Return the forecast errors, less the first ones of a diffuse start, and any gaps."""
    start = max(getattr(fitted, "loglikelihood_burn", 0), getattr(fitted, "nobs_diffuse", 0))
    residuals = np.asarray(fitted.resid, np.float64)[start:]
    return residuals[np.isfinite(residuals)]


def _responses(fitted: Any, count: int) -> FloatArray:
    """Return what a forecast error of 1 adds to each of the next `count` values."""
    if "AutoRegResults" in _kinds(fitted):
        lags = np.array(fitted.model.ar_lags or [], np.int64)
        ar = np.zeros(lags.max(initial=0))
        ar[lags - 1] = np.asarray(fitted.params)[len(fitted.params) - len(lags) :]
        return psi_weights(ar, np.empty(0), count)
    system = fitted.filter_results
    state, responses = system.kalman_gain[:, 0, -1], np.empty(count)
    for step in range(count):
        responses[step] = system.design[0, :, -1] @ state
        state = system.transition[:, :, -1] @ state
    return responses


def _arima_forecast(fit: ArimaFit, x: FloatArray, residuals: FloatArray, horizon: int) -> float:
    ar, ma = fit.whole_ar, fit.whole_ma
    stationary = ar_product(fit.ar, fit.seasonal_ar, fit.seasonal.period)
    constant = (fit.mean or 0.0) * (1 - stationary.sum())
    values, errors = np.append(x, np.zeros(horizon)), np.append(residuals, np.zeros(horizon))
    for time in range(len(x), len(values)):
        past, shocks = values[:time][::-1][: len(ar)], errors[:time][::-1][: len(ma)]
        values[time] = constant + past @ ar[: len(past)] + shocks @ ma[: len(shocks)]
    return float(values[-1])


def _auto_ets(x: FloatArray, period: int) -> Any:
    """Fit the stable exponential smoothing models, and return the one with the least AICc."""
    from statsmodels.tsa.exponential_smoothing.ets import ETSModel

    forms = ["add", "mul"] if x.min() > 0 else ["add"]
    seasonal = 1 < period <= _LONGEST_ETS_PERIOD and len(x) >= 2 * period
    trends = [(None, False), ("add", False), ("add", True)]
    best, least = None, math.inf
    for error, (trend, damped), season in product(forms, trends, [None, *forms * seasonal]):
        if (error, season) == ("add", "mul"):
            continue
        try:
            model = ETSModel(x, error, trend, damped, season, period if season else None)
            fitted = model.fit(disp=False)
        except ValueError:  # too few values for this form
            continue
        if fitted.aicc < least:
            best, least = fitted, fitted.aicc
    if best is None:
        raise ValueError('No exponential smoothing model fits it. Try "arima", or no models.')
    return best
