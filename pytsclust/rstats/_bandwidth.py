"""Bandwidths for a Gaussian density estimate: KernSmooth's ``dpik`` and R's ``bw.SJ``.

Both are the two-stage direct plug-in rule of Sheather and Jones (1991), and differ in their
binning and constants. Where they have no answer, the rule of thumb takes over.
"""

import math

import numpy as np

from pytsclust._typing import FloatArray
from pytsclust.rstats._binning import linear_bins

_DPIK_GRID = 401
_SJ_BINS = 1000
_NORMAL_IQR = 1.349
_ROOT_TWO_PI = math.sqrt(2 * math.pi)
_HERMITE = {4: (1, -6, 3), 6: (1, -15, 45, -15)}  # in powers of the square, highest first


def dpik(x: FloatArray) -> float:
    """Return ``dpik(x)`` with the largest value left out of the bins; NaN where there is none."""
    n, scale = len(x), robust_scale(x)
    low, high = x.min(), x.max()
    if not scale > 0:
        return math.nan
    counts = linear_bins(x, low, high, _DPIK_GRID)
    shares = _pair_counts(counts) / counts.sum() ** 2
    step = (high - low) / (scale * (_DPIK_GRID - 1))
    sixth = _roughness(shares, step, (2 * math.sqrt(2) ** 9 / (7 * n)) ** (1 / 9), 6, reach=10)
    pilot = _root(3 * math.sqrt(2 / math.pi) / n, -sixth, 7)
    return scale * _best_bandwidth(n, _roughness(shares, step, pilot, 4, reach=8))


def bw_sj(x: FloatArray) -> float:
    """Return ``bw.SJ(x, method="dpi")``; NaN where there is none."""
    n, scale = len(x), robust_scale(x)
    if not scale > 0:
        return math.nan
    width = 1.01 * (x.max() - x.min()) / _SJ_BINS
    bins = np.trunc(x / width)
    shares = _pair_counts(np.bincount((bins - bins.min()).astype(np.int64))) / (n * (n - 1))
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
    last = len(x) - 1
    lower, upper = np.interp([last / 4, 3 * last / 4], np.arange(len(x)), np.sort(x))
    return float(min(x.std(ddof=1), (upper - lower) / normal_iqr))


def _pair_counts(counts: FloatArray) -> FloatArray:
    """Count the ordered pairs of points that lie 0, 1, ... bins apart, a point with itself too."""
    transform = np.fft.rfft(counts, 2048)
    pairs = np.fft.irfft(transform.real**2 + transform.imag**2)[: len(counts)]
    pairs[1:] *= 2
    return pairs


def _roughness(shares: FloatArray, step: float, pilot: float, order: int, reach: float) -> float:
    """Estimate the mean of that derivative of the density, with a kernel cut off at `reach`."""
    if not pilot > 0:
        return math.nan
    near = shares[: int(min(reach * pilot / step, len(shares))) + 1]
    squares = (np.arange(len(near)) * (step / pilot)) ** 2
    kernel = np.polyval(_HERMITE[order], squares) * np.exp(-0.5 * squares)
    return float((near * kernel).sum() / (_ROOT_TWO_PI * pilot ** (order + 1)))


def _best_bandwidth(n: int, fourth: float) -> float:
    return _root(1 / (2 * math.sqrt(math.pi) * n), fourth, 5)


def _root(numerator: float, denominator: float, degree: int) -> float:
    return (numerator / denominator) ** (1 / degree) if denominator > 0 else math.nan
