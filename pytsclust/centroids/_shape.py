"""Shape extraction: the centroid of k-Shape."""

from dataclasses import dataclass

import numpy as np
import scipy
from numpy.typing import ArrayLike

from pytsclust.centroids._base import Average
from pytsclust.core._checks import Integer
from pytsclust.core._panel import Panel
from pytsclust.core._scaling import standard_scores, standardized
from pytsclust.core._typing import FloatArray, IntArray, MissingPolicy, SeriesSet
from pytsclust.core.input._as_panel import as_panel
from pytsclust.engine._requirements import whole_series
from pytsclust.engine._space import Centre, centres_panel
from pytsclust.measures.sliding._correlation import best_shifts, shapes

_CHUNK_VALUES = 2**16


@dataclass(frozen=True)
class Shape(Average):
    """At most `rounds` rounds of shifting the members onto the centroid and extracting anew."""

    name = "shape"
    refines = True

    rounds: int = 1

    def average(
        self, panel: Panel, members: IntArray, weights: FloatArray, start: FloatArray
    ) -> FloatArray:
        centroid = start
        for _ in range(self.rounds):
            rows = standard_scores(aligned(panel, members, standard_scores(centroid)), axis=1)
            rows *= np.sqrt(weights)[:, None, None]
            before, centroid = centroid, np.empty_like(centroid)
            for variable in range(panel.n_variables):
                values = np.ascontiguousarray(rows[:, :, variable])
                centroid[:, variable] = common_shape(values, np.sqrt(weights) @ values)
            if np.allclose(centroid, before, rtol=0, atol=1e-9):
                break
        return centroid


def aligned(panel: Panel, members: IntArray, reference: FloatArray) -> FloatArray:
    """Shift each member to where it best fits the reference, cut or filled with 0 to its length."""
    n = len(reference)
    rows = np.empty((len(members), n, panel.n_variables))
    step = max(1, _CHUNK_VALUES // (n * panel.n_variables))
    for start in range(0, len(members), step):
        part = panel.take(members[start : start + step])
        times = np.arange(n) - best_delays(part, reference)[:, None]
        block = rows[start : start + step]
        part.values.take(part.offsets[:-1, None] + times, axis=0, mode="clip", out=block)
        block[(times < 0) | (times >= part.lengths[:, None])] = 0
    return rows


def best_delays(panel: Panel, reference: FloatArray) -> IntArray:
    """Return by how many steps to delay each series so that it best fits the reference."""
    longest, each = max(len(reference), int(panel.lengths.max())), np.arange(len(panel))
    target = shapes(centres_panel([Centre(reference)]), False, longest)
    return best_shifts(target, shapes(panel, False, longest), np.zeros_like(each), each)[1]


def common_shape(rows: FloatArray, direction: FloatArray) -> FloatArray:
    """Return the standardised leading right singular vector, on the side of `direction`."""
    if not rows.any():
        return np.zeros(rows.shape[1])
    wide = len(rows) < rows.shape[1]
    factor = rows.T if wide else rows
    side = factor.shape[1]
    vector = scipy.linalg.eigh(factor.T @ factor, subset_by_index=[side - 1] * 2)[1][:, 0]
    if wide:
        vector = vector @ rows
    return standard_scores(vector if vector @ direction >= 0 else -vector)


def shape_extraction(
    series: SeriesSet,
    start: ArrayLike | None = None,
    *,
    weights: ArrayLike | None = None,
    max_iter: int = 30,
    na: MissingPolicy = "error",
) -> FloatArray:
    r"""Find the shape that series share, whatever their levels, scales and delays.

    Each round shifts the standardised series to where they correlate best with the centroid, and
    replaces the centroid by the :math:`c` that maximises

    .. math:: \sum_i w_i \operatorname{cor}(\tilde x_i, c)^2

    over the shifted series :math:`\tilde x_i`: their first principal direction. The variables of a
    multivariate series share one shift. R's ``dtwclust::shape_extraction`` makes a single round;
    see `pytsclust.compat.dtwclust`.

    Parameters
    ----------
    series : array_like, DataFrame, list or dict
        As in `diss`. Lengths may differ, and a series may be time by variables.
    start : array_like, optional
        The first centroid, whose length the result keeps. By default it is the standardised series
        nearest to the pointwise mean, at the median length.
    weights : array_like, optional
        A weight :math:`w_i` for each series.
    max_iter : int, default 30
        The most rounds. They end sooner when the centroid stops moving.
    na : str, default "error"
        What to do with missing values, as in `diss`.

    Returns
    -------
    ndarray
        With mean 0 and standard deviation 1, or all 0 if every series is constant.

    References
    ----------
    Paparrizos and Gravano (2015). k-Shape: efficient and accurate clustering of time series.
    *Proceedings of SIGMOD 2015*, 1855-1870. doi:10.1145/2723372.2737793

    Examples
    --------
    >>> pulses = [[0, 1, -1, 0, 0, 0], [5, 5, 5, 8, 2, 5]]
    >>> shape_extraction(pulses, start=pulses[0]).round(2) + 0
    array([ 0.  ,  1.58, -1.58,  0.  ,  0.  ,  0.  ])
    """
    rule = Shape(Integer(1)("max_iter", max_iter))
    return rule.of_all(
        standardized(as_panel(series, na, whole_series("A centroid"), least=1)), start, weights
    )
