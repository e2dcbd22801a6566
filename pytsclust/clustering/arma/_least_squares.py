"""Weighted conditional least squares for many ARMA models at once, by Gauss-Newton steps."""

from typing import NamedTuple

import numpy as np

from pytsclust.clustering.arma._residuals import Pairs, Residuals
from pytsclust.core._typing import FloatArray

_RIDGE = 1e-13  # keeps collinear regressors solvable
_WORTH_A_STEP = 1e-15
# A step that fails is tried again with the MA part held back more. With that part fixed the
# residuals are linear in the rest, so the last try is plain least squares and cannot do harm.
_DAMPINGS = (0.0, 1e-3, 0.03, 0.3, 1.0, 4.0, 30.0, 1e3, 1e12)
_FIRST_MA_STEPS = 6


class Estimates(NamedTuple):
    """A row of coefficients and a noise variance for each model."""

    models: FloatArray
    variances: FloatArray


def fit_afresh(residuals: Residuals, pairs: Pairs, floors: FloatArray) -> Estimates:
    """Fit a model for each of `floors` to its channels: exactly if it is AR, roughly if not."""
    count, weights = len(floors), np.ones(len(pairs.model))
    models = np.zeros((count, 1 + residuals.p + residuals.q))
    models[:, 0] = _mean_levels(residuals, pairs, weights, count)
    estimates = improve(residuals, Estimates(models, floors), pairs, weights, floors, hold_ma=True)
    for _ in range(_FIRST_MA_STEPS if residuals.q else 0):
        estimates = improve(residuals, estimates, pairs, weights, floors)
    return estimates


def improve(
    residuals: Residuals,
    old: Estimates,
    pairs: Pairs,
    weights: FloatArray,
    floors: FloatArray,
    *,
    hold_ma: bool = False,
) -> Estimates:
    """Take one step for each model, never to a larger sum of squares or a non-invertible MA part.

    Variances stay at or above `floors`. A model with no pairs stays as it is.
    """
    count, width = old.models.shape
    ar, diagonal = slice(1, 1 + residuals.p), np.arange(width)
    origins = _mean_levels(residuals, pairs, weights, count)
    sizes = np.bincount(pairs.model, weights * residuals.channels.counts[pairs.channel], count)
    products = residuals.products(old.models, pairs, weights, origins)
    squares = products[:, -1, -1]

    # A regressor that is no more than rounding noise must not be scaled up into a real one.
    norms = products[:, diagonal, diagonal]
    norms[:, 1:] += (sizes * floors)[:, None]
    scales = np.sqrt(np.where(norms > 0, norms, 1))
    system = products[:, :-1, :-1] / (scales[:, :, None] * scales[:, None, :])
    slopes = products[:, :-1, -1] / scales

    models, pending = old.models.copy(), sizes > 0
    for damping in _DAMPINGS[-1:] if hold_ma or not residuals.q else _DAMPINGS:
        system[:, diagonal, diagonal] = 1 + _RIDGE + damping * (diagonal > residuals.p)
        solution = np.linalg.solve(system, slopes[:, :, None])[:, :, 0]
        pending &= (solution * slopes).sum(axis=1) > _WORTH_A_STEP * squares
        if not pending.any():
            break
        step = solution / scales
        step[:, 0] -= origins * step[:, ar].sum(axis=1)
        trial = old.models + step
        tried = slice(None) if pending.all() else np.flatnonzero(pending[pairs.model])
        some = pairs.take(tried)
        found = np.bincount(some.model, weights[tried] * residuals.squares(trial, some), count)
        better = pending & (found < squares)
        models[better], squares[better] = trial[better], found[better]
        pending &= ~better
    variances = np.divide(squares, sizes, out=old.variances.copy(), where=sizes > 0)
    return Estimates(models, np.maximum(variances, floors))


def _mean_levels(residuals: Residuals, pairs: Pairs, weights: FloatArray, count: int) -> FloatArray:
    totals = np.bincount(pairs.model, weights, count)
    sums = np.bincount(pairs.model, weights * residuals.channels.levels[pairs.channel], count)
    return sums / np.where(totals > 0, totals, 1)
