"""The windows that confine a warping path, as R's dtw package draws them."""

import numpy as np

from pytsclust.core._typing import IntArray

WINDOW_TYPES = ("none", "sakoechiba", "slantedband", "itakura")


def window_bounds(window_type: str, size: float | None, n: int, m: int) -> IntArray:
    """Return, for each of `n` rows, the first allowed column of `m` and the one after the last.

    Both bounds only rise from row to row, which the kernels rely on.
    """
    bounds = np.empty((n, 2), np.int64)
    if window_type == "none":
        bounds[:] = 0, m
        return bounds
    i = np.arange(1, n + 1)  # the definitions count from 1
    if window_type == "itakura":
        first = np.maximum((i + 1) // 2, m - 2 * (n - i))
        last = np.minimum(2 * i - 1, (2 * m + 1 - n + i) // 2)
    else:
        assert size is not None
        centre = i if window_type == "sakoechiba" else i * m / n
        size = min(size, n + m)
        # Test the edge cells by the definition itself, so that they round as they do in R.
        first, last = np.floor(centre - size), np.ceil(centre + size)
        first += np.abs(first - centre) > size
        last -= np.abs(last - centre) > size
    bounds[:, 0] = np.minimum(np.maximum(first - 1, 0), m)
    bounds[:, 1] = np.maximum(np.minimum(last, m), 0)
    return bounds
