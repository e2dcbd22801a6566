"""R's ``ar`` by Yule-Walker, for many series of one length at once: a series a row."""

import math
from typing import NamedTuple

import numpy as np

from pytsclust.core._jit import jit
from pytsclust.core._typing import FloatArray, IntArray
from pytsclust.rstats._acf import autocorrelations, durbin_levinson


class AutoRegressions(NamedTuple):
    """One fit a row.

    Attributes
    ----------
    orders
        The chosen orders.
    coefficients
        Padded with zeros to the largest order that was tried.
    unexplained
        The innovation variance as a share of the series' variance, both divided by the length.
        R's ``var.pred`` is that innovation variance times ``T / (T - order - 1)``.
    """

    orders: IntArray
    coefficients: FloatArray
    unexplained: FloatArray


def default_order_max(length: int) -> int:
    return min(length - 1, math.floor(10 * math.log10(length)))


def ar(
    rows: FloatArray, order_max: int | None = None, *, least_order: int = 0, penalty: float = 2.0
) -> AutoRegressions:
    """Fit each row at the order that minimises ``T log(variance) + penalty * order``.

    The default penalty is AIC's, and ``log(T)`` is BIC's. A best order below `least_order` is
    raised to it, so ``least_order=order_max`` fixes the order (R's ``aic=FALSE``).
    """
    count, length = rows.shape
    if order_max is None:
        order_max = default_order_max(length)
    fits = AutoRegressions(np.empty(count, np.int64), np.empty((count, order_max)), np.empty(count))
    correlations = autocorrelations(rows, order_max)
    _fit(correlations, least_order, penalty / length, np.empty(order_max), *fits)
    return fits


@jit
def _fit(
    correlations: FloatArray,
    least_order: int,
    price: float,
    partials: FloatArray,
    orders: IntArray,
    coefficients: FloatArray,
    unexplained: FloatArray,
) -> None:
    order_max = len(partials)
    for row in range(len(orders)):
        durbin_levinson(correlations[row], order_max, coefficients[row], partials)
        best, lowest, criterion = 0, 0.0, 0.0
        for order in range(1, order_max + 1):
            criterion += math.log1p(-partials[order - 1] * partials[order - 1]) + price
            if criterion < lowest:
                best, lowest = order, criterion
        best = orders[row] = max(best, least_order)
        unexplained[row] = durbin_levinson(correlations[row], best, coefficients[row], partials)
        for lag in range(best, order_max):
            coefficients[row, lag] = 0.0
