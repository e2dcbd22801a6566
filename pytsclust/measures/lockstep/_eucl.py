"""EUCL: the Euclidean distance between the values at equal times."""

from dataclasses import dataclass
from typing import Any

from numpy.typing import ArrayLike

from pytsclust.core._panel import Panel
from pytsclust.core._typing import FloatArray, IntArray
from pytsclust.engine._pair import pair_function, pair_value
from pytsclust.engine._workers import Workers
from pytsclust.measures._vectors import EuclideanMeasure
from pytsclust.measures.lockstep._overlap import OverOverlap, scaled_minkowski


@dataclass(frozen=True)
class Euclidean(EuclideanMeasure):
    """Euclidean distance between the values."""

    name = "EUCL"
    constant_series = True
    least_length = 1
    point_by_point = True

    def prepare(self, panel: Panel, workers: Workers) -> FloatArray:
        return panel.matrix

    def over_overlap(self) -> "Euclidean":
        return _OverOverlap()


@dataclass(frozen=True)
class _OverOverlap(OverOverlap, Euclidean):  # type: ignore[misc]
    def compare(self, features: Any, first: IntArray, second: IntArray) -> FloatArray:
        return scaled_minkowski(features, first, second, 2)


@pair_function
def diss_EUCL(x: ArrayLike, y: ArrayLike) -> float:
    r"""Compute the Euclidean distance between two series (R: ``diss.EUCL``).

    .. math:: d = \sqrt{\sum_t (x_t - y_t)^2}

    Parameters
    ----------
    x, y : array_like
        Two series of one length.

    Returns
    -------
    float

    References
    ----------
    Montero and Vilar (2014). TSclust: An R package for time series clustering.
    *Journal of Statistical Software* 62(1). doi:10.18637/jss.v062.i01

    Examples
    --------
    >>> diss_EUCL([1, 2, 3], [1, 5, 7])
    5.0
    """
    return pair_value(Euclidean(), x, y)
