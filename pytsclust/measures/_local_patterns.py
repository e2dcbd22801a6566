"""How often small patterns occur in a series, at several scales.

These are the features of MiniRocket (Dempster, Schmidt and Webb, 2021): the share of the time for
which the response to a kernel of nine weights is above a threshold.
"""

from itertools import combinations

import numpy as np

from pytsclust.core._typing import FloatArray

LEAST_LENGTH = 12

_TAPS = 9
_KERNELS = np.array(
    [[2.0 if tap in high else -1.0 for tap in range(_TAPS)] for high in combinations(range(9), 3)]
)
_SCALES = 6
_THRESHOLDS = 2
_GOLDEN = (5**0.5 - 1) / 2  # its multiples spread evenly over (0, 1)
_CHUNK = 32


class LocalPatterns:
    """Takes its thresholds and units from a stack of standardised series, and treats others alike.

    Attributes
    ----------
    rows
        The features of that stack. Each has variance 1, or is constant.
    """

    def __init__(self, stack: FloatArray) -> None:
        size, length, variables = stack.shape
        widest = (length - 1) // (_TAPS - 1)
        self._dilations = np.geomspace(1, widest + 0.99, _SCALES).astype(int)
        shape = variables, _SCALES, len(_KERNELS), _THRESHOLDS
        levels = ((np.arange(np.prod(shape)) + 1) * _GOLDEN % 1).reshape(shape)
        self._thresholds = np.empty(shape)
        kernels = np.arange(len(_KERNELS))
        for variable, scale in np.ndindex(variables, _SCALES):
            # Each kernel learns from one series, in turn.
            teachers = stack[(kernels + scale * len(kernels)) % size, :, variable]
            responses = np.sort(self._responses(teachers, scale)[kernels, kernels])
            places = (levels[variable, scale] * (length - 1)).astype(int)
            # Midway between two responses, so that rounding decides nothing.
            below, above = (np.take_along_axis(responses, places + at, axis=1) for at in (0, 1))
            self._thresholds[variable, scale] = (below + above) / 2 + 1e-9
        shares = self._shares(stack)
        self._units = np.where(np.ptp(shares, axis=0) > 0, shares.std(axis=0), np.inf)
        self.rows = shares / self._units

    def __call__(self, stack: FloatArray) -> FloatArray:
        return self._shares(stack) / self._units

    def _responses(self, rows: FloatArray, scale: int) -> FloatArray:
        """Return series by kernels by time."""
        step, length = self._dilations[scale], rows.shape[1]
        padded = np.pad(rows, ((0, 0), (4 * step, 4 * step)))
        return _KERNELS @ padded[:, np.arange(_TAPS)[:, None] * step + np.arange(length)]

    def _shares(self, stack: FloatArray) -> FloatArray:
        size, length, variables = stack.shape
        shares = np.empty((size, *self._thresholds.shape))
        for start in range(0, size, _CHUNK):
            chunk = slice(start, start + _CHUNK)
            for variable, scale in np.ndindex(variables, _SCALES):
                responses = self._responses(stack[chunk, :, variable], scale)
                above = responses[:, :, None] > self._thresholds[variable, scale, :, :, None]
                # Every other kernel ignores the ends, where the padding tells it the time.
                edge = 4 * self._dilations[scale]
                own = shares[chunk, variable, scale]
                whole, inner = slice(scale % 2, None, 2), slice(1 - scale % 2, None, 2)
                own[:, whole] = above[:, whole].sum(axis=3, dtype=np.int32) / length
                own[:, inner] = above[:, inner, :, edge : length - edge].sum(axis=3, dtype=np.int32)
                own[:, inner] /= length - 2 * edge
        return shares.reshape(size, -1)
