"""DISSIM: the area between two series."""

import math
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from pytsclust.core._jit import jit, jit_sums
from pytsclust.core._panel import Panel
from pytsclust.core._typing import FloatArray, IntArray
from pytsclust.engine._measure import Measure
from pytsclust.engine._options import option
from pytsclust.engine._pair import pair_function, pair_value
from pytsclust.engine._workers import Workers
from pytsclust.measures._times import TIMES_HELP, Times, all_times, check_each_times, of_pair

_ROUNDING = 1e-12  # of the span, by which the ends of two series may differ


class _Curves(NamedTuple):
    values: FloatArray
    times: FloatArray
    offsets: IntArray


@dataclass(frozen=True)
class AreaBetween(Measure[_Curves]):
    """The area between the two series, each drawn with straight lines over the same span."""

    name = "DISSIM"
    in_tsclust = False
    unequal_lengths = True
    multivariate = True
    constant_series = True

    times: tuple[Times | None, ...] | None = option(
        None, TIMES_HELP, check_each_times, per_series=True
    )

    def prepare(self, panel: Panel, workers: Workers) -> _Curves:
        times = all_times(panel, self.times, self.name)
        starts, ends = times[panel.offsets[:-1]], times[panel.offsets[1:] - 1]
        apart = np.maximum(abs(starts - starts[0]), abs(ends - ends[0]))
        if apart.max() > _ROUNDING * (ends[0] - starts[0]):
            odd = int(apart.argmax())
            raise ValueError(
                f"DISSIM needs series that start and end at the same times, but "
                f"{panel.describe(0)} runs from {starts[0]:g} to {ends[0]:g} and "
                f"{panel.describe(odd)} from {starts[odd]:g} to {ends[odd]:g}."
            )
        return _Curves(panel.values, times, panel.offsets)

    def compare(self, features: _Curves, first: IntArray, second: IntArray) -> FloatArray:
        areas = np.empty(len(first))
        _areas(*features, first, second, np.empty((2, features.values.shape[1])), areas)
        return areas

    def pair_cost(self, panel: Panel) -> float:
        return panel.mean_length * (10 if panel.n_variables == 1 else 50)


@pair_function
def diss_DISSIM(
    x: ArrayLike, y: ArrayLike, times_x: ArrayLike | None = None, times_y: ArrayLike | None = None
) -> float:
    r"""Compute the area between two series (R: ``TSdist::DissimDistance``; not in TSclust).

    .. math:: d = \int \lVert x(t) - y(t) \rVert \, dt

    The series are interpolated linearly and the integral is exact. They must cover the same span
    of time, but may be sampled at different rates.

    Parameters
    ----------
    x, y : array_like
        Two series of any lengths: vectors, or matrices of time by variables.
    times_x, times_y : array_like, optional
        Their increasing times; `diss` takes a list of such vectors as ``times``. A series without
        times is spread evenly over the other's span, or else from 0 to 1, which makes the distance
        the mean gap.

    Returns
    -------
    float

    References
    ----------
    Frentzos, Gratsias and Theodoridis (2007). Index-based most similar trajectory search.
    *IEEE International Conference on Data Engineering*. doi:10.1109/ICDE.2007.367927

    Examples
    --------
    >>> diss_DISSIM([0, 2, 0], [0, 0])
    1.0
    >>> diss_DISSIM([0, 2, 0], [0, 0], times_x=[0, 1, 10])
    10.0
    """
    return pair_value(AreaBetween(of_pair(times_x=times_x, times_y=times_y)), x, y)


@jit
def _areas(
    values: FloatArray,
    times: FloatArray,
    offsets: IntArray,
    first: IntArray,
    second: IntArray,
    gaps: FloatArray,
    out: FloatArray,
) -> None:
    """Merge the two series' times; between two of those the gap changes linearly."""
    width = values.shape[1]
    for pair in range(len(out)):
        i, j = offsets[first[pair]], offsets[second[pair]]
        last_i, last_j = offsets[first[pair] + 1] - 1, offsets[second[pair] + 1] - 1
        time, area = max(times[i], times[j]), 0.0
        for variable in range(width):
            gaps[1, variable] = values[i, variable] - values[j, variable]
        while i < last_i and j < last_j:
            later = min(times[i + 1], times[j + 1])
            # Each is between the point that it has last reached and the next.
            i, j = i + (times[i + 1] == later), j + (times[j + 1] == later)
            for variable in range(width):
                gap = values[i, variable] - values[j, variable]
                if times[i] < later:
                    share = (later - times[i]) / (times[i + 1] - times[i])
                    gap += share * (values[i + 1, variable] - values[i, variable])
                elif times[j] < later:
                    share = (later - times[j]) / (times[j + 1] - times[j])
                    gap -= share * (values[j + 1, variable] - values[j, variable])
                gaps[0, variable], gaps[1, variable] = gaps[1, variable], gap
            if width > 1:
                mean = _mean_norm(gaps)
            else:
                before, after = abs(gaps[0, 0]), abs(gaps[1, 0])
                mean = (before + after) / 2
                if (gaps[0, 0] < 0) != (gaps[1, 0] < 0):  # two triangles
                    mean -= before * (after / (before + after))
            area += (later - time) * mean
            time = later
        out[pair] = area


@jit_sums
def _mean_norm(ends: FloatArray) -> float:
    """Return the mean distance from the origin of the segment that joins the two rows."""
    start = end = length = along = 0.0
    for variable in range(ends.shape[1]):
        a, b = ends[0, variable], ends[1, variable]
        start, end, length = start + a * a, end + b * b, length + (b - a) ** 2
        along += (a + b) * (b - a)
    radii, length = math.sqrt(start) + math.sqrt(end), math.sqrt(length)
    if length == 0:
        return radii / 2
    # The usual antiderivative, arranged so that a short segment loses no digits.
    along /= length
    mean = (radii + along**2 / radii) / 4
    if length < radii:
        squared_height = max(start - ((along - length) / 2) ** 2, 0.0)
        mean += squared_height * math.atanh(length / radii) / length
    return mean
