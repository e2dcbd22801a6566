"""CORT: a distance between values, scaled by how far the series move together."""

from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from pytsclust.core._checks import Choice, Number
from pytsclust.core._panel import Panel
from pytsclust.core._typing import FloatArray, IntArray
from pytsclust.engine._measure import Measure
from pytsclust.engine._options import option
from pytsclust.engine._pair import pair_function, pair_value
from pytsclust.engine._workers import Workers, each_chunk
from pytsclust.measures._vectors import dot_products, unit_rows
from pytsclust.measures.elastic._dtwarp import TimeWarping
from pytsclust.measures.elastic._frechet import Frechet
from pytsclust.measures.lockstep._eucl import Euclidean

_RAW_MEASURES: dict[str, Measure[Any]] = {
    "Euclid": Euclidean(),
    "Frechet": Frechet(),
    "DTW": TimeWarping(),
}


class _WithDirections(NamedTuple):
    raw: Any
    directions: FloatArray


@dataclass(frozen=True)
class TemporalCorrelation(Measure[_WithDirections]):
    """A distance between values, shrunk where the series rise and fall together."""

    name = "CORT"
    point_by_point = True

    k: float = option(2, "The weight of moving together; 0 gives the plain distance.", Number())
    deltamethod: str = option("Euclid", "The distance between values.", Choice(*_RAW_MEASURES))

    @property
    def _raw(self) -> Measure[Any]:
        return _RAW_MEASURES[self.deltamethod]

    @property
    def least_block_side(self) -> int:
        return self._raw.least_block_side

    def prepare(self, panel: Panel, workers: Workers) -> _WithDirections:
        def directions(rows: FloatArray) -> FloatArray:
            return unit_rows(rows[:, 1:] - rows[:, :-1])

        return _WithDirections(
            self._raw.prepare(panel, workers),
            each_chunk(panel, directions, panel.shortest - 1, workers),
        )

    def compare(self, features: _WithDirections, first: IntArray, second: IntArray) -> FloatArray:
        cosines = dot_products(features.directions, first, second)
        return 2 / (1 + np.exp(self.k * cosines)) * self._raw.compare(features.raw, first, second)

    def pair_cost(self, panel: Panel) -> float:
        return super().pair_cost(panel) + self._raw.pair_cost(panel)


@pair_function
def diss_CORT(x: ArrayLike, y: ArrayLike, k: float = 2, deltamethod: str = "Euclid") -> float:
    r"""Weigh a distance by how alike two series rise and fall (R: ``diss.CORT``).

    .. math:: d = \frac{2}{1 + e^{k c}} \, \delta(x, y), \qquad
              c = \frac{\sum_t \Delta x_t \Delta y_t}{\lVert \Delta x \rVert \lVert \Delta y \rVert}

    Parameters
    ----------
    x, y : array_like
        Two series of one length, neither constant.
    k : float, default 2
        The weight of moving together; 0 gives :math:`\delta` itself.
    deltamethod : {"Euclid", "Frechet", "DTW"}
        The distance :math:`\delta`, with its default options.

    Returns
    -------
    float

    References
    ----------
    Douzal Chouakria and Nagabhushan (2007). Adaptive dissimilarity index for measuring time series
    proximity. *Advances in Data Analysis and Classification* 1(1). doi:10.1007/s11634-006-0004-6

    Examples
    --------
    >>> together, opposed = diss_CORT([1, 2, 1], [2, 3, 2]), diss_CORT([1, 2, 1], [2, 1, 2])
    >>> round(together, 3), round(opposed, 3)
    (0.413, 3.051)
    """
    return pair_value(TemporalCorrelation(k, deltamethod), x, y)
