"""COR: dissimilarities from Pearson's correlation."""

from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from pytsclust.core._checks import Number
from pytsclust.core._panel import Panel
from pytsclust.core._scaling import binary_exponents
from pytsclust.core._typing import FloatArray, IntArray
from pytsclust.engine._measure import Measure
from pytsclust.engine._options import option
from pytsclust.engine._pair import pair_function, pair_value
from pytsclust.engine._workers import Workers, each_chunk
from pytsclust.measures._euclidean import euclidean
from pytsclust.measures._vectors import unit_rows
from pytsclust.measures.lockstep._overlap import OverOverlap, Summed, correlations
from pytsclust.rstats._acf import centred

_ROUNDING = 1e-15


@dataclass(frozen=True)
class Correlation(Measure[FloatArray]):
    """Falls as Pearson's correlation rises."""

    name = "COR"
    point_by_point = True

    beta: float | None = option(
        None, "Use sqrt(((1-r)/(1+r))^beta) in place of sqrt(2(1-r)).", Number(0)
    )

    @property
    def zero_for_equal(self) -> bool:
        return self.beta != 0

    def prepare(self, panel: Panel, workers: Workers) -> FloatArray:
        units = each_chunk(panel, lambda rows: unit_rows(centred(rows)), panel.shortest, workers)
        return units if self.beta is None else np.concatenate([units, -units])

    def compare(self, features: FloatArray, first: IntArray, second: IntArray) -> FloatArray:
        # For unit vectors |u - v|^2 = 2(1 - r) and |u + v|^2 = 2(1 + r), with no cancellation.
        apart = euclidean(features, first, second)
        if self.beta is None:
            return apart
        opposed = euclidean(features, first, second + len(features) // 2)
        opposed[opposed < 1e-14] = 0  # r is -1 but for rounding
        return (apart / opposed) ** self.beta

    def feature_rows(self, features: FloatArray) -> FloatArray:
        return features if self.beta is None else features[: len(features) // 2]

    def explain_failure(self, panel: Panel, first: int, second: int) -> str:
        if self.beta is None:
            return super().explain_failure(panel, first, second)
        return "With beta, a correlation of -1 is infinitely far. Leave beta out."

    def over_overlap(self) -> "Correlation":
        return OverlapCorrelation(self.beta)


@dataclass(frozen=True)
class OverlapCorrelation(OverOverlap, Correlation):  # type: ignore[misc]
    def prepare(self, panel: Panel, workers: Workers) -> Any:
        series = super().prepare(panel, workers)
        exponents = binary_exponents(np.nan_to_num(series.rows))
        series = series._replace(rows=np.ldexp(series.rows, -exponents))  # squares stay in range
        return series, Summed.of(series)

    def compare(self, features: Any, first: IntArray, second: IntArray) -> FloatArray:
        series, summed = features
        return self._of_correlations(correlations(series, summed, first, second))

    def _of_correlations(self, r: FloatArray) -> FloatArray:
        r = np.where(np.abs(r) > 1 - _ROUNDING, np.sign(r), r)
        if self.beta is None:
            return np.sqrt(2 * (1 - r))
        return ((1 - r) / (1 + r)) ** (self.beta / 2) + 0 * r  # NaN to the power 0 would be 1


@pair_function
def diss_COR(x: ArrayLike, y: ArrayLike, beta: float | None = None) -> float:
    r"""Compute a dissimilarity from Pearson's correlation :math:`r` (R: ``diss.COR``).

    .. math:: d = \sqrt{2(1 - r)} \quad\text{or}\quad
              d = \sqrt{\left(\frac{1 - r}{1 + r}\right)^\beta}

    Parameters
    ----------
    x, y : array_like
        Two series of one length, neither constant.
    beta : float, optional
        At least 0. Selects the second form, and sets how fast it falls as :math:`r` rises.

    Returns
    -------
    float

    References
    ----------
    Golay et al. (1998). A new correlation-based fuzzy logic clustering algorithm for fMRI.
    *Magnetic Resonance in Medicine* 40(2). doi:10.1002/mrm.1910400211

    Examples
    --------
    >>> round(diss_COR([1, 2, 3], [6, 4, 2]), 6)
    2.0
    """
    return pair_value(Correlation(beta), x, y)
