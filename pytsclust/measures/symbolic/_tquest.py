"""TQUEST: the distance between the intervals in which two series exceed a threshold."""

import math
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from pytsclust.core._checks import Number
from pytsclust.core._jit import jit
from pytsclust.core._panel import Panel
from pytsclust.core._spelling import setting
from pytsclust.core._typing import FloatArray, IntArray
from pytsclust.engine._measure import Measure
from pytsclust.engine._options import option
from pytsclust.engine._pair import pair_function, pair_value
from pytsclust.engine._workers import Workers
from pytsclust.measures._times import TIMES_HELP, Times, all_times, check_each_times, of_pair


class Intervals(NamedTuple):
    """Series ``i`` has the rows (start, end) from ``offsets[i]`` up to ``offsets[i + 1]``."""

    ends: FloatArray
    offsets: IntArray


@dataclass(frozen=True)
class ThresholdCrossing(Measure[Intervals]):
    """Compares when, and for how long, the series lie above a threshold."""

    name = "TQUEST"
    in_tsclust = False
    unequal_lengths = True

    tau: float | None = option(None, "The threshold. By default each series' own mean.", Number())
    times: tuple[Times | None, ...] | None = option(
        None, TIMES_HELP, check_each_times, per_series=True
    )

    @property
    def constant_series(self) -> bool:
        return self.tau is not None

    def prepare(self, panel: Panel, workers: Workers) -> Intervals:
        values, starts = panel.values[:, 0], panel.offsets[:-1]
        if self.tau is None:
            shifted = values - np.repeat(values[starts], panel.lengths)  # keeps the small digits
            means = np.add.reduceat(shifted, starts) / panel.lengths
            above = shifted > np.repeat(means, panel.lengths)
        else:
            above = values > self.tau
        continues = np.append(False, above[1:] & above[:-1])
        continues[starts] = False
        opening = np.flatnonzero(above & ~continues)
        closing = np.flatnonzero(above & ~np.append(continues[1:], False))
        times = all_times(panel, self.times, self.name)
        ends = np.column_stack([times[opening], times[closing]])
        return Intervals(ends, np.searchsorted(opening, panel.offsets))

    def compare(self, features: Intervals, first: IntArray, second: IntArray) -> FloatArray:
        there, back = np.empty((2, len(first)))
        _mean_nearest(*features, first, second, there)
        _mean_nearest(*features, second, first, back)
        distances: FloatArray = there + back
        return distances

    def pair_cost(self, panel: Panel) -> float:
        return 20 + 5 * panel.mean_length

    def explain_failure(self, panel: Panel, first: int, second: int) -> str:
        for index in (first, second):
            if self.tau is not None and panel[index].max() <= self.tau:
                return (
                    f"{panel.describe(index)} never exceeds {setting('tau', self.tau)}, so it has "
                    f"no interval to compare. Lower tau below {panel[index].max():g}, or leave it "
                    f"out to use each series' mean."
                )
        return super().explain_failure(panel, first, second)


@pair_function
def diss_TQUEST(
    x: ArrayLike,
    y: ArrayLike,
    tau: float | None = None,
    times_x: ArrayLike | None = None,
    times_y: ArrayLike | None = None,
) -> float:
    r"""Compute the threshold-crossing distance (R: ``TSdist::TquestDistance``; not in TSclust).

    Each run of values above the threshold becomes a point of the plane: the times of its first and
    last value. With :math:`S_x` and :math:`S_y` those points,

    .. math:: d = \frac{1}{|S_x|} \sum_{s \in S_x} \min_{u \in S_y} \lVert s - u \rVert
              + \frac{1}{|S_y|} \sum_{u \in S_y} \min_{s \in S_x} \lVert s - u \rVert

    Two series that never exceed the threshold are at 0. If just one never does, the distance is
    undefined, and an error says so. TSdist departs from this formula in three ways, which only
    ``compat.tsdist.TquestDistance`` reproduces.

    Parameters
    ----------
    x, y : array_like
        Two series of any lengths.
    tau : float, optional
        The threshold. By default each series is compared with its own mean.
    times_x, times_y : array_like, optional
        Their increasing times; `diss` takes a list of such vectors as ``times``. A series without
        times is spread evenly over the other's span, or else from 0 to 1.

    Returns
    -------
    float

    References
    ----------
    Aßfalg, Kriegel, Kröger, Kunath, Pryakhin and Renz (2006). Similarity search on time series
    based on threshold queries. *Advances in Database Technology (EDBT)*. doi:10.1007/11687238_19

    Examples
    --------
    >>> diss_TQUEST([0, 9, 9, 0, 0], [0, 7, 8, 6, 0], tau=5)
    0.5
    """
    return pair_value(ThresholdCrossing(tau, of_pair(times_x=times_x, times_y=times_y)), x, y)


@jit
def _mean_nearest(
    ends: FloatArray, offsets: IntArray, first: IntArray, second: IntArray, out: FloatArray
) -> None:
    """Fill in the mean distance from x's intervals to the nearest of y's.

    Starts and ends both increase, so the nearest lies between the last interval that is earlier in
    both and the first that is later in both.
    """
    for pair in range(len(out)):
        x = ends[offsets[first[pair]] : offsets[first[pair] + 1]]
        y = ends[offsets[second[pair]] : offsets[second[pair] + 1]]
        total, earlier = 0.0, 0
        for i in range(len(x)):
            nearest = np.inf
            for j in range(earlier, len(y)):
                start_gap, end_gap = y[j, 0] - x[i, 0], y[j, 1] - x[i, 1]
                nearest = min(nearest, start_gap**2 + end_gap**2)
                if start_gap >= 0 and end_gap >= 0:
                    break
                if start_gap <= 0 and end_gap <= 0:
                    earlier = j
            total += math.sqrt(nearest)
        out[pair] = total / max(len(x), 1)
