"""The two unit-root tests that Zhang and Chen set beside the clusterings. Both allow a trend."""

import math

import numpy as np
from statsmodels.tsa.adfvalues import mackinnonp

from pytsclust.core._typing import FloatArray


def dickey_fuller(x: FloatArray) -> float:
    """Return the augmented Dickey-Fuller statistic, with (T - 1)^(1/3) lags."""
    return _regression(x, int((len(x) - 1) ** (1 / 3)))[0]


def phillips_perron(x: FloatArray) -> float:
    """Return Phillips and Perron's Z(t), with 4 (T / 100)^(1/4) lags."""
    t, leverage, residuals = _regression(x, 0)
    n = len(residuals)
    lags = int(4 * (n / 100) ** 0.25)
    variance, *covariances = (residuals[h:] @ residuals[: n - h] / n for h in range(lags + 1))
    long_run = variance + 2 * np.dot(1 - np.arange(1, lags + 1) / (lags + 1), covariances)
    return float(t * variance**0.5 - (long_run - variance) * n * leverage / 2) / math.sqrt(long_run)


def rejects_unit_root(statistic: float) -> bool:
    """Test at the level 0.05."""
    return bool(mackinnonp(statistic, "ct") < 0.05)


def _regression(x: FloatArray, lags: int) -> tuple[float, float, FloatArray]:
    """Regress each change on the last level, a line and earlier changes.

    Return the level's t ratio, its standard error under unit noise, and the residuals.
    """
    windows = np.lib.stride_tricks.sliding_window_view(np.diff(x), lags + 1)
    n, changes = len(windows), windows[:, -1]
    design = np.column_stack([x[lags:-1], np.ones(n), np.arange(n), windows[:, :-1]])
    coefficients = np.linalg.lstsq(design, changes)[0]
    residuals = changes - design @ coefficients
    leverage = math.sqrt(np.linalg.inv(design.T @ design)[0, 0])
    noise = math.sqrt(residuals @ residuals / (n - design.shape[1]))
    return float(coefficients[0]) / (leverage * noise), leverage, residuals
