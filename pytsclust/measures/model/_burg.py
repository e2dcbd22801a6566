"""Maharaj's test from Burg's fits, which hold its level on short and persistent series.

The constants were chosen by simulation; docs/tests.md shows the result on other random numbers.
"""

import math

import numpy as np

from pytsclust.core._jit import jit, jit_sums
from pytsclust.core._panel import Panel
from pytsclust.core._typing import FloatArray, IntArray
from pytsclust.engine._workers import Workers, each_chunk
from pytsclust.measures.model._wald import add_inverse_covariance, quadratic_form, unit_rows
from pytsclust.rstats._ar import default_order_max
from pytsclust.rstats._arma import step_up

_VALUES_A_LAG = 4
# What a lag must add to twice the log-likelihood. Too low an order raises the level and too high a
# one only costs power, so the price of a common lag is below AIC's 2.
_PRICE_IN_COMMON = 1.5
# Choosing a lag because the series differ in it biases the test, so this needs strong evidence.
_PRICE_APART = 10.0
_SHRINKAGE = 3.0
_NO_NOISE = 1e-12  # a share of the variance; further lags would fit rounding errors
_ALMOST_ONE = 1 - 1e-12


def highest_orders(panel: Panel) -> IntArray:
    """Return the highest order at which each series may be fitted."""
    lengths, which = np.unique(panel.lengths, return_inverse=True)
    most = [max(1, min(default_order_max(n), n // _VALUES_A_LAG)) for n in lengths.tolist()]
    return np.array(most, np.int64)[which]


def burg_partials(panel: Panel, lags: int, workers: Workers) -> FloatArray:
    """Return Burg's estimates of each series' first partial autocorrelations."""

    def partials(rows: FloatArray) -> FloatArray:
        out, forward = np.zeros((len(rows), lags)), unit_rows(rows)[1]
        _burg(forward, forward.copy(), out)
        return out

    return each_chunk(panel, partials, lags, workers)


@jit_sums
def _burg(forward: FloatArray, backward: FloatArray, out: FloatArray) -> None:
    for row in range(len(out)):
        for lag in range(1, out.shape[1] + 1):
            later, earlier = forward[row, lag:], backward[row]
            cross = power = 0.0
            for time in range(len(later)):
                cross += later[time] * earlier[time]
                power += later[time] * later[time] + earlier[time] * earlier[time]
            if power < _NO_NOISE:
                break
            partial = out[row, lag - 1] = 2 * cross / power
            for time in range(len(later)):
                error = later[time]
                later[time] -= partial * earlier[time]
                earlier[time] -= partial * error


@jit
def common_orders(
    partials: FloatArray,
    lengths: IntArray,
    highest: IntArray,
    first: IntArray,
    second: IntArray,
    correlations: FloatArray,
    out: IntArray,
) -> None:
    """Fill `out` with the higher of the best orders for one model of a pair, and for two.

    Under the hypothesis, the pooled fit is nearly independent of the gap that is tested.
    Series whose noises have `correlations` repeat each other's evidence, which is discounted.
    """
    for pair in range(len(out)):
        x, y = first[pair], second[pair]
        total = lengths[x] + lengths[y]
        repetition = 1 + correlations[pair] ** 2
        common = apart = 0.0
        best_common = best_apart = -math.inf
        for lag in range(1, min(highest[x], highest[y]) + 1):
            pooled = gain = 0.0
            for series in (x, y):
                partial = partials[series, lag - 1]
                partial += (2 - lag % 2) * (1 - partial * partial) / lengths[series]  # its bias
                pooled += partial * lengths[series] / total
                gain += _gain(partial, lengths[series] - lag)
            apart += gain - _PRICE_APART
            common += _gain(pooled, total - 2 * lag) / repetition - _PRICE_IN_COMMON
            if common > best_common or apart > best_apart:
                out[pair] = lag
            best_common, best_apart = max(best_common, common), max(best_apart, apart)


@jit
def _gain(partial: float, count: int) -> float:
    return -count * math.log1p(-min(partial * partial, _ALMOST_ONE))


@jit
def burg_statistics(
    partials: FloatArray,
    lengths: IntArray,
    first: IntArray,
    second: IntArray,
    orders: IntArray,
    matrix: FloatArray,
    work: FloatArray,
    out: FloatArray,
) -> None:
    """Fill `out` with each pair's Wald statistic, lowering its entry of `orders` while singular."""
    for pair in range(len(out)):
        for k in range(orders[pair], 0, -1):
            orders[pair] = k
            out[pair] = _statistic(partials, lengths, first[pair], second[pair], k, matrix, work)
            if not math.isnan(out[pair]):
                break


@jit
def _statistic(
    partials: FloatArray,
    lengths: IntArray,
    x: int,
    y: int,
    k: int,
    matrix: FloatArray,
    work: FloatArray,
) -> float:
    gap, pooled, ar, diagonal = work[0], work[1], work[2], work[3]
    for row in range(k):
        gap[row] = pooled[row + 1] = 0.0
        for column in range(row + 1):
            matrix[row, column] = 0.0
    for series, sign in ((x, 1.0), (y, -1.0)):
        length = lengths[series]
        _coefficients(partials[series], 1.0, k, ar)
        for lag in range(1, k + 1):
            gap[lag - 1] += sign * ar[lag]
            pooled[lag] += ar[lag] * length / (lengths[x] + lengths[y])
        # The asymptotic variance vanishes at a unit root, and the true one does not.
        _coefficients(partials[series], length / (length + _SHRINKAGE), k, ar)
        add_inverse_covariance(ar, k, 1 / (length - k - 1), diagonal, matrix)
    pooled[0] = -1.0
    for lag in range(1, k + 1):
        gap[lag - 1] -= _bias(pooled, k, lag) * (1 / lengths[x] - 1 / lengths[y])
    return quadratic_form(matrix, k, gap)


@jit
def _coefficients(partials: FloatArray, factor: float, k: int, ar: FloatArray) -> None:
    for lag in range(k):
        ar[lag + 1] = factor * partials[lag]
    step_up(ar[1 : k + 1])


@jit
def _bias(ar: FloatArray, k: int, lag: int) -> float:
    """Return the length times the bias of a coefficient, with the mean unknown; ``ar[0]`` is -1.

    This first-order term, which Burg's fit shares with least squares, is linear in the model.
    """
    bias = -lag * ar[lag]
    for other in range(k + 1):
        bias += (2 - (lag + other) % 2) * (int(other < lag) - int(other > k - lag)) * ar[other]
    return bias
