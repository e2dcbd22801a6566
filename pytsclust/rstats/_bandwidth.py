"""Bandwidths for a Gaussian density estimate: KernSmooth's ``dpik`` and R's ``bw.SJ``.

Both are the two-stage direct plug-in rule of Sheather and Jones (1991), and differ in their
binning and constants. Where they have no answer, the rule of thumb takes over.
"""

import math

import numpy as np

from pytsclust.core._jit import jit_sums
from pytsclust.core._typing import FloatArray
from pytsclust.rstats._binning import linear_bins

# From ?dpik and ?bw.SJ.
_DPIK_GRID = 401
_SJ_BINS = 1000
_NORMAL_IQR = 1.349
_ROOT_TWO_PI = math.sqrt(2 * math.pi)


def dpik(x: FloatArray) -> float:
    """Return ``dpik(x)`` with the largest value left out of the bins; NaN where there is none."""
    n, scale = len(x), robust_scale(x)
    low, high = x.min(), x.max()
    if not scale > 0:
        return math.nan
    counts = linear_bins(x, low, high, _DPIK_GRID)
    shares = counts / counts.sum()
    step = (high - low) / (scale * (_DPIK_GRID - 1))
    sixth = _roughness(shares, step, (2 * math.sqrt(2) ** 9 / (7 * n)) ** (1 / 9), 6, 10.0)
    pilot = _root(3 * math.sqrt(2 / math.pi) / n, -sixth, 7)
    return scale * _best_bandwidth(n, _roughness(shares, step, pilot, 4, 8.0))


def bw_sj(x: FloatArray) -> float:
    """Return ``bw.SJ(x, method="dpi")``; NaN where there is none."""
    n, scale = len(x), robust_scale(x)
    if not scale > 0:
        return math.nan
    width = 1.01 * (x.max() - x.min()) / _SJ_BINS
    bins = np.trunc(x / width)
    shares = np.bincount((bins - bins.min()).astype(np.int64)) / math.sqrt(n * (n - 1))
    step, reach = width / scale, math.sqrt(1000)
    sixth = _roughness(shares, step, 1.23 * n ** (-1 / 9), 6, reach)
    pilot = _root(2.394 / n, -sixth, 7)
    return scale * _best_bandwidth(n, _roughness(shares, step, pilot, 4, reach))


def rule_of_thumb(x: FloatArray) -> float:
    """Return Silverman's bandwidth (R: ``bw.nrd0``), or 0 for constant values."""
    return float(0.9 * (robust_scale(x, 1.34) or x.std(ddof=1)) * len(x) ** (-1 / 5))


def or_rule_of_thumb(bandwidth: float, x: FloatArray) -> float:
    return bandwidth if bandwidth > 0 else rule_of_thumb(x)


def robust_scale(x: FloatArray, normal_iqr: float = _NORMAL_IQR) -> float:
    """Return the lesser of the standard deviation and its estimate from the quartiles."""
    deviation, between_quartiles = _spreads(np.sort(x))
    return min(deviation, between_quartiles / normal_iqr)


@jit_sums
def _spreads(ordered: FloatArray) -> tuple[float, float]:
    last = len(ordered) - 1
    mean = squares = 0.0
    for index in range(last + 1):
        mean += ordered[index] / (last + 1)
    for index in range(last + 1):
        squares += (ordered[index] - mean) ** 2
    outer, inward = last // 4, last % 4 / 4
    wide = ordered[last - outer] - ordered[outer]
    narrow = ordered[last - outer - 1] - ordered[outer + 1]
    return math.sqrt(squares / last), wide + inward * (narrow - wide)


@jit_sums
def _roughness(shares: FloatArray, step: float, pilot: float, order: int, reach: float) -> float:
    """Sum the 4th or 6th derivative of the kernel, cut off at `reach`, over all pairs of points."""
    if not pilot > 0:
        return math.nan
    total = 0.0
    for lag in range(int(min(reach * pilot / step, len(shares) - 1)) + 1):
        later, pairs = shares[lag:], 0.0
        for index in range(len(later)):
            pairs += shares[index] * later[index]
        u = (lag * step / pilot) ** 2
        hermite = (u - 6) * u + 3 if order == 4 else ((u - 15) * u + 45) * u - 15
        total += (2 if lag else 1) * pairs * hermite * math.exp(-u / 2)
    return total / (_ROOT_TWO_PI * pilot ** (order + 1))


def _best_bandwidth(n: int, fourth: float) -> float:
    return _root(1 / (2 * math.sqrt(math.pi) * n), fourth, 5)


def _root(numerator: float, denominator: float, degree: int) -> float:
    return (numerator / denominator) ** (1 / degree) if denominator > 0 else math.nan
