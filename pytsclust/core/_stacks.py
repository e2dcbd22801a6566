"""Series of one length as a stack: an array of series by time by variables."""

from collections.abc import Iterator

import numpy as np

from pytsclust.core._panel import Panel
from pytsclust.core._typing import FloatArray, IntArray

_CHUNK_VALUES = 2**16
_ROUNDING = 1e-10


def stacks(panel: Panel) -> Iterator[tuple[IntArray, FloatArray]]:
    """Yield the positions and the values of series of one length, a few at a time."""
    for length in np.unique(panel.lengths):
        members = np.flatnonzero(panel.lengths == length)
        step = max(1, _CHUNK_VALUES // (length * panel.n_variables))
        for start in range(0, len(members), step):
            chosen = members[start : start + step]
            yield chosen, panel.values[panel.offsets[chosen, None] + np.arange(length)]


def standardised(stack: FloatArray, noise: float = 0.0) -> FloatArray:
    """Give each series mean 0 and variance 1 along axis 1, or zeros if it varies by <= `noise`."""
    shifted = stack / 2 - stack[:, :1] / 2  # exact for values close together, and cannot overflow
    reach = np.abs(shifted).max(axis=1, keepdims=True)
    varies = reach > noise
    shifted = np.divide(shifted, reach, np.zeros_like(shifted), where=varies)
    shifted -= shifted.mean(axis=1, keepdims=True)
    return shifted / np.where(varies, shifted.std(axis=1, keepdims=True), 1)


def restandardised(stack: FloatArray) -> FloatArray:
    """Standardise what was computed from standardised series, without blowing up its rounding."""
    return standardised(stack, _ROUNDING)


def resampled(panel: Panel, length: int, standardise: bool) -> FloatArray:
    """Bring all series to one length: by local means if they are longer, else by straight lines."""
    result = np.empty((len(panel), length, panel.n_variables))
    for chosen, stack in stacks(panel):
        values, own = standardised(stack) if standardise else stack, stack.shape[1]
        if own > length:
            sums = np.pad(values.cumsum(axis=1), ((0, 0), (1, 0), (0, 0)))
            values = np.diff(_interpolated(sums, length + 1), axis=1) * (length / own)
        elif own < length:
            values = _interpolated(values, length)
        result[chosen] = restandardised(values) if standardise and own != length else values
    return result


def _interpolated(stack: FloatArray, length: int) -> FloatArray:
    last = stack.shape[1] - 1
    times = np.linspace(0, last, length)
    before = times.astype(np.int64)
    share = (times - before)[:, None]
    return stack[:, before] * (1 - share) + stack[:, np.minimum(before + 1, last)] * share
