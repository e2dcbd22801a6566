"""The symmetrised Chernoff divergence between spectra f and g, over many pairs.

With W(r) = log(alpha r + 1 - alpha) - alpha log r, the sum W(f/g) + W(g/f) comes to
log(1 + alpha (1 - alpha) (f - g) (1/g - 1/f)), which is exactly 0 where f equals g.
"""

import math

import numpy as np

from pytsclust.core._jit import jit, jit_sums
from pytsclust.core._typing import FloatArray, IntArray

_FACTORS_A_LOGARITHM = 128
_CHANGE_A_PIECE = 0.01
_MOST_PIECES = 1024


def with_reciprocals(spectra: FloatArray) -> FloatArray:
    return np.ascontiguousarray(np.hstack([spectra, 1 / spectra]))


def summed_divergences(
    rows: FloatArray, first: IntArray, second: IntArray, alpha: float, end_weight: float = 1.0
) -> FloatArray:
    """Sum the divergence over the frequencies, for rows made by `with_reciprocals`."""
    sums = np.empty(len(first))
    _divergences(rows, first, second, alpha * (1 - alpha), end_weight, sums)
    return sums


def floored_divergences(
    fits: FloatArray, first: IntArray, second: IntArray, alpha: float, floor: float
) -> FloatArray:
    """Integrate the divergence of two piecewise linear curves, each raised to at least `floor`.

    This is the trapezoid rule with steps of 1, which are subdivided where a curve changes fast.
    """
    integrals = np.empty(len(first))
    _floored_divergences(fits, first, second, alpha * (1 - alpha), floor, integrals)
    return integrals


@jit_sums
def _divergences(
    rows: FloatArray,
    first: IntArray,
    second: IntArray,
    factor: float,
    end_weight: float,
    out: FloatArray,
) -> None:
    """Let the logarithm of a product stand for many, unless it overflows or is too near 1."""
    size = rows.shape[1] // 2
    for pair in range(len(out)):
        x, y = rows[first[pair]], rows[second[pair]]
        total = 0.0
        for start in range(0, size, _FACTORS_A_LOGARITHM):
            stop = min(start + _FACTORS_A_LOGARITHM, size)
            f, g, over_f, over_g = x[start:stop], y[start:], x[size + start :], y[size + start :]
            product = 1.0
            for k in range(len(f)):
                product *= 1 + factor * ((f[k] - g[k]) * (over_g[k] - over_f[k]))
            if 1.001 < product < math.inf:
                total += math.log(product)
                continue
            for k in range(len(f)):
                total += math.log1p(factor * ((f[k] - g[k]) * (over_g[k] - over_f[k])))
        if end_weight != 1:
            for k in range(0, size, size - 1):
                excess = factor * ((x[k] - y[k]) * (y[size + k] - x[size + k]))
                total -= (1 - end_weight) * math.log1p(excess)
        out[pair] = total


@jit
def _floored_divergences(
    fits: FloatArray,
    first: IntArray,
    second: IntArray,
    factor: float,
    floor: float,
    out: FloatArray,
) -> None:
    for pair in range(len(out)):
        x, y = fits[first[pair]], fits[second[pair]]
        f, g = max(x[0], floor), max(y[0], floor)
        total, before = 0.0, math.log1p(factor * ((f - g) * (1 / g - 1 / f)))
        for k in range(1, len(x)):
            next_f, next_g = max(x[k], floor), max(y[k], floor)
            change = max(f / next_f, next_f / f, g / next_g, next_g / g) - 1
            pieces = 1 + int(min(change / _CHANGE_A_PIECE, _MOST_PIECES))
            for left in range(pieces - 1, -1, -1):
                f = max(x[k] + (x[k - 1] - x[k]) * left / pieces, floor)
                g = max(y[k] + (y[k - 1] - y[k]) * left / pieces, floor)
                after = math.log1p(factor * ((f - g) * (1 / g - 1 / f)))
                total += (before + after) / (2 * pieces)
                before = after
        out[pair] = total
