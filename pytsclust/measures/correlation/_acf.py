"""ACF: the distance between autocorrelations."""

from dataclasses import dataclass
from typing import Any

from numpy.typing import ArrayLike

from pytsclust.core._typing import FloatArray
from pytsclust.engine._pair import pair_function, pair_value
from pytsclust.measures.correlation._correlogram import Correlogram
from pytsclust.rstats._acf import autocorrelations


@dataclass(frozen=True)
class Autocorrelation(Correlogram):
    """Distance between the autocorrelation functions."""

    name = "ACF"

    def correlations(self, rows: FloatArray, lags: int) -> FloatArray:
        return autocorrelations(rows, lags)[:, 1:]


@pair_function
def diss_ACF(
    x: ArrayLike, y: ArrayLike, p: float | None = None, omega: Any = None, lag_max: int = 50
) -> float:
    r"""Compute the distance between two autocorrelation functions (R: ``diss.ACF``).

    .. math:: d = \sqrt{(\rho_x - \rho_y)' \, \Omega \, (\rho_x - \rho_y)}

    Parameters
    ----------
    x, y : array_like
        Two series, neither constant. Their lengths may differ if both exceed `lag_max`.
    p : float, optional
        From 0 to 1. Makes :math:`\Omega` diagonal, with :math:`p(1-p)^i` at lag :math:`i`.
    omega : array_like, optional
        :math:`\Omega` itself, positive semi-definite. It overrides `p`. Default: the identity.
    lag_max : int, default 50
        Lags 1 to ``min(lag_max, len(x) - 1)`` are compared.

    Returns
    -------
    float

    References
    ----------
    Galeano and Peña (2000). Multivariate analysis in vector time series. *Resenhas* 4(4).

    Examples
    --------
    >>> round(diss_ACF([1, 2, 3, 4], [1, -1, 1, -1], lag_max=1), 6)
    1.0
    """
    return pair_value(Autocorrelation(p, omega, lag_max), x, y)
