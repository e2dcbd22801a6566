"""STS: the short time series distance, between slopes."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from pytsclust.core._panel import Panel
from pytsclust.core._typing import FloatArray
from pytsclust.engine._options import option
from pytsclust.engine._pair import pair_function, pair_value
from pytsclust.engine._workers import Workers
from pytsclust.measures._times import (
    Times,
    check_times,
    doubt_even_steps,
    require_time_for_each_value,
)
from pytsclust.measures._vectors import EuclideanMeasure


@dataclass(frozen=True)
class Slopes(EuclideanMeasure):
    """Euclidean distance between the slopes from each value to the next."""

    name = "STS"
    point_by_point = True
    in_tsclust = False
    multivariate = True
    constant_series = True

    times: Times | None = option(
        None, "The times of the values, the same for all series; 1, 2, ... by default.", check_times
    )

    def prepare(self, panel: Panel, workers: Workers) -> FloatArray:
        slopes = np.diff(panel.values.reshape(len(panel), panel.shortest, -1), axis=1)
        if self.times is None:
            doubt_even_steps(panel, self.name)
        else:
            require_time_for_each_value(panel, 0, self.times)
            slopes /= np.diff(self.times)[:, None]
        return slopes.reshape(len(panel), -1)


@pair_function
def diss_STS(x: ArrayLike, y: ArrayLike, times: ArrayLike | None = None) -> float:
    r"""Compute the short time series distance (R: ``TSdist::STSDistance``; not in TSclust).

    It compares how the series change and ignores their levels. It was made for short series that
    are sampled at uneven intervals, such as gene expression profiles.

    .. math:: d = \sqrt{\sum_k \left(\frac{x_{k+1} - x_k}{t_{k+1} - t_k}
              - \frac{y_{k+1} - y_k}{t_{k+1} - t_k}\right)^2}

    Parameters
    ----------
    x, y : array_like
        Two series of one length: vectors, or matrices of time by variables.
    times : array_like, optional
        The increasing times :math:`t_k` at which both were observed; 1, 2, ... by default.

    Returns
    -------
    float

    References
    ----------
    Möller-Levet, Klawonn, Cho and Wolkenhauer (2003). Fuzzy clustering of short time-series and
    unevenly distributed sampling points. *Advances in Intelligent Data Analysis V*.
    doi:10.1007/978-3-540-45231-7_31

    Examples
    --------
    >>> diss_STS([0, 3, 11], [7, 7, 7], times=[0, 1, 3])
    5.0
    """
    return pair_value(Slopes(None if times is None else check_times("times", times)), x, y)
