"""`choose_lags`: the number of lags at which KS2D best tells known groups apart."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from pytsclust.clustering._distances import row
from pytsclust.clustering._labels import LabelsLike, labels_for
from pytsclust.core._checks import Integer
from pytsclust.core._dist import Dist
from pytsclust.core._typing import IntArray, MissingPolicy, SeriesSet
from pytsclust.core.input._as_panel import as_panel
from pytsclust.engine._requirements import whole_series
from pytsclust.engine._tables import compute_tables
from pytsclust.measures.correlation._ks2d import KolmogorovSmirnov2D

_EQUALLY_NEAR = 1 + 1e-12  # the statistics are fractions, whose sums tie but for rounding


@dataclass(frozen=True, eq=False)
class LagChoice:
    """The result of `choose_lags`.

    Attributes
    ----------
    K : int
        The fewest lags that reach the highest accuracy.
    accuracy : Series
        For each number of lags, the share of series that their nearest neighbour labels rightly.
    """

    K: int
    accuracy: pd.Series

    def __repr__(self) -> str:
        return f"LagChoice(K={self.K}, accuracy={self.accuracy.round(3).to_dict()})"


def choose_lags(
    SERIES: SeriesSet,
    G: LabelsLike,
    *,
    lag_max: int = 10,
    normalize: bool = True,
    na: MissingPolicy = "error",
    n_jobs: int | None = None,
    progress: bool | None = None,
) -> LagChoice:
    r"""Choose ``K`` for the measure ``KS2D`` by leave-one-out nearest neighbour (not in R).

    Each :math:`K` from 1 to `lag_max` is scored as by `loo1nn_cv`,
    :math:`\sum_i [G_{\operatorname{nearest}(i)} = G_i] / n`, except that a tied vote is shared
    out rather than drawn. The whole search costs little more than one `diss` at `lag_max`.

    Parameters
    ----------
    SERIES : array_like, DataFrame, list or dict
        Series whose groups are known, as for `diss`.
    G : labels
        Those groups. A named Series is matched by name.
    lag_max : int, default 10
        The largest ``K`` to try, cut to the shortest length less 1.
    normalize : bool, default True
        As in `diss_KS2D`.
    na, n_jobs, progress
        As for `diss`.

    Returns
    -------
    LagChoice
        With ``K`` and ``accuracy``. Being the best of several, the accuracy at ``K`` is optimistic.

    References
    ----------
    Zhang and Chen (2018). Nonlinear time series clustering based on Kolmogorov-Smirnov 2D
    statistic. *Journal of Classification* 35.

    Examples
    --------
    These two processes differ at lag 2, but not at lag 1:

    >>> from pytsclust import simulate
    >>> series = [*simulate.arima(300, ar=[0, 0.7], count=6, seed=1)]
    >>> series += [*simulate.arima(300, ar=[0, -0.7], count=6, seed=2)]
    >>> choose_lags(series, [1] * 6 + [2] * 6, lag_max=4).K
    2
    """
    panel = as_panel(SERIES, na, whole_series("choose_lags"))
    groups = labels_for(panel, G, "G")
    if groups.k < 2 or groups.sizes.max() < 2:
        raise ValueError(
            "G must have at least two groups, and a group with at least two series; "
            "otherwise every K scores alike."
        )
    last = min(Integer(1)("lag_max", lag_max), max(panel.shortest - 1, 1))
    total = np.zeros(1)
    scores = {}
    for lag in range(1, last + 1):
        this_lag = KolmogorovSmirnov2D(lag, (0,) * (lag - 1) + (1,), normalize)
        tables = compute_tables(this_lag, panel, n_jobs=n_jobs, progress=progress)
        total = total + np.asarray(tables.dissimilarities)
        scores[lag] = _accuracy(Dist(total), groups.codes)
    accuracy = pd.Series(scores, name="accuracy").rename_axis("K")
    return LagChoice(int(accuracy.round(12).idxmax()), accuracy)


def _accuracy(dist: Dist, groups: IntArray) -> float:
    right = 0.0
    for series, group in enumerate(groups):
        distances = row(dist, series)
        distances[series] = np.inf
        votes = np.bincount(groups[distances <= _EQUALLY_NEAR * distances.min()])
        leading = np.flatnonzero(votes == votes.max())
        right += (group in leading) / len(leading)
    return right / len(groups)
