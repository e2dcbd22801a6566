"""The Minkowski distance between the values at equal times."""

import math
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from pytsclust.core._checks import Number
from pytsclust.core._jit import jit
from pytsclust.core._panel import Panel
from pytsclust.core._typing import FloatArray, IntArray
from pytsclust.engine._measure import Measure
from pytsclust.engine._options import option
from pytsclust.engine._pair import pair_function, pair_value
from pytsclust.engine._workers import Workers
from pytsclust.measures._euclidean import euclidean
from pytsclust.measures._vectors import manhattan
from pytsclust.measures.lockstep._overlap import OverOverlap, scaled_minkowski

_LARGEST_MULTIPLIED = 64  # whole powers up to this are faster by multiplying


def _check_order(name: str, value: Any) -> float:
    return math.inf if isinstance(value, float) and value == math.inf else Number(1)(name, value)


@dataclass(frozen=True)
class Minkowski(Measure[FloatArray]):
    """Minkowski distance of order q between the values."""

    name = "MINKOWSKI"
    in_tsclust = False
    constant_series = True
    least_length = 1
    point_by_point = True

    q: float = option(
        2.0, "The order: 1 is Manhattan, 2 Euclidean, inf the largest gap.", _check_order
    )

    def prepare(self, panel: Panel, workers: Workers) -> FloatArray:
        return panel.matrix

    def compare(self, features: FloatArray, first: IntArray, second: IntArray) -> FloatArray:
        if self.q in (1, 2):
            return (manhattan if self.q == 1 else euclidean)(features, first, second)
        distances = np.empty(len(first))
        _minkowski(features, first, second, self.q, distances)
        return distances

    def pair_cost(self, panel: Panel) -> float:
        return panel.mean_length * (0.1 if self.q in (1, 2) else 10)

    def over_overlap(self) -> "Minkowski":
        return _OverOverlap(self.q)


@dataclass(frozen=True)
class _OverOverlap(OverOverlap, Minkowski):  # type: ignore[misc]
    def compare(self, features: Any, first: IntArray, second: IntArray) -> FloatArray:
        return scaled_minkowski(features, first, second, float(self.q))


@pair_function
def diss_MINKOWSKI(x: ArrayLike, y: ArrayLike, q: float = 2) -> float:
    r"""Compute the Minkowski distance between two series (not in TSclust).

    .. math:: d = \left(\sum_t \lvert x_t - y_t \rvert^q\right)^{1/q}

    Parameters
    ----------
    x, y : array_like
        Two series of one length.
    q : float, default 2
        The order, at least 1: 1 is the Manhattan distance, 2 the Euclidean, and ``math.inf`` the
        largest gap.

    Returns
    -------
    float

    References
    ----------
    Montero (2013). *A Package for Stationary Time Series Clustering*. Master's thesis, section 2.2.

    Examples
    --------
    >>> diss_MINKOWSKI([1, 2, 3], [1, 5, 7], q=1)
    7.0
    """
    return pair_value(Minkowski(q), x, y)


@jit
def _minkowski(
    rows: FloatArray, first: IntArray, second: IntArray, order: float, out: FloatArray
) -> None:
    whole = int(order) if order <= _LARGEST_MULTIPLIED and order % 1 == 0 else 0
    for pair in range(len(out)):
        x, y = rows[first[pair]], rows[second[pair]]
        largest = 0.0
        for time in range(len(x)):
            largest = max(largest, abs(x[time] - y[time]))
        out[pair] = largest
        if largest > 0 and order < math.inf:
            total = 0.0
            for time in range(len(x)):
                share = abs(x[time] - y[time]) / largest  # so that no power overflows
                total += share**whole if whole else share**order
            out[pair] *= total ** (1 / order)
