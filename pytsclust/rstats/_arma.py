"""What an ARMA model implies: weights, autocovariances, spectrum, stationarity.

Signs are R's: ``x[t] = ar[0] x[t-1] + ... + e[t] + ma[0] e[t-1] + ...``, with unit variance for
``e``. Coefficients are contiguous float64 vectors, possibly empty. The kernels write into arrays
that the caller owns, so that other kernels can use them.
"""

import numpy as np

from pytsclust.core._jit import jit
from pytsclust.core._typing import FloatArray


def arma_filter(ar: FloatArray, ma: FloatArray, innovations: FloatArray) -> FloatArray:
    """Run the model on the innovations, from a past of zeros."""
    series = np.empty(len(innovations))
    fill_filtered(ar, ma, innovations, series)
    return series


def psi_weights(ar: FloatArray, ma: FloatArray, count: int) -> FloatArray:
    """Return the weights at lags 1..count of the model as an infinite MA (R: ``ARMAtoMA``)."""
    impulse = np.zeros(count + 1)
    impulse[0] = 1
    return arma_filter(ar, ma, impulse)[1:]


def pi_weights(ar: FloatArray, ma: FloatArray, count: int) -> FloatArray:
    """Return the coefficients at lags 1..count of the model as an infinite AR."""
    return -psi_weights(-ma, -ar, count)


def arma_autocovariances(ar: FloatArray, ma: FloatArray, lag_max: int) -> FloatArray:
    """Return lags 0..lag_max of a stationary model."""
    result = np.empty(lag_max + 1)
    scratch = np.empty((3, max(lag_max, len(ar)) + len(ma) + 1))
    if not fill_autocovariances(ar, ma, scratch, result):
        raise ValueError("The AR part of the model is not stationary.")
    return result


def arma_spectrum(ar: FloatArray, ma: FloatArray, frequencies: FloatArray) -> FloatArray:
    """Return the spectrum at frequencies in cycles per observation: 1 for white noise."""
    lag = np.exp(-2j * np.pi * frequencies)
    numerator = np.polyval(np.append(ma[::-1], 1), lag)
    return np.abs(numerator / np.polyval(np.append(-ar[::-1], 1), lag)) ** 2


def ar_product(first: FloatArray, second: FloatArray, period: int = 1) -> FloatArray:
    """Return the AR coefficients of two filters in a row, the second at multiples of `period`."""
    spread = np.zeros(len(second) * period + 1)
    spread[0], spread[period::period] = 1, -second
    return -np.convolve(np.append(1, -first), spread)[1:]


def integrated(ar: FloatArray, differences: int, period: int = 1) -> FloatArray:
    """Return the AR coefficients with the unit roots of that many differences multiplied in."""
    for _ in range(differences):
        ar = ar_product(ar, np.ones(1), period)
    return ar


def ar_from_partials(partials: FloatArray) -> FloatArray:
    """Map partial autocorrelations in (-1, 1) to the coefficients of a stationary AR."""
    ar = np.array(partials, np.float64)
    step_up(ar)
    return ar


def partials_from_ar(ar: FloatArray) -> FloatArray:
    """Invert `ar_from_partials`."""
    partials = np.array(ar, np.float64)
    if not step_down(partials):
        raise ValueError("The AR part of the model is not stationary.")
    return partials


def is_stationary(ar: FloatArray) -> bool:
    """Tell whether every root lies outside the unit circle. Pass ``-ma`` for invertibility."""
    return step_down(np.array(ar, np.float64))


def invertible(ma: FloatArray) -> FloatArray:
    """Return the MA part with the same autocorrelations and no root inside the unit circle."""
    if is_stationary(-ma):
        return ma
    inverse_roots = np.roots(np.append(1, ma))
    outside = np.abs(inverse_roots) > 1
    inverse_roots[outside] = 1 / inverse_roots[outside]
    return np.poly(inverse_roots).real[1:].astype(np.float64)


def smallest_root(ar: FloatArray) -> float:
    """Return the least modulus among the roots of the AR polynomial; infinity if it has none."""
    largest_inverse = np.abs(np.roots(np.append(1, -ar))).max(initial=0)
    return float(1 / largest_inverse) if largest_inverse else np.inf


@jit
def fill_filtered(ar: FloatArray, ma: FloatArray, innovations: FloatArray, out: FloatArray) -> None:
    for time in range(len(out)):
        value = innovations[time]
        for lag in range(min(len(ma), time)):
            value += ma[lag] * innovations[time - 1 - lag]
        for lag in range(min(len(ar), time)):
            value += ar[lag] * out[time - 1 - lag]
        out[time] = value


@jit
def raise_order(values: FloatArray, order: int) -> None:
    """Turn an AR(order), followed by the next partial autocorrelation, into the AR(order + 1)."""
    partial = values[order]
    for lag in range((order + 1) // 2):
        near, far = values[lag], values[order - 1 - lag]
        values[lag] = near - partial * far
        values[order - 1 - lag] = far - partial * near


@jit
def step_up(values: FloatArray) -> None:
    """Turn partial autocorrelations into AR coefficients, in place."""
    for order in range(len(values)):
        raise_order(values, order)


@jit
def step_down(values: FloatArray) -> bool:
    """Turn AR coefficients into partial autocorrelations, in place; False if not stationary."""
    for order in range(len(values) - 1, -1, -1):
        partial = values[order]
        if not abs(partial) < 1:
            return False
        shrink = 1 - partial * partial
        for lag in range((order + 1) // 2):
            near, far = values[lag], values[order - 1 - lag]
            values[lag] = (near + partial * far) / shrink
            values[order - 1 - lag] = (far + partial * near) / shrink
    return True


@jit
def fill_autocovariances(
    ar: FloatArray, ma: FloatArray, scratch: FloatArray, out: FloatArray
) -> bool:
    """Fill `out` from lag 0; False if the model is not stationary.

    `scratch` has 3 rows of at least ``max(len(out), len(ar) + 1) + len(ma)`` values.
    """
    p, q = len(ar), len(ma)
    growing, pure, of_ma = scratch[0][:p], scratch[1], scratch[2]
    for lag in range(p):
        growing[lag] = ar[lag]
    if not step_down(growing):
        return False

    # The AR part alone, by Levinson's recursion run from the partial autocorrelations.
    pure[0] = 1.0
    for order in range(p):
        pure[0] /= 1 - growing[order] * growing[order]
    for lag in range(1, len(out) + q):
        if lag <= p:
            raise_order(growing, lag - 1)
        total = 0.0
        for back in range(min(lag, p)):
            total += growing[back] * pure[lag - 1 - back]
        pure[lag] = total

    for lag in range(q + 1):
        of_ma[lag] = ma[lag - 1] if lag else 1.0
        for other in range(q - lag):
            of_ma[lag] += ma[other] * ma[other + lag]
    for lag in range(len(out)):
        out[lag] = 0.0
        for shift in range(-q, q + 1):
            out[lag] += of_ma[abs(shift)] * pure[abs(lag + shift)]
    return True
