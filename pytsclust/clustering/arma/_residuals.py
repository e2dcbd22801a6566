"""Conditional sums of squares of many ARMA models on many channels, and their derivatives.

A model is a row of coefficients: the constant, then AR, then MA. Its residuals start after the
given values, from a past of zeros, as in R's ``arima(method="CSS")``.
"""

import math
from typing import NamedTuple, Protocol

import numpy as np

from pytsclust.clustering.arma._channels import Channels
from pytsclust.core._jit import jit, jit_sums
from pytsclust.core._typing import FloatArray, IntArray
from pytsclust.rstats._arma import step_down


class Pairs(NamedTuple):
    """Which model is run on which channel."""

    model: IntArray
    channel: IntArray

    def take(self, chosen: IntArray | slice) -> "Pairs":
        return Pairs(self.model[chosen], self.channel[chosen])


class Residuals(Protocol):
    """The residuals of ARMA(p, q) models on a set of channels."""

    channels: Channels
    p: int
    q: int

    def squares(self, models: FloatArray, pairs: Pairs) -> FloatArray:
        """Return each pair's sum of squares; infinity if the MA part is not invertible."""
        ...

    def products(
        self, models: FloatArray, pairs: Pairs, weights: FloatArray, origins: FloatArray
    ) -> FloatArray:
        """Return for each model the weighted cross-products of its regressors and residuals.

        The regressors are minus the derivatives of the residuals. Lagged values are measured from
        the model's origin, lest a high level make them look like the constant.
        """
        ...


def residuals_of(channels: Channels, p: int, q: int) -> Residuals:
    return Recursive(channels, p, q) if q else _Autoregressive(channels, p)


class _Autoregressive:
    """Works from each channel's cross-products, so that its length costs nothing after the start.

    They are held as a triangular square root: p + 2 rows with the same sums of squares as the data.
    The cross-products themselves would lose twice as many digits on a smooth series.
    """

    def __init__(self, channels: Channels, p: int) -> None:
        self.channels, self.p, self.q = channels, p, 0
        self._roots = np.zeros((len(channels.levels), p + 2, p + 2))
        scratch = np.empty((p + 2, channels.counts.max()))
        _triangles(channels.values, channels.offsets, channels.given, scratch, self._roots)

    def squares(self, models: FloatArray, pairs: Pairs) -> FloatArray:
        out = np.empty(len(pairs.model))
        _ar_squares(self._roots, self.channels.levels, models, *pairs, out)
        return out

    def products(
        self, models: FloatArray, pairs: Pairs, weights: FloatArray, origins: FloatArray
    ) -> FloatArray:
        out, scratch = np.zeros((len(models), self.p + 2, self.p + 2)), np.empty(self.p + 2)
        levels = self.channels.levels
        _ar_products(self._roots, levels, models, *pairs, weights, origins, scratch, out)
        return out


class Recursive:
    """Runs the MA recursion along each channel."""

    def __init__(self, channels: Channels, p: int, q: int) -> None:
        self.channels, self.p, self.q = channels, p, q
        self.data = channels.values, channels.offsets, channels.levels, channels.given, p
        self.longest = int(channels.counts.max())

    def squares(self, models: FloatArray, pairs: Pairs) -> FloatArray:
        out, scratch = np.empty(len(pairs.model)), np.empty(max(self.longest, self.q))
        _arma_squares(*self.data, models, *pairs, scratch, out)
        return out

    def products(
        self, models: FloatArray, pairs: Pairs, weights: FloatArray, origins: FloatArray
    ) -> FloatArray:
        return self.weighted_products(models, pairs, weights, origins, np.full(len(models), np.inf))

    def weighted_products(
        self,
        models: FloatArray,
        pairs: Pairs,
        weights: FloatArray,
        origins: FloatArray,
        spreads: FloatArray,
    ) -> FloatArray:
        """Return `products`, in which a time with residual e counts ``1 / (1 + e^2 / spread)``."""
        width = self.p + self.q + 2
        out, scratch = np.zeros((len(models), width, width)), np.empty((width, self.longest))
        _arma_products(*self.data, models, *pairs, weights, origins, spreads, scratch, out)
        return out


@jit_sums
def _dot(x: FloatArray, y: FloatArray, count: int) -> float:
    total = 0.0
    for time in range(count):
        total += x[time] * y[time]
    return total


@jit
def _triangles(
    values: FloatArray, offsets: IntArray, given: int, columns: FloatArray, out: FloatArray
) -> None:
    """Find R in the QR decomposition of (1, lags 1..p, value), by modified Gram-Schmidt."""
    width = len(columns)
    for channel in range(len(out)):
        first = offsets[channel] + given
        count = offsets[channel + 1] - first
        for column in range(width):
            lagged = values[first - column % (width - 1) :]
            for time in range(count):
                columns[column, time] = lagged[time] if column else 1.0
        for row in range(width):
            square = _dot(columns[row], columns[row], count)
            if square == 0:
                continue
            out[channel, row, row] = norm = math.sqrt(square)
            for column in range(row + 1, width):
                slope = _dot(columns[row], columns[column], count) / square
                out[channel, row, column] = slope * norm
                for time in range(count):
                    columns[column, time] -= slope * columns[row, time]


@jit
def _constant(model: FloatArray, p: int, level: float) -> float:
    """Return the model's constant for a channel from which `level` was subtracted."""
    gain = 1.0
    for lag in range(1, p + 1):
        gain -= model[lag]
    return model[0] - gain * level


@jit
def _ar_squares(
    roots: FloatArray,
    levels: FloatArray,
    models: FloatArray,
    model_of: IntArray,
    channel_of: IntArray,
    out: FloatArray,
) -> None:
    p = models.shape[1] - 1
    for pair in range(len(out)):
        model, channel = model_of[pair], channel_of[pair]
        constant = _constant(models[model], p, levels[channel])
        total = 0.0
        for row in range(p + 2):
            residual = roots[channel, row, p + 1] - constant * roots[channel, row, 0]
            for lag in range(max(row, 1), p + 1):
                residual -= models[model, lag] * roots[channel, row, lag]
            total += residual * residual
        out[pair] = total


@jit
def _ar_products(
    roots: FloatArray,
    levels: FloatArray,
    models: FloatArray,
    model_of: IntArray,
    channel_of: IntArray,
    weights: FloatArray,
    origins: FloatArray,
    terms: FloatArray,
    out: FloatArray,
) -> None:
    p = models.shape[1] - 1
    for pair in range(len(weights)):
        model, channel = model_of[pair], channel_of[pair]
        constant = _constant(models[model], p, levels[channel])
        shift = levels[channel] - origins[model]
        for row in range(p + 2):
            terms[0] = one = roots[channel, row, 0]
            residual = roots[channel, row, p + 1] - constant * one
            for lag in range(1, p + 1):
                residual -= models[model, lag] * roots[channel, row, lag]
                terms[lag] = roots[channel, row, lag] + shift * one
            terms[p + 1] = residual
            for i in range(row, p + 2):  # the terms before `row` are 0
                weighted = weights[pair] * terms[i]
                for j in range(row, p + 2):
                    out[model, i, j] += weighted * terms[j]


@jit
def is_invertible(model: FloatArray, p: int, scratch: FloatArray) -> bool:
    """Tell whether the MA part of a model is invertible, so that its residuals stay bounded."""
    q = len(model) - 1 - p
    for lag in range(q):
        scratch[lag] = -model[1 + p + lag]
    return step_down(scratch[:q])


@jit
def fill_residuals(
    series: FloatArray, given: int, p: int, level: float, model: FloatArray, out: FloatArray
) -> int:
    """Put the residuals of a channel at the start of `out`, and return their number."""
    count, constant = len(series) - given, _constant(model, p, level)
    for time in range(count):
        out[time] = -constant
    for lag in range(p + 1):
        lagged, factor = series[given - lag :], -model[lag] if lag else 1.0
        for time in range(count):
            out[time] += factor * lagged[time]
    _undo_ma(model[p + 1 :], count, out)
    return count


@jit
def _undo_ma(ma: FloatArray, count: int, terms: FloatArray) -> None:
    if not len(ma):
        return
    previous = 0.0  # in a register: this chain sets the pace
    for time in range(count):
        term = terms[time]
        for lag in range(1, min(len(ma), time)):
            term -= ma[lag] * terms[time - 1 - lag]
        terms[time] = previous = term - ma[0] * previous


@jit
def _arma_squares(
    values: FloatArray,
    offsets: IntArray,
    levels: FloatArray,
    given: int,
    p: int,
    models: FloatArray,
    model_of: IntArray,
    channel_of: IntArray,
    scratch: FloatArray,
    out: FloatArray,
) -> None:
    for pair in range(len(out)):
        model, channel = model_of[pair], channel_of[pair]
        if not is_invertible(models[model], p, scratch):
            out[pair] = np.inf
            continue
        series = values[offsets[channel] : offsets[channel + 1]]
        fill_residuals(series, given, p, levels[channel], models[model], scratch)
        out[pair] = _dot(scratch, scratch, len(series) - given)


@jit
def _arma_products(
    values: FloatArray,
    offsets: IntArray,
    levels: FloatArray,
    given: int,
    p: int,
    models: FloatArray,
    model_of: IntArray,
    channel_of: IntArray,
    weights: FloatArray,
    origins: FloatArray,
    spreads: FloatArray,
    columns: FloatArray,
    out: FloatArray,
) -> None:
    last = models.shape[1]
    for pair in range(len(weights)):
        model, channel = model_of[pair], channel_of[pair]
        series = values[offsets[channel] : offsets[channel + 1]]
        count, shift = len(series) - given, levels[channel] - origins[model]
        fill_residuals(series, given, p, levels[channel], models[model], columns[last])
        for column in range(last):
            for time in range(count):
                if column > p:
                    then = time - (column - p)
                    columns[column, time] = columns[last, then] if then >= 0 else 0.0
                else:
                    columns[column, time] = series[given + time - column] + shift if column else 1.0
            _undo_ma(models[model, p + 1 :], count, columns[column])
        if spreads[model] < np.inf:
            for time in range(count):
                root = 1 / math.sqrt(1 + columns[last, time] ** 2 / spreads[model])
                for column in range(last + 1):
                    columns[column, time] *= root
        for i in range(last + 1):
            for j in range(i + 1):
                out[model, i, j] += weights[pair] * _dot(columns[i], columns[j], count)
                out[model, j, i] = out[model, i, j]
