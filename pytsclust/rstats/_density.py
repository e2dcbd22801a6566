"""R's ``density`` with a Gaussian kernel, as it was up to R 4.3."""

import math

import numpy as np

from pytsclust._typing import FloatArray
from pytsclust.rstats._binning import linear_bins

GRID_SIZE = 512
_SHOWN, _BINNED = 3, 7  # bandwidths beyond the data


def density(x: FloatArray, bandwidth: float) -> FloatArray:
    """Return 512 rows of abscissa and density."""
    least, most = x.min(), x.max()
    low, high = least - _BINNED * bandwidth, most + _BINNED * bandwidth
    shares = linear_bins(x, low, high, GRID_SIZE) / len(x)
    # R samples the kernel at steps a thousandth shorter than the bins', so the area is 1.001.
    step = 2 * (high - low) / (2 * GRID_SIZE - 1)
    offsets = GRID_SIZE - np.abs(np.arange(-GRID_SIZE, GRID_SIZE))
    kernel = np.exp(-0.5 * (offsets * (step / bandwidth)) ** 2)
    smoothed = np.fft.irfft(np.fft.rfft(shares, 2 * GRID_SIZE) * np.fft.rfft(kernel))[:GRID_SIZE]
    heights = np.maximum(smoothed, 0) / (math.sqrt(2 * math.pi) * bandwidth)
    grid = np.linspace(least - _SHOWN * bandwidth, most + _SHOWN * bandwidth, GRID_SIZE)
    return np.column_stack([grid, np.interp(grid, np.linspace(low, high, GRID_SIZE), heights)])
