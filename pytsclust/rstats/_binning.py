"""Linear binning on an even grid, which R's kernel smoothers start from."""

import numpy as np

from pytsclust.core._jit import jit
from pytsclust.core._typing import FloatArray


def linear_bins(
    x: FloatArray, low: float, high: float, size: int, weights: FloatArray | None = None
) -> FloatArray:
    """Share each point's weight (1 by default) between the two nearest of `size` grid points.

    As in KernSmooth with ``truncate=TRUE``, points outside ``low <= x < high`` are left out. For a
    point at exactly `high`, KernSmooth's choice hangs on rounding; here it is always left out.
    """
    totals = np.zeros(size)
    _share(x, np.ones(len(x)) if weights is None else weights, float(low), float(high), totals)
    return totals


@jit
def _share(x: FloatArray, weights: FloatArray, low: float, high: float, totals: FloatArray) -> None:
    step = (high - low) / (len(totals) - 1)
    for point in range(len(x)):
        if low <= x[point] < high:
            place = (x[point] - low) / step
            left = min(int(place), len(totals) - 2)
            totals[left] += (left + 1 - place) * weights[point]
            totals[left + 1] += (place - left) * weights[point]
