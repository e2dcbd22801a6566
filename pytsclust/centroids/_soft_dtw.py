"""The soft-DTW barycentre: a smooth average under time warping, found by its gradient."""

import math
from dataclasses import dataclass
from functools import partial

import numpy as np
import scipy
from numpy.typing import ArrayLike

from pytsclust.centroids._base import Average
from pytsclust.core._checks import Flag, Integer, Number
from pytsclust.core._jit import jit
from pytsclust.core._memory import require_memory
from pytsclust.core._panel import Panel
from pytsclust.core._spelling import named
from pytsclust.core._typing import FloatArray, IntArray, MissingPolicy, SeriesSet
from pytsclust.core.input._as_panel import as_panel
from pytsclust.engine._requirements import whole_series

_NEGLIGIBLE = -40.0  # the exponential of this is lost when added to 1


@dataclass(frozen=True)
class SoftMean(Average):
    """At most `rounds` iterations of L-BFGS-B."""

    name = "soft_dtw"
    refines = True

    gamma: float = 1.0
    debiased: bool = False
    rounds: int = 5
    window_size: int | None = None

    def average(
        self, panel: Panel, members: IntArray, weights: FloatArray, start: FloatArray
    ) -> FloatArray:
        m, longest = len(start), max(len(start), int(panel.lengths[members].max()))
        require_memory(
            32 * longest * m,
            f"Soft-DTW on {longest:,} points",
            f"Use DBA with a {named('window_size')}.",
        )
        shares, rows = np.empty((longest, m, 3)), np.empty((2, m + 1))
        window = longest if self.window_size is None else min(self.window_size, longest)
        descend = partial(_descend, self.gamma, window, shares, rows)

        def cost(flat: FloatArray) -> tuple[float, FloatArray]:
            centroid, gradient = flat.reshape(start.shape).copy(), np.zeros(start.shape)
            total = 0.0
            for member, weight in zip(members, weights, strict=True):
                x = panel.values[panel.offsets[member] : panel.offsets[member + 1]]
                total += weight * descend(x, centroid, weight, gradient)
            if self.debiased:  # the centroid is both arguments here, which doubles the gradient
                weight = -weights.sum()
                total += weight * descend(centroid, centroid, weight, gradient) / 2
            if not math.isfinite(total):
                raise ValueError("The soft-DTW costs overflow. Rescale the series.")
            return total, gradient.ravel()

        options = {"maxiter": self.rounds}
        found = scipy.optimize.minimize(
            cost, start.ravel(), jac=True, method="L-BFGS-B", options=options
        )
        return np.asarray(found.x).reshape(start.shape)


@jit
def _descend(
    gamma: float,
    window: int,
    shares: FloatArray,
    rows: FloatArray,
    x: FloatArray,
    centroid: FloatArray,
    weight: float,
    gradient: FloatArray,
) -> float:
    """Return soft-DTW, and add `weight` times its gradient in the centroid to `gradient`.

    ``shares[i, j]`` are the chances that a path into that cell came diagonally, from above or from
    the left. Going back, they spread each cell's chance of being visited over its predecessors.
    """
    n, (m, n_variables) = len(x), centroid.shape
    before, now = rows[0], rows[1]
    for j in range(m + 1):
        before[j] = np.inf if j else 0.0
    for i in range(n):
        for j in range(m + 1):
            now[j] = np.inf
        for j in range(max(i - window, 0), min(i + window + 1, m)):
            earlier = before[j], before[j + 1], now[j]
            least, total = min(earlier[0], earlier[1], earlier[2]), 0.0
            for move in range(3):
                exponent = (least - earlier[move]) / gamma
                share = 1.0 if exponent == 0 else 0.0
                if _NEGLIGIBLE < exponent < 0:
                    share = math.exp(exponent)
                shares[i, j, move] = share
                total += share
            for move in range(3):
                shares[i, j, move] /= total
            now[j + 1] = least - gamma * math.log(total)
            for variable in range(n_variables):
                now[j + 1] += (x[i, variable] - centroid[j, variable]) ** 2
        before, now = now, before
    value = float(before[m])

    for j in range(m + 1):
        now[j] = 1.0 if j == m else 0.0
    for i in range(n - 1, -1, -1):
        for j in range(m + 1):
            before[j] = 0.0
        for j in range(min(i + window, m - 1), max(i - window, 0) - 1, -1):
            visits = now[j + 1]
            if visits > 1e-100:  # smaller ones end as subnormal numbers, which are slow
                before[j] += visits * shares[i, j, 0]
                before[j + 1] += visits * shares[i, j, 1]
                now[j] += visits * shares[i, j, 2]
                for variable in range(n_variables):
                    gap = centroid[j, variable] - x[i, variable]
                    gradient[j, variable] += 2 * weight * visits * gap
        before, now = now, before
    return value


def soft_dtw_barycenter(
    series: SeriesSet,
    start: ArrayLike | None = None,
    *,
    weights: ArrayLike | None = None,
    gamma: float = 1.0,
    debiased: bool = False,
    max_iter: int = 50,
    na: MissingPolicy = "error",
) -> FloatArray:
    r"""Average series under soft-DTW, which gives a smoother result than `dba`.

    L-BFGS-B seeks the centroid :math:`c` that minimises :math:`\sum_i w_i s(x_i, c)`, where

    .. math:: s(x, c) = -\gamma \log \sum_{\text{paths}}
              \exp\Big(-\sum_{(i, j) \text{ on the path}} \lVert x_i - c_j \rVert^2 / \gamma\Big)

    R's ``dtwclust::sdtw_cent`` has other defaults; see `pytsclust.compat.dtwclust`.

    Parameters
    ----------
    series : array_like, DataFrame, list or dict
        As in `diss`. Lengths may differ, and a series may be time by variables.
    start : array_like, optional
        The first centroid, whose length the result keeps. By default it is the series nearest to
        the pointwise mean, at the median length.
    weights : array_like, optional
        A weight :math:`w_i` for each series.
    gamma : float, default 1
        The smoothing, in squared units of the values. The default suits standardised series.
    debiased : bool, default False
        Subtract :math:`s(c, c) / 2` from each term, as the METHOD ``SOFT.DTW`` does. The average of
        copies of a series is then that series, and not a smoothed version of it.
    max_iter : int, default 50
        The most iterations.
    na : str, default "error"
        What to do with missing values, as in `diss`.

    Returns
    -------
    ndarray

    References
    ----------
    Cuturi and Blondel (2017). Soft-DTW: a differentiable loss function for time-series.
    *Proceedings of ICML 2017*, 894-903.

    Blondel, Mensch and Vert (2021). Differentiable divergences between time series.
    *Proceedings of AISTATS 2021*, 3853-3861.

    Examples
    --------
    >>> soft_dtw_barycenter([[0, 4, 0, 0, 0], [0, 0, 0, 6, 0]], gamma=0.1).round(1) + 0
    array([0., 5., 0., 0., 0.])
    """
    rule = SoftMean(
        Number(0, exclusive=True)("gamma", gamma),
        Flag()("debiased", debiased),
        Integer(1)("max_iter", max_iter),
    )
    return rule.of_all(as_panel(series, na, whole_series("A centroid"), least=1), start, weights)
