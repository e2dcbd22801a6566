"""Student's t noise for the mixture, and a check on whether Gaussian noise will do."""

import math

import numpy as np
import scipy

from pytsclust.clustering.arma._em import Mixture, Problem
from pytsclust.clustering.arma._least_squares import Estimates, improve
from pytsclust.clustering.arma._residuals import (
    Pairs,
    Recursive,
    Residuals,
    fill_residuals,
    is_invertible,
)
from pytsclust.core._jit import jit_sums
from pytsclust.core._typing import FloatArray, IntArray

_LEAST_FREEDOM, _FIRST_FREEDOM, _MOST_FREEDOM = 1.0, 8.0, 200.0
_STEP_SHARES = (1.0, 0.5, 0.2, 0.05)
_LONGEST_STEP = 2.0  # in the logarithm of the squared scale
_WORTH_A_STEP = 1e-9  # in the log-likelihood
# Tails count as heavy if the excess kurtosis is this large, and this many standard errors from 0.
_HEAVY, _CERTAIN = 0.5, 5.0


class StudentProblem(Problem):
    """A mixture whose noise is t, with a scale and degrees of freedom for each model.

    The "variances" of its estimates are the squared scales.
    """

    def deviances(self, mixture: Mixture) -> FloatArray:
        (models, scales), freedom = mixture.estimates, freedom_of(mixture)
        logs = _Downweighted(self.residuals, scales * freedom).sums(models, self._pairs)[0]
        counts = self.residuals.channels.counts[: self.n_series]
        tails = (freedom + 1)[:, None] * logs.reshape(len(models), -1)
        return _constants(scales, freedom)[:, None] * counts + tails

    def maximise(self, mixture: Mixture, posterior: FloatArray) -> Mixture:
        pairs, weights = self._weighted_pairs(posterior)
        scales, freedom = mixture.estimates.variances, freedom_of(mixture)
        residuals = _Downweighted(self.residuals, scales * freedom)
        models = improve(residuals, mixture.estimates, pairs, weights, self.floors).models
        scales, freedom = self._better_noise(models, scales, freedom, pairs, weights)
        return Mixture(posterior.mean(axis=1), Estimates(models, scales), freedom)

    def _better_noise(
        self,
        models: FloatArray,
        scales: FloatArray,
        freedom: FloatArray,
        pairs: Pairs,
        weights: FloatArray,
    ) -> tuple[FloatArray, FloatArray]:
        """Take a step of Fisher scoring, never to a lower likelihood. EM's own step crawls."""
        count = len(models)
        sizes = np.bincount(
            pairs.model, weights * self.residuals.channels.counts[pairs.channel], count
        )

        def totals(scales: FloatArray, freedom: FloatArray, wanted: np.ndarray) -> FloatArray:
            chosen = np.flatnonzero(wanted[pairs.model])
            some = pairs.take(chosen)
            sums = _Downweighted(self.residuals, scales * freedom).sums(models, some)
            logs, shares = (np.bincount(some.model, weights[chosen] * each, count) for each in sums)
            deviances = sizes * _constants(scales, freedom) + (freedom + 1) * logs
            return np.array([deviances, logs, shares])

        pending = sizes > 0
        deviances, *sums = totals(scales, freedom, pending)
        logs, shares = sums / np.where(pending, sizes, 1)
        in_scale, in_tail, promise = _scoring_step(freedom, logs, shares)
        pending &= sizes * promise > _WORTH_A_STEP
        for share in _STEP_SHARES:
            if not pending.any():
                break
            new_scales = np.maximum(scales * np.exp(share * pending * in_scale), self.floors)
            new_freedom = 1 / (1 / freedom + share * pending * in_tail)
            better = pending & (totals(new_scales, new_freedom, pending)[0] < deviances)
            scales = np.where(better, new_scales, scales)
            freedom = np.where(better, new_freedom, freedom)
            pending &= ~better
        return scales, freedom


def freedom_of(mixture: Mixture) -> FloatArray:
    """Return each model's degrees of freedom. A start, made by least squares, has none yet."""
    if mixture.freedom is None:
        return np.full(len(mixture.estimates.variances), _FIRST_FREEDOM)
    return mixture.freedom


def _constants(scales: FloatArray, freedom: FloatArray) -> FloatArray:
    """Return minus twice the logarithm of the density at 0."""
    return np.log(scales * freedom) + 2 * scipy.special.betaln(freedom / 2, 0.5)


def _scoring_step(
    v: FloatArray, logs: FloatArray, shares: FloatArray
) -> tuple[FloatArray, FloatArray, FloatArray]:
    """Return steps in log(scale^2) and 1 / v, and the slope of the log-likelihood along them.

    `v` are the degrees of freedom, and `logs` and `shares` the means of `_Downweighted.sums`.
    """
    digammas, trigammas = (
        scipy.special.polygamma(n, (v + 1) / 2) - scipy.special.polygamma(n, v / 2) for n in (0, 1)
    )
    by_scale = ((v + 1) * shares - 1) / 2
    by_tail = -(v**2) * ((digammas - logs) / 2 + by_scale / v)
    of_scale, between = v / (2 * (v + 3)), v**2 / ((v + 1) * (v + 3))
    of_tail = -(v**4) * (trigammas / 4 + (v + 5) / (2 * v * (v + 1) * (v + 3)))
    in_tail = (by_tail - between * by_scale / of_scale) / (of_tail - between**2 / of_scale)
    # A far outlier makes the score huge, so the degrees of freedom may at most be halved.
    highest = np.minimum(1 / _LEAST_FREEDOM, 2 / v + 0.05)
    in_tail = np.clip(1 / v + in_tail, 1 / _MOST_FREEDOM, highest) - 1 / v
    in_scale = np.clip((by_scale - between * in_tail) / of_scale, -_LONGEST_STEP, _LONGEST_STEP)
    return in_scale, in_tail, in_scale * by_scale + in_tail * by_tail


class _Downweighted(Recursive):
    """Residuals whose "square" is ``s log(1 + e^2 / s)``, for each model's spread ``s``.

    Least squares with weights ``1 / (1 + e^2 / s)`` lowers that, and so raises the likelihood.
    """

    def __init__(self, residuals: Residuals, spreads: FloatArray) -> None:
        super().__init__(residuals.channels, residuals.p, residuals.q)
        self._spreads = spreads

    def sums(self, models: FloatArray, pairs: Pairs) -> FloatArray:
        """Return each pair's sums of ``log(1 + z)`` and ``z / (1 + z)``, for ``z = e^2 / s``."""
        out, scratch = np.empty((2, len(pairs.model))), np.empty(max(self.longest, self.q))
        _tail_sums(*self.data, models, *pairs, self._spreads, scratch, out)
        return out

    def squares(self, models: FloatArray, pairs: Pairs) -> FloatArray:
        return self._spreads[pairs.model] * self.sums(models, pairs)[0]

    def products(
        self, models: FloatArray, pairs: Pairs, weights: FloatArray, origins: FloatArray
    ) -> FloatArray:
        out = self.weighted_products(models, pairs, weights, origins, self._spreads)
        out[:, -1, -1] = np.bincount(pairs.model, weights * self.squares(models, pairs), len(out))
        return out


@jit_sums
def _tail_sums(
    values: FloatArray,
    offsets: IntArray,
    levels: FloatArray,
    given: int,
    p: int,
    models: FloatArray,
    model_of: IntArray,
    channel_of: IntArray,
    spreads: FloatArray,
    scratch: FloatArray,
    out: FloatArray,
) -> None:
    for pair in range(len(model_of)):
        model, channel = model_of[pair], channel_of[pair]
        if not is_invertible(models[model], p, scratch):
            out[0, pair] = out[1, pair] = np.inf
            continue
        series = values[offsets[channel] : offsets[channel + 1]]
        count = fill_residuals(series, given, p, levels[channel], models[model], scratch)
        precision, logs, rest = 1 / spreads[model], 0.0, 0.0
        for start in range(0, count, 128):
            # One logarithm of a product is many times faster than one for each factor.
            part, product = scratch[start : min(start + 128, count)], 1.0
            for time in range(len(part)):
                factor = 1 + part[time] * part[time] * precision
                product *= factor
                rest += 1 / factor
            if product < np.inf:
                logs += math.log(product)
            else:
                for residual in part:
                    logs += math.log1p(residual * residual * precision)
        out[0, pair], out[1, pair] = logs, count - rest


def heavy_tails(
    walk: Recursive, models: FloatArray, labels: IntArray, floors: FloatArray
) -> float | None:
    """Return the excess kurtosis of the residuals if it is clearly too large for Gaussian noise.

    Each series is standardised by itself, so that unequal variances do not count as tails.
    """
    channels = walk.channels
    model_of = (labels * channels.n_variables + np.arange(channels.n_variables)[:, None]).ravel()
    kurtoses, floors = np.empty(len(model_of)), np.repeat(floors, channels.n_series)
    _kurtoses(*walk.data, models, model_of, floors, np.empty(walk.longest), kurtoses)
    usable = np.isfinite(kurtoses) & (channels.counts > 3)
    if not usable.any():
        return None
    n = channels.counts[usable].astype(np.float64)
    excess = np.average(kurtoses[usable] - 3 * (n - 1) / (n + 1), weights=n)
    variances = 24 * n * (n - 2) * (n - 3) / ((n + 1) ** 2 * (n + 3) * (n + 5))
    error = np.sqrt(variances @ n**2) / n.sum()
    return float(excess) if excess > max(_HEAVY, _CERTAIN * error) else None


@jit_sums
def _kurtoses(
    values: FloatArray,
    offsets: IntArray,
    levels: FloatArray,
    given: int,
    p: int,
    models: FloatArray,
    model_of: IntArray,
    floors: FloatArray,
    scratch: FloatArray,
    out: FloatArray,
) -> None:
    """Fill `out` for each channel; NaN if its residuals are only rounding errors."""
    for channel in range(len(out)):
        model, series = model_of[channel], values[offsets[channel] : offsets[channel + 1]]
        count = fill_residuals(series, given, p, levels[channel], models[model], scratch)
        mean = variance = fourth = 0.0
        for time in range(count):
            mean += scratch[time] / count
        for time in range(count):
            variance += (scratch[time] - mean) ** 2 / count
        for time in range(count):
            fourth += ((scratch[time] - mean) ** 2 / variance) ** 2
        out[channel] = fourth / count if variance > floors[channel] else math.nan
