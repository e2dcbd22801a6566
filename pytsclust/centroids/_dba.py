"""DBA: the average of series under dynamic time warping."""

from dataclasses import dataclass, field, replace

import numpy as np
from numpy.typing import ArrayLike

from pytsclust.centroids._alignment import Warping, match
from pytsclust.centroids._base import Average
from pytsclust.core._checks import Integer, Number
from pytsclust.core._panel import Panel
from pytsclust.core._typing import FloatArray, IntArray, MissingPolicy, SeriesSet
from pytsclust.core.input._as_panel import as_panel
from pytsclust.engine._requirements import whole_series


@dataclass(frozen=True)
class WarpedMean(Average):
    """At most `rounds` rounds, which end once no point moves by `least_move`."""

    name = "dba"
    refines = True

    warping: Warping = field(default_factory=Warping)
    rounds: int = 1
    least_move: float = 0.0
    #: Whether each variable is aligned by itself.
    separately: bool = False

    def average(
        self, panel: Panel, members: IntArray, weights: FloatArray, start: FloatArray
    ) -> FloatArray:
        parts = variables(panel) if self.separately else [panel]
        centroid = start
        for _ in range(self.rounds):
            matches = [
                match(part, members, weights, columns, self.warping)
                for part, columns in zip(parts, np.hsplit(centroid, len(parts)), strict=True)
            ]
            before = centroid
            centroid = np.hstack([each.sums / each.weights[:, None] for each in matches])
            move = np.abs(centroid - before).max()
            if move < self.least_move or move == 0:
                break
        return centroid


def variables(panel: Panel) -> list[Panel]:
    """Split a set of multivariate series into a set for each variable."""
    if panel.n_variables == 1:
        return [panel]
    return [replace(panel, values=column[:, None].copy()) for column in panel.values.T]


def band(window_size: float | None) -> Warping:
    """Return the warping of squared gaps, within a band around the diagonal if there is a size."""
    if window_size is None:
        return Warping()
    return Warping(window_type="slantedband", window_size=Number(0)("window_size", window_size))


def dba(
    series: SeriesSet,
    start: ArrayLike | None = None,
    *,
    weights: ArrayLike | None = None,
    window_size: float | None = None,
    max_iter: int = 30,
    na: MissingPolicy = "error",
) -> FloatArray:
    r"""Average series whose features come at different times, by DTW barycentre averaging.

    Each round aligns every series with the centroid :math:`c` and replaces each point of :math:`c`
    by the mean of the points aligned with it. No round raises

    .. math:: \sum_i w_i \min_{\text{paths}} \sum_{(s, t) \text{ on the path}}
              \lVert x_{is} - c_t \rVert^2

    R's ``dtwclust::DBA`` has other defaults; see `pytsclust.compat.dtwclust`.

    Parameters
    ----------
    series : array_like, DataFrame, list or dict
        As in `diss`. Lengths may differ, and a series may be time by variables.
    start : array_like, optional
        The first centroid, whose length the result keeps. By default it is the series nearest to
        the pointwise mean, at the median length.
    weights : array_like, optional
        A weight :math:`w_i` for each series.
    window_size : float, optional
        How many steps a path may stray from the diagonal. By default there is no limit.
    max_iter : int, default 30
        The most rounds. They end sooner when the centroid stops moving.
    na : str, default "error"
        What to do with missing values, as in `diss`.

    Returns
    -------
    ndarray

    References
    ----------
    Petitjean, Ketterlin and Gançarski (2011). A global averaging method for dynamic time warping,
    with applications to clustering. *Pattern Recognition* 44(3), 678-693.
    doi:10.1016/j.patcog.2010.09.013

    Examples
    --------
    The pointwise mean of these would have two low peaks.

    >>> dba([[0, 4, 0, 0, 0], [0, 0, 0, 6, 0]])
    array([0., 5., 0., 0., 0.])
    """
    rule = WarpedMean(band(window_size), Integer(1)("max_iter", max_iter))
    return rule.of_all(as_panel(series, na, whole_series("A centroid"), least=1), start, weights)
