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
    n, (scale, low, high) = len(x), _scale_and_range(x)
    if not scale > 0:
        return math.nan
    shares = linear_bins(x, low, high, _DPIK_GRID)
    shares /= shares.sum()
    step, pilot = (high - low) / (scale * (_DPIK_GRID - 1)), (2**5.5 / (7 * n)) ** (1 / 9)
    return scale * _plug_in(shares, n, step, pilot, 3 * math.sqrt(2 / math.pi), (10.0, 8.0))


def bw_sj(x: FloatArray) -> float:
    """Return ``bw.SJ(x, method="dpi")``; NaN where there is none."""
    n, (scale, low, high) = len(x), _scale_and_range(x)
    if not scale > 0:
        return math.nan
    width = 1.01 * (high - low) / _SJ_BINS
    bins = np.trunc(x / width) - float(math.trunc(low / width))
    shares = np.bincount(bins.astype(np.int64)) / math.sqrt(n * (n - 1))
    reach = math.sqrt(1000)
    return scale * _plug_in(shares, n, width / scale, 1.23 * n ** (-1 / 9), 2.394, (reach, reach))


def rule_of_thumb(x: FloatArray) -> float:
    """Return Silverman's bandwidth (R: ``bw.nrd0``), or 0 for constant values."""
    return float(0.9 * (_scale_and_range(x, 1.34)[0] or x.std(ddof=1)) * len(x) ** (-1 / 5))


def or_rule_of_thumb(bandwidth: float, x: FloatArray) -> float:
    return bandwidth if bandwidth > 0 else rule_of_thumb(x)


def _scale_and_range(x: FloatArray, normal_iqr: float = _NORMAL_IQR) -> tuple[float, float, float]:
    """Take as the scale the standard deviation, or its estimate from the quartiles if less."""
    ordered = np.sort(x)
    deviation, between_quartiles = _spreads(ordered)
    return min(deviation, between_quartiles / normal_iqr), float(ordered[0]), float(ordered[-1])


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
def _plug_in(
    shares: FloatArray,
    n: int,
    step: float,
    bandwidth: float,
    constant: float,
    reaches: tuple[float, float],
) -> float:
    """Go from the first pilot `bandwidth` to the second, and from that to the best.

    Each stage sums a derivative of the kernel, the 6th and then the 4th, over all pairs of points
    within its reach.
    """
    for stage in range(2):
        total = 0.0
        for lag in range(int(min(reaches[stage] * bandwidth / step, len(shares) - 1)) + 1):
            later, pairs = shares[lag:], 0.0
            for index in range(len(later)):
                pairs += shares[index] * later[index]
            u = (lag * step / bandwidth) ** 2
            hermite = (u - 6) * u + 3 if stage else 15 - ((u - 15) * u + 45) * u
            total += (2 if lag else 1) * pairs * hermite * math.exp(-u / 2)
        if not total > 0:
            return math.nan
        factor = 1 / (2 * math.sqrt(math.pi)) if stage else constant
        bandwidth *= (factor * _ROOT_TWO_PI / (n * total)) ** (1 / (7 - 2 * stage))
    return bandwidth
