"""SPEARMAN: dissimilarities from the correlation of ranks."""

from dataclasses import dataclass, replace
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from pytsclust.core._panel import Panel
from pytsclust.core._typing import FloatArray, IntArray
from pytsclust.engine._pair import pair_function, pair_value
from pytsclust.engine._workers import Workers, each_chunk
from pytsclust.measures.lockstep._cor import Correlation, OverlapCorrelation
from pytsclust.measures.lockstep._overlap import OverOverlap, rank_correlations


@dataclass(frozen=True)
class RankCorrelation(Correlation):
    """COR on ranks, which a few extreme values cannot sway."""

    name = "SPEARMAN"
    in_tsclust = False

    def prepare(self, panel: Panel, workers: Workers) -> FloatArray:
        from scipy.stats import rankdata

        ranks = each_chunk(panel, lambda rows: rankdata(rows, axis=1), panel.shortest, workers)
        return super().prepare(replace(panel, values=ranks.reshape(-1, 1)), workers)

    def over_overlap(self) -> Correlation:
        return _OverOverlap(self.beta)


@dataclass(frozen=True)
class _OverOverlap(OverlapCorrelation, RankCorrelation):  # type: ignore[misc]
    def prepare(self, panel: Panel, workers: Workers) -> Any:
        return OverOverlap.prepare(self, panel, workers), np.argsort(panel.matrix, axis=1)

    def compare(self, features: Any, first: IntArray, second: IntArray) -> FloatArray:
        series, orders = features
        return self._of_correlations(rank_correlations(series, orders, first, second))

    def pair_cost(self, panel: Panel) -> float:
        return 8 * panel.mean_length


@pair_function
def diss_SPEARMAN(x: ArrayLike, y: ArrayLike, beta: float | None = None) -> float:
    r"""Compute a dissimilarity from Spearman's rank correlation :math:`\rho` (not in TSclust).

    .. math:: d = \sqrt{2(1 - \rho)} \quad\text{or}\quad
              d = \sqrt{\left(\frac{1 - \rho}{1 + \rho}\right)^\beta}

    It suits values with heavy tails, such as returns. Tied values share their mean rank, as in R's
    ``cor(x, y, method = "spearman")``.

    Parameters
    ----------
    x, y : array_like
        Two series of one length, neither constant.
    beta : float, optional
        As in `diss_COR`.

    Returns
    -------
    float

    References
    ----------
    Spearman (1904). The proof and measurement of association between two things.
    *The American Journal of Psychology* 15(1). doi:10.2307/1412159

    Examples
    --------
    >>> diss_SPEARMAN([1, 2, 3, 4], [1, 2, 3, 1000])
    0.0
    """
    return pair_value(RankCorrelation(beta), x, y)
