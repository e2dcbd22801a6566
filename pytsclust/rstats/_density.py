"""R's ``density`` with a Gaussian kernel."""

import math

import numpy as np

from pytsclust.core._jit import jit_sums
from pytsclust.core._typing import FloatArray
from pytsclust.rstats._binning import linear_bins

# ?density gives n = 512 and cut = 3. The binned range is matched to R's values.
GRID_SIZE = 512
_SHOWN, _BINNED = 3, 7  # bandwidths beyond the data
_REACH = 12  # bandwidths within which the kernel counts


def density(x: FloatArray, bandwidth: float, old_coords: bool = True) -> FloatArray:
    """Return 512 rows of abscissa and density: with `old_coords`, as up to R 4.3."""
    least, most = float(x.min()), float(x.max())
    margin = _BINNED * bandwidth
    counts = linear_bins(x, least - margin, most + margin, GRID_SIZE)
    table = np.empty((GRID_SIZE, 2))
    # R used to sample the kernel at steps a thousandth shorter than the bins, for an area of 1.001.
    steps = GRID_SIZE - (0.5 if old_coords else 1.0)
    _smooth(counts, len(x), least, most, bandwidth, steps, np.zeros((2, 2 * GRID_SIZE)), table)
    return table


@jit_sums
def _smooth(
    counts: FloatArray,
    n: int,
    least: float,
    most: float,
    bandwidth: float,
    steps: float,
    work: FloatArray,
    table: FloatArray,
) -> None:
    kernel, heights = work[0], work[1]
    span = (most - least) / bandwidth + 2 * _BINNED  # lengths are in bandwidths
    for lag in range(GRID_SIZE):
        gap = lag * span / steps
        if gap < _REACH:
            kernel[GRID_SIZE - lag] = kernel[GRID_SIZE + lag] = math.exp(-gap * gap / 2)
    for point in range(GRID_SIZE):
        weights, total = kernel[GRID_SIZE - point :], 0.0
        for other in range(GRID_SIZE):
            total += weights[other] * counts[other]
        heights[point] = total / (n * math.sqrt(2 * math.pi))

    hidden, last = _BINNED - _SHOWN, GRID_SIZE - 1
    for point in range(GRID_SIZE):
        along = (span - 2 * hidden) * point / last
        place = (hidden + along) / span * last
        left = min(int(place), last - 1)
        height = heights[left] + (place - left) * (heights[left + 1] - heights[left])
        table[point, 0] = least + (along - _SHOWN) * bandwidth
        table[point, 1] = height / bandwidth
