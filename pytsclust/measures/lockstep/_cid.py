"""CID: the complexity-invariant distance."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from pytsclust.core._panel import Panel
from pytsclust.core._typing import FloatArray, IntArray
from pytsclust.engine._measure import Measure
from pytsclust.engine._pair import pair_function, pair_value
from pytsclust.engine._workers import Workers, each_chunk
from pytsclust.measures._euclidean import euclidean


class _WithComplexity(NamedTuple):
    values: FloatArray
    complexity: FloatArray


@dataclass(frozen=True)
class ComplexityInvariant(Measure[_WithComplexity]):
    """Euclidean distance, stretched where one series is rougher than the other."""

    name = "CID"
    point_by_point = True

    def prepare(self, panel: Panel, workers: Workers) -> _WithComplexity:
        def complexity(rows: FloatArray) -> FloatArray:
            steps = rows[:, 1:] - rows[:, :-1]
            return np.sqrt(np.einsum("ij,ij->i", steps, steps))[:, None]

        return _WithComplexity(panel.matrix, each_chunk(panel, complexity, 1, workers)[:, 0])

    def compare(self, features: _WithComplexity, first: IntArray, second: IntArray) -> FloatArray:
        x, y = features.complexity[first], features.complexity[second]
        return euclidean(features.values, first, second) * np.maximum(x, y) / np.minimum(x, y)


@pair_function
def diss_CID(x: ArrayLike, y: ArrayLike) -> float:
    r"""Compute the complexity-invariant distance (R: ``diss.CID``).

    .. math:: d = \lVert x - y \rVert \, \frac{\max(c_x, c_y)}{\min(c_x, c_y)}, \qquad
              c_x = \sqrt{\sum_t (x_{t+1} - x_t)^2}

    Parameters
    ----------
    x, y : array_like
        Two series of one length, neither constant.

    Returns
    -------
    float

    References
    ----------
    Batista, Wang and Keogh (2011). A complexity-invariant distance measure for time series.
    *SIAM International Conference on Data Mining*. doi:10.1137/1.9781611972818.60

    Examples
    --------
    >>> diss_CID([0, 1], [0, 3])
    6.0
    """
    return pair_value(ComplexityInvariant(), x, y)
