"""Rescale series: to standard scores, or by a power of two against overflow."""

from dataclasses import replace

import numpy as np

from pytsclust.core._panel import Panel
from pytsclust.core._stacks import stacks
from pytsclust.core._typing import FloatArray, IntArray

_ROUNDING = 1e-10


def standard_scores(
    values: FloatArray, axis: int = 0, ddof: int = 1, noise: float | FloatArray = 0.0
) -> FloatArray:
    """Standardise along an axis, with the divisor n - `ddof`.

    What is constant, or strays from its first value by no more than `noise`, becomes 0.
    """
    # Exact for values close together, exactly 0 for a constant, and safe from overflow.
    shifted = values / 2 - values.take([0], axis) / 2
    reach = np.abs(shifted).max(axis, keepdims=True)
    varies = reach > noise / 2
    shifted /= np.where(varies, reach, np.inf)  # so that no square overflows or vanishes
    shifted -= shifted.mean(axis, keepdims=True)
    deviation = shifted.std(axis, keepdims=True, ddof=min(ddof, values.shape[axis] - 1))
    shifted /= np.where(varies, deviation, 1)
    return shifted


def restandardised(stack: FloatArray) -> FloatArray:
    """Standardise what was computed from standardised series, without blowing up its rounding."""
    return standard_scores(stack, axis=1, ddof=0, noise=_ROUNDING)


def standardized(panel: Panel, noise: FloatArray | None = None) -> Panel:
    """Standardise every variable of every series. `noise` has an entry for each of those."""
    if panel.has_gaps:
        return _standardized_around_gaps(panel, noise)
    values = np.empty_like(panel.values)
    for chosen, stack in stacks(panel):
        scores = standard_scores(stack, axis=1, noise=0.0 if noise is None else noise[chosen, None])
        values[panel.offsets[chosen, None] + np.arange(stack.shape[1])] = scores
    return replace(panel, values=values)


def _standardized_around_gaps(panel: Panel, noise: FloatArray | None) -> Panel:
    values = panel.values.copy()
    for variable, column in enumerate(values.T):
        present = ~np.isnan(column)
        counts = np.add.reduceat(present, panel.offsets[:-1], dtype=np.int64)
        offsets = np.concatenate([[0], np.cumsum(counts[counts > 0])])
        closed_up = replace(panel, values=column[present, None], offsets=offsets)
        own = None if noise is None else noise[counts > 0, variable, None]
        column[present] = standardized(closed_up, own).values[:, 0] if present.any() else ()
    return replace(panel, values=values)


def binary_exponents(rows: FloatArray) -> IntArray:
    """Return a column with the power of two that brings each row below 1 in size."""
    return np.frexp(np.abs(rows).max(axis=1, keepdims=True))[1]


def below_one(rows: FloatArray) -> FloatArray:
    """Scale each row by a power of two, which changes no digit and keeps its squares in range."""
    return np.ldexp(rows, -binary_exponents(rows))
