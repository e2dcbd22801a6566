"""The Gaussian likelihood of a seasonal ARMA model, exact or conditional, as kernels.

The exact form is a Kalman filter by the Chandrasekhar recursions of Morf, Sidhu and Kailath
(1974), which start from the autocovariances and update three vectors where the plain filter
updates a matrix. The state holds the forecasts of the next values.
"""

import math
from typing import NamedTuple

import numpy as np

from pytsclust.core._jit import jit
from pytsclust.core._typing import FloatArray
from pytsclust.rstats._arma import fill_autocovariances, step_up

SMALL_STATE = 3
_SETTLED = 1e-18  # a squared change in the filter that no longer shows in a double


class Problem(NamedTuple):
    """A series with the shape of its model. The parameters are AR, MA, seasonal AR and MA, mean.

    Attributes
    ----------
    mean_unit
        What a last parameter of 1 adds to the mean; 0 for a model with no mean.
    exact
        If so, AR parameters are the inverse tanh of partial autocorrelations. If not, they are the
        coefficients, and innovations before the first full window count as 0.
    given
        This many first values are conditioned on.
    diffuse_variance
        So are values whose forecast variance is at least this many innovation variances.
    errors, variances
        Filled with each value's forecast error, and its variance in innovation variances.
    work
        8 rows, each longer than twice the two multiplied-out polynomials together.
    """

    values: FloatArray
    p: int
    q: int
    seasonal_p: int
    seasonal_q: int
    period: int
    mean_unit: float
    exact: bool
    given: int
    diffuse_variance: float
    errors: FloatArray
    variances: FloatArray
    work: FloatArray


@jit
def objective(parameters: FloatArray, problem: Problem) -> float:
    """Return minus the log-likelihood a value, at the best variance and without its constant."""
    p, q, period, work = problem.p, problem.q, problem.period, problem.work
    own = work[2]
    for index in range(len(parameters)):
        own[index] = parameters[index]
    split = p + q + problem.seasonal_p
    if problem.exact:
        _make_stationary(own[:p])
        _make_stationary(own[p + q : split])
    ar = work[0][: p + period * problem.seasonal_p]
    ma = work[1][: q + period * problem.seasonal_q]
    _multiply(own[:p], own[p + q : split], period, -1.0, ar)
    _multiply(own[p : p + q], own[split : split + problem.seasonal_q], period, 1.0, ma)
    mean = problem.mean_unit * parameters[-1] if problem.mean_unit else 0.0

    values, errors, variances = problem.values, problem.errors, problem.variances
    if not problem.exact:
        return 0.5 * math.log(_conditional_variance(values, mean, ar, ma, errors))
    covariances = work[2][: max(len(ar), len(ma), SMALL_STATE) + 1]
    if not fill_autocovariances(ar, ma, work[5:], covariances):
        return np.inf
    if len(covariances) == SMALL_STATE + 1:
        filter_small(values, mean, ar, covariances, errors, variances)
    else:
        filter_any(values, mean, ar, covariances, work[3:], errors, variances)
    return _profile(errors, variances, problem.given, problem.diffuse_variance)


@jit
def _make_stationary(parameters: FloatArray) -> None:
    for index in range(len(parameters)):
        parameters[index] = math.tanh(parameters[index])
    step_up(parameters)


@jit
def _multiply(
    plain: FloatArray, seasonal: FloatArray, period: int, sign: float, out: FloatArray
) -> None:
    for lag in range(len(out)):
        out[lag] = plain[lag] if lag < len(plain) else 0.0
    for season in range(len(seasonal)):
        start = (season + 1) * period
        out[start - 1] += seasonal[season]
        for lag in range(len(plain)):
            out[start + lag] += sign * plain[lag] * seasonal[season]


@jit
def _conditional_variance(
    values: FloatArray, mean: float, ar: FloatArray, ma: FloatArray, errors: FloatArray
) -> float:
    total = 0.0
    for time in range(len(ar), len(values)):
        error = values[time] - mean
        for lag in range(len(ar)):
            error -= ar[lag] * (values[time - 1 - lag] - mean)
        for lag in range(min(len(ma), time - len(ar))):
            error -= ma[lag] * errors[time - 1 - lag]
        errors[time] = error
        total += error * error
    return total / (len(values) - len(ar))


@jit
def filter_any(
    values: FloatArray,
    mean: float,
    ar: FloatArray,
    covariances: FloatArray,
    work: FloatArray,
    errors: FloatArray,
    variances: FloatArray,
) -> None:
    """Fill in the forecast errors and their variances, for a state of any size."""
    size = len(covariances) - 1
    state, gain, change = work[0], work[1], work[2]
    for lag in range(size):
        state[lag] = 0.0
        gain[lag] = change[lag] = covariances[lag + 1]
    variance, moving = covariances[0], True
    for time in range(len(values)):
        error = values[time] - mean - state[0]
        errors[time], variances[time] = error, variance
        state[size] = change[size] = 0.0
        for lag in range(len(ar)):
            state[size] += ar[lag] * state[size - 1 - lag]
        step = error / variance
        for lag in range(size):
            state[lag] = state[lag + 1] + gain[lag] * step
        if moving:
            for lag in range(len(ar)):
                change[size] += ar[lag] * change[size - 1 - lag]
            partial, left = change[0] / variance, 0.0
            variance -= partial * change[0]
            for lag in range(size):
                change[lag] = change[lag + 1] - partial * gain[lag]
                gain[lag] -= partial * change[lag + 1]
                left += change[lag] * change[lag]
            moving = left > _SETTLED


@jit
def filter_small(
    values: FloatArray,
    mean: float,
    ar: FloatArray,
    covariances: FloatArray,
    errors: FloatArray,
    variances: FloatArray,
) -> None:
    """Do as `filter_any` for a state of three, which is far faster held in registers."""
    ar1 = ar[0] if len(ar) > 0 else 0.0
    ar2 = ar[1] if len(ar) > 1 else 0.0
    ar3 = ar[2] if len(ar) > 2 else 0.0
    state1 = state2 = state3 = 0.0
    gain1 = change1 = covariances[1]
    gain2 = change2 = covariances[2]
    gain3 = change3 = covariances[3]
    variance, precision = covariances[0], 1 / covariances[0]
    for time in range(len(values)):
        error = values[time] - mean - state1
        errors[time], variances[time] = error, variance
        state4 = ar1 * state3 + ar2 * state2 + ar3 * state1
        state1 = state2 + gain1 * precision * error
        state2 = state3 + gain2 * precision * error
        state3 = state4 + gain3 * precision * error
        if change1 * change1 + change2 * change2 + change3 * change3 > _SETTLED:
            change4 = ar1 * change3 + ar2 * change2 + ar3 * change1
            partial = change1 * precision
            variance -= partial * change1
            precision = 1 / variance
            change1, gain1 = change2 - partial * gain1, gain1 - partial * change2
            change2, gain2 = change3 - partial * gain2, gain2 - partial * change3
            change3, gain3 = change4 - partial * gain3, gain3 - partial * change4


@jit
def _profile(
    errors: FloatArray, variances: FloatArray, given: int, diffuse_variance: float
) -> float:
    squares, logs, product, count = 0.0, 0.0, 1.0, 0
    for time in range(given, len(errors)):
        variance = variances[time]
        if not variance > 0.5:  # it is at least 1 unless rounding has ruined the filter
            return np.inf
        if variance < diffuse_variance:
            count += 1
            squares += errors[time] * errors[time] / variance
            product *= variance
            if product > 1e100:
                logs, product = logs + math.log(product), 1.0
    return 0.5 * (math.log(squares / count) + (logs + math.log(product)) / count)
