"""Predict what follows a value of a series, by Nadaraya-Watson with a Gaussian kernel.

Series have unit variance. A prediction stays within three standard deviations, and is 0 where all
weights underflow.

Summing over the whole series for each prediction would cost the square of its length. So the line
is cut into cells, as in the fast Gauss transform (Greengard and Strain, 1991). At a distance e from
the centre of a cell, a value at a distance g from it has the weight exp(-g^2) exp(2 g e) exp(-e^2).
The last factor cancels, and the second is a power series in e, whose sums serve the whole cell.
"""

import math

import numpy as np

from pytsclust.core._jit import jit, jit_sums
from pytsclust.core._typing import FloatArray

CLIP = 3  # TSclust's choice, matched to its seeded answers in r_reference/

# Lengths are in units of sqrt(2) bandwidths.
_CELL = 0.5
_REACH = 28.0  # every weight beyond this underflows
_TERMS = 18  # in a crowded cell, the rest of the series is below rounding
_CROWDED = 4.0  # the total weight at the centre
_MOST_CELLS = 2**14  # that are kept at once
_WEIGHTS_A_CALL = 2**26  # at worst; short calls let Ctrl-C through


class KernelRegression:
    """The regression of each value of one series on the one before. Not for several threads."""

    def __init__(self, series: FloatArray, bandwidth: float) -> None:
        self._unit = math.sqrt(2) * bandwidth
        order = series[:-1].argsort(kind="stable")
        self._before, self._after = series[order] / self._unit, series[1:][order]
        self._centres = np.full(min(1 << len(series).bit_length(), _MOST_CELLS), np.nan)
        self._sums = np.empty((len(self._centres), 2, _TERMS))

    def __call__(self, at: FloatArray) -> FloatArray:
        return self.paths(at, np.zeros((len(at), 1)))[:, 0]

    def paths(self, starts: FloatArray, innovations: FloatArray) -> FloatArray:
        """Continue each of `starts` by predictions, to which a row of innovations is added."""
        paths = innovations.copy()
        tables = self._before, self._after, self._centres, self._sums
        work = np.empty(len(self._after)), np.empty((2, 1))
        step = max(1, _WEIGHTS_A_CALL // (len(self._after) * paths.shape[1]))
        for first in range(0, len(paths), step):
            part = slice(first, first + step)
            _follow(*tables, *work, self._unit, starts[part].copy(), paths[part])
        return paths


def predict_each(series: FloatArray, at: FloatArray, bandwidth: float) -> FloatArray:
    """Predict what follows each of `at`, by a regression on its own row of `series`."""
    weights = series[:, :-1] - at[:, None]
    weights *= weights / (-2 * bandwidth**2)
    np.exp(weights, out=weights)
    totals, weighted = np.einsum("ij->i", weights), np.einsum("ij,ij->i", weights, series[:, 1:])
    return np.divide(weighted, totals, out=np.zeros(len(at)), where=totals > 0).clip(-CLIP, CLIP)


@jit
def _follow(
    before: FloatArray,
    after: FloatArray,
    centres: FloatArray,
    sums: FloatArray,
    work: FloatArray,
    plain: FloatArray,
    unit: float,
    latest: FloatArray,
    paths: FloatArray,
) -> None:
    """Add the predictions to the innovations in `paths`. A cell is summed when it is first met."""
    for step in range(paths.shape[1]):
        for path in range(len(paths)):
            point = latest[path] / unit
            cell = np.rint(point / _CELL)
            centre = cell * _CELL
            slot = int(cell) & (len(centres) - 1) if abs(cell) < 2.0**62 else 0
            if centres[slot] != centre:
                centres[slot] = centre
                _power_sums(before, after, centre, work, sums[slot])
            if sums[slot, 0, 0] >= _CROWDED:
                total = weighted = 0.0
                for term in range(_TERMS - 1, -1, -1):
                    total = total * (point - centre) + sums[slot, 0, term]
                    weighted = weighted * (point - centre) + sums[slot, 1, term]
            else:  # the distant values count, and for them the series would be too short
                _power_sums(before, after, point, work, plain)
                total, weighted = plain[0, 0], plain[1, 0]
            paths[path, step] += min(max(weighted / total, -CLIP), CLIP) if total > 0 else 0.0
            latest[path] = paths[path, step]


@jit_sums
def _power_sums(
    before: FloatArray, after: FloatArray, centre: float, work: FloatArray, out: FloatArray
) -> None:
    """Fill a row of coefficients for the sum of the weights, and one for the weighted sum."""
    start, stop = _count_below(before, centre - _REACH), _count_below(before, centre + _REACH)
    while stop < len(before) and before[stop] == centre:  # so large that the reach is rounded away
        stop += 1
    near, following = before[start:stop], after[start:stop]
    for k in range(len(near)):
        work[k] = math.exp(-((near[k] - centre) ** 2))
    for term in range(out.shape[1]):
        total, weighted, factor = 0.0, 0.0, 2 / (term + 1)
        for k in range(len(near)):
            total, weighted = total + work[k], weighted + work[k] * following[k]
            work[k] *= factor * (near[k] - centre)
        out[0, term], out[1, term] = total, weighted


@jit
def _count_below(ordered: FloatArray, value: float) -> int:
    low, high = 0, len(ordered)
    while low < high:
        middle = (low + high) // 2
        low, high = (middle + 1, high) if ordered[middle] < value else (low, middle)
    return low
